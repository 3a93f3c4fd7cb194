#include "views/array/dots.h"

#include "engine/terms/syntax.h"

static const struct {
    const char *glyph;
    const char *meaning, *named_meaning;
} kinds_of_dot[DOT_KIND_COUNT] = {
    [DOT_PRODUCT] = {"●", "● is a partial product", "p2q1 is the partial product p2 AND q1"},
    [DOT_INVERTED] = {"○", "○ an inverted one", "~ inverts a bit"},
    [DOT_ONE] = {"1", "1 is a constant", "1 is a constant"},
    [DOT_BOOTH] = {"b", "b is selected by a Booth digit",
                   "d1 and so on are the Booth digits, each from -2 to 2, that select a row"},
    [DOT_LOGIC] = {"g", "g comes from other gates", "g1 and so on come from other gates"},
    [DOT_SUM] = {"s", "an adder's sum s stays in its column",
                 "adder 3 leaves its sum s3 in the same column"},
    [DOT_CARRY] = {"c", "its carry c moves one to the left", "its carry c3 goes one to the left"},
};

caption dot_caption(const dot *bit, const signal_table *signals, bool is_named) {
    int value = bit->kind == DOT_ONE ? -1 : signal_value(signals, bit->term);
    if (is_named)
        return value < 0 ? bit->name : caption_format("%s=%d", bit->name.string, value);
    return caption_format("%s", value < 0 ? kinds_of_dot[bit->kind].glyph : value ? "1" : "0");
}

cell_style dot_style(const dot *bit, const signal_table *signals) {
    int value = signal_value(signals, bit->term);
    if (value >= 0)
        return value ? STYLE_GOOD : STYLE_FAINT;
    return bit->maker == NO_ID ? STYLE_PLAIN : STYLE_STRONG;
}

caption adder_name(const dot_diagram *diagram, uint32_t adder) {
    return caption_format("%cA%u", diagram->adders.items[adder].input_count == 3 ? 'F' : 'H',
                          adder + 1);
}

static void describe_source(text *out, const design *target, const dot_diagram *diagram,
                            const dot *bit) {
    if (bit->maker == NO_ID) {
        term_print(out, &target->terms, target, bit->term, 36);
        return;
    }
    const dot_adder *maker = &diagram->adders.items[bit->maker];
    text_format(out, "%s of %s", bit->kind == DOT_SUM ? "sum" : "carry",
                adder_name(diagram, bit->maker).string);
    for (uint32_t at = 0; at < maker->input_count; at++)
        text_format(out, "%s%s", at ? ", " : "(",
                    diagram->dots.items[maker->inputs[at]].name.string);
    text_add(out, ")");
}

void dot_describe(text *out, const design *target, const diagram_set *set,
                  const dot_diagram *diagram, const dot *bit) {
    class_id owner = signal_owner(&set->signals, bit->term);
    text_format(out, "%s: ", dot_caption(bit, &set->signals, true).string);
    describe_source(out, target, diagram, bit);
    text_format(out, ", arrives at %s",
                figure_delay(signal_arrival(&set->signals, bit->term)).string);
    if (bit->taker != NO_ID)
        text_format(out, ", goes into %s", adder_name(diagram, bit->taker).string);
    if (owner != NO_ID)
        text_format(out, "; class #%u", owner);
}

void dots_explain(text *out, uint32_t kinds, bool is_named) {
    const char *joint = "";
    for (dot_kind kind = 0; kind < DOT_KIND_COUNT; kind++) {
        if (!(kinds >> kind & 1))
            continue;
        text_format(out, "%s%s", joint,
                    is_named ? kinds_of_dot[kind].named_meaning : kinds_of_dot[kind].meaning);
        joint = "; ";
    }
    text_add(out, ".");
}
