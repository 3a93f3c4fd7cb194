#include "tui/screen/menu.h"

#include "tui/lessons/catalogue.h"

static const struct {
    const char *name, *summary;
} samples[] = {
    {"usqr3", "3-bit squarer: small enough to see whole"},
    {"umul3", "3-bit multiplier: the paper's worked example"},
    {"umul8", "8-bit multiplier: a tree of adders, stage by stage"},
    {"smul8", "8-bit signed multiplier"},
    {"mac8", "8-bit multiply and add"},
};

static void add_entry(explorer *screen, const char *command, const char *name,
                      const char *summary) {
    array_push(&screen->menu,
               (menu_entry){duplicate_string(name), duplicate_string(summary), command});
}

void menu_fill(explorer *screen) {
    for (uint32_t index = 0; index < COUNT_OF(samples); index++)
        add_entry(screen, "load", samples[index].name, samples[index].summary);
    string_list paths = {0};
    catalogue_paths(&paths);
    EACH(index, paths) {
        lesson taught;
        failure broken;
        char *name = catalogue_name_of(paths.items[index]);
        if (lesson_read(paths.items[index], &taught, &broken))
            add_entry(screen, "lesson", name, taught.title);
        free(name);
        lesson_free(&taught);
    }
    string_list_free(&paths);
}

void menu_free(explorer *screen) {
    EACH(index, screen->menu) {
        free(screen->menu.items[index].name);
        free(screen->menu.items[index].summary);
    }
    array_free(&screen->menu);
}

void menu_draw(canvas *page, const explorer *screen) {
    uint32_t longest = 0;
    EACH(index, screen->menu)
        longest = GREATER(longest, (uint32_t)strlen(screen->menu.items[index].name));
    EACH(index, screen->menu) {
        const menu_entry *entry = &screen->menu.items[index];
        if (index == 0 || index == COUNT_OF(samples)) {
            canvas_newline(page);
            canvas_heading(page, index ? "Take a lesson" : "Explore a design",
                           index ? ""
                                 : "or type :load and a name such as umul16, or a Verilog file");
        }
        if (index == 0)
            page->focus = page->row;
        canvas_tab(page, 2);
        canvas_left(page, STYLE_STRONG, entry->name, longest);
        canvas_spot(page, 2, (view_target){TARGET_CHOICE, .id = index}, NO_ID);
        canvas_format(page, STYLE_PLAIN, "  %s", entry->summary);
        canvas_newline(page);
    }
}
