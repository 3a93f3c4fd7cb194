/* The words of a written Verilog module, for its readers. */
#pragma once

#include "engine/proof/readback/scanner.h"

#include <ctype.h>

static inline void skip_space(scanner *in) {
    while (!in->fault && (scan_take(in, " ") || scan_take(in, "\n") || !strncmp(in->at, "//", 2)))
        if (!strncmp(in->at, "//", 2))
            scan_until(in, "\n");
}

static inline bool take(scanner *in, const char *expected) {
    skip_space(in);
    return scan_take(in, expected);
}

static inline void expect(scanner *in, const char *expected) {
    scan_require(in, take(in, expected), "its syntax is wrong");
}

static inline const char *read_name(scanner *in) {
    if (take(in, "\\"))
        return scan_until(in, " \n");
    const char *name = scan_until(in, " \n;,()[");
    bool is_plain = isalpha((unsigned char)*name) || *name == '_';
    for (const char *at = name; *at; at++)
        is_plain &= isalnum((unsigned char)*at) || *at == '_' || *at == '$';
    scan_require(in, is_plain, "a name needs an escape");
    return name;
}

/* Even an escaped name cannot hold a space. */
static inline bool is_named(const char *written, const char *name) {
    for (; *name; name++, written++)
        if (*written != ((unsigned char)*name > ' ' ? *name : '_'))
            return false;
    return !*written;
}

/* Reads the always blocks of some of the design's registers, and then what passes through. */
void scan_storage(scanner *in, const storage *kept);
