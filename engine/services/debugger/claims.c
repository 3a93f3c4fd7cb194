#include "engine/services/debugger/claims.h"

#include "engine/base/hash.h"
#include "engine/flow/stepper.h"
#include "engine/services/debugger/ingredients.h"

/* Claims are worked out from the top, so an explanation that is cut here loses only detail. */
enum { LINKS_PER_GRAPH = 200000 };

typedef struct {
    anchor_id from, to;
    uint32_t key[5];
} claim_ends;

typedef struct {
    const exploration *run;
    const egraph *graph;
    explanation *story;
    anchor_set anchors;
    uint32_t first_claim;
    ARRAY(claim_ends) ends; /* of the claims from `first_claim` on */
    id_table known;         /* those, by key, so that equal claims are shared */
    ARRAY(id_list) designs; /* by iteration: the anchors of its extraction, once asked for */
} claim_maker;

/* A link before the claims under it are made, so that a detour can still be dropped. */
typedef struct {
    anchor_id from, to;
    bool is_rule;
    crossing step;
} draft_link;

typedef ARRAY(draft_link) draft_chain;

static uint32_t claim_of(claim_maker *maker, anchor_id from, anchor_id to) {
    anchor_set *set = &maker->anchors;
    term_id first = anchor_term(set, from), second = anchor_term(set, to);
    /* With the times in the key, a claim is never shared with a later one that rests on it. */
    claim_ends ends = {from,
                       to,
                       {first, second, set->all.items[from].time, set->all.items[to].time,
                        anchors_joined(set, from, to)}};
    uint64_t hash = hash_mix(hash_mix(first, second), ends.key[4]);
    EACH_HASHED(index, &maker->known, hash)
        if (!memcmp(maker->ends.items[index].key, ends.key, sizeof ends.key))
            return maker->first_claim + index;
    id_table_add(&maker->known, hash, maker->ends.count);
    array_push(&maker->ends, ends);
    array_push(&maker->story->claims, (claim){.from = first, .to = second});
    return maker->first_claim + maker->ends.count - 1;
}

/* Appends a link, unless it leads back to a term of the chain, which then ends at that term. */
static void extend(anchor_set *set, draft_chain *chain, draft_link link) {
    term_id reached = anchor_term(set, link.to);
    if (anchor_term(set, link.from) == reached)
        return;
    EACH(i, *chain)
        if (anchor_term(set, chain->items[i].from) == reached) {
            chain->count = i;
            return;
        }
    array_push(chain, link);
}

/* The provenance may come from a file, so its word is not enough. */
static bool is_congruence(const anchor_set *set, crossing step) {
    return step.cause.rule == RULE_CONGRUENCE && anchor_can_be(set, step.from, step.to, step.time);
}

/* The first union on the way that a rule made; its time is 0 if congruence made them all. */
static crossing next_rule(const anchor_set *set, anchor_id from, anchor_id to) {
    crossing_list path = {0};
    ledger_path(&set->past, set->all.items[from].node, set->all.items[to].node, &path);
    crossing first = {0};
    for (uint32_t i = 0; i < path.count && !first.time; i++)
        if (!is_congruence(set, path.items[i]))
            first = path.items[i];
    array_free(&path);
    return first;
}

/* The anchors of the design that an iteration started from. */
static id_span design_before(claim_maker *maker, uint32_t iteration) {
    const exploration *run = maker->run;
    if (iteration > run->present || run->history.items[iteration]->round_iteration <= 1)
        return EMPTY_SPAN;
    if (iteration >= maker->designs.count)
        array_resize(&maker->designs, iteration + 1);
    id_list *pinned = &maker->designs.items[iteration];
    if (!pinned->count) {
        term_cone cone = {0};
        term_cone_add_words(&cone, &run->target->terms,
                            &run->history.items[iteration - 1]->latest.words);
        anchors_locate(&maker->anchors, maker->graph, &run->target->terms, &cone, pinned);
        term_cone_free(&cone);
    }
    return SPAN_OF(*pinned);
}

static const rule *rule_of(const claim_maker *maker, crossing step) {
    const rulebook *book = &maker->run->rules;
    return step.cause.rule < book->count ? book->items[step.cause.rule] : NULL;
}

static bool reads_arrays(const rule *entry) {
    return entry && entry->dynamic && phase_at(rule_first_phase(entry))->level < ON_BITS;
}

static void cross(claim_maker *maker, crossing step, anchor_id sides[2]) {
    const rule *entry = rule_of(maker, step);
    /* Such a rule reads a whole array from the extraction, far below the node that it matches. */
    if (reads_arrays(entry)) {
        id_span read = design_before(maker, step.cause.iteration);
        node_id matched = step.backwards ? step.to : step.from;
        EACH(i, read)
            if (read.items[i] != NO_ID &&
                anchor_can_be(&maker->anchors, read.items[i], matched, step.time))
                sides[step.backwards] = read.items[i];
    }
    anchors_cross(&maker->anchors, step, entry ? entry->syntax : NULL, sides);
}

static void draft_links(claim_maker *maker, claim_ends ends, draft_chain *chain) {
    anchor_set *set = &maker->anchors;
    anchor_id current = ends.from;
    while (anchor_term(set, current) != anchor_term(set, ends.to)) {
        crossing step = next_rule(set, current, ends.to);
        if (!step.time) {
            extend(set, chain, (draft_link){.from = current, .to = ends.to});
            return;
        }
        anchor_id sides[2] = {current, step.to};
        cross(maker, step, sides);
        extend(set, chain, (draft_link){.from = current, .to = sides[0]});
        extend(set, chain, (draft_link){sides[0], sides[1], true, step});
        current = sides[1];
    }
}

static void claim_operands(claim_maker *maker, draft_link draft) {
    anchor_set *set = &maker->anchors;
    id_list partners = {0};
    anchors_pair(set, draft.from, draft.to, &partners);
    id_span operands = anchor_operands(set, draft.from);
    EACH(i, operands)
        if (anchor_term(set, operands.items[i]) != anchor_term(set, partners.items[i]))
            array_push(&maker->story->supports,
                       claim_of(maker, operands.items[i], partners.items[i]));
    array_free(&partners);
}

static void claim_ingredients(claim_maker *maker, draft_link draft) {
    anchor_id sides[2] = {draft.from, draft.to};
    ingredient_list read = {0};
    ingredients_find(&maker->anchors, sides[draft.step.backwards], sides[!draft.step.backwards],
                     draft.step.time, &read);
    EACH(i, read)
        array_push(&maker->story->supports,
                   claim_of(maker, read.items[i].column, read.items[i].row));
    array_free(&read);
}

static void work_out(claim_maker *maker, uint32_t index) {
    explanation *story = maker->story;
    draft_chain chain = {0};
    draft_links(maker, maker->ends.items[index], &chain);
    story->claims.items[maker->first_claim + index].first_link = story->links.count;
    story->claims.items[maker->first_claim + index].link_count = chain.count;
    EACH(i, chain) {
        draft_link draft = chain.items[i];
        chain_link link = {.kind = draft.is_rule ? LINK_RULE : LINK_OPERANDS,
                           .from = anchor_term(&maker->anchors, draft.from),
                           .to = anchor_term(&maker->anchors, draft.to),
                           .cause = draft.step.cause,
                           .right_to_left = draft.step.cause.reversed != draft.step.backwards,
                           .first_claim = story->supports.count};
        if (!draft.is_rule)
            claim_operands(maker, draft);
        else if (reads_arrays(rule_of(maker, draft.step)))
            claim_ingredients(maker, draft);
        link.claim_count = story->supports.count - link.first_claim;
        array_push(&story->links, link);
    }
    array_free(&chain);
}

static anchor_id anchor_of(claim_maker *maker, subject named) {
    return named.node != NO_ID ? named.node
                               : anchor_of_term(&maker->anchors, maker->graph,
                                                &maker->run->target->terms, named.term);
}

bool claims_add(exploration *run, const moment *at, const subject ends[2], explanation *story,
                failure *error) {
    egraph_image image;
    if (!exploration_trace(run, at->iteration, &image, error))
        return false;
    const egraph *graph = at->state->graph;
    claim_maker maker = {
        .run = run,
        .graph = graph,
        .story = story,
        .anchors = anchors_create(image, egraph_get_settings(graph).commutative, &story->terms),
        .first_claim = story->claims.count};
    anchor_id first = anchor_of(&maker, ends[0]);
    claim_of(&maker, first, anchor_of(&maker, ends[1]));
    uint32_t link_limit = story->links.count + LINKS_PER_GRAPH, done = 0;
    while (done < maker.ends.count && story->links.count < link_limit && !cancelled(run->cancel))
        work_out(&maker, done++);
    story->is_cut |= done < maker.ends.count;
    EACH(i, maker.designs)
        array_free(&maker.designs.items[i]);
    array_free(&maker.designs);
    id_table_free(&maker.known);
    array_free(&maker.ends);
    anchors_free(&maker.anchors);
    return !cancelled(run->cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted");
}
