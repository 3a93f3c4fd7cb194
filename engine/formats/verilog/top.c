#include "engine/formats/verilog/top.h"

enum { LISTED_BYTES = 1200 };

typedef ARRAY(const char *) key_list;

/* A copy of a module with other parameters goes by the name of the original. */
static const char *written_name(const json_t *modules, const char *key) {
    const char *original = yosys_attribute(json_object_get(modules, key), "hdlname");
    return yosys_name(*key == '$' && original ? original : key);
}

/* A test bench has none. */
static bool has_output(json_t *module) {
    const char *name;
    json_t *declared;
    json_object_foreach(json_object_get(module, "ports"), name, declared) {
        const char *direction = json_string_value(json_object_get(declared, "direction"));
        if (direction && strcmp(direction, "input") != 0)
            return true;
    }
    return false;
}

/* The set of the names of the modules that others instantiate. */
static json_t *find_instantiated(json_t *modules) {
    json_t *found = json_object(), *module, *instance;
    const char *key, *name;
    json_object_foreach(modules, key, module) {
        if (!has_output(module))
            continue;
        json_object_foreach(json_object_get(module, "cells"), name, instance) {
            const char *type = yosys_type(instance);
            if (json_object_get(modules, type) &&
                strcmp(written_name(modules, type), written_name(modules, key)) != 0)
                json_object_set_new(found, written_name(modules, type), json_true());
        }
    }
    return found;
}

static key_list find_candidates(json_t *modules, const key_list *all) {
    key_list candidates = {0}, marked = {0};
    json_t *instantiated = find_instantiated(modules);
    EACH(i, *all) {
        json_t *module = json_object_get(modules, all->items[i]);
        if (yosys_attribute(module, "top"))
            array_push(&marked, all->items[i]);
        if (has_output(module) && !yosys_attribute(module, "blackbox") &&
            !json_object_get(instantiated, yosys_name(all->items[i])))
            array_push(&candidates, all->items[i]);
    }
    if (marked.count || !candidates.count) {
        candidates.count = 0;
        array_append(&candidates, *(marked.count ? &marked : all));
    }
    json_decref(instantiated);
    array_free(&marked);
    return candidates;
}

static char *list_names(const key_list *keys) {
    text names = {0};
    for (uint32_t i = 0; i < keys->count; i++) {
        if (names.count > LISTED_BYTES) {
            text_format(&names, " and %u more", keys->count - i);
            break;
        }
        text_format(&names, "%s%s", i ? ", " : "", yosys_name(keys->items[i]));
    }
    return text_release(&names);
}

static const char *choose_named(const staging *stage, const key_list *all, const char *wanted,
                                failure *error) {
    EACH(i, *all)
        if (!strcmp(yosys_name(all->items[i]), yosys_name(wanted)))
            return all->items[i];
    char *names = list_names(all);
    staging_refuse(stage, NULL, error, "there is no module '%.200s'; give --top one of: %s", wanted,
                   names);
    free(names);
    return NULL;
}

static const char *choose_unused(const staging *stage, json_t *modules, const key_list *all,
                                 failure *error) {
    key_list candidates = find_candidates(modules, all);
    const char *chosen = candidates.count == 1 ? candidates.items[0] : NULL;
    if (!chosen) {
        char *names = list_names(&candidates);
        staging_refuse(stage, NULL, error, "%u modules could be the top one; choose with --top: %s",
                       candidates.count, names);
        free(names);
    }
    array_free(&candidates);
    return chosen;
}

const char *top_choose(const staging *stage, json_t *modules, const char *wanted, failure *error) {
    key_list all = {0};
    const char *key, *chosen = NULL;
    json_t *module;
    json_object_foreach(modules, key, module) {
        if (*key != '$')
            array_push(&all, key);
    }
    if (!all.count)
        staging_refuse(stage, NULL, error, "there is no module in it; give a file that has one");
    else if (wanted)
        chosen = choose_named(stage, &all, wanted, error);
    else
        chosen = choose_unused(stage, modules, &all, error);
    array_free(&all);
    return chosen;
}
