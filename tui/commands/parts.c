/* The commands on a design's arithmetic: `parts`, `enter` and `leave`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"
#include "tui/commands/status.h"

static void put_size(json_t *object, const char *depth, const char *gates, circuit_size size) {
    json_put(object, depth, size.is_known ? json_integer(size.depth) : json_null());
    json_put(object, gates, size.is_known ? json_integer(size.gates) : json_null());
}

static json_t *with_sizes(json_t *object, circuit_size before, circuit_size after) {
    put_size(object, "depth_before", "gates_before", before);
    put_size(object, "depth_after", "gates_after", after);
    return object;
}

static const part_list *list_parts(session *shell, failure *error) {
    const part_list *list = parts_listed(shell->run, &shell->views);
    if (!cancelled(shell->cancel))
        return list;
    failure_set(error, FAILURE_INTERRUPTED, "interrupted");
    return NULL;
}

bool run_parts(session *shell, const arguments *given, reply *out) {
    (void)given;
    const part_list *list = list_parts(shell, &out->error);
    if (!list)
        return false;
    json_t *entries = json_array();
    reply_set(out, "apart", json_boolean(exploration_is_apart(shell->run)));
    reply_set(out, "parts", entries);
    EACH(index, list->items) {
        const part_report *part = &list->items.items[index];
        json_t *entry = json_pack(
            "{si so so si si so si}", "number", index + 1, "source", json_text(part->place),
            "operands", json_text(part->form), "bits", part->width, "arrives", part->arrives, "due",
            part->due ? json_integer(part->due) : json_null(), "same_as", part->twin + 1);
        json_push(entries, with_sizes(entry, part->before, part->after));
    }
    reply_set(out, "control", with_sizes(json_object(), list->control_before, list->control_after));
    shell->views.shown = &parts_view;
    show_view(shell, out);
    return true;
}

bool run_enter(session *shell, const arguments *given, reply *out) {
    if (shell->outer.run)
        return fail(&out->error, FAILURE_INPUT, "this is a part already; 'leave' it first");
    const part_list *list = list_parts(shell, &out->error);
    if (list && !list->items.count)
        return fail(&out->error, FAILURE_INPUT, "this design has no parts to enter; see 'parts'");
    uint32_t number;
    if (!list || !argument_number(given->words.items[0], "a number from 'parts'", 1,
                                  list->items.count, &number, &out->error))
        return false;
    const part_report *part = &list->items.items[number - 1];
    text title = {0};
    text_format(&title, "%s%s%s", part->form, *part->place ? " at " : "", part->place);
    bool entered = session_enter(shell, number - 1, &out->message, &out->error);
    if (entered) {
        reply_status_fields(out, shell->run);
        reply_say(out, "entered part %u, %s; 'leave' returns", number, text_string(&title));
    }
    array_free(&title);
    return entered;
}

bool run_leave(session *shell, const arguments *given, reply *out) {
    (void)given;
    if (!shell->outer.run)
        return fail(&out->error, FAILURE_INPUT,
                    "this is the whole design; 'enter N' steps into a part");
    session_leave(shell);
    reply_status_fields(out, shell->run);
    reply_say(out, "back in %s, at iteration %u", exploration_design(shell->run)->name,
              exploration_present(shell->run));
    return true;
}
