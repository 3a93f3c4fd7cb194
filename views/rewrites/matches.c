/* The list of a rule's matches, which the rules view shows on request. */
#include "views/rewrites/rewrites.h"

#include "engine/base/hash.h"
#include "views/classes/detail.h"
#include "views/common/cache.h"
#include "views/rewrites/lines.h"

enum { PRINTED_MATCHES = 200, LISTED_MATCHES = 2000, ALL_MATCHES = 100000, MARGIN = 15 };

typedef struct {
    match_list found;
    failure error;
    uint32_t lines;
} match_table;

static void table_free(void *table) {
    match_list_free(&((match_table *)table)->found);
    free(table);
}

uint32_t matches_printed(const view_state *state) {
    return state->lists_all ? ALL_MATCHES : PRINTED_MATCHES;
}

/* What a rule matches, and what comes of it, depends on the options and on the other rules. */
static uint64_t table_key(const canvas *page, const exploration *run, const view_state *state) {
    uint64_t key = hash_mix(graph_key(run), (uint64_t)state->matches_of << 32 | state->matches_at);
    const unsigned char *settings = (const unsigned char *)exploration_options(run);
    for (size_t at = 0; at < sizeof(options); at++)
        key = hash_mix(key, settings[at]);
    EACH(id, *exploration_rules(run))
        key = hash_mix(key, exploration_rules(run)->items[id]->user_switch);
    return hash_mix(key, (uint64_t)page->width << 1 | state->lists_all);
}

static const match_table *table_of(const canvas *page, exploration *run, view_state *state) {
    uint64_t key = table_key(page, run, state);
    match_table *table = cache_find(state, CACHED_MATCHES, key);
    if (table)
        return table;
    table = cache_keep(state, CACHED_MATCHES, key, allocate(1, sizeof *table), table_free);
    match_question question = {state->matches_of, state->matches_at, .most = 0};
    if (!matches_list(run, question, &table->found, &table->error))
        return table;
    table->lines = lines_for_each(page, (uint32_t)table->found.count);
    question.most = page->height == CANVAS_UNBOUNDED || state->lists_all ? matches_printed(state)
                                                                         : LISTED_MATCHES;
    question.room = room_for_rewrite(page, MARGIN + (table->lines > 1 ? 0 : 8), table->lines);
    question.wants_trials = true;
    match_list_free(&table->found);
    matches_list(run, question, &table->found, &table->error);
    return table;
}

static void describe_preview(text *out, const exploration *run, const listed_match *entry) {
    if (entry->is_timed)
        text_format(out, "delay %s → %s", figure_delay(entry->was).string,
                    figure_delay(entry->would_be).string);
    if (!entry->is_tried)
        return;
    text_add(out, entry->is_timed ? "; " : "");
    depth_profile now = exploration_depths(run, &exploration_now(run)->best);
    if (entry->changes_design)
        text_format(out, "the best design would change: delay %s%u → %s%u, gates %u → %u",
                    exploration_now(run)->best.unfinished ? "~" : "", now.depth,
                    entry->is_estimate ? "~" : "", entry->depth, exploration_now(run)->best.gates,
                    entry->gates);
    else
        text_add(out, "the best design would stay");
    depth_profile_free(&now);
}

static cell_style preview_style(const listed_match *entry) {
    if (entry->changes_design || (entry->is_timed && entry->would_be < entry->was))
        return STYLE_GOOD;
    return entry->is_timed && entry->would_be > entry->was ? STYLE_BAD : STYLE_FAINT;
}

static caption brief_preview(const listed_match *entry) {
    if (entry->is_timed)
        return caption_format("%s→%s%s", figure_delay(entry->was).string,
                              figure_delay(entry->would_be).string,
                              entry->changes_design ? "★" : "");
    return entry->is_tried ? caption_format("%s%u%s", entry->is_estimate ? "~" : "", entry->depth,
                                            entry->changes_design ? "★" : "")
                           : (caption){""};
}

static void draw_match(canvas *page, exploration *run, view_state *state, const listed_match *entry,
                       uint32_t lines) {
    caption name = class_name(run, state, entry->owner);
    text preview = {0};
    describe_preview(&preview, run, entry);
    if (entry->number == state->selected_match) {
        page->focus = page->row;
        text_format(&page->note, "%u: %s", entry->number,
                    preview.count ? text_string(&preview) : "a applies it");
    }
    canvas_format(page, STYLE_STRONG, "%3u", entry->number);
    canvas_spot(page, 0, (view_target){TARGET_MATCH, .id = entry->number}, entry->owner);
    canvas_format(page, STYLE_ACCENT, " %s ",
                  *name.string && strlen(name.string) < MARGIN - 4
                      ? name.string
                      : figure_class(exploration_design(run), entry->owner).string);
    canvas_tab(page, MARGIN);
    if (lines == 1 && !exploration_is_plain(run)) {
        canvas_format(page, preview_style(entry), "%s ", brief_preview(entry).string);
        canvas_tab(page, MARGIN + 8);
    }
    draw_rewrite(page, entry->before, entry->after, lines > 1);
    if (lines > 1 && preview.count) {
        canvas_tab(page, MARGIN);
        canvas_paragraph(page, preview_style(entry), text_string(&preview));
    }
    array_free(&preview);
}

static void draw_foot(canvas *page, const exploration *run, const char *name,
                      const match_table *table) {
    const match_list *found = &table->found;
    text words = {0};
    if (found->count > found->items.count)
        text_format(&words, "'matches %s all' or 'matches %s CLASS' lists the rest. ", name, name);
    if (found->count && table->lines == 1 && !exploration_is_plain(run))
        text_add(&words, "3→2 is the class's delay before and after, and one figure the design's "
                         "after; ★ would change the best design. ");
    if (found->count)
        text_format(&words, "'apply %s match N' makes one.", name);
    else
        text_format(&words, "'why %s' says why.", name);
    canvas_explain(page, text_string(&words));
    array_free(&words);
}

void draw_matches(canvas *page, exploration *run, view_state *state) {
    const match_table *table = table_of(page, run, state);
    const match_list *found = &table->found;
    const char *name = rulebook_name(exploration_rules(run), state->matches_of);
    if (table->error.kind) {
        canvas_paragraph(page, STYLE_BAD, table->error.message);
        return;
    }
    canvas_pin(page, 1);
    canvas_add(page, STYLE_HEADING, name);
    canvas_format(page, STYLE_STRONG, " could make %s%s", found->is_partial ? "at least " : "",
                  found->count ? figure_of(found->count, "rewrite").string : "no rewrite");
    if (state->matches_at != NO_ID)
        canvas_format(page, STYLE_STRONG, " at %s",
                      figure_class(exploration_design(run), state->matches_at).string);
    canvas_newline(page);
    EACH(at, found->items)
        if (table->lines == 1 && found->items.items[at].number == state->selected_match)
            page->focus = page->row + at;
    line_range shown = table->lines > 1 ? (line_range){0, found->items.count}
                                        : canvas_list(page, found->items.count);
    for (uint32_t at = shown.first; at < shown.end; at++)
        draw_match(page, run, state, &found->items.items[at], table->lines);
    canvas_skip(page, found->items.count - shown.end);
    draw_foot(page, run, name, table);
}
