#include "engine/proof/unrolling.h"

#include "engine/base/hash.h"

enum { OLDEST = 1 << 12 }; /* in cycles; only a loop leads further back */

/* Numbers triples from 1, the same for the same. */
typedef struct {
    uint32_t parts[3];
} triple;

typedef struct {
    ARRAY(triple) entries;
    id_table index;
} triple_table;

static uint32_t number_of(triple_table *table, triple wanted, bool *is_new) {
    uint64_t hash =
        hash_mix(hash_mix(hash_mix(1, wanted.parts[0]), wanted.parts[1]), wanted.parts[2]);
    *is_new = false;
    EACH_HASHED(at, &table->index, hash)
        if (!memcmp(&table->entries.items[at], &wanted, sizeof wanted))
            return at + 1;
    id_table_add(&table->index, hash, table->entries.count);
    array_push(&table->entries, wanted);
    *is_new = true;
    return table->entries.count;
}

typedef struct {
    clocked_circuit sides[2];
    const stored_bit **opened[2]; /* by input bit: the register that only this side has, or NULL */
    uint32_t *shared[2];          /* by any other input bit: its number in `before` */
    triple_table signals;         /* gates over literals, and inputs at an age */
    triple_table asked;           /* a side, a wire and an age */
    id_list answers;
    const char *fault;
} unrolling;

static void require(unrolling *work, bool holds, const char *fault) {
    work->fault = holds || work->fault ? work->fault : fault;
}

static literal unroll(unrolling *work, uint32_t side, literal signal, uint32_t age) {
    const xag *circuit = work->sides[side].circuit;
    uint32_t wire = literal_wire(signal);
    bool is_new;
    require(work, age < OLDEST, "a moved register is in a loop");
    if (!wire || work->fault)
        return signal;
    uint32_t question = number_of(&work->asked, (triple){{side, wire, age}}, &is_new) - 1;
    if (!is_new)
        return work->answers.items[question] ^ literal_inverted(signal);
    array_push(&work->answers, LITERAL_FALSE);
    const gate *driver = xag_driver(circuit, wire);
    const stored_bit *through = driver ? NULL : work->opened[side][wire - 1];
    literal answer;
    if (through) {
        answer = unroll(work, side, circuit->outputs.items[through->next], age + 1);
    } else {
        triple what = {{OP_INPUT, driver ? 0 : work->shared[side][wire - 1], age}};
        if (driver)
            what = (triple){{driver->kind, unroll(work, side, driver->left, age),
                             unroll(work, side, driver->right, age)}};
        answer = literal_of(number_of(&work->signals, what, &is_new));
    }
    work->answers.items[question] = answer;
    return answer ^ literal_inverted(signal);
}

/* A control as the other side would have it; unused if that has no such signal. */
static control carried_over(const unrolling *work, uint32_t side, control signal) {
    if (!signal.is_used)
        return signal;
    const port *own = design_port_of(work->sides[side].shape, signal.is_computed, signal.bit);
    const port *other = design_port_named(work->sides[!side].shape, own->name);
    signal.is_used = other && other->is_output == own->is_output && other->width == own->width;
    signal.bit += other ? other->first_bit - own->first_bit : 0;
    return signal;
}

static bool is_plain(const stored_bit *bit) {
    stored_bit plain = {.controls = {bit->controls[CONTROL_CLOCK]}};
    return bit->controls[CONTROL_CLOCK].is_used && !bit->controls[CONTROL_CLOCK].is_computed &&
           bit->initial == 'x' && stored_bits_act_alike(bit, &plain);
}

/* Those that go and those that come must all be plain, and on one edge of one clock. */
static void open_registers(unrolling *work) {
    control clock = {0};
    for (uint32_t side = 0; side < 2; side++) {
        const design *shape = work->sides[side].shape;
        work->opened[side] = allocate(shape->input_count, sizeof(const stored_bit *));
        work->shared[side] = allocate(shape->input_count, sizeof(uint32_t));
        for (uint32_t bit = 0; bit < shape->input_count; bit++) {
            control other = carried_over(work, side, (control){bit, .is_used = true});
            work->shared[side][bit] = !side ? bit : other.is_used ? other.bit : UINT32_MAX;
        }
        EACH(index, shape->kept.bits) {
            const stored_bit *bit = &shape->kept.bits.items[index];
            if (carried_over(work, side, (control){bit->state, .is_used = true}).is_used)
                continue;
            control own = side ? bit->controls[CONTROL_CLOCK]
                               : carried_over(work, side, bit->controls[CONTROL_CLOCK]);
            clock = clock.is_used ? clock : own;
            require(work, is_plain(bit) && own.is_used && controls_equal(own, clock),
                    "a moved register is not plain");
            work->opened[side][bit->state] = bit;
        }
    }
}

static void compare_storage(unrolling *work) {
    const storage *before = &work->sides[0].shape->kept, *after = &work->sides[1].shape->kept;
    uint32_t at = 0;
    require(work, !strcmp(text_string(&before->verbatim), text_string(&after->verbatim)),
            "a memory or a black box has changed");
    EACH(index, before->bits) {
        stored_bit bit = before->bits.items[index];
        if (work->opened[0][bit.state])
            continue;
        for (control_kind kind = 0; kind < CONTROL_COUNT; kind++)
            bit.controls[kind] = carried_over(work, 0, bit.controls[kind]);
        const stored_bit *kept = at < after->bits.count ? &after->bits.items[at++] : NULL;
        require(work,
                kept && stored_bits_act_alike(kept, &bit) && kept->initial == bit.initial &&
                    kept->load_value == bit.load_value && kept->reset_value == bit.reset_value &&
                    controls_equal(kept->load_data, carried_over(work, 0, bit.load_data)) &&
                    kept->state ==
                        carried_over(work, 0, (control){bit.state, .is_used = true}).bit &&
                    kept->next ==
                        carried_over(work, 0, (control){bit.next, true, .is_computed = true}).bit,
                "a register that stays has changed");
    }
}

static void compare_outputs(unrolling *work, uint32_t latency) {
    const design *before = work->sides[0].shape;
    EACH(index, before->ports) {
        const port *was = &before->ports.items[index],
                   *is = design_port_named(work->sides[1].shape, was->name);
        require(work,
                is ? is->width == was->width && (is->is_output || !was->is_output)
                   : was->role > PORT_OUTPUT_REGISTER,
                "a port has changed");
        for (uint32_t place = 0; is && is->is_output && place < was->width && !work->fault;
             place++) {
            uint32_t bit = was->first_bit + place;
            literal old =
                was->is_output ? work->sides[0].circuit->outputs.items[bit] : literal_of(1 + bit);
            require(work,
                    unroll(work, 0, old, latency) ==
                        unroll(work, 1,
                               work->sides[1].circuit->outputs.items[is->first_bit + place], 0),
                    "an output has changed, or comes in another cycle");
        }
    }
}

bool unrolled_agree(clocked_circuit before, clocked_circuit after, uint32_t latency,
                    failure *error) {
    unrolling work = {.sides = {before, after}};
    open_registers(&work);
    compare_storage(&work);
    compare_outputs(&work, latency);
    for (uint32_t side = 0; side < 2; side++) {
        free(work.opened[side]);
        free(work.shared[side]);
    }
    array_free(&work.signals.entries, &work.asked.entries, &work.answers);
    id_table_free(&work.signals.index);
    id_table_free(&work.asked.index);
    return !work.fault ||
           fail(error, FAILURE_CHECK, "the pipelined circuit is wrong: %s", work.fault);
}
