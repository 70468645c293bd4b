/* The inside of a kernel, and the walk of Definition 5. */
#ifndef GMAP_KERNEL_H
#define GMAP_KERNEL_H

#include "gmap/map.h"

#include <gpyr/kernel.h>

/* A fate in one byte, as files hold it: 0 to keep, 16 + i to remove, 32 + i to contract. */
typedef uint8_t gp_mark;

static inline gp_mark gp_mark_of(gpyr_operation operation, int i) {
    return (gp_mark)(operation == GPYR_KEEP ? 0 : 16 * (int)operation + i);
}

static inline gpyr_fate gp_fate_of(gp_mark mark) {
    return (gpyr_fate){(gpyr_operation)(mark / 16), mark % 16};
}

/* The k of Definition 5: a walk crosses a removed i-cell by alpha_(i+1) and a contracted one by
 * alpha_(i-1). */
static inline int gp_crossing(gp_mark mark) {
    const gpyr_fate fate = gp_fate_of(mark);
    return fate.operation == GPYR_REMOVE ? fate.dimension + 1 : fate.dimension - 1;
}

/* Whether a map of dimension n has the operation that a non-zero mark stands for. */
bool gp_mark_is_valid(gp_mark mark, int n);

/* The precondition of Definitions 3 and 4 at one dart of a marked cell. */
bool gp_degree_is_two(const gpyr_map *map, gp_mark mark, gpyr_dart dart);

struct gpyr_kernel {
    const gpyr_map *map;
    gp_mark *marks; /* by dart; 0 at unused ids */
    int64_t marked; /* darts */
    gpyr_list cell; /* scratch */
};

/* GPYR_ERROR_ARGUMENT unless the map has all the darts; unless it has the operation. */
gpyr_status gp_require_darts(gpyr_context *context, const gpyr_map *map, const gpyr_list *darts);
gpyr_status gp_require_operation(gpyr_context *context, const gpyr_map *map,
                                 gpyr_operation operation, int i);

/* Marks the cell of a dart if the kernel accepts it, and tells whether it is new. */
gpyr_status gp_kernel_offer(gpyr_context *context, gpyr_kernel *kernel, gp_mark mark,
                            gpyr_dart dart, bool *fresh);

/* Takes back the cells of those darts whose places in the list are in the set `fresh`. */
void gp_kernel_retract(gpyr_kernel *kernel, const gpyr_list *darts, const uint64_t *fresh);

/* GPYR_ERROR_PRECONDITION for the cell of `dart`: at `obstacle` it overlaps a cell with
 * `obstacle_mark` or, if that is 0, its degree is not two. */
gpyr_status gp_refuse_cell(gpyr_context *context, gp_mark mark, gpyr_dart dart, gpyr_dart obstacle,
                           gp_mark obstacle_mark);

/* Definition 5 for marks that form a valid kernel; `marks` NULL for none. `origin` may be NULL. */
gpyr_status gp_apply(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                     gpyr_map **result, gp_links *origin);

#endif
