/* Chooses among a finished run's designs by mapping them to the user's cells. The delay model
 * cannot see fan-out or what a mapper makes of a cone, so its favourite is often not the fastest.
 */
#pragma once

#include "engine/flow/stepper.h"

/* Makes the design that maps fastest, of those within the options' limits, the present best. */
bool shortlist_decide(exploration *run, failure *error);
