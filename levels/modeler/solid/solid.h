/* The modeler in 3D. The labels and the triangles are all that it is made from:
 *
 *   staircase.c   the first complex, two triangles a surfel, with flats.c to say what is flat
 *   simplify.c    makes it small and smooth, patch by patch, with the changes of change.h
 *   analytical.c  gives each surfel its triangle, and merges those of one into level 2
 *   sewing.c      writes the triangles as level 3
 *
 * Levels 0 to 2 are computed from the boundary matrix. The step to level 3 is not Definition 5: the
 * analytical level is made from the triangles, and links.c crosses it. */
#ifndef LEVELS_MODELER_SOLID_SOLID_H
#define LEVELS_MODELER_SOLID_SOLID_H

#include "levels/modeler/solid/complex.h"
#include "levels/topological/volume/volume.h"

#include <gpyr/solid.h>

/* The state of the scheme. */
typedef struct gp_solid {
    gp_volume volume;
    gp_complex complex;
    gp_ranks *surfels;
    uint32_t *owners; /* by rank of a surfel, the triangle that crosses its needle */
} gp_solid;

enum { GP_TRIANGLE_DARTS = 12, GP_SIDE_DARTS = 6 };

static inline uint32_t gp_solid_vertex(const gp_complex *complex, gpyr_dart dart) {
    return complex->triangles[dart / GP_TRIANGLE_DARTS].vertex[(dart % GP_SIDE_DARTS + 1) / 2 % 3];
}

static inline uint32_t gp_solid_region(const gp_complex *complex, gpyr_dart dart) {
    return complex->triangles[dart / GP_TRIANGLE_DARTS].region[dart / GP_SIDE_DARTS % 2];
}

static inline uint32_t gp_owner_of(const gp_solid *solid, int64_t surfel) {
    return solid->owners[gp_rank(solid->surfels, surfel)];
}

/* Fills `owners`. GPYR_ERROR_INVALID unless the triangles cross the needles as complex.h says. */
gpyr_status gp_find_owners(gpyr_context *context, const gp_solid *solid, uint32_t *owners);

/* Sets the linels of level 2 in a matrix that has only facets, and counts its cells and darts. */
gpyr_status gp_merge_surfels(gpyr_context *context, gp_solid *solid, int64_t *darts);

/* The standard model of a triangle's plane. */
void gp_standard_plane(const gp_facet *facet, gpyr_half_space bounds[2]);

/* The 3-G-map of a complex. GPYR_ERROR_INVALID unless it encloses its regions. */
gpyr_status gp_sew_triangles(gpyr_context *context, const gp_complex *complex, gpyr_map **map,
                             int64_t *edges);

/* The surfel of a grid dart, whether or not it is a border. */
int64_t gp_dart_surfel(const gp_scene *scene, gpyr_dart dart);

/* Links level 3, which has its map, to the pyramid's level 2. */
gpyr_status gp_solid_link(gpyr_context *context, const gpyr_pyramid *pyramid, gp_level *level);

/* The hooks of the scheme. */
gpyr_status gp_solid_check(gpyr_context *context, const gpyr_pyramid *pyramid);
extern const gp_geometry gp_solid_geometry;
extern const struct gp_digitiser gp_solid_digitiser;

#endif
