#include "engine/formats/project/top.h"

#include "engine/formats/project/places.h"

enum { LISTED_BYTES = 1200 };

typedef ARRAY(const char *) name_list;

static int name_order(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* A test bench, which has no outputs, does not count. */
static bool is_instantiated(const module_index *modules, const name_list *all, const char *name) {
    EACH(i, *all) {
        const char *user = all->items[i];
        const json_t *instances = json_object_get(json_object_get(modules, user), "instances");
        if (user != name && module_has(modules, user, "has_output") &&
            json_object_get(instances, name))
            return true;
    }
    return false;
}

static bool is_candidate(const module_index *modules, const name_list *all, const char *name) {
    bool is_empty =
        !module_has(modules, name, "has_logic") && !module_has(modules, name, "instances");
    return module_has(modules, name, "has_output") && !is_empty &&
           !module_has(modules, name, "is_black_box") && !is_instantiated(modules, all, name);
}

static name_list find_candidates(const module_index *modules, const name_list *all) {
    name_list candidates = {0};
    EACH(i, *all)
        if (module_has(modules, all->items[i], "is_marked_top"))
            array_push(&candidates, all->items[i]);
    if (candidates.count)
        return candidates;
    EACH(i, *all)
        if (is_candidate(modules, all, all->items[i]))
            array_push(&candidates, all->items[i]);
    if (!candidates.count)
        array_append(&candidates, *all);
    return candidates;
}

static char *list_names(const name_list *names) {
    text listed = {0};
    for (uint32_t i = 0; i < names->count; i++) {
        if (listed.count > LISTED_BYTES) {
            text_format(&listed, " and %u more", names->count - i);
            break;
        }
        text_format(&listed, "%s%s", i ? ", " : "", names->items[i]);
    }
    return text_release(&listed);
}

static const char *choose_named(const project *sources, const name_list *all, const char *wanted,
                                failure *error) {
    EACH(i, *all)
        if (!strcmp(all->items[i], wanted + (*wanted == '\\')))
            return all->items[i];
    char *names = list_names(all);
    place_refuse(sources, NULL, error, "there is no module '%.200s'; give --top one of: %s", wanted,
                 names);
    free(names);
    return NULL;
}

static const char *choose_unused(const project *sources, const module_index *modules,
                                 const name_list *all, failure *error) {
    name_list candidates = find_candidates(modules, all);
    const char *chosen = candidates.count == 1 ? candidates.items[0] : NULL;
    if (!chosen) {
        char *names = list_names(&candidates);
        place_refuse(sources, NULL, error, "%u modules could be the top one; choose with --top: %s",
                     candidates.count, names);
        free(names);
    }
    array_free(&candidates);
    return chosen;
}

const char *top_choose(const project *sources, module_index *modules, failure *error) {
    name_list all = {0};
    const char *name, *chosen = NULL;
    json_t *module;
    json_object_foreach(modules, name, module) {
        if (module_has(modules, name, "is_defined"))
            array_push(&all, name);
    }
    array_sort(&all, name_order);
    if (!all.count)
        place_refuse(sources, NULL, error, "there is no module in it; give a file that has one");
    else if (sources->request.top)
        chosen = choose_named(sources, &all, sources->request.top, error);
    else
        chosen = choose_unused(sources, modules, &all, error);
    array_free(&all);
    return chosen;
}
