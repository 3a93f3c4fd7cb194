/* The rules view: what each rule did in the last step and in all. */
#include "views/common/figures.h"
#include "views/common/glyphs.h"
#include "views/rewrites/rewrites.h"
#include "views/view.h"

static const struct {
    const char *title;
    size_t offset;
    uint32_t width;
    bool needs_room; /* left out on a narrow screen */
} counters[] = {
    {"matches", offsetof(rule_tally, matches), 10, false},
    {"rejected", offsetof(rule_tally, rejected), 9, false},
    {"no-ops", offsetof(rule_tally, no_ops), 10, false},
    {"fired", offsetof(rule_tally, fired), 10, true},
    {"added", offsetof(rule_tally, added), 10, false},
    {"merges", offsetof(rule_tally, merges), 9, false},
    {"bans", offsetof(rule_tally, bans), 5, false},
};

enum { ROOMY_WIDTH = 110, NAME_LIMIT = 32 };

static const char legend[] =
    "Last step/total; rejected by a guard; no-ops were known; added: nodes.";

/* In the order of the list. */
typedef enum {
    GROUP_OWN,
    GROUP_FIRED,
    GROUP_BANNED,
    GROUP_ACTIVE,
    GROUP_OTHER_PHASE,
    GROUP_OFF,
    GROUP_COUNT
} rule_standing;

static rule_standing standing_of(const exploration *run, rule_id id) {
    const moment *now = exploration_now(run);
    const rule *entry = exploration_rules(run)->items[id];
    if (exploration_last_tally(run, id).fired)
        return GROUP_FIRED;
    if (!rule_is_enabled(entry, exploration_options(run)))
        return GROUP_OFF;
    if (!exploration_is_plain(run) && !moment_runs(now, entry))
        return GROUP_OTHER_PHASE;
    bool is_banned = id < now->bans.count && now->bans.items[id].until > now->iteration + 1;
    return is_banned ? GROUP_BANNED : GROUP_ACTIVE;
}

/* A user's few rules come first, where the many built-in ones would bury them. */
static rule_standing group_of(const exploration *run, rule_id id) {
    return exploration_rules(run)->items[id]->file && !exploration_is_plain(run)
               ? GROUP_OWN
               : standing_of(run, id);
}

static caption phases_caption(const rule *entry) {
    caption listed = {""};
    for (phase_id id = 0; id < phase_count(); id++)
        if (entry->phases >> id & 1)
            listed = phase_at(id)->level == ON_PRODUCTS
                         ? caption_format("pre")
                         : caption_format("%s%s%u", listed.string, *listed.string ? "," : "", id);
    return listed;
}

static bool has_column(const canvas *page, uint32_t index) {
    return page->width >= ROOMY_WIDTH || !counters[index].needs_room;
}

static uint32_t column_width(const canvas *page, uint32_t index) {
    return page->width >= ROOMY_WIDTH ? 11 : counters[index].width;
}

static uint64_t counter_in(const rule_tally *tally, uint32_t index) {
    uint64_t count;
    memcpy(&count, (const char *)tally + counters[index].offset, sizeof count);
    return count;
}

static void draw_counters(canvas *page, const exploration *run, rule_id id) {
    rule_tally last = exploration_last_tally(run, id), total = exploration_total_tally(run, id);
    for (uint32_t index = 0; index < COUNT_OF(counters); index++) {
        if (!has_column(page, index))
            continue;
        uint64_t now = counter_in(&last, index), all = counter_in(&total, index);
        caption step = all ? figure_compact(now) : caption_format("·");
        caption sum = caption_format("%s%s", all ? "/" : "", all ? figure_compact(all).string : "");
        uint32_t used = (uint32_t)strlen(sum.string) + glyphs_width(step.string, true);
        canvas_tab(page, page->column + GREATER(column_width(page, index), used + 1) - used);
        canvas_add(page, now ? STYLE_STRONG : STYLE_FAINT, step.string);
        canvas_add(page, STYLE_FAINT, sum.string);
    }
}

static void draw_rule(canvas *page, const exploration *run, rule_id id, uint32_t name_width) {
    const rule *entry = exploration_rules(run)->items[id];
    rule_standing standing = standing_of(run, id);
    cell_style style = standing >= GROUP_OTHER_PHASE ? STYLE_FAINT : STYLE_PLAIN;
    static const char *const marks[GROUP_COUNT] = {
        [GROUP_BANNED] = " (banned)", [GROUP_OTHER_PHASE] = " (waits)", [GROUP_OFF] = " (off)"};
    bool is_marked = marks[standing] && group_of(run, id) == GROUP_OWN;
    caption name = caption_format("%s%s", entry->name, is_marked ? marks[standing] : "");
    canvas_left(page, standing == GROUP_FIRED ? STYLE_GOOD : style,
                is_marked ? name.string : entry->name, name_width);
    canvas_spot(page, 0, (view_target){TARGET_RULE, .id = id}, NO_ID);
    canvas_right(page, style, phases_caption(entry).string, 4);
    draw_counters(page, run, id);
    if (page->width >= page->column + 30)
        canvas_format(page, STYLE_FAINT, "  %s", entry->definition);
}

static void draw_titles(canvas *page, uint32_t name_width) {
    canvas_pin(page, 1);
    canvas_left(page, STYLE_HEADING, "rule", name_width - 1);
    canvas_add(page, STYLE_HEADING, "phase");
    for (uint32_t index = 0; index < COUNT_OF(counters); index++)
        if (has_column(page, index))
            canvas_right(page, STYLE_HEADING, counters[index].title, column_width(page, index));
    canvas_newline(page);
}

static void draw_group(canvas *page, const exploration *run, const view_state *state,
                       rule_standing group, uint32_t name_width) {
    static const char *const titles[GROUP_COUNT] = {
        "Your rules",
        "Fired in the last step",
        "Banned for now, for matching too often",
        "Ready in this phase",
        "Waiting for another phase",
        "Switched off",
    };
    bool has_title = false;
    EACH(id, *exploration_rules(run)) {
        if (!rule_is_listed(exploration_rules(run)->items[id], exploration_options(run)) ||
            group_of(run, id) != group)
            continue;
        if (!has_title) {
            canvas_format(page, STYLE_ACCENT, "── %s", titles[group]);
            canvas_newline(page);
        }
        has_title = true;
        if (id == state->selected_rule)
            page->focus = page->row;
        if (canvas_visible(page))
            draw_rule(page, run, id, name_width);
        canvas_newline(page);
    }
}

static uint32_t name_room(const canvas *page, const exploration *run) {
    uint32_t longest = 8, counted = 4;
    EACH(id, *exploration_rules(run))
        if (rule_is_listed(exploration_rules(run)->items[id], exploration_options(run)))
            longest = GREATER(longest,
                              glyphs_width(exploration_rules(run)->items[id]->name, page->unicode));
    for (uint32_t index = 0; index < COUNT_OF(counters); index++)
        counted += has_column(page, index) ? column_width(page, index) : 0;
    if (page->height == CANVAS_UNBOUNDED)
        return longest;
    return LESSER(longest, LESSER(GREATER(page->width, counted + 20) - counted, NAME_LIMIT));
}

static void draw_rules(canvas *page, exploration *run, view_state *state) {
    if (state->matches_of != NO_ID) {
        draw_matches(page, run, state);
        return;
    }
    uint32_t name_width = name_room(page, run);
    draw_titles(page, name_width);
    if (page->width >= ROOMY_WIDTH)
        canvas_explain(page, legend);
    bool has_rules = false;
    EACH(id, *exploration_rules(run))
        has_rules |= rule_is_listed(exploration_rules(run)->items[id], exploration_options(run));
    if (!has_rules)
        canvas_paragraph(page, STYLE_PLAIN, "No rules are loaded: `rules FILE` loads some.");
    for (rule_standing group = 0; group < GROUP_COUNT; group++)
        draw_group(page, run, state, group, name_width);
    if (state->selected_rule < exploration_rules(run)->count) {
        const rule *entry = exploration_rules(run)->items[state->selected_rule];
        text_format(&page->note, "%s%s: %s%s%s", entry->name,
                    entry->unchecked ? " (unchecked)" : "", entry->definition,
                    *entry->summary ? "  # " : "", entry->summary);
    } else if (page->width < ROOMY_WIDTH) {
        text_add(&page->note, legend);
    }
}

const view rules_view = {"rules", "what each rule did, in the last step and in all", draw_rules};
