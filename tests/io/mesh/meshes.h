/* Reading a mesh back, and measuring it with no help from the library. */
#ifndef TESTS_IO_MESH_MESHES_H
#define TESTS_IO_MESH_MESHES_H

#include "tests/support/support.h"

typedef struct face {
    int64_t corners[3];
    int64_t region;
    uint64_t label;
} face;

typedef struct mesh {
    double (*points)[3];
    face *faces;
    int64_t point_count, face_count;
} mesh;

/* PLY or OBJ, by what the file starts with. */
mesh read_mesh(const char *path);
void free_mesh(mesh *read);

typedef struct measures {
    int64_t faces, euler;
    double volume, area;
    double least[3], most[3];
} measures;

measures measure(const mesh *read, int64_t region);

/* Whether each edge has one face in each direction, and the faces at each vertex form one cycle. */
bool is_closed_manifold(const mesh *read);

/* Whether, but for those on the frame of an image, each triangle has a reversed twin. */
bool neighbours_coincide(const mesh *read, const int64_t *shape);

#endif
