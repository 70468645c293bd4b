/* The inside of a mesh: what a level gives, what the writers take, and what the readers make. */
#ifndef LEVELS_MESH_MESH_H
#define LEVELS_MESH_MESH_H

#include "gmap/table.h"
#include "levels/geometry/geometry.h"

#include <gpyr/triangles.h>

/* A point of an image in steps, of which the mesh's `unit` make a voxel; x first. */
typedef struct gp_mesh_vertex {
    uint32_t steps[3];
} gp_mesh_vertex;

/* A run of faces with one label. Its points and faces go up to those of the next part; in a mesh
 * that was read, faces may use any points. */
typedef struct gp_mesh_part {
    int64_t region;
    gpyr_label label;
    int64_t first_point, first_face;
} gp_mesh_part;

/* Start from {0}. */
struct gpyr_mesh {
    gp_mesh_part *parts; /* and one more to end the last */
    int64_t part_count, part_capacity;
    bool signed_labels;

    /* The points are `vertices`, which take half the room, unless `unit` is 0. */
    uint32_t unit;
    gp_mesh_vertex *vertices;
    double (*points)[3];
    int64_t point_count, point_capacity;

    /* Face f has the corners from starts[f] up to starts[f + 1]; without `starts`, three. */
    uint32_t *corners;
    int64_t *starts;
    int64_t corner_count, face_count, start_capacity;
    int64_t corner_capacity; /* in threes */
    bool solids;             /* the faces are tetrahedra and hexahedra instead */

    int64_t dropped; /* faces that were left out, for having under three corners */

    bool sided;       /* `across` is wanted */
    uint32_t *across; /* by face: the region that it faces */
    int64_t across_capacity;

    bool world;    /* `affine` applies to `vertices` */
    bool mirrored; /* it turns surfaces inside out */
    double affine[3][4];

    gp_table known; /* by key, the points of the last part */
};

/* ---- For the `mesh` of a scheme's gp_geometry ----
 * It sets `unit`, a power of two up to 64. Then, for each region of the bit set `chosen` in
 * increasing order, it opens a part and adds its points and triangles. */

gpyr_status gp_mesh_open_part(gpyr_context *context, gpyr_mesh *mesh, int64_t region,
                              gpyr_label label);

/* The open part's point of a key, which is not negative; it is made at `at` if the key is new. For
 * a manifold, each sheet of a region at a pinch needs a key of its own. */
gpyr_status gp_mesh_keyed_point(gpyr_context *context, gpyr_mesh *mesh, int64_t key,
                                gp_mesh_vertex at, uint32_t *point);

/* A point that the caller knows to be new. */
gpyr_status gp_mesh_new_point(gpyr_context *context, gpyr_mesh *mesh, gp_mesh_vertex at,
                              uint32_t *point);

/* Moves the parts of other meshes, which keep their room, to the end of this one. */
gpyr_status gp_mesh_take(gpyr_context *context, gpyr_mesh *mesh, gpyr_mesh *const *others,
                         int count);

/* Seen from the region `across`, with x, y and z right-handed, the corners turn anticlockwise. */
gpyr_status gp_mesh_add_triangle(gpyr_context *context, gpyr_mesh *mesh, const uint32_t corners[3],
                                 uint32_t across);

/* Two triangles a surfel: the mesh of a scheme, or of a level, that has no other. */
gpyr_status gp_mesh_staircase(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              const uint64_t *chosen, gpyr_mesh *mesh);

/* ---- For readers and writers ---- */

/* gpyr_mesh_create() into a mesh of zeros, which the caller releases even after a failure. Faces
 * are not cut into triangles. */
gpyr_status gp_mesh_of_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_mesh_options *options, gpyr_mesh *mesh);

/* Its first half, on an image: sets the coordinates, and makes the bit set of the chosen regions,
 * which the caller frees even after a failure. */
gpyr_status gp_mesh_begin(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const gpyr_mesh_options *options, gpyr_mesh *mesh, uint64_t **chosen);

gpyr_status gp_mesh_add_point(gpyr_context *context, gpyr_mesh *mesh, const double at[3]);
gpyr_status gp_mesh_add_corner(gpyr_context *context, gpyr_mesh *mesh, uint32_t point);
/* Makes a face of the corners added since the last. */
gpyr_status gp_mesh_close_face(gpyr_context *context, gpyr_mesh *mesh);
/* Opens a part for the next face, unless the last has this label. */
gpyr_status gp_mesh_use_label(gpyr_context *context, gpyr_mesh *mesh, gpyr_label label);
/* Ends the last part. */
gpyr_status gp_mesh_finish(gpyr_context *context, gpyr_mesh *mesh);

void gp_mesh_release(gpyr_mesh *mesh);

/* A new list of the parts, by label and then in their order; and where in such a list the label
 * after that of item `k` starts. */
gpyr_status gp_parts_by_label(gpyr_context *context, const gpyr_mesh *mesh,
                              const gp_mesh_part ***parts);
int64_t gp_next_label(const gp_mesh_part *const *parts, int64_t count, int64_t k);

/* Cuts each face into triangles. */
gpyr_status gp_mesh_triangulate(gpyr_context *context, gpyr_mesh *mesh);

/* Makes equal `points` one. */
gpyr_status gp_mesh_weld(gpyr_context *context, gpyr_mesh *mesh);

/* Drops corners that repeat the one before, faces that are left under three, and the parts. */
void gp_mesh_drop_collapsed(gpyr_mesh *mesh);

/* Its length is twice the face's area. */
void gp_face_normal(const gpyr_mesh *mesh, int64_t face, double normal[3]);

/* Whether a level has no image but a GPYR_POSITION, of its own or else in the base. The next two
 * need that. */
bool gp_has_positions(const gpyr_pyramid *pyramid, int level);
gpyr_status gp_dart_position(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, const double **at);
gpyr_status gp_mesh_of_faces(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_mesh *mesh);

static inline int64_t gp_face_start(const gpyr_mesh *mesh, int64_t face) {
    return mesh->starts ? mesh->starts[face] : 3 * face;
}

static inline int64_t gp_face_size(const gpyr_mesh *mesh, int64_t face) {
    return mesh->starts ? mesh->starts[face + 1] - mesh->starts[face] : 3;
}

/* Only triangles are ever mirrored. */
static inline uint32_t gp_face_corner(const gpyr_mesh *mesh, int64_t face, int64_t k) {
    return mesh->corners[gp_face_start(mesh, face) + (mesh->mirrored ? 2 - k : k)];
}

static inline double gp_mesh_coordinate(const gpyr_mesh *mesh, int64_t point, int axis) {
    if (mesh->unit == 0) {
        return mesh->points[point][axis];
    }
    const uint32_t *steps = mesh->vertices[point].steps;
    if (!mesh->world) {
        return steps[axis] / (double)mesh->unit;
    }
    const double *row = mesh->affine[axis];
    return (row[0] * steps[0] + row[1] * steps[1] + row[2] * steps[2]) / mesh->unit + row[3];
}

/* The determinant of the linear part of an affine, given as its 12 numbers. */
double gp_affine_volume(const double *affine);

#endif
