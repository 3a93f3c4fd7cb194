/* The views, each defined in the file of its name. */
#pragma once

#include "views/view.h"

extern const view overview_view;
extern const view array_view;
extern const view rows_view;
extern const view classes_view;
extern const view delay_view;
extern const view rules_view;
extern const view circuit_view;
extern const view history_view, compare_view;
