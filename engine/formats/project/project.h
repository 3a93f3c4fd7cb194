/* A design's Verilog files and all that they include, held in memory as they were when it was
 * loaded. Every tool reads copies of these, so all of them read the same text. */
#pragma once

#include "engine/formats/project/request.h"

/* The copy of file N is named thus, so that no path of the user's is ever part of a script. */
#define STAGED_PREFIX "optimult_source"
#define STAGED_NAME STAGED_PREFIX "%u.v"

typedef struct {
    char *path;
    text contents;
    char *redirected; /* with the copies' names in place of those of the files that it reads */
    bool is_table;    /* data for $readmemh, not Verilog */
} project_file;

/* An input port that is wider than what is connected to it. */
typedef struct {
    uint32_t file, line; /* of the instance */
    char *instance, *port;
    uint32_t position, width; /* of the port */
} wide_port;

typedef ARRAY(wide_port) wide_port_list;

typedef struct {
    design_request request;
    ARRAY(project_file) files;
    uint32_t given_count;    /* the first files are those of the request; the rest are included */
    bool has_macro_includes; /* so the tools must search the user's folders themselves */

    /* What reading it has settled. */
    char *top;
    string_list unused_modules;
    wide_port_list wide_ports;
} project;

/* Reads the files. NULL on failure. */
project *project_gather(const design_request *request, failure *error);
void project_free(project *sources);

/* Appends how an instance of the top module begins: its name, and the parameters that are set. */
void project_print_instance(text *out, const project *sources);
