/* Reads the rule language. Every error has its file, line, column and a caret. */
#pragma once

#include "engine/rules/rule_syntax.h"

typedef struct {
    char *name, *summary; /* the name is empty if it was written with none */
    size_t offset;        /* of its name in the source */
    uint32_t line;
    uint32_t phases; /* a mask, by phase id; 0 under no section */
    rule_syntax *syntax;
} parsed_rule;

typedef ARRAY(parsed_rule) parsed_rules;

/* Appends the rules of `source`, the contents of `file`. Free `out` even on failure. `target` names
 * the input bits, or is NULL where there are none. */
bool rules_parse(const char *file, const char *source, const design *target, uint32_t phase_count,
                 parsed_rules *out, failure *error);
void parsed_rules_free(parsed_rules *rules);

/* Appends the operators that a rule file defines, as far as it can be read with no design. */
void rules_find_definitions(const char *source, bool is_plain, id_list *defined);

/* Whether a name is read as one word in our own dialect. */
bool text_is_one_word(const char *name);

/* Whether a line is a rule or a definition, in any dialect, and not a command. */
bool text_begins_rule(const char *line);
/* Whether it is a rule of egg's or egglog's. */
bool text_begins_import(const char *line);

/* Reads "PATTERN" or "PATTERN if GUARD" as a rule with no right side. NULL on failure. */
rule_syntax *query_parse(const char *file, const char *source, const design *target,
                         failure *error);
