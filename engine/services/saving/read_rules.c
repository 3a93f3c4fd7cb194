/* Reads a saved exploration's rules. Built-in ones are found by name, as releases add and drop
 * them; a user's are loaded and checked again. */
#include "engine/services/saving/reader.h"

#include "engine/services/saving/rule_copy.h"

static void search_nothing(const rewrite *self, const void *context, proposals *offers) {
    (void)self, (void)context, (void)offers;
}

/* A rule that this release does not have still lends its name to what it made. */
static rule *add_departed(rulebook *book, const char *name) {
    static const dynamic_rule departed = {.shape = "", .summary = "no longer built in"};
    rule entry = {.name = duplicate_string(name),
                  .definition = duplicate_string(departed.shape),
                  .summary = duplicate_string(departed.summary),
                  .retired = true,
                  .dynamic = &departed,
                  .action = {.id = book->count, .search = search_nothing}};
    array_push(book, duplicate(&entry, 1, sizeof entry));
    return array_last(book);
}

static rule *find_builtin(rulebook *book, const char *name) {
    EACH(id, *book)
        if (!book->items[id]->file && strcmp(book->items[id]->name, name) == 0)
            return book->items[id];
    return add_departed(book, name);
}

static char *read_line(saved_reader *in, const json_t *object, const char *name) {
    const char *line = saved_string(in, object, name);
    saved_require(in, !strchr(line, '\n'), "a rule's %s is malformed", name);
    return (char *)line;
}

static rule *read_user_rule(saved_reader *in, const json_t *object) {
    rule saved = {.name = read_line(in, object, "name"),
                  .definition = read_line(in, object, "definition"),
                  .summary = read_line(in, object, "summary"),
                  .file = (char *)saved_string(in, object, "file"),
                  .line = saved_count(in, object, "line"),
                  .phases =
                      (uint32_t)saved_number(in, object, "phases", 1, (1 << phase_count()) - 1),
                  .retired = saved_flag(in, object, "retired"),
                  .unsound = saved_flag(in, object, "unsound")};
    if (json_object_get(object, "declaration"))
        saved.declaration = read_line(in, object, "declaration");
    if (in->damaged)
        return NULL;
    rule_form form = json_object_get(object, "compressor")  ? FORM_COMPRESSOR
                     : json_object_get(object, "unchecked") ? FORM_UNCHECKED
                                                            : FORM_USUAL;
    failure why;
    rule *copy = rule_copy(in->run, &saved, form, &why);
    if (copy)
        copy->retired = saved.retired;
    else
        saved_require(in, false, "its rule %.60s does not load (%.*s)", saved.name,
                      (int)strcspn(why.message, "\n"), why.message);
    return copy;
}

/* A built-in rule is back in force once the user's rule that replaced it is gone. */
static void revive_builtins(rulebook *book, uint32_t builtin_count) {
    failure unused;
    for (uint32_t id = 0; id < builtin_count; id++)
        if (book->items[id]->retired && !rulebook_find(book, book->items[id]->name, &unused))
            book->items[id]->retired = false;
}

void restore_rules(saved_reader *in, const json_t *file) {
    rulebook *book = &in->run->rules;
    uint32_t builtin_count = book->count;
    const json_t *list = saved_list(in, file, "rules");
    saved_require(in, json_array_size(list) <= RULE_LIMIT - builtin_count, "it has too many rules");
    EACH_SAVED(in, index, list) {
        const json_t *object = json_array_get(list, index);
        rule *entry = json_object_get(object, "definition")
                          ? read_user_rule(in, object)
                          : find_builtin(book, read_line(in, object, "name"));
        if (!entry)
            return;
        entry->user_switch = saved_choice(in, object, "switch", saved_switches, RULE_SWITCH_COUNT);
        array_push(&in->rules, entry->action.id);
    }
    revive_builtins(book, builtin_count);
}
