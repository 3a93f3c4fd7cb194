/* The commands `view` and `class`. */
#include "tui/commands/looking.h"

#include "engine/logic/terms/syntax.h"
#include "engine/services/comparison/contest.h"
#include "engine/services/debugger/subject.h"
#include "tui/commands/handlers.h"
#include "views/view.h"

#include <langinfo.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SCRIPT_WIDTH = 100 };

bool argument_class(exploration *run, const char *typed, class_id *owner, failure *error) {
    const egraph *graph = exploration_now(run)->state->graph;
    subject named;
    if (!subject_read(run, "class", typed, &named, error))
        return false;
    node_id node = named.node != NO_ID
                       ? named.node
                       : graph_find_term(graph, &exploration_design(run)->terms, named.term);
    if (node == NO_ID)
        return fail(error, FAILURE_INPUT, "%.200s is not in the e-graph; %s", typed,
                    *typed == '(' ? "'find' searches for a pattern"

                    : exploration_present(run) ? "it has been rewritten away, or lies inside a cell"
                                               : "'step' first, as no rule has made it yet");
    *owner = egraph_find(graph, node);
    return true;
}

uint32_t output_width(void) {
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : SCRIPT_WIDTH;
}

void show_view(session *shell, reply *out) {
    reply_set(out, "view", json_string(shell->views.shown->name));
    if (shell->hooks.has_screen)
        return;
    bool unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    view_print(&out->message, shell->views.shown, shell->run, &shell->views, output_width(),
               unicode);
    reply_set(out, "text", json_text(text_string(&out->message)));
}

static void list_views(reply *out) {
    json_t *names = json_array();
    reply_set(out, "views", names);
    for (uint32_t index = 0; index < view_count(); index++) {
        reply_say(out, "%-9s %s", view_at(index)->name, view_at(index)->summary);
        json_push(names, json_string(view_at(index)->name));
    }
}

static bool adjust_view(session *shell, const char *how, const char *what, failure *error) {
    if (strcmp(how, "sort") == 0)
        return view_sort_classes(&shell->views, what, error);
    if (strcmp(how, what ? "only" : "all") == 0)
        return view_filter_classes(&shell->views, shell->run, what ? what : "", error);
    int32_t bit = design_find_bit(exploration_design(shell->run), true, how, strlen(how));
    subject named = {NO_ID, NO_TERM};
    if (bit < 0 && !what)
        view_teach_names(shell->run, &shell->views, true);
    if (what || (bit < 0 && !subject_read(shell->run, "<view>", how, &named, error)))
        return fail(
            error, FAILURE_INPUT,
            "after the view's name give one output bit or other signal, 'sort KEY', 'only KIND' or 'all', "
            "not '%.60s'",
            how);
    view_select(&shell->views, shell->run,
                bit < 0 ? (view_target){TARGET_TERM, .id = named.term}
                        : (view_target){TARGET_OUTPUT, .id = (uint32_t)bit});
    return true;
}

bool run_view(session *shell, const arguments *given, reply *out) {
    const string_list *words = &given->words;
    if (!words->count) {
        list_views(out);
        return true;
    }
    const view *wanted = view_named(words->items[0], &out->error);
    if (!wanted)
        return false;
    if (!shell->run)
        return fail(&out->error, FAILURE_INPUT,
                    "a view needs a design; load one first, as in 'load umul4'");
    const char *what = words->count > 2 ? words->items[2] : NULL;
    if (words->count > 1 && !adjust_view(shell, words->items[1], what, &out->error))
        return false;
    if (wanted == &compare_view && !exploration_design(shell->run)->is_foreign &&
        !contest_hold(shell->run, &out->error))
        return false;
    shell->views.shown = wanted;
    shell->views.opened.count = 0;
    shell->views.changes_of = shell->views.matches_of = NO_ID;
    shell->views.lists_all = false;
    show_view(shell, out);
    return true;
}

static json_t *node_fields(const exploration *run, node_id node) {
    const graph_state *state = exploration_now(run)->state;
    origin cause = egraph_origin(state->graph, node);
    class_id owner = egraph_find(state->graph, node);
    text name = {0};
    symbol_print(&name, exploration_design(run), egraph_symbol(state->graph, node));
    json_t *fields =
        json_pack("{si so so so si sb}", "id", node, "op", json_text(text_string(&name)),
                  "children", json_ids(egraph_children(state->graph, node)), "rule",
                  json_text(rulebook_name(exploration_rules(run), cause.rule)), "iteration",
                  cause.iteration, "best", graph_state_best_node(state, owner) == node);
    array_free(&name);
    return fields;
}

/* Inverters are free, so the views name signals of which the graph holds only the inverse. */
static bool class_of_inverse(exploration *run, const char *typed, class_id *owner, reply *out) {
    const term_store *terms = &exploration_design(run)->terms;
    subject named;
    failure unused;
    if (*typed == '(' || !subject_read(run, "class", typed, &named, &unused) ||
        term_symbol(terms, named.term) != OP_NOT)
        return false;
    *owner = graph_find_term(exploration_now(run)->state->graph, terms,
                             term_children(terms, named.term).items[0]);
    if (*owner != NO_ID)
        reply_say(out, "the e-graph has only the inverse of %.60s, which is this class", typed);
    return *owner != NO_ID;
}

bool run_class(session *shell, const arguments *given, reply *out) {
    class_id owner;
    if (!argument_class(shell->run, given->words.items[0], &owner, &out->error) &&
        !class_of_inverse(shell->run, given->words.items[0], &owner, out))
        return false;
    json_t *nodes = json_array();
    reply_set(out, "class", json_integer(owner));
    reply_set(out, "nodes", nodes);
    id_span members = egraph_class_nodes(exploration_now(shell->run)->state->graph, owner);
    EACH(index, members)
        json_push(nodes, node_fields(shell->run, members.items[index]));
    view_open_class(&shell->views, shell->run, owner);
    show_view(shell, out);
    return true;
}
