/* Each allocation fails in turn while each kind of output is written. */
#include "tests/io/jobs/failing.h"

#include <gpyr/attribute.h>
#include <gpyr/calibration.h>
#include <gpyr/kernel.h>
#include <gpyr/tables.h>
#include <gpyr/triangles.h>

/* With names, nodata and a place on a map. */
static gpyr_pyramid *described(const char *labels, const char *scheme) {
    static const gpyr_label_name names[] = {{1, "a \"b\" <c>", {1, 2, 3, 255}}, {2, "d", {0}}};
    gpyr_image *image = image_from_text(labels);
    const gpyr_calibration known = {.has_affine = true,
                                    .affine = {{2, 0, 0, 7}, {0, -2, 0, 9}, {0, 0, 3, 0}},
                                    .unit = "m",
                                    .epsg = image->layout.dimension == 2 ? 32631 : 0,
                                    .has_nodata = true,
                                    .names = names,
                                    .name_count = 2};
    assert_ok(gpyr_image_set_calibration(test_context(), image, &known));
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_build(test_context(), &(gpyr_source){.image = image},
                         (gpyr_setting[]){{"scheme", scheme}, {0}}, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

static gpyr_pyramid *with_attribute(gpyr_pyramid *pyramid) {
    const int top = gpyr_pyramid_level_count(pyramid) - 1;
    const gpyr_attribute_spec spec = {
        .name = "weight", .dimension = gpyr_pyramid_dimension(pyramid), .type = GPYR_FLOAT64};
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, top, &spec));
    assert_ok(gpyr_attribute_set(
        test_context(), gpyr_pyramid_edit_attribute(pyramid, top, "weight"),
        gpyr_map_next_dart(gpyr_pyramid_map(pyramid, top), GPYR_NONE), &(double){0.5}));
    return pyramid;
}

/* Contracts one edge of the top level. */
static gpyr_pyramid *with_pushed_level(gpyr_pyramid *pyramid) {
    const gpyr_map *top = gpyr_pyramid_map(pyramid, gpyr_pyramid_level_count(pyramid) - 1);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), top, &kernel));
    assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_CONTRACT, 1,
                              gpyr_map_next_dart(top, GPYR_NONE)));
    assert_ok(gpyr_pyramid_push(test_context(), pyramid, kernel, "pushed"));
    gpyr_kernel_free(kernel);
    return pyramid;
}

static gpyr_status tabulate(gpyr_context *context, void *pyramid) {
    gpyr_table *table = NULL;
    gpyr_status status = gpyr_table_of_regions(context, pyramid,
                                               gpyr_pyramid_level_count(pyramid) - 1, NULL, &table);
    require((status == GPYR_OK) == (table != NULL));
    FILE *stream = fopen("/dev/null", "w");
    for (int format = 0; status == GPYR_OK && format <= GPYR_TABLE_JSON; format++) {
        status = gpyr_table_print(context, table, (gpyr_table_format)format, stream);
    }
    require(stream && fclose(stream) == 0);
    gpyr_table_free(table);
    return status;
}

static gpyr_status make_mesh(gpyr_context *context, void *pyramid) {
    const gpyr_mesh_options options = {.omit = (gpyr_label[]){2},
                                       .omit_count = gpyr_pyramid_layout(pyramid) != NULL};
    gpyr_mesh *mesh = NULL;
    const gpyr_status status =
        gpyr_mesh_create(context, pyramid, gpyr_pyramid_level_count(pyramid) - 1, &options, &mesh);
    require((status == GPYR_OK) == (mesh != NULL));
    gpyr_mesh_free(mesh);
    return status;
}

Test(failed_exports, of_a_plane) {
    gpyr_pyramid *pyramid = with_attribute(described("12/02", "modeler"));
    fail_each_allocation(tabulate, pyramid);
    fail_exports(pyramid, "a.geojson labels=7 by-label|a.h5|a.json|a.nrrd|a.ome.tif "
                          "omit=d|a.geojson world by-label|a.shp|a.html|"
                          "a.svg descent=pinch|a.ply");
    fail_exports(with_pushed_level(described("12/02", "topological")),
                 "a.h5|a.svg view=darts numbered");
    cr_assert_eq(setenv("GPYR_GDAL", "absent", 1), 0);
    fail_exports(described("12", "topological"), "a.tif");
}

Test(failed_exports, of_polygons) {
    file_of_literal(
        "in", "{\"type\": \"Polygon\", \"crs\": {\"properties\": {\"name\": \"EPSG:32631\"}}, "
              "\"coordinates\": [[[0.1,1.1], [0.3,1.1], [0.1,1.3]]]}");
    gpyr_image *like = image_from_text("1");
    assert_ok(gpyr_image_set_calibration(
        test_context(), like,
        &(gpyr_calibration){
            .has_affine = true, .affine = {{1, 0, 0, 0}, {0, -1, 0, 2}}, .epsg = 32631}));
    assert_ok(gpyr_image_write(test_context(), like, scratch_path("like.tif")));
    gpyr_image_free(like);
    fail_exports(built("in like=@like.tif"), "a.h5|a.html");
}

Test(failed_exports, of_a_volume) {
    gpyr_pyramid *pyramid = described("1|2", "modeler");
    fail_each_allocation(tabulate, pyramid);
    fail_each_allocation(make_mesh, pyramid);
    fail_exports(pyramid, "a.glb regions=1 world|a.npy|a.seg.nrrd");
}

Test(failed_exports, of_one_voxel) {
    gpyr_image *image = noise_image(1, (gpyr_layout){3, {1, 1, 1}, GPYR_UINT8, 1});
    assert_ok(gpyr_image_write(test_context(), image, scratch_path("in.npy")));
    gpyr_image_free(image);
    fail_exports(built("in.npy scheme=modeler"), "a.geojson|a.html");
}

Test(failed_exports, of_a_hierarchy) {
    file_of_literal("in", "P3 3 1 9  1 2 3  1 2 4  9 9 9");
    fail_exports(built("in rule=ward"), "a.png saliency|a.npy cut=2 means|a.html");
    fail_exports(built("in"), "a.png");
}

Test(failed_exports, of_a_mesh) {
    copy_input("fuzz/corpus/off/pyramid.off", "", "in.off");
    gpyr_pyramid *pyramid = with_pushed_level(built("in.off"));
    fail_each_allocation(make_mesh, pyramid);
    fail_exports(pyramid, "a.stl level=0|a.obj|a.svg view=darts|a.html");
}
