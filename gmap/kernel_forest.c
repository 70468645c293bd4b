/* Spanning forests and maximal matchings as kernels.
 *
 * A cell of degree two is an arc between its two sides, which are k-cells, with the k of
 * Definition 5. Both choices are greedy: Kruskal's algorithm, and the same among sides that are
 * still alone. */
#include "gmap/kernel.h"

typedef struct choice {
    gpyr_kernel *kernel;
    int side_dimension; /* k */
    gp_mark mark;
    bool matching;
    uint32_t *side_of; /* by dart, its k-cell */
    uint32_t *forest;  /* over sides */
    uint64_t *merged;  /* the sides that are not alone */
    uint64_t *fresh;   /* the places of the candidates that were marked */
    int64_t added;
} choice;

static uint32_t far_side(const choice *c, gpyr_dart dart) {
    return c->side_of[gp_alpha(c->kernel->map, c->side_dimension, dart)];
}

static void join(choice *c, gpyr_dart dart) {
    if (gp_forest_join(c->forest, c->side_of[dart], far_side(c, dart))) {
        gp_bits_add(c->merged, c->side_of[dart]);
        gp_bits_add(c->merged, far_side(c, dart));
    }
}

static bool is_wanted(const choice *c, gpyr_dart dart) {
    const uint32_t near = c->side_of[dart], far = far_side(c, dart);
    return gp_forest_find(c->forest, near) != gp_forest_find(c->forest, far) &&
           !(c->matching && (gp_bits_has(c->merged, near) || gp_bits_has(c->merged, far)));
}

static gpyr_status choose(gpyr_context *context, choice *c, const gpyr_list *candidates) {
    const gpyr_map *map = c->kernel->map;
    int64_t sides = 0;
    GP_TRY(gp_require_darts(context, map, candidates));
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, c->side_dimension), &c->side_of,
                            &sides));
    c->forest = gp_forest_create(context, sides);
    c->merged = c->forest ? gp_bits_create(context, sides) : NULL;
    c->fresh = c->merged ? gp_bits_create(context, candidates->count) : NULL;
    if (!c->fresh) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart d = 0; c->kernel->marked > 0 && d < map->limit; d++) {
        if (c->kernel->marks[d] && gp_crossing(c->kernel->marks[d]) == c->side_dimension) {
            join(c, d);
        }
    }
    for (int64_t place = 0; place < candidates->count; place++) {
        const gpyr_dart dart = candidates->items[place];
        bool fresh = false;
        if (is_wanted(c, dart)) {
            GP_TRY(gp_kernel_offer(context, c->kernel, c->mark, dart, &fresh));
        }
        if (fresh) {
            gp_bits_add(c->fresh, place);
            c->added++;
            join(c, dart);
        }
    }
    return GPYR_OK;
}

static gpyr_status add_chosen(gpyr_context *context, choice c, gpyr_operation operation, int i,
                              const gpyr_list *candidates, int64_t *added) {
    GP_TRY(gp_require_operation(context, c.kernel->map, operation, i));
    c.mark = gp_mark_of(operation, i);
    c.side_dimension = operation == GPYR_REMOVE ? i + 1 : i - 1;
    gpyr_list all = {0};
    gpyr_status status = candidates ? GPYR_OK : gpyr_map_cells(context, c.kernel->map, i, &all);
    candidates = candidates ? candidates : &all;
    if (status == GPYR_OK) {
        status = choose(context, &c, candidates);
    }
    if (status != GPYR_OK && c.fresh) {
        gp_kernel_retract(c.kernel, candidates, c.fresh);
    } else if (status == GPYR_OK && added) {
        *added = c.added;
    }
    gp_free(c.side_of);
    gp_free(c.forest);
    gp_free(c.merged);
    gp_free(c.fresh);
    gpyr_list_free(&all);
    return status;
}

gpyr_status gpyr_kernel_add_forest(gpyr_context *context, gpyr_kernel *kernel,
                                   gpyr_operation operation, int i, const gpyr_list *candidates,
                                   int64_t *added) {
    return add_chosen(context, (choice){.kernel = kernel}, operation, i, candidates, added);
}

gpyr_status gpyr_kernel_add_matching(gpyr_context *context, gpyr_kernel *kernel,
                                     gpyr_operation operation, int i, const gpyr_list *candidates,
                                     int64_t *added) {
    return add_chosen(context, (choice){.kernel = kernel, .matching = true}, operation, i,
                      candidates, added);
}
