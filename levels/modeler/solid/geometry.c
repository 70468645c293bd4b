/* What the levels of a 3D modeler answer about their geometry. Below the triangles they are the
 * levels of the intervoxel matrix. */
#include "levels/mesh/mesh.h"
#include "levels/modeler/solid/needles.h"
#include "levels/modeler/solid/solid.h"
#include "levels/topological/volume/surfels.h"

static const gp_complex *complex_of(const gpyr_pyramid *pyramid) {
    return &((const gp_solid *)pyramid->state)->complex;
}

static gpyr_point vertex(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (level < GPYR_LEVEL_EUCLIDEAN) {
        return gp_pointel_point(gp_frame_of(pyramid)->lattice, dart / GP_FLAGS);
    }
    const int32_t *at = complex_of(pyramid)->points[gp_solid_vertex(complex_of(pyramid), dart)];
    return (gpyr_point){(double)at[0] / GP_STEPS, (double)at[1] / GP_STEPS,
                        (double)at[2] / GP_STEPS};
}

static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    const gpyr_dart other = gp_alpha(pyramid->levels[level].map, 0, dart);
    GP_TRY(gp_path_push(context, path, vertex(pyramid, level, dart)));
    return gp_path_push(context, path, vertex(pyramid, level, other));
}

static int64_t dart_region(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gp_scene *scene = gp_scene_of(pyramid);
    return level < GPYR_LEVEL_EUCLIDEAN
               ? gp_scene_region(scene, gp_dart_pixel(scene->frame.lattice, dart))
               : gp_solid_region(complex_of(pyramid), dart);
}

typedef struct painter {
    const gp_scene *scene;
    gpyr_image *image;
    uint64_t *starts; /* the voxels that come just after a triangle along x */
    gpyr_label label;
} painter;

static bool paint_start(void *user, const gp_needle *needle) {
    const painter *job = user;
    const int64_t *size = job->scene->frame.lattice->size;
    const int64_t *at = needle->pointel;
    if (needle->owned && at[0] < size[0]) {
        const int64_t voxel = (at[2] * size[1] + at[1]) * size[0] + at[0];
        gp_bits_add(job->starts, voxel);
        gp_integer_fill(job->image->layout.type, job->image->samples, voxel, 1, job->label);
    }
    return true;
}

/* Along x, each voxel has the label that lies beyond the last triangle before its centre. */
static gpyr_status draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image) {
    if (level < GPYR_LEVEL_EUCLIDEAN) {
        return gp_volume_draw(context, pyramid, level, image);
    }
    painter job = {.scene = gp_scene_of(pyramid)};
    const int64_t voxels = job.scene->frame.lattice->pixels;
    GP_TRY(gp_scene_canvas(context, job.scene, &job.image));
    job.starts = gp_bits_create(context, voxels);
    if (!job.starts) {
        gpyr_image_free(job.image);
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t t = 0; t < complex_of(pyramid)->triangle_count; t++) {
        const gp_facet facet = gp_complex_facet(complex_of(pyramid), t);
        job.label = job.scene->regions[facet.is.region[facet.normal.at[0] > 0]].label;
        gp_visit_needles(&facet, 0, paint_start, &job);
    }
    const gpyr_type type = job.image->layout.type;
    for (int64_t start = 0, end = 0; start < voxels; start = end) {
        do {
            end++;
        } while (end < voxels && !gp_bits_has(job.starts, end));
        gp_integer_fill(type, job.image->samples, start, end - start,
                        gp_integer_get(type, job.image->samples, start));
    }
    gp_free(job.starts);
    *image = job.image;
    return GPYR_OK;
}

/* Adds one side of a triangle, given by its first dart. A surface's own vertices are the orbits of
 * alpha_1 and alpha_2, the `sheets`. */
static gpyr_status add_side(gpyr_context *context, const gp_complex *complex,
                            const uint32_t *sheets, gpyr_dart first, gpyr_mesh *mesh) {
    const bool front = first % GP_TRIANGLE_DARTS != 0;
    uint32_t corners[3];
    for (int k = 0; k < 3; k++) {
        const gpyr_dart dart = first + 2 * (front ? 2 - k : k);
        const int32_t *at = complex->points[gp_solid_vertex(complex, dart)];
        const gp_mesh_vertex point = {{(uint32_t)at[0], (uint32_t)at[1], (uint32_t)at[2]}};
        GP_TRY(gp_mesh_keyed_point(context, mesh, sheets[dart], point, &corners[k]));
    }
    const gpyr_dart opposite = first + (front ? -GP_SIDE_DARTS : GP_SIDE_DARTS);
    return gp_mesh_add_triangle(context, mesh, corners, gp_solid_region(complex, opposite));
}

/* `lists` has room to chain the sides of each region: a head for each, then a link for each side.
 */
static gpyr_status add_regions(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const uint64_t *chosen, const uint32_t *sheets, uint32_t *lists,
                               gpyr_mesh *mesh) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_complex *complex = complex_of(pyramid);
    uint32_t *next = lists + scene->region_count + 1;
    for (int64_t side = 2 * complex->triangle_count - 1; side >= 0; side--) {
        uint32_t *head = &lists[gp_solid_region(complex, GP_SIDE_DARTS * side)];
        next[side] = *head;
        *head = (uint32_t)side + 1;
    }
    for (int64_t region = 1; region <= scene->region_count; region++) {
        if (gp_bits_has(chosen, region)) {
            GP_TRY(gp_mesh_open_part(context, mesh, region, scene->regions[region].label));
            for (int64_t link = lists[region]; link; link = next[link - 1]) {
                GP_TRY(add_side(context, complex, sheets, GP_SIDE_DARTS * (link - 1), mesh));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status mesh_of(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           const uint64_t *chosen, gpyr_mesh *mesh) {
    if (level < GPYR_LEVEL_EUCLIDEAN) {
        return gp_mesh_staircase(context, pyramid, level, chosen, mesh);
    }
    mesh->unit = GP_STEPS;
    uint32_t *sheets = NULL;
    int64_t count = 0;
    GP_TRY(gp_number_orbits(context, pyramid->levels[level].map, GPYR_ALPHA(1) | GPYR_ALPHA(2),
                            &sheets, &count));
    count = gp_scene_of(pyramid)->region_count + 1 + 2 * complex_of(pyramid)->triangle_count;
    uint32_t *lists = gp_alloc_zeroed(context, count, sizeof *lists);
    const gpyr_status status =
        lists ? add_regions(context, pyramid, chosen, sheets, lists, mesh) : GPYR_ERROR_MEMORY;
    gp_free(sheets);
    gp_free(lists);
    return status;
}

const gp_geometry gp_solid_geometry = {
    GP_SCENE_GEOMETRY,          .kind = GP_SCHEME_MODELER, .draw = draw,   .edge_path = edge_path,
    .dart_region = dart_region, .vertex = vertex,          .mesh = mesh_of};
