#include "engine/proof/window.h"

enum {
    SEARCH_LIMIT = 96 /* the wires looked at to find where two leaves meet */
};

static bool holds(const window *view, literal signal) {
    return literal_wire(signal) == 0 || view->places.items[literal_wire(signal)];
}

static void admit(window *view, literal signal) {
    if (holds(view, signal))
        return;
    view->places.items[literal_wire(signal)] = 1;
    array_push(&view->leaves, literal_wire(signal));
}

void window_start(window *view, id_span roots) {
    assert(view->circuit);
    array_append(&view->inner, view->leaves);
    EACH(index, view->inner)
        view->places.items[view->inner.items[index]] = 0;
    array_resize(&view->places, xag_wire_count(view->circuit));
    view->roots.count = view->leaves.count = view->inner.count = 0;
    array_append(&view->roots, roots);
    EACH(index, roots)
        admit(view, roots.items[index]);
}

void window_free(window *view) {
    array_free(&view->roots, &view->leaves, &view->inner, &view->places);
}

typedef bool leaf_test(const window *view, uint32_t wire, const void *context);

/* Moves the cut past each gate that passes the test, new leaves included, until the window has
 * `gate_limit` gates. Returns whether it moved. */
static bool open_leaves(window *view, leaf_test *passes, const void *context, uint32_t gate_limit) {
    uint32_t kept = 0, before = view->inner.count;
    EACH(index, view->leaves) {
        uint32_t wire = view->leaves.items[index];
        const gate *driver = xag_driver(view->circuit, wire);
        if (driver && view->inner.count < gate_limit && passes(view, wire, context)) {
            array_push(&view->inner, wire);
            admit(view, driver->left);
            admit(view, driver->right);
        } else {
            view->leaves.items[kept++] = wire;
        }
    }
    view->leaves.count = kept;
    return view->inner.count > before;
}

static bool is_not_a_stop(const window *view, uint32_t wire, const void *stops) {
    (void)view;
    return !stops || !((const bool *)stops)[wire];
}

bool window_descend(window *view, const bool *stops, uint32_t gate_limit) {
    open_leaves(view, is_not_a_stop, stops, gate_limit);
    return view->inner.count < gate_limit;
}

/* Whether a signal is in the window, or a gate on two that are. */
static bool is_at_hand(const window *view, literal signal) {
    const gate *driver = xag_driver(view->circuit, literal_wire(signal));
    return holds(view, signal) ||
           (driver && holds(view, driver->left) && holds(view, driver->right));
}

static bool opens_for_free(const window *view, uint32_t wire, const void *context) {
    (void)context;
    const gate *driver = xag_driver(view->circuit, wire);
    return is_at_hand(view, driver->left) || is_at_hand(view, driver->right);
}

void window_tighten(window *view) {
    while (open_leaves(view, opens_for_free, NULL, UINT32_MAX))
        continue;
}

bool window_widen(window *view, uint32_t count) {
    return open_leaves(view, is_not_a_stop, NULL, view->inner.count + count);
}

typedef struct {
    uint32_t wire, leaf;
} descendant;

/* Searches breadth first from all leaves at once. Returns 0 if no two meet nearby. */
static uint32_t leaf_nearest_another(const window *view) {
    descendant seen[SEARCH_LIMIT];
    uint32_t count = 0;
    for (; count < LESSER(view->leaves.count, SEARCH_LIMIT); count++)
        seen[count] = (descendant){view->leaves.items[count], view->leaves.items[count]};
    for (uint32_t next = 0; next < count && count + 2 <= SEARCH_LIMIT; next++) {
        const gate *driver = xag_driver(view->circuit, seen[next].wire);
        for (int side = 0; driver && side < 2; side++) {
            uint32_t wire = literal_wire(side ? driver->right : driver->left), at = 0;
            while (at < count && seen[at].wire != wire)
                at++;
            if (at == count)
                seen[count++] = (descendant){wire, seen[next].leaf};
            else if (seen[at].leaf != seen[next].leaf)
                return seen[next].leaf;
        }
    }
    return 0;
}

static bool is_wire(const window *view, uint32_t wire, const void *wanted) {
    (void)view;
    return wire == *(const uint32_t *)wanted;
}

bool window_refine(window *view) {
    uint32_t leaf = leaf_nearest_another(view);
    return open_leaves(view, is_wire, &leaf, UINT32_MAX);
}

bool windows_overlap(const window *first, const window *second) {
    assert(first->circuit == second->circuit);
    EACH(index, first->inner)
        if (holds(second, literal_of(first->inner.items[index])))
            return true;
    return false;
}

static literal renamed(const window *view, literal signal) {
    return literal_of(view->places.items[literal_wire(signal)]) ^ (signal & 1);
}

xag window_extract(window *view) {
    xag part = {.input_count = view->leaves.count};
    EACH(index, view->leaves)
        view->places.items[view->leaves.items[index]] = 1 + index;
    array_sort(&view->inner, id_order);
    EACH(index, view->inner) {
        uint32_t wire = view->inner.items[index];
        gate old = *xag_driver(view->circuit, wire);
        view->places.items[wire] = xag_wire_count(&part);
        array_push(&part.gates,
                   (gate){old.kind, renamed(view, old.left), renamed(view, old.right)});
    }
    EACH(index, view->roots)
        array_push(&part.outputs, renamed(view, view->roots.items[index]));
    return part;
}
