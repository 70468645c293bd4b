#include "levels/modeler/tiling/buckets.h"

#include <stdlib.h>

enum { SIDE = 16 }; /* pointels */

typedef struct gp_passage {
    int64_t edge, next;
} gp_passage;

static int64_t cell_of(const gp_cells *cells, gp_vector pointel) {
    return pointel.y / SIDE * cells->columns + pointel.x / SIDE;
}

int64_t gp_cells_needed(const gp_edge *edge) {
    const gp_trace trace = gp_trace_start(edge, 0);
    return 1 + llabs(trace.end.x / SIDE - trace.at.x / SIDE) +
           llabs(trace.end.y / SIDE - trace.at.y / SIDE);
}

gpyr_status gp_cells_reserve(gpyr_context *context, gp_cells *cells, int64_t visits) {
    return gp_reserve(context, &cells->visits, &cells->capacity, cells->used + visits + 1,
                      sizeof *cells->visits);
}

static void visit(gp_cells *cells, int64_t cell, int64_t edge) {
    const int64_t slot = cells->spare ? cells->spare : ++cells->used;
    cells->spare = cells->spare ? cells->visits[slot].next : 0;
    cells->visits[slot] = (gp_passage){edge, cells->first[cell]};
    cells->first[cell] = slot;
}

void gp_cells_add(gp_cells *cells, const gp_edge *edges, int64_t edge) {
    gp_trace trace = gp_trace_start(edges, 4 * edge);
    int64_t cell = GPYR_NONE;
    do {
        if (cell != cell_of(cells, trace.at)) {
            cell = cell_of(cells, trace.at);
            visit(cells, cell, edge);
        }
    } while (gp_trace_step(&trace) != GPYR_NONE);
}

gpyr_status gp_cells_create(gpyr_context *context, gp_vector size, const gp_edge *edges,
                            int64_t count, gp_cells *cells) {
    int64_t visits = 0;
    for (int64_t e = 0; e < count; e++) {
        visits += gp_cells_needed(&edges[e]);
    }
    cells->columns = size.x / SIDE + 1;
    cells->first = gp_alloc_zeroed(context, cell_of(cells, size) + 1, sizeof *cells->first);
    const gpyr_status status =
        cells->first ? gp_cells_reserve(context, cells, visits + visits / 8) : GPYR_ERROR_MEMORY;
    if (status != GPYR_OK) {
        gp_cells_release(cells);
        return status;
    }
    for (int64_t e = 0; e < count; e++) {
        gp_cells_add(cells, edges, e);
    }
    return GPYR_OK;
}

void gp_cells_release(gp_cells *cells) {
    gp_free(cells->first);
    gp_free(cells->visits);
    *cells = (gp_cells){0};
}

static void remove_from_cell(gp_cells *cells, int64_t cell, const gp_table *going) {
    for (int64_t *link = &cells->first[cell]; *link;) {
        const int64_t slot = *link;
        gp_passage *it = &cells->visits[slot];
        if (gp_table_get(going, it->edge) == GPYR_NONE) {
            link = &it->next;
        } else {
            *link = it->next;
            it->next = cells->spare;
            cells->spare = slot;
        }
    }
}

void gp_cells_remove(gp_cells *cells, gp_window window, const gp_table *going) {
    for (int64_t y = window.low.y / SIDE; y <= window.high.y / SIDE; y++) {
        for (int64_t x = window.low.x / SIDE; x <= window.high.x / SIDE; x++) {
            remove_from_cell(cells, y * cells->columns + x, going);
        }
    }
}

gpyr_status gp_cells_list(gpyr_context *context, const gp_cells *cells, gp_window window,
                          gpyr_list *found) {
    found->count = 0;
    for (int64_t y = window.low.y / SIDE; y <= window.high.y / SIDE; y++) {
        for (int64_t x = window.low.x / SIDE; x <= window.high.x / SIDE; x++) {
            for (int64_t v = cells->first[y * cells->columns + x]; v; v = cells->visits[v].next) {
                GP_TRY(gpyr_list_push(context, found, cells->visits[v].edge));
            }
        }
    }
    gp_list_sort_unique(found);
    return GPYR_OK;
}

/* Of two edges that one row meets, each given by a dart at its top: whether the first lies to the
 * east. They do not cross, so the one that starts later tells. */
static bool lies_east(const gp_edge *edges, gpyr_dart a, gpyr_dart b) {
    const bool a_is_later = gp_before(gp_dart_point(edges, b), gp_dart_point(edges, a));
    const gpyr_dart later = a_is_later ? a : b;
    const gpyr_dart earlier = a_is_later ? b : a;
    const int top = gp_dart_orient(edges, earlier, gp_dart_point(edges, later));
    const int side = top ? top : gp_dart_orient(edges, earlier, gp_dart_point(edges, later ^ 2));
    return a_is_later ? side < 0 : side > 0;
}

gpyr_dart gp_cells_look_west(const gp_cells *cells, const gp_edge *edges, gp_xy point,
                             bool through) {
    const gp_vector pointel = gp_nearest_pointel(point);
    const int64_t *row = cells->first + cell_of(cells, (gp_vector){0, pointel.y});
    gpyr_dart best = GPYR_NONE;
    for (int64_t x = pointel.x < 0 ? -1 : pointel.x / SIDE; x >= 0; x--) {
        for (int64_t v = row[x]; v; v = cells->visits[v].next) {
            const int64_t e = cells->visits[v].edge;
            const gpyr_dart top = 4 * e + (edges[e].end[0].y < edges[e].end[1].y ? 1 : 2);
            if (gp_dart_point(edges, top).y <= point.y &&
                point.y < gp_dart_point(edges, top ^ 2).y &&
                gp_dart_orient(edges, top, point) < through &&
                (best == GPYR_NONE || lies_east(edges, top, best))) {
                best = top;
            }
        }
        const gp_xy cell_side = {(double)(SIDE * x) - 0.5, point.y};
        if (best != GPYR_NONE && gp_dart_orient(edges, best, cell_side) > 0) {
            break;
        }
    }
    return best;
}
