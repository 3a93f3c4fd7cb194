#include "tui/lessons/figures.h"

#include "engine/flow/delivery.h"
#include "engine/formats/source.h"
#include "engine/phases/arrays/heap.h"
#include "engine/services/comparison/contest.h"

static bit_heap present_array(const exploration *run) {
    graph_view now = exploration_view(run, exploration_now(run));
    bit_heap heap = heap_create(now.widths.items[0]);
    heap_add_class(&heap, &now, now.chosen->picks.items, now.roots.items[0], 0);
    return heap;
}

design_figures figures_measure(const exploration *run) {
    if (!run || run->settings.plain)
        return (design_figures){0};
    tree_census tree = tree_census_of(run);
    bit_heap array = present_array(run);
    depth_profile profile = exploration_depths(run, exploration_best(run));
    design_figures found = {profile.depth,
                            exploration_best(run)->gates,
                            heap_bit_count(&array),
                            heap_height(&array),
                            tree.stages,
                            tree.full_adders,
                            tree.half_adders,
                            .is_known = true};
    heap_free(&array);
    depth_profile_free(&profile);
    return found;
}

static bool print_figure(text *out, design_figures found, const char *name, failure *error) {
    const struct {
        const char *name;
        uint32_t value;
    } figures[] = {
        {"depth", found.depth},
        {"gates", found.gates},
        {"bits", found.bits},
        {"height", found.height},
        {"stages", found.stages},
        {"full-adders", found.full_adders},
        {"half-adders", found.half_adders},
    };
    for (uint32_t i = 0; i < COUNT_OF(figures); i++)
        if (!strcmp(figures[i].name, name)) {
            text_format(out, "%u", figures[i].value);
            return true;
        }
    return fail(error, FAILURE_INPUT,
                "no figure '%.40s'; use depth, gates, bits, height, stages, full-adders, "
                "half-adders or COMMAND: FIELD",
                name);
}

/* `words` is a design and then NAME=VALUE for each option. */
static exploration *explore_named(char *words, cancel_flag cancel, failure *error) {
    char *rest;
    const char *source = strtok_r(words, " ", &rest);
    options settings = options_default(false);
    for (char *name; (name = strtok_r(NULL, " =", &rest));) {
        const char *value = strtok_r(NULL, " ", &rest);
        if (!options_set(&settings, name, value ? value : "", error))
            return NULL;
    }
    design *target = design_load(source ? source : "", NULL, cancel, error);
    return target ? explore_aside(target, &settings, cancel, error) : NULL;
}

static void keep_reply(session *shell, const reply *answer, void *context) {
    (void)shell;
    reply *kept = context;
    if (answer->relayed)
        return;
    json_decref(kept->fields);
    kept->fields = json_incref(answer->fields);
    kept->error = answer->error;
}

json_t *commands_run_quietly(session *shell, const char *file, uint32_t line, const char *script,
                             failure *error) {
    reply last = {.fields = json_object()};
    session_hooks hooks = shell->hooks;
    shell->hooks = (session_hooks){.replied = keep_reply, .context = &last, .has_screen = true};
    shell->course->is_staging = true;
    failure_kind outcome = commands_run_from(shell, file, line, script);
    shell->course->is_staging = false;
    shell->hooks = hooks;
    if (outcome == FAILURE_NONE)
        return last.fields;
    *error = last.error;
    json_decref(last.fields);
    return NULL;
}

static bool print_field(text *out, const json_t *value, char *path, failure *error) {
    char *rest;
    for (const char *key = strtok_r(path, " .", &rest); key; key = strtok_r(NULL, " .", &rest))
        value = json_is_array(value) ? json_array_get(value, strtoul(key, NULL, 10))
                                     : json_object_get(value, key);
    if (json_is_string(value))
        text_add(out, json_string_value(value));
    else if (json_is_integer(value))
        text_format(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else
        return fail(error, FAILURE_INPUT, "the command has no such field; --json shows its fields");
    return true;
}

static bool expand_figure(text *out, session *shell, char *figure, failure *error) {
    char *field = strrchr(figure, ':'), *aside = strstr(figure, " of ");
    if (field) {
        *field = '\0';
        json_t *fields = commands_run_quietly(shell, NULL, 1, figure, error);
        bool printed = fields && print_field(out, fields, field + 1, error);
        json_decref(fields);
        return printed;
    }
    if (!aside && !shell->course->at_opening.is_known)
        return fail(error, FAILURE_INPUT, "{%.40s} needs a design; add a line 'do: load umul4'",
                    figure);
    if (!aside)
        return print_figure(out, shell->course->at_opening, figure, error);
    *aside = '\0';
    exploration *run = explore_named(aside + strlen(" of "), shell->cancel, error);
    bool measured = run && print_figure(out, figures_measure(run), figure, error);
    exploration_free(run);
    return measured;
}

bool figures_expand(text *out, session *shell, const char *source, failure *error) {
    for (const char *opening; (opening = strchr(source, '{'));) {
        const char *closing = strchr(opening, '}');
        if (!closing)
            return fail(error, FAILURE_INPUT, "a '{' is never closed; add a '}'");
        text_add_bytes(out, source, (size_t)(opening - source));
        text figure = {0};
        text_add_bytes(&figure, opening + 1, (size_t)(closing - opening - 1));
        bool expanded = expand_figure(out, shell, figure.items, error);
        array_free(&figure);
        if (!expanded)
            return false;
        source = closing + 1;
    }
    text_add(out, source);
    return true;
}
