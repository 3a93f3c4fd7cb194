#include "views/export/export.h"

bool export_array_svg(text *out, exploration *run, failure *error) {
    (void)out, (void)run;
    return fail(error, FAILURE_INPUT, "this build cannot draw the array");
}
