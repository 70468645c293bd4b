/* The regions of many darts at once. The darts of a level that a build stores go through the
 * pointels in scan order, so a cursor in each row of pixels around them finds the regions without
 * searching. */
#include "levels/scene/scene.h"

/* The pixels around a pointel. Bit a of a corner is set on the negative side of axis a. */
typedef struct surround {
    const gp_scene *scene;
    int rows;
    int64_t line;                  /* the first pointel of this row of them */
    const gp_run *run[4], *end[4]; /* by corner / 2; equal outside the image */
    uint32_t region[8];            /* by corner */
} surround;

static void start_line(surround *at, int64_t pointel) {
    const gp_lattice *lattice = at->scene->frame.lattice;
    int64_t position[3] = {0};
    gp_pointel_position(lattice, pointel, position);
    at->line = pointel - position[0];
    const int64_t depth = lattice->dimension == 3 ? lattice->size[2] : 1;
    for (int k = 0; k < at->rows; k++) {
        const int64_t y = position[1] - k % 2;
        const int64_t z = position[2] - k / 2;
        const bool inside = y >= 0 && y < lattice->size[1] && z >= 0 && z < depth;
        const int64_t *start = at->scene->row_start + (inside ? z * lattice->size[1] + y : 0);
        at->run[k] = at->scene->runs + start[0];
        at->end[k] = at->scene->runs + start[inside];
    }
}

static void move_to(surround *at, int64_t pointel) {
    const int64_t width = at->scene->frame.lattice->size[0];
    if (pointel - at->line > width) {
        start_line(at, pointel);
    }
    const int64_t x = pointel - at->line;
    for (int k = 0; k < at->rows; k++) {
        const gp_run *run = at->run[k];
        const bool inside = run != at->end[k];
        while (inside && run + 1 < at->end[k] && run[1].x <= x) {
            run++;
        }
        at->run[k] = run;
        at->region[2 * k] = inside && x < width ? run->region : 0;
        at->region[2 * k + 1] = inside && x > 0 ? run[-(run->x == x)].region : 0;
    }
}

static uint8_t corner_of(const gp_lattice *lattice, gp_flag flag) {
    unsigned corner = 0;
    for (int step = 0; step < lattice->dimension; step++) {
        corner |= (unsigned)gp_step_is_negative(lattice, flag, step)
                  << gp_step_axis(lattice, flag, step);
    }
    return (uint8_t)corner;
}

/* Whether every id of a level links to a dart of the grid, in order. */
static bool follows_the_grid(const gpyr_pyramid *pyramid, int index) {
    const gp_level *level = &pyramid->levels[index];
    return !pyramid->sequel && gp_scene_of(pyramid)->mode != GP_SCENE_EDITED && level->down.items &&
           !level->indexed && !level->downward && level->map->count == level->map->limit &&
           level[-1].map->limit == pyramid->levels[0].map->limit;
}

bool gp_scene_dart_regions(const gpyr_pyramid *pyramid, int level, gpyr_dart begin, gpyr_dart end,
                           uint32_t *regions) {
    if (!follows_the_grid(pyramid, level)) {
        return false;
    }
    const gp_links down = pyramid->levels[level].down;
    const gp_lattice *lattice = gp_frame_of(pyramid)->lattice;
    const int64_t flags = lattice->flags;
    uint8_t corners[48] = {0};
    for (int64_t flag = 0; flag < flags; flag++) {
        corners[flag] = corner_of(lattice, gp_flag_of(lattice, flag));
    }
    surround at = {.scene = gp_scene_of(pyramid),
                   .rows = lattice->dimension == 3 ? 4 : 2,
                   .line = -lattice->pointels};
    int64_t first = -flags; /* the id of the first dart of the pointel */
    for (gpyr_dart dart = begin; dart < end; dart++) {
        const gpyr_dart id = gp_links_get(down, dart);
        if (id - first >= flags) {
            const int64_t pointel = flags == 8 ? id / 8 : id / 48;
            move_to(&at, pointel);
            first = pointel * flags;
        }
        regions[dart - begin] = at.region[corners[id - first]];
    }
    return true;
}
