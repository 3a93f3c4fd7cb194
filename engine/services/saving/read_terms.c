/* Reads the parts of a saved exploration that are made of nodes: its design and its e-graph. */
#include "engine/services/saving/reader.h"

#include "engine/formats/source.h"
#include "engine/rules/parser.h"
#include "engine/services/saving/node_lines.h"
#include "engine/services/saving/storage.h"

static void read_terms(saved_reader *in, const json_t *lines) {
    id_list operands = {0};
    EACH_SAVED(in, index, lines) {
        operands.count = 0;
        symbol label = node_line_read(in, json_array_get(lines, index), index,
                                      (node_kinds){.foreign = in->target->is_foreign}, &operands);
        if (in->damaged)
            break;
        EACH(operand, operands)
            operands.items[operand] = in->terms.items[operands.items[operand]];
        array_push(&in->terms, term_make(&in->target->terms, label, SPAN_OF(operands)));
    }
    array_free(&operands);
}

void restore_words(saved_reader *in, const json_t *object, word_list *out) {
    const json_t *terms = saved_list(in, object, "words"),
                 *widths = saved_list(in, object, "widths");
    uint64_t total = 0;
    EACH_SAVED(in, index, terms) {
        word next = {
            saved_reference(in, json_array_get(terms, index), "words", SPAN_OF(in->terms)),
            (uint32_t)saved_integer(in, json_array_get(widths, index), "widths", 1, WIDTH_LIMIT)};
        total += next.width;
        array_push(out, next);
    }
    saved_require(in, total == in->target->output_count, "a design does not cover the outputs");
}

static bool is_fit_name(const design *target, const char *name) {
    for (const char *letter = name; *letter; letter++)
        if ((unsigned char)*letter <= ' ')
            return false;
    EACH(index, target->ports)
        if (strcmp(target->ports.items[index].name, name) == 0)
            return false;
    return *name != '\0';
}

static void read_port(saved_reader *in, const json_t *object) {
    port declared = {.name = (char *)saved_string(in, object, "name"),
                     .is_output = saved_flag(in, object, "output"),
                     .is_signed = saved_flag(in, object, "signed"),
                     .is_vector = saved_flag(in, object, "vector"),
                     .msb = (int32_t)saved_number(in, object, "msb", INT32_MIN, INT32_MAX),
                     .lsb = (int32_t)saved_number(in, object, "lsb", INT32_MIN, INT32_MAX)};
    if (json_object_get(object, "role"))
        declared.role = saved_choice(in, object, "role", saved_roles, PORT_ROLE_COUNT);
    long long width = llabs((long long)declared.msb - declared.lsb) + 1;
    long long bits =
        width + (declared.is_output ? in->target->output_count : in->target->input_count);
    if (saved_require(in,
                      is_fit_name(in->target, declared.name) && bits <= PORT_BIT_LIMIT &&
                          (declared.is_vector || width == 1) &&
                          (!declared.is_output || !declared.role || declared.role == PORT_WIRE),
                      "the port \"%.40s\" is malformed", declared.name))
        design_add_port(in->target, declared);
}

/* Everything else is checked against the specification, so that must be well formed by itself. */
static void check_specification(saved_reader *in) {
    const design *target = in->target;
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    value_range *ranges = term_cone_ranges(&cone, &target->terms);
    bool valid = term_cone_is_well_formed(&cone, &target->terms, ranges);
    EACH(index, target->outputs) {
        word output = target->outputs.items[index];
        valid =
            valid && range_width(ranges[term_cone_position(&cone, output.term)]) <= output.width;
    }
    saved_require(in, valid, "the specification is malformed");
    free(ranges);
    term_cone_free(&cone);
}

static void read_places(saved_reader *in, const json_t *places) {
    EACH_SAVED(in, index, places) {
        const json_t *entry = json_array_get(places, index);
        term_id whole =
            saved_reference(in, json_object_get(entry, "word"), "word", SPAN_OF(in->terms));
        array_push(&in->target->origins,
                   (word_origin){whole, duplicate_string(saved_string(in, entry, "place"))});
    }
}

static void read_surroundings(saved_reader *in, const json_t *part) {
    in->target->outside.is_part = true;
    in->target->outside.feeds_logic = saved_flag(in, part, "feeds_logic");
    saved_arrivals(in, part, &in->target->outside.arrivals);
}

/* Terms use defined operators, and rules need the design, so definitions are read twice. */
static void read_definitions(saved_reader *in, const json_t *rules, bool is_plain) {
    id_list defined = {0};
    EACH_SAVED(in, index, rules) {
        const char *line =
            json_string_value(json_object_get(json_array_get(rules, index), "declaration"));
        uint32_t before = defined.count;
        if (line)
            rules_find_definitions(line, is_plain, &defined);
        array_push(&in->defined, defined.count > before ? array_last(&defined) : OP_COUNT);
    }
    array_free(&defined);
}

void restore_design(saved_reader *in, const json_t *file) {
    const json_t *module = json_object_get(file, "design"),
                 *ports = saved_list(in, module, "ports");
    in->target->name = duplicate_string(saved_string(in, module, "name"));
    saved_require(in, *in->target->name != '\0', "the design has no name");
    EACH_SAVED(in, index, ports)
        read_port(in, json_array_get(ports, index));
    restore_storage(in, module);
    bool is_plain = json_is_true(json_object_get(file, "plain"));
    in->target->is_foreign = is_plain && json_is_true(json_object_get(module, "foreign"));
    read_definitions(in, json_object_get(file, "rules"), is_plain);
    read_terms(in, saved_list(in, file, "terms"));
    restore_words(in, module, &in->target->outputs);
    if (json_object_get(module, "places"))
        read_places(in, saved_list(in, module, "places"));
    if (json_object_get(module, "part"))
        read_surroundings(in, json_object_get(module, "part"));
    saved_require(in, in->target->outputs.count, "the specification is malformed");
    if (!in->damaged && !in->target->is_foreign)
        check_specification(in);
}

static origin read_origin(saved_reader *in, const json_t *batch) {
    const json_t *maker = json_object_get(batch, "rule");
    return (origin){
        .rule = json_is_string(maker) ? RULE_INPUT + saved_choice(in, batch, "rule", saved_origins,
                                                                  SPECIAL_ORIGIN_COUNT)
                                      : saved_reference(in, maker, "rule", SPAN_OF(in->rules)),
        .iteration = (uint32_t)saved_number(in, batch, "iteration", 0, in->run->present),
        .reversed = saved_flag(in, batch, "reversed")};
}

static void read_nodes(saved_reader *in, const json_t *batch, egraph_image *image) {
    origin cause = read_origin(in, batch);
    const json_t *lines = saved_list(in, batch, "items");
    EACH_SAVED(in, index, lines) {
        uint32_t first = image->children.count;
        symbol label = node_line_read(
            in, json_array_get(lines, index), image->nodes.count,
            (node_kinds){phase_at(exploration_now(in->run)->phase)->level == ON_CELLS,
                         in->run->settings.plain},
            &image->children);
        array_push(&image->nodes, (node_image){label, first, image->children.count - first, cause});
    }
}

static void read_node_ids(saved_reader *in, const json_t *object, const char *name,
                          const egraph_image *image, id_list *out) {
    const json_t *list = saved_list(in, object, name);
    EACH_SAVED(in, index, list)
        array_push(out, (node_id)saved_integer(in, json_array_get(list, index), name, 0,
                                               (int64_t)image->nodes.count - 1));
}

static void read_unions(saved_reader *in, const json_t *batch, egraph_image *image) {
    origin cause = read_origin(in, batch);
    id_list ends = {0};
    read_node_ids(in, batch, "items", image, &ends);
    saved_require(in, ends.count % 2 == 0, "a union has only one end");
    for (uint32_t index = 0; index + 1 < ends.count; index += 2)
        array_push(&image->equalities, (equality){ends.items[index], ends.items[index + 1], cause});
    array_free(&ends);
}

static void adopt_graph(saved_reader *in, const egraph_image *image, id_span roots,
                        node_id first_new) {
    failure why;
    if (!exploration_adopt_graph(in->run, image, roots, first_new, &why)) {
        saved_require(in, false, "%s", why.message);
        if (why.kind == FAILURE_INTERRUPTED)
            *in->error = why;
        return;
    }
    const moment *now = exploration_now(in->run);
    saved_require(in,
                  now->has_stand_in || (egraph_node_count(now->state->graph) == now->nodes &&
                                        egraph_classes(now->state->graph).count == now->classes),
                  "its e-graph does not have the size that its history gives");
}

void restore_graph(saved_reader *in, const json_t *file) {
    const json_t *nodes = saved_list(in, file, "nodes"), *unions = saved_list(in, file, "unions");
    egraph_image image = {0};
    id_list roots = {0};
    EACH_SAVED(in, index, nodes)
        read_nodes(in, json_array_get(nodes, index), &image);
    EACH_SAVED(in, index, unions)
        read_unions(in, json_array_get(unions, index), &image);
    read_node_ids(in, file, "roots", &image, &roots);
    node_id first_new = saved_count(in, file, "first_new");
    if (!in->damaged)
        adopt_graph(in, &image, SPAN_OF(roots), first_new);
    array_free(&roots);
    egraph_image_free(&image);
}
