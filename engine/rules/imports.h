/* Reads rules as egg and egglog write them. Each reads the statement at the reader's next token. */
#pragma once

#include "engine/rules/reader.h"

typedef enum { IMPORT_NONE, IMPORT_FILLER, IMPORT_EGG, IMPORT_EGGLOG } import_kind;

/* What a text begins with. Filler is what lies between rules: comments, commas and declarations. */
import_kind import_at(const char *start);

bool import_skip_filler(rule_reader *reader);

/* Fills in the reader's rule. `name` gets the one that it is given, if any. */
bool import_rule(rule_reader *reader, import_kind kind, text *name);
