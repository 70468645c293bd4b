/* Tables of regions and contacts, flat polygons, and the writer of features. */
#include "io/tables/table.h"
#include "io/vector/features.h"
#include "pyramid/pyramid.h"
#include "tests/support/support.h"

#include <gpyr/gpyr.h>
#include <stdlib.h>

static gpyr_pyramid *modeler_of(const char *text, bool calibrated) {
    static const gpyr_label_name names[] = {{5, "five", {0}}};
    const gpyr_calibration calibration = {
        .spacing = {2, 0.5}, .unit = "mm", .names = names, .name_count = 1, .has_nodata = true};
    gpyr_image *image = image_from_text(text);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(calibrated ? gpyr_image_set_calibration(test_context(), image, &calibration)
                         : GPYR_OK);
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

/* Takes the table. */
static void assert_prints(gpyr_table *table, gpyr_table_format format, const char *expected) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    assert_ok(gpyr_table_print(test_context(), table, format, stream));
    cr_assert_eq(fclose(stream), 0);
    cr_assert_str_eq(text, expected);
    free(text);
    gpyr_table_free(table);
}

Test(tables, each_pair_of_neighbours_is_there_once) {
    gpyr_pyramid *pyramid = modeler_of("121/111", true);
    gpyr_table *table = NULL;
    assert_ok(gpyr_table_of_contacts(test_context(), pyramid, 1, &table));
    cr_assert_eq(gpyr_table_row_count(table), 3);
    cr_assert_null(gpyr_table_column_at(table, 4));
    assert_prints(table, GPYR_TABLE_CSV, "a,b,size,length\n0,1,9,10.5\n0,2,1,0.5\n1,2,3,4.5\n");
    gpyr_pyramid_free(pyramid);
}

Test(tables, labels_add_their_regions_up) {
    gpyr_pyramid *pyramid = modeler_of("505", true);
    gpyr_table *table = NULL;
    assert_ok(gpyr_table_of_regions(test_context(), pyramid, 1,
                                    &(gpyr_table_options){.by_label = true}, &table));
    assert_prints(table, GPYR_TABLE_CSV,
                  "label,regions,size,neighbors,start,stop,contacts,cavities,perimeter,area,"
                  "contact_lengths,unit,name,nodata\n"
                  "0,1,1,5,0 1,1 2,5:2,0,5,1,4,mm,,true\n"
                  "5,2,2,0,0 0,1 3,0:2,0,10,2,4,mm,five,false\n");
    assert_ok(gpyr_table_of_regions(test_context(), pyramid, 1,
                                    &(gpyr_table_options){.omit = "five,0"}, &table));
    assert_prints(table, GPYR_TABLE_JSON, "[\n]\n");
    gpyr_pyramid_free(pyramid);
}

/* Rows that are chosen are copied, where a whole table borrows them. */
Test(tables, chosen_rows_are_those_of_the_whole) {
    gpyr_pyramid *pyramid = modeler_of("1112/1312/1112", false);
    gpyr_table *table = NULL;
    assert_ok(gpyr_table_of_regions(test_context(), pyramid, 1, &(gpyr_table_options){.omit = "2"},
                                    &table));
    assert_prints(table, GPYR_TABLE_CSV,
                  "region,label,size,parent,neighbors,children,start,stop,contacts,cavities,"
                  "perimeter\n1,1,8,0,0 2 3,3,0 0,3 3,0:9 2:3 3:4,1,16\n"
                  "3,3,1,1,1,,1 1,2 2,1:4,0,4\n");
    gpyr_pyramid_free(pyramid);
}

Test(tables, names_of_any_length_are_keys) {
    gpyr_table *table = NULL;
    assert_ok(gp_create_table(test_context(), 1, &table));
    cr_assert(gp_add_numbers(table, "twenty-nine letters, and fits", GPYR_INT8) &&
              gp_add_numbers(table, "twenty-nine with one \" in it.", GPYR_FLOAT32));
    assert_prints(table, GPYR_TABLE_JSON,
                  "[\n  {\"twenty-nine letters, and fits\": 0, "
                  "\"twenty-nine with one \\\" in it.\": 0}\n]\n");
}

Test(tables, attributes_are_columns) {
    gpyr_pyramid *pyramid = modeler_of("12", false);
    gpyr_map *map = pyramid->levels[1].map;
    const gpyr_attribute_spec spec = {"size", 2, GPYR_FLOAT32, .components = 2};
    assert_ok(gpyr_map_add_attribute(test_context(), map, &spec));
    GPYR_FOR_EACH_DART (dart, map) {
        if (gpyr_pyramid_dart_region(pyramid, 1, dart) == 2) {
            assert_ok(gpyr_attribute_set(test_context(), gpyr_map_edit_attribute(map, "size"), dart,
                                         (float[]){0.5F, -3}));
        }
    }
    gpyr_table *table = NULL;
    assert_ok(gpyr_table_of_regions(test_context(), pyramid, 1, NULL, &table));
    assert_prints(table, GPYR_TABLE_CSV,
                  "region,label,size,parent,neighbors,children,start,stop,contacts,cavities,"
                  "perimeter,size_\n1,1,1,0,0 2,,0 0,1 1,0:3 2:1,0,4,\n"
                  "2,2,1,0,0 1,,0 1,1 2,0:3 1:1,0,4,0.5 -3\n");
    const char *path = scratch_path("a.geojson");
    gp_bytes text = {0};
    assert_ok(gpyr_pyramid_write_geojson(test_context(), pyramid, 1, path, NULL));
    assert_ok(gp_file_read(test_context(), path, &text));
    cr_assert(strstr(text.data, "1,\"size\":null}") && strstr(text.data, "2,\"size\":[0.5,-3]}"));
    gp_free(text.data);
    gpyr_pyramid_free(pyramid);
}

Test(tables, a_modeler_shows_the_attributes_of_its_top) {
    gpyr_pyramid *pyramid = modeler_of("12/12", false);
    gpyr_table *table = NULL;
    const gpyr_attribute_spec spec = {.name = "mass", .dimension = 2, .type = GPYR_INT32};
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, 3, &spec));
    assert_ok(gpyr_table_of_regions(test_context(), pyramid, 1,
                                    &(gpyr_table_options){.top_outlines = true}, &table));
    cr_assert_not_null(gpyr_table_column(table, "mass"));
    gpyr_table_free(table);
    gpyr_pyramid_free(pyramid);
}

Test(tables, features_stream_without_a_pyramid) {
    gpyr_context *context = test_context();
    for (int k = 0; k < 2; k++) {
        const char *path = scratch_path(k ? "a.gpkg" : "a.geojson");
        gp_feature_file file = {path, gp_feature_format_of(path),
                                .frame = &(gp_frame){.legend = NULL}};
        gpyr_table *table = NULL;
        assert_ok(gp_create_table(context, 1, &table));
        int64_t *label = gp_add_numbers(table, "label", GPYR_INT64);
        assert_ok(gp_features_open(context, &file, table));
        for (*label = 1; *label <= 2; ++*label) {
            const double x = (double)*label;
            const gpyr_ring ring = {(gpyr_point[]){{x, 0, 0}, {x, 1, 0}, {x - 1, 0.4, 0}}, 3};
            const gp_features batch = {table, .polygons = &(gpyr_polygon){0, &ring, 1}};
            assert_ok(gp_features_write(context, &file, &batch));
        }
        assert_ok(gp_features_close(context, &file, GPYR_OK));
        gpyr_table_free(table);
        gpyr_pyramid *pyramid = NULL;
        gpyr_image *drawn = NULL, *expected = image_from_text("12");
        assert_ok(gpyr_build(context, &(gpyr_source){.path = path},
                             (gpyr_setting[]){{"size", "2x1"}, {0}}, &pyramid));
        assert_ok(gpyr_pyramid_draw(context, pyramid, 0, &drawn));
        cr_assert(same_labels(drawn, expected));
        gpyr_image_free(drawn);
        gpyr_image_free(expected);
        gpyr_pyramid_free(pyramid);
    }
}

static gpyr_status make_all(gpyr_context *context, void *pyramid) {
    for (int k = 0; k < 3; k++) {
        const gpyr_table_options options = {.omit = "0", .by_label = k == 1};
        gpyr_table *table = NULL;
        GP_TRY(k < 2 ? gpyr_table_of_regions(context, pyramid, 3, &options, &table)
                     : gpyr_table_of_contacts(context, pyramid, 3, &table));
        FILE *sink = fopen("/dev/null", "w");
        const gpyr_status status = gpyr_table_print(context, table, (gpyr_table_format)k, sink);
        (void)fclose(sink);
        gpyr_table_free(table);
        GP_TRY(status);
    }
    return GPYR_OK;
}

static gpyr_status export_all(gpyr_context *context, void *pyramid) {
    const gpyr_setting settings[] = {{"level", "2"}, {"by-label", ""}, {"labels", "five"}, {0}};
    GP_TRY(gpyr_export(context, pyramid, scratch_path("a.geojson"), settings));
    return gpyr_export(context, pyramid, scratch_path("a.shp"), settings);
}

Test(tables, any_allocation_may_fail) {
    gpyr_pyramid *pyramid = modeler_of("505/555", true);
    fail_each_allocation(make_all, pyramid);
    fail_each_allocation(export_all, pyramid);
    gpyr_pyramid_free(pyramid);
}
