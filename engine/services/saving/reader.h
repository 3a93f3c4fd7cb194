/* Reads a saved exploration, trusting nothing. The first fault is kept; after it every function
 * still returns a value in range, so that callers check once, before they use what they read. */
#pragma once

#include "engine/flow/stepper.h"
#include "engine/services/saving/format.h"

typedef struct {
    const char *file;
    failure *error;
    bool damaged;
    design *target;
    exploration *run;        /* NULL until the design and the options are read */
    id_list terms;           /* the id of each of the file's terms */
    id_list rules;           /* the id of each of the file's rules */
    id_list defined;         /* the operator that each of those defines, or OP_COUNT */
    ARRAY(solution) designs; /* in the file's order */
} saved_reader;

/* Loops `index` over a JSON array until there is a fault. */
#define EACH_SAVED(in, index, list)                                                                \
    for (uint32_t index = 0; !(in)->damaged && (index) < json_array_size(list); (index)++)

/* Records a fault unless `holds`. Returns whether there has been none at all. */
PRINTF_LIKE(3) bool saved_require(saved_reader *in, bool holds, const char *format, ...);

/* A value, which messages call `name`. */
int64_t saved_integer(saved_reader *in, const json_t *value, const char *name, int64_t least,
                      int64_t most);
/* The entry of `table` that a value is the index of; 0 on a fault. */
uint32_t saved_reference(saved_reader *in, const json_t *value, const char *name, id_span table);

/* The fields of an object. */
int64_t saved_number(saved_reader *in, const json_t *object, const char *name, int64_t least,
                     int64_t most);
uint32_t saved_count(saved_reader *in, const json_t *object, const char *name);
bool saved_flag(saved_reader *in, const json_t *object, const char *name);
const char *saved_string(saved_reader *in, const json_t *object, const char *name);
const json_t *saved_list(saved_reader *in, const json_t *object, const char *name);
/* The index of a string among `count` choices. */
uint32_t saved_choice(saved_reader *in, const json_t *object, const char *name,
                      const char *const *choices, uint32_t count);
void saved_delays(saved_reader *in, const json_t *object, const char *name, delay_list *out);
/* The field "arrivals", which is empty or has a time for each input bit. */
void saved_arrivals(saved_reader *in, const json_t *object, delay_list *out);

/* The parts of a file, in the order in which they are read. */
void restore_design(saved_reader *in, const json_t *file);
void restore_rules(saved_reader *in, const json_t *file);
void restore_history(saved_reader *in, const json_t *file);
void restore_graph(saved_reader *in, const json_t *file);

/* Appends the words of a design, which must cover the outputs. */
void restore_words(saved_reader *in, const json_t *object, word_list *out);
/* A netlist of library cells, whose terms it appends to `words`. */
mapped_netlist *restore_cells(saved_reader *in, const json_t *object, word_list *words);
