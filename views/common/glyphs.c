#include "views/common/glyphs.h"

#include <wchar.h>

/* Every glyph that a view draws, and what stands for it in ASCII. */
static const struct {
    uint32_t code;
    char ascii;
} own_glyphs[] = {
    {U'·', '.'}, {U'×', 'x'}, {U'…', '~'}, {U'←', '<'},  {U'↑', '^'}, {U'→', '>'}, {U'↓', 'v'},
    {U'─', '-'}, {U'│', '|'}, {U'┊', ':'}, {U'┐', '\\'}, {U'└', '`'}, {U'┘', '/'}, {U'├', '+'},
    {U'┤', '+'}, {U'┬', '+'}, {U'┼', '+'}, {U'▁', '_'},  {U'▂', '_'}, {U'▃', '.'}, {U'▄', '-'},
    {U'▅', '='}, {U'▆', '='}, {U'▇', '#'}, {U'█', '#'},  {U'░', '.'}, {U'▒', '='}, {U'■', '#'},
    {U'▲', '^'}, {U'▶', '>'}, {U'▼', 'v'}, {U'◀', '<'},  {U'◆', '*'}, {U'○', 'o'}, {U'●', '*'},
    {U'┌', '/'}, {U'┴', '+'}, {U'★', '*'}, {U'╗', '\\'}, {U'║', '#'}, {U'╝', '/'},
};

static char own_ascii(uint32_t code) {
    for (uint32_t index = 0; index < COUNT_OF(own_glyphs); index++)
        if (own_glyphs[index].code == code)
            return own_glyphs[index].ascii;
    return '\0';
}

static uint32_t decode(const char **cursor) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = (unsigned char)*(*cursor)++;
    if (code < 0x80)
        return code;
    if (code < 0xc0 || code >= 0xf8)
        return '?';
    uint32_t more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
    code &= 0x3fU >> more;
    for (uint32_t index = 0; index < more; index++) {
        if ((**cursor & 0xc0) != 0x80)
            return '?';
        code = code << 6 | (*(*cursor)++ & 0x3f);
    }
    return code < least[more] ? '?' : code;
}

/* Controls, what breaks a line or turns its direction, and what Unicode or XML rules out. */
static bool is_unsafe(uint32_t code) {
    static const uint32_t ranges[][2] = {
        {0, 0x1f},        {0x7f, 0x9f},     {0x61c, 0x61c},
        {0x200e, 0x200f}, {0x2028, 0x202e}, {0x2066, 0x2069},
        {0xd800, 0xdfff}, {0xfffe, 0xffff}, {0x110000, UINT32_MAX},
    };
    for (uint32_t index = 0; index < COUNT_OF(ranges) && code >= ranges[index][0]; index++)
        if (code <= ranges[index][1])
            return true;
    return false;
}

uint32_t glyph_read_for_file(const char **cursor) {
    uint32_t code = decode(cursor);
    if (code == '\t')
        return ' ';
    return is_unsafe(code) ? '?' : code;
}

uint32_t glyph_read(const char **cursor) {
    uint32_t code = glyph_read_for_file(cursor);
    return code < 0x80 || own_ascii(code) || wcwidth((wchar_t)code) > 0 ? code : '?';
}

uint32_t glyph_ascii(uint32_t code) {
    if (code < 0x80)
        return code;
    char ascii = own_ascii(code);
    return ascii ? (uint32_t)ascii : '?';
}

uint32_t glyph_width(uint32_t code) {
    return code >= 0x80 && wcwidth((wchar_t)code) == 2 ? 2 : 1;
}

void glyph_print(text *out, uint32_t code) {
    assert(code <= 0x10ffff);
    static const uint32_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    uint32_t more = (uint32_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(lead[more] | code >> 6 * more)};
    for (uint32_t index = 1; index <= more; index++)
        bytes[index] = (char)(0x80 | (code >> 6 * (more - index) & 0x3f));
    text_add_bytes(out, bytes, more + 1);
}

uint32_t glyphs_width(const char *string, bool unicode) {
    uint32_t width = 0;
    while (*string) {
        uint32_t code = glyph_read(&string);
        width += unicode ? glyph_width(code) : 1;
    }
    return width;
}
