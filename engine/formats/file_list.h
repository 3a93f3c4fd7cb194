/* Reads the lists of files and flags that simulators take with -F. */
#ifndef ENGINE_FORMATS_FILE_LIST_H
#define ENGINE_FORMATS_FILE_LIST_H

#include "engine/formats/request.h"

/* Adds what the list names to the request. An error gives the list's line. */
bool file_list_read(design_request *request, const char *path, failure *error);

#endif
