#include "views/array/dots.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/syntax.h"
#include "engine/phases/products/label.h"
#include "views/common/glyphs.h"

static const struct {
    caption glyph;
    const char *meaning, *named_meaning;
} kinds_of_dot[DOT_KIND_COUNT] = {
    [DOT_PRODUCT] = {{"●"}, "● is a partial product", "p2q1 is the partial product p2 AND q1"},
    [DOT_INVERTED] = {{"○"}, "○ is an inverted one", "~ inverts a bit"},
    [DOT_ONE] = {{"1"}, "1 is a constant", "1 is a constant"},
    [DOT_BOOTH] =
        {{"b"},
         "b is selected by a Booth digit",
         "d1p3 is bit 3 of p times Booth digit d1, d1sgn that row's sign and d1neg its +1"},
    [DOT_LOGIC] = {{"g"}, "g comes from other gates", "g1 and so on come from other gates"},
    [DOT_SUM] = {{"S"},
                 "an adder's sum S stays in its column",
                 "adder 3 leaves its sum S3 in the same column"},
    [DOT_CARRY] = {{"C"}, "its carry C moves one to the left", "its carry C3 goes one to the left"},
    [DOT_CARRY_OUT] = {{"K"},
                       "a wider compressor has a second carry K, often for its neighbour",
                       "a wider compressor (CP) has a second carry K, often for its neighbour"},
};

/* A few gates on inputs, as algebra: `p2~p1`, `p2(p1^p0)`. False if it has anything else. */
static bool print_folded(text *out, const design *target, term_id term, bool is_negated) {
    symbol label = term_symbol(&target->terms, term);
    id_span children = term_children(&target->terms, term);
    if (is_leaf(label)) {
        symbol_print(out, target, label);
        return true;
    }
    if (label == OP_NOT) {
        text_add(out, "~");
        return print_folded(out, target, children.items[0], true);
    }
    if (!is_gate(label))
        return false;
    bool is_bare = label == OP_AND && !is_negated;
    bool is_swapped = is_leaf(term_symbol(&target->terms, children.items[1]));
    text_add(out, is_bare ? "" : "(");
    bool is_printed = print_folded(out, target, children.items[is_swapped], false);
    text_add(out, label == OP_AND ? "" : operator_of(label)->name);
    is_printed = is_printed && print_folded(out, target, children.items[!is_swapped], false);
    text_add(out, is_bare ? "" : ")");
    return is_printed;
}

static uint32_t digit_number(const design *target, uint32_t input) {
    return (input - design_port_of(target, false, input)->first_bit) / 2;
}

static void name_booth(const design *target, dot *bit, partial_label label) {
    caption part = {"neg"};
    if (label.kind != PARTIAL_BOOTH_CARRY)
        part =
            label.kind == PARTIAL_BOOTH ? plain_name(target, label.multiplicand) : (caption){"sgn"};
    bit->kind = DOT_BOOTH;
    bit->digit = symbol_payload(term_symbol(&target->terms, label.digit));
    bit->name = caption_format("%sd%u%s", label.is_inverted ? "~" : "",
                               digit_number(target, bit->digit), part.string);
}

static void name_source(const design *target, dot *bit) {
    partial_label label = partial_label_of(&target->terms, bit->term);
    text folded = {0};
    bit->name = plain_name(target, bit->term);
    bit->kind = label.kind == PARTIAL_ONE ? DOT_ONE
                : label.is_inverted       ? DOT_INVERTED
                                          : DOT_PRODUCT;
    if (label.digit != NO_TERM && is_leaf(term_symbol(&target->terms, label.digit)))
        name_booth(target, bit, label);
    else if (label.kind == PARTIAL_FOLDED && print_folded(&folded, target, bit->term, false))
        bit->name = caption_format("%s", text_string(&folded));
    array_free(&folded);
    if (!*bit->name.string)
        bit->kind = DOT_LOGIC;
}

static void name_output(const dot_diagram *diagram, dot *bit) {
    bit->kind = DOT_SUM + LESSER(bit->output, DOT_CARRY_OUT - DOT_SUM);
    bit->name = caption_format("%c%u", OUTPUT_LETTERS[bit->output],
                               diagram->adders.items[bit->maker].number);
}

/* An order that adders do not disturb: by array, by column, and by what the dot is. */
typedef struct {
    uint64_t place, outline;
    dot *bit;
} ranked_dot;

static int rank_order(const void *left, const void *right) {
    const ranked_dot *one = left, *other = right;
    return one->place != other->place ? COMPARE(one->place, other->place)
                                      : COMPARE(one->outline, other->outline);
}

static uint64_t name_hash(caption name) {
    uint64_t hash = 1;
    for (const char *at = name.string; *at; at++)
        hash = hash_mix(hash, (unsigned char)*at);
    return hash;
}

static bool is_anothers(const id_table *named, const ranked_dot *all, caption name,
                        uint64_t outline) {
    EACH_HASHED(at, named, name_hash(name))
        if (!strcmp(all[at].bit->name.string, name.string))
            return all[at].outline != outline;
    return false;
}

void dots_name(design *target, diagram_set *set) {
    ARRAY(ranked_dot) all = {0};
    EACH(array, set->arrays)
        EACH(index, set->arrays.items[array].dots) {
            dot *bit = &set->arrays.items[array].dots.items[index];
            if (bit->maker == NO_ID)
                name_source(target, bit);
            else
                name_output(&set->arrays.items[array], bit);
            if (bit->maker != NO_ID || !*plain_name(target, bit->term).string ||
                bit->kind == DOT_BOOTH)
                array_push(&all, (ranked_dot){(uint64_t)array << 32 | bit->column,
                                              term_outline(&target->names.outlines, &target->terms,
                                                           bit->term),
                                              bit});
        }
    array_sort(&all, rank_order);
    id_table named = {0};
    uint32_t others = 0;
    EACH(at, all) {
        dot *bit = all.items[at].bit;
        caption plain = bit->kind == DOT_LOGIC ? caption_format("g%u", ++others) : bit->name;
        bit->name = figure_unlike_ports(target, plain);
        for (uint32_t copy = 2; is_anothers(&named, all.items, bit->name, all.items[at].outline);
             copy++)
            bit->name = caption_format("%.36s_%u", plain.string, copy);
        id_table_add(&named, name_hash(bit->name), at);
    }
    id_table_free(&named);
    array_free(&all);
}

caption dot_pin_name(const dot_diagram *diagram, const dot *bit) {
    static const char *const pins[CELL_OUTPUTS] = {"sum", "carry", "cout", "cout2", "cout3"};
    return caption_format("%s.%s", adder_name(diagram, bit->maker).string, pins[bit->output]);
}

void dot_measure(dot *bit, const signal_table *signals) {
    bit->name_width = glyphs_width(bit->name.string, true);
    bit->arrival = signal_arrival(signals, bit->term);
    bit->owner = signal_owner(signals, bit->term);
}

caption dot_caption(const dot *bit, const signal_table *signals, bool is_named) {
    int value = bit->kind == DOT_ONE ? -1 : signal_value(signals, bit->term);
    if (is_named)
        return value < 0 ? bit->name : caption_format("%s=%d", bit->name.string, value);
    return value < 0 ? kinds_of_dot[bit->kind].glyph : value ? (caption){"1"} : (caption){"0"};
}

cell_style dot_style(const dot *bit, const signal_table *signals) {
    int value = signal_value(signals, bit->term);
    if (value >= 0)
        return value ? STYLE_GOOD : STYLE_FAINT;
    return bit->maker == NO_ID ? STYLE_PLAIN : STYLE_STRONG;
}

caption adder_name(const dot_diagram *diagram, uint32_t adder) {
    uint32_t count = diagram->adders.items[adder].input_count;
    return caption_format("%s%u",
                          count == 2   ? "HA"
                          : count == 3 ? "FA"
                                       : "CP",
                          diagram->adders.items[adder].number);
}

void describe_adders(text *out, uint32_t compressors, uint32_t full, uint32_t half) {
    static const char *const nouns[] = {"compressor", "full adder", "half adder"};
    const uint32_t counts[] = {compressors, full, half};
    uint32_t start = out->count;
    for (uint32_t kind = 0; kind < COUNT_OF(nouns); kind++)
        if (counts[kind])
            text_format(out, "%s%s", out->count > start ? ", " : "",
                        figure_of(counts[kind], nouns[kind]).string);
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
    text_add(out, maker->is_pinned ? "), which you placed" : ")");
}

void dot_describe(text *out, const design *target, const diagram_set *set,
                  const dot_diagram *diagram, const dot *bit) {

    text_format(out, "%s: ", dot_caption(bit, &set->signals, true).string);
    describe_source(out, target, diagram, bit);
    text_format(out, ", arrives at %s", figure_delay(bit->arrival).string);
    if (bit->taker != NO_ID)
        text_format(out, ", goes into %s", adder_name(diagram, bit->taker).string);
    if (bit->owner != NO_ID)
        text_format(out, "; class %s", figure_class(target, bit->owner).string);
}

/* Beyond the top of its port a number goes on with its sign, or with zeros. */
static void describe_digit(text *out, const design *target, uint32_t middle,
                           const view_state *state) {
    static const struct {
        const char *sign;
        int worth;
    } places[] = {{"+", 1}, {"+", 1}, {"-2×", -2}};
    const port *owner = design_port_of(target, false, middle);
    uint32_t start = 0, top = owner->first_bit + owner->width - 1;
    int value = 0;
    text_format(out, "d%u = ", digit_number(target, middle));
    for (uint32_t place = 0; place < 3; place++) {
        uint32_t input = middle + place - 1;
        if ((!place && middle == owner->first_bit) || (input > top && !owner->is_signed))
            continue;
        text_add(out, start++ ? places[place].sign : "");
        design_input_name(out, target, LESSER(input, top));
        value +=
            state->inputs.count ? places[place].worth * state->inputs.items[LESSER(input, top)] : 0;
    }
    if (state->inputs.count)
        text_format(out, " = %d", value);
}

void dots_describe_digits(text *out, const design *target, const dot_diagram *diagram,
                          const view_state *state) {
    bool *is_used = allocate(target->input_count, sizeof *is_used);
    EACH(index, diagram->dots)
        if (diagram->dots.items[index].kind == DOT_BOOTH)
            is_used[diagram->dots.items[index].digit] = true;
    for (uint32_t input = 0; input < target->input_count; input++) {
        if (!is_used[input])
            continue;
        text_add(out, out->count ? ",  " : "");
        describe_digit(out, target, input, state);
    }
    free(is_used);
}

void dots_explain(text *out, const dot_diagram *diagram, bool is_named) {
    uint32_t kinds = 0;
    EACH(index, diagram->dots) {
        const dot *bit = &diagram->dots.items[index];
        kinds |=
            1U << bit->kind | (is_named && strchr(bit->name.string, '~') ? 1U << DOT_INVERTED : 0);
    }
    text_add(out, "A bit in column k is worth 2^k. ");
    if (diagram->adders.count)
        text_add(out, "A bracket round three bits is a full adder, round two a half adder. ");
    bool has_pin = false;
    EACH(index, diagram->adders)
        has_pin |= diagram->adders.items[index].is_pinned;
    text_add(out, has_pin ? "A double bracket, or a name with *, is one that you placed. " : "");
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
