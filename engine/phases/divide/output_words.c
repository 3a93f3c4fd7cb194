#include "engine/phases/divide/output_words.h"

/* An adder's inputs and its sum are in one column, and its carry in the next. */
typedef struct {
    uint32_t word; /* from 1; 0 while it is in none */
    int32_t column;
} place;

typedef struct {
    const egraph *graph;
    id_span roots;
    adder_list trusted;
    const adder_list *all;
    place *places; /* by class */
} word_search;

/* Any XOR beside an AND looks like a half adder, as do the insides of a full adder. One counts only
 * if its carry is an output, or goes into an adder that counts. */
static adder_list trust_adders(const egraph *graph, id_span roots, const adder_list *adders) {
    bool *is_wanted = allocate(egraph_id_limit(graph), sizeof *is_wanted),
         *is_taken = allocate(adders->count, sizeof *is_taken);
    bool *is_made = allocate(egraph_id_limit(graph), sizeof *is_made);
    adder_list trusted = {0};
    EACH(at, roots)
        is_wanted[literal_wire(signal_of_class(graph, roots.items[at]))] = true;
    for (uint32_t before = UINT32_MAX; before != trusted.count;) {
        before = trusted.count;
        for (uint32_t at = adders->count; at-- > 0;) {
            found_adder next = adders->items[at];
            bool has_rival = at &&
                             literal_wire(adders->items[at - 1].sum) == literal_wire(next.sum) &&
                             adders->items[at - 1].input_count > next.input_count &&
                             adders->items[at - 1].carry != NO_LITERAL;
            if (is_taken[at] || next.carry == NO_LITERAL || is_made[literal_wire(next.sum)] ||
                (next.input_count == 2 && (has_rival || !is_wanted[literal_wire(next.carry)] ||
                                           !is_wanted[literal_wire(next.sum)])))
                continue;
            is_taken[at] = is_made[literal_wire(next.sum)] = true;
            array_push(&trusted, next);
            for (uint32_t input = 0; input < next.input_count; input++)
                is_wanted[literal_wire(next.inputs[input])] = true;
        }
    }
    free(is_wanted);
    free(is_taken);
    free(is_made);
    return trusted;
}

/* Gives an adder's signals their places from one that has its own. Bits that no adder makes, such
 * as inputs, may be in any number of columns, and pass nothing on. */
static bool spread_over(word_search *search, const found_adder *adder, const bool *is_made,
                        uint32_t word) {
    literal signals[5] = {adder->carry, adder->sum, adder->inputs[0], adder->inputs[1],
                          adder->inputs[2]};
    uint32_t count = 2 + adder->input_count, known = 0;
    bool has_spread = false;
    while (known < count && search->places[literal_wire(signals[known])].word != word)
        known++;
    for (uint32_t at = 0; known < count && at < count; at++) {
        place *own = &search->places[literal_wire(signals[at])];
        if (own->word || !is_made[literal_wire(signals[at])])
            continue;
        *own = (place){word, search->places[literal_wire(signals[known])].column + !at - !known};
        has_spread = true;
    }
    return has_spread;
}

/* Whether a signal is an XOR, of XORs perhaps, with a bit of that place. */
static bool is_top_bit(const word_search *search, class_id owner, place wanted, uint32_t depth) {
    place own = search->places[owner];
    if (own.word || !depth)
        return own.word == wanted.word && own.column == wanted.column;
    EACH(at, *search->all) {
        const found_adder *parity = &search->all->items[at];
        if (literal_wire(parity->sum) == owner && parity->input_count == 2 &&
            parity->carry == NO_LITERAL)
            return is_top_bit(search, literal_wire(parity->inputs[0]), wanted, depth - 1) ||
                   is_top_bit(search, literal_wire(parity->inputs[1]), wanted, depth - 1);
    }
    return false;
}

static class_id output_at(const word_search *search, place wanted, uint32_t depth) {
    EACH(at, search->roots)
        if (is_top_bit(search,
                       literal_wire(signal_of_class(search->graph, search->roots.items[at])),
                       wanted, depth))
            return egraph_find(search->graph, search->roots.items[at]);
    return NO_ID;
}

static id_list read_word(const word_search *search, uint32_t word) {
    enum { TOP_XORS = 6 };
    place next = {word, 0};
    id_list bits = {0};
    while (output_at(search, (place){word, next.column - 1}, 0) != NO_ID)
        next.column--;
    for (; output_at(search, next, 0) != NO_ID; next.column++)
        array_push(&bits, output_at(search, next, 0));
    if (output_at(search, next, TOP_XORS) != NO_ID)
        array_push(&bits, output_at(search, next, TOP_XORS));
    return bits;
}

output_word_list output_words_find(const egraph *graph, id_span roots, const adder_list *adders) {
    word_search search = {graph, roots, trust_adders(graph, roots, adders), adders,
                          allocate(egraph_id_limit(graph), sizeof(place))};
    bool *is_made = allocate(egraph_id_limit(graph), sizeof *is_made);
    output_word_list words = {0};
    EACH(at, search.trusted)
        is_made[literal_wire(search.trusted.items[at].sum)] =
            is_made[literal_wire(search.trusted.items[at].carry)] = true;
    EACH(at, roots) {
        class_id start = literal_wire(signal_of_class(graph, roots.items[at]));
        if (!is_made[start] || search.places[start].word)
            continue;
        search.places[start].word = words.count + 1;
        for (bool has_spread = true; has_spread;) {
            has_spread = false;
            EACH(adder, search.trusted)
                has_spread |=
                    spread_over(&search, &search.trusted.items[adder], is_made, words.count + 1);
        }
        id_list bits = read_word(&search, words.count + 1);
        array_push(&words, bits);
    }
    free(is_made);
    free(search.places);
    array_free(&search.trusted);
    return words;
}

void output_words_free(output_word_list *words) {
    EACH(at, *words)
        array_free(&words->items[at]);
    array_free(words);
}
