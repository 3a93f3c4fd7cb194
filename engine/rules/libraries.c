#include "engine/rules/libraries.h"

#include "engine/base/hash.h"

static uint64_t hash_string(uint64_t hash, const char *string) {
    do
        hash = hash_mix(hash, (unsigned char)*string);
    while (*string++);
    return hash;
}

const char *library_paths(const options *settings) {
    return *settings->liberty ? settings->liberty : cell_library_fallback();
}

static void release_library(void *library) {
    cell_library_free(library);
}

const cell_library *library_of(memo *known, const options *settings, failure *error) {
    const char *paths = library_paths(settings);
    if (!paths) {
        failure_set(
            error, FAILURE_INPUT,
            "this needs a cell library: give --liberty FILE or 'set liberty FILE', or install the package qflow-tech-osu018");
        return NULL;
    }
    memo_key key = {"library", hash_string(hash_string(1, paths), settings->dont_use)};
    cell_library *library = memo_find(known, key);
    if (library)
        return library;
    library = cell_library_read(paths, settings->dont_use, error);
    return library ? memo_keep(known, key, library, release_library) : NULL;
}

static bool is_repeater(const library_cell *cell) {
    return cell && cell->input_count == 1 && cell->output_count == 1;
}

bool timing_setup_of(memo *known, const options *settings, const delay_model *model,
                     timing_setup *out, failure *error) {
    const cell_library *library = library_of(known, settings, error);
    if (!library)
        return false;
    const char *driver = *settings->driver ? settings->driver : library->driver;
    *out = (timing_setup){library, cell_library_find(library, driver),
                          settings->output_load == OPTION_AUTO ? (float)library->load
                                                               : (float)settings->output_load / 100,
                          (float)settings->wire_load / 100, &model->arrivals};
    if (is_repeater(out->driver))
        return true;
    suggestion meant = {.typed = driver};
    const char *example = NULL;
    EACH(i, library->cells)
        if (is_repeater(&library->cells.items[i])) {
            example = library->cells.items[i].name;
            suggestion_consider(&meant, example);
        }
    if (!example)
        return fail(
            error, FAILURE_INPUT,
            "cannot map into %s: none of its inverters has both delay and transition tables",
            library->name);
    return fail(error, FAILURE_INPUT, "driver: %s has no inverter or buffer '%.80s'; try %s",
                library->name, driver, meant.nearest ? meant.nearest : example);
}

uint32_t mapping_conditions(const options *settings) {
    const char *texts[] = {settings->liberty, settings->dont_use, settings->driver,
                           settings->arrival};
    int32_t numbers[] = {settings->output_load, settings->wire_load, settings->time_target,
                         settings->effort};
    uint64_t hash = 1;
    for (uint32_t i = 0; i < COUNT_OF(texts); i++)
        hash = hash_mix(hash_string(hash, texts[i]), (uint32_t)numbers[i]);
    return (uint32_t)hash;
}
