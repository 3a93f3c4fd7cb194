/* The syntax of a Liberty file: a tree of groups and attributes. */
#pragma once

#include "engine/base/failure.h"
#include "engine/base/strings.h"

/* Bytes of the source, which are not terminated. */
typedef struct {
    const char *start;
    uint32_t length;
} liberty_text;

/* `name : value;`, `name (value);` or `name (value) { ... }`. Statements lie in the order of the
 * file, so those inside a group directly follow it. */
typedef struct {
    liberty_text name, value; /* without the spaces and quotes around them */
    uint32_t inner_count;     /* the statements inside it, at any depth */
} liberty_statement;

typedef ARRAY(liberty_statement) liberty_tree;

/* The first statement of the tree is the library. Free `tree` either way. */
bool liberty_parse(const char *file, const char *source, liberty_tree *tree, failure *error);

/* The first statement with that name directly inside `group`, after `previous` unless that is NULL.
 * NULL if there is none. */
const liberty_statement *liberty_next(const liberty_statement *group,
                                      const liberty_statement *previous, const char *name);

/* The value of the group's first statement with that name; empty if there is none. */
liberty_text liberty_value(const liberty_statement *group, const char *name);

bool liberty_equal(liberty_text left, liberty_text right);
bool liberty_is(liberty_text value, const char *string);
/* Whether it is the word `false`, in any case. */
bool liberty_is_false(liberty_text value);

/* Reads up to `room` numbers from a value such as `1, 2", "3, 4`, and returns how many. */
uint32_t liberty_numbers(liberty_text value, double *numbers, uint32_t room);

double liberty_number(const liberty_statement *group, const char *name, double otherwise);
/* A terminated copy, for `free`. */
char *liberty_string(liberty_text value);
/* Whether a cell is free of `dont_use`. */
bool liberty_may_use(const liberty_statement *cell);
bool liberty_matches(liberty_text name, const string_list *globs);

#define EACH_STATEMENT(found, group, name)                                                         \
    for (const liberty_statement *(found) = NULL; ((found) = liberty_next(group, found, name));)
