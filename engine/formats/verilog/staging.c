#include "engine/formats/verilog/staging.h"

#include "engine/base/file.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STAGED_FILE_LIMIT = 256, RESULT_BYTE_LIMIT = 1 << 30 };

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

static bool is_file(const char *path) {
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode);
}

/* Looks beside the including file, beside the main file and in the working folder; NULL if the
 * file is in none of them. */
static char *find_include(const staging *stage, uint32_t includer, const char *name, int length) {
    const char *neighbours[] = {stage->files.items[includer].path, staging_path(stage), ""};
    text path = {0};
    for (uint32_t i = 0; i < COUNT_OF(neighbours); i++) {
        int folder = *name == '/' ? 0 : (int)(file_base_name(neighbours[i]) - neighbours[i]);
        path.count = 0;
        text_format(&path, "%.*s%.*s", folder, neighbours[i], length, name);
        if (is_file(text_string(&path)))
            return text_release(&path);
    }
    array_free(&path);
    return NULL;
}

/* Takes `path` over, and returns the file's number. */
static uint32_t enlist(staging *stage, char *path) {
    EACH(i, stage->files)
        if (file_is_same(stage->files.items[i].path, path)) {
            free(path);
            return i;
        }
    array_push(&stage->files, (staged_file){.path = path});
    return stage->files.count - 1;
}

/* An include that is not found stays as it is: it may be in a comment or switched off. */
static void redirect_includes(text *out, staging *stage, uint32_t includer) {
    const char *rest = text_string(&stage->files.items[includer].contents);
    for (const char *name; (name = strstr(rest, "`include"));) {
        name += strlen("`include");
        name += strspn(name, " \t");
        size_t length = *name == '"' ? strcspn(++name, "\"\n") : 0;
        text_add_bytes(out, rest, (size_t)(name - rest));
        char *path = length ? find_include(stage, includer, name, (int)length) : NULL;
        if (path)
            text_format(out, STAGED_PREFIX "%u.v", enlist(stage, path));
        rest = path ? name + length : name;
    }
    text_format(out, "%s\n", rest);
}

static bool copy_file(staging *stage, uint32_t number, failure *error) {
    staged_file *file = &stage->files.items[number];
    if (number >= STAGED_FILE_LIMIT)
        return fail(error, FAILURE_INPUT, "%s: it includes over %d files, the limit; join some",
                    staging_path(stage), STAGED_FILE_LIMIT - 1);
    if (!file_read_text(file->path, SOURCE_BYTE_LIMIT, &file->contents, error))
        return false;
    text copy = {0}, name = {0};
    redirect_includes(&copy, stage, number);
    text_format(&name, STAGED_PREFIX "%u.v", number);
    bool copied = staging_add(stage, text_string(&name), text_string(&copy), error);
    array_free(&copy);
    array_free(&name);
    return copied;
}

static bool link_include_folder(const staging *stage, failure *error) {
    char *folder = realpath(staging_path(stage), NULL);
    if (!folder)
        return true;
    folder[file_base_name(folder) - folder] = '\0';
    char *link = path_in_folder(stage, STAGED_INCLUDE_FOLDER);
    bool linked =
        !symlink(folder, link) || errno == EPERM ||
        fail(error, FAILURE_INPUT, "%s: cannot write it: %s; set TMPDIR to another folder", link,
             strerror(errno));
    free(link);
    free(folder);
    return linked;
}

bool staging_create(staging *stage, const char *path, failure *error) {
    array_push(&stage->files, (staged_file){.path = duplicate_string(path)});
    stage->folder = scratch_create(error);
    if (!stage->folder)
        return false;
    EACH(i, stage->files)
        if (!copy_file(stage, i, error))
            return false;
    return link_include_folder(stage, error);
}

void staging_free(staging *stage) {
    scratch_remove(stage->folder);
    EACH(i, stage->files) {
        free(stage->files.items[i].path);
        array_free(&stage->files.items[i].contents);
    }
    array_free(&stage->files);
}

/* The file whose staged name `*at` begins with, which is then passed; or NULL. */
static const staged_file *read_staged_name(const staging *stage, const char **at) {
    if (strncmp(*at, STAGED_PREFIX, strlen(STAGED_PREFIX)) != 0)
        return NULL;
    char *end;
    unsigned long number = strtoul(*at + strlen(STAGED_PREFIX), &end, 10);
    if (number >= stage->files.count || strncmp(end, ".v", 2) != 0)
        return NULL;
    *at = end + 2;
    return &stage->files.items[number];
}

void staging_translate(text *out, const staging *stage, const char *message, size_t length) {
    for (const char *at = message; at < message + length;) {
        const staged_file *file = read_staged_name(stage, &at);
        if (file)
            text_add(out, file->path);
        else
            text_add_bytes(out, at++, 1);
    }
}

/* An attribute is "FILE:LINE.COLUMN-LINE.COLUMN", or several joined by '|': those of the instances
 * that held the cell and, last of those in the user's files, its own. */
source_place staging_locate(const staging *stage, const char *attribute) {
    source_place found = {stage->files.items, 0, 0};
    for (const char *at = attribute; at; at = strchr(at, '|')) {
        at += *at == '|';
        const staged_file *file = read_staged_name(stage, &at);
        if (!file || *at != ':')
            continue;
        char *end;
        uint32_t line = (uint32_t)strtoul(at + 1, &end, 10);
        if (line)
            found =
                (source_place){file, line, *end == '.' ? (uint32_t)strtoul(end + 1, NULL, 10) : 0};
    }
    return found;
}

bool staging_refuse(const staging *stage, const char *attribute, failure *error, const char *format,
                    ...) {
    source_place place = staging_locate(stage, attribute);
    text message = {0};
    text_add(&message, place.file->path);
    if (place.line)
        text_format(&message, ":%u", place.line);
    text_add(&message, ": ");
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    failure_set(error, FAILURE_INPUT, "%s", text_string(&message));
    array_free(&message);
    return false;
}

bool staging_refuse_include(const staging *stage, const char *name, size_t length, failure *error) {
    static const char advice[] = "cannot find the included file %s; put it beside this one";
    text quoted = {0};
    text_format(&quoted, "\"%.*s\"", (int)length, name);
    staging_refuse(stage, NULL, error, advice, text_string(&quoted));
    for (uint32_t i = stage->files.count; i-- > 0;) {
        const staged_file *file = &stage->files.items[i];
        const char *source = text_string(&file->contents), *at = strstr(source, quoted.items);
        if (at)
            failure_set_at(error, FAILURE_INPUT, file->path, source, (size_t)(at - source), advice,
                           quoted.items);
    }
    array_free(&quoted);
    return false;
}
