/* A list of edits, on a modeler, a topological map and a volume. Whatever it does or is refused,
 * each must pass its check, before the editor is closed and after. */
#include "tests/fuzz/fuzz.h"

#include "io/edits/edits.h"

#include <gpyr/modeler.h>
#include <gpyr/topological.h>

static void edit(gpyr_context *context, int kind, const uint8_t *data, size_t size) {
    int8_t labels[] = {0, 0, 0, 0, 0, 0, 0, 4, 0, 1, 1, 1, 2, 2, 0, 4, 0,  1, 3, 1, 2, 0, 0, 0,
                       0, 1, 1, 1, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, 5, 0, -1, 0, 0, 0, 0, 0, 0, 5};
    const gpyr_layout layout = kind == 2
                                   ? (gpyr_layout){3, {2, 3, 4}, GPYR_INT8, 1}
                                   : (gpyr_layout){2, {6, 8}, kind ? GPYR_INT8 : GPYR_UINT8, 1};
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    fuzz_require(gpyr_image_wrap(context, &layout, labels, &image) == GPYR_OK);
    fuzz_require((kind == 0 ? gpyr_modeler_build(context, image, &pyramid)
                            : gpyr_topological_build(context, image, NULL, &pyramid)) == GPYR_OK);
    fuzz_require(gpyr_editor_open(context, pyramid, &editor) == GPYR_OK);
    const gpyr_status status = gp_editor_apply_text(context, editor, data, (int64_t)size, NULL);
    fuzz_require(status != GPYR_ERROR_INVALID);
    if (status != GPYR_ERROR_FORMAT) {
        fuzz_require(gpyr_pyramid_check(context, pyramid) == GPYR_OK);
        fuzz_require(gpyr_editor_close(context, editor) == GPYR_OK);
        fuzz_require(gpyr_pyramid_check(context, pyramid) == GPYR_OK);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    for (int kind = 0; kind < 3; kind++) {
        edit(context, kind, data, size);
    }
    fuzz_finish(context);
    return 0;
}
