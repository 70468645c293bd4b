/* Reading GeoJSON, and the round trip through it. */
#include "io/vector/drawing.h"
#include "levels/image/image.h"
#include "tests/support/shapes.h"

#include <gpyr/geojson.h>
#include <gpyr/image_file.h>
#include <stdio.h>
#include <string.h>

#define LEFT "[[[0,0],[1,0],[1,1],[0,1],[0,0]]]"
#define RIGHT "[[[2,0,9],[3,0,9],[3,1,9],[2,1,9],[2,0,9]]]"
#define POLYGON(rings) "{'type':'Polygon','coordinates':" rings "}"
#define FEATURE(properties, geometry)                                                              \
    "{'type':'Feature','properties':" properties ",'geometry':" geometry "}"
#define COLLECTION(features) "{'type':'FeatureCollection','features':[" features "]}"
#define PAIR(left, right)                                                                          \
    COLLECTION(FEATURE(left, POLYGON(LEFT)) "," FEATURE(right, POLYGON(RIGHT)))

/* Of a 3 x 1 image; the text has single quotes for double ones. */
static gpyr_status decode(gpyr_context *context, const char *text, const char *property,
                          gpyr_pyramid **pyramid) {
    char json[1024];
    const int length = snprintf(json, sizeof json, "%s", text);
    for (char *quote = json; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    gp_drawing drawing = {.property = property};
    gpyr_status status = gp_read_json_drawing(context, json, length, &drawing);
    if (status == GPYR_OK) {
        status = gp_drawing_build(context, &drawing, &(gpyr_shapes){.width = 3, .height = 1},
                                  GP_OVERLAP_REFUSE, NULL, pyramid);
    }
    gp_drawing_release(&drawing);
    return status;
}

static void expect(const char *text, const char *property, const char *pixels) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(decode(test_context(), text, property, &pyramid));
    assert_pixels(pyramid, pixels);
    gpyr_pyramid_free(pyramid);
}

static void expect_fault(const char *text, const char *property, const char *words) {
    gpyr_pyramid *pyramid = NULL;
    assert_fails(decode(test_context(), text, property, &pyramid), GPYR_ERROR_FORMAT, words);
}

Test(geojson, labels_come_from_a_property_or_the_position) {
    expect(PAIR("{'label':7,'id':4}", "{'label':8.0,'id':5}"), NULL, "708");
    expect(PAIR("{'label':7,'id':4}", "{'label':8,'id':'5'}"), "id", "405");
    expect(PAIR("{'label':'007'}", "{'label':' +8.0 '}"), NULL, "708");
    expect(PAIR("{'name':'a'}", "null"), NULL, "102");
    expect(PAIR("{'label':'wood'}", "{'label':'lake'}"), "", "102");
    expect(COLLECTION(FEATURE("null", "null") "," FEATURE("null", POLYGON(RIGHT))), NULL, "002");
}

Test(geojson, names_are_numbered_in_order) {
    expect(PAIR("{'label':'wood'}", "{'label':'lake'}"), NULL, "201");
    expect(PAIR("{'a':{'b':'x'}}", "{'a.b':'x'}"), "a.b", "101");
    expect(PAIR("{'DN':4}", "{'DN':9}"), NULL, "409");
    expect(PAIR("{}", "{'classification':{'names':['Tumor','Positive']}}"), NULL, "201");
}

Test(geojson, labelme_and_coco_are_read) {
    expect("{'shapes':[{'label':'b','shape_type':'rectangle','points':[[3,1],[0,0]]},"
           "{'label':'a','shape_type':'circle','points':[[0.5,0.5],[0.5,0.8]]},"
           "{'label':'0','shape_type':'line','points':[[0,0],[1,1]]},"
           "{'label':'_background_','points':[[2,0],[4,0],[2,2]]}]}",
           NULL, "120");
#define COCO(outline)                                                                              \
    "{'images':[{'id':5,'width':3,'height':1}],'annotations':[{'image_id':6},"                     \
    "{'image_id':5,'id':9,'category_id':4,'segmentation':" outline "}]}"
    expect(COCO("[[0,0,1,0,1,1,0,1],[2,0,4,0,2,2]]"), NULL, "404");
    expect(COCO("{'size':[1,3],'counts':[1,2]}"), "id", "099");
    expect(COCO("{'size':[1,3],'counts':'0110'}"), NULL, "404");
    expect_fault(COCO("{'size':[1,3],'counts':[1,3]}"), NULL, "annotation 9: the runs");
    expect_fault(COCO("{'size':[1,3],'counts':[1,1]}"), NULL, "do not fill");
    expect_fault(COCO("{'size':[3,1],'counts':[3]}"), NULL, "unlike the image");
    expect_fault(COCO("{'size':[1,3],'counts':'0P'}"), NULL, "damaged");
    expect_fault(COCO("[[0,0,1,0,1]]"), NULL, "a coordinate is missing");
}

Test(geojson, every_kind_of_document_is_read) {
    expect(POLYGON(LEFT), NULL, "100");
    expect("\xef\xbb\xbf" FEATURE("{'label':3}", POLYGON(RIGHT)), NULL, "003");
    expect("[" POLYGON(LEFT) "," POLYGON(RIGHT) "]", NULL, "102");
    expect("{'type':'MultiPolygon','coordinates':[" LEFT "," RIGHT ",[]]}", NULL, "101");
    expect("{'type':'GeometryCollection','geometries':[" POLYGON(LEFT) "," POLYGON(RIGHT) "]}",
           NULL, "101");
    expect(FEATURE("{'a':NaN,'b\\' NaN':-Infinity}", POLYGON(LEFT)), "", "100");
    expect_fault(POLYGON("[[[0,0],[1,NaN],[1,1]]]"), NULL, "must be a number");
    expect(COLLECTION(""), NULL, "000");
    expect(POLYGON("[[]]"), NULL, "000");
}

Test(geojson, faults_name_the_feature_and_the_cause) {
    expect_fault(PAIR("{'label':7}", "{}"), NULL,
                 "feature 2: property \"label\": its value is missing");
    expect_fault(PAIR("{'label':7}", "{}"), "id", "feature 1: property \"id\"");
    expect_fault(PAIR("{'label':7.5}", "{}"), NULL, "integer");
    expect_fault(PAIR("{'label':''}", "{}"), NULL, "is empty");
    expect_fault(PAIR("{'label':-1}", "{'label':18446744073709551615}"), NULL, "no 64-bit type");
    expect_fault("{'type':'Circle','coordinates':[0,0]}", NULL, "\"Circle\"");
    expect_fault(POLYGON("[[0,0],[1,0],[1,1]]"), NULL, "a position must be");
    expect_fault(POLYGON("[[[0,0],[1,'0'],[1,1]]]"), NULL, "must be a number");
    expect_fault(POLYGON("[[[0,0],[1,0]]]"), NULL, "three corners");
    expect_fault(POLYGON("4"), NULL, "must be an array");
    expect_fault("{'type':'FeatureCollection'}", NULL, "\"features\"");
    expect_fault(COLLECTION("5"), NULL, "no \"geometry\"");
    expect_fault("{'edits':[]}", NULL, "not GeoJSON");
    expect_fault("{'type':'Polygon'", NULL, "");
}

Test(geojson, overlaps_are_told_by_feature_and_not_by_polygon) {
    gpyr_pyramid *pyramid = NULL;
    assert_fails(decode(test_context(),
                        "[{'type':'MultiPolygon','coordinates':[" LEFT "," RIGHT
                        "]}," POLYGON(RIGHT) "]",
                        NULL, &pyramid),
                 GPYR_ERROR_PRECONDITION, "features 1 and 2 overlap");
    assert_fails(gpyr_modeler_read_geojson(test_context(), "absent.geojson", 1, 1, NULL, &pyramid),
                 GPYR_ERROR_FILE, "absent.geojson");
}

static gpyr_status decode_pair(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status = decode(context, user, NULL, &pyramid);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(geojson, any_allocation_may_fail) {
    fail_each_allocation(decode_pair, (char[]){PAIR("{'label':'7'}", "{'label':8}")});
    fail_each_allocation(decode_pair, (char[]){PAIR("{}", "{'classification':{'name':'a'}}")});
    fail_each_allocation(decode_pair, (char[]){COCO("[[0,0,3,1,3,0,0,1],[1,0,4,0,1,2]]")});
}

/* Writes a level and reads it back, `times` over. Takes the image. */
static void round_trip(gpyr_image *image, int level, int times) {
    gpyr_context *context = test_context();
    const char *path = scratch_path("trip.geojson");
    const int64_t *shape = gpyr_image_layout(image)->shape;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(context, image, &pyramid));
    const int64_t regions = gpyr_pyramid_region_count(pyramid, level);
    for (int i = 0; i < times; i++) {
        assert_ok(gpyr_pyramid_write_geojson(context, pyramid, level, path, NULL));
        gpyr_pyramid_free(pyramid);
        assert_ok(gpyr_modeler_read_geojson(context, path, shape[1], shape[0], NULL, &pyramid));
        assert_levels_draw(pyramid, image);
    }
    assert_ok(gpyr_pyramid_check(context, pyramid));
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN), regions);
    cr_assert_eq(gp_type_is_signed(gpyr_pyramid_layout(pyramid)->type),
                 gp_type_is_signed(image->layout.type));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(geojson, ten_round_trips_change_nothing) {
    round_trip(image_from_text("1122/1122"), GPYR_LEVEL_EUCLIDEAN, 10);
}

Test(geojson, images_come_back_from_every_level) {
    const char *texts[] = {"1",          "10/01", "12/34", "111/101/111", "1111/1011/1101/1111",
                           "111/101/110"};
    uint64_t seed = 1;
    for (int i = 0; i < 6 * 4; i++) {
        round_trip(image_from_text(texts[i / 4]), i % 4, 2);
        round_trip(random_image(&seed, 2, (const int64_t[]){17, 23}, 3, 4 * i), i % 4, 1);
    }
}

Test(geojson, extreme_labels_come_back) {
    const gpyr_label labels[] = {2147483747,      7112614941, 5000000000000001,
                                 UINT64_MAX,      UINT64_MAX, (gpyr_label)INT64_MIN,
                                 (gpyr_label)-129};
    for (int i = 0; i < 7; i++) {
        const gpyr_layout layout = {2, {1, 2}, i < 4 ? GPYR_UINT64 : GPYR_INT64, 1};
        gpyr_image *image = NULL;
        assert_ok(gpyr_image_create(test_context(), &layout, &image));
        memcpy(image->samples, (const gpyr_label[]){labels[i], 128}, 2 * sizeof(gpyr_label));
        round_trip(image, GPYR_LEVEL_EUCLIDEAN, 1);
    }
}

Test(geojson, a_real_image_comes_back) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), data_path("labels/corine_landcover_geotiff.tif"),
                              NULL, &image));
    round_trip(image, GPYR_LEVEL_EUCLIDEAN, 1);
}
