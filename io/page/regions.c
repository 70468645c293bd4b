/* The regions of a level: a raster of their numbers, and the colours and rows of those in it. */
#include "gmap/types.h"
#include "io/mesh/write.h"
#include "io/page/page.h"

#include <gpyr/irregular.h>
#include <gpyr/tables.h>
#include <math.h>

enum {
    AS_ABOVE,
    AS_LEFT,
    AS_BEHIND,
    COUNTED
}; /* else COUNTED or more, or below 0: see add_pixel */

typedef struct regions {
    gp_page *page;
    int level;
    int64_t shape[GPYR_MAX_DIMENSION], count; /* of the raster */
    uint32_t *raster, *row;
    int64_t *pixels; /* by region, one more than a pixel of it in the raster, or 0 */
    gpyr_list shown;
    gpyr_image *means;
    gpyr_table *table;
} regions;

/* A region that no neighbouring pixel has is told from the greatest so far. */
static void add_pixel(const regions *of, int64_t k, int64_t *greatest) {
    const int64_t steps[] = {of->shape[0], 1, of->shape[0] * of->shape[1]};
    for (int guess = AS_ABOVE; guess < COUNTED; guess++) {
        if (k >= steps[guess] && of->raster[k - steps[guess]] == of->raster[k]) {
            gp_page_add(of->page, guess);
            return;
        }
    }
    const int64_t rise = of->raster[k] - *greatest;
    gp_page_add(of->page, rise < 0 ? rise : rise + COUNTED);
    *greatest = gp_max(*greatest, of->raster[k]);
}

static gpyr_status put_raster(regions *of) {
    gp_page *page = of->page;
    const gp_geometry *geometry = page->pyramid->scheme->geometry;
    const bool by_rows = geometry->row_regions && !page->cropped;
    const int64_t width = page->lattice->size[0];
    int64_t greatest = 0;
    for (int64_t k = 0; k < of->count;) {
        int64_t row = 0, rows = 1, rest = k / of->shape[0];
        for (int axis = 1; axis < page->dimension; axis++) {
            const int64_t size = gp_max(1, of->shape[axis]);
            row += (page->window.start[axis] + rest % size * page->stride) * rows;
            rest /= size;
            rows *= page->lattice->size[axis];
        }
        if (by_rows) {
            geometry->row_regions(page->pyramid, of->level, row, of->row);
        }
        for (int64_t x = page->window.start[0]; x < page->window.stop[0]; x += page->stride) {
            const int64_t pixel = row * width + x;
            of->raster[k] = by_rows ? of->row[x]
                                    : (uint32_t)gp_max(0, gpyr_pyramid_pixel_region(
                                                              page->pyramid, of->level, pixel));
            of->pixels[of->raster[k]] = pixel + 1;
            add_pixel(of, k++, &greatest);
        }
    }
    return gp_page_pack(page, ",\"regions\":{\"raster\":");
}

/* Mean colours, with the range of the image stretched over a byte unless it is of bytes. */
static gpyr_status add_means(regions *of) {
    gp_page *page = of->page;
    const gpyr_image *image = gpyr_irregular_image(page->pyramid);
    const gpyr_layout *layout = gpyr_image_layout(image);
    const int channels = layout->channels >= 3 ? 3 : 1;
    const bool stretched = layout->type != GPYR_UINT8;
    double low = stretched ? INFINITY : 0, high = stretched ? -INFINITY : 255;
    for (int64_t k = 0; stretched && k < gpyr_image_pixel_count(image) * channels; k++) {
        const double value = gpyr_image_sample(image, k / channels, (int)(k % channels));
        low = isfinite(value) ? fmin(low, value) : low;
        high = isfinite(value) ? fmax(high, value) : high;
    }
    GP_TRY(gpyr_irregular_draw_means(page->context, page->pyramid, of->level, &of->means));
    for (int channel = 0; channel < channels; channel++) {
        for (int64_t k = 0, before = 0; k < of->shown.count; k++) {
            const double mean =
                gpyr_image_sample(of->means, of->pixels[of->shown.items[k]] - 1, channel);
            const int64_t byte = llround(fmin(255, fmax(0, (mean - low) / (high - low) * 255)));
            gp_page_add(page, byte - before);
            before = byte;
        }
    }
    return gp_page_pack(page, ",\"colours\":");
}

static gpyr_status put_labels(const regions *of) {
    gp_page *page = of->page;
    for (int shift = 16; shift >= 0; shift -= 8) {
        for (int64_t k = 0, before = 0; k < of->shown.count; k++) {
            const gpyr_label label = gp_region_label(page->pyramid, of->level, of->shown.items[k]);
            const int64_t byte = gp_label_colour(page->frame, label) >> shift & 255;
            gp_page_add(page, byte - before);
            before = byte;
        }
    }
    GP_TRY(gp_page_pack(page, ",\"colours\":"));
    for (int64_t k = 0; k < of->shown.count; k++) {
        gp_put_label(&page->array, "",
                     gp_region_label(page->pyramid, of->level, of->shown.items[k]),
                     gp_type_is_signed(page->frame->layout.type));
        gp_put(&page->array, "\n");
    }
    return gp_page_pack(page, ",\"labels\":");
}

static gpyr_status put_column(const regions *of, const gpyr_column *column, bool first) {
    gp_page *page = of->page;
    const int width = column->kind == GPYR_COLUMN_LIST ? column->width : 1;
    for (int64_t k = 0; k < of->shown.count; k++) {
        const int64_t row = of->shown.items[k] - 1;
        const int64_t start = column->offsets ? column->offsets[row] : row;
        const int64_t stop = column->offsets ? column->offsets[row + 1] : row + 1;
        if (!column->present || column->present[row]) {
            gp_page_add_values(page, column->type, column->values, start * width,
                               (stop - start) * width);
        }
        gp_put(&page->array, "\n");
    }
    gp_page_text(page, first ? "{\"name\":" : ",{\"name\":", column->name);
    GP_TRY(gp_page_pack(page, ",\"lines\":"));
    gp_put(&page->header, ",\"texts\":[");
    for (int64_t k = 0; column->kind == GPYR_COLUMN_TEXT && k < column->text_count; k++) {
        gp_page_text(page, k > 0 ? "," : "", column->texts[k]);
    }
    gp_put(&page->header, "]}");
    return GPYR_OK;
}

static gpyr_status put_table(regions *of) {
    gp_page *page = of->page;
    GP_TRY(gpyr_table_of_regions(page->context, page->pyramid, of->level, NULL, &of->table));
    gp_put(&page->header, ",\"columns\":[");
    const gpyr_column *column = NULL;
    for (int index = 0; (column = gpyr_table_column_at(of->table, index)); index++) {
        GP_TRY(put_column(of, column, index == 0));
    }
    gp_put(&page->header, "]");
    return GPYR_OK;
}

static gpyr_status put_regions(regions *of, int64_t *room, bool *left_out) {
    gp_page *page = of->page;
    GP_TRY(put_raster(of));
    const bool whole = !page->cropped && page->stride == 1;
    for (int64_t region = 1; region <= gpyr_pyramid_region_count(page->pyramid, of->level);
         region++) {
        GP_TRY(whole || of->pixels[region] ? gp_list_push(page->context, &of->shown, region)
                                           : GPYR_OK);
    }
    GP_TRY(gp_page_pack_list(page, ",\"numbers\":", &of->shown));
    GP_TRY(gp_has_labels(page->pyramid) ? put_labels(of) : add_means(of));
    *left_out = of->shown.count > *room;
    if (!*left_out) {
        *room -= of->shown.count;
        GP_TRY(put_table(of));
    }
    gp_put(&page->header, "}");
    return GPYR_OK;
}

gpyr_status gp_page_put_regions(gp_page *page, int level, int64_t *room, bool *left_out) {
    regions of = {.page = page, .level = level, .shape = {1, 1}, .count = 1};
    for (int axis = 0; axis < page->dimension; axis++) {
        of.shape[axis] =
            gp_pieces(page->window.stop[axis] - page->window.start[axis], page->stride);
        of.count *= of.shape[axis];
    }
    of.raster = gp_alloc(page->context, of.count, sizeof *of.raster);
    of.row = gp_alloc(page->context, page->lattice->size[0], sizeof *of.row);
    of.pixels = gp_alloc_zeroed(page->context, gpyr_pyramid_region_count(page->pyramid, level) + 1,
                                sizeof *of.pixels);
    const gpyr_status status =
        of.raster && of.row && of.pixels ? put_regions(&of, room, left_out) : GPYR_ERROR_MEMORY;
    gpyr_table_free(of.table);
    gpyr_image_free(of.means);
    gpyr_list_free(&of.shown);
    gp_free(of.pixels);
    gp_free(of.row);
    gp_free(of.raster);
    return status;
}
