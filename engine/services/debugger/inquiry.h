/* What the parts of `why` share while they answer one question. */
#pragma once

#include "engine/flow/stepper.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/why.h"

/* The first match of one kind. */
typedef struct {
    uint64_t count; /* of new matches, only the distinct rewrites */
    node_id node;
    bool reversed;
    id_list bindings[PATTERN_VARIABLE_LIMIT];
    const char *reason; /* that a dynamic rule gave */
    phrasebook book;
    term_id left, right; /* its sides, as phrases; the right is NO_TERM if it is rejected */
    node_id right_node;  /* the root of that, where the graph has it */
    uint64_t rank;       /* how many matches the step applies before it */
} example;

/* A rule's matches in one graph. */
typedef struct {
    example by_kind[SIGHTING_NEW + 1]; /* those in the class that is asked about */
    uint64_t passing;                  /* in any class, and through the guard */
    bool is_partial;                   /* counting stopped once the answer was sure */
} headcount;

typedef struct {
    exploration *run;
    const rule *asked;
    bool look_ahead;
    bool is_counted; /* the verdict no longer depends on work that can be cancelled */
    upcoming_step next;
    class_id only; /* in the next step's graph; NO_ID for every class */
    why_answer *answer;
    text *out; /* its message */
} inquiry;

typedef struct {
    const rule_context *context;
    const uint8_t *focus; /* by class: where to look; NULL for everywhere */
    class_id only;        /* the class that is asked about, or NO_ID */
    uint64_t wanted;      /* counting stops once more than these pass and one in `only` is new */
    uint64_t all_equal;   /* if not 0, the matches are known to be this many, and none new */
} count_request;

/* Adds the rule's matches to a count, which starts zeroed. */
void headcount_add(headcount *counted, const inquiry *ask, count_request request);
void headcount_free(headcount *counted);
match example_match(const example *first);

/* Appends a node of the next step's graph, with its class. The first that is in the present
 * graph becomes the answer's place. */
void inquiry_print_node(const inquiry *ask, text *out, node_id node);
/* Appends two or three indented lines: the example's node, its bindings, and its right side. */
void inquiry_print_example(const inquiry *ask, example *first);
/* Sets the commands to try, in place of any earlier ones. */
PRINTF_LIKE(2) void inquiry_suggest(const inquiry *ask, const char *format, ...);

/* Whether the next step begins by re-initialising the graph. */
bool inquiry_restarts(const inquiry *ask);
/* Whether the next step runs a rule, bans aside. */
bool inquiry_runs(const inquiry *ask, rule_id id);

/* Each of these appends its evidence to the message. */

/* Why no node has the rule's shape; sets `closest`. */
void mismatch_describe(const inquiry *ask);
/* Each label of a pattern that the graph lacks, but for those in `told`, which gains them. */
void lacks_describe(const inquiry *ask, const pattern *shape, id_list *told);
void absence_describe(const inquiry *ask, symbol label);
/* A constant of the pattern that folding would give: to the class `nearest` (or NO_ID), or to any.
 */
void unfolded_needs_describe(const inquiry *ask, const pattern *shape, class_id nearest);
/* Which rules would give it a match, or when a restart dropped the last one. */
void look_ahead_describe(const inquiry *ask);
void dropped_describe(const inquiry *ask);
/* Since when a match's sides have been equal, and by which rule. */
void equality_describe(const inquiry *ask, example *equal);
/* Whether the best design of a moment uses what the rule made in its graph; if not, the costs of
 * the example, which may be NULL for any that the rule made. */
void usage_describe(const inquiry *ask, const moment *at, example *shown);

/* For a user's rule or a compressor: whether it lost on cost or never had its chance. */
void chances_describe(const inquiry *ask);

/* Whether the rule is one that sorted operands make needless, or would match the other way round.
 */
void commutativity_describe(const inquiry *ask);
void reverse_describe(const inquiry *ask);
