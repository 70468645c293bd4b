/* Lists of edits as JSON. In the texts below a ' stands for a ". */
#include "tests/support/files.h"

#include <gpyr/image_file.h>
#include <gpyr/json.h>
#include <gpyr/modeler.h>
#include <gpyr/topological.h>

#include <string.h>

static const char *file_of(const char *text) {
    char json[512];
    const size_t size = strlen(text);
    cr_assert_lt(size, sizeof json);
    for (size_t i = 0; i < size; i++) {
        json[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    }
    return file_of_bytes("edits.json", json, size);
}

static const char *file_of_edits(const char *edits) {
    char text[512];
    (void)snprintf(text, sizeof text, "{'edits': [%s]}", edits);
    return file_of(text);
}

/* Applies a file to an image, and asserts the status and the labels that result. */
static void assert_file(const char *before, const char *path, gpyr_status status, const char *words,
                        const char *after) {
    gpyr_context *context = test_context();
    gpyr_image *images[] = {image_from_text(before), image_from_text(after), NULL};
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    assert_ok(strchr(before, '|') ? gpyr_topological_build(context, images[0], NULL, &pyramid)
                                  : gpyr_modeler_build(context, images[0], &pyramid));
    assert_ok(gpyr_editor_open(context, pyramid, &editor));
    assert_fails(gpyr_editor_apply_json(context, editor, path), status, words);
    assert_ok(gpyr_pyramid_draw(context, pyramid, 3, &images[2]));
    assert_ok(gpyr_editor_close(context, editor));
    assert_ok(gpyr_pyramid_check(context, pyramid));
    cr_assert(same_labels(images[1], images[2]), "%s did not become %s", before, after);
    for (int i = 0; i < 3; i++) {
        gpyr_image_free(images[i]);
    }
    gpyr_pyramid_free(pyramid);
}

static void assert_edits(const char *before, const char *edits, const char *after) {
    assert_file(before, file_of_edits(edits), GPYR_OK, "", after);
}

Test(edit_json, has_an_op_for_each_edit) {
    assert_edits("12", "", "12");
    assert_edits("000/000", "{'op': 'paint', 'box': [1, 0, 2, 1], 'label': 7}", "077/000");
    assert_edits("000/000", "{'op': 'paint', 'pixels': [[2, 0], [0, 1]], 'label': 7}", "007/700");
    assert_edits("123/123", "{'op': 'merge', 'at': [[1, 0], [2.5, 1.5]]}", "122/122");
    assert_edits("000/010/000", "{'op': 'dilate', 'label': 1}", "010/111/010");
    assert_edits("2111113", "{'op': 'erode', 'label': 1, 'radius': 2}", "2221333");
    assert_edits("100/000", "{'op': 'union', 'label': 1, 'mask': [[1], [true]], 'offset': [2, 0]}",
                 "101/001");
    assert_edits("112/111", "{'op': 'intersection', 'label': 1, 'mask': [[0, 1, 1]]}", "012/000");
    assert_edits("112/111",
                 "{'op': 'difference', 'label': 1, 'mask': [[0, 1, 1]], 'background': 5}",
                 "152/111");
    assert_edits("111/111", "{'op': 'contour', 'points': [[0, 1], [1, 1], [1, 2]]}", "111/211");
    assert_edits("1111/1231/1111", "{'op': 'remove_inside', 'at': [0, 0]}", "1111/1111/1111");
    assert_edits("1122/1122", "{'op': 'move_vertex', 'from': [2, 0], 'to': [3, 0]}", "1112/1122");
    assert_edits("00000/01100/01100/00000",
                 "{'op': 'transform', 'at': [1.9, 1.9], 'matrix': [[1, 0, 1], [0, 1, 0]]}",
                 "00000/00110/00110/00000");
}

Test(edit_json, takes_three_coordinates_in_a_volume) {
    assert_edits("00/00|00/00", "{'op': 'paint', 'box': [1, 0, 1, 1, 2, 1], 'label': 7}",
                 "00/00|07/07");
    assert_edits("11/11|23/23", "{'op': 'merge', 'at': [[1, 0, 1], [0, 0, 0]]}", "33/33|23/23");
    assert_edits("00/00|00/00", "{'op': 'union', 'label': 4, 'mask': [[[1, 0]], [[0, 1]]]}",
                 "40/00|04/00");
    assert_file("123|123",
                file_of_edits("{'op': 'dilate', 'label': 2}, {'op': 'paint', 'box': [0, 0, 0, 1, "
                              "1, 1], 'label': 300},"
                              "{'op': 'erode', 'label': 300}, {'op': 'paint', 'box': [0, 0, 1, 1, "
                              "1, 1], 'label': 5}, {'op': 'remove_inside', 'at': [0, 0, 0]}"),
                GPYR_ERROR_PRECONDITION, "edit 5 (remove_inside)", "222|522");
    assert_file("1|2", file_of_edits("{'op': 'paint', 'box': [0, 0, 1, 1], 'label': 7}"),
                GPYR_ERROR_FORMAT, "[x, y, z, width, height, depth]", "1|2");
}

Test(edit_json, finds_a_mask_beside_the_file) {
    gpyr_image *mask = image_from_text("09/90");
    assert_ok(gpyr_image_write(test_context(), mask, scratch_path("mask.png")));
    gpyr_image_free(mask);
    assert_edits("000/000", "{'op': 'union', 'label': 3, 'mask': 'mask.png', 'offset': [1, 0]}",
                 "003/030");
    file_of_literal("colour.ppm", "P3 2 1 255 0 0 0 0 0 9");
    assert_edits("00", "{'op': 'union', 'label': 3, 'mask': 'colour.ppm'}", "03");
    assert_file("00", file_of_edits("{'op': 'union', 'label': 3, 'mask': 'absent.png'}"),
                GPYR_ERROR_FILE, "absent.png", "00");
}

Test(edit_json, applies_nothing_if_an_edit_is_malformed) {
    static const char *const cases[][2] = {
        {"7", "edit 2: expected an object"},
        {"{'op': 'Paint'}", "edit 2: unknown op \"Paint\"; the ops are paint, merge,"},
        {"{'op': 'dilate', 'label': 1, 'raduis': 2}",
         "edit 2 (dilate): unknown key \"raduis\"; its keys are op, label, radius"},
        {"{'op': 'dilate'}", "edit 2 (dilate): \"label\" is missing"},
        {"{'op': 'dilate', 'label': 1.5}", "\"label\": it must be an integer"},
        {"{'op': 'dilate', 'label': -1}", "unsigned"},
        {"{'op': 'paint', 'label': 1}", "either \"box\" or \"pixels\""},
        {"{'op': 'paint', 'label': 1, 'box': [0, 0, 1]}", "[x, y, width, height]"},
        {"{'op': 'merge', 'at': [0, 0]}", "two points"},
        {"{'op': 'union', 'label': 1, 'mask': [[1, 1], [1]]}", "rows differ"},
        {"{'op': 'union', 'label': 1, 'mask': [['1']]}", "a number, true or false"},
        {"{'op': 'transform', 'at': [0, 0], 'matrix': [1, 0, 0, 1]}", "\"matrix\": expected"},
    };
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        char edits[256];
        (void)snprintf(edits, sizeof edits, "{'op': 'dilate', 'label': 1}, %s", cases[i][0]);
        assert_file("12/34", file_of_edits(edits), GPYR_ERROR_FORMAT, cases[i][1], "12/34");
    }
    assert_file("1", file_of("[]"), GPYR_ERROR_FORMAT, "edits.json: expected an object", "1");
    assert_file("1", file_of("{'edits': [], 'edit': []}"), GPYR_ERROR_FORMAT, "key \"edit\"", "1");
}

Test(edit_json, names_the_edit_that_cannot_be_made) {
    assert_file(
        "1234",
        file_of_edits("{'op': 'dilate', 'label': 1}, {'op': 'merge', 'at': [[0, 0], [3, 0]]}"),
        GPYR_ERROR_PRECONDITION, "edits.json: edit 2 (merge): ", "1134");
    assert_file("12", file_of_edits("{'op': 'merge', 'at': [[0, 0], [2, 0]]}"), GPYR_ERROR_ARGUMENT,
                "edit 1 (merge): the second point is outside the image", "12");
    assert_file("12", file_of_edits("{'op': 'paint', 'pixels': [[0, 1]], 'label': 1}"),
                GPYR_ERROR_ARGUMENT, "pixel 1 is outside", "12");
}

static gpyr_status build_and_apply(gpyr_context *context, void *user) {
    gpyr_image *image = image_from_text("123/123");
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    gpyr_status status = gpyr_modeler_build(context, image, &pyramid);
    status = status ? status : gpyr_editor_open(context, pyramid, &editor);
    status = status ? status : gpyr_editor_apply_json(context, editor, *(const char **)user);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return status;
}

Test(edit_json, reports_each_failed_allocation) {
    file_of_literal("mask.pgm", "P2 1 1 1 1");
    const char *path = file_of_edits("{'op': 'union', 'label': 3, 'mask': 'mask.pgm'},"
                                     "{'op': 'union', 'label': 1, 'mask': [[1]]},"
                                     "{'op': 'paint', 'label': 4, 'pixels': [[1, 1]]},"
                                     "{'op': 'contour', 'points': [[0, 1], [3, 1]]}");
    fail_each_allocation(build_and_apply, (void *)&path);
}
