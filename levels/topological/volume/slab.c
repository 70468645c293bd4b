/* The scan of a slab: one action at each pointel of the boundary.
 *
 * The precode picks the action. Most only copy patch numbers from earlier surfels to the
 * pointel's own three, so two planes of numbers are enough. Nothing is joined here: patches that
 * meet are listed for the survey. Eight pointels without a surfel are skipped at once. */
#include "levels/topological/volume/slab.h"

typedef struct scanner {
    const gp_extraction *extraction;
    gp_slab *slab;
    int64_t plane_size;
    /* The patches of each pointel's three own surfels, in this plane and the one before. */
    uint32_t *patches, *patches_before;
    int64_t offset[GP_SURFELS]; /* from a pointel's own patches to that of a bit of its precode */
    int64_t next_region;
} scanner;

static inline gpyr_status push(gpyr_context *context, gpyr_list *list, int64_t item) {
    if (list->count == list->capacity) {
        return gpyr_list_push(context, list, item);
    }
    list->items[list->count++] = item;
    return GPYR_OK;
}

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

static inline void continue_patches(const int64_t *offset, const gp_action *action, uint32_t *own) {
    const uint32_t x = own[offset[action->source[0]]];
    const uint32_t y = own[offset[action->source[1]]];
    const uint32_t z = own[offset[action->source[2]]];
    own[0] = x;
    own[1] = y;
    own[2] = z;
}

static gpyr_status note_join(gpyr_context *context, const scanner *scan, gp_action_join join,
                             int64_t pointel, const uint32_t *own) {
    const uint32_t a = own[scan->offset[join.a]];
    const uint32_t b = own[scan->offset[join.b]];
    if (join.axis == GP_TOUCH) {
        return push(context, &scan->slab->touches, gp_patch_pair(a, b));
    }
    GP_TRY(push(context, &scan->slab->merges, gp_patch_pair(a, b)));
    return push(context, &scan->slab->merges, gp_linel_pack((gp_linel){pointel, 2 * join.axis}));
}

static gpyr_status apply_events(gpyr_context *context, const scanner *scan, const gp_action *action,
                                int64_t pointel, uint32_t *own) {
    gp_slab *slab = scan->slab;
    for (int axis = 0; axis < 3; axis++) {
        if (action->events & (GP_OPENS << axis)) {
            own[axis] = (uint32_t)slab->patches++;
        }
    }
    continue_patches(scan->offset, action, own);
    for (int k = 0; k < action->join_count; k++) {
        GP_TRY(note_join(context, scan, action->joins[k], pointel, own));
    }
    if ((action->events & GP_IS_NODE) ||
        ((action->events & GP_MAY_LOOP) && starts_loop(scan->extraction, pointel, action->real))) {
        return push(context, &slab->nodes, pointel);
    }
    return action->events & GP_IS_ROOT ? push(context, &slab->roots, pointel) : GPYR_OK;
}

static gpyr_status scan_plane(gpyr_context *context, const scanner *scan, int64_t first) {
    const gp_boundary_3d matrix = scan->extraction->matrix;
    const gp_action *actions = scan->extraction->actions;
    int64_t *census = scan->slab->census;
    for (int64_t at = 0; at < scan->plane_size; at += 8) {
        const gp_quadrants q = gp_quadrants_at(&matrix, first + at, 8);
        const uint64_t halves[2] = {q.own | q.back_u << 3, q.back_v | q.back_both << 3};
        if (!(halves[0] | halves[1])) {
            continue;
        }
        uint8_t lanes[2][8];
        memcpy(lanes, halves, sizeof lanes);
        const int64_t count = gp_min(8, scan->plane_size - at);
        for (int64_t k = 0; k < count; k++) {
            const unsigned precode = lanes[0][k] | (unsigned)lanes[1][k] << 6;
            if (!precode) {
                continue;
            }
            census[precode]++;
            const gp_action *action = &actions[precode];
            uint32_t *own = scan->patches + 3 * (at + k);
            if (action->events) {
                GP_TRY(apply_events(context, scan, action, first + at + k, own));
            } else {
                continue_patches(scan->offset, action, own);
            }
        }
    }
    return GPYR_OK;
}

static void next_plane(scanner *scan) {
    uint32_t *last = scan->patches;
    scan->patches = scan->patches_before;
    scan->patches_before = last;

    gp_boundary_3d within = scan->extraction->matrix;
    within.step[4] = (scan->patches - scan->patches_before) / 3;
    for (int bit = 0; bit < GP_SURFELS; bit++) {
        scan->offset[bit] = 3 * gp_bit_offset(&within, bit) + bit % 3;
    }
}

/* Visits the surfels that rise from a plane to the next, in the one order that both slabs know:
 * to give each a patch of its own if `entering`, or else to list their patches. */
static gpyr_status cross_seam(gpyr_context *context, const scanner *scan, int64_t z,
                              bool entering) {
    const uint8_t *plane = scan->extraction->matrix.bytes + z * scan->plane_size;
    for (int64_t at = 0; at < scan->plane_size; at++) {
        for (unsigned axes = plane[at] & 3U * GP_FACET; axes; axes &= axes - 1) {
            uint32_t *patch = scan->patches + 3 * at + __builtin_ctz(axes);
            if (entering) {
                *patch = (uint32_t)scan->slab->patches++;
            } else {
                GP_TRY(push(context, &scan->slab->leaving, *patch));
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
        GP_TRY(push(context, &scan->slab->fronts, scan->patches[3 * (voxel + voxel / size[0])]));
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
    return cross_seam(context, scan, end - 1, false);
}

gpyr_status gp_slab_scan(gpyr_context *context, const gp_extraction *extraction, int64_t begin,
                         int64_t end, gp_slab *slab) {
    const int64_t plane_size = extraction->matrix.step[4];
    uint32_t *planes = gp_alloc_zeroed(context, 2 * 3 * plane_size, sizeof *planes);
    if (!planes) {
        return GPYR_ERROR_MEMORY;
    }
    slab->first_region = first_region_from(extraction->scene, begin);
    scanner scan = {.extraction = extraction,
                    .slab = slab,
                    .plane_size = plane_size,
                    .patches = planes,
                    .patches_before = planes + 3 * plane_size,
                    .next_region = slab->first_region};
    const gpyr_status status = scan_planes(context, &scan, begin, end);
    gp_free(planes);
    return status;
}

void gp_slab_release(gp_slab *slab) {
    gpyr_list_free(&slab->leaving);
    gpyr_list_free(&slab->touches);
    gpyr_list_free(&slab->merges);
    gpyr_list_free(&slab->fronts);
    gpyr_list_free(&slab->nodes);
    gpyr_list_free(&slab->roots);
}
