#include "views/view.h"

#include "views/common/cache.h"
#include "views/rewrites/rewrites.h"

static const view *const views[] = {
    &overview_view, &array_view,   &rows_view,    &classes_view, &delay_view,
    &rules_view,    &circuit_view, &history_view, &compare_view, &timing_view,
    &changes_view,  &parts_view,   &egraph_view,
};

uint32_t view_count(void) {
    return COUNT_OF(views);
}

const view *view_at(uint32_t index) {
    assert(index < view_count());
    return views[index];
}

const view *view_named(const char *name, failure *error) {
    suggestion guess = {.typed = name};
    text names = {0};
    for (uint32_t index = 0; index < view_count(); index++) {
        if (strcmp(views[index]->name, name) == 0) {
            array_free(&names);
            return views[index];
        }
        suggestion_consider(&guess, views[index]->name);
        text_format(&names, " %s", views[index]->name);
    }
    if (guess.nearest)
        failure_set(error, FAILURE_INPUT, "there is no view `%s`; did you mean `%s`?", name,
                    guess.nearest);
    else
        failure_set(error, FAILURE_INPUT, "there is no view `%s`; the views are:%s", name,
                    text_string(&names));
    array_free(&names);
    return NULL;
}

view_state view_state_create(void) {
    return (view_state){
        .shown = &overview_view,
        .selected_class = NO_ID,
        .selected_bit = NO_ID,
        .selected_rule = NO_ID,
        .selected_iteration = NO_ID,
        .selected_term = NO_TERM,
        .selected_change = NO_ID,
        .selected_match = NO_ID,
        .selected_part = NO_ID,
        .changes_of = NO_ID,
        .matches_of = NO_ID,
        .matches_at = NO_ID,
        .cache = allocate(1, sizeof(struct view_cache)),
    };
}

void view_state_free(view_state *state) {
    array_free(&state->opened, &state->inputs, &state->found, &state->filter);
    array_free(&state->lit, &state->marked);
    memo_free(&state->cache->slots);
    free(state->cache);
}

void view_state_reset(view_state *state) {
    const view *shown = state->shown;
    view_state_free(state);
    *state = view_state_create();
    state->shown = shown;
}

void view_state_open(view_state *state, const exploration *run) {
    view_state_reset(state);
    if (exploration_is_apart(run))
        state->shown = &parts_view;
    else if (state->shown == &parts_view)
        state->shown = &overview_view;
}

bool view_has_found(const view_state *state, class_id owner) {
    return state->found.count &&
           bsearch(&owner, state->found.items, state->found.count, sizeof owner, id_order);
}

bool view_has_selected(const view_state *state, const spot *place) {
    uint32_t id = place->target.id;
    switch (place->target.kind) {
    case TARGET_CLASS:
        return id == state->selected_class;
    case TARGET_OUTPUT:
        return id == state->selected_bit;
    case TARGET_TERM:
        return id == state->selected_term ||
               (place->owner != NO_ID && place->owner == state->selected_class);
    case TARGET_CHANGE:
        return state->selected_change == NO_ID ? place->owner == state->selected_class
                                               : id == state->selected_change;
    case TARGET_MATCH:
        return id == state->selected_match;
    case TARGET_PART:
        return id == state->selected_part;
    case TARGET_RULE:
        return id == state->selected_rule;
    case TARGET_ITERATION:
        return id == state->selected_iteration;
    default:
        return false;
    }
}

static bool needs_circuit(const view *shown) {
    return shown != &overview_view && shown != &classes_view && shown != &rules_view &&
           shown != &history_view && shown != &changes_view && shown != &egraph_view;
}

void view_draw(const view *shown, canvas *page, exploration *run, view_state *state) {
    cache_refresh(state, run);
    if (exploration_design(run)->is_foreign && needs_circuit(shown))
        shown = &term_view;
    if (shown == &overview_view || shown == &classes_view || shown == &changes_view ||
        (shown == &rules_view && state->matches_of != NO_ID))
        view_teach_names(run, state, false);
    shown->draw(page, run, state);
    EACH(index, page->spots) {
        const spot *place = &page->spots.items[index];
        uint32_t line = canvas_line_of(page, place->row);
        if (view_has_found(state, place->owner))
            canvas_restyle(page, line, place->column, place->width, STYLE_FOUND);
        else if (view_has_selected(state, place))
            canvas_restyle(page, line, place->column, place->width, STYLE_LINKED);
        else if (place->target.kind == TARGET_TERM && state->lit.count &&
                 bsearch(&place->owner, state->lit.items, state->lit.count, sizeof place->owner,
                         id_order))
            canvas_restyle(page, line, place->column, place->width, STYLE_RELATED);
    }
}

void view_print(text *out, const view *shown, exploration *run, view_state *state, uint32_t width,
                bool unicode) {
    canvas page = {.width = width, .height = CANVAS_UNBOUNDED, .unicode = unicode};
    if (shown == &overview_view) {
        text sentence = {0};
        view_draw_status(&page, run, state);
        view_describe_step(&sentence, run);
        canvas_paragraph(&page, STYLE_PLAIN, text_string(&sentence));
        array_free(&sentence);
    }
    view_draw(shown, &page, run, state);
    canvas_print(out, &page);
    canvas_free(&page);
}

static uint32_t output_of_class(exploration *run, class_id owner) {
    const graph_state *present = exploration_now(run)->state;
    uint32_t bit = 0;
    EACH(index, present->roots) {
        if (present->widths.items[index] == 1 &&
            egraph_find(present->graph, present->roots.items[index]) == owner)
            return bit;
        bit += present->widths.items[index];
    }
    return NO_ID;
}

static void select_class(view_state *state, exploration *run, class_id owner) {
    uint32_t bit = output_of_class(run, owner);
    if (owner != state->selected_class) {
        state->selected_change = NO_ID;
        state->lit.count = 0;
    }
    state->selected_class = owner;
    state->selected_term = NO_TERM;
    if (bit != NO_ID && state->shown != &circuit_view)
        state->selected_bit = bit;
}

void view_select(view_state *state, exploration *run, view_target chosen) {
    const egraph *graph = exploration_now(run)->state->graph;
    cache_refresh(state, run);
    if (chosen.kind == TARGET_CLASS) {
        select_class(state, run, egraph_find(graph, chosen.id));
    } else if (chosen.kind == TARGET_OUTPUT) {
        select_class(state, run, exploration_output_class(run, chosen.id));
        state->selected_bit = chosen.id;
    } else if (chosen.kind == TARGET_TERM) {
        select_class(state, run,
                     graph_find_term(graph, &exploration_design(run)->terms, chosen.id));
        state->selected_term = chosen.id;
    } else if (chosen.kind == TARGET_CHANGE && chosen.id < changes_of(run, state)->items.count) {
        select_class(state, run, changes_of(run, state)->items.items[chosen.id].owner);
        state->selected_change = chosen.id;
        change_light_dots(run, state, chosen.id);
    } else if (chosen.kind == TARGET_MATCH) {
        state->selected_match = chosen.id;
    } else if (chosen.kind == TARGET_PART) {
        state->selected_part = chosen.id;
    } else if (chosen.kind == TARGET_RULE) {
        state->selected_rule = chosen.id;
    } else if (chosen.kind == TARGET_ITERATION) {
        state->selected_iteration = chosen.id;
    }
}

void view_deselect(view_state *state) {
    state->selected_class = state->selected_bit = state->selected_rule = NO_ID;
    state->selected_term = NO_TERM;
    state->selected_change = state->selected_match = state->selected_part = NO_ID;
    state->found.count = state->lit.count = state->marked.count = 0;
}

void view_open_class(view_state *state, exploration *run, class_id owner) {
    assert(owner != NO_ID);
    state->shown = &classes_view;
    view_select(state, run, (view_target){TARGET_CLASS, .id = owner});
    if (!state->opened.count || array_last(&state->opened) != state->selected_class)
        array_push(&state->opened, state->selected_class);
}

void view_mark_found(view_state *state, exploration *run, id_span owners) {
    cache_refresh(state, run);
    memo_free(&state->cache->slots);
    state->found.count = 0;
    array_append(&state->found, owners);
    array_sort(&state->found, id_order);
}
