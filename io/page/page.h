/* A pyramid as one HTML page: the viewer, a JSON header, and the arrays that the header names.
 *
 * Each array is deflated by itself, so that the page inflates only those of the level in view, and
 * equal arrays are there once. An array is lines of text, or zigzag varints that hold each number's
 * difference from a guess that the page makes too. Each writer says what its guess is, and the
 * script of the same name reads it. */
#ifndef IO_PAGE_PAGE_H
#define IO_PAGE_PAGE_H

#include "io/text/printer.h"
#include "levels/geometry/geometry.h"

/* The pixels from `start` up to `stop`, x first. */
typedef struct gp_window {
    int64_t start[GPYR_MAX_DIMENSION], stop[GPYR_MAX_DIMENSION];
} gp_window;

/* `window` lies within the image, or is NULL for all of it. The page opens on `level`. */
gpyr_status gp_page_write(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const gp_window *window, const char *path);

/* ---- Within io/page ---- */

/* Made by cmake/EmbedPage.cmake: the document up to its data, and from there on. */
extern const unsigned char gp_page_opening[], gp_page_closing[];

typedef struct gp_page {
    gpyr_context *context;
    const gpyr_pyramid *pyramid;
    const gp_frame *frame;     /* NULL without an image */
    const gp_lattice *lattice; /* NULL unless the base is a grid */
    int dimension;
    bool cropped;
    gp_window window;
    int64_t stride; /* the rasters have every so manyth pixel along each axis */

    gp_printer header;
    gp_printer array; /* the one being made */
    gp_printer packed;
    struct libdeflate_compressor *deflater; /* made for the first array */
    gpyr_list ends;                         /* of each array in `packed` */
} gp_page;

/* The darts of a level that the page has. A cell is there if one of its darts is, and cells are in
 * the order of the first such dart. */
typedef struct gp_page_darts {
    int level;
    const gpyr_map *map;
    gpyr_list ids;                            /* increasing */
    gpyr_list firsts[GPYR_MAX_DIMENSION + 1]; /* by dimension, the id of each cell's first dart */
} gp_page_darts;

static inline void gp_page_add(gp_page *page, int64_t value) {
    gp_printer *out = &page->array;
    uint64_t bits = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    if (gp_printer_reserve(out, 10)) {
        for (; bits > 127; bits >>= 7) {
            out->text[out->size++] = (char)(bits | 128);
        }
        out->text[out->size++] = (char)bits;
    }
}

/* Ends the array being made, and puts `before` and its number in the header. */
gpyr_status gp_page_pack(gp_page *page, const char *before);

/* Packs a list, each item guessed to be the one before. */
gpyr_status gp_page_pack_list(gp_page *page, const char *before, const gpyr_list *list);

/* Packs points, in runs of `counts` or, if that is NULL, one by one. */
gpyr_status gp_page_pack_points(gp_page *page, const gpyr_path *points, const gpyr_list *counts);

/* Adds `count` numbers of an array to the line of text being made. */
void gp_page_add_values(gp_page *page, gpyr_type type, const void *values, int64_t first,
                        int64_t count);

/* These put `before` in the header, and then a JSON value. */
void gp_page_text(gp_page *page, const char *before, const char *text);
void gp_page_numbers(gp_page *page, const char *before, const int64_t *numbers, int count);

/* Whether the box around some points meets the window. */
bool gp_page_meets(const gp_page *page, const gpyr_point *points, int64_t count);

/* Lists the darts of a level in the window; stops once there are more than `most`. */
gpyr_status gp_page_choose_darts(const gp_page *page, int64_t most, gp_page_darts *darts);

/* The place of a dart in `ids`, or GPYR_NONE. It is soonest found if it is near place `near`. */
int64_t gp_page_find(const gp_page_darts *darts, gpyr_dart dart, int64_t near);

/* Each of these adds members to the header of a level. gp_page_put_darts() fills `firsts`, which
 * the next three need. */
gpyr_status gp_page_put_darts(gp_page *page, gp_page_darts *darts);
gpyr_status gp_page_put_windows(gp_page *page, const gp_page_darts *darts, int lowest);
gpyr_status gp_page_put_places(gp_page *page, const gp_page_darts *darts);
gpyr_status gp_page_put_facts(gp_page *page, const gp_page_darts *darts);
gpyr_status gp_page_put_surface(gp_page *page, int level, bool *left_out);
/* The table is left out if it has more than `*room` rows, and else takes them from that. */
gpyr_status gp_page_put_regions(gp_page *page, int level, int64_t *room, bool *left_out);

static inline bool gp_page_has_regions(const gp_page *page, int level) {
    return page->frame && gpyr_pyramid_region_count(page->pyramid, level) != GPYR_NONE;
}

#endif
