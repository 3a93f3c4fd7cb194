/* Starts the SAT solver, CaDiCaL, so that all its versions act alike. */
#ifndef ENGINE_BASE_SOLVER_H
#define ENGINE_BASE_SOLVER_H

#include <ccadical.h>

/* A silent solver whose variables need no declaring. Free it with `ccadical_release`. */
CCaDiCaL *solver_create(void);

#endif
