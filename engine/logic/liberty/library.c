#include "engine/logic/liberty/library.h"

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

static char *string_of(liberty_text value) {
    text copy = {0};
    text_add_bytes(&copy, value.start, value.length);
    return text_release(&copy);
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

static double femtofarads_per_unit(const liberty_statement *root) {
    liberty_text unit = liberty_value(root, "capacitive_load_unit");
    double count = 1;
    liberty_numbers(unit, &count, 1);
    bool is_femto = unit.length > 2 && strchr("fF", unit.start[unit.length - 2]);
    return is_femto ? count : 1000 * count;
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

static void choose_boundary(cell_library *library, const liberty_statement *root,
                            const cell_list *cells) {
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
    library->driver = string_of(inverter.name);
    library->load = inverter.capacitance * femtofarads_per_unit(root);
}

static bool characterise(cell_library *library, const char *path, const liberty_statement *root,
                         failure *error) {
    cell_list cells = simple_cells(root);
    const char *missing = missing_cell(&cells);
    if (missing) {
        failure_set(error, FAILURE_INPUT,
                    "%s: the library has no usable %s with delay tables (cell_rise, cell_fall); "
                    "give one file that holds all the logic cells",
                    path, missing);
    } else {
        double ratio =
            GATE_DELAY * fastest(&cells, FUNCTION_XOR, FUNCTION_XNOR) / and_or_stage(&cells);
        library->xor_delay = (delay)lround(fmax(FASTEST_XOR, fmin(ratio, SLOWEST_XOR)));
        library->name = string_of(root->value);
        choose_boundary(library, root, &cells);
    }
    array_free(&cells);
    return !missing;
}

cell_library *cell_library_read(const char *path, failure *error) {
    cell_library *library = allocate(1, sizeof *library);
    liberty_tree tree = {0};
    text source = {0};
    bool read = read_source(path, &source, error) &&
                liberty_parse(path, text_string(&source), &tree, error) &&
                characterise(library, path, tree.items, error);
    if (read)
        library->source = dialect_for_abc(text_string(&source), tree.items);
    array_free(&tree, &source);
    if (read)
        return library;
    cell_library_free(library);
    return NULL;
}

void cell_library_free(cell_library *library) {
    if (!library)
        return;
    free(library->name);
    free(library->driver);
    array_free(&library->source);
    free(library);
}

const char *cell_library_fallback(void) {
    static const char path[] = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
    return access(path, R_OK) == 0 ? path : NULL;
}
