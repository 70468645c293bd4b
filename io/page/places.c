/* Where the darts of a level lie: the line of each edge, and for each dart its end of that line
 * and, in the plane, its side. */
#include "io/page/page.h"
#include "io/vector/sketch.h"
#include "levels/mesh/mesh.h"

enum { REVERSED = 1, TURNED_SIDE = 2 }; /* as in gp_sketch_dart */

typedef struct places {
    gp_page *page;
    const gp_page_darts *darts;
    gp_sketch sketch; /* of the whole level, where the base does not tell where darts lie */
    gp_page_darts all;
    gpyr_path path, points;
    gpyr_list counts, orbit;
    uint8_t *ends;
} places;

static gpyr_dart in_base(const places *at, gpyr_dart dart) {
    return gpyr_pyramid_link(at->page->pyramid, at->darts->level, dart, 0);
}

static gpyr_status start_sketch(places *at) {
    const gp_page *page = at->page;
    bool needed = !page->frame && at->darts->level > 0;
    for (int64_t k = 0; k < at->darts->ids.count && !needed; k++) {
        needed = in_base(at, at->darts->ids.items[k]) == GPYR_NONE;
    }
    if (!needed || !page->lattice || page->dimension != 2) {
        return GPYR_OK;
    }
    GP_TRY(gp_sketch_level(page->context, page->pyramid, at->darts->level, &at->sketch));
    GPYR_FOR_EACH_DART (dart, at->darts->map) {
        GP_TRY(gp_list_push(page->context, &at->all.ids, dart));
    }
    return GPYR_OK;
}

static gpyr_status add_vertex(places *at, gpyr_dart dart) {
    const gp_page *page = at->page;
    gpyr_point point;
    if (page->frame) {
        point = gp_vertex_point(page->pyramid, at->darts->level, dart);
    } else if (page->lattice) {
        point = gp_pointel_point(page->lattice, in_base(at, dart) / page->lattice->flags);
    } else {
        const double *xyz = NULL;
        GP_TRY(gp_dart_position(page->context, page->pyramid, at->darts->level, dart, &xyz));
        point = (gpyr_point){xyz[0], xyz[1], xyz[2]};
    }
    return gp_path_push(page->context, &at->points, point);
}

/* An edge that has no line is one point. */
static gpyr_status add_line(places *at, gpyr_dart dart) {
    const gp_page *page = at->page;
    if (at->sketch.map) {
        const gpyr_dart drawn = gp_page_find(&at->all, dart, 0);
        for (int64_t k = 0; k < gp_sketch_edge_of(&at->sketch, drawn)->count; k++) {
            const gp_page_point knot = gp_sketch_knot(&at->sketch, drawn, k).at;
            GP_TRY(gp_path_push(page->context, &at->points, (gpyr_point){knot.x, knot.y, 0}));
        }
        return GPYR_OK;
    }
    if (!page->frame) {
        GP_TRY(add_vertex(at, dart));
        return add_vertex(at, gpyr_map_alpha(at->darts->map, 0, dart));
    }
    const gpyr_status status =
        gpyr_pyramid_edge_path(page->context, page->pyramid, at->darts->level, dart, &at->path);
    if (status == GPYR_ERROR_PRECONDITION || (status == GPYR_OK && at->path.count == 0)) {
        return add_vertex(at, dart);
    }
    for (int64_t k = 0; status == GPYR_OK && k < at->path.count; k++) {
        GP_TRY(gp_path_push(page->context, &at->points, at->path.points[k]));
    }
    return status;
}

static bool is_on_turned_side(const places *at, gpyr_dart dart) {
    if (at->sketch.map) {
        return at->sketch.darts[gp_page_find(&at->all, dart, 0)].side > 0;
    }
    return at->page->lattice && at->page->dimension == 2 && gp_grid_side(in_base(at, dart)) > 0;
}

static gpyr_status put_places(places *at) {
    gp_page *page = at->page;
    const gp_page_darts *darts = at->darts;
    GP_TRY(start_sketch(at));
    memset(at->ends, REVERSED, (size_t)darts->ids.count);
    const unsigned same_end = (GPYR_ALPHA(page->dimension + 1) - 1) & ~3U;
    for (int64_t edge = 0, near = 0; edge < darts->firsts[1].count; edge++) {
        const gpyr_dart dart = darts->firsts[1].items[edge];
        const int64_t before = at->points.count;
        GP_TRY(add_line(at, dart));
        GP_TRY(gp_list_push(page->context, &at->counts, at->points.count - before));
        GP_TRY(gpyr_map_orbit(page->context, darts->map, same_end, dart, &at->orbit));
        near = gp_page_find(darts, dart, near);
        for (int64_t k = 0; k < at->orbit.count; k++) {
            const int64_t place = gp_page_find(darts, at->orbit.items[k], near);
            at->ends[place == GPYR_NONE ? near : place] = 0;
        }
    }
    for (int64_t k = 0; k < darts->ids.count; k++) {
        gp_page_add(page, at->ends[k] + TURNED_SIDE * is_on_turned_side(at, darts->ids.items[k]));
    }
    GP_TRY(gp_page_pack(page, ",\"places\":{\"ends\":"));
    for (int64_t edge = 0; edge < at->counts.count; edge++) {
        gp_page_add(page, at->counts.items[edge]);
    }
    GP_TRY(gp_page_pack(page, ",\"counts\":"));
    GP_TRY(gp_page_pack_points(page, &at->points, &at->counts));
    gp_put(&page->header, "}");
    return GPYR_OK;
}

gpyr_status gp_page_put_places(gp_page *page, const gp_page_darts *darts) {
    const bool placed =
        page->lattice ? page->dimension <= 3 : gp_has_positions(page->pyramid, darts->level);
    if (!placed || page->dimension == 0) {
        return GPYR_OK;
    }
    places at = {
        .page = page, .darts = darts, .ends = gp_alloc(page->context, darts->ids.count, 1)};
    const gpyr_status status = at.ends ? put_places(&at) : GPYR_ERROR_MEMORY;
    gp_sketch_release(&at.sketch);
    gpyr_list_free(&at.all.ids);
    gpyr_path_free(&at.path);
    gpyr_path_free(&at.points);
    gpyr_list_free(&at.counts);
    gpyr_list_free(&at.orbit);
    gp_free(at.ends);
    return status;
}
