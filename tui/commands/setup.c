/* The commands that say what to work on, and how: `load`, `set` and `save`. */
#include "engine/base/file.h"
#include "engine/services/saving/saving.h"
#include "tui/commands/handlers.h"
#include "tui/commands/status.h"

/* A last word that is neither a flag nor a Verilog file is the module. */
static bool load_words(session *shell, const string_list *words, reply *out) {
    design_request request = {0};
    text terms = {0};
    if (*words->items[0] == '(')
        string_list_join(&terms, words, 0);
    if (terms.count)
        string_list_add(&request.files, text_string(&terms));
    bool loaded = terms.count || request_add_words(&request, (const char *const *)words->items,
                                                   words->count, &out->error);
    array_free(&terms);
    if (request.files.count > 1 && !is_verilog_file(array_last(&request.files))) {
        request_set_top(&request, array_last(&request.files));
        free(array_pop(&request.files));
    }
    loaded = loaded && session_load(shell, &request, &out->message, &out->error);
    request_free(&request);
    return loaded;
}

bool run_load(session *shell, const arguments *given, reply *out) {
    if (!load_words(shell, &given->words, out))
        return false;
    design_source_warnings(&out->message, exploration_source(shell->run));
    const design *target = exploration_design(shell->run);
    reply_status_fields(out, shell->run);
    if (shell->resumed)
        reply_say(out, "resumed %s at iteration %u", target->name, exploration_present(shell->run));
    else if (target->is_foreign)
        reply_say(out, "loaded %s: %u term%s in another language, whose rules are unchecked",
                  target->name, target->outputs.count, plural(target->outputs.count));
    else
        reply_say(out, "loaded %s: %u input bit%s, %u output bit%s", target->name,
                  target->input_count, plural(target->input_count), target->output_count,
                  plural(target->output_count));
    return true;
}

bool run_save(session *shell, const arguments *given, reply *out) {
    const char *path = given->words.items[0];
    bool updates = shell->resumed && !shell->outer.run && file_is_same(path, shell->resumed);
    if (!updates && !session_check_output(shell, path, &out->error))
        return false;
    if (!is_saved_exploration(path))
        return fail(&out->error, FAILURE_INPUT,
                    "%s: a saved exploration is known by its extension; end the name in .json",
                    path);
    if (!exploration_save(shell->run, path, &out->error))
        return false;
    reply_set(out, "file", json_text(path));
    reply_set(out, "iteration", json_integer(exploration_present(shell->run)));
    reply_say(out, "saved iteration %u in %s", exploration_present(shell->run), path);
    return true;
}

static void list_options(const options *settings, reply *out) {
    json_t *values = json_object();
    reply_set(out, "options", values);
    for (uint32_t index = 0; index < option_count(); index++) {
        const option_info *option = option_at(index);
        text value = {0};
        options_print(&value, settings, option);
        json_put(values, option->name, json_text(text_string(&value)));
        reply_say(out, "%-16s %-8s %s", option->name, text_string(&value), option->help);
        array_free(&value);
    }
}

static bool show_option(const options *settings, const char *name, reply *out) {
    const option_info *option = option_named(name, &out->error);
    if (!option)
        return false;
    text value = {0};
    options_print(&value, settings, option);
    reply_set(out, "option", json_string(option->name));
    reply_set(out, "value", json_text(text_string(&value)));
    reply_say(out, "%s is %s", option->name, text_string(&value));
    array_free(&value);
    return true;
}

/* Takes NAME VALUE, NAME=VALUE and NAME = VALUE. */
bool run_set(session *shell, const arguments *given, reply *out) {
    if (!given->words.count) {
        list_options(session_options(shell), out);
        return true;
    }
    text typed = {0};
    EACH(index, given->words)
        text_format(&typed, "%s%s", index ? " " : "", given->words.items[index]);
    char *name = text_release(&typed), *end = name + strcspn(name, " =");
    const char *value = *end ? end + 1 : NULL;
    if (strncmp(end, " = ", 3) == 0)
        value = end + 3;
    *end = '\0';
    bool done = (!value || session_set(shell, name, value, &out->error)) &&
                show_option(session_options(shell), name, out);
    free(name);
    return done;
}
