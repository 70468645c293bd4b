/* Finding a chain in the boundary matrix, in the one direction in which it is fitted.
 *
 * The search may answer differently from the other end. So a chain always runs from its lesser end,
 * and a loop without an anchor eastwards from the top of its westernmost column: fitting a chain
 * again, from any of its linels, gives the same vertices. */
#include "levels/modeler/chain.h"

gpyr_status gp_chain_walk(gpyr_context *context, const gp_scene *scene, int64_t pointel,
                          int direction, gp_chain *chain) {
    const gp_lattice *lattice = scene->frame.lattice;
    const int64_t stride = lattice->stride[1];
    const int64_t start = pointel;
    for (int64_t length = 1;; length++) {
        if (length >= chain->capacity) {
            GP_TRY(gp_reserve(context, &chain->steps, &chain->capacity, length + 1,
                              sizeof *chain->steps));
        }
        chain->steps[length - 1] = (gp_chain_step){pointel, (uint8_t)direction, 0};
        pointel += gp_stride_towards(stride, direction);
        const unsigned precode = gp_precode(scene->boundary, stride, pointel);
        if (pointel == start || gp_is_anchor(lattice, precode, pointel)) {
            chain->steps[length] = (gp_chain_step){pointel, (uint8_t)direction, 0};
            chain->length = length;
            return GPYR_OK;
        }
        direction = gp_way_on(precode, direction);
    }
}

bool gp_chain_runs_forward(const gp_chain *chain) {
    const gp_chain_step *first = &chain->steps[0];
    const gp_chain_step *last = &chain->steps[chain->length];
    return first->pointel != last->pointel ? first->pointel < last->pointel
                                           : first->direction < (last->direction ^ 1);
}

int64_t gp_loop_start(const gp_chain *chain) {
    int64_t start = chain->steps[0].pointel;
    int64_t least_x = 0;
    int64_t x = 0;
    for (int64_t i = 1; i < chain->length; i++) {
        x += gp_unit_step(chain->steps[i - 1].direction).x;
        if (x < least_x || (x == least_x && chain->steps[i].pointel < start)) {
            least_x = x;
            start = chain->steps[i].pointel;
        }
    }
    return start;
}

static gpyr_status walk_back(gpyr_context *context, const gp_scene *scene, gp_chain *chain) {
    const gp_chain_step last = chain->steps[chain->length];
    return gp_chain_walk(context, scene, last.pointel, last.direction ^ 1, chain);
}

gpyr_status gp_chain_fit(gpyr_context *context, const gp_scene *scene, int64_t pointel,
                         int direction, gp_chain *chain) {
    const gp_lattice *lattice = scene->frame.lattice;
    GP_TRY(gp_chain_walk(context, scene, pointel, direction, chain));
    const int64_t end = chain->steps[chain->length].pointel;
    if (gp_is_anchor(lattice, gp_precode(scene->boundary, lattice->stride[1], end), end)) {
        GP_TRY(walk_back(context, scene, chain));
        if (!gp_chain_runs_forward(chain)) {
            GP_TRY(walk_back(context, scene, chain));
        }
    } else {
        GP_TRY(gp_chain_walk(context, scene, gp_loop_start(chain), GP_EAST, chain));
    }
    return gp_chain_search(context, chain);
}

void gp_chain_free(gp_chain *chain) {
    gp_free(chain->steps);
    gp_free(chain->stations);
    *chain = (gp_chain){0};
}
