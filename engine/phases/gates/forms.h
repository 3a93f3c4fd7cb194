/* Fast circuits for functions of up to six variables that arrive at given times. Each function is
 * decomposed in every listed way, chains of one gate are regrouped, and answers are remembered. */
#pragma once

#include "engine/logic/cells/truth.h"
#include "engine/phases/gates/pin.h"

typedef struct form_table form_table;

/* Operands that one kind of gate is to join. */
typedef struct {
    delay latest;
    float load;     /* each operand counts 1 at `latest`, and half for each gate delay before it */
    uint32_t gates; /* as a tree, with those that join the operands */
} chain;

/* The exploration's table for its delay model. */
form_table *forms_of(const rule_context *now);

/* The function as a chain of one operand. `arrivals` has an entry for each of the six variables. */
chain form_cost(form_table *table, truth function, const delay *arrivals);

/* The function as the lightest chain of operands for `gate`. */
chain form_chain(form_table *table, truth function, const delay *arrivals, symbol gate);

/* Drafts what `form_cost` describes, on a pin for each variable that the function depends on. */
pin form_build(form_table *table, const pin_builder *builder, truth function, const pin *variables);

/* Drafts the operands that `form_chain` describes, and appends them to `parts`. */
void form_build_chain(form_table *table, const pin_builder *builder, truth function,
                      const pin *variables, symbol gate, pin_list *parts);
