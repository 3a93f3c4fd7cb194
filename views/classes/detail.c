#include "views/classes/detail.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/wording.h"
#include "views/classes/census.h"
#include "views/common/cache.h"
#include "views/common/signals.h"

static node_id best_node(const graph_state *present, class_id owner) {
    const pick *chosen = pick_of(present, owner);
    return chosen ? chosen->node : owner;
}

static void book_free(void *book) {
    phrasebook_free(book);
    free(book);
}

static phrasebook *book_of(const exploration *run, view_state *state) {
    phrasebook *book = cache_find(state, CACHED_PHRASES, graph_key(run));
    if (book)
        return book;
    graph_view shown = exploration_shown(run);
    book = allocate(1, sizeof *book);
    *book = phrasebook_create(&shown);
    return cache_keep(state, CACHED_PHRASES, graph_key(run), book, book_free);
}

caption class_name(const exploration *run, view_state *state, class_id owner) {
    text name = {0};
    phrase_name_print(&name, book_of(run, state), owner);
    caption shown = caption_format("%s", text_string(&name));
    array_free(&name);
    return shown;
}

void class_sketch(text *out, const exploration *run, view_state *state, class_id owner,
                  uint32_t room) {
    phrasebook *book = book_of(run, state);
    caption name = class_name(run, state, owner);
    room -= LESSER(room, *name.string ? (uint32_t)strlen(name.string) + 3 : 0);
    text *term = cache_line(state, run, CACHED_LISTING, owner, room)->parts;
    if (!term->count)
        phrase_print(term, book,
                     phrase_of_node(book, best_node(exploration_now(run)->state, owner)), room);
    if (*name.string && strcmp(name.string, text_string(term)) != 0)
        text_format(out, "%s = ", name.string);
    text_add(out, text_string(term));
}

caption class_delay(const graph_state *present, class_id owner) {
    const pick *chosen = pick_of(present, owner);
    if (!chosen || !present->facts)
        return (caption){""};
    return caption_format("%s%s", chosen->unfinished ? "~" : "",
                          figure_delay(chosen->arrival).string);
}

caption class_range(const graph_state *present, class_id owner) {
    if (!present->facts)
        return (caption){""};
    value_range range = analysis_range(present->facts, owner);
    if (range_width(range) > 16)
        return caption_format("%u bits", range_width(range));
    if (range_is_constant(range))
        return caption_format("= %.0f", range.low);
    return range_is_bit(range) ? (caption){"bit"}
                               : caption_format("%.0f..%.0f", range.low, range.high);
}

typedef struct {
    id_list parents; /* nodes */
    text value;      /* under the inputs of `eval` */
} class_facts;

static void facts_free(void *table) {
    class_facts *facts = table;
    array_free(&facts->parents, &facts->value);
    free(facts);
}

static void find_parents(const egraph *graph, class_id owner, id_list *out) {
    id_span owners = egraph_classes(graph);
    EACH(index, owners) {
        id_span nodes = egraph_class_nodes(graph, owners.items[index]);
        EACH(at, nodes) {
            id_span children = egraph_children(graph, nodes.items[at]);
            bool is_parent = false;
            EACH(child, children)
                is_parent |= children.items[child] == owner;
            if (is_parent)
                array_push(out, nodes.items[at]);
        }
    }
}

static void evaluate_class(text *out, exploration *run, const view_state *state, class_id owner) {
    const graph_state *present = exploration_now(run)->state;
    id_list term = {0};
    signal_table signals = {0};
    graph_terms(present->graph, graph_state_picks(present), SPAN(owner),
                &exploration_design(run)->terms, &term);
    term_cone_add(&signals.cone, &exploration_design(run)->terms, term.items[0]);
    signals_measure(&signals, run, exploration_model(run), state);
    sliced_print(out, simulation_value(&signals.values, term.items[0]), 1, 0, false);
    signals_free(&signals);
    array_free(&term);
}

static const class_facts *facts_of(exploration *run, view_state *state, class_id owner) {
    class_facts *facts = cache_find(state, CACHED_CLASS, owner);
    if (facts)
        return facts;
    facts = allocate(1, sizeof *facts);
    find_parents(exploration_now(run)->state->graph, owner, &facts->parents);
    if (state->inputs.count && !exploration_is_plain(run))
        evaluate_class(&facts->value, run, state, owner);
    return cache_keep(state, CACHED_CLASS, owner, facts, facts_free);
}

/* When the node settles if each child is built in its best way. */
static caption node_delay(const exploration *run, node_id node) {
    const graph_state *present = exploration_now(run)->state;
    class_id owner = egraph_find(present->graph, node);
    symbol label = egraph_symbol(present->graph, node);
    if (!present->facts || !pick_of(present, owner) || best_node(present, owner) == node)
        return class_delay(present, owner);
    id_span children = egraph_children(present->graph, node);
    delay arrivals[OPERAND_LIMIT] = {0};
    bool is_estimate = false;
    EACH(index, children) {
        const pick *child = pick_of(present, children.items[index]);
        if (!child || is_arithmetic(label))
            return (caption){"-"};
        arrivals[index] = child->arrival;
        is_estimate |= child->unfinished > 0;
    }
    return caption_format("%s%s", is_estimate ? "~" : "",
                          figure_delay(delay_of(exploration_model(run), label, arrivals)).string);
}

/* The open class is no link, since it leads nowhere. */
static void draw_class_link(canvas *page, const exploration *run, view_state *state, class_id owner,
                            uint32_t room) {
    text shown = {0};
    uint32_t from = page->column;
    class_id open = array_last(&state->opened);
    if (room && owner != open)
        phrase_print(&shown, book_of(run, state), phrase_of_class(book_of(run, state), owner),
                     room);
    if (!shown.count || strstr(text_string(&shown), "...")) {
        shown.count = 0;
        class_name_print(&shown, exploration_design(run), owner);
    }
    canvas_add(page, owner == open ? STYLE_STRONG : STYLE_ACCENT, text_string(&shown));
    if (owner != open)
        canvas_spot(page, from, (view_target){TARGET_CLASS, .id = owner}, owner);
    array_free(&shown);
}

static void draw_node(canvas *page, const exploration *run, view_state *state, node_id node) {
    const egraph *graph = exploration_now(run)->state->graph;
    symbol label = egraph_symbol(graph, node);
    id_span children = egraph_children(graph, node);
    uint32_t room =
        (page->width - LESSER(page->width, page->column + 8)) / (children.count + !children.count);
    text name = {0};
    symbol_print(&name, exploration_design(run), label);
    canvas_format(page, STYLE_STRONG, "%s%s", is_leaf(label) ? "" : "(", text_string(&name));
    EACH(index, children) {
        canvas_add(page, STYLE_PLAIN, " ");
        draw_class_link(page, run, state, children.items[index], LESSER(room - (room > 0), 32));
    }
    canvas_add(page, STYLE_STRONG, is_leaf(label) ? "" : ")");
    canvas_newline(page);
    array_free(&name);
}

static void draw_member(canvas *page, const exploration *run, view_state *state, node_id node) {
    const graph_state *present = exploration_now(run)->state;
    bool is_best = graph_state_best_node(present, egraph_find(present->graph, node)) == node;
    origin cause = egraph_origin(present->graph, node);
    bool is_new = exploration_present(run) && node >= present->first_new;
    canvas_left(page, STYLE_GOOD, is_best ? "best" : "", 4);
    canvas_right(page, STYLE_PLAIN, node_delay(run, node).string, 6);
    canvas_add(page, STYLE_PLAIN, "  ");
    canvas_left(page, is_new ? STYLE_GOOD : STYLE_PLAIN,
                rulebook_name(exploration_rules(run), cause.rule), 20);
    canvas_right(page, STYLE_PLAIN,
                 cause.rule < RULE_LIMIT ? figure_count(cause.iteration).string : "", 4);
    canvas_add(page, STYLE_PLAIN, "  ");
    draw_node(page, run, state, node);
}

static void draw_parent(canvas *page, const exploration *run, view_state *state, node_id node) {
    canvas_tab(page, 2);
    draw_class_link(page, run, state, egraph_find(exploration_now(run)->state->graph, node), 0);
    canvas_tab(page, 10);
    canvas_add(page, STYLE_FAINT, " has ");
    draw_node(page, run, state, node);
}

static void draw_nodes(canvas *page, const exploration *run, view_state *state, id_span nodes,
                       void (*draw)(canvas *page, const exploration *run, view_state *state,
                                    node_id node)) {
    line_range shown = canvas_list(page, nodes.count);
    for (uint32_t index = shown.first; index < shown.end; index++)
        draw(page, run, state, nodes.items[index]);
    canvas_skip(page, nodes.count - shown.end);
}

static void draw_title(canvas *page, const exploration *run, view_state *state,
                       const class_facts *facts) {
    const graph_state *present = exploration_now(run)->state;
    uint32_t last = state->opened.count - 1;
    class_id owner = state->opened.items[last];
    canvas_pin(page, 1);
    canvas_format(page, STYLE_HEADING, "Class %s",
                  figure_class(exploration_design(run), owner).string);
    caption name = class_name(run, state, owner);
    canvas_format(page, STYLE_STRONG, "%s%s", *name.string ? " is " : "", name.string);
    canvas_format(page, STYLE_PLAIN, "  %s",
                  figure_of(egraph_class_nodes(present->graph, owner).count, "node").string);
    if (present->facts && pick_of(present, owner))
        canvas_format(page, STYLE_PLAIN, ", delay %s, values: %s",
                      class_delay(present, owner).string, class_range(present, owner).string);
    if (facts->value.count)
        canvas_format(page, STYLE_GOOD, ", here worth %s", text_string(&facts->value));
    for (uint32_t back = 1; back <= LESSER(last, 4); back++)
        canvas_format(
            page, STYLE_FAINT, "%s ← %s", back == 1 ? " " : "",
            figure_class(exploration_design(run), state->opened.items[last - back]).string);
    canvas_newline(page);
}

static void draw_lit(canvas *page, const exploration *run, view_state *state) {
    text names = {0};
    EACH(at, state->lit) {
        text_add(&names, at ? " " : "The rewrite's dots, lit in the array view: ");
        phrase_print(&names, book_of(run, state),
                     phrase_of_class(book_of(run, state), state->lit.items[at]), 0);
        if (names.count > page->width * 3 / 2 && at + 1 < state->lit.count) {
            text_format(&names, " and %u more", state->lit.count - at - 1);
            break;
        }
    }
    if (names.count)
        canvas_paragraph(page, STYLE_RELATED, text_string(&names));
    array_free(&names);
}

void draw_class_detail(canvas *page, exploration *run, view_state *state) {
    class_id owner = array_last(&state->opened);
    const class_facts *facts = facts_of(run, state, owner);
    draw_title(page, run, state, facts);
    if (state->selected_class != NO_ID && state->selected_class != owner) {
        text_format(&page->note,
                    "%s: ", figure_class(exploration_design(run), state->selected_class).string);
        class_sketch(&page->note, run, state, state->selected_class, page->width * 3 / 4);
    }
    canvas_explain(page, "Each node is one way to compute the same value from other classes.");
    if (exploration_now(run)->state->in_best.count)
        canvas_paragraph(page, STYLE_ESTIMATE,
                         "The best design is an earlier round's; `best` marks the parts of it that "
                         "this e-graph has.");
    draw_lit(page, run, state);
    canvas_add(page, STYLE_HEADING, "     delay  made by        iteration  node");
    canvas_newline(page);
    draw_nodes(page, run, state, egraph_class_nodes(exploration_now(run)->state->graph, owner),
               draw_member);
    canvas_newline(page);
    canvas_heading(
        page, "Parents",
        facts->parents.count
            ? caption_format("used by %s", figure_of(facts->parents.count, "node").string).string
            : "no node uses it");
    draw_nodes(page, run, state, SPAN_OF(facts->parents), draw_parent);
}
