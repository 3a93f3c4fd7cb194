/* A scratch folder with a copy of a project, in which a tool runs. */
#pragma once

#include "engine/formats/project/project.h"

/* Defines the request's macros. */
#define STAGED_MACROS "optimult_macros.v"
/* Includes the macros and then each of the request's files. */
#define STAGED_ROOT "optimult_root.v"

typedef struct {
    char *folder;
    string_list include_flags; /* "-IFOLDER", with none of the user's names in it */
} staging;

/* Gives the text of a file as a tool should see it, for the caller to free. */
typedef char *source_filter(const project *sources, uint32_t file, const char *source);

/* Fills a zeroed staging; free it either way. The project's unused modules are left empty, and
 * each file then goes through `filter` unless that is NULL. */
bool staging_create(staging *stage, const project *sources, source_filter *filter, failure *error);
void staging_free(staging *stage);

/* Writes STAGED_ROOT. With `old_keywords`, a file that is not named as SystemVerilog has only the
 * keywords of Verilog-2005. */
bool staging_add_root(const staging *stage, const project *sources, bool old_keywords,
                      failure *error);

/* Writes another file into the folder. */
bool staging_add(const staging *stage, const char *name, const char *contents, failure *error);

/* Appends the bytes of a file in the folder. */
bool staging_read(const staging *stage, const char *name, text *out, failure *error);

/* Whether the name of one of the request's files leaves its language open. */
bool may_be_old_verilog(const project *sources, uint32_t number);
