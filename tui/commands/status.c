/* The commands `status` and `history`. */
#include "tui/commands/status.h"

#include "engine/flow/delivery.h"
#include "engine/formats/second_reading.h"
#include "tui/commands/handlers.h"
#include "views/array/placing.h"

static bool is_finished(const depth_profile *profile) {
    EACH(bit, profile->is_estimate)
        if (profile->is_estimate.items[bit])
            return false;
    return true;
}

/* Plain mode extracts nothing, so it has no delays. */
static depth_profile depths_of(const exploration *run, const solution *found) {
    return exploration_is_plain(run) ? (depth_profile){0} : exploration_depths(run, found);
}

static json_t *stop_field(const moment *at) {
    return at->stop == STOP_NONE ? json_null() : json_string(stop_names[at->stop]);
}

static void put_moment(json_t *fields, const moment *at) {
    json_put(fields, "phase", json_integer(at->phase));
    json_put(fields, "round", json_integer(at->round));
    json_put(fields, "iteration", json_integer(at->iteration));
    json_put(fields, "nodes", json_integer(at->nodes));
    json_put(fields, "classes", json_integer(at->classes));
    json_put(fields, "stop", stop_field(at));
}

void put_cells(json_t *fields, const mapped_netlist *cells) {
    if (!cells)
        return;
    json_put(fields, "delay_ps", json_real(cells->figures.delay_ps));
    json_put(fields, "area", json_real(cells->figures.area));
    json_put(fields, "cells", json_integer(cells->figures.cells));
    json_put(fields, "overloads", json_integer(cells->figures.overloads));
}

static json_t *reasons_field(const string_list *reasons) {
    json_t *list = json_array();
    EACH(at, *reasons)
        json_push(list, json_text(reasons->items[at]));
    return list;
}

void put_registers(json_t *fields, const exploration *run, const solution *found) {
    const pipeline *staged = exploration_pipeline(run, found);
    json_put(fields, "registers",
             json_integer((staged ? staged->shape : exploration_design(run))->kept.bits.count));
    if (found->cells) {
        string_list behavioural = exploration_behavioural(run, found);
        json_put(fields, "flip_flops",
                 json_integer(exploration_cells(run, found)->flip_flops.count));
        json_put(fields, "behavioural", reasons_field(&behavioural));
        string_list_free(&behavioural);
    }
    if (!staged)
        return;
    json_put(fields, "depth", json_integer(staged->depth));
    json_put(fields, "held", reasons_field(&staged->reasons));
}

static void say_reasons(reply *out, const string_list *reasons) {
    enum { TOLD_REASONS = 8 };
    for (uint32_t at = 0; at < LESSER(reasons->count, TOLD_REASONS); at++)
        reply_say(out, "  %s", reasons->items[at]);
    if (reasons->count > TOLD_REASONS)
        reply_say(out, "  and so do %u more; --json lists them all", reasons->count - TOLD_REASONS);
}

static void say_flip_flops(reply *out, const exploration *run, const solution *found,
                           const storage *kept) {
    uint32_t count = kept->bits.count, in_cells = exploration_cells(run, found)->flip_flops.count;
    bool is_period = !kept->verbatim.count;
    EACH(at, kept->bits)
        is_period &= controls_equal(kept->bits.items[at].controls[CONTROL_CLOCK],
                                    kept->bits.items[0].controls[CONTROL_CLOCK]);
    if (in_cells < count)
        reply_say(
            out,
            "%u register bit%s, %u in the library's flip-flops; the others are NOT TIMED, and count as ports",
            count, plural(count), in_cells);
    else if (count)
        reply_say(out, "%u register bit%s in the library's flip-flops; the delay is the %s", count,
                  plural(count),
                  is_period ? "least clock period" : "longest path between them and the ports");
    string_list behavioural = exploration_behavioural(run, found);
    say_reasons(out, &behavioural);
    string_list_free(&behavioural);
}

void say_registers(reply *out, const exploration *run, const solution *found) {
    const options *settings = exploration_options(run);
    const pipeline *staged = exploration_pipeline(run, found);
    const storage *kept = &(staged ? staged->shape : exploration_design(run))->kept;
    uint32_t count = kept->bits.count;
    bool in_cells = found->cells && settings->map;
    if (in_cells)
        say_flip_flops(out, run, found, kept);
    else if (staged)
        reply_say(out, "%u register bit%s, with at most %u gate%s in a stage", count, plural(count),
                  staged->depth, plural(staged->depth));
    else if (count)
        reply_say(out, "%u register bit%s; delays are between registers and ports", count,
                  plural(count));
    if (staged)
        say_reasons(out, &staged->reasons);
    else if (in_cells && (settings->latency || (settings->retime && count)))
        reply_say(out, "these figures are before the cuts, which are made when the run ends");
    else if (settings->retime && !count)
        reply_say(out, "retime has no effect, as there are no registers; latency=N adds some");
}

void describe_cells(text *out, const mapped_netlist *cells) {
    mapped_figures figures = cells->figures;
    text_format(out, "%.1f ps, area %.2f, %u cell%s", figures.delay_ps, figures.area, figures.cells,
                plural(figures.cells));
}

void say_shortfalls(reply *out, const exploration *run, const mapped_netlist *cells) {
    float target = (float)exploration_options(run)->time_target / 100;
    if (!exploration_options(run)->map && exploration_options(run)->time_target != OPTION_NONE)
        reply_say(out, "time-target has no effect without --map");
    if (cells && target > 0) {
        reply_set(out, "meets_target", json_boolean(cells->figures.delay_ps <= target));
        if (cells->figures.delay_ps > target)
            reply_say(out, "it MISSES the time-target of %g ps", target);
    }
    if (cells && cells->figures.overloads)
        reply_say(out, "it BREAKS the library's max_capacitance or max_transition on %u net%s",
                  cells->figures.overloads, plural(cells->figures.overloads));
}

static json_t *warnings_field(const design_source *source) {
    json_t *list = json_array();
    text lines = {0};
    design_source_warnings(&lines, source);
    char *rest = NULL, *all = text_release(&lines);
    for (char *line = strtok_r(all, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        json_push(list, json_text(line));
    free(all);
    return list;
}

void reply_status_fields(reply *out, const exploration *run) {
    const solution *best = exploration_best(run);
    depth_profile profile = depths_of(run, best);
    next_action next = exploration_next_action(run);
    reply_set(out, "design", json_text(exploration_design(run)->name));
    put_moment(out->fields, exploration_now(run));
    reply_set(out, "done", json_boolean(next == NEXT_DONE));
    reply_set(out, "stuck", json_boolean(next == NEXT_STUCK));
    reply_set(out, "delay", json_ids(SPAN_OF(profile.depths)));
    reply_set(out, "depth", json_integer(profile.depth));
    reply_set(out, "estimated", json_boolean(!is_finished(&profile)));
    reply_set(out, "gates", json_integer(best->gates));
    put_cells(out->fields, exploration_cells(run, best));
    const pinned_list *pins = &exploration_now(run)->pins;
    put_registers(out->fields, run, best);
    reply_set(out, "pinned", json_integer(pins->count));
    if (pins->count) {
        reply_set(out, "reachable_depth", json_integer(array_last(pins).reachable));
        reply_set(out, "unaided_depth", json_integer(array_last(pins).unaided));
    }
    reply_set(out, "proof", json_string(proof_name(exploration_proof(run))));
    reply_set(out, "source_check",
              json_string(simulator_names[exploration_source(run)->second.tool]));
    reply_set(out, "warnings", warnings_field(exploration_source(run)));
    depth_profile_free(&profile);
}

void status_line(text *out, const exploration *run) {
    const moment *now = exploration_now(run);
    text_format(out, "iteration %u", now->iteration);
    if (!exploration_is_plain(run))
        text_format(out, ", phase %d%s, round %u", now->phase, now->is_joint ? "+2" : "",
                    now->round);
    text_format(out, ": %u node%s in %u class%s", now->nodes, plural(now->nodes), now->classes,
                now->classes == 1 ? "" : "es");
    depth_profile profile = depths_of(run, exploration_best(run));
    if (exploration_best(run)->cells) {
        text_add(out, ", ");
        describe_cells(out, exploration_cells(run, exploration_best(run)));
    } else if (profile.depths.count && exploration_pipeline(run, exploration_best(run)))
        text_format(out, ", depth %u in a stage",
                    exploration_pipeline(run, exploration_best(run))->depth);
    else if (profile.depths.count)
        text_format(out, ", depth %s%u", is_finished(&profile) ? "" : "about ", profile.depth);
    depth_profile_free(&profile);
}

static void say_best_design(reply *out, const exploration *run) {
    const solution *best = exploration_best(run);
    depth_profile profile = depths_of(run, best);
    text_add(&out->message, "delay ");
    EACH(bit, profile.depths)
        text_format(&out->message, " %s%u", profile.is_estimate.items[bit] ? "~" : "",
                    profile.depths.items[bit]);
    reply_say(out, "  (in gates, lowest bit first%s)",
              is_finished(&profile) ? "" : "; ~ is an estimate");
    reply_say(out, "gates  %u%s", best->gates, is_finished(&profile) ? "" : " so far");
    if (best->cells) {
        text_add(&out->message, "in ps ");
        const mapped_netlist *cells = exploration_cells(run, best);
        EACH(bit, cells->bit_ps)
            text_format(&out->message, " %.0f", cells->bit_ps.items[bit]);
        text_add(&out->message, "\n");
        say_shortfalls(out, run, cells);
    }
    say_registers(out, run, best);
    proof_kind proof = exploration_proof(run);
    reply_say(out, "proof  %s%s", proof_name(proof),
              proof == PROOF_NONE ? " yet; 'verify' and 'write' check the design" : "");
    depth_profile_free(&profile);
}

static void say_next_action(reply *out, const exploration *run) {
    static const char *const actions[NEXT_COUNT] = {
        [NEXT_ITERATE] = "another iteration", [NEXT_RESTART] = "a new round, from the best design",
        [NEXT_PHASE] = "the next phase",      [NEXT_DONE] = "nothing: the run is done",
        [NEXT_STUCK] = "nothing: ",
    };
    next_action next = exploration_next_action(run);
    text_format(&out->message, "next   %s", actions[next]);
    if (next == NEXT_STUCK)
        exploration_describe_stuck(&out->message, run);
    else if (next != NEXT_ITERATE && exploration_now(run)->stop != STOP_NONE)
        text_format(&out->message, " (%s)", stop_names[exploration_now(run)->stop]);
    text_add(&out->message, "\n");
}

bool run_status(session *shell, const arguments *given, reply *out) {
    (void)given;
    const exploration *run = shell->run;
    if (!run) {
        reply_say(out, "no design is loaded; try 'load umul4', or 'lesson'");
        reply_set(out, "design", json_null());
        return true;
    }
    reply_status_fields(out, run);
    text_format(&out->message, "%s, ", exploration_design(run)->name);
    status_line(&out->message, run);
    text_add(&out->message, "\n");
    if (!exploration_is_plain(run))
        say_best_design(out, run);
    if (exploration_source(run)->is_verilog) {
        text_add(&out->message, "source check: ");
        second_reading_describe(&out->message, &exploration_source(run)->second);
        text_add(&out->message, "\n");
    }
    if (exploration_now(run)->pins.count && !moment_is_on_bits(exploration_now(run))) {
        describe_outlook(&out->message, &exploration_now(run)->pins);
        text_add(&out->message, "\n");
    }
    say_next_action(out, run);
    return true;
}

static json_t *history_entry(const moment *at, const depth_profile *profile) {
    json_t *entry = json_object();
    put_moment(entry, at);
    json_put(entry, "delay", json_ids(SPAN_OF(profile->depths)));
    json_put(entry, "depth", json_integer(profile->depth));
    json_put(entry, "gates", json_integer(at->best.gates));
    put_cells(entry, at->latest.cells);
    json_put(entry, "search_seconds", json_real(at->search_seconds));
    json_put(entry, "apply_seconds", json_real(at->apply_seconds));
    json_put(entry, "rebuild_seconds", json_real(at->rebuild_seconds));
    return entry;
}

static void describe_act(text *out, const exploration *run, manual_act act) {
    static const char *const verbs[ACT_COUNT] = {"step", "apply", "place", "unpin"};
    text_format(out, "  %s %s", verbs[act.kind], rulebook_name(exploration_rules(run), act.rule));
    if (act.choice.number)
        text_format(out, " match %u", act.choice.number);
    else if (act.choice.owner != NO_ID)
        text_format(out, " %s", figure_class(exploration_design(run), act.choice.owner).string);
}

static void say_history_line(reply *out, const exploration *run, const moment *at,
                             const depth_profile *profile) {
    text *line = &out->message;
    text_format(line, "%9u %10u %10u", at->iteration, at->nodes, at->classes);
    if (!exploration_is_plain(run))
        text_format(line, " %6d %6u %5s%-3u %6u", at->phase, at->round,
                    is_finished(profile) ? "" : "~", profile->depth, at->best.gates);
    if (at->latest.cells) {
        text_add(line, "  ");
        describe_cells(line, at->latest.cells);
    }
    if (at->act.kind != ACT_STEP)
        describe_act(line, run, at->act);
    if (at->stop != STOP_NONE)
        text_format(line, "  %s", stop_names[at->stop]);
    text_add(line, "\n");
}

bool run_history(session *shell, const arguments *given, reply *out) {
    (void)given;
    const exploration *run = shell->run;
    json_t *iterations = json_array();
    reply_set(out, "iterations", iterations);
    reply_say(out, "iteration      nodes    classes%s",
              exploration_is_plain(run) ? "" : "  phase  round  depth    gates");
    for (uint32_t index = 0; index <= exploration_present(run); index++) {
        const moment *at = exploration_moment(run, index);
        depth_profile profile = depths_of(run, &at->best);
        json_push(iterations, history_entry(at, &profile));
        say_history_line(out, run, at, &profile);
        depth_profile_free(&profile);
    }
    uint32_t latest = exploration_length(run) - 1;
    reply_set(out, "latest", json_integer(latest));
    if (latest > exploration_present(run))
        reply_say(out, "'goto' can also return to the later iterations, up to %u", latest);
    return true;
}
