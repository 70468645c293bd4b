/* The arrays of a page, and the values of its header. */
#include "gmap/types.h"
#include "io/page/page.h"
#include "io/text/encoding.h"

#include <libdeflate.h>
#include <math.h>

enum { EFFORT = 7 };

/* Points are multiples of a step that is no finer than this part of a pixel, or of a mesh. */
static const double FINEST_IN_PIXEL = 0x1p-16, FINEST_IN_MESH = 0x1p-20;

static gpyr_status deflate_array(gp_page *page) {
    GP_TRY(page->array.status);
    page->deflater = page->deflater ? page->deflater : libdeflate_alloc_compressor(EFFORT);
    struct libdeflate_compressor *deflater = page->deflater;
    if (!deflater) {
        return GP_FAIL(page->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    gp_printer *out = &page->packed;
    const size_t size = (size_t)page->array.size;
    const size_t room = libdeflate_zlib_compress_bound(deflater, size);
    if (gp_printer_reserve(out, (int64_t)room)) {
        out->size += (int64_t)libdeflate_zlib_compress(deflater, size ? page->array.text : "", size,
                                                       out->text + out->size, room);
    }
    page->array.size = 0;
    return out->status;
}

gpyr_status gp_page_pack(gp_page *page, const char *before) {
    gp_printer *out = &page->packed;
    const int64_t start = out->size;
    GP_TRY(deflate_array(page));
    int64_t number = 0;
    for (int64_t from = 0; number < page->ends.count; from = page->ends.items[number++]) {
        const int64_t size = page->ends.items[number] - from;
        if (size == out->size - start &&
            memcmp(out->text + from, out->text + start, (size_t)size) == 0) {
            out->size = start;
            break;
        }
    }
    GP_TRY(out->size > start ? gp_list_push(page->context, &page->ends, out->size) : GPYR_OK);
    gp_put_label(&page->header, before, (gpyr_label)number, false);
    return page->header.status;
}

gpyr_status gp_page_pack_list(gp_page *page, const char *before, const gpyr_list *list) {
    for (int64_t k = 0; k < list->count; k++) {
        gp_page_add(page, list->items[k] - (k > 0 ? list->items[k - 1] : 0));
    }
    return gp_page_pack(page, before);
}

static double coordinate(gpyr_point point, int axis) {
    const double value = axis == 0 ? point.x : axis == 1 ? point.y : point.z;
    return isfinite(value) ? value : 0;
}

/* The greatest power of two, up to 1, that keeps the points exact or else is fine enough. */
static double step_of(const gp_page *page, const gpyr_path *points) {
    double extent = 0, farthest = 0;
    for (int64_t k = 0; k < 3 * points->count; k++) {
        const double value = coordinate(points->points[k / 3], (int)(k % 3));
        extent = fmax(extent, fabs(value - coordinate(points->points[0], (int)(k % 3))));
        farthest = fmax(farthest, fabs(value));
    }
    const double finest = page->lattice ? FINEST_IN_PIXEL : extent * FINEST_IN_MESH;
    const double least = fmax(fmax(finest, farthest * 0x1p-48), 0x1p-900);
    double step = fmax(1, exp2(ceil(log2(least))));
    for (int64_t k = 0; k < 3 * points->count; k++) {
        const double value = coordinate(points->points[k / 3], (int)(k % 3));
        while (step > least && value / step != floor(value / step)) {
            step /= 2;
        }
    }
    return step;
}

/* A point is guessed to be the one before, and the first of a run the first of the run before. */
gpyr_status gp_page_pack_points(gp_page *page, const gpyr_path *points, const gpyr_list *counts) {
    const double step = step_of(page, points);
    for (int axis = 0; axis < 3; axis++) {
        int64_t first = 0;
        for (int64_t run = 0, k = 0; k < points->count; run++) {
            int64_t guess = first;
            for (int64_t i = 0; i < (counts ? counts->items[run] : 1); i++) {
                const int64_t value = llround(coordinate(points->points[k++], axis) / step);
                gp_page_add(page, value - guess);
                guess = value;
                first = i == 0 ? value : first;
            }
        }
    }
    gp_put_real(&page->header, ",\"step\":", step);
    return gp_page_pack(page, ",\"points\":");
}

void gp_page_add_values(gp_page *page, gpyr_type type, const void *values, int64_t first,
                        int64_t count) {
    for (int64_t k = first; k < first + count; k++) {
        const char *gap = k > first ? " " : "";
        const double real = gp_real_get(type, values, k);
        if (!gp_type_is_float(type)) {
            gp_put_label(&page->array, gap, gp_integer_get(type, values, k),
                         gp_type_is_signed(type));
        } else if (isfinite(real)) {
            char digits[32];
            (void)snprintf(digits, sizeof digits, "%s%.7g", gap, real);
            char *comma = strchr(digits, ','); /* of the caller's locale */
            if (comma) {
                *comma = '.';
            }
            gp_put(&page->array, digits);
        } else {
            gp_put(&page->array, gap);
            gp_put(&page->array, isnan(real) ? "NaN" : real < 0 ? "-Infinity" : "Infinity");
        }
    }
}

/* No '<' is left, so that no text can end the element that holds the header. */
void gp_page_text(gp_page *page, const char *before, const char *text) {
    gp_printer *out = &page->header;
    gp_put(out, before);
    gp_put(out, "\"");
    while (text && *text) {
        uint32_t code = 0;
        const size_t length = gp_utf8_decode(text, &code);
        if (length == 0 || code < ' ' || strchr("<\"\\", *text)) {
            char escape[16];
            (void)snprintf(escape, sizeof escape, "\\u%04" PRIx32, length ? code : 0xfffd);
            gp_put(out, escape);
        } else {
            gp_put_bytes(out, text, length);
        }
        text += length > 0 ? length : 1;
    }
    gp_put(out, "\"");
}

void gp_page_numbers(gp_page *page, const char *before, const int64_t *numbers, int count) {
    gp_put(&page->header, before);
    gp_put(&page->header, "[");
    for (int k = 0; k < count; k++) {
        gp_put_label(&page->header, k > 0 ? "," : "", (gpyr_label)numbers[k], true);
    }
    gp_put(&page->header, "]");
}
