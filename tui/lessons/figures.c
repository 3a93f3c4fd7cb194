#include "tui/lessons/figures.h"

#include "engine/services/comparison/attempt.h"

static bool print_figure(text *out, design_figures found, move_census done, const char *name,
                         failure *error) {
    const struct {
        const char *name;
        uint32_t value;
    } figures[] = {
        {"depth", found.depth},
        {"gates", found.gates},
        {"bits", found.bits},
        {"height", found.height},
        {"reach", found.reach},
        {"stages", found.tree.stages},
        {"adders", found.tree.full_adders + found.tree.half_adders},
        {"full-adders", found.tree.full_adders},
        {"half-adders", found.tree.half_adders},
        {"moves", done.moves},
        {"placed", done.placed},
        {"rewrites", done.rewrites},
        {"built-in", done.built_in},
    };
    for (uint32_t i = 0; i < COUNT_OF(figures); i++)
        if (!strcmp(figures[i].name, name)) {
            text_format(out, "%u", figures[i].value);
            return true;
        }
    text names = {0};
    for (uint32_t i = 0; i < COUNT_OF(figures); i++)
        text_format(&names, "%s, ", figures[i].name);
    failure_set(error, FAILURE_INPUT, "no figure '%.40s'; use %sor COMMAND: FIELD", name,
                text_string(&names));
    array_free(&names);
    return false;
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
    else if (json_is_real(value))
        text_format(out, "%.0f", json_number_value(value));
    else if (json_is_boolean(value))
        text_add(out, json_is_true(value) ? "true" : "false");
    else
        return fail(error, FAILURE_INPUT, "the command has no such field; --json shows its fields");
    return true;
}

static bool expand_reply(text *out, session *shell, char *figure, figure_time when,
                         failure *error) {
    char *field = strrchr(figure, ':');
    *field = '\0';
    failure why = {0};
    json_t *fields = shell->course->run_quietly(shell, NULL, 1, figure, &why);
    bool is_printed = fields && print_field(out, fields, field + 1, &why);
    json_decref(fields);
    if (!is_printed && when == AT_PRESENT && why.kind != FAILURE_INTERRUPTED) {
        text_add(out, UNKNOWN_FIGURE);
        return true;
    }
    return is_printed || fail(error, why.kind, "%s", why.message);
}

static bool expand_aside(text *out, session *shell, const char *figure, failure *error) {
    json_t *known = shell->course->known_figures;
    if (!json_object_get(known, figure)) {
        char *name = duplicate_string(figure), *source = strstr(name, " of ");
        *source = '\0';
        text value = {0};
        exploration *run = explore_named(source + strlen(" of "), shell->cancel, error);
        if (run && print_figure(&value, design_figures_of(run), (move_census){0}, name, error))
            json_put(known, figure, json_text(text_string(&value)));
        exploration_free(run);
        array_free(&value);
        free(name);
    }
    const char *value = json_string_value(json_object_get(known, figure));
    text_add(out, value ? value : "");
    return value;
}

static bool expand_figure(text *out, session *shell, char *figure, figure_time when,
                          failure *error) {
    if (strchr(figure, ':'))
        return expand_reply(out, shell, figure, when, error);
    if (strstr(figure, " of "))
        return expand_aside(out, shell, figure, error);
    if (when == AT_PRESENT && shell->run)
        return print_figure(out, design_figures_of(shell->run),
                            moves_since(shell->run, shell->course->task.opening), figure, error);
    if (!shell->course->at_opening.is_known)
        return fail(error, FAILURE_INPUT, "{%.40s} needs a design; add a line 'do: load umul4'",
                    figure);
    return print_figure(out, shell->course->at_opening, (move_census){0}, figure, error);
}

static bool expand_all(text *out, session *shell, const char *source, figure_time when,
                       failure *error) {
    for (const char *opening; (opening = strchr(source, '{'));) {
        const char *closing = strchr(opening, '}');
        if (!closing)
            return fail(error, FAILURE_INPUT, "a '{' is never closed; add a '}'");
        text_add_bytes(out, source, (size_t)(opening - source));
        text figure = {0};
        text_add_bytes(&figure, opening + 1, (size_t)(closing - opening - 1));
        bool expanded = expand_figure(out, shell, figure.items, when, error);
        array_free(&figure);
        if (!expanded)
            return false;
        source = closing + 1;
    }
    text_add(out, source);
    return true;
}

bool figures_expand(text *out, session *shell, lesson_line source, figure_time when,
                    failure *error) {
    return expand_all(out, shell, source.words, when, error) ||
           fail(error, error->kind, "%s:%u: %s", shell->course->taught.path, source.number,
                error->message);
}

bool passage_expand(text *out, session *shell, passage_kind kind, figure_time when,
                    failure *error) {
    const passage *part = course_passage(shell->course, kind);
    lesson_line whole = {passage_joined(part, false), passage_start(part)};
    bool is_expanded = figures_expand(out, shell, whole, when, error);
    free(whole.words);
    return is_expanded;
}
