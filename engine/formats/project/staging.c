#include "engine/formats/project/staging.h"

#include "engine/base/file.h"
#include "engine/formats/project/modules.h"

#include <errno.h>
#include <unistd.h>

enum { RESULT_BYTE_LIMIT = 1 << 30 };

static char *path_in_folder(const staging *stage, const char *name) {
    text path = {0};
    text_format(&path, "%s/%s", stage->folder, name);
    return text_release(&path);
}

bool staging_add(const staging *stage, const char *name, const char *contents, failure *error) {
    char *path = path_in_folder(stage, name);
    bool written = file_write(path, contents, strlen(contents), error);
    free(path);
    return written;
}

bool staging_read(const staging *stage, const char *name, text *out, failure *error) {
    char *path = path_in_folder(stage, name);
    bool read = file_read_bytes(path, RESULT_BYTE_LIMIT, out, error);
    free(path);
    return read;
}

static bool copy_file(const staging *stage, const project *sources, uint32_t number,
                      source_filter *filter, failure *error) {
    const project_file *file = &sources->files.items[number];
    text name = {0}, copy = {0};
    text_format(&name, STAGED_NAME, number);
    char *pruned = modules_emptied(file->redirected, &sources->unused_modules);
    char *filtered = filter && !file->is_table ? filter(sources, number, pruned) : NULL;
    text_format(&copy, "%s\n", filtered ? filtered : pruned);
    bool copied = staging_add(stage, text_string(&name), text_string(&copy), error);
    free(filtered);
    free(pruned);
    array_free(&copy, &name);
    return copied;
}

static bool add_macros(const staging *stage, const string_list *macros, failure *error) {
    text lines = {0};
    text_add(&lines, "`ifndef SYNTHESIS\n`define SYNTHESIS 1\n`endif\n");
    EACH(i, *macros)
        text_format(&lines, "`define %.*s %s\n", assignment_name_length(macros->items[i]),
                    macros->items[i], assignment_value(macros->items[i]));
    bool added = staging_add(stage, STAGED_MACROS, text_string(&lines), error);
    array_free(&lines);
    return added;
}

/* `place` is a folder, or a file that stands for the folder that it is in. */
static bool link_folder(staging *stage, const char *place, bool is_file, failure *error) {
    char *folder = realpath(place, NULL);
    if (!folder)
        return true;
    if (is_file)
        folder[file_base_name(folder) - folder] = '\0';
    text flag = {0};
    text_format(&flag, "-Ioptimult_include%u", stage->include_flags.count);
    char *link = path_in_folder(stage, text_string(&flag) + strlen("-I"));
    array_push(&stage->include_flags, text_release(&flag));
    bool linked =
        !symlink(folder, link) || errno == EPERM ||
        fail(error, FAILURE_INPUT, "%s: cannot write it: %s; set TMPDIR to another folder", link,
             strerror(errno));
    free(link);
    free(folder);
    return linked;
}

static bool link_folders(staging *stage, const project *sources, failure *error) {
    const string_list *folders = &sources->request.include_folders;
    bool linked = link_folder(stage, sources->files.items[0].path, true, error);
    for (uint32_t i = 0; linked && i < folders->count; i++)
        linked = link_folder(stage, folders->items[i], false, error);
    for (uint32_t i = 1; linked && i < sources->given_count; i++)
        linked = link_folder(stage, sources->files.items[i].path, true, error);
    return linked;
}

bool staging_create(staging *stage, const project *sources, source_filter *filter, failure *error) {
    stage->folder = scratch_create(error);
    if (!stage->folder)
        return false;
    EACH(i, sources->files)
        if (!copy_file(stage, sources, i, filter, error))
            return false;
    return add_macros(stage, &sources->request.macros, error) &&
           staging_add_root(stage, sources, false, error) &&
           (!sources->has_macro_includes || link_folders(stage, sources, error));
}

void staging_free(staging *stage) {
    scratch_remove(stage->folder);
    string_list_free(&stage->include_flags);
    stage->folder = NULL;
}

bool may_be_old_verilog(const project *sources, uint32_t number) {
    const char *path = sources->files.items[number].path;
    return !file_has_extension(path, ".sv") && !file_has_extension(path, ".svh");
}

bool staging_add_root(const staging *stage, const project *sources, bool old_keywords,
                      failure *error) {
    text lines = {0};
    text_add(&lines, "`include \"" STAGED_MACROS "\"\n");
    for (uint32_t i = 0; i < sources->given_count; i++) {
        bool is_old = old_keywords && may_be_old_verilog(sources, i);
        text_format(&lines, "%s`include \"" STAGED_NAME "\"\n%s",
                    is_old ? "`begin_keywords \"1364-2005\"\n" : "", i,
                    is_old ? "`end_keywords\n" : "");
    }
    bool added = staging_add(stage, STAGED_ROOT, text_string(&lines), error);
    array_free(&lines);
    return added;
}
