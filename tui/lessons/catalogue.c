#include "tui/lessons/catalogue.h"

#include "engine/base/file.h"
#include "tui/session/session.h"

#include <dirent.h>

static const char extension[] = ".lesson";

static int by_number(const void *left, const void *right) {
    const char *first = file_base_name(*(char *const *)left),
               *second = file_base_name(*(char *const *)right);
    int order = COMPARE(strtoul(first, NULL, 10), strtoul(second, NULL, 10));
    return order ? order : strcmp(first, second);
}

void catalogue_paths(string_list *out) {
    char *samples = samples_folder();
    text folder = {0};
    text_format(&folder, "%s/lessons/", samples ? samples : "");
    DIR *listing = samples ? opendir(text_string(&folder)) : NULL;
    uint32_t stem = folder.count;
    for (struct dirent *entry; listing && (entry = readdir(listing));) {
        folder.count = stem;
        text_add(&folder, entry->d_name);
        if (file_has_extension(entry->d_name, extension))
            string_list_add(out, text_string(&folder));
    }
    if (listing)
        closedir(listing);
    array_sort(out, by_number);
    array_free(&folder);
    free(samples);
}

char *catalogue_name_of(const char *path) {
    const char *base = file_base_name(path);
    char *name = duplicate_string(base + strspn(base, "0123456789-"));
    name[strcspn(name, ".")] = '\0';
    return name;
}

void catalogue_names(string_list *out) {
    string_list paths = {0};
    catalogue_paths(&paths);
    EACH(i, paths)
        array_push(out, catalogue_name_of(paths.items[i]));
    string_list_free(&paths);
}

bool catalogue_read(const char *name, lesson *out, failure *error) {
    if (strpbrk(name, "./"))
        return lesson_read(name, out, error);
    string_list paths = {0}, names = {0};
    catalogue_paths(&paths);
    catalogue_names(&names);
    suggestion meant = {.typed = name};
    char *end;
    unsigned long chosen = strtoul(name, &end, 10) - 1;
    if (*end)
        chosen = paths.count;
    EACH(i, names) {
        suggestion_consider(&meant, names.items[i]);
        if (!strcmp(names.items[i], name))
            chosen = i;
    }
    bool read = chosen < paths.count && lesson_read(paths.items[chosen], out, error);
    if (chosen >= paths.count && meant.nearest)
        failure_set(error, FAILURE_INPUT, "there is no lesson '%s'; did you mean '%s'?", name,
                    meant.nearest);
    else if (chosen >= paths.count)
        failure_set(error, FAILURE_INPUT, "there is no lesson '%.60s'; 'lesson' lists them", name);
    string_list_free(&paths);
    string_list_free(&names);
    return read;
}

char *catalogue_after(const char *path) {
    string_list paths = {0};
    catalogue_paths(&paths);
    char *name = NULL;
    for (uint32_t i = 1; !name && i < paths.count; i++)
        if (file_is_same(paths.items[i - 1], path))
            name = catalogue_name_of(paths.items[i]);
    string_list_free(&paths);
    return name;
}
