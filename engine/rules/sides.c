#include "engine/rules/sides.h"

enum { PATTERN_LIMIT = 16 };

bool sides_read_pattern(rule_reader *reader, rule_sides *sides, bool is_tied) {
    if (sides->left.count == PATTERN_LIMIT)
        return refuse(reader, reader->tokens.next.start, "a left side may have at most %d patterns",
                      PATTERN_LIMIT);
    uint32_t clause = sides->left.count ? array_last(&sides->left)->clause + !is_tied : 0;
    array_push(&sides->left, allocate(1, sizeof(left_pattern)));
    left_pattern *next = array_last(&sides->left);
    next->clause = clause;
    next->side.shape = allocate(1, sizeof(pattern));
    return reader_pattern(reader, &next->side, false);
}

static bool accept_equals(rule_reader *reader) {
    token next = reader->tokens.next;
    bool is_there = next.kind == TOKEN_WORD && *next.start == '=';
    if (is_there)
        tokens_seek(&reader->tokens, next.start + 1, reader->tokens.dialect, reader->tokens.end);
    return is_there;
}

bool sides_read_left(rule_reader *reader, rule_sides *sides) {
    quotation quotes = reader_open_quotes(reader);
    for (bool is_tied = false; sides_read_pattern(reader, sides, is_tied);) {
        is_tied = accept_equals(reader);
        if (!is_tied && reader->tokens.next.kind != TOKEN_COMMA)
            return reader_close_quotes(reader, quotes);
        if (!is_tied)
            tokens_take(&reader->tokens);
    }
    return false;
}

bool sides_read_right(rule_reader *reader, rule_sides *sides) {
    rule_syntax *syntax = reader->syntax;
    quotation quotes = reader_open_quotes(reader);
    side_reading blank = {.shape = &syntax->right, .may_compute = !syntax->both_ways};
    sides->right = blank;
    if (!reader_pattern(reader, &sides->right, false))
        return false;
    if (bare_variable(&syntax->right) != NO_ID && accept_equals(reader)) {
        sides->target = bare_variable(&syntax->right) + 1;
        sides->target_place = sides->right.places[0];
        pattern_free(&syntax->right);
        sides->right = blank;
        if (!reader_pattern(reader, &sides->right, false))
            return false;
    }
    token next = reader->tokens.next;
    if (sides->target && reader->tokens.end && next.kind != TOKEN_END)
        return refuse(reader, next.start, "a rule makes one equality; write a rule for each");
    return reader_close_quotes(reader, quotes);
}

/* The clause that is rewritten comes first. In each, a variable that is bound already says most
 * about where to look, and then the largest pattern. */
static uint32_t rank_of(const left_pattern *entry, uint32_t first_clause, uint32_t bound) {
    uint32_t variable = bare_variable(entry->side.shape);
    uint32_t worth = variable == NO_ID           ? entry->side.shape->parts.count
                     : mask_has(bound, variable) ? PATTERN_PART_LIMIT + 1
                                                 : 0;
    return (entry->clause == first_clause ? 0 : entry->clause + 1) * 2 * PATTERN_PART_LIMIT +
           PATTERN_PART_LIMIT + 1 - worth;
}

static void order_patterns(rule_sides *sides, uint32_t first_clause) {
    left_pattern **all = sides->left.items;
    uint32_t bound = 0;
    EACH(place, sides->left) {
        uint32_t best = place;
        for (uint32_t at = place; at < sides->left.count; at++)
            if (rank_of(all[at], first_clause, bound) < rank_of(all[best], first_clause, bound))
                best = at;
        left_pattern *moved = all[best];
        for (; best > place; best--)
            all[best] = all[best - 1];
        all[place] = moved;
        bound |= pattern_variables(moved->side.shape);
    }
}

static void hand_over(rule_sides *sides, rule_syntax *syntax) {
    EACH(i, sides->left) {
        pattern *own = sides->left.items[i]->side.shape;
        if (i)
            array_push(&syntax->further,
                       (further_pattern){*own, sides->left.items[i]->clause ==
                                                   sides->left.items[i - 1]->clause});
        else
            syntax->left = *own;
        *own = (pattern){0};
    }
    free(sides->left.items[0]->side.shape);
    sides->left.items[0]->side.shape = &syntax->left;
    sides->left.items[0]->clause = NO_ID;
}

static bool check_searchable(rule_reader *reader, const side_reading *side, const char *role) {
    return bare_variable(side->shape) == NO_ID || reader->names.is_plain ||
           refuse(reader, side->places[0],
                  "%s is a bare variable, which would match everything; give it an operator", role);
}

static uint32_t over_source(const rule_syntax *syntax, bool reversed,
                            uint32_t (*mask_of)(const pattern *)) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < source_count(syntax); i++)
        mask |= mask_of(source_pattern(syntax, reversed, i));
    return mask;
}

/* In plain mode an amount may be anything, and the rule then says nothing of circuits. */
static bool check_amount(rule_reader *reader, const side_reading *to, uint32_t part,
                         uint32_t amounts, const char *role) {
    const pattern_part *amount = &to->shape->parts.items[part];
    id_span operands = pattern_children(to->shape, part);
    EACH(i, operands)
        if (!check_amount(reader, to, operands.items[i], amounts, role))
            return false;
    if (amount->kind != PATTERN_VARIABLE || mask_has(amounts, amount->value))
        return true;
    reader->syntax->is_foreign = true;
    return reader->names.is_plain ||
           refuse(reader, to->places[part], "%s is an amount here, so it must be one in %s too",
                  reader->syntax->variables[amount->value], role);
}

/* Checks that a match of one side gives all that is needed to build the other. */
static bool check_direction(rule_reader *reader, const side_reading *from, const side_reading *to,
                            bool reversed) {
    rule_syntax *syntax = reader->syntax;
    const char *role = reversed ? "the right side of this two-way rule" : "the left side";
    if (!check_searchable(reader, from, role))
        return false;
    uint32_t bound = over_source(syntax, reversed, pattern_variables);
    const pattern_part *parts = to->shape->parts.items;
    EACH(part, to->shape->parts) {
        if (parts[part].kind != PATTERN_NODE && !mask_has(bound, parts[part].value))
            return refuse(reader, to->places[part], "%s is unbound: %s does not have it",
                          syntax->variables[parts[part].value], role);
        uint32_t amount = pattern_amount(to->shape, part);
        if (amount != NO_PART &&
            !check_amount(reader, to, amount,
                          over_source(syntax, reversed, pattern_amount_variables), role))
            return false;
    }
    /* A gate round every class is right only where all are truth values. */
    uint32_t every = bare_variable(from->shape);
    syntax->is_foreign |= every != NO_ID && mask_has(pattern_bit_variables(to->shape), every);
    return true;
}

static bool is_foreign_part(const pattern_part *part) {
    return part->kind == PATTERN_NODE && !part->is_computed && is_foreign(part->value);
}

static uint32_t clause_of_target(const rule_sides *sides) {
    EACH(i, sides->left)
        if (!sides->target || bare_variable(sides->left.items[i]->side.shape) == sides->target - 1)
            return sides->left.items[i]->clause;
    return NO_ID;
}

bool sides_finish(rule_reader *reader, rule_sides *sides) {
    rule_syntax *syntax = reader->syntax;
    if (clause_of_target(sides) == NO_ID)
        return refuse(reader, sides->target_place,
                      "%s must name a pattern of the left side, as in '%s = (+ ?a ?b)'",
                      syntax->variables[sides->target - 1], syntax->variables[sides->target - 1]);
    if (syntax->both_ways && sides->left.count > 1)
        return refuse(reader, sides->left.items[1]->side.places[0],
                      "a rule with several patterns goes one way");
    order_patterns(sides, clause_of_target(sides));
    hand_over(sides, syntax);
    const side_reading *left = &sides->left.items[0]->side;
    if (!sides->right.shape
            ? !check_searchable(reader, left, "the pattern")
            : !check_direction(reader, left, &sides->right, false) ||
                  (syntax->both_ways && !check_direction(reader, &sides->right, left, true)))
        return false;
    syntax->is_foreign |= syntax_has_part(syntax, is_foreign_part);
    uint32_t bound = over_source(syntax, false, pattern_variables);
    for (uint32_t variable = 0; variable < syntax->variable_count; variable++)
        if (!mask_has(bound, variable))
            return refuse(reader, reader->first_places[variable],
                          "%s is unbound: the left side does not have it",
                          syntax->variables[variable]);
    return true;
}

void sides_free(rule_sides *sides) {
    EACH(i, sides->left) {
        left_pattern *entry = sides->left.items[i];
        if (entry->clause != NO_ID) {
            pattern_free(entry->side.shape);
            free(entry->side.shape);
        }
        free(entry);
    }
    array_free(&sides->left);
}
