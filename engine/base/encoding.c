#include "engine/base/encoding.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    LAST_CHARACTER = 0x10ffff,
    DOS_END_OF_FILE = 0x1a
};

typedef struct {
    const uint8_t *at, *end;
    uint32_t unit_bytes; /* 1, 2 or 4 */
    bool big_endian;
} decoder;

static bool has_unit(const decoder *in) {
    return (size_t)(in->end - in->at) >= in->unit_bytes;
}

static uint32_t peek_unit(const decoder *in) {
    uint32_t unit = 0;
    for (uint32_t i = 0; i < in->unit_bytes; i++)
        unit = unit << 8 | in->at[in->big_endian ? i : in->unit_bytes - 1 - i];
    return unit;
}

/* Every format that is read begins with an ASCII character, which shows a wide encoding by its
 * zero bytes even where the mark is missing. */
static decoder detect_encoding(const uint8_t *bytes, size_t count) {
    for (uint32_t unit_bytes = 4; unit_bytes > 1; unit_bytes /= 2)
        for (int big_endian = 0; big_endian <= 1; big_endian++) {
            decoder in = {bytes, bytes + count, unit_bytes, big_endian};
            uint32_t first = has_unit(&in) ? peek_unit(&in) : 0;
            if (first == BYTE_ORDER_MARK || (first >= '\t' && first <= '~'))
                return in;
        }
    return (decoder){bytes, bytes + count, 1, false};
}

static bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code < 0xe000;
}

static uint32_t finish_utf8(decoder *in, uint32_t lead) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc2 || lead > 0xf4 || (size_t)(in->end - in->at) < more)
        return lead;
    uint32_t code = lead & 0x3fU >> more;
    for (uint32_t i = 0; i < more; i++) {
        if ((in->at[i] & 0xc0) != 0x80)
            return lead;
        code = code << 6 | (in->at[i] & 0x3fU);
    }
    if (code < least[more])
        return lead;
    in->at += more;
    return code;
}

static uint32_t finish_utf16(decoder *in, uint32_t high) {
    uint32_t low = has_unit(in) ? peek_unit(in) : 0;
    if (high >> 10 != 0xd800 >> 10 || low >> 10 != 0xdc00 >> 10)
        return high;
    in->at += 2;
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static uint32_t next_character(decoder *in) {
    uint32_t code = peek_unit(in);
    in->at += in->unit_bytes;
    if (in->unit_bytes == 1)
        code = finish_utf8(in, code);
    else if (in->unit_bytes == 2)
        code = finish_utf16(in, code);
    return is_surrogate(code) || code > LAST_CHARACTER ? REPLACEMENT : code;
}

static void add_utf8(text *out, uint32_t code) {
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    uint32_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    array_push(out, (char)(leads[more] | code >> 6 * more));
    while (more--)
        array_push(out, (char)(0x80 | (code >> 6 * more & 0x3f)));
}

static bool is_odd_space(uint32_t code) {
    return code == '\f' || code == '\v' || code == 0xa0 || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x202f || code == 0x205f || code == 0x3000;
}

/* Byte-order marks (joined files have several), soft hyphens, and zero-width and direction marks.
 */
static bool is_invisible(uint32_t code) {
    return code == BYTE_ORDER_MARK || code == DOS_END_OF_FILE || code == 0xad || code == 0x2060 ||
           (code >= 0x200b && code <= 0x200f) || (code >= 0x202a && code <= 0x202e);
}

/* CR CR LF, which a second conversion to DOS leaves, is one line end too. */
static void skip_rest_of_line_end(decoder *in) {
    decoder ahead = *in;
    uint32_t code = has_unit(&ahead) ? next_character(&ahead) : 0;
    if (code == '\r' && has_unit(&ahead))
        code = next_character(&ahead);
    if (code == '\n')
        *in = ahead;
}

bool decode_text(const char *bytes, size_t count, text *out) {
    decoder in = detect_encoding((const uint8_t *)bytes, count);
    uint32_t before = out->count;
    bool is_text = true;
    while (is_text && has_unit(&in)) {
        uint32_t code = next_character(&in);
        is_text = code != 0;
        if (code == '\r') {
            skip_rest_of_line_end(&in);
            code = '\n';
        }
        if (!is_invisible(code))
            add_utf8(out, is_odd_space(code) ? ' ' : code);
    }
    if (!is_text)
        out->count = before;
    text_add(out, "");
    return is_text;
}
