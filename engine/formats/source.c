#include "engine/formats/source.h"

#include "engine/base/file.h"
#include "engine/formats/named.h"
#include "engine/formats/verilog/verilog.h"

design *design_load(const char *source, const char *top, cancel_flag cancel, failure *error) {
    if (file_has_extension(source, ".v") || file_has_extension(source, ".sv"))
        return design_from_verilog(source, top, cancel, error);
    if (!file_has_extension(source, ".expr"))
        return design_from_name(source, error);
    text contents = {0};
    design *target = NULL;
    if (file_read_text(source, SOURCE_BYTE_LIMIT, &contents, error))
        target = design_from_terms(source, text_string(&contents), error);
    array_free(&contents);
    return target;
}
