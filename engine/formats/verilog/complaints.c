#include "engine/formats/verilog/complaints.h"

#include "engine/formats/verilog/dialect.h"
#include "engine/formats/verilog/yosys.h"

enum { QUOTED_BYTES = 400 };

const char *line_start(const char *log, const char *at) {
    while (at > log && at[-1] != '\n')
        at--;
    return at;
}

/* What follows `opening` in the first line of `what`, or NULL. */
static const char *after(const char *what, const char *opening) {
    const char *found = strstr(what, opening);
    return found && found < what + strcspn(what, "\n") ? found + strlen(opening) : NULL;
}

static bool refuse_parameter(const project *sources, const char *name, failure *error) {
    int length = (int)strcspn(name, "`'\n");
    EACH(i, sources->request.parameters) {
        const char *given = sources->request.parameters.items[i];
        if (assignment_name_length(given) == length && !strncmp(given, name, (size_t)length))
            return !place_refuse(sources, NULL, error,
                                 "module '%s' has no parameter '%.*s' that -G can set",
                                 sources->top, length, name);
    }
    return false;
}

/* Where Yosys gives no line, the first word that its message quotes will do. */
static source_place locate_error(const project *sources, const char *log, const char *what) {
    /* The place comes before the message, or within it. */
    source_place place = place_locate(sources, strstr(line_start(log, what), STAGED_PREFIX));
    const char *name = after(what, "`");
    if (place.line || !name)
        return place;
    name += *name == '\\';
    return place_of_word(sources, name, strcspn(name, "`'\n"));
}

static bool report_error(const project *sources, const char *log, const char *mark,
                         failure *error) {
    const char *what = mark + strlen("ERROR: "), *name = after(what, "Can't open include file `");
    if (name)
        return place_refuse_include(sources, name, strcspn(name, "'\n"), error);
    name = after(what, "for defparam `");
    if (name && refuse_parameter(sources, name, error))
        return false;
    source_place place = locate_error(sources, log, what);
    const char *construct = dialect_construct_at(place);
    size_t length = LESSER(strcspn(what, construct ? ",\n" : "\n"), QUOTED_BYTES);
    text message = {0};
    place_print(&message, place);
    if (construct)
        text_format(&message, "Yosys's own parser does not take %s (it says: ", construct);
    place_translate(&message, sources, what, length - (length && strchr(".!", what[length - 1])));
    if (construct)
        text_add(&message, "); rephrase it, or set YOSYS to " SLANG_YOSYS);
    else if (after(what, "Can not open file"))
        text_add(&message, "; put it beside this file, or name its folder with -I");
    else
        text_add(&message, "; correct or rephrase this so that Yosys can read it. If it is legal "
                           "SystemVerilog, set YOSYS to " SLANG_YOSYS);
    failure_set(error, FAILURE_INPUT, "%s", text_string(&message));
    array_free(&message);
    return false;
}

bool complain_of_yosys(const project *sources, int status, const char *log, failure *error) {
    const char *mark = strstr(log, "ERROR: ");
    bool out_of_time = status == 128 + SIGXCPU;
    if (out_of_time || strstr(log, "bad_alloc"))
        return place_refuse(sources, NULL, error,
                            "Yosys needs more than %d %s to read it, the limit; look for an "
                            "endless loop or include, or read a smaller module",
                            out_of_time ? (int)yosys_seconds(sources) : YOSYS_MEBIBYTES,
                            out_of_time ? "seconds" : "MiB");
    const char *real = strstr(log, "converting real value");
    if (real && (!mark || strstr(mark, "Found error in internal cell")))
        return place_refuse(sources, line_start(log, real), error,
                            "Yosys cannot mix a real number with unsigned logic; make it an "
                            "integer first, with $rtoi or an integer localparam");
    if (mark)
        return report_error(sources, log, mark, error);
    if (status == 128 + SIGSEGV)
        return place_refuse(sources, NULL, error,
                            "Yosys crashed on it; look for a module or function that uses itself "
                            "without end, or for very deep nesting");
    return place_refuse(sources, NULL, error,
                        "yosys failed with status %d%s%.*s; check that `yosys -V` works", status,
                        *log ? ": " : "", (int)LESSER(strcspn(log, "\n"), QUOTED_BYTES), log);
}

bool complain_of_slang(const project *sources, const char *log, failure *error) {
    static const char mark[] = ": error: ";
    const char *found = strstr(log, mark);
    const char *place = found ? line_start(log, found) : NULL;
    if (!place || !place_locate(sources, place).line)
        return false;
    const char *what = found + strlen(mark);
    return !place_refuse(sources, place, error, "syntax error, or not synthesizable: %.*s",
                         (int)LESSER(strcspn(what, "\n"), QUOTED_BYTES), what);
}
