#include "engine/base/file.h"

#include "engine/base/encoding.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, LINK_HOPS = 40, TEMPORARY_NAME_TRIES = 1000 };

static bool fail_on(failure *error, const char *path, const char *action, int code) {
    if (code == EINTR)
        return fail(error, FAILURE_INTERRUPTED, "%s: interrupted", path);
    const char *advice = "check the path";
    if (code == ENOSPC || code == EDQUOT || code == EFBIG)
        advice = "make room, or choose another disk";
    else if (code == EACCES || code == EPERM || code == EROFS)
        advice = "check the permissions, or choose another path";
    return fail(error, FAILURE_INPUT, "%s: cannot %s: %s; %s", path, action, strerror(code),
                advice);
}

/* Returns 0 or an errno value; EFBIG once there is more than `byte_limit`. */
static int read_all(int descriptor, size_t byte_limit, text *out) {
    struct stat status;
    if (!fstat(descriptor, &status) && S_ISREG(status.st_mode) &&
        (size_t)status.st_size > byte_limit)
        return EFBIG;
    for (size_t total = 0; total <= byte_limit;) {
        array_reserve(out, (size_t)out->count + CHUNK_BYTES + 1);
        ssize_t got = read(descriptor, out->items + out->count, CHUNK_BYTES);
        if (got <= 0)
            return got ? errno : 0;
        out->count += (uint32_t)got;
        total += (size_t)got;
    }
    return EFBIG;
}

bool file_read_bytes(const char *path, size_t byte_limit, text *out, failure *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_on(error, path, "read it", errno);
    uint32_t before = out->count;
    int code = read_all(descriptor, byte_limit, out);
    close(descriptor);
    if (code)
        out->count = before;
    text_add(out, "");
    if (code == EFBIG)
        return fail(error, FAILURE_INPUT,
                    "%s: the file is larger than the limit of %.3g MiB; give a smaller one", path,
                    (double)byte_limit / (1 << 20));
    return !code || fail_on(error, path, "read it", code);
}

bool file_read_text(const char *path, size_t byte_limit, text *out, failure *error) {
    text raw = {0};
    bool read = file_read_bytes(path, byte_limit, &raw, error);
    if (read && !decode_text(raw.items, raw.count, out))
        read = fail(error, FAILURE_INPUT,
                    "%s: this is not a text file; unpack it, or save it as plain text", path);
    array_free(&raw);
    return read;
}

static bool holds(int descriptor, const char *bytes, size_t count) {
    char chunk[CHUNK_BYTES];
    size_t done = 0;
    for (ssize_t got; (got = pread(descriptor, chunk, sizeof chunk, (off_t)done));
         done += (size_t)got)
        if (got < 0 || (size_t)got > count - done || memcmp(chunk, bytes + done, (size_t)got) != 0)
            return false;
    return done == count;
}

/* Writes everything, reads it back if `checks`, and closes the descriptor. Returns 0 or an errno
 * value. */
static int write_and_close(int descriptor, const char *bytes, size_t count, bool checks) {
    int code = 0;
    for (size_t done = 0; done < count && !code;) {
        ssize_t put = write(descriptor, bytes + done, count - done);
        if (put < 0)
            code = errno == EINTR ? 0 : errno;
        else
            done += (size_t)put;
    }
    if (!code && checks && !holds(descriptor, bytes, count))
        code = EIO;
    return close(descriptor) && !code ? errno : code;
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* The file that writing to `path` would change, so that a rename does not replace a link. */
static char *follow_links(const char *path) {
    char *place = duplicate_string(path), link[PATH_MAX];
    for (int hop = 0; hop < LINK_HOPS; hop++) {
        ssize_t length = readlink(place, link, sizeof link);
        if (length <= 0)
            break;
        text next = {0};
        text_format(&next, "%.*s%.*s", link[0] == '/' ? 0 : folder_length(place), place,
                    (int)length, link);
        free(place);
        place = text_release(&next);
    }
    return place;
}

/* Unlike mkstemp, this leaves the mode to the umask. */
static int create_beside(const char *path, text *name) {
    int descriptor = -1;
    for (int attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
        name->count = 0;
        text_format(name, "%.*s.optimult-%d-%d", folder_length(path), path, getpid(), attempt);
        descriptor = open(text_string(name), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            break;
    }
    return descriptor;
}

static int replace_file(const char *path, const struct stat *old, const char *bytes, size_t count) {
    if (old && access(path, W_OK))
        return errno;
    text name = {0};
    int descriptor = create_beside(path, &name);
    int code = descriptor < 0 ? errno : 0;
    if (descriptor >= 0) {
        if (old)
            fchmod(descriptor, old->st_mode & 0777);
        code = write_and_close(descriptor, bytes, count, true);
        if (!code && rename(text_string(&name), path))
            code = errno;
        if (code)
            unlink(text_string(&name));
    }
    array_free(&name);
    return code;
}

bool file_write(const char *path, const char *bytes, size_t count, failure *error) {
    struct stat old;
    bool exists = !stat(path, &old);
    int code = exists || errno == ENOENT ? 0 : errno;
    if (exists && !S_ISREG(old.st_mode)) {
        /* A device or a pipe has no contents to keep, and must stay what it is. */
        int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        code = descriptor < 0 ? errno : write_and_close(descriptor, bytes, count, false);
    } else if (!code) {
        char *place = follow_links(path);
        code = replace_file(place, exists ? &old : NULL, bytes, count);
        free(place);
    }
    return !code || fail_on(error, path, "write it", code);
}

bool file_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && !strcasecmp(path + length - tail, extension);
}

const char *file_base_name(const char *path) {
    return path + folder_length(path);
}

bool file_is_same(const char *path, const char *other) {
    struct stat first, second;
    return !stat(path, &first) && !stat(other, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

char *scratch_create(failure *error) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    text pattern = {0};
    text_format(&pattern, "%s/optimult-XXXXXX", parent);
    char *folder = text_release(&pattern);
    if (mkdtemp(folder))
        return folder;
    failure_set(error, FAILURE_INPUT,
                "%s: cannot make a temporary folder: %s; set TMPDIR to a folder with room in it",
                parent, strerror(errno));
    free(folder);
    return NULL;
}

/* Removes a file, a link, or a folder with what it holds. Never follows a link. */
static void remove_tree(int parent, const char *name) {
    if (!unlinkat(parent, name, 0))
        return;
    int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *listing = folder < 0 ? NULL : fdopendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            remove_tree(folder, entry->d_name);
    closedir(listing);
    unlinkat(parent, name, AT_REMOVEDIR);
}

void scratch_remove(char *folder) {
    if (folder)
        remove_tree(AT_FDCWD, folder);
    free(folder);
}
