#include "views/common/figures.h"

#include <inttypes.h>
#include <stdio.h>

/* Two names, and what joins them, fit into a caption. */
enum { NAME_BYTES = 18 };

caption caption_format(const char *format, ...) {
    caption made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.string, sizeof made.string, format, arguments);
    va_end(arguments);
    return made;
}

caption figure_count(uint64_t count) {
    if (count < 1000)
        return caption_format("%" PRIu64, count);
    return caption_format("%s,%03" PRIu64, figure_count(count / 1000).string, count % 1000);
}

caption figure_compact(uint64_t count) {
    if (count < 10000)
        return caption_format("%" PRIu64, count);
    const char *unit = "kMGTPE";
    for (; count >= 1000000; count /= 1000)
        unit++;
    if (count < 10000)
        return caption_format("%" PRIu64 ".%" PRIu64 "%c", count / 1000, count / 100 % 10, *unit);
    return caption_format("%" PRIu64 "%c", count / 1000, *unit);
}

caption figure_of(uint64_t count, const char *noun) {
    bool needs_e = count != 1 && noun[strlen(noun) - 1] == 's';
    return caption_format("%s %s%s%s", figure_count(count).string, noun, needs_e ? "e" : "",
                          plural(count));
}

caption figure_delay(delay time) {
    return caption_format(time % GATE_DELAY ? "%.1f" : "%.0f", (double)time / GATE_DELAY);
}

/* Frees the name. Of a long one, the end is kept, since it tells the bits apart. */
static caption shortened(text *name) {
    const char *whole = text_string(name),
               *kept = whole + name->count - LESSER(name->count, NAME_BYTES);
    while ((*kept & 0xc0) == 0x80)
        kept++;
    caption made = caption_format("%s%s", kept > whole ? "…" : "", kept);
    array_free(name);
    return made;
}

caption figure_input(const design *target, uint32_t bit) {
    assert(bit < target->input_count);
    text name = {0};
    design_input_name(&name, target, bit);
    return shortened(&name);
}

caption figure_output(const design *target, uint32_t bit) {
    assert(bit < target->output_count);
    text name = {0};
    design_output_name(&name, target, bit);
    return shortened(&name);
}

caption figure_class(const design *target, class_id owner) {
    caption name = caption_format("c%u", owner);
    if (design_find_bit(target, false, name.string, strlen(name.string)) >= 0)
        name.string[0] = '#';
    return name;
}

caption figure_unlike_ports(const design *target, caption name) {
    size_t length = strlen(name.string);
    bool is_taken = design_find_bit(target, false, name.string, length) >= 0 ||
                    design_find_bit(target, true, name.string, length) >= 0;
    return is_taken ? caption_format("%.40s_2", name.string) : name;
}

rule_id busiest_rule(const moment *past) {
    rule_id busiest = NO_ID;
    EACH(id, past->tallies)
        if (past->tallies.items[id].fired >
            (busiest == NO_ID ? 0 : past->tallies.items[busiest].fired))
            busiest = id;
    return busiest;
}

static uint32_t scaled(uint64_t value, uint64_t most, uint32_t room) {
    if (!value || !most)
        return 0;
    return (uint32_t)GREATER((LESSER(value, most) * room + most / 2) / most, 1);
}

void draw_bar(canvas *page, cell_style style, const char *glyph, uint64_t value, uint64_t most,
              uint32_t room) {
    canvas_repeat(page, style, glyph, scaled(value, most, room));
}

const char *upright_bar(uint64_t value, uint64_t most, uint32_t line, uint32_t lines) {
    assert(line < lines);
    static const char *const eighths[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    uint32_t height = scaled(value, most, lines * 8), below = (lines - 1 - line) * 8;
    return eighths[height > below ? LESSER(height - below, 8) : 0];
}
