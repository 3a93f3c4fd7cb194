#include "engine/formats/source.h"

#include "engine/base/file.h"
#include "engine/formats/named.h"
#include "engine/formats/second_reading.h"
#include "engine/formats/verilog/verilog.h"

#include <unistd.h>

void design_source_free(design_source *source) {
    array_free(&source->flags);
    string_list_free(&source->warnings);
    second_reading_free(&source->second);
    project_free(source->sources);
    array_free(&source->yosys_version);
    *source = (design_source){0};
}

void design_source_warnings(text *out, const design_source *source) {
    const string_list *lists[] = {&source->warnings, &source->second.warnings};
    for (uint32_t list = 0; list < COUNT_OF(lists); list++)
        EACH(i, *lists[list])
            text_format(out, "%s\n", lists[list]->items[i]);
}

static void describe_flags(text *out, char letter, const string_list *values) {
    EACH(i, *values)
        text_format(out, "%s-%c%s", out->count ? " " : "", letter, values->items[i]);
}

static design *read_verilog(const design_request *request, design_source *source,
                            cancel_flag cancel, failure *error) {
    source->is_verilog = true;
    describe_flags(&source->flags, 'D', &request->macros);
    describe_flags(&source->flags, 'G', &request->parameters);
    source->sources = project_gather(request, error);
    if (!source->sources ||
        !verilog_choose_top(source->sources, &source->yosys_version, cancel, error))
        return NULL;
    return design_from_verilog(source->sources, &source->warnings, cancel, error);
}

static design *read_terms(const char *path, term_dialect dialect, failure *error) {
    text contents = {0};
    design *target = NULL;
    if (file_read_text(path, SOURCE_BYTE_LIMIT, &contents, error))
        target = design_from_terms_in(path, text_string(&contents), dialect, error);
    array_free(&contents);
    return target;
}

design *design_read(const design_request *request, design_source *source, cancel_flag cancel,
                    failure *error) {
    assert(request->files.count);
    if (!request_check(request, error))
        return NULL;
    const char *first = request->files.items[0];
    if (*first == '(' && access(first, F_OK) != 0)
        return design_from_terms_in("term", first, request->dialect, error);
    if (is_verilog_file(first))
        return read_verilog(request, source, cancel, error);
    return file_has_extension(first, ".expr") ? read_terms(first, request->dialect, error)
                                              : design_from_name(first, error);
}

design *design_load(const char *name, const char *top, cancel_flag cancel, failure *error) {
    design_request request = request_of(name, top);
    design_source source = {0};
    design *target = design_read(&request, &source, cancel, error);
    design_source_free(&source);
    request_free(&request);
    return target;
}
