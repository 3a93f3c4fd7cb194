/* Reads the lists of files and flags that simulators take with -F. */
#pragma once

#include "engine/formats/project/request.h"

/* Adds what the list names to the request. An error gives the list's line. */
bool file_list_read(design_request *request, const char *path, failure *error);
