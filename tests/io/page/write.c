/* The writing of pages. What they show is tested in a browser, in tests/page. */
#include "tests/support/support.h"

#include <gpyr/gpyr.h>

static gpyr_pyramid *built(const char *text, const gpyr_setting *settings) {
    gpyr_image *image = image_from_text(text);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_build(test_context(), &(gpyr_source){.image = image}, settings, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

static gpyr_status export_part(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const char *window) {
    return gpyr_export(context, pyramid, scratch_path("a.html"),
                       (gpyr_setting[]){{window ? "window" : NULL, window}, {0}});
}

static gpyr_status export_whole(gpyr_context *context, void *pyramid) {
    return export_part(context, pyramid, NULL);
}

static gpyr_status export_corner(gpyr_context *context, void *pyramid) {
    return export_part(context, pyramid, ":1,:1");
}

Test(page, any_allocation_may_fail) {
    gpyr_pyramid *pyramid = built("112", NULL);
    fail_each_allocation(export_whole, pyramid);
    gpyr_pyramid_free(pyramid);
    pyramid = built("11", (gpyr_setting[]){{"scheme", "irregular"}, {"rule", "components"}, {0}});
    fail_each_allocation(export_corner, pyramid);
    gpyr_pyramid_free(pyramid);
}

Test(page, a_window_is_a_slice_of_the_image) {
    gpyr_context *context = test_context();
    gpyr_pyramid *pyramid = built("1122/1322", NULL);
    assert_ok(export_part(context, pyramid, "1:, :99"));
    const char *const malformed[] = {"", "0:1", "0:1,0:1,0:1", "0,1", "-1:1,:", ":,:x", ":,"};
    for (size_t k = 0; k < sizeof malformed / sizeof *malformed; k++) {
        cr_assert_eq(export_part(context, pyramid, malformed[k]), GPYR_ERROR_USAGE);
    }
    assert_fails(export_part(context, pyramid, "2:3,:"), GPYR_ERROR_USAGE, "no pixel along axis 0");
    gpyr_pyramid_free(pyramid);
}
