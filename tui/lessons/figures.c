#include "tui/lessons/figures.h"

static bool print_figure(text *out, design_figures found, const char *name, failure *error) {
    const struct {
        const char *name;
        uint32_t value;
    } figures[] = {
        {"depth", found.depth},
        {"gates", found.gates},
        {"bits", found.bits},
        {"height", found.height},
        {"stages", found.tree.stages},
        {"full-adders", found.tree.full_adders},
        {"half-adders", found.tree.half_adders},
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
        json_t *fields = shell->course->run_quietly(shell, NULL, 1, figure, error);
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
    bool measured = run && print_figure(out, design_figures_of(run), figure, error);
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
