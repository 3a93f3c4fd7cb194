/* The command `explain`. */
#include "tui/commands/handlers.h"
#include "tui/commands/looking.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/sketch.h"
#include "engine/rules/wording.h"
#include "engine/services/debugger/ancestry.h"
#include "engine/services/debugger/outline.h"

enum {
    TERM_BYTES_IN_JSON = 1000,
};

typedef struct {
    const char *subjects[2]; /* the second is NULL for an output bit */
    const char *opened;      /* a line's number, or NULL */
    bool everything;
} request;

static bool read_request(const string_list *words, request *asked, failure *error) {
    uint32_t count = words->count;
    asked->everything = count > 1 && !strcmp(words->items[count - 1], "all");
    count -= asked->everything;
    if (count > 2 && !strcmp(words->items[count - 2], "open")) {
        asked->opened = words->items[count - 1];
        count -= 2;
    }
    if (!count || count > 2)
        return fail(error, FAILURE_INPUT,
                    "type 'explain A B' or 'explain r[4]', and then perhaps 'open LINE' or 'all'");
    for (uint32_t i = 0; i < count; i++)
        asked->subjects[i] = words->items[i];
    return true;
}

static json_t *term_field(const exploration *run, const term_store *terms, term_id term) {
    text printed = {0};
    term_print(&printed, terms, exploration_design(run), term, TERM_BYTES_IN_JSON);
    json_t *field = json_text(text_string(&printed));
    array_free(&printed);
    return field;
}

static void say_birth(reply *out, const exploration *run, const ancestry *line, const birth *one) {
    const design *target = exploration_design(run);
    text_format(&out->message, "  %s @%u  ", rulebook_name(exploration_rules(run), one->cause.rule),
                one->cause.iteration);
    term_describe(&out->message, &line->terms, target, one->from, FULL_TERM);
    text_add(&out->message, " => ");
    term_describe(&out->message, &line->terms, target, one->to, FULL_TERM);
    if (one->made != one->to) {
        text_add(&out->message, ", which has ");
        term_describe(&out->message, &line->terms, target, one->made, BRIEF_TERM);
    }
    text_add(&out->message, "\n");
}

static void say_ancestry(reply *out, const exploration *run, const ancestry *line) {
    const char *start =
        exploration_is_plain(run) ? "the input" : "the design that the round began with";
    term_describe(&out->message, &line->terms, exploration_design(run), line->asked, FULL_TERM);
    if (line->births.count)
        reply_say(out, " comes from %s, by %u rewrite%s:", start, line->births.count,
                  plural(line->births.count));
    else
        reply_say(out, " is made of nodes of %s.", start);
    json_t *list = json_array();
    reply_set(out, "origin", list);
    for (uint32_t i = line->births.count; i-- > 0;) {
        const birth *one = &line->births.items[i];
        say_birth(out, run, line, one);
        json_push(list, json_pack("{so si so so}", "rule",
                                  json_text(rulebook_name(exploration_rules(run), one->cause.rule)),
                                  "iteration", one->cause.iteration, "from",
                                  term_field(run, &line->terms, one->from), "to",
                                  term_field(run, &line->terms, one->to)));
    }
    if (line->held == line->asked)
        return;
    text_add(&out->message, "Its root was added as ");
    term_describe(&out->message, &line->terms, exploration_design(run), line->held, FULL_TERM);
    reply_say(out, "; 'explain A B' shows how the two are equal.");
}

/* A term that no best design has had has no story, but may have an ancestry. */
static bool tell_of_term(exploration *run, subject named, explanation *story, reply *out) {
    if (!exploration_is_plain(run) && explain_signal(run, named.term, story, &out->error))
        return true;
    if (story->claims.count ||
        (!exploration_is_plain(run) &&
         graph_find_term(exploration_now(run)->state->graph, &exploration_design(run)->terms,
                         named.term) == NO_ID))
        return false;
    ancestry line = {0};
    bool is_traced = ancestry_trace(run, named, &line, &out->error);
    if (is_traced)
        say_ancestry(out, run, &line);
    ancestry_free(&line);
    return is_traced;
}

static bool tell_story(exploration *run, const request *asked, explanation *story, reply *out) {
    const char *first = asked->subjects[0];
    if (asked->subjects[1]) {
        subject ends[2];
        return subjects_read(run, "<explain>", asked->subjects, ends, &out->error) &&
               explain_equality(run, ends[0], ends[1], story, &out->message, &out->error);
    }
    int32_t bit = exploration_is_plain(run)
                      ? subject_output(run, first)
                      : design_find_bit(exploration_design(run), true, first, strlen(first));
    if (bit >= 0)
        return explain_output(run, (uint32_t)bit, story, &out->error);
    subject named;
    if (subject_read(run, "<explain>", first, &named, &out->error))
        return tell_of_term(run, named, story, out);
    if (*first == '(' && exploration_is_plain(run))
        return false;
    text example = {0};
    design_output_name(&example, exploration_design(run),
                       exploration_design(run)->output_count - 1);
    failure_set(
        &out->error, FAILURE_INPUT,
        "'%.60s' is not an output bit such as %s, or another bit that the views name; to compare, name two terms or classes",
        first, text_string(&example));
    array_free(&example);
    return false;
}

static json_t *line_fields(const exploration *run, const explanation *story,
                           const outline_line *line) {
    static const char *const kinds[] = {[LINK_RULE] = "rule",
                                        [LINK_OPERANDS] = "operands",
                                        [LINK_ROUND] = "round",
                                        [LINK_SPLIT] = "split"};
    const chain_link *link = &story->links.items[line->link];
    json_t *fields = json_pack(
        "{ss ss so so si si}", "line", line->number, "kind", kinds[link->kind], "from",
        term_field(run, &story->terms, link->from), "to", term_field(run, &story->terms, link->to),
        "rewrites", line->rewrites, "hidden", line->hidden);
    if (link->kind == LINK_RULE) {
        json_put(fields, "rule",
                 json_text(rulebook_name(exploration_rules(run), link->cause.rule)));
        json_put(fields, "right_to_left", json_boolean(link->right_to_left));
    }
    if (link->kind == LINK_RULE || link->kind == LINK_ROUND)
        json_put(fields, "iteration", json_integer(link->cause.iteration));
    return fields;
}

static void say_heading(reply *out, const exploration *run, const request *asked,
                        const explanation *story, uint32_t rewrites) {
    claim whole = story->claims.items[0];
    if (!asked->subjects[1])
        text_format(&out->message, "%s is %s", asked->subjects[0],
                    is_arithmetic(term_symbol(&story->terms, story->subject)) && story->columns &&
                            design_find_bit(exploration_design(run), true, asked->subjects[0],
                                            strlen(asked->subjects[0])) >= 0
                        ? "a bit of "
                        : "");
    term_describe(&out->message, &story->terms, exploration_design(run),
                  asked->subjects[1] ? whole.from : story->subject, FULL_TERM);
    if (asked->subjects[1] && whole.link_count) {
        text_add(&out->message, " = ");
        term_describe(&out->message, &story->terms, exploration_design(run), whole.to, FULL_TERM);
    }
    if (rewrites)
        reply_say(out, ", by %s%u rewrite%s:", story->is_cut ? "more than " : "", rewrites,
                  plural(rewrites));
    else
        reply_say(out, asked->subjects[1] ? " is on both sides; no rewrite is needed."
                       : exploration_is_plain(run)
                           ? ", as in the input: no smaller term is known."
                           : ", as in the input: the best design has no rewrite.");
}

static void say_outline(reply *out, const exploration *run, const request *asked,
                        const explanation *story, const outline *laid) {
    say_heading(out, run, asked, story, laid->rewrites);
    outline_print(&out->message, laid, story, run, output_width());
    json_t *steps = json_array();
    reply_set(out, "rewrites", json_integer(laid->rewrites));
    reply_set(out, "steps", steps);
    const char *closed = NULL;
    EACH(i, laid->lines) {
        json_push(steps, line_fields(run, story, &laid->lines.items[i]));
        if (!closed && laid->lines.items[i].hidden)
            closed = laid->lines.items[i].number;
    }
    if (asked->everything)
        return;
    if (closed)
        reply_say(out, "[+N] is N lines not shown. Add 'open %s' to see a line in full, or 'all'.",
                  closed);
    else if (laid->hidden)
        reply_say(out, "Add 'all' to the command for every line.");
}

bool run_explain(session *shell, const arguments *given, reply *out) {
    request asked = {0};
    explanation story = {0};
    outline laid = {0};
    bool told = read_request(&given->words, &asked, &out->error) &&
                tell_story(shell->run, &asked, &story, out) &&
                (!story.claims.count ||
                 outline_make(&story, asked.opened, asked.everything, &laid, &out->error));
    if (told && story.claims.count)
        say_outline(out, shell->run, &asked, &story, &laid);
    else if (told && asked.subjects[1])
        text_add(&out->message, "\n");
    if (told && (story.claims.count || asked.subjects[1]))
        reply_set(out, "equal", json_boolean(story.claims.count));
    if (told)
        reply_set(out, "message", json_text(text_string(&out->message)));
    outline_free(&laid);
    explanation_free(&story);
    return told;
}
