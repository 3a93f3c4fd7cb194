#include "engine/phases/divide/lifting.h"

#include "engine/logic/cells/truth.h"
#include "engine/phases/divide/output_words.h"

/* Fewer are left to phase 2, which does better on so little. */
enum { LEAST_FULL_ADDERS = 6, WIDEST_SUM = 128 };

__extension__ typedef unsigned __int128 weight;

/* A constant and a multiple of each class, modulo 2^width. */
typedef struct {
    weight *factors, constant, mask;
} linear_form;

static void add_multiple(linear_form *form, literal signal, weight factor) {
    weight *own = &form->factors[literal_wire(signal)];
    *own = (literal_inverted(signal) ? *own - factor : *own + factor) & form->mask;
    form->constant += literal_inverted(signal) ? factor : 0;
}

static weight factor_of(const linear_form *form, literal signal) {
    weight own = form->factors[literal_wire(signal)];
    return (literal_inverted(signal) ? 0 - own : own) & form->mask;
}

/* It is undone only if that takes its carry away too. In the top column a carry counts for nothing.
 */
static bool undo(linear_form *form, const found_adder *adder) {
    weight factor = factor_of(form, adder->sum), twice = 2 * factor & form->mask;
    if (!factor || (adder->carry == NO_LITERAL ? twice != 0
                                               : !twice || factor_of(form, adder->carry) != twice))
        return false;
    add_multiple(form, adder->sum, 0 - factor);
    if (twice)
        add_multiple(form, adder->carry, 0 - twice);
    for (uint32_t at = 0; at < adder->input_count; at++)
        add_multiple(form, adder->inputs[at], factor);
    return true;
}

static uint32_t ones_in(weight value) {
    return count_ones((uint64_t)value) + count_ones((uint64_t)(value >> 64));
}

static void add_addends(lifted_sum *sum, literal signal, weight factor) {
    EACH(column, sum->outputs)
        if (factor >> column & 1)
            array_push(&sum->addends, (weighted_bit){signal, column});
}

/* A negative multiple of a bit is a positive one of its inverse, less a constant. */
static void spell_out(lifted_sum *sum, linear_form *form, uint32_t class_limit) {
    for (class_id owner = 0; owner < class_limit; owner++) {
        literal signal = literal_of(owner);
        if (!form->factors[owner])
            continue;
        if (ones_in(factor_of(form, signal ^ 1)) < ones_in(factor_of(form, signal))) {
            form->constant += factor_of(form, signal);
            signal ^= 1;
        }
        add_addends(sum, signal, factor_of(form, signal));
    }
    add_addends(sum, NO_LITERAL, form->constant);
}

static lifted_sum lift_word(const egraph *graph, id_span outputs, const adder_list *adders) {
    lifted_sum sum = {0};
    array_append(&sum.outputs, outputs);
    linear_form form = {allocate(egraph_id_limit(graph), sizeof(weight)), 0,
                        ~(weight)0 >> (WIDEST_SUM - outputs.count)};
    EACH(column, outputs)
        add_multiple(&form, signal_of_class(graph, outputs.items[column]), (weight)1 << column);
    for (uint32_t before = UINT32_MAX; before != sum.undone.count;) {
        before = sum.undone.count;
        for (uint32_t end = adders->count, first = end; end; end = first) {
            while (first && literal_wire(adders->items[first - 1].sum) ==
                                literal_wire(adders->items[end - 1].sum))
                first--;
            for (uint32_t at = first; at < end; at++)
                if (undo(&form, &adders->items[at]))
                    array_push(&sum.undone, adders->items[at]);
        }
    }
    spell_out(&sum, &form, egraph_id_limit(graph));
    free(form.factors);
    return sum;
}

static void lifted_free(lifted_sum *sum) {
    array_free(&sum->outputs, &sum->addends, &sum->undone);
}

static bool is_worth_it(const lifted_sum *sum) {
    uint32_t full = 0;
    EACH(at, sum->undone)
        full += sum->undone.items[at].input_count == 3 && sum->undone.items[at].carry != NO_LITERAL;
    return full >= LEAST_FULL_ADDERS;
}

lifted_list sums_lift(const egraph *graph, id_span roots, adder_test *is_known) {
    adder_list adders = adders_find(graph);
    output_word_list words = output_words_find(graph, roots, &adders);
    lifted_list sums = {0};
    uint32_t kept = 0;
    EACH(at, adders)
        if (!is_known || adders.items[at].carry == NO_LITERAL || is_known(graph, &adders.items[at]))
            adders.items[kept++] = adders.items[at];
    adders.count = kept;
    EACH(at, words) {
        if (words.items[at].count < 2 || words.items[at].count > WIDEST_SUM)
            continue;
        lifted_sum sum = lift_word(graph, SPAN_OF(words.items[at]), &adders);
        if (is_worth_it(&sum))
            array_push(&sums, sum);
        else
            lifted_free(&sum);
    }
    output_words_free(&words);
    array_free(&adders);
    return sums;
}

void lifted_list_free(lifted_list *sums) {
    EACH(at, *sums)
        lifted_free(&sums->items[at]);
    array_free(sums);
}
