#include "engine/phases/mapping/trees.h"

typedef struct {
    uint32_t uses;    /* by the design's terms and outputs */
    uint32_t reached; /* how often as a bit of a tree */
    uint32_t column, tree_uses;
    bool is_row_bit,
        is_compressed; /* the second: it is an output of a compressor that was entered */
} term_role;

typedef struct {
    adder_trees *trees;
    term_store *terms;
    term_role *roles;
    ARRAY(bool) is_top; /* by column */
} tree_search;

static term_role *role_of(const tree_search *search, term_id term) {
    uint32_t position = term_cone_position(&search->trees->cone, term);
    return position == NO_TERM ? NULL : &search->roles[position];
}

static void reach_rows(tree_search *search, term_id witness) {
    const term_store *terms = search->terms;
    if (term_symbol(terms, witness) != OP_TRUNC ||
        term_symbol(terms, term_children(terms, witness).items[1]) != OP_ROW)
        return;
    id_span columns = term_children(terms, term_children(terms, witness).items[1]);
    for (uint32_t i = columns.count; i--;) {
        id_span bits = term_children(terms, columns.items[i]);
        for (uint32_t level = 0;
             term_symbol(terms, columns.items[i]) == OP_SUM && level < bits.count; level++) {
            term_role *role = role_of(search, bits.items[level]);
            role->reached++;
            role->is_row_bit = true;
            role->column = search->is_top.count;
        }
        array_push(&search->is_top, !i);
    }
}

/* Whether one compressor or the final adder reads it, and nothing else. */
static bool is_private(const term_role *role) {
    return role && role->reached == 1 &&
           (role->is_row_bit ? role->uses : role->uses == role->tree_uses);
}

static void enter(tree_search *search, term_id sum, term_role *carry) {
    term_role *own = role_of(search, sum);
    own->is_compressed = true;
    if (carry)
        carry->is_compressed = true;
    id_span operands = term_children(search->terms, sum);
    EACH(i, operands) {
        term_role *operand = role_of(search, operands.items[i]);
        operand->reached++;
        operand->column = own->column;
        operand->tree_uses = carry ? 2 : 1;
    }
}

/* A compressor is entered at the earlier of its outputs, when all that reads either is known. In
 * the top column, where carries are dropped, any XOR is one. */
static void try_compressor(tree_search *search, uint32_t position) {
    term_id term = search->trees->cone.order.items[position];
    symbol label = term_symbol(search->terms, term);
    if (!is_cell(label) && label != OP_XOR)
        return;
    bool is_carry = label == OP_HA_CARRY || label == OP_FA_CARRY;
    term_id other = is_cell(label) ? term_make(search->terms, is_carry ? label - 1 : label + 1,
                                               term_children(search->terms, term))
                                   : NO_TERM;
    term_role *twin = other == NO_TERM ? NULL : role_of(search, other);
    term_role *sum = is_carry ? twin : &search->roles[position],
              *carry = is_carry ? &search->roles[position] : twin;
    if ((twin && twin < &search->roles[position]) || !is_private(sum))
        return;
    assert(sum->column < search->is_top.count);
    bool is_top = search->is_top.items[sum->column];
    if (is_top ? !carry : is_private(carry) && carry->column == sum->column + 1)
        enter(search, is_carry ? other : term, carry);
}

static bool may_move(const tree_search *search, uint32_t position) {
    const term_role *role = &search->roles[position];
    term_id term = search->trees->cone.order.items[position];
    if (!is_private(role) || (role->is_row_bit && !role->is_compressed))
        return false;
    /* An inverter shares the net of what it inverts. */
    while (term_symbol(search->terms, term) == OP_NOT) {
        term = term_children(search->terms, term).items[0];
        if (role_of(search, term)->uses > 1)
            return false;
    }
    return !is_leaf(term_symbol(search->terms, term));
}

static int by_column(const void *left, const void *right) {
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

static void number_bits(const tree_search *search) {
    adder_trees *trees = search->trees;
    ARRAY(uint64_t) found = {0};
    EACH(position, trees->cone.order)
        if (may_move(search, position))
            array_push(&found, (uint64_t)search->roles[position].column << 32 | position);
    array_sort(&found, by_column);
    array_resize(&trees->numbers, trees->cone.order.count);
    array_resize(&trees->positions, found.count + 1);
    array_resize(&trees->bits.columns, found.count + 1);
    array_push(&trees->bits.places, 0);
    EACH(i, found) {
        uint32_t column = (uint32_t)(found.items[i] >> 32), number = i + 1;
        trees->positions.items[number] = (uint32_t)found.items[i];
        trees->numbers.items[(uint32_t)found.items[i]] = number;
        trees->bits.columns.items[number] = column;
        array_push(&trees->bits.places, number);
        while (trees->bits.first.count <= column)
            array_push(&trees->bits.first, number);
    }
    array_push(&trees->bits.first, found.count + 1);
    array_free(&found);
}

void trees_find(adder_trees *out, term_store *terms, const earlier_design *basis) {
    *out = (adder_trees){.basis = basis};
    term_cone_add_words(&out->cone, terms, &basis->bits);
    uint32_t design_terms = out->cone.order.count;
    EACH(i, basis->witnesses)
        term_cone_add(&out->cone, terms, basis->witnesses.items[i]);
    tree_search search = {out, terms, allocate(out->cone.order.count, sizeof(term_role)), {0}};
    for (uint32_t position = 0; position < design_terms; position++) {
        id_span operands = term_children(terms, out->cone.order.items[position]);
        EACH(i, operands)
            role_of(&search, operands.items[i])->uses++;
    }
    EACH(i, basis->bits)
        role_of(&search, basis->bits.items[i].term)->uses++;
    EACH(i, basis->witnesses)
        reach_rows(&search, basis->witnesses.items[i]);
    for (uint32_t position = design_terms; position--;)
        try_compressor(&search, position);
    number_bits(&search);
    free(search.roles);
    array_free(&search.is_top);
}

void trees_free(adder_trees *trees) {
    term_cone_free(&trees->cone);
    array_free(&trees->numbers, &trees->positions);
    array_free(&trees->bits.columns, &trees->bits.places, &trees->bits.nets, &trees->bits.first);
}

typedef struct {
    const adder_trees *trees;
    term_store *terms;
    id_list feeders; /* by number: the bit that now feeds what it used to */
    id_list made;    /* by position */
} rebuilder;

static uint32_t feeder_of(const rebuilder *work, term_id term) {
    uint32_t position = term_cone_position(&work->trees->cone, term),
             number = work->trees->numbers.items[position];
    return number ? work->trees->positions.items[work->feeders.items[number]] : position;
}

static term_id rebuilt(rebuilder *work, uint32_t root) {
    id_list stack = {0}, operands = {0};
    array_push(&stack, root);
    while (stack.count) {
        uint32_t position = array_last(&stack), height = stack.count;
        /* Only an edited file can have bits in places that make a cycle. */
        if (height > work->terms->children.count + 1) {
            work->made.items[root] = term_constant(work->terms, 0);
            break;
        }
        term_id term = work->trees->cone.order.items[position];
        id_span children = term_children(work->terms, term);
        array_resize(&operands, children.count);
        for (uint32_t i = 0; work->made.items[position] == NO_TERM && i < children.count; i++) {
            operands.items[i] = work->made.items[feeder_of(work, children.items[i])];
            if (operands.items[i] == NO_TERM)
                array_push(&stack, feeder_of(work, children.items[i]));
        }
        if (stack.count > height)
            continue;
        if (work->made.items[position] == NO_TERM)
            work->made.items[position] =
                term_make(work->terms, term_symbol(work->terms, term), SPAN_OF(operands));
        stack.count--;
    }
    array_free(&stack, &operands);
    return work->made.items[root];
}

earlier_design trees_rebuild(const adder_trees *trees, id_span places, term_store *terms,
                             id_list *renamed) {
    assert(places.count == trees->positions.count);
    rebuilder work = {.trees = trees, .terms = terms};
    array_resize(&work.feeders, places.count);
    EACH(number, places)
        work.feeders.items[places.items[number]] = number;
    EACH(position, trees->cone.order)
        array_push(&work.made, NO_TERM);
    earlier_design made = {0};
    EACH(i, trees->basis->bits)
        array_push(&made.bits,
                   (word){rebuilt(&work, feeder_of(&work, trees->basis->bits.items[i].term)), 1});
    EACH(i, trees->basis->witnesses)
        array_push(&made.witnesses,
                   rebuilt(&work, feeder_of(&work, trees->basis->witnesses.items[i])));
    EACH(number, trees->positions)
        array_push(renamed, number ? rebuilt(&work, trees->positions.items[number]) : NO_TERM);
    array_free(&work.feeders, &work.made);
    return made;
}
