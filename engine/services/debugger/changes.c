#include "engine/services/debugger/changes.h"

#include "engine/rules/fitting.h"
#include "engine/services/debugger/marks.h"

enum { REMATCH_EFFORT = 20000, SUSPECTS = 6 };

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

change_list *changes_open(const exploration *run) {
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
        array_push(&list->items,
                   (change){joints.items[i], egraph_find(view.graph, joints.items[i].left), false});
    array_free(&joints);
    if (list->items.count && view.facts && now->iteration)
        mark_used(list);
    if (list->used_count)
        put_used_first(list);
    return list;
}

void changes_free(void *list) {
    change_list *changes = list;
    phrasebook_free(&changes->book);
    array_free(&changes->items);
    inquest_free(&changes->causes);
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

void changes_behind_gain(change_list *list, uint32_t bit, id_list *out) {
    if (!list->used_count || !inquest_is_possible(list->run))
        return;
    const word_list *words = &exploration_now(list->run)->best.words;
    design_marks cone = design_mark(&list->book.view, &(word_list){&words->items[bit], 1, 1});
    id_list under = {0}, suspects = {0};
    EACH(at, list->items) {
        const change *made = &list->items.items[at];
        if (!made->is_used || design_node_in(&cone, made->owner) == NO_ID)
            continue;
        array_push(&under, at);
        if (suspects.count < SUSPECTS &&
            (!suspects.count || array_last(&suspects) != made->joint.cause.rule))
            array_push(&suspects, made->joint.cause.rule);
    }
    rule_id cause = inquest_cause(&list->causes, list->run, bit, SPAN_OF(suspects));
    EACH(at, under)
        if (list->items.items[under.items[at]].joint.cause.rule == cause)
            array_push(out, under.items[at]);
    array_free(&under, &suspects);
    design_marks_free(&cone);
}
