/* The patterns of a computed level. In level 1, and in level 2 of a volume, all that the checks ask
 * about the darts of a pointel follows from the cells that meet there, and from the sides of the
 * image that it lies on: alpha_0 crosses one linel, and what is read at its far end lies around
 * that linel too. So two pointels with the same cells pass or fail together, and an image has at
 * most some thousands of kinds.
 *
 * In level 2 of a plane, alpha_0 goes on to the next vertex, and check_source has seen that the way
 * there is straight. So the kind of a vertex is how far each of its edges goes. */
#include "levels/scene/store.h"

enum { STRETCH = 1024, MOST_PIECES = 16, LEAST_POINTELS = 1 << 18 };

/* The cells at some pointels of a row, each as a number. Those before a pointel along some axes
 * hold the facets across the other axes, and the linel along just that one. */
static void read_cells(const gp_scene *scene, int level, int64_t pointel, int64_t count,
                       uint32_t *restrict cells) {
    const gp_lattice *lattice = scene->frame.lattice;
    const uint8_t *at = scene->boundary + pointel;
    const int64_t y = lattice->stride[1], z = lattice->dimension == 3 ? lattice->stride[2] : 0;
    const unsigned linels = level == 2 ? 7 * GP_RIDGE : 0;
#pragma omp simd
    for (int64_t i = 0; i < count; i++) {
        const uint8_t own = (uint8_t)(at[i] & (GP_FACETS | linels));
        const uint8_t xy = (uint8_t)((at[i - 1] & (6 | (linels & 8))) |
                                     (at[i - y] & (1 | (linels & 16))) | (at[i - y] & 4U) << 3);
        const uint8_t rest = (uint8_t)((at[i - z] & (3 | (linels & 32))) | (at[i - 1 - y] & 4U) |
                                       (at[i - 1 - z] & 2U) << 2 | (at[i - y - z] & 1U) << 4);
        cells[i] = (uint32_t)own | (uint32_t)xy << 6 | (uint32_t)rest << 12;
    }
}

/* Bits for the first and the last place along an axis. */
static int64_t sides_of(int64_t place, int64_t size) {
    return (place == 0) | (place == size) << 1;
}

/* Its high bits part it from the kinds of cells. A vertex with a very long edge has its own. */
static int64_t kind_of_vertex(const gp_scene *scene, int64_t pointel) {
    enum { BITS = 14 };
    const uint8_t *at = scene->boundary + pointel;
    const int64_t y = scene->frame.lattice->stride[1], steps[4] = {1, -1, y, -y};
    const int linels[4] = {at[0] & GP_EAST_LINEL, at[-1] & GP_EAST_LINEL, at[0] & GP_SOUTH_LINEL,
                           at[-y] & GP_SOUTH_LINEL};
    int64_t kind = 1;
    for (int direction = 0; direction < 4; direction++) {
        int64_t length = linels[direction] != 0;
        while (length > 0 && !(at[length * steps[direction]] & GP_RIDGE)) {
            length++;
        }
        if (length >> BITS) {
            return INT64_C(1) << 62 | pointel;
        }
        kind = kind << BITS | length;
    }
    return kind;
}

typedef struct census {
    gp_table places; /* by kind, in the list */
    gpyr_list patterns;
    int64_t flags;
} census;

static gpyr_status count_kind(gpyr_context *context, census *found, int64_t kind, int64_t pointel,
                              int64_t count) {
    const int64_t place = gp_table_get(&found->places, kind);
    if (place != GPYR_NONE) {
        found->patterns.items[place + 2] += count;
        return GPYR_OK;
    }
    GP_TRY(gp_table_put(context, &found->places, kind, found->patterns.count));
    GP_TRY(gp_list_push(context, &found->patterns, pointel * found->flags));
    GP_TRY(gp_list_push(context, &found->patterns, (pointel + 1) * found->flags));
    return gp_list_push(context, &found->patterns, count);
}

static gpyr_status count_row(gpyr_context *context, const gp_scene *scene, int level, int64_t row,
                             census *found) {
    const gp_lattice *lattice = scene->frame.lattice;
    const int64_t width = lattice->size[0], height = lattice->size[1];
    const int64_t sides = sides_of(row % (height + 1), height) << 2 |
                          sides_of(row / (height + 1), lattice->size[2]) << 4;
    for (int64_t x = 0, count = 0; x <= width; x += count) {
        uint32_t cells[STRETCH];
        const int64_t pointel = row * (width + 1) + x, where = sides | sides_of(x, width);
        count = x == 0 || x == width ? 1 : gp_min(STRETCH, width - x);
        read_cells(scene, level, pointel, count, cells);
        for (int64_t i = 0, start = 0; i < count; start = i) {
            if (lattice->dimension == 2 && (cells[i] & GP_RIDGE)) {
                GP_TRY(
                    count_kind(context, found, kind_of_vertex(scene, pointel + i), pointel + i, 1));
                i++;
                continue;
            }
            while (i < count && cells[i] == cells[start]) {
                i++;
            }
            GP_TRY(
                count_kind(context, found, where << 32 | cells[start], pointel + start, i - start));
        }
    }
    return GPYR_OK;
}

typedef struct survey {
    const gp_scene *scene;
    int level;
    int64_t grain;
    census pieces[MOST_PIECES];
} survey;

static gpyr_status count_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    survey *job = user;
    census found = {.flags = job->scene->frame.lattice->flags};
    gpyr_status status = GPYR_OK;
    for (int64_t row = begin; status == GPYR_OK && row < end; row++) {
        status = count_row(context, job->scene, job->level, row, &found);
    }
    job->pieces[begin / job->grain] = found;
    return status;
}

static gpyr_status add_census(gpyr_context *context, census *all, const census *piece) {
    for (int64_t slot = 0; slot < piece->places.capacity; slot++) {
        const gp_entry kind = piece->places.slots[slot];
        if (kind.key != GPYR_NONE) {
            const int64_t *pattern = piece->patterns.items + kind.value;
            GP_TRY(count_kind(context, all, kind.key, pattern[0] / all->flags, pattern[2]));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_scene_patterns(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_list *patterns) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    if (level < 1 || level > 2 || !pyramid->levels[level].map->computed) {
        return GPYR_OK;
    }
    const int64_t rows = lattice->pointels / lattice->stride[1];
    survey job = {scene, level,
                  .grain = gp_max(gp_pieces(rows, MOST_PIECES),
                                  gp_pieces(LEAST_POINTELS, lattice->stride[1]))};
    gpyr_status status =
        gp_parallel(context, "sorting pointels", rows, job.grain, count_rows, &job);
    for (census *piece = job.pieces + 1; piece < job.pieces + MOST_PIECES; piece++) {
        status = status == GPYR_OK ? add_census(context, job.pieces, piece) : status;
        gp_table_free(&piece->places);
        gpyr_list_free(&piece->patterns);
    }
    gp_table_free(&job.pieces[0].places);
    *patterns = job.pieces[0].patterns;
    return status;
}
