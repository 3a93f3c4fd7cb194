/* Chooses which form of a word to go on with. */
#pragma once

#include "engine/phases/arrays/picks.h"
#include "engine/phases/arrays/site.h"

typedef struct {
    const rule_context *now;
    const pick *picks;
    pick_order order;
    plan_goal goal;
    id_span pinned; /* classes that the chosen form has to keep */
    pick_cone scratch;
} chooser;

typedef struct {
    array_site site; /* its heaps belong to the caller */
    bool is_finished;
    delay_list delays; /* of each bit, estimated unless it is finished */
    uint32_t gates;    /* of its bits, and of its plan if it has one */
} word_choice;

/* Only the forms that keep the most pins count. A finished row beats any array: the fastest or,
 * among those in time, the smallest. Arrays are compared in the chooser's order, and the more
 * reduced and then the newer of equals wins, so each stage of a plan takes over from the one
 * before. False if no form is an array of finished bits. */
bool choose_form(chooser *judge, class_id owner, word_choice *out);
