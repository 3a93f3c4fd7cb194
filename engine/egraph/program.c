#include "engine/egraph/program.h"

static void add_operand(match_program *program, const pattern *shape, uint32_t part) {
    const pattern_part *child = &shape->parts.items[part];
    if (child->kind == PATTERN_NODE) {
        array_push(&program->operands, (operand){.target = REGISTER_INNER + part});
        return;
    }
    bool rest = child->kind == PATTERN_REST;
    uint32_t *seen = rest ? &program->rests : &program->variables;
    array_push(&program->operands,
               (operand){ROW_VARIABLES + child->value, rest, *seen >> child->value & 1});
    *seen |= 1U << child->value;
}

static void add_operands(match_program *program, const pattern *shape, id_span children,
                         match_step *step) {
    EACH(i, children) {
        bool rest = shape->parts.items[children.items[i]].kind == PATTERN_REST;
        step->single_count += !rest;
        if (!rest || !step->commutative)
            add_operand(program, shape, children.items[i]);
    }
    EACH(i, children)
        if (step->commutative && shape->parts.items[children.items[i]].kind == PATTERN_REST)
            add_operand(program, shape, children.items[i]);
}

static bool is_determined(const match_step *step) {
    for (uint32_t i = 0; i < INLINE_CHILDREN; i++)
        if (step->pair[i].target < REGISTER_UNUSED && !step->pair[i].bound)
            return false;
    return step->narrow;
}

static void mark_determined(match_program *program, uint32_t first) {
    for (uint32_t i = first; i < program->steps.count; i++)
        if (!is_determined(&program->steps.items[i]))
            return;
    program->steps.items[first].determined_count = program->steps.count - first;
}

static uint32_t known_child(const match_step *step) {
    const operand one = step->pair[0], other = step->pair[1];
    if (one.bound)
        return one.target;
    return other.bound && other.target != one.target ? other.target : 0;
}

static void add_steps(match_program *program, const pattern *shape, uint32_t part,
                      uint32_t commutative) {
    id_span children = pattern_children(shape, part);
    symbol label = shape->parts.items[part].value;
    match_step step = {
        .label = label,
        .source = REGISTER_INNER + part,
        .first_operand = program->operands.count,
        .operand_count = children.count,
        .commutative = commutative >> symbol_operator(label) & 1,
        .head = head_make(label, children.count),
    };
    add_operands(program, shape, children, &step);
    step.narrow = step.single_count == children.count && children.count <= INLINE_CHILDREN;
    if (step.narrow) {
        step.commutative &= children.count == INLINE_CHILDREN;
        for (uint32_t i = 0; i < INLINE_CHILDREN; i++)
            step.pair[i] = i < children.count ? program->operands.items[step.first_operand + i]
                                              : (operand){.target = REGISTER_UNUSED};
        step.known_child = known_child(&step);
    }
    uint32_t index = program->steps.count;
    array_push(&program->steps, step);
    /* Leaves go first: they bind nothing, and are the cheapest way to fail. */
    for (int leaves = 1; leaves >= 0; leaves--)
        EACH(i, children) {
            const pattern_part *child = &shape->parts.items[children.items[i]];
            if (child->kind == PATTERN_NODE && (child->child_count == 0) == leaves)
                add_steps(program, shape, children.items[i], commutative);
        }
    mark_determined(program, index);
}

match_program program_compile(const pattern *shape, uint32_t commutative) {
    assert(shape->parts.count && array_last(&shape->parts).kind == PATTERN_NODE);
    match_program program = {.register_count = REGISTER_INNER + shape->parts.count};
    array_reserve(&program.operands, shape->parts.count);
    add_steps(&program, shape, shape->parts.count - 1, commutative);
    match_step *last = &array_last(&program.steps);
    last->direct = last->narrow && !program.rests &&
                   program.variables >> (SHORT_ROW - ROW_VARIABLES) == 0 &&
                   (last->pair[0].target != last->pair[1].target || !last->pair[1].bound);
    return program;
}

void program_free(match_program *program) {
    array_free(&program->steps, &program->operands);
}
