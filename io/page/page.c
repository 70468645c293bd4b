/* The document, and what fits in it. Levels get their darts and their tables from the top down,
 * for as long as there is room. */
#include "io/page/page.h"
#include "gmap/types.h"
#include "io/file/path.h"

#include <gpyr/calibration.h>
#include <libdeflate.h>

/* A grid's darts are so regular that GRID_SHARE of them take the room of one. */
enum { MOST_DARTS = 1150000, GRID_SHARE = 8, MOST_GRID_DARTS = 2500000, MOST_ROWS = 100000 };
enum { MOST_PIXELS = 1 << 24, WINDOW_BONUS = 2 };

typedef struct document {
    gp_page page;
    int opening_level;
    gp_page_darts *levels;
    int lowest; /* the lowest level that has its darts */
    bool left_out;
} document;

static void release_darts(gp_page_darts *darts) {
    gpyr_list_free(&darts->ids);
    for (size_t i = 0; i < GP_LENGTH(darts->firsts); i++) {
        gpyr_list_free(&darts->firsts[i]);
    }
}

static gpyr_status choose_levels(document *whole) {
    const gp_page *page = &whole->page;
    int64_t room = (int64_t)MOST_DARTS * (page->cropped ? WINDOW_BONUS : 1);
    for (whole->lowest = page->pyramid->count; whole->lowest > 0; whole->lowest--) {
        gp_page_darts *darts = &whole->levels[whole->lowest - 1];
        darts->level = whole->lowest - 1;
        darts->map = gpyr_pyramid_map(page->pyramid, darts->level);
        const int64_t most =
            darts->level == 0 && page->lattice ? gp_min(MOST_GRID_DARTS, room * GRID_SHARE) : room;
        if (!page->cropped && gpyr_map_dart_count(darts->map) > most) {
            break;
        }
        GP_TRY(gp_page_choose_darts(page, most, darts));
        if (darts->ids.count > most) {
            break;
        }
        room -= darts->ids.count;
    }
    whole->left_out = whole->lowest > 0 || page->stride > 1;
    return GPYR_OK;
}

static int64_t choose_stride(const gp_page *page) {
    for (int64_t stride = 1;; stride++) {
        int64_t pixels = 1;
        for (int axis = 0; page->frame && axis < page->dimension; axis++) {
            pixels *= gp_pieces(page->window.stop[axis] - page->window.start[axis], stride);
        }
        if (pixels <= MOST_PIXELS) {
            return stride;
        }
    }
}

static void put_image(gp_page *page) {
    gp_printer *out = &page->header;
    gpyr_calibration calibration;
    gpyr_pyramid_calibration(page->pyramid, &calibration);
    const int axes = page->lattice ? page->dimension : 0;
    gp_page_numbers(page, ",\"shape\":", page->lattice ? page->lattice->size : NULL, axes);
    gp_page_numbers(page, ",\"start\":", page->window.start, axes);
    gp_page_numbers(page, ",\"stop\":", page->window.stop, axes);
    gp_put_label(out, ",\"stride\":", (gpyr_label)page->stride, false);
    gp_page_text(page, ",\"axes\":", calibration.axes);
    gp_put(out, ",\"spacing\":[");
    for (int axis = 0; axis < axes; axis++) {
        gp_put_real(out, axis > 0 ? "," : "", calibration.spacing[axes - 1 - axis]);
    }
    gp_put(out, "],\"names\":[");
    for (int64_t k = 0; k < calibration.name_count; k++) {
        gp_put_label(out, k > 0 ? ",[\"" : "[\"", calibration.names[k].label,
                     gp_type_is_signed(page->frame->layout.type));
        gp_page_text(page, "\",", calibration.names[k].name);
        gp_put(out, "]");
    }
    gp_put(out, "]");
}

static gpyr_status put_level(document *whole, int level, int64_t *rows) {
    gp_page *page = &whole->page;
    gp_printer *out = &page->header;
    int64_t counts[GPYR_MAX_DIMENSION + 2] = {
        gpyr_map_dart_count(gpyr_pyramid_map(page->pyramid, level))};
    GP_TRY(gpyr_pyramid_count_cells(page->context, page->pyramid, level, counts + 1));
    gp_page_text(page, "{\"name\":", gpyr_pyramid_level_name(page->pyramid, level));
    gp_page_numbers(page, ",\"counts\":", counts, page->dimension + 2);
    bool no_table = false, no_surface = false;
    if (gp_page_has_regions(page, level)) {
        gp_put_label(out, ",\"regionCount\":",
                     (gpyr_label)gpyr_pyramid_region_count(page->pyramid, level), false);
        GP_TRY(gp_page_put_regions(page, level, rows, &no_table));
    }
    GP_TRY(gp_page_put_surface(page, level, &no_surface));
    gp_put(out, no_surface ? ",\"surfaceLeftOut\":true" : "");
    whole->left_out |= no_table || no_surface;
    if (level >= whole->lowest) {
        gp_page_darts *darts = &whole->levels[level];
        gp_put(out, ",\"darts\":{");
        GP_TRY(gp_page_put_darts(page, darts));
        GP_TRY(level > whole->lowest ? gp_page_put_windows(page, darts, whole->lowest) : GPYR_OK);
        GP_TRY(gp_page_put_places(page, darts));
        GP_TRY(gp_page_put_facts(page, darts));
        gp_put(out, "}");
        release_darts(darts);
    }
    gp_put(out, level > 0 ? "}," : "}");
    return out->status;
}

static gpyr_status compose(document *whole, const char *path) {
    gp_page *page = &whole->page;
    const int count = page->pyramid->count;
    page->stride = choose_stride(page);
    GP_TRY(choose_levels(whole));
    gp_page_text(page, "{\"file\":", gp_path_leaf(path));
    gp_page_text(page, ",\"scheme\":", gpyr_pyramid_scheme(page->pyramid));
    gp_put_label(&page->header, ",\"dimension\":", (gpyr_label)page->dimension, false);
    gp_put_label(&page->header, ",\"level\":", (gpyr_label)whole->opening_level, false);
    put_image(page);
    gp_put(&page->header, ",\"levels\":["); /* the top first */
    int64_t rows = (int64_t)MOST_ROWS * (page->cropped ? 4 * WINDOW_BONUS : 1);
    for (int level = count - 1; level >= 0; level--) {
        GP_TRY(gp_progress(page->context, "making the page", count - 1 - level, count));
        GP_TRY(put_level(whole, level, &rows));
    }
    gp_put(&page->header, "]}");
    return page->header.status;
}

static void put_base64(gp_printer *out, const void *job, int64_t array) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const gp_page *page = job;
    const uint8_t *bytes = (const uint8_t *)page->packed.text;
    uint32_t bits = 0;
    int held = 0;
    gp_put(out, "<script type=\"text/plain\" class=\"array\">");
    for (int64_t k = array > 0 ? page->ends.items[array - 1] : 0; k < page->ends.items[array];
         k++) {
        bits = (bits & 63) << 8 | bytes[k];
        for (held += 8; held >= 6; held -= 6) {
            gp_put_bytes(out, &digits[bits >> (held - 6) & 63], 1);
        }
    }
    gp_put_bytes(out, &digits[bits << (6 - held) & 63], held > 0);
    gp_put(out, "</script>\n");
}

static gpyr_status write_document(gpyr_context *context, FILE *stream, const void *job) {
    const gp_page *page = job;
    (void)fputs((const char *)gp_page_opening, stream);
    (void)fputs("<script type=\"application/json\" id=\"header\">", stream);
    (void)fwrite(page->header.text, 1, (size_t)page->header.size, stream);
    (void)fputs("</script>\n", stream);
    GP_TRY(gp_print_items(context, stream, page->ends.count, put_base64, page));
    (void)fputs((const char *)gp_page_closing, stream);
    return GPYR_OK;
}

gpyr_status gp_page_write(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const gp_window *window, const char *path) {
    GP_TRY(gp_require_unedited(context, pyramid));
    const gp_frame *frame = gp_frame_of(pyramid);
    const gp_printer empty = {.context = context};
    document whole = {
        .page = {.context = context,
                 .pyramid = pyramid,
                 .frame = frame,
                 .lattice = frame ? frame->lattice : gp_grid_lattice(pyramid->levels[0].map),
                 .dimension = gpyr_pyramid_dimension(pyramid),
                 .cropped = window != NULL,
                 .header = empty,
                 .array = empty,
                 .packed = empty},
        .opening_level = level,
        .levels = gp_alloc_zeroed(context, pyramid->count, sizeof *whole.levels)};
    gp_page *page = &whole.page;
    if (window) {
        page->window = *window;
    } else if (page->lattice) {
        memcpy(page->window.stop, page->lattice->size, sizeof page->window.stop);
    }
    gpyr_status status = whole.levels ? compose(&whole, path) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        status = gp_print_file(context, path, write_document, page);
    }
    if (status == GPYR_OK && whole.left_out) {
        gp_note(context, "some levels are too large for a page, which says what it lacks%s",
                !frame   ? ""
                : window ? "; a smaller --window has more"
                         : "; --window embeds a part in full");
    }
    for (int k = 0; whole.levels && k < pyramid->count; k++) {
        release_darts(&whole.levels[k]);
    }
    gp_free(whole.levels);
    gp_free(page->header.text);
    gp_free(page->array.text);
    gp_free(page->packed.text);
    libdeflate_free_compressor(page->deflater);
    gpyr_list_free(&page->ends);
    return status;
}
