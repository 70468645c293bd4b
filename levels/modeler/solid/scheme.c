/* The scheme: building, saving and loading. A file holds the triangles, and loading makes the upper
 * levels from them just as building does; so it follows no id of the file's maps. */
#include "levels/modeler/solid/scheme.h"

#include "levels/modeler/solid/solid.h"
#include "levels/scene/store.h"
#include "levels/topological/volume/surfels.h"

static void release(void *state) {
    gp_solid *solid = state;
    gp_complex_release(&solid->complex);
    gp_free(solid->surfels);
    gp_free(solid->owners);
    gp_scene_free(state);
}

static gpyr_status vouch(gpyr_context *context, const gpyr_pyramid *pyramid, bool *sound) {
    (void)context, (void)pyramid;
    *sound = true;
    return GPYR_OK;
}

static gpyr_status check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    return gp_scene_check(context, gp_scene_of(pyramid));
}

static gpyr_status save_triangles(gpyr_context *context, const gp_complex *complex,
                                  gp_store *store) {
    GP_TRY(gp_write_table(context, store, "solid/points", GPYR_INT32, complex->vertex_count, 3,
                          complex->points));
    return gp_write_table(context, store, "solid/triangles", GPYR_UINT32, complex->triangle_count,
                          5, complex->triangles);
}

static gpyr_status save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gp_solid *solid = pyramid->state;
    GP_TRY(gp_volume_save(context, pyramid, store));
    GP_TRY(save_triangles(context, &solid->complex, store));
    return gp_write_table(context, store, "solid/surfel_triangle", GPYR_UINT32,
                          solid->volume.scene.facet_count, 0, solid->owners);
}

static const gp_scheme scheme = {.name = "modeler",
                                 .fixed_levels = true,
                                 .release = release,
                                 .vouch = vouch,
                                 .check_source = check_source,
                                 .check = gp_solid_check,
                                 .count_cells = gp_volume_count_cells,
                                 .save = save,
                                 .geometry = &gp_solid_geometry,
                                 .digitiser = &gp_solid_digitiser};

static void keep_only_facets(gp_scene *scene) {
    for (int64_t at = 0; at < scene->frame.lattice->pointels; at += 8) {
        const uint64_t word = gp_load(scene->boundary + at, 8);
        const uint64_t facets = word & GP_LANES(GP_FACETS);
        if (facets != word) {
            memcpy(scene->boundary + at, &facets, sizeof facets);
        }
    }
}

/* The topological scheme's survey gives the inclusion tree, and the cells of levels 0 and 1. */
static gpyr_status survey(gpyr_context *context, gp_solid *solid) {
    gp_scene *scene = &solid->volume.scene;
    const int64_t *size = scene->frame.lattice->size;
    if (gp_max(size[0], gp_max(size[1], size[2])) > GP_LONGEST_SIDE ||
        scene->facet_count > INT32_MAX / 2) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the modeler takes a volume with sides below 2^24 and under 2^30 surfels");
    }
    keep_only_facets(scene);
    gp_extraction extraction = {0};
    const gpyr_status status = gp_extraction_run(context, &solid->volume, false, &extraction);
    gp_extraction_release(&extraction);
    keep_only_facets(scene);
    GP_TRY(status);
    solid->surfels = gp_surfels_rank(context, scene);
    return solid->surfels ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status add_upper_levels(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_solid *solid = pyramid->state;
    solid->owners = gp_alloc(context, solid->volume.scene.facet_count, sizeof *solid->owners);
    GP_TRY(solid->owners ? gp_find_owners(context, solid, solid->owners) : GPYR_ERROR_MEMORY);
    int64_t darts = 0;
    GP_TRY(gp_merge_surfels(context, solid, &darts));
    GP_TRY(gp_scene_add_level(context, pyramid, "analytical", darts));
    GP_TRY(gp_use_surfel_maps(context, pyramid));

    int64_t *cells = solid->volume.cells[GPYR_LEVEL_EUCLIDEAN];
    cells[0] = solid->complex.vertex_count;
    cells[2] = solid->complex.triangle_count;
    gp_level top = {0};
    gpyr_status status = gp_sew_triangles(context, &solid->complex, &top.map, &cells[1]);
    status = status == GPYR_OK ? gp_solid_link(context, pyramid, &top) : status;
    if (status != GPYR_OK) {
        gp_level_release(&top);
        return status;
    }
    return gp_pyramid_add(context, pyramid, "euclidean", top);
}

static gpyr_status add_levels(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_solid *solid = pyramid->state;
    GP_TRY(gp_scene_add_level(context, pyramid, "border", 0));
    GP_TRY(survey(context, solid));
    GP_TRY(gp_complex_start(context, &solid->volume.scene, solid->surfels, &solid->complex));
    GP_TRY(gp_complex_simplify(context, &solid->volume.scene, &solid->complex));
    return add_upper_levels(context, pyramid);
}

gpyr_status gp_solid_build(gpyr_context *context, const gpyr_image *image, gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_scene_pyramid(context, image, &scheme, sizeof(gp_solid), &made));
    return gp_hand_over(add_levels(context, made), made, pyramid);
}

/* Reads a table of any length, and allocates it. */
static gpyr_status read_rows(gpyr_context *context, gp_store *store, const char *name,
                             gpyr_type type, int64_t columns, int64_t *rows, void *data_address) {
    gp_array array = {.type = type, .rank = 2, .shape = {GP_ANY_LENGTH, columns}};
    GP_TRY(store->read(context, store, name, &array));
    memcpy(data_address, &array.data, sizeof array.data);
    *rows = array.shape[0];
    return *rows <= GP_MAX_TRIANGLES ? GPYR_OK : gp_refuse_triangles(context);
}

static gpyr_status load_triangles(gpyr_context *context, gp_store *store, gp_solid *solid) {
    gp_complex *complex = &solid->complex;
    GP_TRY(read_rows(context, store, "solid/points", GPYR_INT32, 3, &complex->vertex_count,
                     &complex->points));
    GP_TRY(read_rows(context, store, "solid/triangles", GPYR_UINT32, 5, &complex->triangle_count,
                     &complex->triangles));
    return gp_complex_check_ranges(context, &solid->volume.scene, complex);
}

gpyr_status gp_solid_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    const gp_scene_plan plan = {.scheme = &scheme,
                                .state_size = sizeof(gp_solid),
                                .dimension = 3,
                                .level_count = GP_VOLUME_LEVELS,
                                .first_stored = GPYR_LEVEL_ANALYTICAL,
                                .names = {"voxel", "border"},
                                .downward = true};
    GP_TRY(gp_scene_load(context, store, &plan, pyramid));
    GP_TRY(check_source(context, *pyramid));
    GP_TRY(survey(context, (*pyramid)->state));
    GP_TRY(load_triangles(context, store, (*pyramid)->state));
    GP_TRY(add_upper_levels(context, *pyramid));
    GP_TRY(gp_level_confirm(context, store, *pyramid, GPYR_LEVEL_ANALYTICAL));
    GP_TRY(gp_level_confirm(context, store, *pyramid, GPYR_LEVEL_EUCLIDEAN));
    gp_verifier verifier = gp_verifier_of(store);
    return save(context, *pyramid, &verifier.store);
}
