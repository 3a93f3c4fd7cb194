#include "tests/support/why_text.h"

#include "engine/flow/stepper.h"
#include "engine/logic/terms/syntax.h"
#include "tests/support/testing.h"

#include <ctype.h>

uint64_t number_after(const char *message, const char *lead) {
    const char *at = strstr(message, lead);
    return at && isdigit((unsigned char)at[strlen(lead)]) ? strtoull(at + strlen(lead), NULL, 10)
                                                          : UINT64_MAX;
}

/* The rest of the line that begins with `lead`, for `free`; NULL if there is none or it is cut. */
static char *line_after(const char *message, const char *lead) {
    const char *at = strstr(message, lead);
    char *line = at ? strndup(at + strlen(lead), strcspn(at + strlen(lead), "\n")) : NULL;
    if (!line || !strstr(line, "..."))
        return line;
    free(line);
    return NULL;
}

static term_id class_term(void *context, uint32_t number) {
    const graph_view *view = context;
    id_list terms = {0};
    assert_true(number < egraph_id_limit(view->graph));
    graph_terms(view->graph, view->chosen, SPAN(egraph_find(view->graph, number)),
                &((design *)view->target)->terms, &terms);
    term_id term = terms.items[0];
    array_free(&terms);
    return term;
}

/* Class numbers in it are those of `view`. */
static term_id read_term(const why_text *told, graph_view view, const char *source) {
    design *target = told->run->target;
    vocabulary own = target->names;
    failure error;
    size_t end = 0;
    target->names.class_term = class_term;
    target->names.context = &view;
    term_id term = term_parse(&target->terms, target, "<why>", source, &end, &error);
    target->names = own;
    if (term == NO_TERM)
        fail_test("%s\nin %s", error.message, told->message);
    return term;
}

static class_id class_of(const why_text *told, graph_view view, term_id term) {
    return graph_find_term(view.graph, &told->run->target->terms, term);
}

/* The same but for the order of commutative operands, and for subterms that are known to be equal.
 */
static bool are_alike(const why_text *told, graph_view view, term_id one, term_id other) {
    const term_store *terms = &told->run->target->terms;
    class_id owner = class_of(told, view, one);
    if (owner != NO_ID || class_of(told, view, other) != NO_ID)
        return owner == class_of(told, view, other);
    id_span left = term_children(terms, one), right = term_children(terms, other);
    if (term_symbol(terms, one) != term_symbol(terms, other) || left.count != right.count)
        return false;
    bool may_swap = !told->run->settings.plain && operator_of(term_symbol(terms, one))->commutative;
    uint64_t taken = 0;
    EACH(i, left)
        EACH(j, right)
            if (!(taken >> j & 1) && (may_swap || i == j) &&
                are_alike(told, view, left.items[i], right.items[j])) {
                taken |= (uint64_t)1 << j;
                break;
            }
    return count_ones(taken) == left.count;
}

/* One side of the rule with the message's bindings in it; NO_TERM for a rule with lists. */
static term_id instance_of(const why_text *told, bool is_right, const char *bindings) {
    const char *definition = told->asked->definition, *arrow = strstr(definition, "=> ");
    text filled = {0};
    for (const char *at = is_right ? arrow + 3 : definition;
         *at && (is_right ? strncmp(at, " if ", 4) != 0 : at < arrow); at++) {
        if (*at != '?') {
            text_add_bytes(&filled, at, 1);
            continue;
        }
        text name = {0};
        size_t length = strcspn(at, " )");
        text_format(&name, "%.*s = ", (int)length, at);
        const char *bound = strstr(bindings, text_string(&name));
        require(bound);
        text_add_bytes(&filled, bound + name.count, strcspn(bound + name.count, ","));
        at += length - 1;
        array_free(&name);
    }
    term_id term = read_term(told, told->before, text_string(&filled));
    array_free(&filled);
    return term;
}

/* Returns what the example gives, or NO_TERM. */
static term_id check_example(const why_text *told, text_coverage *covered) {
    const char *example = strstr(told->message, "\n  at     ");
    char *at = example ? line_after(example, "\n  at     ") : NULL;
    if (!at)
        return NO_TERM;
    const char *second = strstr(example + 1, "\n  at     ");
    char *lines = strndup(example, second ? (size_t)(second - example) : SIZE_MAX);
    char *with = line_after(lines, "\n  with   "), *gives = line_after(lines, "\n  gives  ");
    term_id left = read_term(told, told->before, at),
            right = gives ? read_term(told, told->before, gives) : NO_TERM;
    uint64_t owner = number_after(at, " in class ");
    bool is_reversed = strstr(at, "from right to left");
    assert_int_not_equal(class_of(told, told->before, left), NO_ID);
    if (owner != UINT64_MAX)
        assert_int_equal(class_of(told, told->before, left), owner);
    covered->examples++;
    if (gives && (class_of(told, told->before, right) == class_of(told, told->before, left)) !=
                     (strstr(told->message, "is in its class already") != NULL))
        fail_test("it is wrong about what is in the class:\n%s", told->message);
    if (with && gives && !strstr(told->asked->definition, "...")) {
        if (!are_alike(told, told->before, left, instance_of(told, is_reversed, with)) ||
            !are_alike(told, told->before, right, instance_of(told, !is_reversed, with)))
            fail_test("not an instance of %s:\n%s", told->asked->definition, told->message);
        covered->results++;
    }
    free(at);
    free(with);
    free(gives);
    free(lines);
    return right;
}

/* Returns the term on a line of costs, or NO_TERM. */
static term_id check_cost(const why_text *told, const char *whose, text_coverage *covered) {
    char *line = line_after(told->message, whose);
    if (!line)
        return NO_TERM;
    const char *last =
        strstr(line, "sums left ") ? strstr(line, "sums left ") : strstr(line, "gates ");
    last += strcspn(last, "0123456789");
    last += strspn(last, "0123456789");
    const term_store *terms = &told->run->target->terms;
    term_id term = read_term(told, told->costed, last + strspn(last, " "));
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    delay *times = term_cone_delays(&cone, terms, &told->run->model);
    if (number_after(line, "delay ") != (uint64_t)times[cone.order.count - 1] / GATE_DELAY ||
        number_after(line, "gates ") != term_cone_gates(&cone, terms))
        fail_test("the costs of %s are another term's:\n%s", whose, told->message);
    covered->costs++;
    free(times);
    term_cone_free(&cone);
    free(line);
    return term;
}

static void check_date(const why_text *told, text_coverage *covered) {
    uint64_t since = number_after(told->message, "equal since iteration ");
    if (since == UINT64_MAX)
        return;
    const char *name = strstr(strstr(told->message, "equal since"), ", by ") + strlen(", by ");
    const moment *then = exploration_moment(told->run, (uint32_t)since);
    EACH(id, then->tallies) {
        const char *own = rulebook_name(&told->run->rules, id);
        if (told->run->rules.items[id]->retired || strlen(own) != strcspn(name, ".,") ||
            strncmp(name, own, strlen(own)) != 0)
            continue;
        if (!then->tallies.items[id].fired)
            fail_test("that rule did not fire then:\n%s", told->message);
        covered->dates++;
    }
}

void why_text_check(const why_text *told, text_coverage *covered) {
    term_id gives = check_example(told, covered);
    term_id own = check_cost(told, "\n  this rule's ", covered);
    term_id rival = check_cost(told, "\n  best design ", covered);
    check_cost(told, "\n  class's best ", covered);
    if (own != NO_TERM && gives != NO_TERM && !are_alike(told, told->costed, own, gives))
        fail_test("the costs are another match's:\n%s", told->message);
    if (own != NO_TERM && rival != NO_TERM)
        assert_int_equal(class_of(told, told->costed, own), class_of(told, told->costed, rival));
    check_date(told, covered);
}
