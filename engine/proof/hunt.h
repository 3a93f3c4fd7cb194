/* Looks for a fault that samples miss, where no proof was found. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/xag.h"

/* Such a fault hides behind a wire that no sample switches. This solves for inputs that do switch
 * those wires and tries them, and fails as a trial does. */
bool hunt_rare_wires(const design *target, const xag *circuit, cancel_flag cancel, failure *error);
