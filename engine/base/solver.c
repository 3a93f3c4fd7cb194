#include "engine/base/solver.h"

CCaDiCaL *solver_create(void) {
    CCaDiCaL *solver = ccadical_init();
    ccadical_set_option(solver, "quiet", 1);
    /* From version 3 the solver adds variables of its own, and so demands that ours be declared,
     * unless this is off. Versions without the option ignore it. */
    ccadical_set_option(solver, "factor", 0);
    return solver;
}
