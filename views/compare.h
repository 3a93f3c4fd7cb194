/* The compare view: the classic architectures beside the optimiser, as a table and a plot. */
#ifndef VIEWS_COMPARE_H
#define VIEWS_COMPARE_H

#include "views/view.h"

extern const view compare_view;

#endif
