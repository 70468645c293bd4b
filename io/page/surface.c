/* The triangles of a level that has its own: a mesh's, or a 3D modeler's, where two regions share
 * each. Other volumes need none, since the page draws their voxels. */
#include "io/page/page.h"
#include "levels/mesh/mesh.h"

#include <gpyr/solid.h>

enum { MOST_TRIANGLES = 1500000 };

typedef struct surface {
    gpyr_mesh *mesh;
    int64_t point_count, count;
    double *points;
    int64_t *corners, *sides;
    int64_t *numbers; /* by point, one more than its place in `used`, or 0 */
    gpyr_path used;
    gpyr_list kept;
} surface;

static gpyr_point point_of(const surface *of, int64_t corner) {
    const double *xyz = of->points + 3 * of->corners[corner];
    return (gpyr_point){xyz[0], xyz[1], xyz[2]};
}

static gpyr_status fetch(const gp_page *page, int level, surface *of) {
    if (page->frame) {
        int64_t counts[4];
        GP_TRY(gpyr_pyramid_count_cells(page->context, page->pyramid, level, counts));
        of->point_count = counts[0];
        of->count = counts[2];
    } else {
        GP_TRY(gpyr_mesh_create(page->context, page->pyramid, level, NULL, &of->mesh));
        of->point_count = gpyr_mesh_point_count(of->mesh);
        of->count = gpyr_mesh_triangle_count(of->mesh);
    }
    of->points = gp_alloc(page->context, of->point_count, 3 * sizeof *of->points);
    of->numbers = gp_alloc_zeroed(page->context, of->point_count, sizeof *of->numbers);
    of->corners = gp_alloc(page->context, of->count, 3 * sizeof *of->corners);
    of->sides = gp_alloc(page->context, of->count, 2 * sizeof *of->sides);
    if (!of->points || !of->numbers || !of->corners || !of->sides) {
        return GPYR_ERROR_MEMORY;
    }
    if (page->frame) {
        return gpyr_solid_triangles(page->context, page->pyramid, of->points, of->corners,
                                    of->sides);
    }
    gpyr_mesh_to_arrays(of->mesh, of->points, of->corners, of->sides);
    return GPYR_OK;
}

/* Points are in the order of their first use. A corner is how many points back it is, or 0 for a
 * new one, and a region is guessed to be that of the triangle before. */
static gpyr_status put_surface(gp_page *page, int level, surface *of, bool *left_out) {
    GP_TRY(fetch(page, level, of));
    for (int64_t k = 0; k < 3 * of->count; k += 3) {
        const gpyr_point corners[] = {point_of(of, k), point_of(of, k + 1), point_of(of, k + 2)};
        GP_TRY(gp_page_meets(page, corners, 3) ? gp_list_push(page->context, &of->kept, k / 3)
                                               : GPYR_OK);
    }
    *left_out = of->kept.count > MOST_TRIANGLES;
    if (*left_out) {
        return GPYR_OK;
    }
    for (int64_t k = 0; k < 3 * of->kept.count; k++) {
        const int64_t corner = 3 * of->kept.items[k / 3] + k % 3;
        int64_t *number = &of->numbers[of->corners[corner]];
        gp_page_add(page, *number ? of->used.count + 1 - *number : 0);
        if (!*number) {
            GP_TRY(gp_path_push(page->context, &of->used, point_of(of, corner)));
            *number = of->used.count;
        }
    }
    GP_TRY(gp_page_pack(page, ",\"surface\":{\"corners\":"));
    for (int64_t k = 0; k < 2 * of->kept.count; k++) {
        const int64_t *triangle = of->kept.items + k / 2;
        gp_page_add(page, of->sides[2 * triangle[0] + k % 2] -
                              (k < 2 ? 0 : of->sides[2 * triangle[-1] + k % 2]));
    }
    GP_TRY(gp_page_pack(page, ",\"sides\":"));
    GP_TRY(gp_page_pack_points(page, &of->used, NULL));
    gp_put(&page->header, "}");
    return GPYR_OK;
}

gpyr_status gp_page_put_surface(gp_page *page, int level, bool *left_out) {
    const bool is_solid = gp_scheme_kind_of(page->pyramid) == GP_SCHEME_MODELER &&
                          page->dimension == 3 && level == GPYR_LEVEL_EUCLIDEAN;
    const bool is_mesh = !page->lattice && (page->dimension == 2 || page->dimension == 3) &&
                         gp_has_positions(page->pyramid, level);
    if (!is_solid && !is_mesh) {
        return GPYR_OK;
    }
    surface of = {0};
    const gpyr_status status = put_surface(page, level, &of, left_out);
    gpyr_mesh_free(of.mesh);
    gp_free(of.points);
    gp_free(of.numbers);
    gp_free(of.corners);
    gp_free(of.sides);
    gpyr_path_free(&of.used);
    gpyr_list_free(&of.kept);
    return status;
}
