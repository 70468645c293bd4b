/* The involutions of levels 1 and 2, as walks through a table of the 48 flags of a pointel. */
#include "levels/topological/volume/surfels.h"

gp_surfels gp_surfels_of(const gp_scene *scene) {
    gp_surfels grid = {.matrix = gp_boundary_3d_of(scene)};
    for (int flag = 0; flag < GP_FLAGS; flag++) {
        const int wing = flag / 2;
        const int side = flag & 1;
        const int linel = gp_wing_linel(wing);
        const int beside = gp_wing(linel, 2 * gp_wing_normal(wing) + side);
        grid.flags[flag] = (gp_flag_facts){.step = grid.matrix.step[linel],
                                           .surfel = gp_bit_offset(&grid.matrix, gp_wing_bit(wing)),
                                           .linel = linel & 1 ? grid.matrix.step[linel] : 0,
                                           .facet = (uint8_t)(GP_FACET << gp_wing_normal(wing)),
                                           .ridge = (uint8_t)(GP_RIDGE << linel / 2),
                                           .alpha = {(uint8_t)(2 * gp_wing_reverse(wing) + side),
                                                     (uint8_t)(2 * gp_wing_turn(wing) + side),
                                                     (uint8_t)(2 * beside + (wing & 1))}};
    }
    return grid;
}

static inline bool has_ridge(const gp_surfels *grid, int64_t pointel, unsigned flag) {
    return grid->matrix.bytes[pointel + grid->flags[flag].linel] & grid->flags[flag].ridge;
}

static inline bool has_flag(const gp_surfels *grid, int level, int64_t pointel, unsigned flag) {
    return (level == 1 || has_ridge(grid, pointel, flag)) &&
           gp_has_surfel(grid, grid->matrix.bytes, pointel, flag);
}

static inline int64_t pointel_of(gpyr_dart dart) {
    return (int64_t)((uint64_t)dart / GP_FLAGS);
}

static inline unsigned flag_of(gpyr_dart dart) {
    return (unsigned)((uint64_t)dart % GP_FLAGS);
}

static inline gpyr_dart alpha(const gp_surfels *grid, int level, int i, gpyr_dart dart) {
    const int64_t pointel = pointel_of(dart);
    unsigned flag = flag_of(dart);
    switch (i) {
    case 0:
        return GP_FLAGS * (pointel + grid->flags[flag].step) + grid->flags[flag].alpha[0];
    case 1:
        flag = grid->flags[flag].alpha[1];
        while (level == 2 && !has_ridge(grid, pointel, flag)) {
            flag = grid->flags[gp_next_surfel(grid, pointel, flag)].alpha[1];
        }
        return GP_FLAGS * pointel + flag;
    case 2:
        return GP_FLAGS * pointel + gp_next_surfel(grid, pointel, flag);
    default:
        return dart ^ 1;
    }
}

/* Whether any of one or eight pointels has a dart. */
static inline bool has_darts(const gp_boundary_3d *matrix, int level, int64_t pointel,
                             size_t width) {
    if (level == 1) {
        const gp_quadrants q = gp_quadrants_at(matrix, pointel, width);
        return q.own | q.back_u | q.back_v | q.back_both;
    }
    uint64_t ridges = 0;
    for (int axis = 0; axis < 3; axis++) {
        const uint8_t *at = matrix->bytes + pointel;
        ridges |= (gp_load(at, width) | gp_load(at - matrix->step[2 * axis], width)) &
                  GP_LANES((unsigned)GP_RIDGE << axis);
    }
    return ridges;
}

static inline gpyr_dart seek(const gp_surfels *grid, int level, gpyr_dart from, gpyr_dart end) {
    int64_t pointel = pointel_of(from);
    for (unsigned flag = flag_of(from); GP_FLAGS * pointel < end; flag = 0) {
        for (; flag < GP_FLAGS; flag = (flag | 1) + 1) {
            if (has_flag(grid, level, pointel, flag)) {
                return gp_min(GP_FLAGS * pointel + flag, end);
            }
        }
        pointel++;
        while (GP_FLAGS * pointel < end && !has_darts(&grid->matrix, level, pointel, 1)) {
            pointel += has_darts(&grid->matrix, level, pointel, 8) ? 1 : 8;
        }
    }
    return end;
}

static gpyr_dart surfel_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return alpha(map->state, 1, i, dart);
}

static gpyr_dart face_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return alpha(map->state, 2, i, dart);
}

static bool surfel_has(const gpyr_map *map, gpyr_dart id) {
    return has_flag(map->state, 1, pointel_of(id), flag_of(id));
}

static bool face_has(const gpyr_map *map, gpyr_dart id) {
    return has_flag(map->state, 2, pointel_of(id), flag_of(id));
}

static gpyr_dart surfel_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, 1, from, end);
}

static gpyr_dart face_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, 2, from, end);
}

static const gp_map_class classes[2] = {
    {.alpha = surfel_alpha, .has = surfel_has, .seek = surfel_seek, .release = gp_free},
    {.alpha = face_alpha, .has = face_has, .seek = face_seek, .release = gp_free}};

gpyr_status gp_use_surfel_maps(gpyr_context *context, gpyr_pyramid *pyramid) {
    const gp_surfels grid = gp_surfels_of(gp_scene_of(pyramid));
    for (int level = 1; level <= 2; level++) {
        gpyr_map *old = pyramid->levels[level].map;
        GP_TRY(gp_map_compute_from(context, 3, old->count, old->limit, &classes[level - 1], &grid,
                                   sizeof grid, &pyramid->levels[level].map));
        gpyr_map_free(old);
    }
    return GPYR_OK;
}
