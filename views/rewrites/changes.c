/* The changes view: each rewrite of the last step, and what they did to the best design. */
#include "views/rewrites/rewrites.h"

#include "views/array/diagram.h"
#include "views/classes/detail.h"
#include "views/common/cache.h"
#include "views/rewrites/lines.h"

enum { PRINTED_REWRITES = 200, LEAST_PRINTED = 5, NAME_ROOM = 9 };

change_list *changes_of(exploration *run, view_state *state) {
    cache_refresh(state, run);
    change_list *list = cache_find(state, CACHED_CHANGES, graph_key(run));
    return list
               ? list
               : cache_keep(state, CACHED_CHANGES, graph_key(run), changes_open(run), changes_free);
}

group_list changes_grouped(const change_list *list, const view_state *state) {
    group_list groups = {0};
    uint32_t total = 0;
    EACH(index, list->items) {
        rule_id maker = list->items.items[index].joint.cause.rule;
        if (state->changes_of != NO_ID && maker != state->changes_of)
            continue;
        if (!groups.count || array_last(&groups).rule != maker)
            array_push(&groups, (change_group){.rule = maker, .first = index});
        array_last(&groups).count++;
        array_last(&groups).used += list->items.items[index].is_used;
        total++;
    }
    EACH(index, groups) {
        change_group *group = &groups.items[index];
        group->made = exploration_last_tally(list->run, group->rule).fired;
        uint32_t share = GREATER(PRINTED_REWRITES / groups.count, LEAST_PRINTED);
        group->printed = state->lists_all || total <= PRINTED_REWRITES
                             ? group->count
                             : LESSER(group->count, share);
    }
    return groups;
}

typedef struct {
    canvas *page;
    exploration *run;
    view_state *state;
    change_list *list;
    uint32_t lines; /* for each rewrite */
} change_pen;

/* A class's name on the screen says more than its number. */
static void draw_owner(const change_pen *pen, uint32_t index) {
    const change *made = &pen->list->items.items[index];
    canvas *page = pen->page;
    caption name = class_name(pen->run, pen->state, made->owner);
    if (!*name.string || strlen(name.string) > NAME_ROOM + 1)
        name = figure_class(exploration_design(pen->run), made->owner);
    canvas_add(page, STYLE_GOOD, made->is_used ? "★ " : "  ");
    uint32_t from = page->column;
    canvas_add(page, STYLE_ACCENT, name.string);
    canvas_spot(page, from, (view_target){TARGET_CHANGE, .id = index}, made->owner);
    canvas_tab(page, GREATER(page->column + 1, page->brief ? 0 : from + NAME_ROOM + 1));
}

static void draw_change(const change_pen *pen, uint32_t index) {
    canvas *page = pen->page;
    text adders = {0};
    draw_owner(pen, index);
    /* On one line, a whole array's new adders say more than the start of its two forms. */
    if (page->brief && !page->row && pen->list->items.items[index].is_used &&
        !moment_is_on_bits(exploration_now(pen->run)))
        describe_new_adders(&adders, pen->run, pen->state, "   ");
    if (adders.count) {
        canvas_add(page, STYLE_STRONG, text_string(&adders));
        canvas_newline(page);
        array_free(&adders);
        return;
    }
    uint32_t room = room_for_rewrite(page, page->column, pen->lines);
    text *sides = cache_line(pen->state, pen->run, CACHED_CHANGES, index, room)->parts;
    if (!sides->count)
        change_print(&sides[0], &sides[1], pen->list, index, room, false);
    draw_rewrite(page, text_string(&sides[0]), text_string(&sides[1]), pen->lines > 1);
}

static void draw_group_title(const change_pen *pen, change_group group) {
    canvas_format(pen->page, STYLE_HEADING, "── %s",
                  rulebook_name(exploration_rules(pen->run), group.rule));
    canvas_format(pen->page, STYLE_PLAIN, "  %s", figure_of(group.made, "rewrite").string);
    if (group.used)
        canvas_format(pen->page, STYLE_GOOD, ", %s used", figure_count(group.used).string);
    if (group.made > group.count)
        canvas_format(pen->page, STYLE_FAINT, "; the first %s were kept",
                      figure_count(group.count).string);
    canvas_newline(pen->page);
}

static void draw_group(const change_pen *pen, change_group group) {
    canvas *page = pen->page;
    uint32_t count = page->height == CANVAS_UNBOUNDED ? group.printed : group.count;
    uint32_t selected = pen->state->selected_change - group.first;
    draw_group_title(pen, group);
    if (selected < count && pen->lines == 1)
        page->focus = page->row + selected;
    line_range shown = pen->lines > 1 ? (line_range){0, count} : canvas_list(page, count);
    for (uint32_t at = shown.first; at < shown.end; at++) {
        page->focus = at == selected ? page->row : page->focus;
        draw_change(pen, group.first + at);
    }
    canvas_skip(page, count - shown.end);
    if (count == group.count)
        return;
    canvas_format(page, STYLE_FAINT, "  and %s more; 'changes %s all' lists them",
                  figure_count(group.count - count).string,
                  rulebook_name(exploration_rules(pen->run), group.rule));
    canvas_newline(page);
}

/* A few lines, of as many rules as there can be, with those that are used first. */
static void draw_brief(const change_pen *pen, const group_list *groups) {
    canvas *page = pen->page;
    for (uint32_t turn = 0; turn < page->height; turn++)
        for (uint32_t at = 0; at < groups->count && page->row < page->height; at++) {
            change_group group = groups->items[at];
            if (turn >= (pen->list->used_count >= page->height ? group.used : group.count))
                continue;
            canvas_format(page, STYLE_FAINT, "%s ",
                          rulebook_name(exploration_rules(pen->run), group.rule));
            draw_change(pen, group.first + turn);
        }
}

static void draw_title(const change_pen *pen) {
    const moment *now = exploration_now(pen->run);
    uint64_t fired = 0;
    EACH(id, now->tallies)
        fired += now->tallies.items[id].fired;
    if (now->has_stand_in) {
        canvas_paragraph(
            pen->page, STYLE_ESTIMATE,
            "The rules have changed since this iteration was saved, so its rewrites cannot be shown.");
        return;
    }
    canvas_pin(pen->page, 1);
    canvas_format(pen->page, STYLE_STRONG, "Iteration %u made %s", now->iteration,
                  figure_of(fired, "rewrite").string);
    if (fired && !exploration_is_plain(pen->run) && !pen->list->used_count)
        canvas_add(pen->page, STYLE_PLAIN, "; the best design uses none so far");
    else if (fired && !exploration_is_plain(pen->run))
        canvas_format(pen->page, STYLE_PLAIN, "; ★ marks the %s that the %s design uses",
                      figure_count(pen->list->used_count).string,
                      now->latest.cells ? "latest" : "best");
    canvas_newline(pen->page);
}

static void draw_changes(canvas *page, exploration *run, view_state *state) {
    if (!exploration_present(run)) {
        canvas_paragraph(page, STYLE_FAINT, "Nothing has been rewritten yet.");
        return;
    }
    change_pen pen = {page, run, state, changes_of(run, state), 1};
    group_list groups =
        changes_grouped(pen.list, page->brief ? &(view_state){.changes_of = NO_ID} : state);
    if (page->brief) {
        draw_brief(&pen, &groups);
        canvas_add(page, STYLE_FAINT, groups.count ? "" : "The last step rewrote nothing.");
        array_free(&groups);
        return;
    }
    uint32_t total = 0;
    EACH(index, groups)
        total += groups.items[index].count;
    pen.lines = lines_for_each(page, total);
    draw_title(&pen);
    EACH(index, groups)
        draw_group(&pen, groups.items[index]);
    if (!groups.count && state->changes_of != NO_ID)
        canvas_paragraph(page, STYLE_PLAIN,
                         "That rule made none; 'changes' lists those of all rules.");
    if (!exploration_is_plain(run))
        draw_outcome(page, run, state);
    array_free(&groups);
}

const view changes_view = {"changes", "what the last step rewrote, and what the best design gained",
                           draw_changes};
