#include "engine/services/debugger/focus.h"

#include "engine/flow/inspect.h"

typedef struct {
    explanation *story;
    outline_table outlines;
    id_table wanted;  /* the terms under the focus, by outline */
    uint8_t *claims;  /* by claim: 0 until it is judged, and then 1 plus whether it matters */
    uint32_t *stamps; /* by term: the last walk that met it */
    uint32_t walk;
} focuser;

static bool is_wanted(focuser *work, term_id term) {
    uint64_t outline = term_outline(&work->outlines, &work->story->terms, term);
    EACH_HASHED(known, &work->wanted, outline >> 1)
        if (work->outlines.items[known] == outline)
            return true;
    return false;
}

/* Stamps the sums and rows of a term and the bits in them; with `is_whole`, all that is under it.
 */
static void stamp(focuser *work, term_id root, bool is_whole, id_list *met) {
    const term_store *terms = &work->story->terms;
    uint32_t next = met->count;
    if (work->stamps[root] != work->walk)
        array_push(met, root);
    for (work->stamps[root] = work->walk; next < met->count; next++) {
        id_span operands = term_children(terms, met->items[next]);
        for (uint32_t i = 0; i < operands.count &&
                             (is_whole || is_arithmetic(term_symbol(terms, met->items[next])));
             i++) {
            if (work->stamps[operands.items[i]] != work->walk)
                array_push(met, operands.items[i]);
            work->stamps[operands.items[i]] = work->walk;
        }
    }
}

/* Whether `to` has something new that the focus is made of, or that adds up or moves such bits. */
static bool brings(focuser *work, term_id from, term_id to) {
    const term_store *terms = &work->story->terms;
    id_list met = {0};
    work->walk++;
    stamp(work, from, !is_arithmetic(term_symbol(terms, from)), &met);
    uint32_t old = met.count;
    stamp(work, to, true, &met);
    bool matters = false;
    for (uint32_t at = old; at < met.count && !matters; at++) {
        symbol label = term_symbol(terms, met.items[at]);
        id_span operands = term_children(terms, met.items[at]);
        matters = label == OP_MULTIPLY || (!is_leaf(label) && is_wanted(work, met.items[at]));
        bool moves_bits = label == OP_ROW && term_symbol(terms, from) == OP_ADD;
        for (uint32_t i = 0;
             i < operands.count && (label == OP_SUM || label == OP_ADD || moves_bits); i++)
            matters |= is_wanted(work, operands.items[i]);
    }
    array_free(&met);
    return matters;
}

static bool judge_claim(focuser *work, uint32_t index);

static bool judge_link(focuser *work, chain_link *link) {
    bool matters = link->kind == LINK_SPLIT;
    for (uint32_t i = 0; i < link->claim_count; i++)
        matters |= judge_claim(work, work->story->supports.items[link->first_claim + i]);
    if (link->kind == LINK_RULE && !matters)
        matters = brings(work, link->from, link->to);
    link->is_aside = !matters;
    return matters;
}

static bool judge_claim(focuser *work, uint32_t index) {
    claim made = work->story->claims.items[index];
    if (work->claims[index])
        return work->claims[index] > 1;
    work->claims[index] = 1;
    for (uint32_t i = 0; i < made.link_count; i++)
        if (judge_link(work, &work->story->links.items[made.first_link + i]))
            work->claims[index] = 2;
    return work->claims[index] > 1;
}

void story_focus(explanation *story, const exploration *run, term_id focus, bool on_bits_too) {
    focuser work = {.story = story,
                    .claims = allocate(story->claims.count, sizeof *work.claims),
                    .stamps = allocate(story->terms.entries.count, sizeof *work.stamps)};
    term_cone cone = {0};
    term_cone_add(&cone, &story->terms, focus);
    EACH(at, cone.order)
        if (symbol_operator(term_symbol(&story->terms, cone.order.items[at])) != OP_CONSTANT)
            id_table_add(&work.wanted,
                         term_outline(&work.outlines, &story->terms, cone.order.items[at]) >> 1,
                         cone.order.items[at]);
    claim whole = story->claims.items[0];
    for (uint32_t i = 0; i < whole.link_count; i++) {
        chain_link *link = &story->links.items[whole.first_link + i];
        if (link->kind == LINK_ROUND &&
            (on_bits_too || !moment_is_on_bits(exploration_moment(run, link->cause.iteration))))
            judge_link(&work, link);
    }
    term_cone_free(&cone);
    id_table_free(&work.wanted);
    array_free(&work.outlines);
    free(work.claims);
    free(work.stamps);
}
