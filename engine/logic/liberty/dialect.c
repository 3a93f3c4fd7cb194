#include "engine/logic/liberty/dialect.h"

#define LOAD_VARIABLE "total_output_net_capacitance"

enum { NARROW_POINTS = 2, MOST_VALUES = 256 };

/* A table template with only two loads. ABC takes a cell's drive from the slope between the first
 * load and the last but one, and so divides by zero. */
typedef struct {
    liberty_text name;
    bool load_is_first; /* of the two axes */
} narrow_template;

typedef struct {
    text out;
    const char *copied; /* the source before this is in `out` */
    ARRAY(narrow_template) narrow;
} rewording;

/* Copies the source up to `part`, and skips `part` for the caller to replace. */
static void cut(rewording *work, liberty_text part) {
    text_add_bytes(&work->out, work->copied, (size_t)(part.start - work->copied));
    work->copied = part.start + part.length;
}

/* A statement's value lacks its outer quotes, which the source may or may not have. */
static liberty_text with_quotes(liberty_text value) {
    const char *start = value.start, *end = start + value.length;
    while (start[-1] != '(' && start[-1] != ':')
        start--;
    end += strspn(end, "\" \t\r\n\f\\");
    return (liberty_text){start, (uint32_t)(end - start)};
}

static const char *load_index(bool load_is_first) {
    return load_is_first ? "index_1" : "index_2";
}

static void find_narrow_templates(rewording *work, const liberty_statement *library) {
    EACH_STATEMENT(layout, library, "lu_table_template") {
        bool is_first = liberty_is(liberty_value(layout, "variable_1"), LOAD_VARIABLE);
        double loads[NARROW_POINTS + 1];
        if ((is_first || liberty_is(liberty_value(layout, "variable_2"), LOAD_VARIABLE)) &&
            liberty_numbers(liberty_value(layout, load_index(is_first)), loads, COUNT_OF(loads)) ==
                NARROW_POINTS)
            array_push(&work->narrow, ((narrow_template){layout->value, is_first}));
    }
}

static void add_row(text *out, const double *numbers, uint32_t count) {
    for (uint32_t index = 0; index < count; index++)
        text_format(out, "%s%.9g", index ? ", " : "\"", numbers[index]);
    text_add(out, "\"");
}

/* Adds a third row, or a third column, on the line through the first two. A look-up extrapolates
 * along that line anyway, so no delay changes. */
static void extend(rewording *work, liberty_text value, bool adds_row) {
    double numbers[MOST_VALUES * 3 / 2];
    uint32_t count = liberty_numbers(value, numbers, MOST_VALUES), half = count / 2;
    if (!count || count % 2 || count == MOST_VALUES)
        return;
    cut(work, with_quotes(value));
    for (uint32_t index = 0; adds_row && index < half; index++)
        numbers[count + index] = 2 * numbers[half + index] - numbers[index];
    for (size_t row = 0; row < (adds_row ? 3 : half); row++) {
        text_add(&work->out, row ? ", " : "");
        const double *start = numbers + row * (adds_row ? half : 2);
        if (adds_row)
            add_row(&work->out, start, half);
        else
            add_row(&work->out, (double[]){start[0], start[1], 2 * start[1] - start[0]}, 3);
    }
}

/* `group` is the template itself or a table that follows it. */
static void widen(rewording *work, const liberty_statement *group, bool load_is_first) {
    for (const liberty_statement *inner = group + 1; inner <= group + group->inner_count; inner++)
        if (liberty_is(inner->name, load_index(load_is_first)))
            extend(work, inner->value, false);
        else if (liberty_is(inner->name, "values"))
            extend(work, inner->value, load_is_first);
}

static const narrow_template *narrow_template_of(const rewording *work,
                                                 const liberty_statement *group) {
    static const char *const read_by_abc[] = {"lu_table_template", "cell_rise", "cell_fall",
                                              "rise_transition", "fall_transition"};
    EACH(index, work->narrow)
        for (uint32_t kind = 0; kind < COUNT_OF(read_by_abc); kind++)
            if (liberty_equal(group->value, work->narrow.items[index].name) &&
                liberty_is(group->name, read_by_abc[kind]))
                return &work->narrow.items[index];
    return NULL;
}

static const char *body_of(const liberty_statement *group) {
    const char *opening = strchr(group->value.start, '{');
    return opening ? opening + 1 : strchr(group->value.start, '\0');
}

void dialect_for_abc(text *whole, const char *source, const liberty_statement *library,
                     const string_list *bans) {
    rewording work = {.out = *whole, .copied = source};
    /* A further file's contents go inside the first one's braces. */
    const char *closing = strrchr(text_string(whole), '}');
    if (closing) {
        work.out.count = (uint32_t)(closing - whole->items);
        work.copied = body_of(library);
    }
    find_narrow_templates(&work, library);
    for (const liberty_statement *next = library; next <= library + library->inner_count; next++) {
        const narrow_template *narrow = narrow_template_of(&work, next);
        if (narrow) {
            widen(&work, next, narrow->load_is_first);
            next += next->inner_count;
        } else if (liberty_is(next->name, "dont_use") && liberty_is_false(next->value)) {
            /* ABC skips a cell with this attribute, whatever its value. */
            cut(&work, next->name);
            text_add(&work.out, "ignored");
        } else if (liberty_is(next->name, "cell") && next->inner_count &&
                   liberty_matches(next->value, bans)) {
            cut(&work, (liberty_text){next[1].name.start, 0});
            text_add(&work.out, "dont_use : true; ");
        }
    }
    text_add(&work.out, work.copied);
    array_free(&work.narrow);
    *whole = work.out;
}
