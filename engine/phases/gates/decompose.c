#include "engine/phases/gates/decompose.h"

enum {
    SUBSETS = 1 << TRUTH_VARIABLES,
    OVERLAP_LIMIT = 4 /* overlapping bi-decompositions listed for one gate */
};

typedef struct {
    truth function;
    uint32_t all;        /* its variables, as a mask */
    uint32_t complexity; /* each side must have less */
    decomposition_list *out;
} subject;

truth truth_simplify(truth function, truth care) {
    truth on = function & care, off = ~function & care;
    for (uint32_t variable = TRUTH_VARIABLES; variable-- > 0;) {
        truth wider_on = truth_exists(on, variable), wider_off = truth_exists(off, variable);
        if (wider_on & wider_off)
            continue;
        on = wider_on;
        off = wider_off;
        truth high = truth_cofactor(function, variable, true);
        truth low = truth_cofactor(function, variable, false);
        function = (high & on) == on && !(high & off) ? high : (low | on) & ~off;
    }
    return function;
}

/* The variables with a value that makes the function constant. */
static uint32_t literal_factors(truth function) {
    uint32_t factors = 0;
#pragma GCC unroll 6
    for (uint32_t variable = 0; variable < TRUTH_VARIABLES; variable++) {
        truth mask = truth_variable(variable), high = function & mask, low = function & ~mask;
        factors |= (uint32_t)(!high || !low || high == mask || low == ~mask) << variable;
    }
    return factors;
}

static uint32_t complexity_of(truth function) {
    uint32_t support = truth_support(function);
    return count_ones(support) * 8 + count_ones(support & ~literal_factors(function));
}

static bool is_simpler(const subject *whole, truth side) {
    return truth_normal(side) &&
           (truth_support(side) != whole->all || complexity_of(side) < whole->complexity);
}

static void offer(const subject *whole, symbol gate, truth left, truth right) {
    assert(truth_gate(gate, left, right) == whole->function);
    decomposition_list *out = whole->out;
    EACH(i, *out)
        if (out->items[i].gate == gate &&
            ((out->items[i].sides[0] == left && out->items[i].sides[1] == right) ||
             (out->items[i].sides[1] == left && out->items[i].sides[0] == right)))
            return;
    if (out->count < DECOMPOSITION_LIMIT && is_simpler(whole, left) && is_simpler(whole, right))
        out->items[out->count++] = (decomposition){gate, {left, right}};
}

/* The second side need only be right where the first lets it through. */
static void offer_masked(const subject *whole, symbol gate, truth first, truth second) {
    offer(whole, gate, first, truth_simplify(second, truth_invert_if(first, gate == OP_OR)));
}

/* `without[S]` is the side that does not see the variables in S. */
static bool separates(const subject *whole, symbol gate, const truth *without, uint32_t first,
                      uint32_t second) {
    truth joined = truth_gate(gate, without[first], without[second]);
    return (gate == OP_XOR ? joined ^ without[first | second] : joined) == whole->function;
}

static bool can_grow(const subject *whole, symbol gate, const truth *without, uint32_t first,
                     uint32_t second) {
    for (uint32_t rest = whole->all & ~(first | second); rest; rest &= rest - 1) {
        uint32_t added = rest & -rest;
        if (separates(whole, gate, without, first | added, second) ||
            separates(whole, gate, without, first, second | added))
            return true;
    }
    return false;
}

static void offer_separation(const subject *whole, symbol gate, const truth *without,
                             uint32_t first, uint32_t second) {
    for (uint32_t turn = 0; turn < ((first | second) == whole->all ? 1U : 2U); turn++) {
        truth side = without[turn ? second : first];
        if (gate == OP_XOR)
            offer(whole, gate, side, whole->function ^ side);
        else
            offer_masked(whole, gate, side, without[turn ? first : second]);
    }
}

static void remove_variables(const subject *whole, symbol gate, truth *without) {
    without[0] = whole->function;
    for (uint32_t subset = 1; subset <= whole->all; subset++) {
        uint32_t variable = lowest_one(subset);
        truth rest = without[subset & (subset - 1)], low = truth_cofactor(rest, variable, false);
        truth high = truth_cofactor(rest, variable, true);
        without[subset] = gate == OP_XOR ? low : gate == OP_AND ? low | high : low & high;
    }
}

/* One split into sides with no variable in common is as good as any, as chains are regrouped. */
static bool separate_disjoint(const subject *whole, symbol gate, const truth *without) {
    for (uint32_t first = whole->all / 2; first > 0; first--)
        if (separates(whole, gate, without, first, whole->all & ~first)) {
            offer_separation(whole, gate, without, first, whole->all & ~first);
            return true;
        }
    return false;
}

static void separate_overlapping(const subject *whole, symbol gate, const truth *without) {
    uint32_t found = 0;
    for (uint32_t first = whole->all - 1; first > 0; first--) {
        uint32_t rest = whole->all & ~first;
        for (uint32_t second = rest; second; second = (second - 1) & rest) {
            if (second > first || !separates(whole, gate, without, first, second) ||
                can_grow(whole, gate, without, first, second))
                continue;
            offer_separation(whole, gate, without, first, second);
            if (++found == OVERLAP_LIMIT)
                return;
        }
    }
}

/* Where the function is unate in the literal, one cofactor needs no guard. */
static void split_unate(const subject *whole, truth literal, truth high, truth low) {
    offer(whole, OP_OR, low, literal & truth_simplify(high, ~low));
    offer(whole, OP_AND, high, literal | truth_simplify(low, high));
}

static void split(const subject *whole, uint32_t variable) {
    truth literal = truth_variable(variable);
    truth low = truth_cofactor(whole->function, variable, false);
    truth high = truth_cofactor(whole->function, variable, true);
    if (!(low & ~high)) {
        split_unate(whole, literal, high, low);
    } else if (!(high & ~low)) {
        split_unate(whole, ~literal, low, high);
    } else {
        offer(whole, OP_OR, literal & high, ~literal & low);
        offer(whole, OP_AND, ~literal | high, literal | low);
    }
    offer(whole, OP_XOR, low, literal & (low ^ high));
    offer(whole, OP_XOR, high, ~literal & (low ^ high));
}

void decompose(truth function, uint32_t count, uint32_t splits, decomposition_list *out) {
    assert(truth_support(function) == (1U << count) - 1);
    subject whole = {function, (1U << count) - 1, complexity_of(function), out};
    truth without[3][SUBSETS];
    bool disjoint = false;
    out->count = 0;
    for (symbol gate = OP_AND; gate <= OP_XOR && !disjoint; gate++) {
        remove_variables(&whole, gate, without[gate - OP_AND]);
        disjoint = separate_disjoint(&whole, gate, without[gate - OP_AND]);
        /* The sides are split in their turn; a split here only serves to distribute an AND. */
        if (disjoint)
            splits = gate != OP_XOR;
    }
    uint32_t factors = literal_factors(function);
    for (uint32_t variable = count; splits && variable-- > 0;) {
        truth change = function ^ truth_flip(function, variable);
        if (!(factors >> variable & 1) && change != TRUTH_ONE) {
            split(&whole, variable);
            splits--;
        }
    }
    for (symbol gate = OP_AND; gate <= OP_XOR && !disjoint; gate++)
        separate_overlapping(&whole, gate, without[gate - OP_AND]);
}
