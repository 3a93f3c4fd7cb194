/* The forms that a word has in the graph, as arrays of finished bits. */
#pragma once

#include "engine/phases/arrays/heap.h"

typedef struct {
    node_id node;  /* in the word's class */
    node_id array; /* the same or, for a `trunc`, a node of its operand's class */
} word_form;

typedef ARRAY(word_form) form_list;

/* Every node of the word, with each `trunc` once for each node under it; the oldest first. */
form_list word_forms(const egraph *graph, class_id owner);

/* Reads a form into a new heap as wide as the word, with its columns in order of arrival. False,
 * with nothing to release, unless it is an array of finished bits. */
bool form_read(const graph_view *now, const pick *picks, word_form form, bit_heap *heap);

/* Whether the form is a bit, or a row of bits, as it stands. */
bool form_is_finished(const graph_view *now, const pick *picks, word_form form);
