/* Which darts of a level are in the window. A small level is gone through, so as to find the edges
 * that only cross the window. In a large one the darts are those that survive from its pointels. */
#include "gmap/sort.h"
#include "io/page/page.h"

#include <math.h>

enum { MOST_TO_GO_THROUGH = 1 << 22 };

bool gp_page_meets(const gp_page *page, const gpyr_point *points, int64_t count) {
    for (int axis = 0; page->cropped && axis < gp_min(3, page->dimension); axis++) {
        double low = INFINITY, high = -INFINITY;
        for (int64_t k = 0; k < count; k++) {
            const double value = axis == 0 ? points[k].x : axis == 1 ? points[k].y : points[k].z;
            low = fmin(low, value);
            high = fmax(high, value);
        }
        if (high < (double)page->window.start[axis] || low > (double)page->window.stop[axis]) {
            return false;
        }
    }
    return true;
}

static gpyr_status go_through(const gp_page *page, gp_page_darts *darts, gpyr_path *path) {
    GPYR_FOR_EACH_DART (dart, darts->map) {
        if (page->cropped) {
            const gpyr_status status =
                gpyr_pyramid_edge_path(page->context, page->pyramid, darts->level, dart, path);
            GP_TRY(status == GPYR_ERROR_PRECONDITION ? GPYR_OK : status);
            const gpyr_point vertex = gp_vertex_point(page->pyramid, darts->level, dart);
            const bool has_path = status == GPYR_OK && path->count > 0;
            if (!gp_page_meets(page, has_path ? path->points : &vertex,
                               has_path ? path->count : 1)) {
                continue;
            }
        }
        GP_TRY(gp_list_push(page->context, &darts->ids, dart));
    }
    return GPYR_OK;
}

/* It takes a pointel more on each side, so that the edges in the window have both their ends. */
static gpyr_status follow_pointels(const gp_page *page, int64_t most, gp_page_darts *darts) {
    const gp_lattice *lattice = page->lattice;
    const gpyr_map *base = gpyr_pyramid_map(page->pyramid, 0);
    int64_t low[GPYR_MAX_DIMENSION], span[GPYR_MAX_DIMENSION], total = 1;
    for (int axis = 0; axis < page->dimension; axis++) {
        const int margin = page->dimension == 2;
        low[axis] = gp_max(0, page->window.start[axis] - margin);
        span[axis] = gp_min(lattice->size[axis], page->window.stop[axis] + margin) + 1 - low[axis];
        total *= span[axis];
    }
    for (int64_t k = 0; k < total && darts->ids.count <= most; k++) {
        int64_t pointel = 0, rest = k;
        for (int axis = 0; axis < page->dimension; rest /= span[axis++]) {
            pointel += (low[axis] + rest % span[axis]) * lattice->stride[axis];
        }
        for (gpyr_dart id = pointel * lattice->flags; id < (pointel + 1) * lattice->flags; id++) {
            const gpyr_dart dart = gpyr_map_has_dart(base, id)
                                       ? gpyr_pyramid_link(page->pyramid, 0, id, darts->level)
                                       : GPYR_NONE;
            GP_TRY(dart != GPYR_NONE ? gp_list_push(page->context, &darts->ids, dart) : GPYR_OK);
        }
    }
    gp_list_sort_unique(&darts->ids);
    return GPYR_OK;
}

gpyr_status gp_page_choose_darts(const gp_page *page, int64_t most, gp_page_darts *darts) {
    if (page->cropped && (darts->level == 0 || page->dimension > 3 ||
                          gpyr_map_dart_count(darts->map) > MOST_TO_GO_THROUGH)) {
        return follow_pointels(page, most, darts);
    }
    gpyr_path path = {0};
    const gpyr_status status = go_through(page, darts, &path);
    gpyr_path_free(&path);
    return status;
}

int64_t gp_page_find(const gp_page_darts *darts, gpyr_dart dart, int64_t near) {
    const int64_t *ids = darts->ids.items;
    /* Ids rise by at least one a place, which bounds how far away it is. */
    const int64_t bound = gp_max(0, gp_min(darts->ids.count - 1, near + dart - ids[near]));
    return ids[bound] == dart
               ? bound
               : gp_sorted_find(ids, gp_min(near, bound), gp_max(near, bound) + 1, dart);
}
