/* The rules of an exploration, built-in and loaded. */
#pragma once

#include "engine/egraph/rewrite.h"
#include "engine/rules/phase.h"

typedef enum { RULE_AS_OPTIONS_SAY, RULE_SWITCHED_ON, RULE_SWITCHED_OFF } rule_switch;

typedef struct rule_syntax rule_syntax; /* a pattern rule's parsed sides, variables and guard */

typedef struct {
    char *name;
    char *definition;  /* "L => R if G", or a dynamic rule's sketch */
    char *declaration; /* "define NAME(?a ?b): TERM", if it opens an operator; else NULL */
    char *summary;     /* may be empty */
    char *file;        /* where a user's rule came from; NULL for a built-in one */
    uint32_t line;
    uint32_t phases;       /* a mask, by phase id */
    rule_condition wanted; /* NULL for a user's rule, which always is */
    rule_switch user_switch;
    bool retired;   /* replaced by a newer rule, or gone from its file */
    bool unsound;   /* admitted by `allow-unsound` */
    bool unchecked; /* it is foreign, or its design is, so nothing says what would be sound */
    const dynamic_rule *dynamic;
    rule_syntax *syntax;
    /* A compressor's text. Outside plain mode it is a dynamic rule that places this cell. */
    rule_syntax *compressor;
    const cell_type *cell;
    const char *placed_by; /* the rule whose stages have it, if not its own */
    rewrite action;        /* its context is a `rule_context` */
} rule;

/* Indexed by rule id. Rules are only ever appended, so ids in provenance and history stay valid. */
struct rulebook {
    rule **items;
    uint32_t count, capacity;
    uint32_t phase_count;           /* of those that take pattern rules */
    uint32_t usual_phases;          /* those of a rule that names none */
    const dynamic_rule *compressor; /* NULL in plain mode */
    phase_id compressor_phase;
    bool is_borrowed; /* the rules' parts belong to another book */
};

rulebook rulebook_create(const phase *phases, uint32_t count, bool with_builtins);
void rulebook_free(rulebook *book);

/* A book for exploring aside, with the rules switched as a context has them. Unless `with_inputs`,
 * rules that name an input bit are left out. It must not outlive the context's. */
rulebook rulebook_borrow(const rule_context *now, bool with_inputs);

/* Loads the rules in `source`, all or none, checking that each is sound. A rule replaces one of the
 * same name unless it is the same. With `whole_file`, rules that `file` no longer has are retired,
 * and built-in ones that they had replaced come back. Input bits are named as in `target`, which
 * learns the operators that are defined. */
bool rulebook_load(rulebook *book, const char *file, const char *source, bool whole_file,
                   design *target, const options *settings, failure *error);

/* The rule of that name that is not retired. Fails, suggesting a name, if there is none. */
rule *rulebook_find(const rulebook *book, const char *name, failure *error);

/* Also names RULE_INPUT, RULE_CONGRUENCE and RULE_UNRECORDED. */
const char *rulebook_name(const rulebook *book, rule_id id);

/* Whether lists show it. Plain mode begins with none: its one built-in rule shows once it is
 * switched. */
bool rule_is_listed(const rule *entry, const options *settings);
/* Whether the graph can have terms that are no circuit. */
bool rulebook_has_unchecked(const rulebook *book);

/* The operator that it opens, if it is a definition; else 0. */
symbol rule_defines(const rule *entry);

/* Whether the rule runs in its phases. */
bool rule_is_enabled(const rule *entry, const options *settings);

/* Appends a mask of phases as "2" or "1 and 2". */
void phases_print(text *out, uint32_t phases);

/* Appends "rule NAME is unsound: ..." with its bindings and the inputs that show it, for an
 * iteration of the graph in `before` that ended as ITERATION_UNSOUND. */
void rulebook_describe_unsound(text *out, const rulebook *book, const graph_view *before,
                               const iteration_result *result, const analysis_conflict *conflict);

static inline phase_id rule_first_phase(const rule *entry) {
    assert(entry->phases);
    return (phase_id)__builtin_ctz(entry->phases);
}
