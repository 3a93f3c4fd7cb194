/* Takes a specification apart, into its words of arithmetic and the control logic round them. */
#pragma once

#include "engine/base/memo.h"
#include "engine/logic/terms/lemma.h"

/* A word whose bits are read, with all the arithmetic down to the bits that it takes. */
typedef struct {
    term_id word;
    id_list leaves;         /* those bits, operand by operand, the least significant first */
    id_list operand_widths; /* how many each operand adds to them */
    id_list picks;          /* the terms that read a bit of the word, in its order */
    bool is_whole;          /* its shape gives the word; otherwise just the picks */
    uint32_t width;         /* of what the shape gives */
    term_id shape;          /* in `shapes`: a `sum` of those results, with inputs for leaves */
    uint32_t level;         /* how many parts lie before it on the longest way from the inputs */
} design_part;

/* All the other gates, as a design of their own. It reads inputs and the parts' results, and gives
 * outputs and the parts' leaves. */
typedef struct {
    derivation *as_it_came;
    id_list inputs, outputs;     /* the terms of the specification at its ports */
    id_list input_at, output_at; /* by position in the specification: which port bit, or NO_ID */
    uint32_t gates;
    uint32_t bystanders; /* those of them that neither feed arithmetic nor are fed by it */
} control_logic;

typedef struct {
    ARRAY(design_part) items; /* each after those that feed it */
    term_store shapes;
    term_cone cone;  /* of the specification; the next two are by position in it */
    id_list part_at; /* the part that a word is, or NO_ID */
    id_list levels;  /* 0 where no arithmetic lies below */
    control_logic control;
} design_parts;

/* Worked out once for a design, and kept in its memo. */
const design_parts *parts_of(memo *known, const design *target);

static inline uint32_t parts_position(const design_parts *parts, term_id term) {
    return term_cone_position(&parts->cone, term);
}

/* Which of a part's result bits a pick of it reads; the width or more if it reads a 0. */
uint32_t part_bit_of(const design_part *part, const term_store *terms, uint32_t pick);

/* The part as a design of its own, on the heap. */
design *part_design(const design_parts *parts, uint32_t index, const design *target);
/* Appends its form by the widths of its operands, as "16×16 + 32". */
void part_describe(text *out, const design_parts *parts, uint32_t index);

/* Fills in `control`, once the parts are found. */
void control_cut(design_parts *parts, const design *target);
void control_free(control_logic *control);
