/* Reads the rule language. Every error has its file, line, column and a caret. */
#pragma once

#include "engine/rules/rule_syntax.h"

typedef struct {
    char *name, *summary;
    size_t offset; /* of its name in the source */
    uint32_t line;
    uint32_t phases; /* a mask, by phase id; 0 under no section */
    rule_syntax *syntax;
} parsed_rule;

typedef ARRAY(parsed_rule) parsed_rules;

/* Appends the rules of `source`, the contents of `file`. Free `out` even on failure. `target` names
 * the input bits, or is NULL where there are none. */
bool rules_parse(const char *file, const char *source, const design *target, uint32_t phase_count,
                 parsed_rules *out, failure *error);
void parsed_rules_free(parsed_rules *rules);

/* Reads "PATTERN" or "PATTERN if GUARD" as a rule with no right side. NULL on failure. */
rule_syntax *query_parse(const char *file, const char *source, const design *target,
                         failure *error);
