/* Levels 1 and 2 of a 2D boundary matrix. They are the maps that grid.c defines for any dimension,
 * with the turns about a pointel tabulated by its linels, which makes them a few times quicker. */
#include "gmap/lattice.h"

/* A pointel has this many dart ids, its flags: 2 * direction + side. */
enum { FLAGS = 8 };

typedef struct plane {
    const gp_lattice *lattice;
    const uint8_t *boundary;
    int64_t steps[4];         /* by direction */
    uint8_t turns[16][FLAGS]; /* alpha_1, by linels and flag */
} plane;

/* Bit d is set if a linel leaves the pointel in direction d. */
static inline unsigned linels_at(const plane *grid, int64_t pointel) {
    const uint8_t *at = grid->boundary + pointel;
    return (unsigned)((at[0] & 2) >> 1 | (at[-1] & 2) | (at[0] & 1) << 2 |
                      (at[grid->steps[3]] & 1) << 3);
}

static inline gpyr_dart cross(const plane *grid, gpyr_dart dart) {
    return (dart ^ 2) + FLAGS * grid->steps[dart >> 1 & 3];
}

static inline gpyr_dart turn(const plane *grid, gpyr_dart dart) {
    return (dart & -FLAGS) | grid->turns[linels_at(grid, dart >> 3)][dart & 7];
}

static gpyr_dart linels_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return i == 0 ? cross(map->state, dart) : i == 1 ? turn(map->state, dart) : dart ^ 1;
}

/* alpha_0 goes on across the pointels that were removed. */
static gpyr_dart ridges_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    const plane *grid = map->state;
    dart = linels_alpha(map, i, dart);
    while (i == 0 && !(grid->boundary[dart >> 3] & GP_RIDGE)) {
        dart = cross(grid, turn(grid, dart));
    }
    return dart;
}

static bool linels_has(const gpyr_map *map, gpyr_dart id) {
    return linels_at(map->state, id >> 3) >> (id >> 1 & 3) & 1;
}

static bool ridges_has(const gpyr_map *map, gpyr_dart id) {
    return (((const plane *)map->state)->boundary[id >> 3] & GP_RIDGE) && linels_has(map, id);
}

static inline gpyr_dart seek(const plane *grid, bool ridges, gpyr_dart from, gpyr_dart end) {
    for (; from < end; from = (from | 7) + 1) {
        if (ridges && !(grid->boundary[from >> 3] & GP_RIDGE)) {
            continue;
        }
        const unsigned ahead = linels_at(grid, from >> 3) >> (from >> 1 & 3);
        if (ahead) {
            return ahead & 1 ? from : gp_min((from & -2) + (int64_t)2 * __builtin_ctz(ahead), end);
        }
    }
    return end;
}

static gpyr_dart linels_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, false, from, end);
}

static gpyr_dart ridges_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return seek(map->state, true, from, end);
}

static gpyr_status linels_store(gpyr_context *context, const gpyr_map *map, gpyr_map **stored,
                                gp_links *origin) {
    const plane *grid = map->state;
    return gp_plane_store(context, grid->lattice, grid->boundary, stored, origin);
}

static const gp_map_class classes[2] = {
    {.alpha = linels_alpha,
     .has = linels_has,
     .seek = linels_seek,
     .store = linels_store,
     .release = gp_free},
    {.alpha = ridges_alpha, .has = ridges_has, .seek = ridges_seek, .release = gp_free}};

/* alpha_1 of a grid without end. */
static unsigned swap_steps(unsigned flag) {
    return (~flag & 4) | (flag & 1) << 1 | (flag >> 1 & 1);
}

gpyr_status gp_plane_map(gpyr_context *context, const gp_lattice *lattice, const uint8_t *boundary,
                         int level, int64_t count, gpyr_map **map) {
    plane model = {lattice, boundary, .steps = {1, -1, lattice->stride[1], -lattice->stride[1]}};
    for (unsigned linels = 1; linels < 16; linels++) {
        for (unsigned flag = 0; flag < FLAGS; flag++) {
            unsigned next = swap_steps(flag);
            while (!(linels >> next / 2 & 1)) {
                next = swap_steps(next ^ 1);
            }
            model.turns[linels][flag] = (uint8_t)next;
        }
    }
    return gp_map_compute_from(context, 2, count, lattice->pointels * FLAGS, &classes[level - 1],
                               &model, sizeof model, map);
}
