/* Mending a mesh that was read: equal points, and faces that have shrunk to nothing. */
#include "gmap/hash.h"
#include "levels/mesh/mesh.h"

#include <string.h>

gpyr_status gp_mesh_weld(gpyr_context *context, gpyr_mesh *mesh) {
    uint64_t size = 1;
    while (size <= (uint64_t)mesh->point_count * 3 / 2) {
        size *= 2;
    }
    uint32_t *slots = gp_alloc_zeroed(context, (int64_t)size, sizeof *slots); /* a point plus one */
    uint32_t *number = slots ? gp_alloc(context, mesh->point_count, sizeof *number) : NULL;
    if (!number) {
        gp_free(slots);
        return GPYR_ERROR_MEMORY;
    }
    uint32_t kept = 0;
    for (int64_t point = 0; point < mesh->point_count; point++) {
        const double *at = mesh->points[point];
        uint64_t slot = gp_hash_reals(at, 3) & (size - 1);
        for (; slots[slot]; slot = (slot + 1) & (size - 1)) {
            const double *other = mesh->points[slots[slot] - 1];
            if (other[0] == at[0] && other[1] == at[1] && other[2] == at[2]) {
                break;
            }
        }
        if (!slots[slot]) {
            memmove(mesh->points[kept], at, sizeof *mesh->points);
            slots[slot] = ++kept;
        }
        number[point] = slots[slot] - 1;
    }
    mesh->point_count = kept;
    for (int64_t k = 0; k < mesh->corner_count; k++) {
        mesh->corners[k] = number[mesh->corners[k]];
    }
    gp_free(slots);
    gp_free(number);
    return GPYR_OK;
}

void gp_mesh_drop_collapsed(gpyr_mesh *mesh) {
    int64_t faces = 0, kept = 0;
    for (int64_t face = 0, begin = 0; face < mesh->face_count; face++) {
        const int64_t end = gp_face_start(mesh, face + 1), first = kept;
        uint32_t previous = mesh->corners[end - 1];
        for (; begin < end; begin++) {
            if (mesh->corners[begin] != previous) {
                previous = mesh->corners[kept++] = mesh->corners[begin];
            }
        }
        kept = kept - first < 3 ? first : kept;
        faces += kept > first;
        if (mesh->starts) {
            mesh->starts[faces] = kept;
        }
    }
    mesh->dropped += mesh->face_count - faces;
    mesh->face_count = faces;
    mesh->corner_count = kept;
    mesh->part_count = 0;
}
