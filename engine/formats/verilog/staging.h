/* Copies a Verilog file, and the files that it includes, into a scratch folder as plain UTF-8 under
 * fixed names. Yosys reads only those, so no path of the user's is ever part of a script. */
#ifndef ENGINE_FORMATS_VERILOG_STAGING_H
#define ENGINE_FORMATS_VERILOG_STAGING_H

#include "engine/base/failure.h"

#define STAGED_PREFIX "optimult_source"
#define STAGED_MAIN_FILE STAGED_PREFIX "0.v"
/* A link to the main file's folder, for an include whose name comes from a macro. */
#define STAGED_INCLUDE_FOLDER "optimult_include"

typedef struct {
    char *path;
    text contents;
} staged_file;

typedef struct {
    char *folder;
    ARRAY(staged_file) files; /* the main file first */
} staging;

/* Fills a zeroed staging. Free it either way. */
bool staging_create(staging *stage, const char *path, failure *error);
void staging_free(staging *stage);

/* Writes another file into the folder. */
bool staging_add(const staging *stage, const char *name, const char *contents, failure *error);

/* Appends the bytes of a file in the folder. */
bool staging_read(const staging *stage, const char *name, text *out, failure *error);

static inline const char *staging_path(const staging *stage) {
    return stage->files.items[0].path;
}

/* Appends a message of Yosys's with the user's paths in place of the staged names. */
void staging_translate(text *out, const staging *stage, const char *message, size_t length);

typedef struct {
    const staged_file *file;
    uint32_t line, column; /* from 1; the line is 0 when it is unknown */
} source_place;

/* Where a `src` attribute, which may be NULL, points. */
source_place staging_locate(const staging *stage, const char *attribute);

/* Fails with a message that starts with the file and line of a `src` attribute. */
PRINTF_LIKE(4)
bool staging_refuse(const staging *stage, const char *attribute, failure *error, const char *format,
                    ...);

/* Fails with the line that includes a file that cannot be found; `name` has `length` bytes. */
bool staging_refuse_include(const staging *stage, const char *name, size_t length, failure *error);

#endif
