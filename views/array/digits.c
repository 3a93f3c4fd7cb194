#include "views/array/digits.h"

#include "engine/base/hash.h"
#include "engine/phases/classic/digits.h"

bool rule_fired_in(const exploration *run, const moment *at, const char *name) {
    EACH(id, at->tallies)
        if (at->tallies.items[id].fired && !strcmp(rulebook_name(exploration_rules(run), id), name))
            return true;
    return false;
}

static uint32_t columns_end(const column_list *columns) {
    uint32_t end = columns->count;
    while (end && !columns->items[end - 1].count)
        end--;
    return end;
}

static uint32_t lowest_digit_in(const column_list *columns) {
    id_list heights = {0};
    EACH(column, *columns)
        array_push(&heights, columns->items[column].count);
    uint32_t lowest = lowest_digit(SPAN_OF(heights));
    array_free(&heights);
    return lowest;
}

/* The last stage leaves a sum of the digits and the low half. The width, for any other term. */
static uint32_t start_of_high_half(term_store *terms, word whole) {
    term_id sum = whole.term;
    while (term_symbol(terms, sum) == OP_TRUNC)
        sum = term_children(terms, sum).items[1];
    if (term_symbol(terms, sum) != OP_SUM || term_children(terms, sum).count != 2)
        return whole.width;
    uint32_t starts[2] = {0}, ends[2];
    for (uint32_t at = 0; at < 2; at++) {
        column_list half = columns_of_term(terms, term_children(terms, sum).items[at], whole.width);
        ends[at] = columns_end(&half);
        while (starts[at] < ends[at] && !half.items[starts[at]].count)
            starts[at]++;
        columns_free(&half);
    }
    uint32_t start = GREATER(starts[0], starts[1]);
    return LESSER(ends[0], ends[1]) <= start ? start : whole.width;
}

uint32_t digits_in_word(term_store *terms, word whole) {
    column_list columns = columns_of_term(terms, whole.term, whole.width);
    uint32_t end = columns_end(&columns);
    uint32_t lowest =
        columns_height(&columns) > 2 ? lowest_digit_in(&columns) : start_of_high_half(terms, whole);
    columns_free(&columns);
    return end - LESSER(lowest, end);
}

/* By outlines, since extraction may reorder a term's operands from one step to the next. */
static uint64_t array_outline(design *target, word whole) {
    column_list columns = columns_of_term(&target->terms, whole.term, whole.width);
    uint64_t outline = 0;
    EACH(column, columns)
        EACH(index, columns.items[column])
            outline += hash_mix(column + 1, term_outline(&target->names.outlines, &target->terms,
                                                         columns.items[column].items[index]));
    columns_free(&columns);
    return outline;
}

/* A finished word's two rows do not say where its halves meet, but its form of a step before does.
 */
static uint32_t high_half_before(design *target, word rows, const moment *before) {
    uint64_t outline = array_outline(target, rows);
    uint32_t start = rows.width;
    word_list sums = {0};
    find_inner_words(&target->terms, &before->best.words, &sums);
    array_append(&sums, before->best.words);
    EACH(index, sums) {
        word form = {sums.items[index].term, rows.width};
        if (array_outline(target, form) == outline)
            start = LESSER(start, start_of_high_half(&target->terms, form));
    }
    array_free(&sums);
    return start;
}

/* A column has left once no later adder touches it, or any above it. */
static void date_digits(dot_diagram *diagram, uint32_t lowest) {
    uint32_t index = diagram->adders.count;
    for (uint32_t stage = diagram->stages.count; stage-- > 0;) {
        for (; index && diagram->adders.items[index - 1].stage == stage; index--)
            lowest = GREATER(lowest, adder_column(diagram, &diagram->adders.items[index - 1]) + 2);
        diagram->stages.items[stage].lowest_digit =
            stage ? LESSER(lowest, diagram->digits_end) : diagram->digits_end;
    }
}

void diagram_find_digits(dot_diagram *diagram, const exploration *run, const moment *shown) {
    design *target = exploration_design(run);
    word whole = {diagram->source, diagram->width};
    uint32_t end = columns_end(&array_last(&diagram->stages).columns), lowest = end;
    bool has_rows = false, has_conversion = false;
    for (uint32_t iteration = 1; iteration <= shown->iteration; iteration++) {
        const moment *at = exploration_moment(run, iteration);
        has_rows |= rule_fired_in(run, at, RULE_LEFT_TO_RIGHT_ROW);
        has_conversion |= rule_fired_in(run, at, RULE_CONVERT_DIGIT);
        if (diagram->has_final_adder && lowest == end &&
            rule_fired_in(run, at, RULE_SELECT_HIGH_HALF))
            lowest = LESSER(
                end, high_half_before(target, whole, exploration_moment(run, iteration - 1)));
    }
    bool is_growing = has_rows && diagram->adders.count && !diagram->has_final_adder;
    diagram->digits_end = end;
    date_digits(diagram, is_growing ? end - digits_in_word(&target->terms, whole) : lowest);
    /* Until the selection, the conversion is a step behind the array. */
    diagram->lowest_converted = is_growing && has_conversion
                                    ? diagram->stages.items[diagram->stages.count - 2].lowest_digit
                                    : lowest;
}

caption digits_leaving(const dot_diagram *diagram, uint32_t stage) {
    uint32_t end = diagram->stages.items[stage].lowest_digit;
    uint32_t lowest =
        diagram->stages.items[LESSER(stage + 1, diagram->stages.count - 1)].lowest_digit;
    if (lowest == end)
        return (caption){""};
    return lowest + 1 == end ? caption_format("digit %u leaves", lowest)
                             : caption_format("digits %u-%u leave", end - 1, lowest);
}

static const id_list *last_dots(const dot_diagram *diagram, uint32_t column) {
    return &array_last(&diagram->stages).columns.items[column];
}

static uint32_t column_value(const dot_diagram *diagram, const signal_table *signals,
                             uint32_t column) {
    const id_list *dots = last_dots(diagram, column);
    uint32_t value = 0;
    EACH(index, *dots)
        value += signal_value(signals, diagram->dots.items[dots->items[index]].term) > 0;
    return value;
}

/* Adds the line for the digits down to `lowest` plus a carry, and returns its remark. */
static text *add_line(conversion_table *table, const dot_diagram *diagram,
                      const signal_table *signals, conversion_line line, uint32_t carry) {
    for (uint32_t column = line.lowest; column < diagram->width; column++)
        text_add(&line.bits, "Q");
    for (uint32_t column = line.lowest; signals->has_values && column < diagram->width; column++) {
        carry += column_value(diagram, signals, column);
        line.bits.items[diagram->width - 1 - column] = carry % 2 ? '1' : '0';
        carry /= 2;
    }
    array_push(table, line);
    return &array_last(table).remark;
}

static void add_digit(conversion_table *table, const dot_diagram *diagram,
                      const signal_table *signals, uint32_t column) {
    text *remark = add_line(table, diagram, signals, (conversion_line){"Q", .lowest = column}, 0);
    if (signals->has_values) {
        uint32_t value = column_value(diagram, signals, column);
        text_format(remark, "digit %u is %u: Q takes %s and a %u", column, value,
                    value < 2 ? "Q" : "Q+1", value % 2);
        remark = add_line(table, diagram, signals, (conversion_line){"Q+1", .lowest = column}, 1);
        text_format(remark, "Q+1 takes %s and a %u", value ? "Q+1" : "Q", (value + 1) % 2);
        return;
    }
    const id_list *dots = last_dots(diagram, column);
    delay ready = 0;
    text_format(remark, "digit %u = %s", column, dots->count ? "" : "0");
    EACH(index, *dots) {
        const dot *bit = &diagram->dots.items[dots->items[index]];
        text_format(remark, "%s%s", index ? " + " : "", bit->name.string);
        ready = GREATER(ready, bit->arrival);
    }
    text_format(remark, ", ready at %s", figure_delay(ready).string);
}

static void add_selection(conversion_table *table, const dot_diagram *diagram,
                          const signal_table *signals) {
    uint32_t carry = 0, lowest = diagram->lowest_converted;
    for (uint32_t column = 0; column < lowest; column++)
        carry = (carry + column_value(diagram, signals, column)) / 2;
    text *remark =
        add_line(table, diagram, signals, (conversion_line){"select", .lowest = lowest}, carry);
    if (signals->has_values)
        text_format(remark, "the low half carries %u, which selects %s", carry,
                    carry ? "Q+1" : "Q");
    else
        text_add(remark, "Q, or Q+1 if the low half carries");
}

conversion_table conversion_of(const dot_diagram *diagram, const signal_table *signals) {
    conversion_table table = {0};
    for (uint32_t column = diagram->digits_end; column-- > diagram->lowest_converted;)
        add_digit(&table, diagram, signals, column);
    if (diagram_is_converted(diagram))
        add_selection(&table, diagram, signals);
    return table;
}

void conversion_free(conversion_table *table) {
    EACH(index, *table)
        array_free(&table->items[index].bits, &table->items[index].remark);
    array_free(table);
}
