#include "engine/services/debugger/outline.h"

enum {
    SCREENFUL = 30,
    PREVIEWED_LINES = 12, /* under a line that was not asked for */
};

#define WHOLE NO_ID /* in place of a link: the first claim */

typedef struct {
    uint32_t link, depth;
    char *number;
    uint32_t first_child, shown, hidden;
} entry;

typedef struct {
    const explanation *story;
    uint32_t *visits; /* by claim: the last walk that reached it */
    uint32_t walk;
    ARRAY(entry) entries; /* breadth first */
} layout;

/* Pushes the link's claims that this walk has not reached, so that the first is popped first. */
static void push_claims(layout *work, uint32_t link, id_list *waiting) {
    if (link == WHOLE) {
        array_push(waiting, 0);
        return;
    }
    const chain_link *above = &work->story->links.items[link];
    for (uint32_t i = above->claim_count; i-- > 0;) {
        uint32_t index = work->story->supports.items[above->first_claim + i];
        if (work->visits[index] != work->walk)
            array_push(waiting, index);
        work->visits[index] = work->walk;
    }
}

/* Appends the links under a link. Unless `all_levels`, that is one level, but looking through any
 * claim that only passes down to its operands. */
static void links_under(layout *work, uint32_t link, bool all_levels, id_list *out) {
    id_list waiting = {0};
    work->walk++;
    push_claims(work, link, &waiting);
    while (waiting.count) {
        claim next = work->story->claims.items[array_pop(&waiting)];
        const chain_link *links = work->story->links.items;
        uint32_t told = 0, inside = 0;
        for (uint32_t i = next.first_link; i < next.first_link + next.link_count; i++) {
            told += !links[i].is_aside;
            inside += !links[i].is_aside && links[i].kind == LINK_OPERANDS;
        }
        bool passes_down = told == 1 && inside == 1;
        for (uint32_t i = next.first_link; i < next.first_link + next.link_count; i++) {
            if (links[i].is_aside)
                continue;
            if (passes_down || all_levels)
                push_claims(work, i, &waiting);
            if (!passes_down)
                array_push(out, i);
        }
    }
    array_free(&waiting);
}

static uint32_t count_rewrites(layout *work, uint32_t link) {
    id_list links = {0};
    if (link != WHOLE)
        array_push(&links, link);
    links_under(work, link, true, &links);
    uint32_t count = 0;
    EACH(i, links)
        count += work->story->links.items[links.items[i]].kind == LINK_RULE;
    array_free(&links);
    return count;
}

static void open_entry(layout *work, uint32_t index, uint32_t most) {
    entry above = work->entries.items[index];
    id_list links = {0};
    links_under(work, above.link, false, &links);
    above.first_child = work->entries.count;
    above.shown = LESSER(links.count, most);
    above.hidden = links.count - above.shown;
    work->entries.items[index] = above;
    for (uint32_t i = 0; i < above.shown; i++) {
        text number = {0};
        text_format(&number, "%s%s%u", above.number, *above.number ? "." : "", i + 1);
        array_push(&work->entries, (entry){links.items[i], above.depth + (above.link != WHOLE),
                                           .number = text_release(&number)});
    }
    array_free(&links);
}

static bool find_line(layout *work, const char *number, uint32_t *link) {
    id_list links = {0};
    char *end = NULL;
    bool exists = true;
    for (const char *at = number; exists && (!end || *end); at = end + 1) {
        unsigned long place = strtoul(at, &end, 10);
        links.count = 0;
        links_under(work, *link, false, &links);
        exists = place >= 1 && place <= links.count && (!*end || *end == '.');
        if (exists)
            *link = links.items[place - 1];
    }
    array_free(&links);
    return exists;
}

static void open_entries(layout *work, bool everything) {
    /* A link that recurs is opened only once, or shared terms would be told over and over. */
    bool *was_opened = allocate(work->story->links.count, sizeof *was_opened);
    open_entry(work, 0,
               everything || work->entries.items[0].link != WHOLE ? UINT32_MAX : SCREENFUL);
    for (uint32_t i = 1; i < work->entries.count; i++) {
        uint32_t link = work->entries.items[i].link;
        uint32_t room = SCREENFUL - LESSER(work->entries.count, SCREENFUL);
        uint32_t most = everything ? UINT32_MAX : LESSER(room, PREVIEWED_LINES);
        open_entry(work, i, was_opened[link] ? 0 : most);
        was_opened[link] = true;
    }
    free(was_opened);
}

static void list_in_reading_order(layout *work, outline *out) {
    id_list waiting = {0};
    array_push(&waiting, 0);
    while (waiting.count) {
        entry next = work->entries.items[array_pop(&waiting)];
        for (uint32_t i = next.shown; i-- > 0;)
            array_push(&waiting, next.first_child + i);
        if (next.link == WHOLE) {
            out->hidden = next.hidden;
            free(next.number);
        } else {
            array_push(&out->lines, (outline_line){next.number, next.depth, next.link,
                                                   count_rewrites(work, next.link), next.hidden});
        }
    }
    array_free(&waiting);
}

bool outline_make(const explanation *story, const char *opened, bool everything, outline *out,
                  failure *error) {
    layout work = {.story = story, .visits = allocate(story->claims.count, sizeof *work.visits)};
    uint32_t link = WHOLE;
    bool exists = !opened || find_line(&work, opened, &link);
    *out = (outline){.rewrites = count_rewrites(&work, WHOLE), .is_opened = opened};
    if (exists) {
        array_push(&work.entries, (entry){link, .number = duplicate_string(opened ? opened : "")});
        open_entries(&work, everything);
        list_in_reading_order(&work, out);
    }
    array_free(&work.entries);
    free(work.visits);
    return exists ||
           fail(error, FAILURE_INPUT,
                "this explanation has no line '%.30s'; give a number such as 2 or 2.1", opened);
}

void outline_free(outline *laid) {
    EACH(i, laid->lines)
        free(laid->lines.items[i].number);
    array_free(&laid->lines);
}
