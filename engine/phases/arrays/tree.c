/* A beam search, column by column and one compressor at a time.
 *
 * Partial trees are compared by weight. A bit that arrives at time t weighs growth^t, where
 * `growth` is such that a full adder with well-timed inputs gives as much weight as it takes. One
 * whose inputs wait for each other adds weight, and a well-timed fast 4:2 compressor sheds some. */
#include "engine/phases/arrays/tree.h"

#include "engine/base/hash.h"

#include <math.h>

enum {
    WEIGHED_BEFORE_AIM = 64 * GATE_DELAY,
    WEIGHED_TIMES = WEIGHED_BEFORE_AIM + 16 * GATE_DELAY,
    GATES_PER_BIT = 5, /* to be rid of it, by a full adder */
    ADDER_GATES_PER_BIT = 4,
};

typedef struct {
    uint32_t column;
    delay arrival;
} far_carry;

/* A tree that is complete below one column. */
typedef struct {
    delay_list bits, carries; /* left in that column, ascending, and sent to the next */
    ARRAY(far_carry) far;     /* sent beyond that */
    double cost;
    uint64_t hash;    /* of those lists */
    uint32_t history; /* its last step, or NO_ID */
} partial_tree;

typedef ARRAY(partial_tree) tree_list;

typedef struct {
    placement placed;
    uint32_t previous;
} tree_step;

/* A partial tree that is not made until it is known to be among the best. */
typedef struct {
    const partial_tree *parent;
    placement placed; /* with no type for no compressor */
    double cost;
    uint64_t hash;
} tree_move;

typedef ARRAY(tree_move) move_list;

typedef struct {
    const delay_model *model;
    tree_weights weights;
    double growth; /* for each hundredth of a gate */
    float bit_weights[WEIGHED_TIMES];
    uint32_t column, width;
    ARRAY(tree_step) steps;
    ARRAY(move_list) moves; /* by the number of bits that they leave in the column */
    ARRAY(tree_list) trees; /* likewise */
} tree_searcher;

static double balanced_growth(delay xor_delay) {
    double low = 1, high = 1.1;
    delay third = GREATER(xor_delay, GATE_DELAY);
    for (int halvings = 0; halvings < 40; halvings++) {
        double growth = (low + high) / 2;
        double given = pow(growth, third + xor_delay) + pow(growth, third + 2 * GATE_DELAY);
        *(given > 2 + pow(growth, third) ? &high : &low) = growth;
    }
    return low;
}

static void weigh_times(tree_searcher *search) {
    search->growth = balanced_growth(search->model->xor_delay);
    double weight = pow(search->growth, -WEIGHED_BEFORE_AIM);
    for (uint32_t i = 0; i < WEIGHED_TIMES; i++, weight *= search->growth)
        search->bit_weights[i] = (float)weight;
}

static double bit_cost(const tree_searcher *search, delay arrival) {
    delay index = arrival - search->weights.aim + WEIGHED_BEFORE_AIM;
    return search->bit_weights[LESSER(GREATER(index, 0), WEIGHED_TIMES - 1)];
}

/* What the adder suffers from a finished column. At `aim` it has the slope of two bits' weight. */
static double ending_cost(const tree_searcher *search, const delay_list *bits) {
    assert(bits->count <= 2);
    if (!bits->count)
        return 0;
    bool is_pair = bits->count == 2 && bits->items[0] != ARRIVAL_OF_ONE;
    delay lateness = array_last(bits) - (is_pair ? 0 : GATE_DELAY) - search->weights.aim;
    double rate = log(search->weights.steepness) / GATE_DELAY;
    double cost = 2 * log(search->growth) / rate * exp(rate * LESSER(lateness, WEIGHED_TIMES));
    return cost + search->weights.gate_price * ADDER_GATES_PER_BIT * bits->count;
}

static uint64_t bit_hash(delay arrival, uint32_t columns_up) {
    return hash_mix(hash_mix(1 + columns_up, (uint64_t)arrival << 2), 1);
}

/* Keeps the cheapest moves, in order, and only the cheapest of those that lead to the same bits. */
static void offer_move(move_list *moves, uint32_t beam, const tree_move *move) {
    assert(beam);
    if (moves->count == beam && move->cost >= array_last(moves).cost)
        return;
    uint32_t place = 0;
    while (place < moves->count && moves->items[place].hash != move->hash)
        place++;
    if (place < moves->count && moves->items[place].cost <= move->cost)
        return;
    if (place == moves->count && moves->count < beam)
        array_push(moves, *move);
    for (place = LESSER(place, beam - 1); place && moves->items[place - 1].cost > move->cost;
         place--)
        moves->items[place] = moves->items[place - 1];
    moves->items[place] = *move;
}

/* Tries a compressor on the earliest bits, but for its last input, which takes bit `last`. */
static void try_compressor(tree_searcher *search, const partial_tree *tree, const cell_type *type,
                           uint32_t last) {
    tree_move move = {tree, {type, search->column, {0}}, tree->cost, tree->hash};
    for (uint32_t i = 0; i < type->input_count; i++) {
        delay arrival = move.placed.inputs[i] =
            tree->bits.items[i + 1 < type->input_count ? i : last];
        move.cost -= bit_cost(search, arrival);
        move.hash -= bit_hash(arrival, 0);
    }
    delay outputs[CELL_OUTPUTS];
    double gates = compressor_time(search->model, &move.placed, outputs);
    uint32_t kept = type->output_count;
    while (search->column + type->outputs[kept - 1].column >= search->width)
        kept--;
    for (uint32_t i = 0; i < kept; i++) {
        move.cost += bit_cost(search, outputs[i]);
        move.hash += bit_hash(outputs[i], type->outputs[i].column);
    }
    move.cost += search->weights.gate_price * (gates - GATES_PER_BIT * (type->input_count - kept));
    offer_move(&search->moves.items[tree->bits.count + 1 - type->input_count], search->weights.beam,
               &move);
}

/* The last input is the fast one: it may as well take a later bit, and leave earlier ones. */
static void try_last_inputs(tree_searcher *search, const partial_tree *tree,
                            const cell_type *type) {
    const delay *bits = tree->bits.items;
    uint32_t first = type->input_count - 1;
    if (first >= tree->bits.count)
        return;
    try_compressor(search, tree, type, first);
    const pin_delay *ways = type->outputs[0].delays;
    delay head_start =
        pin_time(search->model, ways[first - 1]) - pin_time(search->model, ways[first]);
    uint32_t last = first;
    while (last + 1 < tree->bits.count && bits[last + 1] <= bits[first - 1] + head_start)
        last++;
    if (bits[last] != bits[first])
        try_compressor(search, tree, type, last);
    if (last + 1 < tree->bits.count && bits[last] < bits[first - 1] + head_start)
        try_compressor(search, tree, type, last + 1);
}

/* A half adder rids the heap of no bit, so it only evens a column out for full adders. */
static void try_compressors(tree_searcher *search, const partial_tree *tree) {
    const compressor_kit *kit = search->weights.kit;
    EACH(i, kit->parts) {
        const cell_type *type = kit->parts.items[i].type;
        if ((cell_is_adder(type) || tree->bits.items[0] != ARRIVAL_OF_ONE) &&
            (type->input_count > 2 || tree->bits.count % 2 || !kit->has_full_adder))
            try_last_inputs(search, tree, type);
    }
}

static void place_compressor(tree_searcher *search, partial_tree *tree, const placement *placed) {
    const cell_type *type = placed->type;
    uint32_t taken = 0, kept = 0;
    EACH(i, tree->bits) {
        if (taken < type->input_count && tree->bits.items[i] == placed->inputs[taken])
            taken++;
        else
            tree->bits.items[kept++] = tree->bits.items[i];
    }
    assert(taken == type->input_count);
    tree->bits.count = kept;
    delay outputs[CELL_OUTPUTS];
    compressor_time(search->model, placed, outputs);
    delays_insert(&tree->bits, outputs[0]);
    for (uint32_t i = 1; i < type->output_count; i++)
        if (type->outputs[i].column == 1)
            delays_insert(&tree->carries, outputs[i]);
        else
            array_push(&tree->far,
                       (far_carry){placed->column + type->outputs[i].column, outputs[i]});
    array_push(&search->steps, (tree_step){*placed, tree->history});
    tree->history = search->steps.count - 1;
}

static void make_moves(tree_searcher *search, move_list *moves, tree_list *out) {
    EACH(i, *moves) {
        const tree_move *move = &moves->items[i];
        partial_tree tree = {{0}, {0}, {0}, move->cost, move->hash, move->parent->history};
        array_append(&tree.bits, move->parent->bits);
        array_append(&tree.carries, move->parent->carries);
        if (move->parent->far.count)
            array_append(&tree.far, move->parent->far);
        if (move->placed.type)
            place_compressor(search, &tree, &move->placed);
        array_push(out, tree);
    }
    moves->count = 0;
}

static void free_trees(tree_list *trees) {
    EACH(i, *trees) {
        array_free(&trees->items[i].bits, &trees->items[i].carries, &trees->items[i].far);
    }
    array_free(trees);
}

static tree_move keep_as_it_is(const partial_tree *tree) {
    return (tree_move){tree, {0}, tree->cost, tree->hash};
}

/* Moves a tree on to the next column, where its carries join `own`. */
static void enter_column(tree_searcher *search, partial_tree *tree, const wire_list *own) {
    tree->bits.count = 0;
    tree->hash = 0;
    EACH(i, *own)
        array_push(&tree->bits, arrival_key(own->items[i]));
    EACH(i, tree->carries)
        delays_insert(&tree->bits, tree->carries.items[i]);
    tree->carries.count = 0;
    uint32_t still_far = 0;
    EACH(i, tree->far) {
        far_carry carry = tree->far.items[i];
        tree->hash += bit_hash(carry.arrival, carry.column - search->column);
        if (carry.column == search->column + 1)
            delays_insert(&tree->carries, carry.arrival);
        else
            tree->far.items[still_far++] = carry;
    }
    tree->far.count = still_far;
    EACH(i, tree->bits)
        tree->hash += bit_hash(tree->bits.items[i], 0);
    if (tree->bits.count >= search->moves.count) {
        array_resize(&search->moves, tree->bits.count + 1);
        array_resize(&search->trees, tree->bits.count + 1);
    }
    tree_move start = keep_as_it_is(tree);
    offer_move(&search->moves.items[tree->bits.count], search->weights.beam, &start);
}

static void leave_column(tree_searcher *search, const partial_tree *tree, move_list *endings) {
    tree_move ending = keep_as_it_is(tree);
    ending.cost += ending_cost(search, &tree->bits);
    EACH(i, tree->bits) {
        ending.cost -= bit_cost(search, tree->bits.items[i]);
        ending.cost -= search->weights.gate_price * GATES_PER_BIT;
        ending.hash -= bit_hash(tree->bits.items[i], 0);
    }
    offer_move(endings, search->weights.beam, &ending);
}

/* Replaces the trees, cheapest first, with those that have one column more. */
static void search_column(tree_searcher *search, tree_list *beam, const wire_list *own) {
    EACH(i, *beam)
        enter_column(search, &beam->items[i], own);
    move_list endings = {0};
    for (uint32_t height = search->moves.count; height-- > 0;) {
        tree_list *trees = &search->trees.items[height];
        make_moves(search, &search->moves.items[height], trees);
        EACH(i, *trees) {
            if (height > 2)
                try_compressors(search, &trees->items[i]);
            else
                leave_column(search, &trees->items[i], &endings);
        }
    }
    free_trees(beam);
    make_moves(search, &endings, beam);
    EACH(height, search->trees)
        free_trees(&search->trees.items[height]);
    array_free(&endings);
}

static placement_list trace_back(const tree_searcher *search, uint32_t last) {
    placement_list placed = {0};
    uint32_t count = 0;
    for (uint32_t step = last; step != NO_ID; step = search->steps.items[step].previous)
        count++;
    array_resize(&placed, count);
    for (uint32_t step = last; step != NO_ID; step = search->steps.items[step].previous)
        placed.items[--count] = search->steps.items[step].placed;
    return placed;
}

placement_list tree_search(const bit_heap *heap, const delay_model *model, tree_weights weights) {
    assert(weights.steepness > 1 && weights.gate_price >= 0);
    tree_searcher search = {.model = model, .weights = weights, .width = heap->columns.count};
    weigh_times(&search);
    tree_list beam = {0};
    array_push(&beam, (partial_tree){.history = NO_ID});
    for (; search.column < search.width; search.column++)
        search_column(&search, &beam, &heap->columns.items[search.column]);
    assert(beam.count);
    placement_list placed = trace_back(&search, beam.items[0].history);
    free_trees(&beam);
    EACH(height, search.moves)
        array_free(&search.moves.items[height]);
    array_free(&search.moves, &search.trees, &search.steps);
    return placed;
}
