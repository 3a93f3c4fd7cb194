#include "engine/logic/liberty/library.h"

#include "engine/logic/liberty/cell_reader.h"
#include "engine/logic/liberty/dialect.h"
#include "engine/logic/liberty/simple_cell.h"

#include <errno.h>
#include <math.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    LIBRARY_MEBIBYTE_LIMIT = 512,
    READ_BYTES = 1 << 16,
    /* ABC maps from AND gates, of which an XOR takes two levels however fast its own cell is, and
     * two stages and an inverter can always stand in for a slow cell. */
    FASTEST_XOR = 2 * GATE_DELAY,
    SLOWEST_XOR = 5 * GATE_DELAY / 2,
};

/* The driving cells and output loads, in fF, that the yardstick uses for the open libraries. Many
 * libraries have an INVX2 or an INV_X2; the other two cells bear their library's name. */
static const struct {
    const char *library_prefix, *driver;
    double load;
} known_boundaries[] = {
    {"", "INVx2_ASAP7_75t_R", 1.0},
    {"", "sky130_fd_sc_hd__inv_2", 5.0},
    {"nangate", "INV_X2", 3.0},
    {"osu0", "INVX2", 30.0},
};

static bool inflate_all(gzFile file, const char *path, text *out, failure *error) {
    char block[READ_BYTES];
    for (int count; (count = gzread(file, block, sizeof block)) > 0;) {
        text_add_bytes(out, block, (size_t)count);
        if (out->count > LIBRARY_MEBIBYTE_LIMIT << 20)
            return fail(error, FAILURE_INPUT,
                        "%s: larger than %d MiB; give a library with timing tables only", path,
                        LIBRARY_MEBIBYTE_LIMIT);
    }
    int status;
    gzerror(file, &status);
    if (status != Z_OK)
        return fail(error, FAILURE_INPUT, "%s: cannot read the cell library: %s", path,
                    status == Z_ERRNO ? strerror(errno) : "it is damaged or cut short");
    return true;
}

static bool read_source(const char *path, text *out, failure *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(error, FAILURE_INPUT, "%s: not a file; name a Liberty (.lib) file", path);
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return fail(error, FAILURE_INPUT, "%s: cannot read the cell library: %s", path,
                    strerror(errno));
    bool read = inflate_all(file, path, out, error);
    gzclose(file);
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    if (out->items && strncmp(text_string(out), byte_order_mark, strlen(byte_order_mark)) == 0)
        memset(out->items, ' ', strlen(byte_order_mark));
    return read;
}

/* The least stage delay among the cells with either function; INFINITY if there is none. */
static double fastest(const cell_list *cells, cell_function function, cell_function other) {
    double least = INFINITY;
    EACH(index, *cells)
        if (cells->items[index].function == function || cells->items[index].function == other)
            least = fmin(least, cells->items[index].stage_delay);
    return least;
}

/* A mapper turns a chain of ANDs and ORs into NANDs and NORs, and has a use for both. */
static double and_or_stage(const cell_list *cells) {
    double conjunction = fastest(cells, FUNCTION_NAND, FUNCTION_AND);
    double disjunction = fastest(cells, FUNCTION_NOR, FUNCTION_OR);
    double mean = (conjunction + disjunction) / 2;
    return isfinite(mean) ? mean : fmin(conjunction, disjunction);
}

static const char *missing_cell(const cell_list *cells) {
    if (isinf(fastest(cells, FUNCTION_INVERTER, FUNCTION_INVERTER)))
        return "inverter";
    if (isinf(fastest(cells, FUNCTION_BUFFER, FUNCTION_BUFFER)))
        return "buffer";
    return isinf(and_or_stage(cells)) ? "two-input NAND, NOR, AND or OR" : NULL;
}

/* The inverter of about twice the strength of the smallest. */
static simple_cell double_inverter(const cell_list *cells) {
    simple_cell unit = {.area = INFINITY};
    EACH(index, *cells) {
        simple_cell next = cells->items[index];
        if (next.function == FUNCTION_INVERTER &&
            (next.area < unit.area ||
             (next.area == unit.area && next.capacitance < unit.capacitance)))
            unit = next;
    }
    simple_cell nearest = unit;
    EACH(index, *cells) {
        simple_cell next = cells->items[index];
        if (next.function == FUNCTION_INVERTER &&
            fabs(next.capacitance - 2 * unit.capacitance) <
                fabs(nearest.capacitance - 2 * unit.capacitance))
            nearest = next;
    }
    return nearest;
}

static void choose_boundary(cell_library *library, const cell_list *cells, double femtofarads) {
    for (uint32_t known = 0; known < COUNT_OF(known_boundaries); known++) {
        const char *prefix = known_boundaries[known].library_prefix;
        if (strncasecmp(library->name, prefix, strlen(prefix)) != 0)
            continue;
        EACH(index, *cells)
            if (liberty_is(cells->items[index].name, known_boundaries[known].driver)) {
                library->driver = duplicate_string(known_boundaries[known].driver);
                library->load = known_boundaries[known].load;
                return;
            }
    }
    simple_cell inverter = double_inverter(cells);
    library->driver = liberty_string(inverter.name);
    library->load = inverter.capacitance * femtofarads;
}

typedef struct {
    text source;
    liberty_tree tree;
    liberty_part units;
} library_file;

typedef ARRAY(library_file) file_list;

/* In the units of the first file. */
static cell_list all_simple_cells(const file_list *files) {
    cell_list all = {0};
    liberty_part first = files->items[0].units;
    EACH(index, *files) {
        liberty_part part = files->items[index].units;
        cell_list cells = simple_cells(part.root);
        EACH(i, cells) {
            cells.items[i].capacitance *= part.femtofarads / first.femtofarads;
            cells.items[i].stage_delay *= part.picoseconds / first.picoseconds;
        }
        array_append(&all, cells);
        array_free(&cells);
    }
    return all;
}

static bool characterise(cell_library *library, const char *paths, const file_list *files,
                         failure *error) {
    cell_list cells = all_simple_cells(files);
    liberty_part first = files->items[0].units;
    const char *missing = missing_cell(&cells);
    if (missing) {
        failure_set(error, FAILURE_INPUT,
                    "%s: the library has no usable %s with delay tables (cell_rise, cell_fall); "
                    "if it comes in parts, give --liberty for each",
                    paths, missing);
    } else {
        double ratio =
            GATE_DELAY * fastest(&cells, FUNCTION_XOR, FUNCTION_XNOR) / and_or_stage(&cells);
        library->xor_delay = (delay)lround(fmax(FASTEST_XOR, fmin(ratio, SLOWEST_XOR)));
        library->stage_ps = (float)(and_or_stage(&cells) * first.picoseconds);
        library->name = liberty_string(first.root->value);
        choose_boundary(library, &cells, first.femtofarads);
    }
    array_free(&cells);
    return !missing;
}

static void split_at_commas(const char *list, const char *separators, string_list *out) {
    for (list += strspn(list, separators); *list; list += strspn(list, separators)) {
        liberty_text item = {list, (uint32_t)strcspn(list, separators)};
        array_push(out, liberty_string(item));
        list += item.length;
    }
}

void cell_library_files(const char *paths, string_list *out) {
    if (access(paths, F_OK) == 0 || !paths[strspn(paths, ",")])
        string_list_add(out, paths);
    else
        split_at_commas(paths, ",", out);
}

static bool read_files(const char *paths, file_list *files, failure *error) {
    string_list names = {0};
    cell_library_files(paths, &names);
    array_resize(files, names.count);
    bool read = true;
    for (uint32_t index = 0; read && index < names.count; index++) {
        library_file *file = &files->items[index];
        read = read_source(names.items[index], &file->source, error) &&
               liberty_parse(names.items[index], text_string(&file->source), &file->tree, error);
        if (read)
            file->units = liberty_part_of(file->tree.items);
    }
    string_list_free(&names);
    return read;
}

/* Of two cells with one name, the first counts. */
static void read_cells(cell_library *library, const file_list *files, const string_list *bans) {
    axis_points slews = common_slews(&files->items[0].units);
    library->slews = axis_through(&slews);
    EACH(index, *files)
        EACH_STATEMENT(group, files->items[index].units.root, "cell") {
            library_cell cell;
            if (!library_cell_read(&files->items[index].units, group, &slews, &cell))
                continue;
            cell.is_banned |= liberty_matches(group->value, bans);
            if (cell_library_find(library, cell.name))
                library_cell_free(&cell);
            else
                array_push(&library->cells, cell);
        }
}

/* A glob may be meant for another library, but a whole name that is not there is a slip. */
static bool check_bans(const file_list *files, const string_list *bans, failure *error) {
    EACH(ban, *bans) {
        bool is_known = strpbrk(bans->items[ban], "*?[");
        EACH(index, *files)
            EACH_STATEMENT(group, files->items[index].units.root, "cell")
                is_known |= liberty_is(group->value, bans->items[ban]);
        if (!is_known)
            return fail(
                error, FAILURE_INPUT,
                "dont-use: the library has no cell '%.80s'; for a part of a name write '*%.80s*'",
                bans->items[ban], bans->items[ban]);
    }
    return true;
}

static text source_for_abc(const file_list *files, const string_list *bans) {
    text whole = {0};
    liberty_part first = files->items[0].units;
    EACH(index, *files) {
        const library_file *file = &files->items[index];
        if (file->units.picoseconds != first.picoseconds ||
            file->units.femtofarads != first.femtofarads) {
            array_free(&whole);
            break;
        }
        dialect_for_abc(&whole, text_string(&file->source), file->units.root, bans);
    }
    return whole;
}

cell_library *cell_library_read(const char *paths, const char *dont_use, failure *error) {
    cell_library *library = allocate(1, sizeof *library);
    file_list files = {0};
    string_list bans = {0};
    split_at_commas(dont_use, ", ", &bans);
    bool read = read_files(paths, &files, error) && characterise(library, paths, &files, error) &&
                check_bans(&files, &bans, error);
    if (read) {
        read_cells(library, &files, &bans);
        library->source = source_for_abc(&files, &bans);
    }
    EACH(index, files)
        array_free(&files.items[index].tree, &files.items[index].source);
    array_free(&files);
    string_list_free(&bans);
    if (read)
        return library;
    cell_library_free(library);
    return NULL;
}

const library_cell *cell_library_find(const cell_library *library, const char *name) {
    EACH(index, library->cells)
        if (!strcmp(library->cells.items[index].name, name))
            return &library->cells.items[index];
    return NULL;
}

void cell_library_free(cell_library *library) {
    if (!library)
        return;
    free(library->name);
    free(library->driver);
    EACH(index, library->cells)
        library_cell_free(&library->cells.items[index]);
    array_free(&library->source, &library->cells);
    free(library);
}

const char *cell_library_fallback(void) {
    static const char path[] = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
    return access(path, R_OK) == 0 ? path : NULL;
}
