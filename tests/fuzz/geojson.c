/* The text of GeoJSON, labelme or COCO; or, after a first byte under 4, rings on a coarse grid,
 * which reach the geometry more often than text does, with each rule for overlaps. Whatever is
 * accepted must pass the check. */
#include "tests/fuzz/fuzz.h"

#include "io/vector/drawing.h"

enum { WIDTH = 6, HEIGHT = 5, MOST_BYTES = 128 };

/* From -1 to 6.5 by halves, and now and then off by about the snap distance. */
static double coordinate(unsigned step, unsigned nudge) {
    return step / 2.0 - 1 + (nudge < 8 ? 0 : ((double)nudge - 11.5) * 1.1e-6);
}

/* Two bytes give a point; a byte of 255 starts a shape, and 254 a hole. */
static gpyr_status build_from_bytes(gpyr_context *context, const uint8_t *data, size_t size,
                                    gp_overlap rule, gpyr_pyramid **pyramid) {
    gpyr_point points[MOST_BYTES];
    gpyr_ring rings[MOST_BYTES + 1] = {{points, 0}};
    gpyr_shape items[MOST_BYTES + 1] = {{rings, 1, 1, 0}};
    gpyr_point *point = points;
    gpyr_ring *ring = rings;
    gpyr_shape *shape = items;
    for (size_t i = 0; i + 1 < size && i < MOST_BYTES; i++) {
        if (data[i] < 254) {
            *point++ = (gpyr_point){coordinate(data[i] % 16, data[i + 1] % 16),
                                    coordinate(data[i] / 16, data[i + 1] / 16), 0};
            ring->count++;
            i++;
            continue;
        }
        *++ring = (gpyr_ring){point, 0};
        if (data[i] == 255) {
            *++shape = (gpyr_shape){.rings = ring, .label = i % 3};
        }
        shape->ring_count++;
    }
    const gpyr_shapes shapes = {
        .items = items, .count = shape - items + 1, .width = WIDTH, .height = HEIGHT};
    if (rule == GP_OVERLAP_REFUSE) {
        return gpyr_modeler_build_from_shapes(context, &shapes, pyramid);
    }
    const gpyr_status status = gp_overlay_build(context, &shapes, rule, pyramid);
    fuzz_require(status == GPYR_OK);
    return status;
}

static gpyr_status build_from_text(gpyr_context *context, const uint8_t *data, size_t size,
                                   gpyr_pyramid **pyramid) {
    gp_drawing drawing = {0};
    gpyr_status status = gp_read_json_drawing(context, data, (int64_t)size, &drawing);
    if (status == GPYR_OK) {
        const gpyr_shapes frame = {.width = WIDTH, .height = HEIGHT};
        status = gp_drawing_build(context, &drawing, &frame, GP_OVERLAP_REFUSE, NULL, pyramid);
    }
    gp_drawing_release(&drawing);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status =
        size > 0 && data[0] < 4
            ? build_from_bytes(context, data + 1, size - 1, (gp_overlap)(data[0] - 1), &pyramid)
            : build_from_text(context, data, size, &pyramid);
    fuzz_require(status == GPYR_OK ? gpyr_pyramid_check(context, pyramid) == GPYR_OK
                                   : gpyr_context_message(context)[0] != '\0');
    gpyr_pyramid_free(pyramid);
    fuzz_finish(context);
    return 0;
}
