/* A decimation rule of one's own: own_rule IMAGE OUT.h5 */
#include <gpyr/image_file.h>
#include <gpyr/irregular.h>
#include <gpyr/storage.h>

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* Regions merge across long borders of low contrast, small regions more readily than large. */
static gpyr_status weak_borders(gpyr_context *context, gpyr_round *round) {
    double *cost = gpyr_round_allocate(context, round, round->contact_count, sizeof *cost);
    if (!cost) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        const gpyr_adjacency *contact = &round->contacts[k];
        const double gap = gpyr_round_distance(round, contact->a, contact->b);
        const double size = fmin((double)round->size[contact->a], (double)round->size[contact->b]);
        const bool alike = gap <= round->options->threshold || size < 20;
        cost[k] = alike ? gap * sqrt(size) / (double)contact->size : INFINITY;
    }
    return gpyr_round_merge_cheapest(context, round, cost);
}

static void print_levels(const gpyr_pyramid *pyramid) {
    for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
        printf("%-13s %7" PRId64 " darts %6" PRId64 " regions\n",
               gpyr_pyramid_level_name(pyramid, level),
               gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)),
               gpyr_pyramid_region_count(pyramid, level));
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: own_rule IMAGE OUT.h5\n", stderr);
        return 2;
    }
    gpyr_context *context = NULL;
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    const gpyr_image_read_options reading = {.intensity = true};
    const gpyr_irregular_options options = {.rule = weak_borders, .threshold = 30};

    const bool failed = gpyr_context_create(NULL, &context) ||
                        gpyr_image_read(context, argv[1], &reading, &image) ||
                        gpyr_irregular_build(context, image, &options, &pyramid) ||
                        gpyr_pyramid_check(context, pyramid) ||
                        gpyr_pyramid_save(context, pyramid, argv[2]);
    if (failed) {
        fprintf(stderr, "%s\n", gpyr_context_message(context));
    } else {
        print_levels(pyramid);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_context_free(context);
    return failed;
}
