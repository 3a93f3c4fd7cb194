/* Reads a module's always blocks, and holds each bit of them against the design's registers. */
#include "engine/proof/readback/verilog_words.h"

#define WRONG "a register is not as in the design"

typedef struct {
    scanner *in;
    const stored_bit *bits; /* that the block is about */
    uint32_t count;         /* of them; 0 until the text has said */
    uint32_t left;          /* in the design, from `bits` on */
} block;

static int64_t index_of(const port *owner, uint32_t bit) {
    int64_t place = bit - owner->first_bit;
    return owner->msb < owner->lsb ? owner->lsb - place : owner->lsb + place;
}

static void read_control(const block *held, control_kind kind, const char *high, const char *low) {
    scanner *in = held->in;
    control wanted = held->bits->controls[kind];
    const port *owner = design_port_of(in->target, wanted.is_computed, wanted.bit);
    bool is_low = take(in, low);
    if (!is_low)
        expect(in, high);
    scan_require(in, is_low == wanted.is_low && is_named(read_name(in), owner->name), WRONG);
    if (!owner->is_vector)
        return;
    expect(in, "[");
    scan_require(in, scan_number(in) == index_of(owner, wanted.bit), WRONG);
    expect(in, "]");
}

/* A whole signal, or a part of it, which must begin at `first` and be as long as the block. */
static void read_part(block *held, bool is_output, uint32_t first) {
    scanner *in = held->in;
    const port *owner = design_port_of(in->target, is_output, first);
    int64_t high = owner->msb, low = owner->lsb;
    scan_require(in, is_named(read_name(in), owner->name), WRONG);
    if (take(in, "[")) {
        high = scan_number(in);
        expect(in, ":");
        low = scan_number(in);
        expect(in, "]");
    }
    int64_t count = owner->msb < owner->lsb ? low - high + 1 : high - low + 1;
    if (scan_require(in,
                     low == index_of(owner, first) && count > 0 && count <= held->left &&
                         first + count <= owner->first_bit + owner->width &&
                         (!held->count || held->count == count),
                     WRONG))
        held->count = (uint32_t)count;
}

/* The value that the bits take under a control; under the clock, the one that they start with. */
static void read_constant(const block *held, control_kind kind) {
    scanner *in = held->in;
    scan_require(in, (skip_space(in), scan_number(in)) == held->count, WRONG);
    expect(in, "'b");
    for (uint32_t place = held->count; place-- > 0 && !in->fault;) {
        const stored_bit *bit = &held->bits[place];
        bool is_one =
            kind == CONTROL_SET || (kind == CONTROL_LOAD ? bit->load_value : bit->reset_value);
        const char initial[] = {bit->initial, '\0'}, *digit = kind == CONTROL_CLOCK ? initial
                                                              : is_one              ? "1"
                                                                                    : "0";
        scan_require(in, scan_take(in, digit), WRONG);
    }
}

static void read_branch(block *held, control_kind kind) {
    scanner *in = held->in;
    const stored_bit *first = held->bits;
    if (first->controls[kind].is_used) {
        expect(in, "if (");
        if (kind == CONTROL_RESET && first->reset_waits) {
            read_control(held, CONTROL_ENABLE, "", "!");
            expect(in, "&&");
        }
        read_control(held, kind, "", "!");
        expect(in, ")");
    }
    read_part(held, false, first->state);
    expect(in, "<=");
    if (kind == CONTROL_ENABLE || (kind == CONTROL_LOAD && first->load_data.is_used))
        read_part(held, true, kind == CONTROL_LOAD ? first->load_data.bit : first->next);
    else
        read_constant(held, kind);
    expect(in, ";");
}

static void read_events(const block *held) {
    scanner *in = held->in;
    expect(in, "always @");
    if (!held->bits->controls[CONTROL_CLOCK].is_used) {
        expect(in, "*");
        return;
    }
    for (control_kind kind = CONTROL_CLOCK; kind <= CONTROL_SET; kind++) {
        if (!held->bits->controls[kind].is_used)
            continue;
        expect(in, kind == CONTROL_CLOCK ? "(" : "or ");
        read_control(held, kind, "posedge ", "negedge ");
    }
    expect(in, ")");
}

/* Returns whether it has an initial value. */
static bool read_block(block *held) {
    scanner *in = held->in;
    const stored_bit *first = held->bits;
    bool has_initial = take(in, "initial ");
    if (has_initial) {
        read_part(held, false, first->state);
        expect(in, "=");
        read_constant(held, CONTROL_CLOCK);
        expect(in, ";");
    }
    read_events(held);
    for (control_kind kind = CONTROL_LOAD; kind < CONTROL_ENABLE; kind++) {
        if (!first->controls[kind].is_used)
            continue;
        read_branch(held, kind);
        expect(in, "else ");
    }
    read_branch(held, CONTROL_ENABLE);
    for (uint32_t place = 0; place < held->count; place++) {
        const stored_bit *bit = &first[place];
        scan_require(
            in,
            stored_bits_act_alike(bit, first) && bit->state == first->state + place &&
                bit->next == first->next + place && (has_initial || bit->initial == 'x') &&
                (!bit->load_data.is_used || bit->load_data.bit == first->load_data.bit + place),
            WRONG);
    }
    return has_initial;
}

typedef ARRAY(block) block_list;

/* For simulators alone, and only where the design leaves the value open. */
static void read_zeroing(scanner *in, const block_list *open) {
    if (!open->count)
        return;
    expect(in, "`ifndef SYNTHESIS\n");
    EACH(at, *open) {
        expect(in, "initial ");
        read_part(&open->items[at], false, open->items[at].bits->state);
        expect(in, "= 0;");
    }
    expect(in, "`endif\n");
}

void scan_storage(scanner *in, const storage *kept) {
    block_list open = {0};
    for (uint32_t done = 0; done < kept->bits.count && !in->fault;) {
        block held = {in, &kept->bits.items[done], 0, kept->bits.count - done};
        if (!read_block(&held))
            array_push(&open, held);
        done += held.count;
    }
    read_zeroing(in, &open);
    array_free(&open);
    const char *verbatim = text_string(&kept->verbatim);
    scan_require(in, take(in, verbatim + strspn(verbatim, " ")),
                 "a memory or a black box is not as in the design");
}
