/* Each allocation fails in turn while each kind of input is read. */
#include "tests/io/jobs/failing.h"

#include <gpyr/json.h>
#include <gpyr/storage.h>
#include <hdf5.h>

#define SEEDS "fuzz/corpus/"
#define OWN "io/jobs/inputs/"

static gpyr_status read_twice(gpyr_context *context, void *path) {
    gpyr_status status = GPYR_OK;
    for (int intensity = 0; intensity < 2 && status == GPYR_OK; intensity++) {
        gpyr_image *image = NULL, *labels = NULL;
        status = gpyr_image_read(context, path, &(gpyr_image_read_options){.intensity = intensity},
                                 &image);
        require((status == GPYR_OK) == (image != NULL));
        status = image && !intensity ? gpyr_image_to_labels(context, image, &labels) : status;
        require(status == GPYR_OK || !labels);
        gpyr_image_free(image);
        gpyr_image_free(labels);
    }
    return status;
}

static void fail_reading(const char *path) {
    fail_each_allocation(read_twice, (void *)path);
}

Test(failed_builds, images) {
    static const char *const files[][2] = {{SEEDS "nrrd/bzip2", "NRRD0004\n"},
                                           {SEEDS "nrrd/gzip", "NRRD0004\n"},
                                           {SEEDS "npz/deflated", "PK\3\4"},
                                           {SEEDS "npy/fortran", "\x93NUMPY"},
                                           {SEEDS "npy/halves", "\x93NUMPY"},
                                           {SEEDS "pnm/several", "P"},
                                           {SEEDS "mgh/shorts", ""},
                                           {SEEDS "nifti/scaled", ""},
                                           {SEEDS "text_grid/utf16", ""},
                                           {SEEDS "tiff/palette", ""},
                                           {SEEDS "tiff/ycbcr", ""},
                                           {SEEDS "tiff/halves", ""},
                                           {SEEDS "tiff/imagej", ""},
                                           {SEEDS "tiff/ome", ""},
                                           {SEEDS "tiff/geo", ""},
                                           {OWN "palette.png", ""},
                                           {OWN "palette.gif", ""},
                                           {OWN "colour.bmp", ""}};
    for (size_t k = 0; k < GP_LENGTH(files); k++) {
        fail_reading(copy_input(files[k][0], files[k][1], "a"));
    }
    gpyr_image *large = noise_image(1, (gpyr_layout){2, {300, 300}, GPYR_UINT8, 1});
    assert_ok(gpyr_image_write(test_context(), large, scratch_path("a.npy")));
    fail_reading(scratch_path("a.npy"));
    fail_reading(jpeg_file(large, false));
    gpyr_image_free(large);
    copy_input(SEEDS "nrrd/layers", "NRRD0004\n", "a");
    fail_build("a select=layer=1 scheme=topological");
}

Test(failed_builds, polygons) {
    file_of_literal("a",
                    "{\"shapes\": [{\"label\": \"a\", \"points\": [[0,0], [2,2], [2,0], [0,2]]},"
                    "{\"label\": \"b\", \"shape_type\": \"circle\", \"points\": [[9,9], [9,9.01]],"
                    " \"area\": NaN}]}");
    fail_build("a size=2x2 spacing=2 unit=mm");
    copy_input(SEEDS "geojson/labelme_mask", "", "a");
    fail_build("a size=4x3");
    file_of_literal(
        "a", "{\"images\": [{\"id\": 1, \"width\": 2, \"height\": 2}], \"categories\": "
             "[{\"id\": 2, \"name\": \"a\"}], \"annotations\": [{\"image_id\": 1, "
             "\"category_id\": 2, \"segmentation\": {\"size\": [2,2], \"counts\": \"13\"}}]}");
    fail_build("a");
    file_of_literal(
        "a", "{\"geometry\": {\"type\": \"MultiPolygon\", \"coordinates\": [[[[0,0], "
             "[2,2], [2,0]]]]}, \"type\": \"Feature\", \"crs\": {\"properties\": {\"name\": "
             "\"EPSG:32631\"}}, \"properties\": {\"classification\": {\"names\": [\"a\"]}}}");
    file_of_literal("b", "1 2\n3 4");
    fail_build("a like=@b");
    copy_input(SEEDS "layer/package", "", "a.gpkg");
    fail_build("a.gpkg size=3x3");
}

Test(failed_builds, meshes_and_options) {
    copy_input(SEEDS "stl/tetrahedron.stl", "", "a.stl");
    fail_build("a.stl");
    file_of_literal("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 0 -1\n"
                             "o 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
                             "o 2\nf 1 2 3\nf 2 1 5\nf 3 2 5\nf 1 3 5\n");
    fail_build("a.obj size=1x1x1 scheme=topological");
    copy_input(SEEDS "glb/labels.glb", "", "a.glb");
    fail_build("a.glb size=2x2x2 scheme=topological");
    file_of_literal("a", "P3 2 2 9  1 2 3  1 2 4  9 9 9  1 2 3");
    file_of_literal("b", "1 1\n2 3");
    fail_build("a rule=boundary start=@b boundary=@b lab");
    fail_build("a rule=mumford-shah spacing=2 unit=um");
    fail_build("a rule=segment");
    gpyr_image *image = noise_image(1, (gpyr_layout){4, {1, 1, 1, 3}, GPYR_UINT8, 1});
    assert_ok(gpyr_image_write(test_context(), image, scratch_path("a.npy")));
    gpyr_image_free(image);
    fail_build("a.npy scheme=irregular rule=stochastic");
}

static gpyr_status load(gpyr_context *context, void *path) {
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status = gpyr_pyramid_load(context, path, NULL, &pyramid);
    require((status == GPYR_OK) == (pyramid != NULL));
    gpyr_pyramid_free(pyramid);
    return status;
}

/* As h5py would write it. */
static void rewrite_unit(const char *path) {
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT), type = H5Tcopy(H5T_C_S1);
    const hid_t group = H5Gopen2(file, "image", H5P_DEFAULT), space = H5Screate(H5S_SCALAR);
    require(H5Tset_size(type, H5T_VARIABLE) >= 0 && H5Adelete(group, "unit") >= 0);
    const hid_t unit = H5Acreate2(group, "unit", type, space, H5P_DEFAULT, H5P_DEFAULT);
    require(H5Awrite(unit, type, (const char *[]){"m"}) >= 0 && H5Aclose(unit) >= 0 &&
            H5Tclose(type) >= 0 && H5Sclose(space) >= 0 && H5Gclose(group) >= 0 &&
            H5Fclose(file) >= 0);
}

Test(failed_builds, a_saved_calibration) {
    copy_input(SEEDS "layer/package", "", "a.gpkg");
    copy_input(SEEDS "tiff/geo", "", "b");
    export_and_free(built("a.gpkg like=@b"), "a.h5");
    rewrite_unit(scratch_path("a.h5"));
    fail_each_allocation(load, (void *)scratch_path("a.h5"));
}

static gpyr_status read_map(gpyr_context *context, void *path) {
    gpyr_map *map = NULL;
    const gpyr_status status = gpyr_map_read_json(context, path, &map);
    require((status == GPYR_OK) == (map != NULL));
    gpyr_map_free(map);
    return status;
}

Test(failed_builds, a_map_with_attributes) {
    fail_each_allocation(
        read_map,
        (void *)file_of_literal(
            "a",
            "{\"dimension\": 1, \"alpha\": [[1, 0], [0, 1.0]], \"attributes\": [{\"name\": \"a\", "
            "\"dimension\": 0, \"type\": \"float64\", \"darts\": [0, 1.0], \"values\": [1, "
            "2.5]}]}"));
}

static gpyr_status draw_sample(gpyr_context *context, void *settings) {
    gpyr_image *image = NULL;
    const gpyr_status status = gpyr_sample(context, settings, &image);
    require((status == GPYR_OK) == (image != NULL));
    gpyr_image_free(image);
    return status;
}

Test(failed_builds, the_sample) {
    fail_each_allocation(draw_sample, (gpyr_setting[]){{"size", "4x3"}, {0}});
}
