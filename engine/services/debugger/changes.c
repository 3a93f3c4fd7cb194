#include "engine/services/debugger/changes.h"

#include "engine/services/debugger/explain.h"
#include "engine/services/debugger/fitting.h"
#include "engine/services/debugger/marks.h"

enum { REMATCH_EFFORT = 20000, TRACED_BITS = 4, TRACED_NODES = 40000 };

/* Annealing goes on from its latest design, whether that is the best or not. */
static const solution *design_of(const moment *at) {
    return at->latest.cells ? &at->latest : &at->best;
}

/* The best design before and after the step, as nodes of the present graph. */
typedef struct {
    graph_view view;
    node_id first_new;
    const egraph
        *former; /* the graph that the step began with, if it is at hand and has more to say */
    design_marks was, is;
} transition;

static transition transition_of(const exploration *run) {
    const moment *now = exploration_now(run), *before = exploration_moment(run, now->iteration - 1);
    transition step = {exploration_view(run, now), now->state->first_new, .former = NULL};
    if (before->state && before->round == now->round && before->phase == now->phase)
        step.former = before->state->graph;
    step.was = design_mark(&step.view, &design_of(before)->words);
    step.is = design_mark(&step.view, &design_of(now)->words);
    return step;
}

static void transition_free(transition *step) {
    design_marks_free(&step->was);
    design_marks_free(&step->is);
}

static class_id former_class(const transition *step, node_id node) {
    return step->former && node < step->first_new ? egraph_find(step->former, node) : node;
}

/* A new right side is used if the design has it. A union of two old classes is if the design has
 * crossed it: it has left a node on one side for a node on the other. */
static bool is_used(const transition *step, const bool *is_left, equality joint, class_id owner) {
    node_id used = design_node_in(&step->is, owner);
    if (used == NO_ID)
        return false;
    if (joint.right >= step->first_new &&
        design_has_node(&step->is, live_node(step->view.graph, joint.right)))
        return live_node(step->view.graph, joint.right) >= step->first_new ||
               !design_has_node(&step->was, used);
    class_id sides[2] = {former_class(step, joint.left), former_class(step, joint.right)},
             kept = former_class(step, used);
    return (kept == sides[0] && is_left[sides[1]]) || (kept == sides[1] && is_left[sides[0]]);
}

static void mark_used(change_list *list) {
    transition step = transition_of(list->run);
    /* By former class: the design had a node in it, and has given that up. */
    bool *is_left = allocate(egraph_id_limit(step.view.graph), sizeof *is_left);
    EACH(at, step.was.cone.order)
        if (step.was.nodes[at] != NO_ID && !design_has_node(&step.is, step.was.nodes[at]))
            is_left[former_class(&step, step.was.nodes[at])] = true;
    EACH(i, list->items) {
        change *made = &list->items.items[i];
        made->is_used = is_used(&step, is_left, made->joint, made->owner);
        list->used_count += made->is_used;
    }
    free(is_left);
    transition_free(&step);
}

/* The rewrites of one rule are side by side already. */
static void put_used_first(change_list *list) {
    uint32_t count = list->items.count;
    change *all = duplicate(list->items.items, count, sizeof *all);
    list->items.count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t first = 0, end = 0; first < count; first = end) {
            bool has_used = false;
            for (; end < count && all[end].joint.cause.rule == all[first].joint.cause.rule; end++)
                has_used |= all[end].is_used;
            for (int is_wanted = 1; has_used != pass && is_wanted >= 0; is_wanted--)
                for (uint32_t i = first; i < end; i++)
                    if (all[i].is_used == is_wanted)
                        array_push(&list->items, all[i]);
        }
    free(all);
}

static term_id output_term(const exploration *run, const solution *found, uint32_t bit) {
    word_list bits = {0};
    words_split(&exploration_design(run)->terms, &found->words, &bits);
    term_id term = bit < bits.count ? bits.items[bit].term : NO_TERM;
    array_free(&bits);
    return term;
}

static node_id live_node_of(const egraph *graph, const term_store *terms, term_id term) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    node_id *nodes = graph_find_cone(graph, terms, &cone), node = nodes[cone.order.count - 1];
    free(nodes);
    term_cone_free(&cone);
    return node;
}

/* Marks the rewrites of this step in the proof that a bit's old and new terms are equal. */
static void trace_bit(change_list *list, uint32_t bit, term_id was, term_id is) {
    const egraph *graph = list->book.view.graph;
    explanation story = {0};
    text denial = {0};
    failure ignored;
    explain_equality(list->run, (subject){NO_ID, was}, (subject){NO_ID, is}, &story, &denial,
                     &ignored);
    EACH(at, story.links) {
        const chain_link *link = &story.links.items[at];
        if (link->kind != LINK_RULE || link->cause.iteration != exploration_present(list->run))
            continue;
        class_id owner = graph_find_term(graph, &story.terms, link->to);
        change *made = list->items.items, *end = made + list->items.count;
        node_id result =
            live_node_of(graph, &story.terms, link->right_to_left ? link->from : link->to);
        while (made < end && (made->joint.cause.rule != link->cause.rule || made->owner != owner ||
                              live_node(graph, made->joint.right) != result))
            made++;
        if (made == end)
            continue;
        list->used_count += !made->is_used;
        made->is_used = true;
        made->traced |= (uint8_t)(1U << list->traced_bits.count);
    }
    array_push(&list->traced_bits, bit);
    explanation_free(&story);
    array_free(&denial);
}

/* A rewrite far from the design can make one of its bits earlier, by congruence. */
static void trace_gains(change_list *list) {
    const moment *now = exploration_now(list->run),
                 *before = exploration_moment(list->run, now->iteration - 1);
    if (before->round != now->round || before->phase != now->phase || before->best.unfinished)
        return;
    for (uint32_t bit = now->best.delays.count;
         bit-- > 0 && list->traced_bits.count < TRACED_BITS;) {
        if (now->best.delays.items[bit] >= before->best.delays.items[bit])
            continue;
        id_list causes = {0};
        term_id was = output_term(list->run, &before->best, bit),
                is = output_term(list->run, &now->best, bit);
        changes_behind_gain(list, bit, &causes);
        if (!causes.count &&
            graph_find_term(list->book.view.graph, &list->book.view.target->terms, was) != NO_ID)
            trace_bit(list, bit, was, is);
        array_free(&causes);
    }
}

change_list *changes_open(exploration *run) {
    const moment *now = exploration_now(run);
    change_list *list = allocate(1, sizeof *list);
    /* A class is shown as it first was, and not as what this step has made of it. */
    graph_view view = exploration_view(run, now);
    view.chosen = NULL;
    list->run = run;
    list->book = phrasebook_create(&view);
    equality_list joints = {0};
    egraph_rewrites_of(view.graph, now->iteration, &joints);
    EACH(i, joints)
        array_push(&list->items, (change){joints.items[i],
                                          egraph_find(view.graph, joints.items[i].left), false, 0});
    array_free(&joints);
    if (list->items.count && view.facts && now->iteration)
        mark_used(list);
    if (list->items.count && view.facts && phase_at(now->phase)->level == ON_BITS &&
        now->nodes <= TRACED_NODES && egraph_get_settings(view.graph).provenance)
        trace_gains(list);
    if (list->used_count)
        put_used_first(list);
    return list;
}

void changes_free(void *list) {
    change_list *changes = list;
    phrasebook_free(&changes->book);
    array_free(&changes->items, &changes->traced_bits);
    free(changes);
}

/* Finds a union's bindings again, by fitting both sides of its rule to its two nodes. */
typedef struct {
    phrasebook *book;
    node_id first_new;
    node_id roots[2];
    fitting sides[2]; /* the right side goes first, as its new nodes leave little choice */
    bool is_on_left;
    term_id *phrases;
} rematch;

static uint32_t next_candidate(const void *context, uint32_t place, uint32_t *cursor) {
    const rematch *search = context;
    const egraph *graph = search->book->view.graph;
    id_span nodes = egraph_class_nodes(graph, egraph_find(graph, place));
    node_id node = *cursor < nodes.count ? nodes.items[(*cursor)++] : NO_ID;
    return search->is_on_left && node >= search->first_new ? NO_ID : node;
}

static symbol candidate_label(const void *context, uint32_t candidate) {
    return egraph_symbol(((const rematch *)context)->book->view.graph, candidate);
}

static id_span candidate_places(const void *context, uint32_t candidate) {
    return egraph_children(((const rematch *)context)->book->view.graph, candidate);
}

static bool are_equal(const void *context, uint32_t first, uint32_t second) {
    const egraph *graph = ((const rematch *)context)->book->view.graph;
    return egraph_find(graph, first) == egraph_find(graph, second);
}

static bool both_fit(fitting *left) {
    rematch *search = left->context;
    for (int side = 0; side < 2; side++)
        search->phrases[side] =
            phrase_of_pattern(search->book, search->sides[side].shape, left->shared->bindings);
    return true;
}

static bool right_fits(fitting *right) {
    rematch *search = right->context;
    search->is_on_left = true;
    bool fits = fitting_search(&search->sides[0], search->roots[0]);
    search->is_on_left = false;
    return fits;
}

static void rematch_sides(change_list *list, equality joint, const rule_syntax *syntax,
                          term_id phrases[2]) {
    static const fitting_space space = {next_candidate, candidate_label, candidate_places,
                                        are_equal};
    rematch search = {&list->book,
                      exploration_now(list->run)->state->first_new,
                      {joint.left, joint.right},
                      .phrases = phrases};
    fitter shared = {.space = &space,
                     .context = &search,
                     .commutative = egraph_get_settings(list->book.view.graph).commutative,
                     .effort = REMATCH_EFFORT};
    search.sides[0] =
        (fitting){&shared, rule_source(syntax, joint.cause.reversed), both_fit, .context = &search};
    search.sides[1] = (fitting){&shared, rule_result(syntax, joint.cause.reversed), right_fits,
                                .context = &search};
    fitting_search(&search.sides[1], joint.right);
}

void change_print(text *before, text *after, change_list *list, uint32_t index, uint32_t room,
                  bool is_whole) {
    equality joint = list->items.items[index].joint;
    const rule *entry = exploration_rules(list->run)->items[joint.cause.rule];
    term_id phrases[2] = {phrase_of_node(&list->book, joint.left),
                          phrase_of_node(&list->book, joint.right)};
    if (entry->syntax)
        rematch_sides(list, joint, entry->syntax, phrases);
    phrase_print_rewrite(before, after, &list->book, phrases, room, is_whole || entry->syntax);
}

/* When a node would settle over the new design's signals, or where it has none the old one's. */
static delay time_now(const transition *step, node_id node) {
    id_span operands = egraph_children(step->view.graph, node);
    delay times[SHAPE_PINS] = {0};
    for (uint32_t i = 0; i < LESSER(operands.count, SHAPE_PINS); i++) {
        const design_marks *source = step->is.of_class[operands.items[i]] ? &step->is : &step->was;
        times[i] = source->times[source->of_class[operands.items[i]] - 1];
    }
    return delay_of(step->view.model, egraph_symbol(step->view.graph, node), times);
}

/* By position in a design's cone: one more than the longest way on to a term, or 0 if there is
 * none. */
static delay *ways_to(const transition *step, const design_marks *marks, term_id end) {
    const term_store *terms = &step->view.target->terms;
    delay *ways = allocate(marks->cone.order.count, sizeof *ways);
    ways[term_cone_position(&marks->cone, end)] = 1;
    for (uint32_t at = marks->cone.order.count; at-- > 0;) {
        term_id term = marks->cone.order.items[at];
        id_span operands = term_children(terms, term);
        for (uint32_t i = 0; ways[at] && i < operands.count; i++) {
            uint32_t below = term_cone_position(&marks->cone, operands.items[i]);
            delay slowest =
                delay_of(step->view.model, term_symbol(terms, term), (delay[SHAPE_PINS]){0});
            ways[below] = GREATER(
                ways[below], ways[at] + LESSER(slowest, marks->times[at] - marks->times[below]));
        }
    }
    return ways;
}

/* A rewrite is behind the gain if its class had to be earlier, and the old node could not have
 * been. Failing any such, it is if it is under the bit and its class is new to the design. */
void changes_behind_gain(const change_list *list, uint32_t bit, id_list *out) {
    const moment *now = exploration_now(list->run);
    term_id was = output_term(list->run,
                              design_of(exploration_moment(list->run, now->iteration - 1)), bit),
            is = output_term(list->run, design_of(now), bit);
    if (was == NO_TERM || is == NO_TERM || !list->used_count)
        return;
    EACH(slot, list->traced_bits) {
        if (list->traced_bits.items[slot] != bit)
            continue;
        EACH(i, list->items)
            if (list->items.items[i].traced >> slot & 1)
                array_push(out, i);
        return;
    }
    transition step = transition_of(list->run);
    delay *old_ways = ways_to(&step, &step.was, was), *new_ways = ways_to(&step, &step.is, is);
    delay settles = step.is.times[term_cone_position(&step.is.cone, is)];
    uint32_t start = out->count;
    for (int pass = 0; pass < 2 && out->count == start; pass++)
        EACH(i, list->items) {
            const change *made = &list->items.items[i];
            uint32_t old = step.was.of_class[made->owner], fresh = step.is.of_class[made->owner];
            if (!made->is_used || !new_ways[fresh - 1])
                continue;
            bool was_late = old && old_ways[old - 1] &&
                            step.was.times[old - 1] + old_ways[old - 1] - 1 > settles;
            if (pass ? !old
                     : was_late &&
                           time_now(&step, step.was.nodes[old - 1]) > step.is.times[fresh - 1])
                array_push(out, i);
        }
    free(old_ways);
    free(new_ways);
    transition_free(&step);
}
