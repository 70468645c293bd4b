/* The inclusion tree of a 2D scene.
 *
 * Regions whose outer borders are in one connected component of the map are siblings, and their
 * parent is the region around that component. A parent comes before its children in scan order,
 * so of the regions at a junction all but the first are siblings. Joining those finds every
 * family, and the parent of a family is just above its first pixel. */
#include "levels/plane/plane.h"

enum { POINTELS_A_PIECE = 1 << 17, REGIONS_A_PIECE = 1 << 14 };

typedef struct families {
    gp_scene *scene;
    uint32_t *elder; /* a shared forest of siblings */
} families;

static inline void join_junction(const families *job, const uint32_t regions[4]) {
    uint32_t first = regions[0];
    uint32_t last = regions[0];
    for (int i = 1; i < 4; i++) {
        first = regions[i] < first ? regions[i] : first;
        last = regions[i] > last ? regions[i] : last;
    }
    unsigned between = 0;
    for (int i = 0; i < 4; i++) {
        between |= (unsigned)((regions[i] != first) & (regions[i] != last)) << i;
    }
    for (; between; between &= between - 1) {
        gp_shared_join(job->elder, regions[__builtin_ctz(between)], last);
    }
}

/* The region that follows `linels` vertical linels of a row of pixels. */
static inline uint32_t region_after(const gp_run *runs, int64_t count, int64_t linels) {
    return linels >= 1 && linels <= count ? runs[linels - 1].region : 0;
}

static void join_row(const families *job, int64_t y) {
    const gp_scene *scene = job->scene;
    const gp_lattice *lattice = scene->frame.lattice;
    const gp_run *upper = scene->runs + scene->row_start[gp_max(y - 1, 0)];
    const gp_run *lower = scene->runs + scene->row_start[y];
    const int64_t upper_count = lower - upper;
    const int64_t lower_count =
        scene->row_start[gp_min(y + 1, lattice->size[1])] - scene->row_start[y];
    const int64_t stop = (y + 1) * lattice->stride[1];
    int64_t north = 0;
    int64_t south = 0;
    for (int64_t block = y * lattice->stride[1]; block < stop; block += GP_MASK_WIDTH) {
        const gp_precodes at = gp_precodes_at(scene, block, stop);
        for (uint64_t junctions = gp_junctions(at); junctions; junctions &= junctions - 1) {
            const int i = __builtin_ctzll(junctions);
            const int64_t above = north + gp_bits_through(at.north, i);
            const int64_t below = south + gp_bits_through(at.south, i);
            const uint32_t regions[4] = {
                region_after(upper, upper_count, above - (int64_t)(at.north >> i & 1)),
                region_after(upper, upper_count, above),
                region_after(lower, lower_count, below - (int64_t)(at.south >> i & 1)),
                region_after(lower, lower_count, below)};
            join_junction(job, regions);
        }
        north += gp_popcount(at.north);
        south += gp_popcount(at.south);
    }
}

GP_CLONED static gpyr_status join_rows(gpyr_context *context, void *user, int64_t begin,
                                       int64_t end) {
    (void)context;
    for (int64_t y = begin; y < end; y++) {
        join_row(user, y);
    }
    return GPYR_OK;
}

static uint32_t region_above(const gp_scene *scene, int64_t region) {
    const int64_t pixel = scene->regions[region].first_pixel - scene->frame.lattice->size[0];
    return pixel < 0 ? 0 : gp_scene_region(scene, pixel);
}

static gpyr_status set_parents(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const families *job = user;
    uint32_t family = 0;
    uint32_t parent = 0;
    for (int64_t region = begin + 1; region <= end; region++) {
        const uint32_t first = gp_shared_find(job->elder, (uint32_t)region);
        if (first != family) {
            family = first;
            parent = region_above(job->scene, first);
        }
        job->scene->regions[region].parent = parent;
    }
    return GPYR_OK;
}

gpyr_status gp_plane_find_parents(gpyr_context *context, gp_scene *scene) {
    const gp_lattice *lattice = scene->frame.lattice;
    families job = {scene, gp_alloc_zeroed(context, scene->region_count + 1, sizeof(uint32_t))};
    if (!job.elder) {
        return GPYR_ERROR_MEMORY;
    }
    gpyr_status status =
        gp_parallel(context, "finding holes", lattice->size[1] + 1,
                    gp_pieces(POINTELS_A_PIECE, lattice->stride[1]), join_rows, &job);
    if (status == GPYR_OK) {
        status = gp_parallel(context, "finding parents", scene->region_count, REGIONS_A_PIECE,
                             set_parents, &job);
    }
    gp_free(job.elder);
    return status;
}

/* The check goes by the definition, on the map. The first region that a component bounds is the
 * one around it, and must be the parent of all the others. */

typedef struct tree_check {
    const gp_scene *scene;
    const gpyr_pyramid *pyramid;
    int level;
    uint32_t *component; /* by dart */
    uint32_t *region;    /* by dart, where the face is on the left */
    uint32_t *around;    /* by component */
} tree_check;

static gpyr_status find_regions(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const tree_check *job = user;
    const gp_level *level = &job->pyramid->levels[job->level];
    const bool known =
        gp_scene_dart_regions(job->pyramid, job->level, begin, end, job->region + begin);
    for (gpyr_dart d = begin; d < end; d++) {
        if (!gp_has(level->map, d) || !gp_face_is_on_the_left(gp_down(level, d))) {
            job->region[d] = UINT32_MAX;
        } else if (!known) {
            job->region[d] = gp_plane_region(job->scene, gp_down(level, d));
        }
    }
    return GPYR_OK;
}

static gpyr_status compare_parents(gpyr_context *context, tree_check *job, int64_t components) {
    const int64_t limit = job->pyramid->levels[job->level].map->limit;
    GP_TRY(gp_parallel(context, "checking the inclusion tree", limit, GP_DARTS_A_PIECE,
                       find_regions, job));
    memset(job->around, 0xff, (size_t)components * sizeof *job->around);
    for (gpyr_dart d = 0; d < limit; d++) {
        if (job->region[d] != UINT32_MAX && job->region[d] < job->around[job->component[d]]) {
            job->around[job->component[d]] = job->region[d];
        }
    }
    for (gpyr_dart d = 0; d < limit; d++) {
        const uint32_t region = job->region[d];
        const uint32_t around = region == UINT32_MAX ? region : job->around[job->component[d]];
        if (region != around && job->scene->regions[region].parent != around) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "region %" PRIu32 " has the parent %" PRIu32
                           ", but it lies in region %" PRIu32,
                           region, job->scene->regions[region].parent, around);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_plane_check_tree(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    tree_check job = {.scene = gp_scene_of(pyramid), .pyramid = pyramid, .level = level};
    const gpyr_map *map = pyramid->levels[level].map;
    int64_t components = 0;
    GP_TRY(gp_number_orbits(context, map, gp_all_involutions(map), &job.component, &components));
    job.region = gp_alloc(context, map->limit + components, sizeof *job.region);
    gpyr_status status = GPYR_ERROR_MEMORY;
    if (job.region) {
        job.around = job.region + map->limit;
        status = compare_parents(context, &job, components);
    }
    gp_free(job.component);
    gp_free(job.region);
    return status;
}
