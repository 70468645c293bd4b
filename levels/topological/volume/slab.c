/* The scan of a slab: one action at each pointel where the boundary changes.
 *
 * The precode picks the action. Most only copy patch numbers from earlier surfels to the
 * pointel's own three, so two planes of numbers are enough. Faces are not joined here: patches
 * that merge are listed for the survey.
 *
 * Two kinds of pointel are too plain to look up. One without a surfel across x is like the one
 * before it, so it is in the *trail* of the last that had such a surfel, and gets its patches. One
 * with no other surfels is *flat*, and gets the patch of the row before. */
#include "levels/topological/volume/slab.h"

/* The bits of a precode for the surfels across x, and how many patches are copied at once. */
enum { ACROSS_X = 01111, STRIDE = 8 };

typedef struct scanner {
    const gp_extraction *extraction;
    gp_slab *slab;
    int64_t plane_size, layer;
    /* The patches of the pointels' own surfels, in this plane and the one before. Each has a layer
     * for the surfels across each axis. */
    uint32_t *patches, *patches_before;
    int64_t offset[GP_SURFELS]; /* from a pointel's own patches to that of a bit of its precode */
    int64_t next_region;
} scanner;

/* Whether a pointel with two real linels is the first of a closed curve without junctions. Going
 * both ways at once keeps the cost of a curve of n linels within n log n. */
static bool starts_loop(const gp_extraction *extraction, int64_t start, unsigned real) {
    gp_linel walkers[2] = {{start, __builtin_ctz(real)}, {start, __builtin_ctz(real & (real - 1))}};
    for (int turn = 0;; turn ^= 1) {
        const gp_linel back = gp_linel_reverse(&extraction->matrix, walkers[turn]);
        if (back.pointel <= start) {
            return back.pointel == start;
        }
        const gp_action *action = gp_action_at(extraction, back.pointel);
        if (action->events & GP_IS_NODE) {
            return false;
        }
        walkers[turn] =
            (gp_linel){back.pointel, __builtin_ctz(action->real & ~(1U << back.direction))};
    }
}

static inline void fill(uint32_t *patches, uint32_t patch) {
    for (int k = 0; k < STRIDE; k++) {
        patches[k] = patch;
    }
}

static inline void continue_patches(const scanner *scan, const gp_action *action, uint32_t *own) {
    const uint32_t x = own[scan->offset[action->source[0]]];
    const uint32_t y = own[scan->offset[action->source[1]]];
    const uint32_t z = own[scan->offset[action->source[2]]];
    own[0] = x;
    own[scan->layer] = y;
    own[2 * scan->layer] = z;
}

static inline gpyr_status open_patch(gpyr_context *context, gp_slab *slab, uint32_t *patch) {
    if (slab->patches == slab->capacity) {
        GP_TRY(gp_require_patches(context, slab->patches + 1));
        GP_TRY(gp_reserve(context, &slab->part, &slab->capacity, slab->patches + 1, sizeof *patch));
    }
    *patch = slab->part[slab->patches] = (uint32_t)slab->patches;
    slab->patches++;
    return GPYR_OK;
}

static gpyr_status note_join(gpyr_context *context, const scanner *scan, gp_action_join join,
                             int64_t pointel, const uint32_t *own) {
    const uint32_t a = own[scan->offset[join.a]];
    const uint32_t b = own[scan->offset[join.b]];
    gp_forest_join(scan->slab->part, a, b);
    if (join.axis == GP_TOUCH) {
        return GPYR_OK;
    }
    GP_TRY(gp_list_push(context, &scan->slab->merges, gp_patch_pair(a, b)));
    return gp_list_push(context, &scan->slab->merges,
                        gp_linel_pack((gp_linel){pointel, 2 * join.axis}));
}

__attribute__((noinline)) static gpyr_status apply_events(gpyr_context *context,
                                                          const scanner *scan,
                                                          const gp_action *action, int64_t pointel,
                                                          uint32_t *own) {
    gp_slab *slab = scan->slab;
    for (int axis = 0; axis < 3; axis++) {
        if (action->events & (GP_OPENS << axis)) {
            GP_TRY(open_patch(context, slab, &own[axis * scan->layer]));
        }
    }
    continue_patches(scan, action, own);
    for (int k = 0; k < action->join_count; k++) {
        GP_TRY(note_join(context, scan, action->joins[k], pointel, own));
    }
    if ((action->events & GP_IS_NODE) ||
        ((action->events & GP_MAY_LOOP) && starts_loop(scan->extraction, pointel, action->real))) {
        return gp_list_push(context, &slab->nodes, pointel);
    }
    return action->events & GP_IS_ROOT ? gp_list_push(context, &slab->roots, pointel) : GPYR_OK;
}

/* The precodes of 64 pointels, in two halves of six bits. */
typedef struct block {
    uint8_t low[GP_MASK_WIDTH], high[GP_MASK_WIDTH];
    uint64_t across_x, along_x; /* the pointels with a surfel of each kind */
} block;

static inline void read_block(const gp_boundary_3d *matrix, int64_t first, int64_t count,
                              block *read) {
    uint64_t low[GP_MASK_WIDTH / 8];
    uint64_t high[GP_MASK_WIDTH / 8];
    uint64_t either[GP_MASK_WIDTH / 8];
#pragma omp simd
    for (size_t k = 0; k < GP_LENGTH(low); k++) {
        const gp_quadrants q = gp_quadrants_at(matrix, first + 8 * (int64_t)k, 8);
        low[k] = q.own | q.back_u << 3;
        high[k] = q.back_v | q.back_both << 3;
        either[k] = low[k] | high[k];
    }
    memcpy(read->low, low, sizeof low);
    memcpy(read->high, high, sizeof high);
    read->across_x = gp_mask((const uint8_t *)either, 011) & gp_first_bits(count);
    read->along_x = gp_mask((const uint8_t *)either, 066) & gp_first_bits(count);
}

static inline unsigned precode_in(const block *read, int i) {
    return read->low[i] | (unsigned)read->high[i] << 6;
}

/* Gives the patches before `own` to the trail there, perhaps empty, from pointel i of a block. */
static inline void follow_trail(const scanner *scan, const block *read, int i, uint32_t *own) {
    const uint64_t ahead = (read->along_x & ~read->across_x) >> i;
    const int length = gp_popcount(ahead & ~(ahead + 1));
    const uint32_t y = own[scan->layer - 1];
    const uint32_t z = own[2 * scan->layer - 1];
    scan->slab->census[precode_in(read, i)] += length;
    int k = 0;
    do {
        fill(own + scan->layer + k, y);
        fill(own + 2 * scan->layer + k, z);
    } while ((k += STRIDE) < length);
}

/* Scans up to 64 pointels of one row, whose patches are at `own`. */
static inline gpyr_status scan_block(gpyr_context *context, const scanner *scan, int64_t first,
                                     int64_t count, uint32_t *own) {
    const gp_extraction *extraction = scan->extraction;
    int64_t *census = scan->slab->census;
    block read;
    read_block(&extraction->matrix, first, count, &read);

    uint64_t flat = read.across_x & ~read.along_x;
    census[ACROSS_X] += gp_popcount(flat);
    for (const int64_t row = extraction->matrix.step[2]; flat; flat &= flat - 1) {
        own[__builtin_ctzll(flat)] = own[__builtin_ctzll(flat) - row];
    }

    if (read.along_x & ~read.across_x & 1) {
        follow_trail(scan, &read, 0, own);
    }
    for (uint64_t left = read.along_x & read.across_x; left; left &= left - 1) {
        const int i = __builtin_ctzll(left);
        census[precode_in(&read, i)]++;
        const gp_action *action = &extraction->actions[precode_in(&read, i)];
        if (action->events) {
            GP_TRY(apply_events(context, scan, action, first + i, own + i));
        } else {
            continue_patches(scan, action, own + i);
        }
        if (i + 1 < GP_MASK_WIDTH) {
            follow_trail(scan, &read, i + 1, own + i + 1);
        }
    }
    return GPYR_OK;
}

GP_CLONED static gpyr_status scan_plane(gpyr_context *context, const scanner *scan, int64_t first) {
    const int64_t width = scan->extraction->matrix.step[2];
    for (int64_t row = 0; row < scan->plane_size; row += width) {
        for (int64_t at = row; at < row + width; at += GP_MASK_WIDTH) {
            GP_TRY(scan_block(context, scan, first + at, row + width - at, scan->patches + at));
        }
    }
    return GPYR_OK;
}

static void next_plane(scanner *scan) {
    uint32_t *last = scan->patches;
    scan->patches = scan->patches_before;
    scan->patches_before = last;

    gp_boundary_3d within = scan->extraction->matrix;
    within.step[4] = scan->patches - scan->patches_before;
    for (int bit = 0; bit < GP_SURFELS; bit++) {
        scan->offset[bit] = gp_bit_offset(&within, bit) + bit % 3 * scan->layer;
    }
}

/* Visits the surfels that rise from a plane to the next, in the one order that both slabs know:
 * to give each a patch of its own if `entering`, or else to list their patches. */
static gpyr_status cross_seam(gpyr_context *context, const scanner *scan, int64_t z,
                              bool entering) {
    const uint8_t *plane = scan->extraction->matrix.bytes + z * scan->plane_size;
    for (int64_t at = 0; at < scan->plane_size; at += GP_MASK_WIDTH) {
        for (int axis = 0; axis < 2; axis++) {
            uint64_t rising = gp_mask(plane + at, (uint8_t)(GP_FACET << axis)) &
                              gp_first_bits(scan->plane_size - at);
            for (; rising; rising &= rising - 1) {
                uint32_t *patch = scan->patches + axis * scan->layer + at + __builtin_ctzll(rising);
                if (entering) {
                    GP_TRY(open_patch(context, scan->slab, patch));
                } else {
                    GP_TRY(gp_list_push(context, &scan->slab->leaving, *patch));
                }
            }
        }
    }
    return GPYR_OK;
}

/* The first region that starts in slice z or later. */
static int64_t first_region_from(const gp_scene *scene, int64_t z) {
    const int64_t *size = scene->frame.lattice->size;
    int64_t low = 1;
    for (int64_t high = scene->region_count + 1; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (scene->regions[middle].first_pixel < z * size[0] * size[1]) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static gpyr_status note_fronts(gpyr_context *context, scanner *scan, int64_t z) {
    const gp_scene *scene = scan->extraction->scene;
    const int64_t *size = scene->frame.lattice->size;
    for (const int64_t end = first_region_from(scene, z + 1); scan->next_region < end;) {
        const int64_t voxel =
            scene->regions[scan->next_region++].first_pixel - z * size[0] * size[1];
        GP_TRY(gp_list_push(context, &scan->slab->fronts, scan->patches[voxel + voxel / size[0]]));
    }
    return GPYR_OK;
}

static gpyr_status scan_planes(gpyr_context *context, scanner *scan, int64_t begin, int64_t end) {
    if (begin > 0) {
        GP_TRY(cross_seam(context, scan, begin - 1, true));
    }
    for (int64_t z = begin; z < end; z++) {
        next_plane(scan);
        GP_TRY(scan_plane(context, scan, z * scan->plane_size));
        GP_TRY(note_fronts(context, scan, z));
    }
    scan->slab->parts = gp_forest_number(scan->slab->part, scan->slab->patches);
    return cross_seam(context, scan, end - 1, false);
}

gpyr_status gp_slab_scan(gpyr_context *context, const gp_extraction *extraction, int64_t begin,
                         int64_t end, gp_slab *slab) {
    const int64_t plane_size = extraction->matrix.step[4];
    /* fill() may go past the end, and layers that lie a power of two apart fight for the cache. */
    const int64_t layer = plane_size + 43 * STRIDE;
    uint32_t *planes = gp_alloc_zeroed(context, 2 * 3 * layer, sizeof *planes);
    if (!planes) {
        return GPYR_ERROR_MEMORY;
    }
    slab->first_region = first_region_from(extraction->scene, begin);
    scanner scan = {.extraction = extraction,
                    .slab = slab,
                    .plane_size = plane_size,
                    .layer = layer,
                    .patches = planes,
                    .patches_before = planes + 3 * layer,
                    .next_region = slab->first_region};
    const gpyr_status status = scan_planes(context, &scan, begin, end);
    gp_free(planes);
    return status;
}

void gp_slab_release(gp_slab *slab) {
    gpyr_list_free(&slab->leaving);
    gp_free(slab->part);
    gpyr_list_free(&slab->merges);
    gpyr_list_free(&slab->fronts);
    gpyr_list_free(&slab->nodes);
    gpyr_list_free(&slab->roots);
}
