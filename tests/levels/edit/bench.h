/* An edited pyramid beside a plain array of its labels, which the tests change by brute force. */
#ifndef TESTS_LEVELS_EDIT_BENCH_H
#define TESTS_LEVELS_EDIT_BENCH_H

#include "gmap/base.h"
#include "tests/support/support.h"

#include <gpyr/edit_hooks.h>
#include <gpyr/edit_regions.h>

enum { MOST_PIXELS = 1024 };

typedef enum scheme { TOPOLOGICAL, MODELER } scheme;

typedef struct bench {
    scheme scheme;
    gpyr_pyramid *pyramid;
    gpyr_editor *editor;
    int dimension;
    int64_t width, height, depth, pixels;
    gpyr_label labels[MOST_PIXELS];
} bench;

gpyr_status build_with(gpyr_context *context, scheme kind, const gpyr_image *image,
                       gpyr_pyramid **pyramid);

/* Builds a pyramid and opens it; frees the image. */
bench open_bench(scheme kind, gpyr_image *image);

/* Opens a pyramid that is there already, and takes it over. */
bench open_pyramid(scheme kind, gpyr_pyramid *pyramid);

/* Closes the editor, compares with a build dart for dart, and frees the pyramid. */
void close_bench(bench *it);

gpyr_point point_of(const bench *it, int64_t pixel);
int64_t region_of(const bench *it, int64_t pixel);
int64_t region_at(const bench *it, double x, double y);

/* The pixel beside one, for `side` from 0 to 5; GPYR_NONE if there is none. */
int64_t beside(const bench *it, int64_t pixel, int side);

/* Copies the labels from the drawing of the top level. */
void read_labels(bench *it);

/* The pyramid of the bench's labels. */
gpyr_pyramid *rebuilt(const bench *it);

/* Asserts that the pyramid passes its check, and that its levels and regions are a rebuild's. */
void assert_as_rebuilt(const bench *it);

/* Asserts that the top level draws as this text; see image_from_text(). */
void assert_draws(const bench *it, const char *text);

/* Makes one random edit, and the same change to the labels. */
void edit_at_random(bench *it, uint64_t *seed);

/* Asserts that what the editor says of boundaries and neighbours is true of the pixels. */
void assert_interface(const bench *it);

#endif
