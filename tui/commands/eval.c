/* The command `eval`: values of any width on the ports. */
#include "engine/flow/delivery.h"
#include "tui/commands/handlers.h"

#include <ctype.h>

enum {
    EXACT_JSON_BITS = 53 /* what any reader of JSON holds in a number */
};

typedef ARRAY(bool) bit_list; /* least significant first */

/* Returns false if the result does not fit. */
static bool multiply_add(bit_list *bits, uint32_t factor, uint32_t carry) {
    EACH(index, *bits) {
        carry += bits->items[index] * factor;
        bits->items[index] = carry & 1;
        carry >>= 1;
    }
    return !carry;
}

/* Two's complement. Returns false if the result does not fit. */
static bool negate(bit_list *bits) {
    bool seen_one = false;
    EACH(index, *bits) {
        bool bit = bits->items[index];
        bits->items[index] = bit != seen_one;
        seen_one |= bit;
    }
    return !seen_one || array_last(bits);
}

static uint32_t read_base(const char **digits) {
    int letter = **digits == '0' ? tolower((unsigned char)(*digits)[1]) : 0;
    if (letter != 'x' && letter != 'b')
        return 10;
    *digits += 2;
    return letter == 'x' ? 16 : 2;
}

/* `bits` starts as zeros. Hexadecimal and binary give the bits themselves, whatever the sign. */
static bool read_value(const char *typed, const port *input, bit_list *bits, failure *error) {
    static const char numerals[] = "0123456789abcdef";
    bool negative = *typed == '-', fits = true;
    const char *digit = typed + negative;
    uint32_t base = read_base(&digit);
    do {
        const char *numeral = memchr(numerals, tolower((unsigned char)*digit), base);
        if (!numeral)
            return fail(error, FAILURE_INPUT,
                        "'%.60s' is not a number; write it as 13, -3, 0xd or 0b1101", typed);
        fits &= multiply_add(bits, base, (uint32_t)(numeral - numerals));
    } while (*++digit);
    if (negative)
        fits &= input->is_signed && negate(bits);
    else if (input->is_signed && base == 10)
        fits &= !array_last(bits);
    return fits || fail(error, FAILURE_INPUT, "%.60s does not fit in %s, which has %u %s bit%s",
                        typed, input->name, input->width, input->is_signed ? "signed" : "unsigned",
                        input->width == 1 ? "" : "s");
}

/* An input port, or one bit of one as a port of its own. */
static bool find_input(const design *target, char *name, port *found, failure *error) {
    text names = {0};
    EACH(index, target->ports) {
        *found = target->ports.items[index];
        if (found->is_output)
            continue;
        if (strcmp(found->name, name) == 0) {
            array_free(&names);
            return true;
        }
        text_format(&names, "%s%s", names.count ? ", " : "", found->name);
    }
    int32_t bit = design_find_bit(target, false, name, strlen(name));
    *found = (port){.name = name, .width = 1, .first_bit = (uint32_t)bit};
    if (bit < 0)
        failure_set(error, FAILURE_INPUT, "there is no input '%.60s'; the inputs are %.400s", name,
                    text_string(&names));
    array_free(&names);
    return bit >= 0;
}

static bool assign(const design *target, const char *typed, bit_list *inputs, failure *error) {
    const char *equals = strrchr(typed, '=');
    if (!equals)
        return fail(error, FAILURE_INPUT, "'%.60s' gives no value; write PORT=VALUE, as in p=13",
                    typed);
    char *name = duplicate_string(typed);
    name[equals - typed] = '\0';
    port input;
    bool assigned = find_input(target, name, &input, error);
    if (assigned) {
        bit_list bits = {inputs->items + input.first_bit, input.width, input.width};
        memset(bits.items, 0, bits.count * sizeof *bits.items);
        assigned = read_value(equals + 1, &input, &bits, error);
    }
    free(name);
    return assigned;
}

/* One plane per output bit, for `free`. */
static uint64_t *evaluate(const design *target, const word_list *words, const uint64_t *inputs) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, words);
    simulation values = simulation_create(&target->terms, &cone, 1);
    simulation_run(&values, inputs);
    uint64_t *outputs = allocate(target->output_count, sizeof *outputs), *next = outputs;
    EACH(index, *words) {
        sliced_value value = simulation_value(&values, words->items[index].term);
        for (uint32_t plane = 0; plane < words->items[index].width; plane++)
            *next++ = sliced_lane(value, 1, plane, 0);
    }
    simulation_free(&values);
    term_cone_free(&cone);
    return outputs;
}

static json_t *say_ports(reply *out, const design *target, bool outputs, uint64_t *planes) {
    json_t *values = json_object();
    EACH(index, target->ports) {
        const port *shown = &target->ports.items[index];
        if (shown->is_output != outputs)
            continue;
        text value = {0};
        sliced_print(&value, (sliced_value){planes + shown->first_bit, shown->width}, 1, 0,
                     shown->is_signed);
        text_format(&out->message, "%s%s=%s", out->message.count ? " " : "", shown->name,
                    text_string(&value));
        json_t *name = json_text(shown->name);
        json_put(values, json_string_value(name),
                 shown->width <= EXACT_JSON_BITS
                     ? json_integer(strtoll(text_string(&value), NULL, 10))
                     : json_string(text_string(&value)));
        json_decref(name);
        array_free(&value);
    }
    return values;
}

static void say_values(reply *out, const exploration *run, const bit_list *bits) {
    const design *target = run->target;
    const word_list *best = &exploration_best(run)->words;
    uint64_t *inputs = allocate(bits->count, sizeof *inputs);
    EACH(bit, *bits)
        inputs[bit] = bits->items[bit];
    uint64_t *outputs = evaluate(target, best, inputs);
    reply_set(out, "inputs", say_ports(out, target, false, inputs));
    text_add(&out->message, " gives");
    reply_set(out, "outputs", say_ports(out, target, true, outputs));
    text_add(&out->message, "\n");
    free(inputs);
    free(outputs);
}

bool run_eval(session *shell, const arguments *given, reply *out) {
    if (!given->words.count || strcmp(given->rest, "off") == 0) {
        shell->views.inputs.count = 0;
        reply_say(out, "the views show no values; give some as in 'eval p=3 q=2'");
        return true;
    }
    bit_list inputs = {0};
    array_append(&inputs, shell->views.inputs);
    array_resize(&inputs, shell->run->target->input_count);
    bool assigned = true;
    for (uint32_t index = 0; assigned && index < given->words.count; index++)
        assigned = assign(shell->run->target, given->words.items[index], &inputs, &out->error);
    if (assigned) {
        shell->views.inputs.count = 0;
        array_append(&shell->views.inputs, inputs);
        say_values(out, shell->run, &inputs);
    }
    array_free(&inputs);
    return assigned;
}
