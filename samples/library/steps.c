/* Steps a design to the end through liboptimult, and writes its circuit.
 *     cc steps.c $(pkg-config --cflags --libs optimult) -o steps && ./steps umul4 umul4.v */
#include <optimult.h>
#include <stdio.h>

int main(int count, char **words) {
    optimult *engine = count == 3 ? optimult_create() : NULL;
    if (!engine) {
        fprintf(stderr, "usage: %s DESIGN OUTPUT.v\n", words[0]);
        return OPTIMULT_BAD_INPUT;
    }
    optimult_status status = optimult_load(engine, words[1], NULL);
    while (status == OPTIMULT_OK) {
        optimult_figures now = optimult_get_figures(engine);
        printf("iteration %u, phase %u: %u nodes, depth %u\n", now.iteration, now.phase, now.nodes,
               now.depth);
        if (now.over)
            break;
        status = optimult_step(engine);
    }
    if (status == OPTIMULT_OK)
        status = optimult_write(engine, words[2]);
    if (status == OPTIMULT_OK)
        printf("wrote %s, proof: %s\n", words[2], optimult_get_figures(engine).proof);
    else
        fprintf(stderr, "%s\n", optimult_error(engine));
    optimult_free(engine);
    return (int)status;
}
