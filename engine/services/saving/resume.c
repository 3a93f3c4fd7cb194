/* Opens a saved exploration: tells what kind of file it is, then reads its parts in order. */
#include "engine/services/saving/saving.h"

#include "engine/base/encoding.h"
#include "engine/base/file.h"
#include "engine/formats/second_reading.h"
#include "engine/services/saving/reader.h"

enum { SLOWEST_XOR = 100 * GATE_DELAY };

/* An option that the file lacks keeps its default, and one that this release lacks is ignored. */
static options read_options(saved_reader *in, const json_t *object, bool plain) {
    const json_t *values = json_object_get(object, "options");
    saved_require(in, json_is_object(values), "its options are missing");
    options settings = options_default(plain);
    for (uint32_t index = 0; index < option_count(); index++) {
        const char *name = option_at(index)->name;
        failure why;
        if (option_is_saved(option_at(index)) && json_object_get(values, name) &&
            !options_set(&settings, name, saved_string(in, values, name), &why))
            saved_require(in, false, "%s", why.message);
    }
    return settings;
}

static void read_model(saved_reader *in, const json_t *object, const options *settings,
                       delay_model *model) {
    model->keeps_adders = settings->map;
    model->xor_delay = (delay)saved_number(in, object, "xor_delay", GATE_DELAY, SLOWEST_XOR);
    saved_arrivals(in, object, &model->arrivals);
}

/* Rules that the file's release did not have count as having run, or they would reopen its end. */
static void add_newer_rules(const saved_reader *in, configuration *under) {
    const rulebook *book = &in->run->rules;
    bool *is_listed = allocate(book->count, sizeof *is_listed);
    EACH(index, in->rules)
        is_listed[in->rules.items[index]] = true;
    EACH(id, *book)
        if (!is_listed[id] && rule_is_enabled(book->items[id], &under->settings))
            array_push(&under->enabled, id);
    free(is_listed);
    array_sort(&under->enabled, id_order);
}

static void read_configuration(saved_reader *in, const json_t *object) {
    array_push(&in->run->configurations, allocate(1, sizeof(configuration)));
    configuration *under = array_last(&in->run->configurations);
    under->settings = read_options(in, object, in->run->settings.plain);
    read_model(in, object, &under->settings, &under->model);
    const json_t *enabled = saved_list(in, object, "enabled");
    EACH_SAVED(in, index, enabled)
        array_push(&under->enabled, saved_reference(in, json_array_get(enabled, index), "enabled",
                                                    SPAN_OF(in->rules)));
    add_newer_rules(in, under);
}

static void read_source(saved_reader *in, const json_t *object, design_source *source) {
    if (!object)
        return;
    source->is_verilog = true;
    text_add(&source->flags, saved_string(in, object, "flags"));
    source->second.tool = saved_choice(in, object, "check", simulator_names, SIMULATOR_COUNT);
    text_add(&source->second.obstacle, saved_string(in, object, "obstacle"));
}

/* A large design that an earlier release took whole goes on so. */
static void keep_whole(exploration *run) {
    const moment *first = exploration_moment(run, 0);
    const options *then = &run->configurations.items[first->configuration_index]->settings;
    if (phase_wanted_from(0, &run->memo, run->target, then) || !first->phase)
        return;
    run->settings.apart = APART_OFF;
    EACH(index, run->configurations)
        run->configurations.items[index]->settings.apart = APART_OFF;
}

static void read_exploration(saved_reader *in, json_t *file, cancel_flag cancel) {
    restore_design(in, file);
    options settings = read_options(in, file, saved_flag(in, file, "plain"));
    in->run = exploration_blank(in->target, &settings, cancel);
    read_source(in, json_object_get(file, "source"), &in->run->source);
    read_model(in, file, &settings, &in->run->model);
    restore_rules(in, file);
    const json_t *configurations = saved_list(in, file, "regimes");
    EACH_SAVED(in, index, configurations)
        read_configuration(in, json_array_get(configurations, index));
    restore_history(in, file);
    if (!in->damaged)
        keep_whole(in->run);
    restore_graph(in, file);
}

static void check_sum(saved_reader *in, json_t *file) {
    if (!json_object_get(file, "checksum"))
        return;
    int64_t expected = saved_number(in, file, "checksum", 0, UINT32_MAX);
    json_object_del(file, "checksum");
    saved_require(in, saved_checksum(file) == expected,
                  "it has changed since it was saved (if you edited it, delete its \"checksum\")");
}

static bool check_format(const char *name, const json_t *file, failure *error) {
    const char *format = json_string_value(json_object_get(file, "format"));
    if (!format || strcmp(format, SAVED_FORMAT_NAME) != 0)
        return fail(error, FAILURE_INPUT,
                    "%s: this JSON is not a saved exploration; give a file that 'save' wrote",
                    name);
    json_int_t version = json_integer_value(json_object_get(file, "version"));
    return version <= SAVED_FORMAT_VERSION ||
           fail(error, FAILURE_INPUT,
                "%s: this exploration was saved in format version %lld, and this optimult reads up "
                "to version %d; open it with a newer optimult",
                name, version, SAVED_FORMAT_VERSION);
}

static json_t *parse(const char *name, const char *bytes, size_t count, failure *error) {
    json_error_t fault;
    json_t *file = json_loadb(bytes, count, JSON_REJECT_DUPLICATES, &fault);
    text decoded = {0};
    if (!file && decode_text(bytes, count, &decoded))
        file = json_loads(text_string(&decoded), JSON_REJECT_DUPLICATES, &fault);
    array_free(&decoded);
    if (!file && json_error_code(&fault) == json_error_out_of_memory)
        memory_exhausted();
    if (!file)
        failure_set(error, FAILURE_INPUT,
                    "%s:%d: this is not a saved exploration, or it is damaged: %s; use another "
                    "copy, or start again from the design",
                    name, GREATER(fault.line, 1), fault.text);
    return file;
}

exploration *exploration_restore(const char *file, const char *bytes, size_t count,
                                 cancel_flag cancel, failure *error) {
    json_t *contents = parse(file, bytes, count, error);
    if (!contents || !check_format(file, contents, error)) {
        json_decref(contents);
        return NULL;
    }
    saved_reader in = {.file = file, .error = error, .target = allocate(1, sizeof(design))};
    saved_number(&in, contents, "version", 1, SAVED_FORMAT_VERSION);
    check_sum(&in, contents);
    read_exploration(&in, contents, cancel);
    json_decref(contents);
    array_free(&in.terms, &in.rules, &in.defined);
    EACH(index, in.designs)
        solution_free(&in.designs.items[index]);
    array_free(&in.designs);
    if (!in.damaged)
        return in.run;
    exploration_free(in.run);
    return NULL;
}

static exploration *resume(const char *path, cancel_flag cancel, failure *error) {
    text contents = {0};
    exploration *run =
        file_read_bytes(path, SAVED_BYTE_LIMIT, &contents, error)
            ? exploration_restore(path, text_string(&contents), contents.count, cancel, error)
            : NULL;
    array_free(&contents);
    return run;
}

bool is_saved_exploration(const char *source) {
    return file_has_extension(source, ".json");
}

exploration *exploration_open(const design_request *request, const options *settings,
                              cancel_flag cancel, failure *error) {
    if (!request_check(request, error))
        return NULL;
    if (is_saved_exploration(request->files.items[0]))
        return resume(request->files.items[0], cancel, error);
    design_source source = {0};
    design_request asked = *request;
    asked.dialect.is_plain = settings->plain;
    design *target = design_read(&asked, &source, cancel, error);
    exploration *run = NULL;
    if (target && second_reading_make(&source, target, settings->source_check, cancel, error))
        run = exploration_create(target, settings, cancel, error);
    else
        design_free(target);
    if (run)
        run->source = source;
    else
        design_source_free(&source);
    return run;
}
