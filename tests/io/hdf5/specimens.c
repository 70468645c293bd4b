#include "tests/io/hdf5/specimens.h"

#include "levels/modeler/modeler.h"

#include <gpyr/attribute.h>
#include <gpyr/cells.h>
#include <gpyr/edit.h>
#include <gpyr/irregular.h>
#include <gpyr/sew.h>
#include <gpyr/shapes.h>
#include <gpyr/topological.h>
#include <math.h>
#include <string.h>

/* Gives every other cell a value that tells it apart. */
static gpyr_status add_attribute(gpyr_context *context, gpyr_pyramid *pyramid, int level,
                                 gpyr_attribute_spec spec) {
    GP_TRY(gpyr_pyramid_add_attribute(context, pyramid, level, &spec));
    gpyr_attribute *attribute = gpyr_pyramid_edit_attribute(pyramid, level, spec.name);
    gpyr_list cells = {0};
    gpyr_status status =
        gpyr_map_cells(context, gpyr_pyramid_map(pyramid, level), spec.dimension, &cells);
    for (int64_t cell = 0; status == GPYR_OK && cell < cells.count; cell += 2) {
        const double value[] = {(double)cell + 0.1, -1e300, 5e-324};
        status = gpyr_attribute_set(context, attribute, cells.items[cell], value);
    }
    gpyr_list_free(&cells);
    return status;
}

/* Pushes a level without as many of the i-cells as can go at once. */
static gpyr_status push(gpyr_context *context, gpyr_pyramid *pyramid, gpyr_operation operation,
                        int i, const char *name) {
    const gpyr_map *top = gp_top(pyramid)->map;
    gpyr_kernel *kernel = NULL;
    gpyr_list cells = {0};
    GP_TRY(gpyr_kernel_create(context, top, &kernel));
    gpyr_status status = gpyr_map_cells(context, top, i, &cells);
    cells.count /= 3;
    int64_t added = 0;
    if (status == GPYR_OK) {
        status = gpyr_kernel_add_disjoint(context, kernel, operation, i, &cells, &added);
    }
    if (status == GPYR_OK) {
        status = gpyr_pyramid_push(context, pyramid, kernel, name);
    }
    gpyr_list_free(&cells);
    gpyr_kernel_free(kernel);
    return status;
}

static gpyr_status start(gpyr_context *context, gpyr_status status, gpyr_map *base,
                         gpyr_pyramid **pyramid) {
    status = status == GPYR_OK ? gpyr_pyramid_create(context, base, pyramid) : status;
    if (status != GPYR_OK) {
        gpyr_map_free(base);
    }
    return status;
}

static gpyr_status custom_grid(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_map *base = NULL;
    GP_TRY(gpyr_map_create_grid(context, 2, (int64_t[]){3, 4}, &base));
    GP_TRY(start(context, GPYR_OK, base, pyramid));
    GP_TRY(add_attribute(context, *pyramid, 0,
                         (gpyr_attribute_spec){"area", 2, GPYR_FLOAT64, .components = 1}));
    GP_TRY(push(context, *pyramid, GPYR_REMOVE, 1, "merged"));
    return push(context, *pyramid, GPYR_CONTRACT, 1, "réduit / \"2\"");
}

static gpyr_status custom_implicit(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(custom_grid(context, pyramid));
    return gpyr_pyramid_set_encoding(context, *pyramid, GPYR_IMPLICIT);
}

/* The base has unused ids. */
static gpyr_status custom_stored(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_map *base = NULL;
    gpyr_dart dart = 0;
    GP_TRY(gpyr_map_create(context, 3, &base));
    gpyr_status status = gpyr_map_add_polygon(context, base, 7, &dart);
    status = status == GPYR_OK ? gpyr_map_add_simplex(context, base, 3, &(gpyr_dart){0}) : status;
    status = status == GPYR_OK ? gpyr_map_remove_cell(context, base, 0, dart) : status;
    GP_TRY(start(context, status, base, pyramid));
    GP_TRY(push(context, *pyramid, GPYR_REMOVE, 0, ""));
    GP_TRY(add_attribute(context, *pyramid, 1,
                         (gpyr_attribute_spec){"../a b/.", 0, GPYR_FLOAT64, .components = 3}));
    GP_TRY(add_attribute(context, *pyramid, 1,
                         (gpyr_attribute_spec){"\xff", 1, GPYR_INT16, .components = 2}));
    return gpyr_pyramid_add_attribute(context, *pyramid, 1,
                                      &(gpyr_attribute_spec){.name = "unset"});
}

static gpyr_status custom_empty(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_map *base = NULL;
    GP_TRY(gpyr_map_create(context, 0, &base));
    return start(context, GPYR_OK, base, pyramid);
}

/* The images are the test's, and live as long as it does. */
static const gpyr_image *plane(void) {
    static gpyr_image *image;
    if (!image) {
        image = image_from_text(PLANE);
        image->metadata = (gp_metadata){.has_affine = true,
                                        .affine = {{30, 0, 0, 5e5}, {0, -30, 0, 4e6}, {0, 0, 1, 0}},
                                        .epsg = 32631};
    }
    return image;
}

static gpyr_status modeler(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(gpyr_modeler_build(context, plane(), pyramid));
    return add_attribute(context, *pyramid, 3,
                         (gpyr_attribute_spec){"height", 0, GPYR_FLOAT64, .components = 1});
}

static gpyr_status calibrated(gpyr_context *context, gpyr_pyramid **pyramid) {
    static const gpyr_label_name names[] = {{1, "forest", {0, 128, 0, 255}}, {3, "pr\u00e9", {0}}};
    static const gpyr_calibration known = {.unit = "m",
                                           .axes = "yx",
                                           .has_affine = true,
                                           .affine = {{3, 4, 0, 8}, {-4, 3, 0, 46}, {0, 0, 1, 0}},
                                           .crs = "LOCAL_CS[\"site\",UNIT[\"metre\",1]]",
                                           .space = "RAS",
                                           .has_nodata = true,
                                           .nodata_label = 2,
                                           .names = names,
                                           .name_count = 2};
    gpyr_image *image = image_from_text(PLANE);
    gpyr_status status = gpyr_image_set_calibration(context, image, &known);
    if (status == GPYR_OK) {
        image->metadata.sform_code = 4;
        status = gpyr_topological_build(context, image, NULL, pyramid);
    }
    gpyr_image_free(image);
    return status;
}

/* Two levels above the scheme's own, which carry a reducer. */
static gpyr_status modeler_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(gpyr_modeler_build(context, plane(), pyramid));
    GP_TRY(
        add_attribute(context, *pyramid, 3,
                      (gpyr_attribute_spec){"mass", 0, GPYR_FLOAT64, .reducer = GPYR_REDUCE_MAX}));
    GP_TRY(push(context, *pyramid, GPYR_CONTRACT, 1, "snapped"));
    return push(context, *pyramid, GPYR_REMOVE, 1, "opened");
}

static gpyr_status modeler_pixel(gpyr_context *context, gpyr_pyramid **pyramid) {
    return gp_modeler_start(context, plane(), pyramid);
}

static gpyr_status modeler_border(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(modeler_pixel(context, pyramid));
    return gp_modeler_add_border(context, *pyramid);
}

static gpyr_status modeler_analytical(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(modeler_border(context, pyramid));
    return gp_modeler_add_analytical(context, *pyramid);
}

static gpyr_status topological_2d(gpyr_context *context, gpyr_pyramid **pyramid) {
    return gpyr_topological_build(context, plane(), NULL, pyramid);
}

static gpyr_status topological_linel(gpyr_context *context, gpyr_pyramid **pyramid) {
    return gpyr_topological_build(context, plane(), &(gpyr_topological_options){.top_level = 1},
                                  pyramid);
}

static gpyr_status topological_straight(gpyr_context *context, gpyr_pyramid **pyramid) {
    return gpyr_topological_build(context, plane(), &(gpyr_topological_options){.top_level = 2},
                                  pyramid);
}

static gpyr_status topological_3d(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_image *image = image_from_text(SPACE);
    const gpyr_status status = gpyr_topological_build(context, image, NULL, pyramid);
    gpyr_image_free(image);
    return status;
}

static gpyr_status modeler_3d(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_image *image = image_from_text(SPACE);
    const gpyr_status status = gpyr_modeler_build(context, image, pyramid);
    gpyr_image_free(image);
    return status;
}

static gpyr_status modeler_shapes(gpyr_context *context, gpyr_pyramid **pyramid) {
    const gpyr_point corners[] = {{0.7, 0.6, 0}, {4.6, 0.8, 0}, {2, 3.4, 0}};
    const gpyr_shape triangle = {.rings = &(gpyr_ring){corners, 3}, .ring_count = 1, .label = 7};
    const gpyr_shapes shapes = {.items = &triangle, .count = 1, .width = 6, .height = 4};
    return gpyr_modeler_build_from_shapes(context, &shapes, pyramid);
}

static gpyr_status irregular(gpyr_context *context, gpyr_encoding encoding,
                             gpyr_pyramid **pyramid) {
    float samples[2 * 3 * 2] = {0, 1, 0.5F, 1, 9, -2, 0.25F, 1, 7, 7, 8, -2};
    gpyr_image *image = NULL;
    GP_TRY(gpyr_image_wrap(context, &(gpyr_layout){2, {2, 3}, GPYR_FLOAT32, 2}, samples, &image));
    const gpyr_irregular_options options = {.encoding = encoding};
    const gpyr_status status = gpyr_irregular_build(context, image, &options, pyramid);
    gpyr_image_free(image);
    return status;
}

static gpyr_status irregular_implicit(gpyr_context *context, gpyr_pyramid **pyramid) {
    return irregular(context, GPYR_IMPLICIT, pyramid);
}

static gpyr_status irregular_explicit(gpyr_context *context, gpyr_pyramid **pyramid) {
    return irregular(context, GPYR_EXPLICIT, pyramid);
}

static void keep_greater(void *user, void *kept, const void *other) {
    (void)user;
    *(double *)kept = fmax(*(double *)kept, *(const double *)other);
}

/* A mesh, with each way to merge values. */
static gpyr_status custom_mesh(gpyr_context *context, gpyr_pyramid **pyramid) {
    static const double points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1.5};
    static const int64_t corners[] = {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
    const gpyr_cells faces = {corners, .size = 3, .count = 4, .points = points, .point_count = 4};
    const gpyr_attribute_spec specs[] = {
        {"sum", 2, GPYR_INT64, .reducer = GPYR_REDUCE_SUM},
        {"least", 2, GPYR_UINT8, .reducer = GPYR_REDUCE_MIN},
        {"mean", 2, GPYR_FLOAT64, .components = 2, .reducer = GPYR_REDUCE_MEAN},
        {"hooked", 2, GPYR_FLOAT64, .hooks.merge = keep_greater}};
    gpyr_map *base = NULL;
    GP_TRY(gpyr_map_from_faces(context, &faces, &base));
    GP_TRY(start(context, GPYR_OK, base, pyramid));
    for (size_t k = 0; k < GP_LENGTH(specs); k++) {
        GP_TRY(add_attribute(context, *pyramid, 0, specs[k]));
    }
    return push(context, *pyramid, GPYR_REMOVE, 1, "merged");
}

static gpyr_status shapes_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(modeler_shapes(context, pyramid));
    return push(context, *pyramid, GPYR_CONTRACT, 1, "snapped");
}

static gpyr_status modeler_3d_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(modeler_3d(context, pyramid));
    return push(context, *pyramid, GPYR_REMOVE, 2, "opened");
}

static gpyr_status topological_2d_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(topological_2d(context, pyramid));
    return push(context, *pyramid, GPYR_REMOVE, 1, "opened");
}

static gpyr_status topological_3d_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    GP_TRY(topological_3d(context, pyramid));
    return push(context, *pyramid, GPYR_REMOVE, 2, "opened");
}

static gpyr_status irregular_continued(gpyr_context *context, gpyr_pyramid **pyramid) {
    const gpyr_irregular_options options = {.rule_name = "components"};
    GP_TRY(gpyr_irregular_build(context, plane(), &options, pyramid));
    GP_TRY(add_attribute(context, *pyramid, 1,
                         (gpyr_attribute_spec){.name = "own", .type = GPYR_UINT16}));
    return push(context, *pyramid, GPYR_CONTRACT, 1, "snapped");
}

static gpyr_status irregular_base(gpyr_context *context, gpyr_pyramid **pyramid) {
    return gpyr_irregular_create(context, plane(), pyramid);
}

/* Its darts are not in the order of a build, and its labels have been widened. */
static gpyr_status modeler_edited(gpyr_context *context, gpyr_pyramid **pyramid) {
    gpyr_editor *editor = NULL;
    GP_TRY(modeler(context, pyramid));
    GP_TRY(gpyr_editor_open(context, *pyramid, &editor));
    const gpyr_box box = {.x = 3, .y = 1, .width = 3, .height = 2};
    const gpyr_status status = gpyr_editor_paint(context, editor, &box, 300);
    const gpyr_status closed = gpyr_editor_close(context, editor);
    return status == GPYR_OK ? closed : status;
}

static gpyr_status modeler_colours(gpyr_context *context, gpyr_pyramid **pyramid) {
    uint8_t samples[] = {255, 0, 0, 255, 0, 0, 0, 9, 255, 255, 0, 0};
    gpyr_image *image = NULL;
    GP_TRY(gpyr_image_wrap(context, &(gpyr_layout){2, {2, 2}, GPYR_UINT8, 3}, samples, &image));
    const gpyr_status status = gpyr_modeler_build(context, image, pyramid);
    gpyr_image_free(image);
    return status;
}

/* All the rest of a calibration, on floats. */
static gpyr_status irregular_4d(gpyr_context *context, gpyr_pyramid **pyramid) {
    static const gpyr_calibration known = {
        .spacing = {5, 2, 1, 0.5}, .axes = "tzyx", .has_nodata = true, .nodata = -0.5};
    double samples[] = {0, 1, -0.5, 7};
    gpyr_image *image = NULL;
    GP_TRY(gpyr_image_wrap(context, &(gpyr_layout){4, {2, 1, 1, 2}, GPYR_FLOAT64, 1}, samples,
                           &image));
    gpyr_status status = gpyr_image_set_calibration(context, image, &known);
    if (status == GPYR_OK) {
        image->metadata.qform_code = 1;
        image->metadata.intent = 1002;
        image->metadata.time_unit = 8;
        status = gpyr_irregular_build(context, image, NULL, pyramid);
    }
    gpyr_image_free(image);
    return status;
}

/* The last four are rich enough to show a change in the choices that loading makes again, which
 * docs/compatibility.md lists. */

static gpyr_status irregular_noise(gpyr_context *context, int dimension, int64_t side,
                                   gpyr_pyramid **pyramid) {
    gpyr_image *image =
        random_image(&(uint64_t){1}, dimension, (int64_t[]){side, side, side}, 200, 50);
    const gpyr_status status = gpyr_irregular_build(context, image, NULL, pyramid);
    gpyr_image_free(image);
    return status;
}

static gpyr_status irregular_2d(gpyr_context *context, gpyr_pyramid **pyramid) {
    return irregular_noise(context, 2, 16, pyramid);
}

static gpyr_status irregular_3d(gpyr_context *context, gpyr_pyramid **pyramid) {
    return irregular_noise(context, 3, 6, pyramid);
}

/* A ball in a box, with signed labels. */
static gpyr_status modeler_ball(gpyr_context *context, gpyr_pyramid **pyramid) {
    static const gpyr_label_name name = {(gpyr_label)-7, "ball", {0}};
    static const gpyr_calibration known = {
        .has_nodata = true, .nodata_label = (gpyr_label)-1, .names = &name, .name_count = 1};
    int16_t samples[7 * 7 * 7];
    for (int k = 0; k < 7 * 7 * 7; k++) {
        const int x = k % 7 - 3, y = k / 7 % 7 - 3, z = k / 49 - 3;
        samples[k] = (int16_t)(x * x + y * y + z * z < 8 ? -7 : -1);
    }
    gpyr_image *image = NULL;
    GP_TRY(gpyr_image_wrap(context, &(gpyr_layout){3, {7, 7, 7}, GPYR_INT16, 1}, samples, &image));
    gpyr_status status = gpyr_image_set_calibration(context, image, &known);
    status = status == GPYR_OK ? gpyr_modeler_build(context, image, pyramid) : status;
    gpyr_image_free(image);
    return status;
}

/* A loop within one pointel's square, a sliver without a pixel, and a polygon in two pieces. */
static gpyr_status modeler_slivers(gpyr_context *context, gpyr_pyramid **pyramid) {
    const gpyr_point loop[] = {{5.2, 5.1, 0}, {4.7, 5.3, 0}, {4.9, 4.8, 0}};
    const gpyr_point sliver[] = {{1, 3.1, 0}, {5, 2.9, 0}, {5, 3.2, 0}};
    const gpyr_point pinched[] = {{0.2, 0.2, 0}, {3, 0.9, 0}, {5.8, 0.1, 0},
                                  {5.7, 1.9, 0}, {3, 1.1, 0}, {0.3, 1.8, 0}};
    const gpyr_shape items[] = {{.rings = &(gpyr_ring){loop, 3}, .ring_count = 1, .label = 4},
                                {.rings = &(gpyr_ring){sliver, 3}, .ring_count = 1, .label = 9},
                                {.rings = &(gpyr_ring){pinched, 6}, .ring_count = 1, .label = 7}};
    const gpyr_shapes shapes = {.items = items, .count = 3, .width = 7, .height = 6};
    return gpyr_modeler_build_from_shapes(context, &shapes, pyramid);
}

const specimen specimens[] = {{"custom-grid", custom_grid, true},
                              {"custom-implicit", custom_implicit, false},
                              {"custom-stored", custom_stored, false},
                              {"custom-empty", custom_empty, true},
                              {"modeler", modeler, false},
                              {"modeler-continued", modeler_continued, true},
                              {"modeler-pixel", modeler_pixel, true},
                              {"modeler-border", modeler_border, true},
                              {"modeler-analytical", modeler_analytical, true},
                              {"modeler-shapes", modeler_shapes, false},
                              {"modeler-3d", modeler_3d, false},
                              {"topological-2d", topological_2d, false},
                              {"topological-calibrated", calibrated, true},
                              {"topological-linel", topological_linel, true},
                              {"topological-straight", topological_straight, true},
                              {"topological-3d", topological_3d, false},
                              {"irregular-implicit", irregular_implicit, false},
                              {"irregular-explicit", irregular_explicit, true},
                              {"custom-mesh", custom_mesh, true},
                              {"modeler-shapes-continued", shapes_continued, true},
                              {"modeler-3d-continued", modeler_3d_continued, true},
                              {"topological-2d-continued", topological_2d_continued, true},
                              {"topological-3d-continued", topological_3d_continued, true},
                              {"irregular-continued", irregular_continued, true},
                              {"irregular-base", irregular_base, true},
                              {"modeler-edited", modeler_edited, true},
                              {"modeler-colours", modeler_colours, true},
                              {"irregular-4d", irregular_4d, true},
                              {"irregular-2d", irregular_2d, true},
                              {"irregular-3d", irregular_3d, true},
                              {"modeler-ball", modeler_ball, true},
                              {"modeler-slivers", modeler_slivers, true},
                              {NULL, NULL, false}};

gpyr_pyramid *build_specimen(const char *name) {
    const specimen *it = specimens;
    while (strcmp(it->name, name) != 0) {
        it++;
    }
    gpyr_pyramid *pyramid = NULL;
    assert_ok(it->build(test_context(), &pyramid));
    return pyramid;
}

const char *save_specimen(const char *name) {
    gpyr_pyramid *pyramid = build_specimen(name);
    const char *path = scratch_path(name);
    assert_ok(gpyr_pyramid_save(test_context(), pyramid, path));
    gpyr_pyramid_free(pyramid);
    return path;
}

gpyr_pyramid *load(const char *path) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_pyramid_load(test_context(), path, NULL, &pyramid));
    return pyramid;
}

void assert_equal(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    bool equal = false;
    assert_ok(gpyr_pyramid_equal(test_context(), a, b, &equal));
    if (!equal) {
        cr_assert_fail("not equal: %s", gpyr_context_message(test_context()));
    }
}

void assert_refused(const char *path, gpyr_status status, const char *words) {
    gpyr_pyramid *pyramid = NULL;
    assert_fails(gpyr_pyramid_load(test_context(), path, NULL, &pyramid), status, words);
    const char *message = gpyr_context_message(test_context());
    cr_assert(!pyramid && strstr(message, path) == message && !strchr(message, '\n'));
}

void assert_same_bytes(const char *path, const char *other) {
    const gp_bytes a = bytes_of_file(path), b = bytes_of_file(other);
    cr_assert(a.size == b.size && memcmp(a.data, b.data, (size_t)a.size) == 0, "%s and %s differ",
              path, other);
    gp_free(a.data);
    gp_free(b.data);
}
