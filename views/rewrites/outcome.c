/* The end of the changes view: how the best design changed, and which rewrites did it. */
#include "views/rewrites/rewrites.h"

#include "views/array/dots.h"
#include "views/classes/detail.h"
#include "views/common/cache.h"
#include "views/rewrites/gain.h"

enum { TOLD_BITS = 8, TOLD_CAUSES = 4, TOLD_ADDERS = 24 };

static void tell_causes(text *out, exploration *run, view_state *state, id_span causes) {
    const change_list *list = changes_of(run, state);
    rule_id last = NO_ID;
    for (uint32_t at = 0; at < LESSER(causes.count, TOLD_CAUSES); at++) {
        change made = list->items.items[causes.items[at]];
        caption name = class_name(run, state, made.owner);
        text_add(out, at ? ", " : " by ");
        if (made.joint.cause.rule != last)
            text_format(out, "%s at ",
                        rulebook_name(exploration_rules(run), made.joint.cause.rule));
        text_add(out, *name.string ? name.string
                                   : figure_class(exploration_design(run), made.owner).string);
        last = made.joint.cause.rule;
    }
    if (causes.count > TOLD_CAUSES)
        text_format(out, " and %s more", figure_count(causes.count - TOLD_CAUSES).string);
}

static void tell_depths(text *out, exploration *run, view_state *state) {
    depth_change_list moved = depth_changes(run);
    for (uint32_t at = 0; at < LESSER(moved.count, TOLD_BITS); at++) {
        depth_change next = moved.items[at];
        id_list causes = {0};
        depth_change_print(out, exploration_design(run), next);
        /* What a sum owes to the rewrites is told once for all its bits. */
        if (moment_is_on_bits(exploration_now(run))) {
            causes_of(changes_of(run, state), next, &causes);
            tell_causes(out, run, state, SPAN_OF(causes));
            text_add(out, causes.count ? ""
                          : next.is > next.was
                              ? ": the design as a whole gains by that"
                              : ": the e-graph had that before, or no one rule gave it");
        }
        text_add(out, "\n");
        array_free(&causes);
    }
    if (moved.count > TOLD_BITS)
        text_format(out, "%s changed too\n", figure_of(moved.count - TOLD_BITS, "more bit").string);
    array_free(&moved);
}

static void tell_adder(text *out, const dot_diagram *diagram, uint32_t index) {
    const dot_adder *adder = &diagram->adders.items[index];
    text_format(out, "%s in column %u:", adder_name(diagram, index).string,
                adder_column(diagram, adder));
    for (uint32_t at = 0; at < adder->input_count; at++)
        text_format(out, "%s %s", at ? " +" : "",
                    diagram->dots.items[adder->inputs[at]].name.string);
    for (uint32_t at = 0; at < adder->output_count; at++)
        if (adder->outputs[at] != NO_ID)
            text_format(out, "%s %s", at ? "," : " →",
                        diagram->dots.items[adder->outputs[at]].name.string);
}

void describe_new_adders(text *out, exploration *run, view_state *state, const char *ending) {
    const diagram_set *set = diagrams_of(run, state);
    uint32_t count = 0;
    EACH(array, set->arrays)
        EACH(index, set->arrays.items[array].adders)
            if (set->arrays.items[array].adders.items[index].placed == exploration_present(run) &&
                count++ < TOLD_ADDERS) {
                tell_adder(out, &set->arrays.items[array], index);
                text_add(out, ending);
            }
    if (count > TOLD_ADDERS)
        text_format(out, "and %s%s", figure_of(count - TOLD_ADDERS, "more adder").string, ending);
}

static void tell_whole(text *out, exploration *run, view_state *state, const moment *before) {
    const moment *now = exploration_now(run);
    change_list *list = changes_of(run, state);
    id_list used = {0};
    causes_of(list, (depth_change){.is_estimate = true}, &used);
    if (now->latest.cells && before->latest.cells)
        text_format(out, "The latest design went from %.1f ps and area %.5g to %.1f ps and %.5g",
                    before->latest.cells->figures.delay_ps, before->latest.cells->figures.area,
                    now->latest.cells->figures.delay_ps, now->latest.cells->figures.area);
    else if (words_equal(&now->best.words, &before->best.words))
        text_add(out, "It is the same");
    else if (now->best.gates != before->best.gates)
        text_format(out, "It went from %s to %s", figure_count(before->best.gates).string,
                    figure_of(now->best.gates, "gate").string);
    else
        text_add(out, "It has a new form");
    tell_causes(out, run, state, SPAN_OF(used));
    text_add(out, "\n");
    array_free(&used);
}

static void story_free(void *story) {
    array_free((text *)story);
    free(story);
}

void draw_outcome(canvas *page, exploration *run, view_state *state) {
    text *story = cache_find(state, CACHED_OUTCOME, graph_key(run));
    if (!story) {
        story = cache_keep(state, CACHED_OUTCOME, graph_key(run), allocate(1, sizeof *story),
                           story_free);
        tell_whole(story, run, state, exploration_moment(run, exploration_present(run) - 1));
        if (!exploration_now(run)->latest.cells) {
            describe_new_adders(story, run, state, "\n");
            tell_depths(story, run, state);
        }
    }
    canvas_add(page, STYLE_HEADING, "── The best design");
    canvas_newline(page);
    canvas_tab(page, 2);
    canvas_paragraph(page, STYLE_PLAIN, text_string(story));
}
