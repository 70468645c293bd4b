/* Segments a photograph by splitting and merging, and writes a picture of the regions.
 *
 *     split_and_merge PHOTOGRAPH OUT.png [REGIONS]
 *
 * Blocks are quartered until each is nearly uniform. Neighbours are then merged, those that add
 * least to the squared error first, until no more than REGIONS are left. */
#include <gpyr/edit_hooks.h>
#include <gpyr/edit_regions.h>
#include <gpyr/image_file.h>
#include <gpyr/topological.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The library's calls fail without harm; this program has nothing better to do than to stop. */
static void require(const gpyr_context *context, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(context));
        exit(1);
    }
}

typedef struct grid {
    int64_t width; /* of the image */
    int64_t side;  /* of a block */
} grid;

static bool in_one_block(void *user, int64_t pixel, int64_t other) {
    const grid *blocks = user;
    const int64_t width = blocks->width;
    return pixel % width / blocks->side == other % width / blocks->side &&
           pixel / width / blocks->side == other / width / blocks->side;
}

static void split(gpyr_context *context, gpyr_editor *editor, const gpyr_layout *layout) {
    const double tolerance = gpyr_editor_moments(editor, 1, 0).variance / 200;
    grid blocks = {layout->shape[1], 1};
    while (2 * blocks.side < layout->shape[0] || 2 * blocks.side < layout->shape[1]) {
        blocks.side *= 2;
    }
    gpyr_list regions = {0};
    for (; blocks.side >= 1; blocks.side /= 2) {
        require(context, gpyr_editor_regions(context, editor, &regions));
        for (int64_t i = 0; i < regions.count; i++) {
            const int64_t region = regions.items[i];
            if (gpyr_editor_moments(editor, region, 0).variance > tolerance) {
                require(context,
                        gpyr_editor_split(context, editor, region, in_one_block, &blocks, NULL));
            }
        }
    }
    gpyr_list_free(&regions);
}

/* What merging two regions adds to the sum of squared differences from the regions' means. */
static double merging_cost(const gpyr_editor *editor, int64_t region, int64_t other) {
    const gpyr_moments a = gpyr_editor_moments(editor, region, 0);
    const gpyr_moments b = gpyr_editor_moments(editor, other, 0);
    return (a.mean - b.mean) * (a.mean - b.mean) / (1.0 / (double)a.area + 1.0 / (double)b.area);
}

/* Merges a region with the neighbour that costs least, unless that costs more than `limit`. */
static void merge_cheapest(gpyr_context *context, gpyr_editor *editor, int64_t region, double limit,
                           gpyr_list *neighbors) {
    int64_t best = GPYR_NONE;
    require(context,
            gpyr_editor_neighbors(context, editor, region, GPYR_NEIGHBOR_ANY, 0, neighbors));
    for (int64_t i = 0; i < neighbors->count; i++) {
        const double cost = merging_cost(editor, region, neighbors->items[i]);
        if (cost <= limit) {
            limit = cost;
            best = neighbors->items[i];
        }
    }
    if (best != GPYR_NONE) {
        require(context, gpyr_editor_merge(context, editor, best, region));
    }
}

static void merge(gpyr_context *context, gpyr_editor *editor, int64_t wanted, double limit) {
    gpyr_list regions = {0};
    gpyr_list neighbors = {0};
    while (gpyr_editor_region_count(editor) > wanted) {
        require(context, gpyr_editor_regions(context, editor, &regions));
        for (int64_t i = 0; i < regions.count && gpyr_editor_region_count(editor) > wanted; i++) {
            merge_cheapest(context, editor, regions.items[i], limit, &neighbors);
        }
        limit *= 1.5;
    }
    gpyr_list_free(&regions);
    gpyr_list_free(&neighbors);
}

/* Gives each pixel its region's mean, or black where another region lies above or to the left. */
static void draw(const gpyr_editor *editor, double scale, gpyr_image *picture) {
    const gpyr_layout *layout = gpyr_image_layout(picture);
    uint8_t *samples = gpyr_image_samples(picture);
    for (int64_t y = 0; y < layout->shape[0]; y++) {
        for (int64_t x = 0; x < layout->shape[1]; x++) {
            const gpyr_point at = {(double)x, (double)y, 0};
            const int64_t region = gpyr_editor_find_region(editor, at);
            const bool inside =
                gpyr_editor_contains(editor, region, (gpyr_point){at.x - 1, at.y, 0}) &&
                gpyr_editor_contains(editor, region, (gpyr_point){at.x, at.y - 1, 0});
            const double grey = scale * gpyr_editor_moments(editor, region, 0).mean;
            *samples++ = inside ? (uint8_t)fmax(0, fmin(round(grey), 255)) : 0;
        }
    }
}

int main(int argc, char **argv) {
    const int64_t wanted = argc == 4 ? strtoll(argv[3], NULL, 10) : 150;
    if (argc < 3 || argc > 4 || wanted < 1) {
        (void)fprintf(stderr, "usage: split_and_merge PHOTOGRAPH OUT.png [REGIONS]\n");
        return 2;
    }
    gpyr_context *context = NULL;
    gpyr_image *photograph = NULL;
    require(NULL, gpyr_context_create(NULL, &context));
    require(context, gpyr_image_read(context, argv[1],
                                     &(gpyr_image_read_options){.intensity = true}, &photograph));

    /* An image of zeros is one region. It becomes the picture at the end. */
    gpyr_layout layout = *gpyr_image_layout(photograph);
    const double scale = layout.type == GPYR_UINT16 ? 1.0 / 257 : 1;
    layout.type = GPYR_UINT8;
    layout.channels = 1;
    gpyr_image *picture = NULL;
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    require(context, gpyr_image_create(context, &layout, &picture));
    require(context, gpyr_topological_build(context, picture, NULL, &pyramid));
    require(context, gpyr_editor_open(context, pyramid, &editor));
    require(context, gpyr_editor_track_moments(context, editor, photograph));

    const double variance = gpyr_editor_moments(editor, 1, 0).variance;
    split(context, editor, &layout);
    printf("split into %lld regions\n", (long long)gpyr_editor_region_count(editor));
    merge(context, editor, wanted, variance / 1000);
    printf("merged into %lld regions\n", (long long)gpyr_editor_region_count(editor));

    draw(editor, scale, picture);
    require(context, gpyr_image_write(context, picture, argv[2]));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(picture);
    gpyr_image_free(photograph);
    gpyr_context_free(context);
    return 0;
}
