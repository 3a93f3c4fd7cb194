/* An array as a list of rows, for the architectures that add row by row. */
#pragma once

#include "engine/phases/arrays/site.h"

/* Each is a heap at most one bit high. */
typedef ARRAY(bit_heap) row_list;

/* Its lowest column that has a bit. */
uint32_t row_start(const bit_heap *row);
/* A heap of the same width, with only the columns from `first` up to but not including `end`. */
bit_heap heap_columns(const bit_heap *heap, uint32_t first, uint32_t end);

/* The site's rows, in order of their lowest column. */
row_list rows_of_site(const graph_view *now, const array_site *site);
void rows_free(row_list *rows);

/* Adds three rows, column by column, and appends the row of sums and the row of carries. */
void rows_compress(wire_builder *builder, const bit_heap *rows, row_list *out);

/* Offers the sum of the rows as equal to the site. */
void rows_propose(const array_site *site, const row_list *rows, proposals *offers);
