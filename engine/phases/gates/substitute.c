/* resubstitute-smaller and resubstitute-faster: rebuild a gate as a short chain of gates on signals
 * that the design has already. The search looks at 64 rows, and checks what it finds on all. */
#include "engine/base/hash.h"
#include "engine/phases/gates/goal.h"
#include "engine/phases/gates/searches.h"
#include "engine/phases/gates/vicinity.h"

enum {
    CHAIN_LIMIT = 3,   /* gates */
    FACTOR_LIMIT = 48, /* divisors that are tried under one AND or OR */
    BUCKETS = 256,
    CHAINS_WANTED = 2,
    /* In divisors looked at: what one target may spend, with more for each divisor that it has. */
    TARGET_WORK = 4000,
    DIVISOR_WORK = 8,
    CHECK_WORK = 8, /* the price of checking a chain on all rows */
};

/* A divisor under a gate whose other operand is the rest of the chain. */
typedef struct {
    const divisor *source;
    bool inverted;
    symbol gate;
} link;

typedef struct {
    link items[FACTOR_LIMIT];
    uint32_t count;
} link_list;

/* What the rest of a chain must be, on the sample rows, and when it must settle. */
typedef struct {
    uint64_t value, care;
    delay due;
    uint32_t gates;
} remainder;

typedef struct {
    pin_builder builder;
    vicinity view;
    link links[CHAIN_LIMIT + 1];
    uint32_t wanted; /* how many more chains to propose */
    int64_t work;    /* left for this target, in divisors looked at */
    bool shuns_xor;
    id_list next_in_bucket;
} chain_search;

static bool is_over(const chain_search *search) {
    return !search->wanted || search->work <= 0;
}

static uint64_t sample_of(link step) {
    return truth_invert_if(step.source->sample, step.inverted);
}

static bool chain_holds(const chain_search *search, uint32_t last) {
    for (uint32_t lane = 0; lane < search->view.lanes; lane++) {
        uint64_t value = 0;
        for (uint32_t i = last + 1; i-- > 0;) {
            link step = search->links[i];
            value = truth_gate(i == last ? OP_OR : step.gate, value,
                               truth_invert_if(step.source->table[lane], step.inverted));
        }
        if (value != search->view.target.table[lane])
            return false;
    }
    return true;
}

static void finish(chain_search *search, uint32_t last, link end) {
    search->links[last] = end;
    search->work -= CHECK_WORK;
    if (!chain_holds(search, last))
        return;
    pin right = pin_invert_if(end.source->bit, end.inverted);
    for (uint32_t i = last; i-- > 0;) {
        link step = search->links[i];
        right = build_gate(&search->builder, step.gate, right,
                           pin_invert_if(step.source->bit, step.inverted));
    }
    if (right.part != search->view.target.bit.part) {
        propose_pin(&search->builder, search->view.target.bit.part, right);
        search->wanted--;
    }
}

static void match_divisor(chain_search *search, uint32_t level, remainder rest,
                          const divisor *source) {
    uint64_t difference = (source->sample ^ rest.value) & rest.care;
    if (source->bit.arrival <= rest.due && (!difference || difference == rest.care) &&
        !is_over(search))
        finish(search, level, (link){source, difference != 0, 0});
}

/* What is left for the chain below a link. */
static remainder below(const chain_search *search, remainder rest, link step) {
    if (step.gate == OP_XOR)
        rest.value ^= sample_of(step);
    else
        rest.care &= truth_invert_if(sample_of(step), step.gate == OP_OR);
    rest.due -= step.gate == OP_XOR ? search->builder.now->view.model->xor_delay : GATE_DELAY;
    rest.gates--;
    return rest;
}

/* A sparse target has few ones among the samples, so at the top the whole table decides. */
static bool is_factor_of_target(const chain_search *search, link step) {
    for (uint32_t lane = 0; lane < search->view.lanes; lane++) {
        uint64_t target = search->view.target.table[lane];
        if (truth_gate(step.gate, target,
                       truth_invert_if(step.source->table[lane], step.inverted)) != target)
            return false;
    }
    return true;
}

/* The divisors that could be an operand of an AND or an OR here, and would do some of its work. */
static void list_factors(chain_search *search, uint32_t level, remainder rest, symbol gate,
                         link_list *out) {
    uint64_t passed = truth_invert_if(rest.value, gate == OP_OR) & rest.care;
    out->count = 0;
    search->work -= search->view.divisors.count;
    for (uint32_t i = search->view.divisors.count; i-- > 0 && out->count < FACTOR_LIMIT;) {
        const divisor *source = &search->view.divisors.items[i];
        uint64_t seen = source->sample & passed;
        if ((seen && seen != passed) || source->bit.arrival > rest.due - GATE_DELAY)
            continue;
        link step = {source, (seen != passed) != (gate == OP_OR), gate};
        if (level ? below(search, rest, step).care != rest.care : is_factor_of_target(search, step))
            out->items[out->count++] = step;
    }
}

static void extend(chain_search *search, uint32_t level, remainder rest);

static void extend_by_factors(chain_search *search, uint32_t level, remainder rest, symbol gate) {
    link_list factors;
    list_factors(search, level, rest, gate, &factors);
    for (uint32_t i = 0; i < factors.count && !is_over(search); i++) {
        search->links[level] = factors.items[i];
        remainder lower = below(search, rest, factors.items[i]);
        for (uint32_t j = 0; !lower.gates && j < i; j++)
            match_divisor(search, level + 1, lower, factors.items[j].source);
        if (lower.gates)
            extend(search, level + 1, lower);
    }
}

static uint32_t bucket_of(uint64_t sample, uint64_t care) {
    return (uint32_t)(hash_mix(0, truth_invert_if(sample, sample & care & -care) & care) % BUCKETS);
}

/* The last two operands, under an XOR, are found by hashing. */
static void finish_by_xor(chain_search *search, uint32_t level, remainder rest) {
    uint16_t buckets[BUCKETS] = {0};
    const divisor *divisors = search->view.divisors.items;
    uint32_t count = LESSER(search->view.divisors.count, (uint32_t)UINT16_MAX);
    array_reserve(&search->next_in_bucket, count);
    uint32_t *next = search->next_in_bucket.items;
    for (uint32_t i = 0; i < count && !is_over(search); i++, search->work--) {
        search->links[level] = (link){&divisors[i], false, OP_XOR};
        remainder lower = below(search, rest, search->links[level]);
        if (divisors[i].bit.arrival > lower.due)
            continue;
        for (uint32_t j = buckets[bucket_of(lower.value, rest.care)]; j; j = next[j - 1])
            match_divisor(search, level + 1, lower, &divisors[j - 1]);
        uint16_t *own = &buckets[bucket_of(divisors[i].sample, rest.care)];
        next[i] = *own;
        *own = (uint16_t)(i + 1);
    }
}

static void extend_by_xor(chain_search *search, uint32_t level, remainder rest) {
    for (uint32_t i = search->view.divisors.count; i-- > 0 && !is_over(search);) {
        search->links[level] = (link){&search->view.divisors.items[i], false, OP_XOR};
        remainder lower = below(search, rest, search->links[level]);
        if (search->links[level].source->bit.arrival <= lower.due)
            extend(search, level + 1, lower);
    }
}

static void extend(chain_search *search, uint32_t level, remainder rest) {
    assert(level + rest.gates <= CHAIN_LIMIT);
    if (!rest.gates) {
        EACH(i, search->view.divisors)
            match_divisor(search, level, rest, &search->view.divisors.items[i]);
        return;
    }
    extend_by_factors(search, level, rest, OP_AND);
    extend_by_factors(search, level, rest, OP_OR);
    if (!search->shuns_xor)
        (rest.gates == 1 ? finish_by_xor : extend_by_xor)(search, level, rest);
}

/* So that each round finds other chains first. */
static void shuffle_divisors(chain_search *search) {
    divisor *divisors = search->view.divisors.items;
    uint64_t state = hash_mix(gate_extraction_of(&search->builder.now->view)->wanted.round,
                              search->view.target.bit.part);
    for (uint32_t count = search->view.divisors.count; count > 1; count--) {
        uint32_t other = random_below(&state, count);
        divisor moved = divisors[other];
        divisors[other] = divisors[count - 1];
        divisors[count - 1] = moved;
    }
}

/* In a cell library, an AND or OR that comes to read an XOR maps worse, whatever slack it has. */
static void drop_xor_divisors(chain_search *search) {
    vicinity *view = &search->view;
    uint32_t kept = 0;
    EACH(i, view->divisors)
        if (selected(search->builder.timing, view->divisors.items[i].bit.part)->label != OP_XOR)
            view->divisors.items[kept++] = view->divisors.items[i];
    view->divisors.count = kept;
}

static void substitute(chain_search *search, uint32_t position, work_kind kind) {
    const element *gate = &search->view.circuit->elements.items[position];
    delay due = kind == WORK_ON_AREA ? gate->required : gate->output.arrival - 1;
    vicinity_move(&search->view, position, due, kind == WORK_ON_AREA);
    search->shuns_xor = xor_is_slower(search->builder.now->view.model) && gate->label != OP_XOR;
    if (search->shuns_xor)
        drop_xor_divisors(search);
    shuffle_divisors(search);
    uint32_t longest =
        kind == WORK_ON_AREA ? LESSER(search->view.own_gates, (uint32_t)CHAIN_LIMIT) : 2;
    search->wanted = CHAINS_WANTED;
    search->work = TARGET_WORK + DIVISOR_WORK * (int64_t)search->view.divisors.count;
    for (uint32_t gates = 0; gates <= longest && !is_over(search); gates++)
        extend(search, 0, (remainder){search->view.target.sample, TRUTH_ONE, due, gates});
    if (search->wanted == CHAINS_WANTED)
        proposal_reject(search->builder.offers,
                        selected(search->builder.timing, gate->output.part)->node,
                        kind == WORK_ON_AREA ? "no other signals give it in time with as few gates"
                                             : "no two gates on other signals give it any earlier");
}

static void substitute_all(const rule_context *now, proposals *offers, work_kind kind) {
    const gate_extraction *extracted = gate_extraction_for(now, offers, kind);
    if (!extracted)
        return;
    const selection *chosen = kind == WORK_ON_AREA ? &extracted->kept : &extracted->fastest;
    gate_circuit circuit = gate_circuit_of(chosen);
    chain_search search = {.builder = {now, offers, chosen},
                           .view = vicinity_create(&now->view, &circuit)};
    for (uint32_t position = 0; position < circuit.elements.count && !proposals_closed(offers);
         position++) {
        const element *gate = &circuit.elements.items[position];
        if (is_gate(gate->label) && (kind == WORK_ON_AREA || is_late(chosen, gate->output.part)))
            substitute(&search, position, kind);
    }
    array_free(&search.next_in_bucket);
    vicinity_free(&search.view);
    gate_circuit_free(&circuit);
}

void search_smaller_substitutes(const rule_context *now, proposals *offers) {
    substitute_all(now, offers, WORK_ON_AREA);
}

void search_faster_substitutes(const rule_context *now, proposals *offers) {
    substitute_all(now, offers, WORK_ON_DELAY);
}
