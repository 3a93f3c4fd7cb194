/* The command `dot`. */
#include "tui/commands/pictures.h"

#include "engine/base/file.h"
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "views/export/export.h"

static uint32_t node_allowance(const exploration *run) {
    return exploration_options(run)->dot_nodes == OPTION_NONE
               ? UNLIMITED
               : (uint32_t)exploration_options(run)->dot_nodes;
}

static bool draw_egraph(text *page, const exploration *run, const char *path, excerpt_bounds bounds,
                        coverage *shown, failure *error) {
    if (!file_has_extension(path, ".json")) {
        *shown = export_egraph_dot(page, run, bounds);
        return export_render(page, path, exploration_cancel(run), error);
    }
    if (bounds.apex != NO_ID)
        return fail(error, FAILURE_INPUT, "JSON holds the whole e-graph; name no class or bit");
    export_egraph_json(page, run);
    *shown = (coverage){exploration_now(run)->nodes, exploration_now(run)->nodes};
    return true;
}

static bool read_bounds(exploration *run, const char *apex, const char *depth,
                        excerpt_bounds *bounds, failure *error) {
    *bounds = (excerpt_bounds){NO_ID, UNLIMITED, node_allowance(run)};
    if (apex && strcmp(apex, "all") == 0)
        bounds->nodes = UNLIMITED;
    else if (apex && !argument_class(run, apex, &bounds->apex, error))
        return false;
    return !depth || argument_number(depth, "a depth", 0, INT32_MAX, &bounds->depth, error);
}

static bool draw_circuit(text *page, const exploration *run, const char *path, const char *which,
                         coverage *shown, failure *error) {
    bool all = which && strcmp(which, "all") == 0;
    int32_t bit = which ? design_find_bit(exploration_design(run), true, which, strlen(which)) : -1;
    if (which && !all && bit < 0)
        return fail(error, FAILURE_INPUT, "'%.60s' is not an output bit; name one, or 'all'",
                    which);
    if (file_has_extension(path, ".json"))
        return fail(error, FAILURE_INPUT, "the circuit is drawn as .dot, .svg, .png or .pdf");
    *shown = export_circuit_dot(page, run, bit < 0 ? NO_ID : (uint32_t)bit,
                                all ? UNLIMITED : node_allowance(run));
    return export_render(page, path, exploration_cancel(run), error);
}

static bool draw(text *page, session *shell, const string_list *words, coverage *shown,
                 failure *error) {
    exploration *run = shell->run;
    const char *path = words->items[0], *what = words->count > 1 ? words->items[1] : NULL,
               *detail = words->count > 2 ? words->items[2] : NULL;
    if (what && (strcmp(what, "circuit") == 0 || strcmp(what, "array") == 0) &&
        !exploration_check_circuit(run, "that picture", error))
        return false;
    if (what && strcmp(what, "circuit") == 0)
        return draw_circuit(page, run, path, detail, shown, error);
    if (what && strcmp(what, "array") == 0) {
        if (detail || !file_has_extension(path, ".svg"))
            return fail(error, FAILURE_INPUT, "the array is drawn as SVG: 'dot FILE.svg array'");
        return export_array_svg(page, run, &shell->views, error);
    }
    excerpt_bounds bounds;
    return read_bounds(run, what, detail, &bounds, error) &&
           draw_egraph(page, run, path, bounds, shown, error);
}

bool run_dot(session *shell, const arguments *given, reply *out) {
    const char *path = given->words.items[0];
    text page = {0};
    coverage shown = {0};
    bool written = session_check_output(shell, path, &out->error) &&
                   draw(&page, shell, &given->words, &shown, &out->error) &&
                   file_write(path, page.items, page.count, &out->error);
    array_free(&page);
    if (!written)
        return false;
    reply_set(out, "file", json_text(path));
    reply_set(out, "drawn", json_integer(shown.drawn));
    reply_set(out, "left_out", json_integer(shown.total - shown.drawn));
    if (shown.drawn < shown.total)
        reply_say(out, "wrote %s with %u of %u nodes%s", path, shown.drawn, shown.total,
                  shown.drawn == node_allowance(shell->run) ? "; 'set dot-nodes N' draws more"
                                                            : "");
    else
        reply_say(out, "wrote %s", path);
    return true;
}

static char *numbered_name(const char *given, uint32_t number) {
    const char *extension = strrchr(file_base_name(given), '.');
    size_t stem = extension ? (size_t)(extension - given) : strlen(given);
    text name = {0};
    text_format(&name, "%.*s-%04u%s", (int)stem, given, number, extension ? extension : ".dot");
    return text_release(&name);
}

bool snapshot_write(session *shell, failure *error) {
    const exploration *run = shell->run;
    if (!*exploration_options(run)->dot_snapshots)
        return true;
    char *path = numbered_name(exploration_options(run)->dot_snapshots, exploration_present(run));
    excerpt_bounds bounds = {NO_ID, UNLIMITED, node_allowance(run)};
    text page = {0};
    coverage shown;
    bool written = draw_egraph(&page, run, path, bounds, &shown, error) &&
                   session_write(shell, path, &page, error);
    array_free(&page);
    free(path);
    return written;
}
