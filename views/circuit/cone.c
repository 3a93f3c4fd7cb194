#include "views/circuit/cone.h"

#include "views/cache.h"

/* Deeper branches are drawn at this depth. */
enum {
    INDENT_LIMIT = 62
};

static const char *gate_name(symbol label) {
    static const char *const names[OP_COUNT] = {
        [OP_CONSTANT] = "constant", [OP_INPUT] = "input",
        [OP_AND] = "AND",           [OP_OR] = "OR",
        [OP_XOR] = "XOR",           [OP_HA_SUM] = "HA sum",
        [OP_HA_CARRY] = "HA carry", [OP_FA_SUM] = "FA sum",
        [OP_FA_CARRY] = "FA carry",
    };
    return names[symbol_operator(label)];
}

static term_id latest_operand(const equation_set *set, term_id term) {
    id_span children = term_children(&set->target->terms, term);
    term_id latest = NO_TERM;
    EACH(index, children)
        if (latest == NO_TERM || signal_arrival(&set->signals, children.items[index]) >
                                     signal_arrival(&set->signals, latest))
            latest = children.items[index];
    return latest;
}

/* A gate of the path takes the one before it, written as an arrow, and its side inputs. */
static void draw_path_operands(canvas *page, const equation_set *set, term_id term) {
    const term_store *terms = &set->target->terms;
    id_span children = term_children(terms, term);
    term_id latest = latest_operand(set, term);
    if (latest == NO_TERM) {
        draw_reference(page, set, term, false);
        return;
    }
    canvas_add(page, STYLE_CRITICAL,
               term_without_inverters(terms, latest).is_inverted ? "~↑" : "↑");
    EACH(index, children) {
        if (children.items[index] == latest)
            continue;
        canvas_add(page, STYLE_PLAIN, ", ");
        draw_reference(page, set, children.items[index], false);
    }
}

static void draw_path_step(canvas *page, const equation_set *set, term_id term) {
    uint32_t number = set->numbers.items[term_cone_position(&set->signals.cone, term)];
    canvas_right(page, STYLE_CRITICAL, figure_delay(signal_arrival(&set->signals, term)).string, 4);
    canvas_tab(page, 6);
    canvas_add(page, STYLE_STRONG, gate_name(term_symbol(&set->target->terms, term)));
    mark_term(page, set, 6, term);
    canvas_tab(page, 15);
    draw_path_operands(page, set, term);
    draw_value(page, set, (phased_term){term, false});
    canvas_tab(page, GREATER(page->column + 2, 44));
    if (number)
        canvas_format(page, STYLE_FAINT, "t%u  ", number);
    canvas_add(page, STYLE_FULL_ADDER, equation_role(set, term).string);
    canvas_newline(page);
}

void draw_critical_path(canvas *page, const equation_set *set, uint32_t bit) {
    const term_store *terms = &set->target->terms;
    if (set->outputs.items[bit] == NO_TERM)
        return;
    canvas_heading(
        page, caption_format("Critical path of %s", figure_output(set->target, bit).string).string,
        "when each gate settles; ↑ is the line above");
    id_list path = {0};
    for (term_id term = set->outputs.items[bit]; term != NO_TERM; term = latest_operand(set, term))
        if (term_symbol(terms, term) != OP_NOT)
            array_push(&path, term);
    line_range shown = canvas_list(page, path.count);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_path_step(page, set, path.items[path.count - 1 - line]);
    canvas_skip(page, path.count - shown.end + 1);
    array_free(&path);
}

typedef struct {
    phased_term bit;
    uint32_t depth;
    uint64_t open; /* bit d: a later line hangs from the branch at depth d + 1 */
    bool is_repeat;
} tree_line;

typedef ARRAY(tree_line) cell_tree;

static void tree_free(void *table) {
    array_free((cell_tree *)table);
    free(table);
}

static cell_role role_of(const equation_set *set, term_id term) {
    return set->cells.roles.items[term_cone_position(&set->signals.cone, term)];
}

static uint32_t operands_of(const equation_set *set, term_id term, phased_term *operands) {
    cell_role role = role_of(set, term);
    if (role.cell != NO_ID) {
        const adder_cell *used = &set->cells.cells.items[role.cell];
        memcpy(operands, used->operands, sizeof used->operands);
        return cell_shape_of(used->kind)->operand_count;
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

static void push_branches(cell_tree *pending, const equation_set *set, tree_line parent) {
    phased_term operands[6];
    uint32_t depth = LESSER(parent.depth, INDENT_LIMIT);
    uint64_t open = parent.open & ~((uint64_t)1 << depth);
    for (uint32_t index = operands_of(set, parent.bit.term, operands); index-- > 0;) {
        if (is_plain(set, operands[index].term))
            continue;
        array_push(pending, (tree_line){operands[index], depth + 1, open, false});
        open |= (uint64_t)1 << depth;
    }
}

static const cell_tree *tree_of(const equation_set *set, view_state *state, uint32_t bit) {
    cell_tree *tree = cache_find(state, CACHED_CONE, bit), pending = {0};
    if (tree)
        return tree;
    tree = allocate(1, sizeof *tree);
    uint32_t size = set->signals.cone.order.count;
    bool *is_drawn = allocate((size_t)size + set->cells.cells.count, sizeof *is_drawn);
    array_push(&pending, (tree_line){.bit = term_without_inverters(&set->target->terms,
                                                                   set->outputs.items[bit])});
    while (pending.count) {
        tree_line line = array_pop(&pending);
        uint32_t owner = role_of(set, line.bit.term).cell;
        bool *drawn =
            &is_drawn[owner == NO_ID ? term_cone_position(&set->signals.cone, line.bit.term)
                                     : size + owner];
        line.is_repeat = *drawn;
        *drawn = true;
        array_push(tree, line);
        if (!line.is_repeat)
            push_branches(&pending, set, line);
    }
    free(is_drawn);
    array_free(&pending);
    return cache_keep(state, CACHED_CONE, bit, tree, tree_free);
}

/* "FA3.sum", "t7", "p2q1", or the kind of a gate that has no name. */
static caption signal_name(const equation_set *set, phased_term bit) {
    uint32_t number = set->numbers.items[term_cone_position(&set->signals.cone, bit.term)];
    caption name = equation_role(set, bit.term);
    if (!*name.string)
        name = number ? caption_format("t%u", number) : plain_name(set->target, bit.term);
    if (!*name.string)
        name = caption_format("%s", gate_name(term_symbol(&set->target->terms, bit.term)));
    if (!bit.is_inverted)
        return name;
    return *name.string == '~' ? caption_format("%s", name.string + 1)
                               : caption_format("~%s", name.string);
}

static void draw_operands(canvas *page, const equation_set *set, term_id term) {
    phased_term operands[6];
    uint32_t count = operands_of(set, term, operands), owner = role_of(set, term).cell;
    const adder_cell *used = owner == NO_ID ? NULL : &set->cells.cells.items[owner];
    const cell_shape *shape = used ? cell_shape_of(used->kind) : NULL;
    symbol label = term_symbol(&set->target->terms, term);
    canvas_format(page, STYLE_FAINT, "  %s", shape ? shape->name : "=");
    canvas_add(page, STYLE_FAINT, shape ? ": " : " ");
    for (uint32_t index = 0; index < count; index++) {
        if (index)
            canvas_format(page, STYLE_PLAIN, " %s ", shape ? "+" : operator_of(label)->name);
        if (shape && shape->columns[index])
            canvas_format(page, STYLE_PLAIN, "%u×", 1U << shape->columns[index]);
        canvas_add(page, STYLE_PLAIN, signal_name(set, operands[index]).string);
    }
    if (used && used->partner != NO_ID)
        canvas_format(page, STYLE_FAINT, "  (with %s, a 4:2 compressor)",
                      equation_cell_name(set, used->partner).string);
}

static void draw_tree_line(canvas *page, const equation_set *set, tree_line line) {
    canvas_tab(page, 2);
    for (uint32_t depth = 0; depth < line.depth; depth++) {
        bool is_open = line.open >> depth & 1, is_own = depth + 1 == line.depth;
        canvas_add(page, STYLE_FAINT, is_own ? (is_open ? "├ " : "└ ") : (is_open ? "│ " : "  "));
    }
    uint32_t from = page->column, owner = role_of(set, line.bit.term).cell;
    cell_style style = owner == NO_ID                                          ? STYLE_STRONG
                       : set->cells.cells.items[owner].kind == CELL_HALF_ADDER ? STYLE_HALF_ADDER
                                                                               : STYLE_FULL_ADDER;
    canvas_add(page, style, signal_name(set, line.bit).string);
    mark_term(page, set, from, line.bit.term);
    draw_value(page, set, line.bit);
    if (line.is_repeat)
        canvas_add(page, STYLE_FAINT, "  (above)");
    else if (!is_plain(set, line.bit.term))
        draw_operands(page, set, line.bit.term);
    canvas_newline(page);
}

void draw_cell_tree(canvas *page, const equation_set *set, view_state *state, uint32_t bit) {
    if (set->outputs.items[bit] == NO_TERM)
        return;
    canvas_heading(page,
                   caption_format("Cone of %s", figure_output(set->target, bit).string).string,
                   "with adder cells recognised by their function");
    const cell_tree *tree = tree_of(set, state, bit);
    line_range shown = canvas_list(page, tree->count);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_tree_line(page, set, tree->items[line]);
    canvas_skip(page, tree->count - shown.end + 1);
}
