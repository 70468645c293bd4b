/* Times edits against a rebuild, on images of small regions, in both 2D schemes.
 *
 *     benchmark_editing [SIDE]
 *
 * The image of 512 x 512 pixels is the corner of that of SIDE x SIDE (4096 by default), and the
 * same edits are made in both. An edit is short enough for the processor's caches to matter, and
 * only the small pyramid fits in them, so each is timed as its build leaves it, and again after
 * the caches have been swept. Edits scattered over all of the large one are the worst case. Last,
 * all regions are merged one by one. */
#include "measure.h"

#include <gpyr/edit_regions.h>
#include <gpyr/modeler.h>
#include <gpyr/topological.h>

enum { SMALL = 512, CELL = 12, BRUSH = 16, EDITS = 200, ROUNDS = 3, SWEPT_BYTES = 256 << 20 };

enum { SMALL_BUILT, LARGE_BUILT, SMALL_SWEPT, LARGE_SWEPT, LARGE_SCATTERED, CASES };

typedef struct subject {
    gpyr_context *context;
    bool modeler;
    gpyr_image *image;
    gpyr_pyramid *pyramid;
    gpyr_editor *editor;
    double build_time, open_time; /* the least so far */
} subject;

static void require(const subject *it, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(it->context));
        exit(2);
    }
}

/* Keeps the least of some times, of which 0 is none yet. */
static void keep_least(double *least, double time) {
    *least = *least == 0 || time < *least ? time : *least;
}

static int64_t draw_below(uint64_t *state, int64_t bound) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int64_t)((*state ^ (*state >> 29)) * UINT64_C(0xbf58476d1ce4e5b9) >> 33) % bound;
}

/* The Voronoi diagram of one random site in each square of CELL pixels. */
static uint32_t nearest_site(int64_t x, int64_t y) {
    int64_t least = INT64_MAX;
    uint32_t nearest = 0;
    for (int k = 0; k < 9; k++) {
        const int64_t column = x / CELL + k % 3;
        const int64_t row = y / CELL + k / 3;
        const uint32_t site = (uint32_t)(row << 16 | column);
        uint64_t state = site;
        const int64_t place = draw_below(&state, CELL * CELL);
        const int64_t dx = (column - 1) * CELL + place % CELL - x;
        const int64_t dy = (row - 1) * CELL + place / CELL - y;
        if (dx * dx + dy * dy < least) {
            least = dx * dx + dy * dy;
            nearest = site;
        }
    }
    return nearest;
}

static void make_image(subject *it, int64_t side) {
    const gpyr_layout layout = {.dimension = 2, .shape = {side, side}, .type = GPYR_UINT32};
    require(it, gpyr_image_create(it->context, &layout, &it->image));
    uint32_t *labels = gpyr_image_samples(it->image);
    for (int64_t pixel = 0; pixel < side * side; pixel++) {
        labels[pixel] = nearest_site(pixel % side, pixel / side);
    }
}

/* Replaces the pyramid by a fresh one, with an editor. */
static void build(subject *it) {
    gpyr_pyramid_free(it->pyramid);
    const double start = seconds_now();
    require(it, it->modeler ? gpyr_modeler_build(it->context, it->image, &it->pyramid)
                            : gpyr_topological_build(it->context, it->image, NULL, &it->pyramid));
    const double built = seconds_now();
    require(it, gpyr_editor_open(it->context, it->pyramid, &it->editor));
    keep_least(&it->build_time, built - start);
    keep_least(&it->open_time, seconds_now() - built);
}

static int64_t region_at(const subject *it, int64_t x, int64_t y) {
    return gpyr_editor_find_region(it->editor, (gpyr_point){(double)x, (double)y, 0});
}

/* The median time of an edit at random places within `window` of the corner. */
static double time_edits(const subject *it, bool paint, int64_t window) {
    uint64_t state = paint;
    double times[EDITS];
    for (int i = 0; i < EDITS; i++) {
        int64_t x = draw_below(&state, window - 8 * BRUSH);
        const int64_t y = draw_below(&state, window - BRUSH);
        const int64_t kept = region_at(it, x, y);
        while (!paint && region_at(it, x, y) == kept) {
            x++;
        }
        const int64_t absorbed = region_at(it, x, y);
        const gpyr_box box = {.x = x, .y = y, .width = BRUSH, .height = BRUSH};
        const double start = seconds_now();
        require(it, paint ? gpyr_editor_paint(it->context, it->editor, &box, (gpyr_label)i)
                          : gpyr_editor_merge(it->context, it->editor, kept, absorbed));
        times[i] = seconds_now() - start;
    }
    return median(times, EDITS);
}

static void sweep_caches(void) {
    static volatile char bytes[SWEPT_BYTES];
    for (size_t i = 0; i < SWEPT_BYTES; i += 64) {
        bytes[i]++;
    }
}

/* Prints the best of several rounds, each on fresh pyramids. */
static void compare_edits(subject *small, subject *large, int64_t side) {
    static const char *const names[CASES] = {"small", "large", "small, swept", "large, swept",
                                             "large, swept, scattered"};
    double times[CASES][2] = {{0}};
    for (int run = 0; run < ROUNDS * CASES; run++) {
        const int k = run % CASES;
        subject *it = k == SMALL_BUILT || k == SMALL_SWEPT ? small : large;
        build(it);
        for (int paint = 0; paint < 2; paint++) {
            if (k >= SMALL_SWEPT) {
                sweep_caches();
            }
            keep_least(&times[k][paint],
                       time_edits(it, paint, k == LARGE_SCATTERED ? side : SMALL));
        }
    }
    printf("  large: rebuild %.1f ms, opening the editor %.1f ms\n", 1e3 * large->build_time,
           1e3 * large->open_time);
    for (int k = 0; k < CASES; k++) {
        printf("  %-23s merge %5.1f us, repaint %5.1f us\n", names[k], 1e6 * times[k][0],
               1e6 * times[k][1]);
    }
    for (int paint = 0; paint < 2; paint++) {
        printf("  %s: %.0f times faster than a rebuild; large over small %.2f, swept %.2f\n",
               paint ? "repaint" : "merge", large->build_time / times[LARGE_SCATTERED][paint],
               times[LARGE_BUILT][paint] / times[SMALL_BUILT][paint],
               times[LARGE_SWEPT][paint] / times[SMALL_SWEPT][paint]);
    }
}

/* Each region in turn, in a random order, is absorbed by a neighbour. */
static void merge_all(subject *it) {
    gpyr_list regions = {0};
    uint64_t state = 0;
    build(it);
    require(it, gpyr_editor_regions(it->context, it->editor, &regions));
    const double start = seconds_now();
    for (int64_t left = regions.count; gpyr_editor_region_count(it->editor) > 1; left--) {
        int64_t *slot = &regions.items[draw_below(&state, left)];
        const int64_t region = *slot;
        *slot = regions.items[left - 1];
        /* A region goes early if a merge brings it into contact with another of its label. */
        if (gpyr_editor_region_size(it->editor, region) != GPYR_NONE) {
            int64_t neighbor = 0;
            require(it, gpyr_editor_any_neighbor(it->context, it->editor, region, GPYR_NEIGHBOR_ANY,
                                                 0, &neighbor));
            require(it, gpyr_editor_merge(it->context, it->editor, neighbor, region));
        }
    }
    const double time = seconds_now() - start;
    const double each = time / (double)(regions.count - 1);
    printf("  merging all %7lld regions: %8.1f ms, %5.1f us each\n", (long long)regions.count,
           1e3 * time, 1e6 * each);
    require(it, gpyr_pyramid_check(it->context, it->pyramid));
    gpyr_list_free(&regions);
}

int main(int argc, char **argv) {
    const int64_t side = argc > 1 ? strtoll(argv[1], NULL, 10) : 4096;
    if (argc > 2 || side < SMALL || side > 32768) {
        (void)fprintf(stderr, "usage: benchmark_editing [SIDE], from %d to 32768\n", SMALL);
        return 2;
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    subject sizes[3] = {{0}};
    require(sizes, gpyr_context_create(NULL, &sizes[0].context));
    for (int k = 0; k < 3; k++) {
        sizes[k].context = sizes[0].context;
        make_image(&sizes[k], k == 0 ? SMALL : side / (3 - k));
    }
    for (int modeler = 0; modeler < 2; modeler++) {
        printf("%s: %d x %d (small) and %lld x %lld (large)\n", modeler ? "modeler" : "topological",
               SMALL, SMALL, (long long)side, (long long)side);
        for (subject *it = sizes; it < sizes + 3; it++) {
            it->modeler = modeler;
            it->build_time = it->open_time = 0;
        }
        compare_edits(&sizes[0], &sizes[2], side);
        for (subject *it = sizes; it < sizes + 3; it++) {
            merge_all(it);
        }
    }
    for (subject *it = sizes; it < sizes + 3; it++) {
        gpyr_pyramid_free(it->pyramid);
        gpyr_image_free(it->image);
    }
    gpyr_context_free(sizes[0].context);
    return 0;
}
