/* Reads and writes whole files. */
#pragma once

#include "engine/base/failure.h"

/* The largest design, rule file, script or lesson that is read. */
enum { SOURCE_BYTE_LIMIT = 16 << 20 };

/* Appends the file's bytes to `out`; refuses a file larger than `byte_limit`. */
bool file_read_bytes(const char *path, size_t byte_limit, text *out, failure *error);

/* As `file_read_bytes`, but gives UTF-8 with LF line ends, plain spaces and no byte-order mark,
 * however the file was saved. Refuses a binary file. */
bool file_read_text(const char *path, size_t byte_limit, text *out, failure *error);

/* Replaces the file whole, once the bytes have read back from the disk; or fails and leaves it as
 * it was. */
bool file_write(const char *path, const char *bytes, size_t count, failure *error);

/* Whether the name ends in `extension` (".v"), in any case. */
bool file_has_extension(const char *path, const char *extension);

/* The part of the path after its last slash. */
const char *file_base_name(const char *path);

/* Whether both names lead to one existing file. */
bool file_is_same(const char *path, const char *other);

/* Makes a private temporary folder. `scratch_remove` deletes it with its files and frees `folder`.
 */
char *scratch_create(failure *error);
void scratch_remove(char *folder);
