/* How the surfels of a region hang together about a pointel.
 *
 * The eight voxels about a pointel are its *octants*: bit a of an octant is set on the positive
 * side along axis a. A region's surfels there form cycles, its *sheets*, each of which is one
 * vertex of the mesh. As in the map, voxels that share only a linel are on different sides of it.
 */
#ifndef LEVELS_MESH_SHEETS_H
#define LEVELS_MESH_SHEETS_H

#include "levels/geometry/geometry.h"

enum { GP_SHEETS = 24 };

/* The region of each voxel, with a layer of the outside all round. A pointel has the index of the
 * voxel whose least corner it is. */
typedef struct gp_voxels {
    uint32_t *regions;
    int64_t stride[3];
    int64_t count;
    int64_t octant[8]; /* from a pointel to its voxels */
    /* By the set of a region's octants, one of them, and the axis across a surfel of it: a number
     * below GP_SHEETS that the surfels of one sheet share. */
    uint8_t sheet[256][8][3];
    bool several[256]; /* that set has more than one sheet */
} gp_voxels;

/* Release `regions` with gp_free(), whether or not this fails. */
gpyr_status gp_voxels_read(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gp_voxels *voxels);

/* The sheet of the surfel of an octant across an axis, which must bound that octant's region. */
int gp_sheet_of(const gp_voxels *voxels, int64_t pointel, int octant, int axis);

/* Whether the region of an octant has several sheets at the pointel. */
bool gp_has_several_sheets(const gp_voxels *voxels, int64_t pointel, int octant);

/* Whether some region passes twice along the linel from a pointel, with one sheet at each end. */
bool gp_is_pinched(const gp_voxels *voxels, int64_t pointel, int axis);

#endif
