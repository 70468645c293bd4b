#include "experiments/papers/series_3d.h"

#include "levels/scene/scene.h"

#include <gpyr/regions.h>
#include <math.h>

enum { QUICK_SIZES = 2, SMALLEST_CUBE = 4 };
enum { RANDOM_IMAGES = 10, SEED = 2008, VOXELS_A_BOX = 120, LONGEST_BOX = 8 };

/* The record sizes fitted to Table 5. */
enum { DART = 52, REGION = 48, REGION_CAP = 65536, VOXEL = 2, POINTEL = 2 };

static const int sides[] = {32, 64, 128, 160, 192, 224, 255};

static int image_count(gp_family family, int side) {
    return family == GP_RANDOM ? RANDOM_IMAGES : (int)log2((double)side / SMALLEST_CUBE) + 1;
}

static void draw_cubes(uint32_t *labels, int side, int cube) {
    for (int z = 0; z < side; z++) {
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                *labels++ = (uint32_t)((z / cube * side + y / cube) * side + x / cube);
            }
        }
    }
}

/* Boxes that touch make tunnels in the background and in one another, and a small box that falls
 * within a large one is nested in it. */
static void draw_boxes(uint32_t *labels, int side, uint64_t seed) {
    const uint64_t boxes = 1 + gp_random(&seed) % (uint64_t)(side * side * side / VOXELS_A_BOX);
    for (uint32_t label = 1; label <= boxes; label++) {
        int start[3];
        int stop[3];
        for (int axis = 0; axis < 3; axis++) {
            const int length = 1 + (int)(gp_random(&seed) % LONGEST_BOX);
            start[axis] = (int)(gp_random(&seed) % (uint64_t)(side - length + 1));
            stop[axis] = start[axis] + length;
        }
        for (int z = start[2]; z < stop[2]; z++) {
            for (int y = start[1]; y < stop[1]; y++) {
                gp_integer_fill(GPYR_UINT32, labels, (z * side + y) * side + start[0],
                                stop[0] - start[0], label);
            }
        }
    }
}

/* While images are added, a spread holds the sum and the sum of squares. */
static void add_value(gp_spread *sums, int64_t value) {
    sums->mean += (double)value;
    sums->deviation += (double)value * (double)value;
}

static gp_spread spread_of(gp_spread sums, double count) {
    const double mean = sums.mean / count;
    return (gp_spread){mean, sqrt((sums.deviation - mean * sums.mean) / (count - 1))};
}

static gpyr_status add_regions(gpyr_context *context, const gpyr_pyramid *pyramid,
                               gp_size_facts *sums) {
    gpyr_regions *regions = NULL;
    GP_TRY(gpyr_regions_create(context, pyramid, 3, &regions));
    int64_t deepest = 0;
    for (int64_t number = 1; number <= gpyr_regions_count(regions); number++) {
        add_value(&sums->size, gpyr_regions_get(regions, number)->size);
        add_value(&sums->tunnels, gpyr_regions_get(regions, number)->tunnels);
        int64_t depth = 0;
        for (int64_t at = number; at != 0; at = gpyr_regions_get(regions, at)->parent) {
            depth++;
        }
        deepest = gp_max(deepest, depth);
    }
    sums->regions += (double)gpyr_regions_count(regions);
    sums->depth += (double)deepest;
    gpyr_regions_free(regions);
    return GPYR_OK;
}

static void add_cost(const gpyr_pyramid *pyramid, const gp_cost *cost, gp_size_facts *sums) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    const int64_t darts = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, 3));
    const int64_t rows = lattice->pixels / lattice->size[0];
    const int64_t fitted[GP_PARTS] = {DART * (darts / 2),
                                      REGION * (gp_min(scene->region_count, REGION_CAP) + 1),
                                      VOXEL * lattice->pixels, POINTEL * lattice->pointels};
    /* Runs stand for the image. The map, with its links, is all else that is held. */
    int64_t real[GP_PARTS] = {[GP_TREE_PART] =
                                  (scene->region_count + 1) * (int64_t)sizeof(gp_region),
                              [GP_IMAGE_PART] = scene->row_start[rows] * (int64_t)sizeof(gp_run) +
                                                (rows + 1) * (int64_t)sizeof *scene->row_start,
                              [GP_MATRIX_PART] = lattice->pointels,
                              [GP_FOREST_PART] = cost->peak - cost->held};
    real[GP_MAP_PART] =
        cost->held - real[GP_TREE_PART] - real[GP_IMAGE_PART] - real[GP_MATRIX_PART];
    for (int part = 0; part < GP_PARTS; part++) {
        sums->fitted_bytes[part] += (double)fitted[part];
        sums->real_bytes[part] += (double)real[part];
    }
    sums->darts += (double)darts / 2;
    sums->peak_bytes += (double)cost->peak;
    for (int step = 0; step < GP_BUILD_STEPS; step++) {
        sums->seconds[step] += cost->seconds[step];
    }
}

gpyr_status gp_draw_volume(gpyr_context *context, gp_family family, int side, int index,
                           gpyr_image **image) {
    const gpyr_layout layout = {.dimension = 3, .shape = {side, side, side}, .type = GPYR_UINT32};
    GP_TRY(gpyr_image_create(context, &layout, image));
    uint32_t *labels = gpyr_image_samples(*image);
    if (family == GP_CUBIC) {
        draw_cubes(labels, side, SMALLEST_CUBE << index);
    } else {
        draw_boxes(labels, side, SEED + 1000 * (uint64_t)side + (uint64_t)index);
    }
    return GPYR_OK;
}

static gpyr_status add_image(gpyr_context *context, const gp_trial *trial, gp_family family,
                             int index, gp_size_facts *sums) {
    const int side = sums->side;
    gpyr_image *image = NULL;
    GP_TRY(gp_draw_volume(context, family, side, index, &image));
    const gp_wording task =
        gp_write_words("%s images of side %d", family == GP_CUBIC ? "cubic" : "random", side);
    gpyr_pyramid *pyramid = NULL;
    gp_cost cost;
    gpyr_status status = gp_measure_build(
        context, trial, image, 0, (gp_milestone){task.text, index, image_count(family, side)},
        &cost, &pyramid);
    gpyr_image_free(image);
    if (status == GPYR_OK) {
        add_cost(pyramid, &cost, sums);
        status = add_regions(context, pyramid, sums);
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status measure_size(gpyr_context *context, const gp_trial *trial, gp_family family,
                                int side, gp_size_facts *facts) {
    const int images = image_count(family, side);
    *facts = (gp_size_facts){.side = side};
    for (int index = 0; index < images; index++) {
        GP_TRY(add_image(context, trial, family, index, facts));
    }
    facts->size = spread_of(facts->size, facts->regions);
    facts->tunnels = spread_of(facts->tunnels, facts->regions);
    facts->regions /= images;
    facts->depth /= images;
    facts->darts /= images;
    facts->peak_bytes /= images;
    for (int step = 0; step < GP_BUILD_STEPS; step++) {
        facts->seconds[step] /= images;
    }
    for (int part = 0; part < GP_PARTS; part++) {
        facts->fitted_bytes[part] /= images;
        facts->real_bytes[part] /= images;
    }
    return GPYR_OK;
}

gpyr_status gp_measure_series(gpyr_context *context, gp_trial *trial, gp_family family,
                              const gp_series **series) {
    gp_series *made =
        gp_shared(context, trial, family == GP_CUBIC ? "cubic" : "random", sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    const int count = gp_is_quick(trial) ? QUICK_SIZES : (int)GP_LENGTH(sides);
    for (; made->count < count; made->count++) {
        GP_TRY(measure_size(context, trial, family, sides[made->count], &made->sizes[made->count]));
    }
    gp_parameter(trial, "repeats", gp_repeats(trial));
    gp_parameter(trial, "largest_side", sides[count - 1]);
    if (family == GP_CUBIC) {
        gp_parameter(trial, "smallest_cube", SMALLEST_CUBE);
    } else {
        gp_parameter(trial, "seed", SEED);
        gp_parameter(trial, "images", RANDOM_IMAGES);
        gp_parameter(trial, "voxels_a_box", VOXELS_A_BOX);
        gp_parameter(trial, "longest_box", LONGEST_BOX);
    }
    *series = made;
    return GPYR_OK;
}
