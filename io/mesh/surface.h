/* The boundaries of regions as triangles, whatever the file format. */
#ifndef IO_MESH_SURFACE_H
#define IO_MESH_SURFACE_H

#include "levels/geometry/geometry.h"

/* In half voxels, x first. */
typedef struct gp_mesh_vertex {
    uint32_t halves[3];
} gp_mesh_vertex;

/* Seen from outside its region, with x, y and z right-handed, it turns anticlockwise. */
typedef struct gp_triangle {
    uint32_t corners[3];
} gp_triangle;

/* A region. Its vertices and triangles go up to those of the next part. */
typedef struct gp_mesh_part {
    int64_t region;
    gpyr_label label;
    int64_t first_vertex, first_triangle;
} gp_mesh_part;

typedef struct gp_mesh {
    gp_mesh_part *parts; /* by increasing region, and one more to end the last */
    int64_t part_count;
    bool signed_labels;
    gp_mesh_vertex *vertices;
    int64_t vertex_count, vertex_capacity;
    gp_triangle *triangles;
    int64_t triangle_count, triangle_capacity;
} gp_mesh;

/* Meshes the regions in the bit set `chosen`, of a level of a pyramid with a 3D image. `*mesh`
 * starts as zeros; release it whether or not this fails. */
gpyr_status gp_mesh_build(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const uint64_t *chosen, gp_mesh *mesh);
void gp_mesh_release(gp_mesh *mesh);

#endif
