/* Writes an exploration as JSON. */
#include "engine/services/saving/saving.h"

#include "engine/base/file.h"
#include "engine/flow/stepper.h"
#include "engine/services/saving/format.h"
#include "engine/services/saving/node_lines.h"
#include "engine/services/saving/rule_copy.h"
#include "engine/services/saving/storage.h"

#include <inttypes.h>

typedef struct {
    const exploration *run;
    term_cone terms;                 /* all that the file refers to, which it does by position */
    ARRAY(const solution *) designs; /* likewise, each once */
} writer;

static json_t *put_list(json_t *object, const char *field) {
    json_t *list = json_array();
    json_put(object, field, list);
    return list;
}

static json_t *term_reference(writer *out, term_id term) {
    term_cone_add(&out->terms, &out->run->target->terms, term);
    return json_integer(term_cone_position(&out->terms, term));
}

static json_t *saved_terms(const writer *out) {
    const term_store *store = &out->run->target->terms;
    json_t *lines = json_array();
    id_list positions = {0};
    EACH(index, out->terms.order) {
        term_id term = out->terms.order.items[index];
        id_span children = term_children(store, term);
        positions.count = 0;
        EACH(child, children)
            array_push(&positions, term_cone_position(&out->terms, children.items[child]));
        json_push(lines, node_line(&out->run->rules, term_symbol(store, term), SPAN_OF(positions)));
    }
    array_free(&positions);
    return lines;
}

static void put_words(writer *out, json_t *object, const word_list *words) {
    json_t *terms = json_array(), *widths = json_array();
    EACH(index, *words) {
        json_push(terms, term_reference(out, words->items[index].term));
        json_push(widths, json_integer(words->items[index].width));
    }
    json_put(object, "words", terms);
    json_put(object, "widths", widths);
}

static json_t *signed_list(const int32_t *numbers, uint32_t count) {
    json_t *list = json_array();
    for (uint32_t index = 0; index < count; index++)
        json_push(list, json_integer(numbers[index]));
    return list;
}

static json_t *saved_module(writer *out) {
    const design *target = out->run->target;
    json_t *module = json_object(), *ports = json_array();
    EACH(index, target->ports) {
        const port *declared = &target->ports.items[index];
        json_push(ports,
                  json_pack("{so sb sb sb si si}", "name", json_text(declared->name), "output",
                            declared->is_output, "signed", declared->is_signed, "vector",
                            declared->is_vector, "msb", declared->msb, "lsb", declared->lsb));
        if (declared->role)
            json_put(json_array_get(ports, index), "role",
                     json_string(saved_roles[declared->role]));
    }
    json_put(module, "name", json_text(target->name));
    json_put(module, "ports", ports);
    if (target->is_foreign)
        json_put(module, "foreign", json_true());
    put_words(out, module, &target->outputs);
    put_storage(module, target);
    json_t *places = target->origins.count ? put_list(module, "places") : NULL;
    EACH(index, target->origins)
        json_push(places, json_pack("{so so}", "word",
                                    term_reference(out, target->origins.items[index].word), "place",
                                    json_text(target->origins.items[index].place)));
    const surroundings *outside = &target->outside;
    if (outside->is_part)
        json_put(module, "part",
                 json_pack("{sb so}", "feeds_logic", outside->feeds_logic, "arrivals",
                           signed_list(outside->arrivals.items, outside->arrivals.count)));
    return module;
}

static json_t *saved_source(const design_source *source) {
    json_t *object = json_object();
    json_put(object, "flags", json_text(text_string(&source->flags)));
    json_put(object, "check", json_string(simulator_names[source->second.tool]));
    json_put(object, "obstacle", json_text(text_string(&source->second.obstacle)));
    return object;
}

static json_t *saved_phase_state(phase_id id, const char *state) {
    const phase_policy *policy = phase_at(id)->policy;
    json_t *list = json_array();
    for (uint32_t i = 0; state && i < policy->state_field_count; i++) {
        int32_t value;
        memcpy(&value, state + policy->state_fields[i].offset, sizeof value);
        json_push(list, json_integer(value));
    }
    return list;
}

static void put_conditions(json_t *object, const options *settings, const delay_model *model) {
    json_t *values = json_object();
    text value = {0};
    for (uint32_t index = 0; index < option_count(); index++) {
        value.count = 0;
        options_print(&value, settings, option_at(index));
        if (option_is_saved(option_at(index)))
            json_put(values, option_at(index)->name, json_text(text_string(&value)));
    }
    array_free(&value);
    json_put(object, "options", values);
    json_put(object, "xor_delay", json_integer(model->xor_delay));
    json_put(object, "arrivals", signed_list(model->arrivals.items, model->arrivals.count));
}

static json_t *saved_rule(const rule *entry) {
    json_t *object = json_object();
    json_put(object, "name", json_text(entry->name));
    json_put(object, "switch", json_string(saved_switches[entry->user_switch]));
    if (!entry->file)
        return object;
    json_put(object, "definition", json_text(entry->definition));
    json_put(object, "summary", json_text(entry->summary));
    json_put(object, "file", json_text(entry->file));
    json_put(object, "line", json_integer(entry->line));
    json_put(object, "phases", json_integer(entry->phases));
    if (entry->declaration)
        json_put(object, "declaration", json_text(entry->declaration));
    if (rule_form_of(entry) != FORM_USUAL)
        json_put(object, entry->compressor ? "compressor" : "unchecked", json_true());
    json_put(object, "retired", json_boolean(entry->retired));
    json_put(object, "unsound", json_boolean(entry->unsound));
    return object;
}

static json_t *saved_configuration(const configuration *under) {
    json_t *object = json_object();
    put_conditions(object, &under->settings, &under->model);
    json_put(object, "enabled", json_ids(SPAN_OF(under->enabled)));
    return object;
}

static bool solutions_equal(const solution *left, const solution *right) {
    return left->cells == right->cells && left->gates == right->gates &&
           left->unfinished == right->unfinished && words_equal(&left->words, &right->words) &&
           arrays_equal(&left->delays, &right->delays);
}

static json_t *design_reference(writer *out, const solution *found) {
    if (!found->words.count)
        return json_null();
    for (uint32_t index = out->designs.count; index-- > 0;)
        if (solutions_equal(out->designs.items[index], found))
            return json_integer(index);
    array_push(&out->designs, found);
    return json_integer(out->designs.count - 1);
}

static json_t *saved_lineage(writer *out, const mapped_lineage *lineage) {
    json_t *object =
        json_pack("{si si si si sI sf}", "born", lineage->born, "parent", lineage->parent, "steps",
                  lineage->steps, "start_steps", lineage->start_steps, "conditions",
                  (json_int_t)lineage->conditions, "area_share", lineage->area_share);
    if (!lineage->basis.count)
        return object;
    put_words(out, object, &lineage->basis);
    json_t *witnesses = put_list(object, "witnesses"), *marks = put_list(object, "marks");
    EACH(index, lineage->witnesses)
        json_push(witnesses, term_reference(out, lineage->witnesses.items[index]));
    EACH(index, lineage->marks) {
        tree_mark mark = lineage->marks.items[index];
        json_push(marks, json_integer(2 * mark.wire + mark.is_inverted));
        json_push(marks, term_reference(out, mark.term));
    }
    return object;
}

static json_t *saved_flip_flops(const mapped_netlist *cells) {
    text lines = {0};
    EACH(index, cells->flip_flops) {
        const mapped_flip_flop *next = &cells->flip_flops.items[index];
        text_format(&lines, " %u %u %u %u %u", next->stored, next->name, next->output,
                    next->stores_inverse, next->gives_inverse);
        for (uint32_t end = 0; end < FLIP_FLOP_ENDS; end++)
            text_format(&lines, " %u", next->ends[end] + 1);
        text_add(&lines, ";");
    }
    json_t *saved = json_string_nocheck(text_string(&lines));
    array_free(&lines);
    return saved;
}

/* Its terms follow from it, and are not stored. */
static json_t *saved_cells(writer *out, const mapped_netlist *cells) {
    mapped_figures figures = cells->figures;
    json_t *object = json_pack("{sf sf si si}", "delay_ps", figures.delay_ps, "area", figures.area,
                               "cells", figures.cells, "overloads", figures.overloads);
    json_t *names = put_list(object, "names"), *times = put_list(object, "bit_ps");
    EACH(index, cells->names)
        json_push(names, json_text(cells->names.items[index]));
    EACH(bit, cells->bit_ps)
        json_push(times, json_real(cells->bit_ps.items[bit]));
    text lines = {0};
    EACH(index, cells->gates) {
        const mapped_gate *next = &cells->gates.items[index];
        text_format(&lines, "%s %u %u", cell_shapes[next->shape].info.name, next->name,
                    next->output);
        for (uint32_t pin = 0; pin < shape_pins(next->shape); pin++)
            text_format(&lines, " %u", next->pins[pin]);
        text_add(&lines, ";");
    }
    json_put(object, "gates", json_string_nocheck(text_string(&lines)));
    array_free(&lines);
    json_put(object, "outputs", json_ids(SPAN_OF(cells->outputs)));
    if (cells->flip_flops.count) {
        json_put(object, "flip_flops", saved_flip_flops(cells));
        json_put(object, "spare_outputs", json_ids(SPAN_OF(cells->spare_outputs)));
    }
    json_put(object, "lineage", saved_lineage(out, &cells->lineage));
    return object;
}

static json_t *saved_design(writer *out, const solution *found) {
    json_t *object = json_object();
    if (found->cells)
        json_put(object, "cells", saved_cells(out, found->cells));
    else
        put_words(out, object, &found->words);
    json_put(object, "delays", signed_list(found->delays.items, found->delays.count));
    json_put(object, "gates", json_integer(found->gates));
    /* As a string, because many tools would round a number of 64 bits. */
    json_put(object, "unfinished", json_sprintf("%" PRIu64, found->unfinished));
    return object;
}

static json_t *saved_tallies(const moment *at) {
    json_t *list = json_array();
    EACH(id, at->tallies) {
        const rule_tally *tally = &at->tallies.items[id];
        if (memcmp(tally, &(rule_tally){0}, sizeof *tally) == 0)
            continue;
        json_t *object = json_pack("{si}", "rule", id);
        for (uint32_t field = 0; field < TALLY_FIELD_COUNT; field++) {
            json_int_t count;
            memcpy(&count, (const char *)tally + saved_tally_fields[field].offset, sizeof count);
            json_put(object, saved_tally_fields[field].name, json_integer(count));
        }
        json_push(list, object);
    }
    return list;
}

static json_t *saved_bans(const moment *at) {
    json_t *list = json_array();
    EACH(id, at->bans) {
        rule_ban ban = at->bans.items[id];
        if (ban.until || ban.times || ban.matches)
            json_push(list, json_pack("{si si si sI}", "rule", id, "until", ban.until, "times",
                                      ban.times, "matches", (json_int_t)ban.matches));
    }
    return list;
}

static json_t *saved_duration(double seconds) {
    return json_integer((json_int_t)(seconds * MICROSECONDS + 0.5));
}

static json_t *saved_pin(writer *out, const pinned_cell *placed) {
    json_t *object = json_pack("{si si si si}", "rule", placed->compressor, "round", placed->round,
                               "reachable", placed->reachable, "unaided", placed->unaided);
    if (placed->column != NO_ID)
        json_put(object, "column", json_integer(placed->column));
    json_t *bits = put_list(object, "bits");
    for (uint32_t i = 0; i < out->run->rules.items[placed->compressor]->cell->input_count; i++)
        json_push(bits, term_reference(out, placed->inputs[i]));
    return object;
}

/* A moment's pins follow from those of the one before, and from its act. */
static void put_act(writer *out, json_t *object, const moment *at) {
    if (at->act.kind != ACT_STEP)
        json_put(object, "only_rule", json_integer(at->act.rule));
    if (at->act.choice.number)
        json_put(object, "match", json_integer(at->act.choice.number));
    if (at->act.choice.owner != NO_ID)
        json_put(object, "class", json_integer(at->act.choice.owner));
    if (at->act.kind == ACT_PLACE)
        json_put(object, "placed", saved_pin(out, &array_last(&at->pins)));
    if (at->act.kind == ACT_UNPIN)
        json_put(object, "pins_left", json_integer(at->pins.count));
}

static json_t *saved_moment(writer *out, const moment *at) {
    json_t *object = json_object(), *witnesses = json_array();
    json_put(object, "phase", json_integer(at->phase));
    json_put(object, "round", json_integer(at->round));
    json_put(object, "round_iteration", json_integer(at->round_iteration));
    json_put(object, "nodes", json_integer(at->nodes));
    json_put(object, "classes", json_integer(at->classes));
    json_put(object, "stop", json_string(stop_names[at->stop]));
    json_put(object, "next", json_string(saved_actions[at->next]));
    json_put(object, "regime", json_integer(at->configuration_index));
    put_act(out, object, at);
    if (at->is_joint)
        json_put(object, "joint", json_true());
    if (at->has_stand_in)
        json_put(object, "stand_in", json_true());
    json_put(object, "seed", design_reference(out, &at->seed));
    json_put(object, "latest", design_reference(out, &at->latest));
    json_put(object, "best", design_reference(out, &at->best));
    json_put(object, "next_seed", design_reference(out, &at->next_seed));
    json_put(object, "round_improved", json_boolean(at->round_improved));
    json_put(object, "base_gates", json_integer(at->entry_gates));
    json_put(object, "notes", saved_phase_state(at->phase, at->phase_state));
    json_put(object, "next_notes", saved_phase_state(at->phase, at->next_phase_state));
    EACH(index, at->witnesses)
        json_push(witnesses, term_reference(out, at->witnesses.items[index]));
    json_put(object, "witnesses", witnesses);
    json_put(object, "tallies", saved_tallies(at));
    json_put(object, "bans", saved_bans(at));
    json_put(object, "search_microseconds", saved_duration(at->search_seconds));
    json_put(object, "apply_microseconds", saved_duration(at->apply_seconds));
    json_put(object, "rebuild_microseconds", saved_duration(at->rebuild_seconds));
    return object;
}

/* Nodes and unions come in batches of one origin. */
typedef struct {
    json_t *batches, *items;
    origin cause;
} batcher;

static void batch_push(batcher *out, origin cause, json_t *item) {
    if (!out->items || cause.rule != out->cause.rule || cause.iteration != out->cause.iteration ||
        cause.reversed != out->cause.reversed) {
        json_t *maker = cause.rule >= RULE_INPUT
                            ? json_string(saved_origins[cause.rule - RULE_INPUT])
                            : json_integer(cause.rule);
        out->items = json_array();
        out->cause = cause;
        json_push(out->batches,
                  json_pack("{so si sb so}", "rule", maker, "iteration", cause.iteration,
                            "reversed", cause.reversed, "items", out->items));
    }
    json_push(out->items, item);
}

static void put_graph(json_t *file, const rulebook *book, const graph_state *state) {
    egraph_image image;
    egraph_export(state->graph, &image);
    batcher nodes = {.batches = json_array()}, unions = {.batches = json_array()};
    EACH(id, image.nodes) {
        node_image node = image.nodes.items[id];
        id_span children = {image.children.items + node.first_child, node.child_count};
        batch_push(&nodes, node.cause, node_line(book, node.label, children));
    }
    EACH(index, image.equalities) {
        equality joined = image.equalities.items[index];
        batch_push(&unions, joined.cause, json_integer(joined.left));
        batch_push(&unions, joined.cause, json_integer(joined.right));
    }
    egraph_image_free(&image);
    json_put(file, "roots", json_ids(SPAN_OF(state->roots)));
    json_put(file, "first_new", json_integer(state->first_new));
    json_put(file, "nodes", nodes.batches);
    json_put(file, "unions", unions.batches);
}

static json_t *saved_exploration(const exploration *run) {
    writer out = {.run = run};
    json_t *file = json_object();
    json_put(file, "format", json_string(SAVED_FORMAT_NAME));
    json_put(file, "version", json_integer(SAVED_FORMAT_VERSION));
    json_put(file, "design", saved_module(&out));
    if (run->source.is_verilog)
        json_put(file, "source", saved_source(&run->source));
    json_put(file, "plain", json_boolean(run->settings.plain));
    put_conditions(file, &run->settings, &run->model);
    json_put(file, "present", json_integer(run->present));
    json_t *rules = put_list(file, "rules"), *configurations = put_list(file, "regimes"),
           *history = put_list(file, "history"), *designs = put_list(file, "designs");
    EACH(id, run->rules)
        json_push(rules, saved_rule(run->rules.items[id]));
    EACH(index, run->configurations)
        json_push(configurations, saved_configuration(run->configurations.items[index]));
    EACH(index, run->history)
        json_push(history, saved_moment(&out, run->history.items[index]));
    EACH(index, out.designs)
        json_push(designs, saved_design(&out, out.designs.items[index]));
    json_put(file, "terms", saved_terms(&out));
    put_graph(file, &run->rules, exploration_now(run)->state);
    json_put(file, "checksum", json_integer(saved_checksum(file)));
    term_cone_free(&out.terms);
    array_free(&out.designs);
    return file;
}

/* One line for each field, and for each object in a list, so that the file can be browsed. */
static void print_file(text *out, json_t *file) {
    const char *name, *separator = "{";
    json_t *value;
    json_object_foreach(file, name, value) {
        text_format(out, "%s\n\"%s\": ", separator, name);
        separator = ",";
        if (!json_is_object(json_array_get(value, 0))) {
            json_append(out, value);
            continue;
        }
        for (size_t index = 0; index < json_array_size(value); index++) {
            text_add(out, index ? ",\n " : "[\n ");
            json_append(out, json_array_get(value, index));
        }
        text_add(out, "]");
    }
    text_add(out, "\n}\n");
}

bool exploration_save(const exploration *run, const char *path, failure *error) {
    json_t *file = saved_exploration(run);
    text contents = {0};
    print_file(&contents, file);
    json_decref(file);
    bool saved = contents.count <= SAVED_BYTE_LIMIT
                     ? file_write(path, contents.items, contents.count, error)
                     : fail(error, FAILURE_INPUT,
                            "%s: the e-graph is too large to save; go back to a smaller one", path);
    array_free(&contents);
    return saved;
}
