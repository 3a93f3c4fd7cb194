#include "engine/proof/readback/readback.h"

#include "engine/proof/proof.h"
#include "engine/proof/readback/scanner.h"
#include "engine/proof/samples.h"
#include "engine/proof/sweep.h"
#include "engine/proof/trial.h"

bool scan_file(scanner *in, netlist_format format, const text *contents, failure *error) {
    const char *start = in->at = text_string(contents);
    in->end = start + contents->count;
    in->signals = json_object();
    switch (format) {
    case FORMAT_VERILOG:
        scan_verilog(in);
        break;
    case FORMAT_BLIF:
        scan_blif(in);
        break;
    case FORMAT_AIGER:
    case FORMAT_ASCII_AIGER:
        scan_aiger(in, format == FORMAT_AIGER);
    }
    scan_require(in, in->at == in->end, "something follows its end");
    json_decref(in->signals);
    array_free(&in->word);
    return !in->fault ||
           fail(error, FAILURE_CHECK, "the netlist does not read back: %s, at byte %td", in->fault,
                in->at - start);
}

bool readback_parse(netlist_format format, const text *contents, const design *target,
                    const cell_library *library, xag *out, failure *error) {
    assert(!out->gates.count && !out->outputs.count);
    out->input_count = target->input_count;
    array_resize(&out->outputs, target->output_count);
    return scan_file(&(scanner){.target = target, .circuit = out, .library = library}, format,
                     contents, error);
}

static literal add_gate(xag_builder *both, gate next, bool as_ands) {
    if (!as_ands || next.kind != OP_XOR)
        return builder_gate(both, next.kind, next.left, next.right);
    return builder_gate(both, OP_AND, builder_gate(both, OP_OR, next.left, next.right),
                        builder_gate(both, OP_AND, next.left, next.right) ^ 1);
}

static void add_netlist(xag_builder *both, const xag *circuit, bool as_ands, id_list *out) {
    literal *map = xag_input_map(circuit);
    EACH(i, circuit->gates)
        map[xag_first_gate(circuit) + i] =
            add_gate(both, gate_mapped(map, circuit->gates.items[i]), as_ands);
    EACH(bit, circuit->outputs)
        array_push(out, literal_mapped(map, circuit->outputs.items[bit]));
    free(map);
}

/* A faithful copy is the same gate for gate, at least once each XOR is three ANDs. */
static bool have_same_gates(const xag *left, const xag *right, bool as_ands) {
    xag_builder both = {.circuit.input_count = left->input_count};
    id_list ours = {0}, theirs = {0};
    add_netlist(&both, left, as_ands, &ours);
    add_netlist(&both, right, as_ands, &theirs);
    bool same = arrays_equal(&ours, &theirs);
    array_free(&ours, &theirs);
    builder_free(&both);
    return same;
}

bool readback_check(const design *target, const xag *checked, const xag *copy, cancel_flag cancel,
                    failure *error) {
    assert(checked->outputs.count == copy->outputs.count);
    if (have_same_gates(checked, copy, false) || have_same_gates(checked, copy, true))
        return true;
    if (target->input_count <= EXHAUSTIVE_PROOF_INPUTS)
        return trial_every_input(target, copy, cancel, error);
    if (!trial_samples(target, copy, 0, SIGNATURE_BATCHES, cancel, error))
        return false;
    bool *inputs = allocate(target->input_count, sizeof *inputs);
    verdict found = sweep_compare(checked, copy, inputs, cancel);
    if (cancelled(cancel))
        failure_set(error, FAILURE_INTERRUPTED, "the check was interrupted");
    else if (found != VERDICT_EQUAL && trial_one_input(target, copy, inputs, error))
        failure_set(error, FAILURE_CHECK, "the file cannot be shown to hold the checked circuit");
    free(inputs);
    return found == VERDICT_EQUAL && !cancelled(cancel);
}

bool readback_same(const xag *checked, const xag *copy, cancel_flag cancel, failure *error) {
    assert(checked->outputs.count == copy->outputs.count);
    bool *inputs = allocate(checked->input_count, sizeof *inputs);
    verdict outcome = sweep_compare(checked, copy, inputs, cancel);
    free(inputs);
    if (cancelled(cancel))
        return fail(error, FAILURE_INTERRUPTED, "the check was interrupted");
    return outcome == VERDICT_EQUAL ||
           fail(error, FAILURE_CHECK,
                "its cells cannot be shown to act as the checked circuit does");
}
