/* The rules of an exploration, built-in and loaded. */
#ifndef ENGINE_RULES_RULEBOOK_H
#define ENGINE_RULES_RULEBOOK_H

#include "engine/egraph/rewrite.h"
#include "engine/rules/builtin.h"

typedef enum { RULE_AS_OPTIONS_SAY, RULE_SWITCHED_ON, RULE_SWITCHED_OFF } rule_switch;

typedef struct rule_syntax rule_syntax; /* a pattern rule's parsed sides, variables and guard */

typedef struct {
    char *name;
    char *definition; /* "L => R if G", or a dynamic rule's sketch */
    char *summary;    /* may be empty */
    char *file;       /* where a user's rule came from; NULL for a built-in one */
    uint32_t line;
    uint32_t phases;       /* a mask of `1 << PHASE_...` */
    rule_condition wanted; /* NULL for a user's rule, which always is */
    rule_switch user_switch;
    bool retired; /* replaced by a newer rule, or gone from its file */
    bool unsound; /* admitted by `allow-unsound` */
    const dynamic_rule *dynamic;
    rule_syntax *syntax;
    rewrite action; /* its context is a `scene` */
} rule;

/* Indexed by rule id. Rules are only ever appended, so ids in provenance and history stay valid. */
typedef ARRAY(rule *) rulebook;

void rulebook_add_builtins(rulebook *book);
void rulebook_free(rulebook *book);

/* Loads the rules in `source`, all or none, checking that each is sound. A rule replaces one of the
 * same name unless it is the same. With `whole_file`, rules that `file` no longer has are retired,
 * and built-in ones that they had replaced come back. Input bits are named as in `target`. */
bool rulebook_load(rulebook *book, const char *file, const char *source, bool whole_file,
                   const design *target, const options *settings, failure *error);

/* The rule of that name that is not retired. Fails, suggesting a name, if there is none. */
rule *rulebook_find(const rulebook *book, const char *name, failure *error);

/* Also names RULE_INPUT, RULE_CONGRUENCE and RULE_UNRECORDED. */
const char *rulebook_name(const rulebook *book, rule_id id);

/* Whether the rule runs in its phases. */
bool rule_is_enabled(const rule *entry, const options *settings);

/* Appends a mask of phases as "2" or "1 and 2". */
void phases_print(text *out, uint32_t phases);

/* Appends "rule NAME is unsound: ..." with its bindings and the inputs that show it, for an
 * iteration of the graph in `before` that ended as ITERATION_UNSOUND. */
void rulebook_describe_unsound(text *out, const rulebook *book, const scene *before,
                               const iteration_result *result, const analysis_conflict *conflict);

#endif
