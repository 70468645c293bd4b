/* Kernels, and the two preconditions of Definition 5: cells are disjoint and of degree two. */
#include "gmap/kernel.h"

bool gp_mark_is_valid(gp_mark mark, int n) {
    const gpyr_fate fate = gp_fate_of(mark);
    return fate.operation == GPYR_REMOVE
               ? fate.dimension < n
               : fate.operation == GPYR_CONTRACT && fate.dimension > 0 && fate.dimension <= n;
}

/* alpha_(i+1) and alpha_(i+2) commute on a removed i-cell, alpha_(i-1) and alpha_(i-2) on a
 * contracted one. Where the second does not exist there is no condition. */
static inline bool degree_is_two(const gpyr_map *map, gp_mark mark, gpyr_dart dart) {
    const int near = gp_crossing(mark);
    const int far = 2 * near - gp_fate_of(mark).dimension;
    return far < 0 || far > map->dimension ||
           gp_alpha(map, far, gp_alpha(map, near, dart)) ==
               gp_alpha(map, near, gp_alpha(map, far, dart));
}

bool gp_degree_is_two(const gpyr_map *map, gp_mark mark, gpyr_dart dart) {
    return degree_is_two(map, mark, dart);
}

static const char *verb_of(gpyr_operation operation) {
    return operation == GPYR_REMOVE ? "remove" : "contract";
}

gpyr_status gp_require_operation(gpyr_context *context, const gpyr_map *map,
                                 gpyr_operation operation, int i) {
    if (operation != GPYR_REMOVE && operation != GPYR_CONTRACT) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the operation is to remove or to contract");
    }
    GP_TRY(gp_require_dimension(context, map, i));
    if (!gp_mark_is_valid(gp_mark_of(operation, i), map->dimension)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "cannot %s a %d-cell of a %d-G-map: it has no cells %s it to merge",
                       verb_of(operation), i, map->dimension,
                       operation == GPYR_REMOVE ? "above" : "below");
    }
    return GPYR_OK;
}

gpyr_status gp_require_darts(gpyr_context *context, const gpyr_map *map, const gpyr_list *darts) {
    for (int64_t k = 0; k < darts->count; k++) {
        if (!gp_has(map, darts->items[k])) {
            return gp_require_dart(context, map, darts->items[k]);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_kernel_create(gpyr_context *context, const gpyr_map *map, gpyr_kernel **kernel) {
    const gpyr_kernel model = {.map = map, .marks = gp_alloc_zeroed(context, map->limit, 1)};
    gpyr_kernel *made = model.marks ? gp_duplicate(context, &model, 1, sizeof model) : NULL;
    if (!made) {
        gp_free(model.marks);
        return GPYR_ERROR_MEMORY;
    }
    *kernel = made;
    return GPYR_OK;
}

void gpyr_kernel_free(gpyr_kernel *kernel) {
    if (kernel) {
        gp_free(kernel->marks);
        gpyr_list_free(&kernel->cell);
        gp_free(kernel);
    }
}

/* Marks the cell of an unmarked dart as it lists it. Stops with GPYR_ERROR_PRECONDITION, and no
 * message, at the `obstacle`: a dart of another cell, or one where the degree is not two. */
static inline gpyr_status spread(gpyr_context *context, gpyr_kernel *kernel, gp_mark mark,
                                 gpyr_dart dart, gpyr_dart *obstacle) {
    const gpyr_map *map = kernel->map;
    const unsigned involutions = gp_cell_involutions(map, gp_fate_of(mark).dimension);
    gp_mark *marks = kernel->marks;
    gpyr_list *cell = &kernel->cell;
    GP_TRY(gp_list_push(context, cell, dart));
    marks[dart] = mark;
    for (int64_t k = 0; k < cell->count; k++) {
        const gpyr_dart here = cell->items[k];
        if (!degree_is_two(map, mark, here)) {
            *obstacle = here;
            return GPYR_ERROR_PRECONDITION;
        }
        for (unsigned left = involutions; left; left &= left - 1) {
            const gpyr_dart next = gp_alpha(map, __builtin_ctz(left), here);
            if (marks[next] == 0) {
                GP_TRY(gp_list_push(context, cell, next));
                marks[next] = mark;
            } else if (marks[next] != mark) {
                *obstacle = next;
                return GPYR_ERROR_PRECONDITION;
            }
        }
    }
    return GPYR_OK;
}

/* The same for any dart, leaving the kernel as it was on failure. */
static inline gpyr_status mark_cell(gpyr_context *context, gpyr_kernel *kernel, gp_mark mark,
                                    gpyr_dart dart, gpyr_dart *obstacle) {
    *obstacle = dart;
    if (kernel->marks[dart] != 0) {
        return kernel->marks[dart] == mark ? GPYR_OK : GPYR_ERROR_PRECONDITION;
    }
    kernel->cell.count = 0;
    const gpyr_status status = spread(context, kernel, mark, dart, obstacle);
    if (status == GPYR_OK) {
        kernel->marked += kernel->cell.count;
    }
    for (int64_t k = 0; status != GPYR_OK && k < kernel->cell.count; k++) {
        kernel->marks[kernel->cell.items[k]] = 0;
    }
    return status;
}

gpyr_status gp_refuse_cell(gpyr_context *context, gp_mark mark, gpyr_dart dart, gpyr_dart obstacle,
                           gp_mark obstacle_mark) {
    const gpyr_fate fate = gp_fate_of(mark);
    const gpyr_fate other = gp_fate_of(obstacle_mark);
    if (obstacle_mark != 0) {
        gp_say(context, "it overlaps a %d-cell to %s, at dart %" PRId64, other.dimension,
               verb_of(other.operation), obstacle);
    } else {
        gp_say(context,
               "its degree is not two, as alpha_%d and alpha_%d do not commute at dart %" PRId64,
               gp_crossing(mark), 2 * gp_crossing(mark) - fate.dimension, obstacle);
    }
    gp_blame(context, "cannot %s the %d-cell of dart %" PRId64, verb_of(fate.operation),
             fate.dimension, dart);
    return GPYR_ERROR_PRECONDITION;
}

gpyr_status gpyr_kernel_add(gpyr_context *context, gpyr_kernel *kernel, gpyr_operation operation,
                            int i, gpyr_dart dart) {
    GP_TRY(gp_require_operation(context, kernel->map, operation, i));
    GP_TRY(gp_require_dart(context, kernel->map, dart));
    const gp_mark mark = gp_mark_of(operation, i);
    gpyr_dart obstacle = GPYR_NONE;
    const gpyr_status status = mark_cell(context, kernel, mark, dart, &obstacle);
    return status == GPYR_ERROR_PRECONDITION
               ? gp_refuse_cell(context, mark, dart, obstacle, kernel->marks[obstacle])
               : status;
}

/* An inner edge of a stored 2-G-map is four darts and has no precondition, so it needs no search.
 * False for an edge with a free side. */
static inline bool offer_inner_edge(gpyr_kernel *kernel, gp_mark mark, gpyr_dart a) {
    const uint32_t *alpha = kernel->map->alpha;
    gp_mark *marks = kernel->marks;
    const gpyr_dart b = alpha[3 * a], c = alpha[3 * a + 2], d = alpha[3 * b + 2];
    if (a == b || a == c || a == d) {
        return false;
    }
    if ((marks[a] | marks[b] | marks[c] | marks[d]) == 0) {
        marks[a] = marks[b] = marks[c] = marks[d] = mark;
        kernel->marked += 4;
    }
    return true;
}

gpyr_status gp_kernel_offer(gpyr_context *context, gpyr_kernel *kernel, gp_mark mark,
                            gpyr_dart dart, bool *fresh) {
    const int64_t before = kernel->marked;
    gpyr_dart obstacle = GPYR_NONE;
    const gpyr_status status = mark_cell(context, kernel, mark, dart, &obstacle);
    *fresh = kernel->marked > before;
    return status == GPYR_ERROR_PRECONDITION ? GPYR_OK : status;
}

/* The scratch list has held each of these cells, or has room for an inner edge. */
void gp_kernel_retract(gpyr_kernel *kernel, const gpyr_list *darts, const uint64_t *fresh) {
    int64_t *cell = kernel->cell.items;
    for (int64_t k = 0; k < darts->count; k++) {
        if (!gp_bits_has(fresh, k)) {
            continue;
        }
        const int dimension = gp_fate_of(kernel->marks[darts->items[k]]).dimension;
        int64_t count = 0;
        kernel->marks[cell[count++] = darts->items[k]] = 0;
        for (int64_t next = 0; next < count; next++) {
            for (int i = 0; i <= kernel->map->dimension; i++) {
                const gpyr_dart other = gp_alpha(kernel->map, i, cell[next]);
                if (i != dimension && kernel->marks[other]) {
                    kernel->marks[cell[count++] = other] = 0;
                }
            }
        }
        kernel->marked -= count;
    }
}

/* `strict` fails at a cell that is refused, where otherwise it is passed over. */
static gpyr_status add_all(gpyr_context *context, gpyr_kernel *kernel, gpyr_fate fate,
                           const gpyr_list *darts, bool strict, int64_t *added) {
    const gpyr_map *map = kernel->map;
    GP_TRY(gp_require_operation(context, map, fate.operation, fate.dimension));
    GP_TRY(gp_require_darts(context, map, darts));
    GP_TRY(gp_reserve(context, &kernel->cell.items, &kernel->cell.capacity, 4, sizeof(int64_t)));
    const gp_mark mark = gp_mark_of(fate.operation, fate.dimension);
    const bool edges = fate.dimension == 1 && map->dimension == 2 && !map->computed;
    uint64_t *fresh = gp_bits_create(context, darts->count);
    gpyr_status status = fresh ? GPYR_OK : GPYR_ERROR_MEMORY;
    int64_t cells = 0;
    for (int64_t k = 0; status == GPYR_OK && k < darts->count; k++) {
        const gpyr_dart dart = darts->items[k];
        const int64_t before = kernel->marked;
        if (!edges || !offer_inner_edge(kernel, mark, dart) ||
            (strict && kernel->marks[dart] != mark)) {
            status = strict ? gpyr_kernel_add(context, kernel, fate.operation, fate.dimension, dart)
                            : gp_kernel_offer(context, kernel, mark, dart, &(bool){false});
        }
        if (kernel->marked > before) {
            gp_bits_add(fresh, k);
            cells++;
        }
    }
    if (status != GPYR_OK && fresh) {
        gp_kernel_retract(kernel, darts, fresh);
    } else if (status == GPYR_OK && added) {
        *added = cells;
    }
    gp_free(fresh);
    return status;
}

gpyr_status gpyr_kernel_add_cells(gpyr_context *context, gpyr_kernel *kernel,
                                  gpyr_operation operation, int i, const gpyr_list *darts) {
    return add_all(context, kernel, (gpyr_fate){operation, i}, darts, true, NULL);
}

gpyr_status gpyr_kernel_add_disjoint(gpyr_context *context, gpyr_kernel *kernel,
                                     gpyr_operation operation, int i, const gpyr_list *candidates,
                                     int64_t *added) {
    return add_all(context, kernel, (gpyr_fate){operation, i}, candidates, false, added);
}

gpyr_fate gpyr_kernel_fate(const gpyr_kernel *kernel, gpyr_dart dart) {
    return gp_fate_of(dart >= 0 && dart < kernel->map->limit ? kernel->marks[dart] : 0);
}

int64_t gpyr_kernel_dart_count(const gpyr_kernel *kernel) {
    return kernel->marked;
}

gpyr_status gpyr_map_allows(gpyr_context *context, const gpyr_map *map, gpyr_operation operation,
                            int i, gpyr_dart dart, bool *allowed) {
    GP_TRY(gp_require_operation(context, map, operation, i));
    gpyr_list cell = {0};
    const gpyr_status status = gpyr_map_cell(context, map, i, dart, &cell);
    if (status == GPYR_OK) {
        *allowed = true;
        for (int64_t k = 0; k < cell.count && *allowed; k++) {
            *allowed = degree_is_two(map, gp_mark_of(operation, i), cell.items[k]);
        }
    }
    gpyr_list_free(&cell);
    return status;
}
