#include "engine/phases/parts/timetable.h"

/* Shares of the depth of a textbook circuit: what optimising it is expected to leave, and what it
 * hardly ever gets under. */
enum { EXPECTED_PERCENT = 70, LEAST_PERCENT = 50 };

/* The options of the whole, without those that speak of its ports or of what follows gates. */
static void set_for_part(options *settings, const options *whole) {
    *settings = *whole;
    settings->map = settings->latency = settings->retime = 0;
    settings->apart = APART_AUTO;
    settings->delay_target = settings->time_target = OPTION_NONE;
    *settings->arrival = *settings->dot_snapshots = '\0';
}

static const derivation *textbook_of(const rule_context *now, const design_parts *parts,
                                     uint32_t index) {
    options settings = options_default(false);
    settings.ruleset = RULESET_WALLACE;
    settings.adder = ADDER_BRENT_KUNG;
    return derive_once(now, parts->items.items[index].shape,
                       part_design(parts, index, now->view.target), &settings);
}

static bool has_ports(const derivation *found, uint32_t inputs, uint32_t outputs) {
    return found && found->shape->input_count == inputs && found->shape->output_count == outputs;
}

static void find_results(const rule_context *now, timetable *table) {
    const design_parts *parts = table->parts;
    EACH(i, now->lemmas) {
        lemma claim;
        if (!lemma_read(&now->view.target->terms, now->lemmas.items[i], &claim))
            continue;
        const derivation *found = derivation_in(now, claim);
        uint32_t position = parts_position(parts, claim.word);
        uint32_t index = position == NO_TERM ? NO_ID : parts->part_at.items[position];
        if (index == NO_ID &&
            has_ports(found, parts->control.inputs.count, parts->control.outputs.count)) {
            table->control = found;
            table->control_is_done = true;
        } else if (index != NO_ID && has_ports(found, parts->items.items[index].leaves.count,
                                               parts->items.items[index].width)) {
            table->items.items[index].result = found;
        }
    }
}

static part_figures time_circuit(part_times *times, const derivation *circuit) {
    part_figures figures = {0};
    if (!circuit)
        return figures;
    array_free(&times->bits);
    times->bits = derivation_times(circuit, &times->arrivals, &figures.gates);
    EACH(bit, times->bits) {
        times->bits.items[bit] += times->earliest;
        figures.ends = GREATER(figures.ends, times->bits.items[bit]);
    }
    return figures;
}

/* The control logic is timed a piece at a time, as each part needs it. */
typedef struct {
    timetable *table;
    const term_store *logic;
    term_cone cone;
    delay_list times; /* by position in the cone */
    id_list reached;  /* by part: how much of the cone comes before it */
} timer;

static delay *time_of(timetable *table, term_id term) {
    return &table->times.items[parts_position(table->parts, term)];
}

static delay *tail_of(timetable *table, term_id term) {
    return &table->tails.items[parts_position(table->parts, term)];
}

/* The term in the control logic for one of the specification; NO_TERM if it does not give it. */
static term_id control_term(const timetable *table, term_id term) {
    uint32_t bit = table->parts->control.output_at.items[parts_position(table->parts, term)];
    return bit == NO_ID ? NO_TERM : derivation_result(table->control)->items[bit].term;
}

static delay settle(timer *work, term_id term) {
    timetable *table = work->table;
    term_id inner = control_term(table, term);
    if (inner == NO_TERM)
        return *time_of(table, term);
    term_cone_add(&work->cone, work->logic, inner);
    while (work->times.count < work->cone.order.count) {
        term_id next = work->cone.order.items[work->times.count];
        symbol label = term_symbol(work->logic, next);
        id_span operands = term_children(work->logic, next);
        delay settled[OPERAND_LIMIT] = {0};
        EACH(i, operands)
            settled[i] = work->times.items[term_cone_position(&work->cone, operands.items[i])];
        array_push(&work->times,
                   symbol_operator(label) == OP_INPUT
                       ? *time_of(table, table->parts->control.inputs.items[symbol_payload(label)])
                       : delay_of(&UNIT_DELAYS, label, settled));
    }
    return *time_of(table, term) = work->times.items[term_cone_position(&work->cone, inner)];
}

static void time_part(timer *work, uint32_t index, const term_store *terms) {
    timetable *table = work->table;
    const design_part *part = &table->parts->items.items[index];
    part_times *times = &table->items.items[index];
    times->earliest = part->leaves.count ? NEVER : 0;
    EACH(i, part->leaves) {
        array_push(&times->arrivals, settle(work, part->leaves.items[i]));
        times->earliest = LESSER(times->earliest, array_last(&times->arrivals));
        times->latest = GREATER(times->latest, array_last(&times->arrivals));
    }
    array_push(&work->reached, work->cone.order.count);
    EACH(i, times->arrivals)
        times->arrivals.items[i] -= times->earliest;
    while (times->bits.count < part->width)
        array_push(&times->bits, times->latest);
    times->before = time_circuit(times, times->textbook);
    EACH(bit, times->bits)
        times->bits.items[bit] = LESSER(times->bits.items[bit], times->latest + times->estimate);
    times->after = time_circuit(times, times->result);
    *time_of(table, part->word) = times->bits.items[0];
    EACH(i, part->picks) {
        uint32_t bit = part_bit_of(part, terms, i);
        *time_of(table, part->picks.items[i]) = bit < part->width ? times->bits.items[bit] : 0;
    }
}

static void time_forwards(timer *work, const graph_view *view) {
    const design_parts *parts = work->table->parts;
    EACH(at, parts->cone.order) {
        symbol label = term_symbol(&view->target->terms, parts->cone.order.items[at]);
        if (is_leaf(label))
            work->table->times.items[at] = delay_of(view->model, label, NULL);
    }
    EACH(index, parts->items)
        time_part(work, index, &view->target->terms);
    EACH(i, view->target->outputs)
        settle(work, view->target->outputs.items[i].term);
}

static void lengthen(delay *tail, delay way) {
    *tail = GREATER(*tail, way);
}

static void trace_control(timer *work, delay *tails, uint32_t position) {
    term_id term = work->cone.order.items[position];
    symbol label = term_symbol(work->logic, term);
    id_span operands = term_children(work->logic, term);
    delay way = tails[position] + delay_of(&UNIT_DELAYS, label, (const delay[OPERAND_LIMIT]){0});
    EACH(i, operands)
        lengthen(&tails[term_cone_position(&work->cone, operands.items[i])], way);
    if (symbol_operator(label) == OP_INPUT)
        lengthen(
            tail_of(work->table, work->table->parts->control.inputs.items[symbol_payload(label)]),
            way);
}

static void time_backwards(timer *work) {
    timetable *table = work->table;
    delay *tails = allocate(work->cone.order.count, sizeof *tails);
    uint32_t position = work->cone.order.count;
    for (uint32_t index = table->items.count; index-- > 0;) {
        const design_part *part = &table->parts->items.items[index];
        while (position > work->reached.items[index])
            trace_control(work, tails, --position);
        EACH(i, part->picks)
            lengthen(tail_of(table, part->word), *tail_of(table, part->picks.items[i]));
        delay way = *tail_of(table, part->word) + table->items.items[index].estimate;
        EACH(i, part->leaves) {
            term_id inner = control_term(table, part->leaves.items[i]);
            lengthen(tail_of(table, part->leaves.items[i]), way);
            if (inner != NO_TERM)
                lengthen(&tails[term_cone_position(&work->cone, inner)], way);
        }
    }
    free(tails);
}

/* Without a target, a part that has time to spare is still no slower than the textbook's. */
static void set_due(part_times *times, delay wanted, bool has_target) {
    bool has_slack = wanted > times->latest + times->estimate;
    if (!has_target && times->textbook)
        wanted = LESSER(wanted, times->before.ends);
    times->due = has_slack || (has_target && !times->feeds_logic) ? GREATER(wanted, 1) : 0;
    times->feeds_logic &= !times->due;
}

/* Parts that differ only in when they are due share the circuit of the most urgent. */
static void join_twins(timetable *table) {
    const design_part *parts = table->parts->items.items;
    part_times *times = table->items.items;
    delay *spans = allocate(table->items.count, sizeof *spans);
    EACH(index, table->items) {
        uint32_t twin = 0;
        while (parts[twin].shape != parts[index].shape || parts[twin].level != parts[index].level ||
               !arrays_equal(&times[twin].arrivals, &times[index].arrivals))
            twin++;
        times[index].twin = twin;
        delay span = times[index].due ? GREATER(times[index].due - times[index].earliest, 1) : 0;
        spans[twin] = twin == index ? span : LESSER(spans[twin], span);
        times[twin].feeds_logic |= times[index].feeds_logic;
    }
    EACH(index, table->items) {
        delay span = spans[times[index].twin];
        times[index].due = span ? times[index].earliest + span : 0;
        times[index].feeds_logic = times[times[index].twin].feeds_logic;
    }
    free(spans);
}

static delay share_of(delay whole, delay percent) {
    return (whole * percent / 100 + GATE_DELAY / 2) / GATE_DELAY * GATE_DELAY;
}

/* Returns a depth that the design cannot get under, however its control logic is improved later. */
static delay consult_textbook(const rule_context *now, timetable *table) {
    delay deepest = 0;
    EACH(index, table->items) {
        part_times *times = &table->items.items[index];
        times->textbook = textbook_of(now, table->parts, index);
        delay own = time_circuit(times, times->textbook).ends;
        times->estimate = share_of(own, EXPECTED_PERCENT);
        deepest = GREATER(deepest, own);
    }
    return share_of(deepest, LEAST_PERCENT);
}

timetable timetable_of(const rule_context *now) {
    const design_parts *parts = parts_of(now->memo, now->view.target);
    timetable table = {.parts = parts, .control = parts->control.as_it_came};
    array_resize(&table.items, parts->items.count);
    array_resize(&table.times, parts->cone.order.count);
    array_resize(&table.tails, parts->cone.order.count);
    delay goal = consult_textbook(now, &table);
    bool has_target = now->settings->delay_target != OPTION_NONE;
    if (has_target)
        goal = now->settings->delay_target * GATE_DELAY;
    find_results(now, &table);
    timer work = {.table = &table, .logic = &table.control->shape->terms};
    time_forwards(&work, &now->view);
    time_backwards(&work);
    term_cone_free(&work.cone);
    array_free(&work.times, &work.reached);
    EACH(index, parts->items) {
        delay tail = *tail_of(&table, parts->items.items[index].word);
        table.items.items[index].feeds_logic = tail > 0;
        set_due(&table.items.items[index], goal - tail, has_target);
    }
    join_twins(&table);
    return table;
}

void timetable_free(timetable *table) {
    EACH(index, table->items)
        array_free(&table->items.items[index].arrivals, &table->items.items[index].bits);
    array_free(&table->items, &table->times, &table->tails);
}

void timetable_outputs(const timetable *table, const design *target, delay_list *out) {
    EACH(i, target->outputs) {
        uint32_t position = parts_position(table->parts, target->outputs.items[i].term);
        uint32_t index = table->parts->part_at.items[position], first = out->count;
        if (index == NO_ID)
            array_push(out, table->times.items[position]);
        else
            array_append(out, table->items.items[index].bits);
        array_resize(out, first + target->outputs.items[i].width);
    }
}

design *part_as_timed(const rule_context *now, const timetable *table, uint32_t index,
                      options *settings) {
    const part_times *times = &table->items.items[index];
    design *shape = part_design(table->parts, index, now->view.target);
    shape->outside.feeds_logic = times->feeds_logic;
    if (times->latest > times->earliest)
        array_append(&shape->outside.arrivals, times->arrivals);
    set_for_part(settings, now->settings);
    if (times->due)
        settings->delay_target = (times->due - times->earliest) / GATE_DELAY;
    return shape;
}

static delay_list at_terms(const timetable *table, const delay_list *times, const id_list *terms) {
    delay_list found = {0};
    EACH(i, *terms)
        array_push(&found, times->items[parts_position(table->parts, terms->items[i])]);
    return found;
}

design *control_as_timed(const rule_context *now, const timetable *table, options *settings) {
    const control_logic *control = &table->parts->control;
    design *logic = design_copy(control->as_it_came->shape);
    array_free(&logic->outside.arrivals, &logic->outside.tails, &logic->outside.deadlines);
    logic->outside.arrivals = at_terms(table, &table->times, &control->inputs);
    logic->outside.tails = at_terms(table, &table->tails, &control->outputs);
    logic->outside.deadlines = at_terms(table, &table->times, &control->outputs);
    *settings = options_default(false);
    settings->ruleset = now->settings->ruleset;
    settings->area_limit = 100;
    return logic;
}

part_figures control_figures(const timetable *table, const derivation *logic) {
    const design_parts *parts = table->parts;
    part_figures figures = {0};
    delay_list arrivals = at_terms(table, &table->times, &parts->control.inputs);
    delay_list times = derivation_times(logic, &arrivals, &figures.gates);
    EACH(i, times)
        if (!parts->levels.items[parts_position(parts, parts->control.outputs.items[i])])
            figures.ends = GREATER(figures.ends, times.items[i]);
    array_free(&arrivals, &times);
    return figures;
}
