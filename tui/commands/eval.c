/* The command `eval`: values of any width on the ports. */
#include "tui/commands/handlers.h"

#include <ctype.h>
#include <gmp.h>

enum {
    EXACT_JSON_BITS = 53 /* what any reader of JSON holds in a number */
};

typedef ARRAY(bool) bit_list; /* least significant first */

static int read_base(const char **digits) {
    int letter = **digits == '0' ? tolower((unsigned char)(*digits)[1]) : 0;
    if (letter != 'x' && letter != 'b')
        return 10;
    *digits += 2;
    return letter == 'x' ? 16 : 2;
}

/* Hexadecimal and binary give the bits themselves, whatever the sign. */
static bool read_value(const char *typed, const port *input, bool *bits, failure *error) {
    bool negative = *typed == '-';
    const char *digits = typed + negative;
    int base = read_base(&digits);
    mpz_t value;
    bool is_number = !mpz_init_set_str(value, digits, base) && !strpbrk(digits, "- \t");
    if (negative)
        mpz_neg(value, value);
    for (uint32_t bit = 0; bit < input->width; bit++)
        bits[bit] = mpz_tstbit(value, bit);
    mpz_fdiv_q_2exp(value, value, input->width - (input->is_signed && (negative || base == 10)));
    bool fits = negative ? input->is_signed && mpz_cmp_si(value, -1) >= 0 : !mpz_sgn(value);
    mpz_clear(value);
    if (!is_number)
        return fail(error, FAILURE_INPUT,
                    "'%.60s' is not a number; write it as 13, -3, 0xd or 0b1101", typed);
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
    bool assigned = find_input(target, name, &input, error) &&
                    read_value(equals + 1, &input, inputs->items + input.first_bit, error);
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
    const design *target = exploration_design(run);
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
    array_resize(&inputs, exploration_design(shell->run)->input_count);
    bool assigned = true;
    for (uint32_t index = 0; assigned && index < given->words.count; index++)
        assigned =
            assign(exploration_design(shell->run), given->words.items[index], &inputs, &out->error);
    if (assigned) {
        shell->views.inputs.count = 0;
        array_append(&shell->views.inputs, inputs);
        say_values(out, shell->run, &inputs);
    }
    array_free(&inputs);
    return assigned;
}
