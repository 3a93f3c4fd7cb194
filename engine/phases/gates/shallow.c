#include "engine/phases/gates/shallow.h"

#include "engine/base/hash.h"
#include "engine/phases/gates/catalogue.h"

enum {
    MEMORY_SLOTS = 1 << 16,
    COVER_LIMIT = 1 << 16, /* covers three gates deep that are collected */
    COVERS_TRIED = 400,    /* and the tightest of them that are tried */
    COVER_WORK = 2000000,
    MASK_WORK = 3000, /* a mask that leaves more to search than this is too loose to be likely */
    SIMPLE_MASK_WORK = 20000000, /* shared out in favour of the simplest masks */
    LAST_STAGE = SHALLOW_DEPTH_LIMIT + 1,
};

/* What is known of a function that is 0 at 0. */
typedef struct {
    truth function;
    /* One stage for each depth, and a second for the last. If `way` has a gate, it is from there.
     */
    uint32_t searched;
    decomposition way;
} finding;

struct shallow_table {
    catalogue *catalogues[TRUTH_VARIABLES + 1];
    finding findings[MEMORY_SLOTS]; /* by hash; a newer one takes the place of an older */
};

typedef struct {
    catalogue *known;
    truth function;
    cancel_flag cancel;
    truth mask; /* the operand that is being tried for an AND under the top gate */
    ARRAY(truth) covers;
    id_list listed;
    decomposition way; /* has a gate once it is found */
} deep_search;

static void shallow_table_free(void *kept) {
    shallow_table *table = kept;
    for (uint32_t variables = 0; variables <= TRUTH_VARIABLES; variables++)
        catalogue_free(table->catalogues[variables]);
    free(table);
}

shallow_table *shallows_of(const rule_context *now) {
    memo_key key = {"shallow functions", 0};
    shallow_table *known = memo_find(now->memo, key);
    return known ? known
                 : memo_keep(now->memo, key, allocate(1, sizeof *known), shallow_table_free);
}

static catalogue *catalogue_for(shallow_table *table, truth function) {
    uint32_t variables = 32 - (uint32_t)__builtin_clz(truth_support(function) | 1);
    if (!table->catalogues[variables])
        table->catalogues[variables] = catalogue_create(variables);
    return table->catalogues[variables];
}

static truth value_of(decomposition way) {
    return truth_gate(way.gate, way.sides[0], way.sides[1]);
}

static bool take_first(decomposition found, void *context) {
    *(decomposition *)context = found;
    return false;
}

/* A gate on two of the first `count` functions; the result has no gate if there is none. */
static decomposition find_pair(catalogue *known, truth value, truth care, uint32_t count) {
    decomposition found = {0};
    pair_query query = {value, care, count, take_first, &found};
    for (symbol gate = OP_AND; gate <= OP_XOR && !found.gate; gate++) {
        known->work = INT64_MAX;
        catalogue_pairs(known, gate, &query);
    }
    return found;
}

static bool is_over(const deep_search *search) {
    return search->way.gate || cancelled(search->cancel);
}

static bool collect_cover(decomposition found, void *context) {
    deep_search *search = context;
    truth cover = value_of(found) | search->mask, zeros = ~search->function;
    if (2 * count_ones(cover & zeros) <= count_ones(zeros))
        array_push(&search->covers, cover);
    return search->covers.count < COVER_LIMIT;
}

static int by_ones(const void *left, const void *right) {
    truth a = *(const truth *)left, b = *(const truth *)right;
    return count_ones(a) != count_ones(b) ? COMPARE(count_ones(a), count_ones(b)) : COMPARE(a, b);
}

/* Covers that are 0 on at least half of the function's zeros: one side of an AND must be. */
static void collect_covers(deep_search *search) {
    catalogue *known = search->known;
    truth function = search->function;
    pair_query query = {TRUTH_ONE, function, known->functions.count, collect_cover, search};
    search->covers.count = 0;
    search->mask = 0;
    known->work = COVER_WORK;
    catalogue_pairs(known, OP_XOR, &query);
    EACH(i, known->functions) {
        truth first = known->functions.items[i];
        if (search->covers.count >= COVER_LIMIT || is_over(search))
            break;
        bool is_cover = !(function & ~first);
        if (2 * count_ones(first & function) < count_ones(function) ||
            (!is_cover && 2 * count_ones(first & ~function) > count_ones(~function)))
            continue;
        catalogue_covers(known, is_cover ? function : function & ~first, query.count,
                         &search->listed);
        EACH(j, search->listed) {
            truth second = known->functions.items[search->listed.items[j]];
            collect_cover((decomposition){is_cover ? OP_AND : OP_OR, {first, second}}, search);
        }
    }
    array_sort(&search->covers, by_ones);
}

static void search_under_and(deep_search *search, bool dual) {
    truth wanted = search->function;
    search->function = truth_invert_if(wanted, dual);
    collect_covers(search);
    uint32_t tries = COVERS_TRIED;
    for (uint32_t i = 0; tries && i < search->covers.count && !is_over(search); i++) {
        truth cover = search->covers.items[i];
        if (i && cover == search->covers.items[i - 1])
            continue;
        tries--;
        decomposition other =
            find_pair(search->known, search->function, cover, search->known->functions.count);
        if (other.gate)
            search->way = (decomposition){
                dual ? OP_OR : OP_AND,
                {truth_invert_if(cover, dual), truth_invert_if(value_of(other), dual)}};
    }
    search->function = wanted;
}

/* The function differs from the pair only within the mask: is that the mask AND something? */
static bool complete_product(decomposition found, void *context) {
    deep_search *search = context;
    truth product = search->function ^ value_of(found);
    catalogue_covers(search->known, product, search->known->functions.count, &search->listed);
    EACH(i, search->listed)
        if ((search->known->functions.items[search->listed.items[i]] & search->mask) == product) {
            search->way = (decomposition){OP_XOR, {product, value_of(found)}};
            return false;
        }
    return search->known->work > 0;
}

/* Looks for (mask AND x) XOR y. Where the mask is 0, y must be the function, which few are. */
static void search_under_xor(deep_search *search, symbol inner) {
    catalogue *known = search->known;
    for (uint32_t i = 2; i < known->functions.count && !is_over(search); i++) {
        search->mask = known->functions.items[i];
        if (count_ones(search->mask) > 32)
            continue;
        pair_query query = {search->function, ~search->mask, known->functions.count,
                            complete_product, search};
        known->work =
            MASK_WORK + SIMPLE_MASK_WORK / (i + 200) + (inner == OP_XOR ? 2 * query.count : 0);
        catalogue_pairs(known, inner, &query);
    }
}

/* The likelier shapes, or the rest. */
static decomposition search_deep(catalogue *known, truth function, bool likely,
                                 cancel_flag cancel) {
    deep_search search = {.known = known, .function = function, .cancel = cancel};
    search_under_xor(&search, likely ? OP_AND : OP_OR);
    if (!is_over(&search))
        search_under_and(&search, likely == (count_ones(function) > 32));
    if (!likely)
        search_under_xor(&search, OP_XOR);
    array_free(&search.covers, &search.listed);
    return search.way;
}

static finding find(shallow_table *table, truth function, uint32_t limit, cancel_flag cancel) {
    assert(!(function & 1) && count_ones(truth_support(function)) >= 2);
    finding *slot = &table->findings[hash_mix(hash_mix(0, function), 0) % MEMORY_SLOTS];
    finding found = slot->function == function ? *slot : (finding){.function = function};
    while (!found.way.gate && found.searched < limit) {
        catalogue *known = catalogue_for(table, function);
        found.way =
            found.searched <= CATALOGUE_DEPTH
                ? find_pair(known, function, TRUTH_ONE, known->within[found.searched])
                : search_deep(known, function, found.searched < SHALLOW_DEPTH_LIMIT, cancel);
        found.searched++;
    }
    if (!cancelled(cancel))
        *slot = found;
    return found;
}

uint32_t shallow_depth(shallow_table *table, truth function, uint32_t limit, cancel_flag cancel) {
    if (count_ones(truth_support(function)) < 2)
        return 0;
    finding found = find(table, truth_normal(function), limit, cancel);
    return found.way.gate && found.searched <= limit ? found.searched : limit + 1;
}

bool shallow_fits_at_length(shallow_table *table, truth function, cancel_flag cancel) {
    return shallow_depth(table, function, LAST_STAGE, cancel) <= LAST_STAGE;
}

pin shallow_build(shallow_table *table, const pin_builder *builder, truth function,
                  const pin *variables) {
    uint32_t support = truth_support(function);
    if (count_ones(support) < 2)
        return pin_invert_if(support ? variables[lowest_one(support)] : PIN_ZERO, function & 1);
    decomposition way = find(table, truth_normal(function), LAST_STAGE, NULL).way;
    assert(way.gate && value_of(way) == truth_normal(function));
    pin left = shallow_build(table, builder, way.sides[0], variables);
    pin right = shallow_build(table, builder, way.sides[1], variables);
    return pin_invert_if(build_gate(builder, way.gate, left, right), function & 1);
}
