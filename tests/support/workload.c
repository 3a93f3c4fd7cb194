#include "tests/support/workload.h"

#include "engine/base/file.h"
#include "tests/support/program.h"

#include <glob.h>
#include <stdio.h>

static const char expected_suffix[] = ".expected.tsv";

static workload read_workload(const char *path) {
    workload work = {0};
    int stem = (int)(strlen(path) - strlen(expected_suffix));
    const char *name = file_base_name(path);
    snprintf(work.name, sizeof work.name, "%.*s", stem - (int)(name - path), name);
    snprintf(work.rules, sizeof work.rules, "%.*s.rules", stem, path);
    snprintf(work.terms, sizeof work.terms, "%.*s.expr", stem, path);
    char *table = file_contents(path);
    for (char *line = strchr(table, '\n'); line && strchr(line, '\t'); line = strchr(line, '\n')) {
        graph_size size;
        size.nodes = (uint32_t)strtoul(strchr(line, '\t'), &line, 10);
        size.classes = (uint32_t)strtoul(line, &line, 10);
        array_push(&work.expected, size);
    }
    free(table);
    snprintf(work.script, sizeof work.script, "step %u; history", work.expected.count - 1);
    return work;
}

workload_list workloads_in(const char *folder) {
    workload_list list = {0};
    char wildcard[512];
    snprintf(wildcard, sizeof wildcard, "%s/*%s", folder, expected_suffix);
    glob_t found;
    if (glob(wildcard, 0, NULL, &found) != 0)
        return list;
    for (size_t i = 0; i < found.gl_pathc; i++)
        array_push(&list, read_workload(found.gl_pathv[i]));
    globfree(&found);
    return list;
}

void workloads_free(workload_list *list) {
    EACH(i, *list)
        array_free(&list->items[i].expected);
    array_free(list);
}

bool workload_agrees(const workload *work, const json_t *history) {
    const json_t *iterations = json_object_get(history, "iterations");
    if (json_array_size(iterations) != work->expected.count)
        return false;
    EACH(i, work->expected) {
        const json_t *entry = json_array_get(iterations, i);
        if (field_number(entry, "nodes") != work->expected.items[i].nodes ||
            field_number(entry, "classes") != work->expected.items[i].classes)
            return false;
    }
    return true;
}
