/* Four rows are walked together: two that follow each other, in each of two layers. Nothing changes
 * until one of their stretches stops, so the windows in between are counted at once, and the cost
 * follows the borders and not the pixels. A row that the box lacks is stood in for by its
 * neighbour, which puts no border there.
 *
 * Of the four, bit 0 is set in the later row and bit 1 in the later layer. */
#include "levels/blocks/windows.h"

#include "levels/regions/borders.h"

static gp_pair *find_pair(gp_windows *sweep, int64_t key, gp_entry *recent) {
    int64_t place = gp_table_get(&sweep->places, key);
    if (place == GPYR_NONE) {
        place = sweep->count;
        if (sweep->status != GPYR_OK ||
            gp_reserve(sweep->context, &sweep->pairs, &sweep->capacity, place + 1,
                       sizeof(gp_pair)) != GPYR_OK ||
            gp_table_put(sweep->context, &sweep->places, key, place) != GPYR_OK) {
            sweep->status = GPYR_ERROR_MEMORY;
            return &sweep->spare;
        }
        sweep->pairs[sweep->count++] = (gp_pair){.part = {(uint32_t)(key >> 32), (uint32_t)key}};
    }
    *recent = (gp_entry){key, place};
    return &sweep->pairs[place];
}

/* The parts differ, so no key is 0. */
static inline gp_pair *pair_of(gp_windows *sweep, uint32_t a, uint32_t b) {
    const int64_t key = gp_min(a, b) << 32 | gp_max(a, b);
    gp_entry *recent = &sweep->recent[(uint64_t)key * UINT64_C(0x9e3779b97f4a7c15) >> 58];
    return recent->key == key ? &sweep->pairs[recent->value] : find_pair(sweep, key, recent);
}

static inline void count_facets(gp_windows *sweep, int k, uint32_t a, uint32_t b, int64_t count) {
    if (a != b) {
        pair_of(sweep, a, b)->facets[sweep->axis[k]] += count;
    }
}

/* Parts on a diagonal matter only where what lies between them may prove to be one region. */
static void note_diagonal(gp_windows *sweep, uint32_t a, uint32_t d, uint32_t b, uint32_t c) {
    const gp_part *parts = sweep->box->parts;
    if (a != d && b != 0 && c != 0 && parts[b].label == parts[c].label) {
        (void)pair_of(sweep, a, d);
    }
}

/* The pixels at a ridge are `a b` above `c d`. */
static inline void count_ridge(gp_windows *sweep, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    if (a != b && a != c && d != b && d != c) {
        note_diagonal(sweep, a, d, b, c);
        note_diagonal(sweep, b, c, a, d);
    }
}

/* The same in 2D, with y down. A border that runs straight through makes no corner. */
static void list_corners(gp_windows *sweep, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    if ((a == b && c == d) || (a == c && b == d)) {
        return;
    }
    const uint32_t right[4] = {
        [GP_LEAVES_EAST] = d, [GP_LEAVES_SOUTH] = c, [GP_LEAVES_WEST] = a, [GP_LEAVES_NORTH] = b};
    const int64_t pointel = sweep->at[1] * (sweep->box->shape[0] + 1) + sweep->at[0];
    for (int way = 0; way < 4; way++) {
        if (right[way] != 0 && right[way] != right[(way + 3) % 4] &&
            (gp_list_push(sweep->context, sweep->corners, right[way]) != GPYR_OK ||
             gp_list_push(sweep->context, sweep->corners, 4 * pointel + way) != GPYR_OK)) {
            sweep->status = GPYR_ERROR_MEMORY;
        }
    }
}

/* The voxels are put in the image's own order, so that a vertex goes to the same pair whichever
 * way it is swept. Walls and sides are numbered as in levels/regions/surfaces.c. */
static void count_pointels(gp_windows *sweep, const uint32_t *was, const uint32_t *now,
                           int64_t count) {
    uint32_t voxels[8];
    for (int row = 0; row < 4; row++) {
        const int voxel = (row & 1) << sweep->axis[1] | (row >> 1) << sweep->axis[2];
        voxels[voxel] = was[row];
        voxels[voxel | 1 << sweep->axis[0]] = now[row];
    }
    unsigned walls = 0;
#pragma GCC unroll 12
    for (int wall = 0; wall < 12; wall++) {
        const int axis = wall / 4;
        const int voxel = (wall & 1) << (axis + 1) % 3 | (wall >> 1 & 1) << (axis + 2) % 3;
        walls |= (unsigned)(voxels[voxel] != voxels[voxel | 1 << axis]) << wall;
    }
    if (!sweep->vertices[walls]) {
        sweep->vertices[walls] = gp_find_vertices(walls);
    }
    for (uint32_t sides = sweep->vertices[walls]; sides; sides &= sides - 1) {
        const int side = __builtin_ctz(sides);
        const uint32_t own = voxels[side % 8], other = voxels[side % 8 ^ 1 << side / 8];
        pair_of(sweep, own, other)->vertices[own > other] += count;
    }
}

/* The windows across a change along the rows. */
static inline void count_change(gp_windows *sweep, const uint32_t *was, const uint32_t *now) {
    if (!sweep->seam) {
        count_facets(sweep, 0, was[3], now[3], 1);
        count_ridge(sweep, was[2], now[2], was[3], now[3]);
    }
    count_ridge(sweep, was[1], now[1], was[3], now[3]);
    if (sweep->corners && sweep->across == 0) {
        list_corners(sweep, was[1], was[3], now[1], now[3]);
    } else if (sweep->corners) {
        const int above = sweep->seam ? 1 : 2;
        list_corners(sweep, was[above], now[above], was[3], now[3]);
    }
}

/* Moves each of the rows on to the next. `pointels` tells whether all four are real. */
static void sweep_rows(gp_windows *sweep, const gp_part_run *rows[4], bool pointels) {
    const gpyr_summary *box = sweep->box;
    const int along = sweep->axis[0];
    const int64_t width = gp_extent(box, along);
    const int64_t origin = box->start[along] - gp_margin(box, along, 0);
    uint32_t was[4] = {0}, now[4];
    for (int64_t x = 0, stop = 0; x < width; x = stop) {
        stop = gp_min(gp_min(rows[0]->stop, rows[1]->stop), gp_min(rows[2]->stop, rows[3]->stop));
        for (int k = 0; k < 4; k++) {
            now[k] = rows[k]->part;
            rows[k] += rows[k]->stop == stop;
        }
        if (x > 0) {
            sweep->at[along] = origin + x;
            count_change(sweep, was, now);
        }
        if (x > 0 && pointels) {
            count_pointels(sweep, was, now, 1);
        }
        if (now[0] != now[3] || now[1] != now[3] || now[2] != now[3]) {
            count_facets(sweep, 1, sweep->seam ? now[3] : now[2], now[3], stop - x);
            count_facets(sweep, 2, now[1], now[3], stop - x);
            count_ridge(sweep, now[0], now[1], now[2], now[3]);
            if (pointels && stop - x > 1) {
                count_pointels(sweep, now, now, stop - x - 1);
            }
        }
        memcpy(was, now, sizeof was);
    }
}

gpyr_status gp_count_windows(gp_windows *sweep, const gp_part_run *before, const gp_part_run *layer,
                             int64_t place) {
    const gpyr_summary *box = sweep->box;
    const int down = sweep->axis[1] = gp_face_axis(sweep->across, 1);
    sweep->axis[0] = gp_face_axis(sweep->across, 0);
    sweep->axis[2] = sweep->across;
    sweep->at[sweep->across] = place;
    sweep->corners = box->dimension == 2 ? sweep->corners : NULL;
    const gp_part_run *rows[4] = {before, before, layer, layer};
    for (int64_t row = 0; row < gp_extent(box, down) && sweep->status == GPYR_OK; row++) {
        sweep->at[down] = box->start[down] - gp_margin(box, down, 0) + row;
        sweep_rows(sweep, rows, row > 0 && before != layer);
        if (row == 0) {
            rows[0] = before;
            rows[2] = layer;
        }
    }
    return sweep->status;
}

void gp_windows_release(gp_windows *sweep) {
    gp_free(sweep->pairs);
    gp_table_free(&sweep->places);
}
