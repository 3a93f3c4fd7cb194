/* What the next step will do with a rule, the evidence for that, and what to try. */
#pragma once

#include "engine/services/debugger/subject.h"

typedef enum {
    VERDICT_WILL_FIRE, /* it applies a match whose right side is not in its class yet */
    VERDICT_NO_MATCH,
    VERDICT_GUARD_FAILED,
    VERDICT_ALREADY_EQUAL,
    VERDICT_BANNED,
    VERDICT_LIMIT,
    VERDICT_WRONG_PHASE,
    VERDICT_DISABLED,
    VERDICT_COUNT,
} verdict_kind;

typedef struct {
    const rule *asked;
    const subject *where; /* the one class to ask about, or NULL */
    /* Also run steps on copies: to find what would make the rule match, whether a limit cuts it off
     * and whether the best design would use it. Cancelling that leaves the verdict standing. */
    bool look_ahead;
} why_question;

typedef struct {
    verdict_kind verdict;
    text message;       /* whole lines */
    text remedy;        /* commands that lift what holds the rule back; may be empty */
    text closest;       /* for no match: the nearest thing to one, on one line */
    id_list enabled_by; /* for no match: rules after `in_steps` steps of which it matches */
    uint32_t in_steps;
    bool may_be_cut; /* it will fire, unless a limit ends the step before its turn */
    bool is_unused;  /* it fires, but the best design has nothing that it made */
    class_id place;  /* of the evidence in the present graph, or NO_ID */
} why_answer;

/* Leaves the history and its graphs as they are. Free `answer` either way. */
bool why_ask(exploration *run, why_question question, why_answer *answer, failure *error);
void why_answer_free(why_answer *answer);

const char *verdict_name(verdict_kind verdict);
