/* Starts the SAT solver, CaDiCaL, so that all its versions act alike. */
#pragma once

#include <ccadical.h>

/* A silent solver whose variables need no declaring. Free it with `ccadical_release`. */
CCaDiCaL *solver_create(void);
