/* Checking a 3D topological pyramid against a fresh survey of its surfels. Fictive edges may lie
 * anywhere that makes each face a disk, so loading takes them as they stand. Only a thorough check
 * draws them again, to see that level 3 has as few as can be. */
#include "levels/topological/volume/volume.h"

#define FAULT(context, ...) GP_FAIL(context, GPYR_ERROR_INVALID, __VA_ARGS__)

/* The bits of some pointels that differ from the expected, other than by a fictive linel. */
static inline uint64_t wrong_bits(const gp_boundary_3d *matrix, const gp_boundary_3d *expected,
                                  int64_t at, size_t width, int64_t *fictive_linels) {
    const gp_own_linels linels = gp_own_linels_of(gp_quadrants_at(expected, at, width));
    const uint64_t free_bits = linels.any & ~linels.real;
    const uint64_t bits = gp_load(matrix->bytes + at, width);
    *fictive_linels += gp_popcount(bits & free_bits);
    return (bits ^ gp_load(expected->bytes + at, width)) & ~free_bits;
}

static gpyr_status compare_matrices(gpyr_context *context, const gp_scene *scene,
                                    const gp_boundary_3d *expected, int64_t *fictive_linels) {
    const gp_boundary_3d matrix = gp_boundary_3d_of(scene);
    for (int64_t at = 0; at < matrix.pointels; at += 8) {
        if (wrong_bits(&matrix, expected, at, 8, fictive_linels)) {
            while (!wrong_bits(&matrix, expected, at, 1, fictive_linels)) {
                at++;
            }
            const gpyr_point point = gp_pointel_point(scene->frame.lattice, at);
            return FAULT(context,
                         "the edges and vertices at pointel (%.0f, %.0f, %.0f) are not those of "
                         "the labels",
                         point.x, point.y, point.z);
        }
    }
    return GPYR_OK;
}

static gpyr_status compare_cells(gpyr_context *context, int level, const int64_t *cells,
                                 const int64_t *expected) {
    for (int i = 0; i < 4; i++) {
        if (cells[i] != expected[i]) {
            return FAULT(context,
                         "level %d has %" PRId64 " cells of dimension %d, but the labels give it "
                         "%" PRId64,
                         level, cells[i], i, expected[i]);
        }
    }
    return GPYR_OK;
}

static gpyr_status compare(gpyr_context *context, const gpyr_pyramid *pyramid, bool minimal,
                           gp_volume *fresh, gp_extraction *found) {
    const gp_volume *volume = pyramid->state;
    const gp_scene *scene = &volume->scene;
    for (int64_t at = 0; at < scene->frame.lattice->pointels; at += 8) {
        const uint64_t facets = gp_load(scene->boundary + at, 8) & GP_LANES(GP_FACETS);
        memcpy(fresh->scene.boundary + at, &facets, sizeof facets);
    }
    GP_TRY(gp_extraction_run(context, fresh, minimal, found));

    int64_t fictive_linels = 0;
    GP_TRY(compare_matrices(context, scene, &found->matrix, &fictive_linels));
    if (pyramid->levels[2].map->count != gp_face_level_darts(found, fictive_linels)) {
        return FAULT(context, "level 2 has %" PRId64 " darts, but its linels have %" PRId64,
                     pyramid->levels[2].map->count, gp_face_level_darts(found, fictive_linels));
    }
    gp_volume_set_cells(fresh, 2, found->real_linels + fictive_linels, found->faces);
    if (!minimal) {
        const int64_t edges = gp_min(volume->cells[3][1], fresh->cells[2][1]);
        gp_volume_set_cells(fresh, 3, gp_max(edges, found->chains), found->faces);
    }
    for (int level = 0; level < GP_VOLUME_LEVELS; level++) {
        GP_TRY(compare_cells(context, level, volume->cells[level], fresh->cells[level]));
    }
    for (int64_t region = 1; region <= scene->region_count; region++) {
        const uint32_t parent = fresh->scene.regions[region].parent;
        if (scene->regions[region].parent != parent) {
            return FAULT(context,
                         "the parent of region %" PRId64 " is %" PRIu32 ", but it lies in %" PRIu32,
                         region, scene->regions[region].parent, parent);
        }
    }
    return GPYR_OK;
}

static gpyr_status survey(gpyr_context *context, const gpyr_pyramid *pyramid, bool minimal) {
    const gp_scene *scene = gp_scene_of(pyramid);
    gp_volume fresh = {.scene = *scene};
    fresh.scene.regions =
        gp_duplicate(context, scene->regions, scene->region_count + 1, sizeof(gp_region));
    fresh.scene.boundary =
        fresh.scene.regions ? gp_boundary_create(context, scene->frame.lattice) : NULL;
    gp_extraction found = {0};
    const gpyr_status status = fresh.scene.boundary
                                   ? compare(context, pyramid, minimal, &fresh, &found)
                                   : GPYR_ERROR_MEMORY;
    gp_extraction_release(&found);
    gp_boundary_free(scene->frame.lattice, fresh.scene.boundary);
    gp_free(fresh.scene.regions);
    return status;
}

gpyr_status gp_volume_check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    GP_TRY(gp_scene_check(context, gp_scene_of(pyramid)));
    return survey(context, pyramid, false);
}

gpyr_status gp_volume_check_stage(gpyr_context *context, const gpyr_pyramid *pyramid,
                                  const gp_stage *stage) {
    return stage->thorough && stage->level == 3 ? survey(context, pyramid, true) : GPYR_OK;
}

gpyr_status gp_volume_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gp_volume *volume = pyramid->state;
    int64_t cells[4];
    GP_TRY(gpyr_map_count_cells(context, pyramid->levels[3].map, cells));
    GP_TRY(compare_cells(context, 3, cells, volume->cells[3]));
    return gp_scene_check_drawing(context, pyramid, 3);
}
