/* The part of inspect.h and exploration.h that lists a design's arithmetic, and opens one entry. */
#include "engine/flow/stepper.h"
#include "engine/phases/divide/apart.h"
#include "engine/phases/divide/divide.h"

/* Under the options of the present iteration, which is what its lemmas were made for. */
static rule_context context_now(const exploration *run) {
    return exploration_context(run, exploration_now(run));
}

bool exploration_is_apart(const exploration *run) {
    if (run->settings.plain)
        return false;
    rule_context now = context_now(run);
    return now.lemmas.count || (phase_at(exploration_now(run)->phase)->level == ON_PRODUCTS &&
                                prepass_does(&now, JOB_APART));
}

static uint32_t in_gates(delay time) {
    return (uint32_t)(time + GATE_DELAY / 2) / GATE_DELAY;
}

static circuit_size size_of(bool is_known, part_figures figures) {
    return (circuit_size){is_known, in_gates(figures.ends), figures.gates};
}

static const char *place_of(const design *target, term_id whole) {
    EACH(i, target->origins)
        if (target->origins.items[i].word == whole)
            return target->origins.items[i].place;
    return "";
}

part_list exploration_parts(const exploration *run) {
    part_list list = {0};
    if (run->settings.plain)
        return list;
    rule_context now = context_now(run);
    timetable table = timetable_of(&now);
    EACH(index, table.items) {
        const design_part *part = &table.parts->items.items[index];
        const part_times *times = &table.items.items[index];
        text form = {0};
        part_describe(&form, table.parts, index);
        array_push(&list.items,
                   (part_report){place_of(run->target, part->word), text_release(&form),
                                 part->width, in_gates(times->latest), in_gates(times->due),
                                 times->twin, size_of(times->textbook, times->before),
                                 size_of(times->result, times->after)});
    }
    list.control_before = size_of(true, control_figures(&table, table.parts->control.as_it_came));
    list.control_after = size_of(table.control_is_done, control_figures(&table, table.control));
    timetable_free(&table);
    return list;
}

void part_list_free(part_list *list) {
    EACH(i, list->items)
        free(list->items.items[i].form);
    array_free(&list->items);
}

exploration *exploration_of_part(const exploration *whole, uint32_t index, failure *error) {
    rule_context now = context_now(whole);
    timetable table = timetable_of(&now);
    assert(index < table.items.count);
    options settings;
    design *shape = part_as_timed(&now, &table, index, &settings);
    timetable_free(&table);
    settings.provenance = whole->settings.provenance;
    if (!cancelled(whole->cancel))
        return exploration_create(shape, &settings, whole->cancel, error);
    design_free(shape);
    failure_set(error, FAILURE_INTERRUPTED, "interrupted");
    return NULL;
}
