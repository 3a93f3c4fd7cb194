/* Pictures through Graphviz. */
#include "views/export/export.h"

#include "engine/base/file.h"
#include "engine/base/process.h"

static const char *graphviz_format(const char *path) {
    if (file_has_extension(path, ".svg"))
        return "-Tsvg";
    if (file_has_extension(path, ".png"))
        return "-Tpng";
    return file_has_extension(path, ".pdf") ? "-Tpdf" : NULL;
}

bool export_render(text *graph, const char *path, cancel_flag cancel, failure *error) {
    const char *format = graphviz_format(path);
    if (!format)
        return true;
    process_request request = {.arguments = (const char *const[]){"dot", format, NULL},
                               .package = "graphviz",
                               .input = text_string(graph),
                               .cancel = cancel};
    process_result result = {0};
    bool rendered = process_run(&request, &result, error);
    if (rendered && (result.status || !result.output.count)) {
        const char *complaint = text_string(&result.errors);
        rendered = fail(error, FAILURE_INPUT,
                        "%s: Graphviz's dot failed with status %d%s%.*s; lower dot-nodes, or write "
                        "a .dot file",
                        path, result.status, *complaint ? ": " : "",
                        (int)LESSER(strcspn(complaint, "\n"), 200), complaint);
    }
    if (rendered) {
        graph->count = 0;
        text_add_bytes(graph, result.output.items, result.output.count);
    }
    process_result_free(&result);
    return rendered;
}
