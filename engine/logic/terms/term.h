/* Terms outside the e-graph: specifications and extracted designs, shared in one store. */
#pragma once

#include "engine/base/id_table.h"
#include "engine/logic/cells/operators.h"
#include "engine/logic/terms/range.h"

/* A term's children have lower ids than it has. Beyond that, ids depend on what else was stored, so
 * no result may depend on their order. */
typedef uint32_t term_id;
#define NO_TERM UINT32_MAX

typedef struct {
    symbol label;
    uint32_t first_child, child_count;
} term_entry;

/* Append-only and hash-consed; operands keep their order. A zeroed store is empty. */
typedef struct {
    ARRAY(term_entry) entries;
    id_list children;
    id_table index;
} term_store;

/* An output word. A circuit is a list of them, least significant first. */
typedef struct {
    term_id term; /* its value is below 2^width */
    uint32_t width;
} word;

typedef ARRAY(word) word_list;

term_id term_make(term_store *terms, symbol label, id_span children);
term_id term_constant(term_store *terms, uint32_t value);
term_id term_input(term_store *terms, uint32_t bit);
void term_store_free(term_store *terms);

static inline symbol term_symbol(const term_store *terms, term_id term) {
    assert(term < terms->entries.count);
    return terms->entries.items[term].label;
}

/* Valid until the store grows. */
static inline id_span term_children(const term_store *terms, term_id term) {
    const term_entry *entry = &terms->entries.items[term];
    return (id_span){terms->children.items + entry->first_child, entry->child_count};
}

/* The terms under some roots, each once and after its children, in an order that depends only on
 * their structure. Tables about a cone are indexed by position in `order`. */
typedef struct {
    id_list order;
    id_table index;
} term_cone;

/* Adds the terms under `root` to a cone, which starts zeroed. */
void term_cone_add(term_cone *cone, const term_store *terms, term_id root);
void term_cone_add_words(term_cone *cone, const term_store *terms, const word_list *words);
/* Adds a term without what lies under it, so that later walks end there. False if it was in. */
bool term_cone_include(term_cone *cone, term_id term);
/* The term's position in `order`, or NO_TERM. */
uint32_t term_cone_position(const term_cone *cone, term_id term);
void term_cone_free(term_cone *cone);

/* The range of each term of a cone. The caller frees it. */
value_range *term_cone_ranges(const term_cone *cone, const term_store *terms);

/* Whether gates have bits under them, amounts are constants, and nothing is foreign or too wide. */
bool term_cone_is_well_formed(const term_cone *cone, const term_store *terms,
                              const value_range *ranges);

/* How many bits hold every value of a term. */
uint32_t term_width(const term_store *terms, term_id term);

/* The shift, width or bit index that a term has among its operands. */
uint32_t term_amount(const term_store *terms, term_id term);

/* Copies terms from one store into another, or the same, each only once. The rest starts zeroed. */
typedef struct {
    term_store *into;
    const term_store *from;
    term_cone met;
    id_list copies; /* by position in `met` */
} term_copier;

/* Says what stands for a term in the copies that follow. With NO_TERM, whatever reads it has none.
 */
void copier_bind(term_copier *copier, term_id original, term_id copy);
term_id copier_copy(term_copier *copier, term_id original);
void copier_copy_words(term_copier *copier, const word_list *originals, word_list *out);
void copier_free(term_copier *copier);

/* Copies one term from another store. */
term_id term_transplant(term_store *terms, const term_store *source, term_id root);

uint32_t words_width(const word_list *words);
bool words_equal(const word_list *left, const word_list *right);

/* Appends each word's bits, least significant first, as words of width 1. A bit is NO_TERM while
 * arithmetic is left under it or carries into it. Returns whether every bit is there. */
bool words_split(term_store *terms, const word_list *words, word_list *bits);

/* The term that a defined operator stands for. */
term_id term_open_definition(term_store *terms, symbol label, id_span operands);

/* Copies words from a store, which may be the same, with each library cell and definition written
 * out in gates. */
void words_open_shapes(term_store *terms, const term_store *source, const word_list *words,
                       word_list *opened);
