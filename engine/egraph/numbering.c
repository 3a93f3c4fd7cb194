#include "engine/egraph/numbering.h"

#include "engine/base/hash.h"

uint32_t number_offer(rewrite_numbering *numbers, node_id matched, part_id right) {
    class_id owner = egraph_find(numbers->drafts.graph, matched);
    if (owner == right)
        return 0;
    /* Joining two classes is one rewrite from either side. */
    uint64_t key = (uint64_t)LESSER(owner, right) << 32 | GREATER(owner, right);
    uint64_t hash = hash_mix(hash_mix(1, owner + (uint64_t)right), key);
    EACH_HASHED(known, &numbers->index, hash)
        if (numbers->seen.items[known] == key)
            return 0;
    id_table_add(&numbers->index, hash, numbers->seen.count);
    array_push(&numbers->seen, key);
    return numbers->seen.count;
}

uint32_t number_match(rewrite_numbering *numbers, const pattern *right, const match *found) {
    part_id made[PATTERN_PART_LIMIT] = {0};
    id_list operands = {0};
    EACH(part, right->parts) {
        const pattern_part *next = &right->parts.items[part];
        id_span children = pattern_children(right, part);
        operands.count = 0;
        EACH(i, children) {
            const pattern_part *child = &right->parts.items[children.items[i]];
            if (child->kind == PATTERN_REST)
                array_append(&operands, found->bindings[child->value]);
            else
                array_push(&operands, made[children.items[i]]);
        }
        if (next->kind == PATTERN_NODE)
            made[part] = proposal_draft(&numbers->drafts, next->value, SPAN_OF(operands));
        else if (next->kind == PATTERN_VARIABLE)
            made[part] = found->bindings[next->value].items[0];
    }
    array_free(&operands);
    return number_offer(numbers, found->node, made[right->parts.count - 1]);
}

void numbering_free(rewrite_numbering *numbers) {
    proposals_free(&numbers->drafts);
    array_free(&numbers->seen);
    id_table_free(&numbers->index);
}
