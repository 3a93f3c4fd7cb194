#include "views/export/markup.h"

#include "engine/logic/terms/syntax.h"
#include "views/common/glyphs.h"

static void escape(text *out, const char *string, bool doubles_backslash) {
    while (*string) {
        uint32_t code = glyph_read_for_file(&string);
        if (code == '&')
            text_add(out, "&amp;");
        else if (code == '<')
            text_add(out, "&lt;");
        else if (code == '>')
            text_add(out, "&gt;");
        else if (code == '"')
            text_add(out, "&quot;");
        else if (code == '\\' && doubles_backslash)
            text_add(out, "\\\\");
        else
            glyph_print(out, code);
    }
}

void markup_xml(text *out, const char *string) {
    escape(out, string, false);
}

void markup_dot(text *out, const char *string) {
    escape(out, string, true);
}

uint32_t markup_width(const char *string) {
    enum { FIRST_EAST_ASIAN = 0x2e80 };
    uint32_t letters = 0;
    while (*string)
        letters += glyph_read_for_file(&string) >= FIRST_EAST_ASIAN ? 2 : 1;
    return letters;
}

void markup_outputs(text *out, const design *target, uint32_t first_bit, uint32_t width) {
    text name = {0};
    design_output_name(&name, target, first_bit);
    if (width > 1) {
        text_add(&name, "..");
        design_output_name(&name, target, first_bit + width - 1);
    }
    markup_dot(out, text_string(&name));
    array_free(&name);
}

void markup_symbol(text *out, const design *target, symbol label) {
    text name = {0};
    symbol_print(&name, target, label);
    markup_dot(out, text_string(&name));
    array_free(&name);
}

void markup_begin_graph(text *out, const char *title, const char *legend) {
    text_format(out,
                "digraph optimult {\n"
                "  graph [fontname=\"" FONT "\", fontcolor=\"" INK "\", pad=0.2, labelloc=t,\n"
                "    label=<<table border=\"0\"><tr><td><b>%s</b></td></tr>\n"
                "      <tr><td><font point-size=\"11\">%s</font></td></tr><tr><td></td></tr>"
                "</table>>]\n"
                "  node [fontname=\"" FONT "\", fontsize=12, fontcolor=\"" INK "\", color=\"" GREY
                "\",\n"
                "    shape=box, style=\"rounded,filled\", fillcolor=white, width=0.4, height=0.3,\n"
                "    margin=\"0.08,0.03\"]\n"
                "  edge [color=\"" PALE_GREY "\", arrowsize=0.6]\n",
                title, legend);
}
