/* What a constraint on topology changes in a volume: no_tunnels VOLUME [REGIONS]
 *
 * It merges the voxels twice, freely and then with no region gaining a tunnel or a cavity, and
 * prints the topology of the largest regions. Only every third voxel along each axis is read. */
#include <gpyr/image_file.h>
#include <gpyr/irregular.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEP = 3, SHOWN = 5 };

static gpyr_status thin_out(gpyr_context *context, const gpyr_image *image, gpyr_image **thin) {
    const gpyr_layout *from = gpyr_image_layout(image);
    if (from->dimension != 3 || from->type != GPYR_UINT8 || from->channels != 1) {
        return gpyr_context_fail(context, GPYR_ERROR_ARGUMENT, "this needs a grey 8-bit volume");
    }
    gpyr_layout to = *from;
    for (int axis = 0; axis < 3; axis++) {
        to.shape[axis] = (from->shape[axis] + STEP - 1) / STEP;
    }
    const gpyr_status status = gpyr_image_create(context, &to, thin);
    const uint8_t *samples = gpyr_image_samples(image);
    for (int64_t k = 0; status == GPYR_OK && k < gpyr_image_pixel_count(*thin); k++) {
        const int64_t x = k % to.shape[2], y = k / to.shape[2] % to.shape[1];
        const int64_t z = k / to.shape[2] / to.shape[1];
        ((uint8_t *)gpyr_image_samples(*thin))[k] =
            samples[STEP * ((z * from->shape[1] + y) * from->shape[2] + x)];
    }
    return status;
}

/* A rule that merges nothing, and asks about the regions that it is started from. */
static gpyr_status describe(gpyr_context *context, gpyr_round *round) {
    bool *shown = gpyr_round_allocate(context, round, round->region_count + 1, sizeof *shown);
    gpyr_status status = shown ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int line = 0; status == GPYR_OK && line < SHOWN; line++) {
        int64_t largest = 0, contact = 0;
        for (int64_t k = 0; k < 2 * round->contact_count; k++) {
            const int64_t region = k % 2 ? round->contacts[k / 2].b : round->contacts[k / 2].a;
            if (!shown[region] && (!largest || round->size[region] > round->size[largest])) {
                largest = region;
                contact = k / 2;
            }
        }
        if (!largest) {
            break;
        }
        shown[largest] = true;
        gpyr_union both = {0};
        status = gpyr_round_union(context, round, contact, &both);
        const gpyr_topology own = both.parts[round->contacts[contact].b == largest];
        printf("  %7" PRId64 " voxels of mean %5.1f: %4" PRId64 " tunnels, %3" PRId64 " cavities\n",
               round->size[largest], round->mean[largest], own.tunnels, own.holes);
    }
    return status;
}

static gpyr_status segment(gpyr_context *context, const gpyr_image *image, int64_t regions,
                           bool constrained) {
    const gpyr_irregular_options options = {.rule_name = "ward",
                                            .target_regions = regions,
                                            .no_holes = constrained,
                                            .no_tunnels = constrained};
    gpyr_pyramid *pyramid = NULL, *described = NULL;
    gpyr_image *labels = NULL;
    gpyr_status status = gpyr_irregular_build(context, image, &options, &pyramid);
    if (status == GPYR_OK) {
        const int top = gpyr_pyramid_level_count(pyramid) - 1;
        printf("%s, %" PRId64 " regions\n", constrained ? "constrained" : "free",
               gpyr_pyramid_region_count(pyramid, top));
        status = gpyr_pyramid_draw(context, pyramid, top, &labels);
    }
    if (status == GPYR_OK) {
        const gpyr_irregular_options asking = {.rule = describe, .start = labels};
        status = gpyr_irregular_build(context, image, &asking, &described);
    }
    gpyr_pyramid_free(described);
    gpyr_image_free(labels);
    gpyr_pyramid_free(pyramid);
    return status;
}

int main(int argc, char **argv) {
    const int64_t regions = argc == 3 ? strtoll(argv[2], NULL, 10) : 200;
    if (argc < 2 || argc > 3 || regions < 2) {
        fputs("usage: no_tunnels VOLUME [REGIONS]\n", stderr);
        return 2;
    }
    gpyr_context *context = NULL;
    gpyr_image *image = NULL, *thin = NULL;
    const bool failed = gpyr_context_create(NULL, &context) ||
                        gpyr_image_read(context, argv[1], NULL, &image) ||
                        thin_out(context, image, &thin) || segment(context, thin, regions, false) ||
                        segment(context, thin, regions, true);
    if (failed) {
        fprintf(stderr, "%s\n", gpyr_context_message(context));
    }
    gpyr_image_free(thin);
    gpyr_image_free(image);
    gpyr_context_free(context);
    return failed;
}
