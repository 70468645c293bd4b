/* Sheets depend only on which of the eight octants a region holds, so all 256 cases are tabulated.
 * A sheet is walked from surfel to surfel across the linels at the pointel, and named by its least
 * surfel. At each linel the surface turns round its own voxel, goes on flat, or turns onto the
 * diagonal voxel, in that order of preference, which keeps apart voxels that share only the
 * linel. */
#include "levels/mesh/sheets.h"

enum { VOXELS_A_PIECE = 1 << 16 };

/* The least surfel, as 3 * octant + axis, of the cycle through one. */
static uint8_t least_of_sheet(unsigned inside, int start, int start_axis) {
    int octant = start;
    int across = start_axis;
    int towards = (across + 1) % 3; /* the next linel lies between the octant and that neighbour */
    int least = GP_SHEETS;
    do {
        least = (int)gp_min(least, 3 * octant + across);
        const int along = 3 - across - towards;
        const int beside = octant ^ (1 << towards);
        const int diagonal = beside ^ (1 << across);
        if (!(inside >> beside & 1)) {
            across = towards;
        } else if (!(inside >> diagonal & 1)) {
            octant = beside;
        } else {
            octant = diagonal;
            across = towards;
        }
        towards = along;
    } while (octant != start || across != start_axis);
    return (uint8_t)least;
}

static void tabulate(gp_voxels *voxels) {
    uint32_t sheets[256] = {0};
    for (int octant = 0; octant < 8; octant++) {
        for (int axis = 0; axis < 3; axis++) {
            voxels->octant[octant] -= octant >> axis & 1 ? 0 : voxels->stride[axis];
            for (unsigned inside = 0; inside < 256; inside++) {
                if ((inside >> octant & 1) && !(inside >> (octant ^ (1 << axis)) & 1)) {
                    voxels->sheet[inside][octant][axis] = least_of_sheet(inside, octant, axis);
                    sheets[inside] |= UINT32_C(1) << voxels->sheet[inside][octant][axis];
                    voxels->several[inside] = gp_popcount(sheets[inside]) > 1;
                }
            }
        }
    }
}

typedef struct reading {
    const gpyr_pyramid *pyramid;
    int level;
    gp_voxels *voxels;
} reading;

static gpyr_status read_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const reading *job = user;
    const int64_t *size = gp_frame_of(job->pyramid)->lattice->size;
    const int64_t *stride = job->voxels->stride;
    for (int64_t row = begin; row < end; row++) {
        uint32_t *regions = job->voxels->regions + (row / size[1] + 1) * stride[2] +
                            (row % size[1] + 1) * stride[1] + 1;
        const gp_geometry *geometry = job->pyramid->scheme->geometry;
        if (geometry->row_regions) {
            geometry->row_regions(job->pyramid, job->level, row, regions);
            continue;
        }
        for (int64_t x = 0; x < size[0]; x++) {
            regions[x] =
                (uint32_t)geometry->pixel_region(job->pyramid, job->level, row * size[0] + x);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_voxels_read(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gp_voxels *voxels) {
    const int64_t *size = gp_frame_of(pyramid)->lattice->size;
    const int64_t plane = (size[0] + 2) * (size[1] + 2);
    *voxels = (gp_voxels){.stride = {1, size[0] + 2, plane}, .count = plane * (size[2] + 2)};
    voxels->regions = gp_alloc_zeroed(context, voxels->count, sizeof *voxels->regions);
    if (!voxels->regions) {
        return GPYR_ERROR_MEMORY;
    }
    tabulate(voxels);
    reading job = {pyramid, level, voxels};
    return gp_parallel(context, "reading regions", size[1] * size[2],
                       gp_pieces(VOXELS_A_PIECE, size[0]), read_rows, &job);
}

static inline uint32_t region_of(const gp_voxels *voxels, int64_t pointel, int octant) {
    return voxels->regions[pointel + voxels->octant[octant]];
}

/* The octants that have the region of one. */
static inline unsigned fellows_of(const gp_voxels *voxels, int64_t pointel, int octant) {
    const uint32_t region = region_of(voxels, pointel, octant);
    unsigned inside = 0;
    for (int k = 0; k < 8; k++) {
        inside |= (unsigned)(region_of(voxels, pointel, k) == region) << k;
    }
    return inside;
}

int gp_sheet_of(const gp_voxels *voxels, int64_t pointel, int octant, int axis) {
    return voxels->sheet[fellows_of(voxels, pointel, octant)][octant][axis];
}

bool gp_has_several_sheets(const gp_voxels *voxels, int64_t pointel, int octant) {
    return voxels->several[fellows_of(voxels, pointel, octant)];
}

bool gp_is_pinched(const gp_voxels *voxels, int64_t pointel, int axis) {
    const int across = (axis + 1) % 3;
    const int along = 1 << axis;
    const int u = 1 << across;
    const int v = 7 ^ along ^ u;
    const int64_t end = pointel + voxels->stride[axis];
    for (int a = 0; a <= u; a += u) {
        const int b = a ^ u ^ v;
        const uint32_t region = region_of(voxels, end, a);
        if (region == region_of(voxels, end, b) && region != region_of(voxels, end, a ^ u) &&
            region != region_of(voxels, end, a ^ v) &&
            gp_sheet_of(voxels, end, a, across) == gp_sheet_of(voxels, end, b, across) &&
            gp_sheet_of(voxels, pointel, a | along, across) ==
                gp_sheet_of(voxels, pointel, b | along, across)) {
            return true;
        }
    }
    return false;
}
