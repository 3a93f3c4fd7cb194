#include "views/circuit/cone.h"

#include "views/common/cache.h"

/* Deeper branches are drawn at this depth. */
enum { INDENT_LIMIT = 62 };

typedef struct {
    term_id term; /* no inverter: its parent's line shows that */
    uint32_t depth;
    uint64_t open; /* bit d: a later line hangs from the branch at depth d + 1 */
    bool is_repeat;
} tree_line;

typedef ARRAY(tree_line) line_list;

typedef struct {
    const equation_set *set;
    line_list lines;
    bool is_inverted; /* the output is the inverse of the first line */
} cell_tree;

static void tree_free(void *table) {
    cell_tree *tree = table;
    array_free(&tree->lines);
    free(tree);
}

static cell_role role_of(const equation_set *set, term_id term) {
    return set->cells.roles.items[term_cone_position(&set->signals.cone, term)];
}

static uint32_t operands_of(const equation_set *set, term_id term, phased_term *operands) {
    cell_role role = role_of(set, term);
    if (role.cell != NO_ID) {
        assert(set->cells.cells.items);
        const adder_cell *used = &set->cells.cells.items[role.cell];
        memcpy(operands, used->operands, sizeof used->operands);
        return found_cell_type(used->kind)->input_count;
    }
    id_span children = term_children(&set->target->terms, term);
    EACH(index, children)
        operands[index] = term_without_inverters(&set->target->terms, children.items[index]);
    return children.count;
}

/* Inputs and partial products are written on their user's line, and get none of their own. */
static bool is_plain(const equation_set *set, term_id term) {
    return role_of(set, term).cell == NO_ID && *plain_name(set->target, term).string;
}

static void push_branches(line_list *pending, const equation_set *set, tree_line parent) {
    phased_term operands[OPERAND_LIMIT];
    uint32_t depth = LESSER(parent.depth, INDENT_LIMIT);
    uint64_t open = parent.open & ~((uint64_t)1 << depth);
    for (uint32_t index = operands_of(set, parent.term, operands); index-- > 0;) {
        if (is_plain(set, operands[index].term))
            continue;
        array_push(pending, (tree_line){operands[index].term, depth + 1, open, false});
        open |= (uint64_t)1 << depth;
    }
}

static const cell_tree *tree_of(const equation_set *set, view_state *state, uint32_t bit) {
    cell_tree *tree = cache_find(state, CACHED_CONE, bit);
    line_list pending = {0};
    if (tree)
        return tree;
    tree = allocate(1, sizeof *tree);
    phased_term root = term_without_inverters(&set->target->terms, set->outputs.items[bit]);
    *tree = (cell_tree){.set = set, .is_inverted = root.is_inverted};
    uint32_t size = set->signals.cone.order.count;
    bool *is_drawn = allocate((size_t)size + set->cells.cells.count, sizeof *is_drawn);
    array_push(&pending, (tree_line){.term = root.term});
    while (pending.count) {
        tree_line line = array_pop(&pending);
        uint32_t owner = role_of(set, line.term).cell;
        bool *drawn = &is_drawn[owner == NO_ID ? term_cone_position(&set->signals.cone, line.term)
                                               : size + owner];
        line.is_repeat = *drawn;
        *drawn = true;
        array_push(&tree->lines, line);
        if (!line.is_repeat)
            push_branches(&pending, set, line);
    }
    free(is_drawn);
    array_free(&pending);
    return cache_keep(state, CACHED_CONE, bit, tree, tree_free);
}

/* "FA3.sum", "t7" or "p2q1" */
static caption signal_name(const cell_tree *tree, phased_term bit) {
    const equation_set *set = tree->set;
    uint32_t position = term_cone_position(&set->signals.cone, bit.term);
    uint32_t number = set->numbers.items[position];
    caption name = equation_role(set, bit.term);
    if (!*name.string)
        name = number ? equation_term_name(set, number) : plain_name(set->target, bit.term);
    if (!*name.string)
        name = equation_gate_name(set, bit.term);
    if (!bit.is_inverted)
        return name;
    if (is_plain(set, bit.term) && term_symbol(&set->target->terms, bit.term) == OP_AND)
        return caption_format("~(%s)", name.string);
    return *name.string == '~' ? caption_format("%s", name.string + 1)
                               : caption_format("~%s", name.string);
}

static void draw_operands(canvas *page, const cell_tree *tree, term_id term) {
    const equation_set *set = tree->set;
    phased_term operands[OPERAND_LIMIT];
    uint32_t count = operands_of(set, term, operands), owner = role_of(set, term).cell;
    const adder_cell *used = owner == NO_ID ? NULL : &set->cells.cells.items[owner];
    const cell_type *shape = used ? found_cell_type(used->kind) : NULL;
    symbol label = term_symbol(&set->target->terms, term);
    canvas_format(page, STYLE_FAINT, "  %s: ",
                  shape               ? shape->name
                  : is_defined(label) ? operator_of(label)->name
                                      : "gate");
    for (uint32_t index = 0; index < count; index++) {
        if (index && !shape && is_defined(label))
            canvas_add(page, STYLE_PLAIN, ", ");
        else if (index)
            canvas_format(page, STYLE_PLAIN, " %s ", shape ? "+" : operator_of(label)->name);
        if (shape && shape->input_columns[index])
            canvas_format(page, STYLE_PLAIN, "%u×", 1U << shape->input_columns[index]);
        canvas_add(page, STYLE_PLAIN, signal_name(tree, operands[index]).string);
    }
    if (used && used->partner != NO_ID)
        canvas_format(page, STYLE_FAINT, "  (with %s, a 4:2 compressor)",
                      equation_cell_name(set, used->partner).string);
}

static void draw_tree_line(canvas *page, const cell_tree *tree, tree_line line) {
    const equation_set *set = tree->set;
    canvas_tab(page, 2);
    for (uint32_t depth = 0; depth < line.depth; depth++) {
        bool is_open = line.open >> depth & 1, is_own = depth + 1 == line.depth;
        canvas_add(page, STYLE_FAINT, is_own ? (is_open ? "├ " : "└ ") : (is_open ? "│ " : "  "));
    }
    if (!line.depth && tree->is_inverted)
        canvas_add(page, STYLE_PLAIN, "the inverse of ");
    phased_term bit = {line.term, false};
    uint32_t from = page->column;
    canvas_add(page, equation_style(set, line.term), signal_name(tree, bit).string);
    mark_term(page, set, from, line.term);
    draw_value(page, set, bit);
    if (line.is_repeat)
        canvas_add(page, STYLE_FAINT, "  (above)");
    else if (!is_plain(set, line.term))
        draw_operands(page, tree, line.term);
    canvas_newline(page);
}

void draw_cell_tree(canvas *page, const equation_set *set, view_state *state, uint32_t bit) {
    if (set->outputs.items[bit] == NO_TERM)
        return;
    canvas_heading(page,
                   caption_format("Cone of %s", figure_output(set->target, bit).string).string,
                   "with adder cells recognised by their function");
    const cell_tree *tree = tree_of(set, state, bit);
    line_range shown = canvas_list(page, tree->lines.count);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_tree_line(page, tree, tree->lines.items[line]);
    canvas_skip(page, tree->lines.count - shown.end + 1);
}
