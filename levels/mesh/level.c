/* The mesh of a level: which regions, whose triangles, and in which coordinates. */
#include "gmap/sort.h"
#include "levels/geometry/sequel.h"
#include "levels/mesh/mesh.h"

#include <math.h>
#include <string.h>

static gpyr_status use_affine(gpyr_context *context, const gp_metadata *metadata, gpyr_mesh *mesh) {
    if (!metadata->has_affine) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the image has no affine or spacing, so there are no world coordinates; "
                       "give --spacing when building");
    }
    memcpy(mesh->affine, metadata->affine, sizeof mesh->affine);
    const double volume = gp_affine_volume((const double *)mesh->affine);
    mesh->world = true;
    mesh->mirrored = volume < 0;
    return isnormal(volume) ? GPYR_OK
                            : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                                      "the image's affine gives its voxels no volume");
}

static gpyr_status choose_regions(gpyr_context *context, const gpyr_mesh_options *options,
                                  int64_t count, uint64_t *chosen) {
    if (options->region_count < 0 || (options->region_count > 0 && !options->regions)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no list of %" PRId64 " regions",
                       options->region_count);
    }
    for (int64_t k = 0; k < (options->region_count ? options->region_count : count); k++) {
        const int64_t region = options->region_count ? options->regions[k] : k + 1;
        if (region < 1 || region > count) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "there is no region %" PRId64 ": the level has regions 1 to %" PRId64,
                           region, count);
        }
        gp_bits_add(chosen, region);
    }
    return GPYR_OK;
}

static gpyr_status omit_labels(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               const gpyr_mesh_options *options, uint64_t *chosen) {
    if (options->omit_count < 0 || !options->omit) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no list of %" PRId64 " labels",
                       options->omit_count);
    }
    int64_t *omit = gp_duplicate(context, options->omit, options->omit_count, sizeof *omit);
    if (!omit) {
        return GPYR_ERROR_MEMORY;
    }
    gp_list_sort(&(gpyr_list){.items = omit, .count = options->omit_count}, 1);
    for (int64_t region = gpyr_pyramid_region_count(pyramid, level); region > 0; region--) {
        const gpyr_label label = gp_region_label(pyramid, level, region);
        if (gp_sorted_find(omit, 0, options->omit_count, (int64_t)label) != GPYR_NONE) {
            gp_bits_remove(chosen, region);
        }
    }
    gp_free(omit);
    return GPYR_OK;
}

gpyr_status gp_mesh_begin(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const gpyr_mesh_options *options, gpyr_mesh *mesh, uint64_t **chosen) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    const gpyr_mesh_options wanted = options ? *options : (gpyr_mesh_options){0};
    const gp_frame *frame = gp_frame_of(pyramid);
    GP_TRY(wanted.world ? use_affine(context, &frame->metadata, mesh) : GPYR_OK);
    mesh->signed_labels = gp_has_labels(pyramid) && gp_type_is_signed(frame->layout.type);
    const int64_t count = gpyr_pyramid_region_count(pyramid, level);
    *chosen = gp_bits_create(context, count + 1);
    GP_TRY(*chosen ? choose_regions(context, &wanted, count, *chosen) : GPYR_ERROR_MEMORY);
    return wanted.omit_count ? omit_labels(context, pyramid, level, &wanted, *chosen) : GPYR_OK;
}

gpyr_status gp_mesh_of_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_mesh_options *options, gpyr_mesh *mesh) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_mesh_options wanted = options ? *options : (gpyr_mesh_options){0};
    GP_TRY(gp_require_level(context, pyramid, level));
    if (gp_has_positions(pyramid, level)) {
        if (wanted.world || wanted.region_count || wanted.omit_count) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the pyramid of a mesh has no regions to choose, and no other "
                           "coordinates than its own");
        }
        return gp_mesh_of_faces(context, pyramid, level, mesh);
    }
    GP_TRY(gp_require_image_level(context, pyramid, level));
    const gp_frame *frame = gp_frame_of(pyramid);
    if (frame->layout.dimension != 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a mesh needs a 3D image, and this one is %dD",
                       frame->layout.dimension);
    }
    uint64_t *chosen = NULL;
    gpyr_status status = gp_mesh_begin(context, pyramid, level, options, mesh, &chosen);
    if (status == GPYR_OK) {
        const gpyr_pyramid own = gp_own_view(pyramid);
        status = own.scheme->geometry->mesh && level < own.count
                     ? own.scheme->geometry->mesh(context, &own, level, chosen, mesh)
                     : gp_mesh_staircase(context, pyramid, level, chosen, mesh);
    }
    gp_free(chosen);
    return status == GPYR_OK ? gp_mesh_finish(context, mesh) : status;
}

gpyr_status gpyr_mesh_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const gpyr_mesh_options *options, gpyr_mesh **mesh) {
    gpyr_mesh *made = gp_alloc_zeroed(context, 1, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    made->sided = true;
    gpyr_status status = gp_mesh_of_level(context, pyramid, level, options, made);
    if (status == GPYR_OK) {
        status = gp_mesh_triangulate(context, made);
    }
    if (status == GPYR_OK) {
        *mesh = made;
    } else {
        gpyr_mesh_free(made);
    }
    return status;
}
