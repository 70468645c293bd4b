/* The modeler paper's levels, and the way up through them: Figs. 9 to 11 and 13 to 16. Each kernel
 * that a figure marks is applied here, and its result compared with the level that gpyr builds. */
#include "experiments/papers/plate.h"

#include <string.h>

enum {
    PIXEL = GPYR_LEVEL_PIXEL,
    BORDER = GPYR_LEVEL_BORDER,
    ANALYTICAL = GPYR_LEVEL_ANALYTICAL,
    EUCLIDEAN = GPYR_LEVEL_EUCLIDEAN
};

#define SLOPE "00001 00111 11111"
#define HILL "000000 001100 011110 111111"
#define BLOBS "0000000000 0001100000 0011111000 0111111120 0011112220 0000222200 0000000000"

typedef struct example {
    gpyr_image *image, *filled;
    gpyr_pyramid *pyramid, *again;
    gpyr_kernel *kernel;
    gpyr_map *result;
    gpyr_path path;
} example;

typedef gpyr_status viewer(gpyr_context *context, gp_trial *trial, example *it);

static gpyr_status ascend(gpyr_context *context, gp_trial *trial, const char *rows, viewer *show) {
    example it = {0};
    GP_TRY(gp_image_of_digits(context, rows, &it.image));
    gpyr_status status = gpyr_modeler_build(context, it.image, &it.pyramid);
    if (status == GPYR_OK) {
        status = show(context, trial, &it);
    }
    gpyr_path_free(&it.path);
    gpyr_map_free(it.result);
    gpyr_kernel_free(it.kernel);
    gpyr_pyramid_free(it.again);
    gpyr_pyramid_free(it.pyramid);
    gpyr_image_free(it.filled);
    gpyr_image_free(it.image);
    return status;
}

static gpyr_status show_structure(gpyr_context *context, gp_trial *trial, example *it) {
    const gpyr_pyramid *p = it->pyramid;
    bool mutual = true;
    for (int level = BORDER; level <= EUCLIDEAN; level++) {
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(p, level)) {
            const gpyr_dart below = gpyr_pyramid_link(p, level, dart, level - 1);
            mutual = mutual && gpyr_pyramid_link(p, level - 1, below, level) == dart;
        }
    }
    GP_TRY(gp_report_claim(context, trial, "Fig. 10: every link goes both ways", "value", mutual));
    GP_TRY(gp_draw_plate(context, trial, "fig9", "Fig. 9: the pyramidal structure",
                         (gp_panel[]){{"0: pixels", p, .level = PIXEL},
                                      {"1: borders", p, .level = BORDER},
                                      {"2: digital segments", p, ANALYTICAL, .segments = true},
                                      {"3: polygons", p, EUCLIDEAN, .regions = true},
                                      {0}}));
    return gp_draw_plate(context, trial, "fig10", "Fig. 10: three darts, linked through the levels",
                         (gp_panel[]){{"pixel", p, .level = PIXEL},
                                      {"border", p, BORDER, .linked = true},
                                      {"analytical", p, ANALYTICAL, .linked = true},
                                      {"Euclidean", p, EUCLIDEAN, .linked = true},
                                      {0}});
}

static gpyr_status structure(gpyr_context *context, gp_trial *trial) {
    return ascend(context, trial, SLOPE, show_structure);
}

static gpyr_status show_levels(gpyr_context *context, gp_trial *trial, example *it) {
    static const char *const captions[] = {
        "(a) Pixel level", "(b) Border level",
        "(c) Analytical level, with each inner edge's squares and bounds", "(d) Euclidean level"};
    for (int level = PIXEL; level <= EUCLIDEAN; level++) {
        const char *name = gpyr_pyramid_level_name(it->pyramid, level);
        GP_TRY(gp_draw_plate(
            context, trial, name, captions[level],
            (gp_panel[]){{NULL, it->pyramid, level, .segments = level == ANALYTICAL}, {0}}));
        GP_TRY(gp_report(
            context, trial,
            (gp_result){.row = gp_write_words("%s", name),
                        .column = {"darts"},
                        .value = (double)gpyr_map_dart_count(gpyr_pyramid_map(it->pyramid, level)),
                        .only_comparable = "unspecified image"}));
    }
    return GPYR_OK;
}

static gpyr_status fig11(gpyr_context *context, gp_trial *trial) {
    return ascend(context, trial, BLOBS, show_levels);
}

static gpyr_status show_merging(gpyr_context *context, gp_trial *trial, example *it) {
    const gpyr_pyramid *p = it->pyramid;
    const gpyr_map *map = gpyr_pyramid_map(p, PIXEL);
    const uint8_t *labels = gpyr_image_samples(it->image);
    GP_TRY(gpyr_kernel_create(context, map, &it->kernel));
    GPYR_FOR_EACH_DART (dart, map) {
        const int64_t a = gpyr_pyramid_dart_pixel(p, PIXEL, dart);
        const int64_t b = gpyr_pyramid_dart_pixel(p, PIXEL, gpyr_map_alpha(map, 2, dart));
        if (a != GPYR_NONE && b != GPYR_NONE && labels[a] == labels[b]) {
            GP_TRY(gpyr_kernel_add(context, it->kernel, GPYR_REMOVE, 1, dart));
        }
    }
    GP_TRY(gpyr_kernel_apply(context, it->kernel, &it->result, NULL));
    GP_TRY(gp_report_isomorphic(context, trial, "Fig. 13: the 1-removals give the border level",
                                it->result, gpyr_pyramid_map(p, BORDER)));
    return gp_draw_plate(context, trial, "fig13",
                         "Fig. 13: 1-removals between equal labels, and some links",
                         (gp_panel[]){{"(a) pixel level", p, PIXEL, .kernel = it->kernel},
                                      {"(b) border level", p, BORDER, .linked = true},
                                      {0}});
}

static gpyr_status show_filling(gpyr_context *context, gp_trial *trial, example *it) {
    const int64_t *shape = gpyr_image_layout(it->image)->shape;
    GP_TRY(gpyr_pyramid_draw(context, it->pyramid, BORDER, &it->filled));
    GP_TRY(gpyr_modeler_build(context, it->filled, &it->again));
    const bool same = memcmp(gpyr_image_samples(it->filled), gpyr_image_samples(it->image),
                             (size_t)(shape[0] * shape[1])) == 0;
    GP_TRY(gp_report_claim(context, trial, "Fig. 14: filling the borders gives the pixels", "value",
                           same));
    return gp_draw_plate(context, trial, "fig14", "Fig. 14: from the borders back to the pixels",
                         (gp_panel[]){{"(a) border level", it->pyramid, BORDER, .squares = true},
                                      {"(b) the pixels, filled from it", it->again, .level = PIXEL},
                                      {0}});
}

/* Removes the vertices that the recognition passed over: all, or those off the frame. */
static gpyr_status remove_vertices(gpyr_context *context, example *it, bool all) {
    const gpyr_pyramid *p = it->pyramid;
    const gpyr_map *map = gpyr_pyramid_map(p, BORDER);
    GP_TRY(gpyr_kernel_create(context, map, &it->kernel));
    GPYR_FOR_EACH_DART (dart, map) {
        const bool inner = gpyr_pyramid_dart_region(p, BORDER, dart) != 0 &&
                           gpyr_pyramid_dart_region(p, BORDER, gpyr_map_alpha(map, 2, dart)) != 0;
        if (gpyr_pyramid_fate(p, BORDER, dart).operation == GPYR_REMOVE && (all || inner)) {
            GP_TRY(gpyr_kernel_add(context, it->kernel, GPYR_REMOVE, 0, dart));
        }
    }
    return gpyr_kernel_apply(context, it->kernel, &it->result, NULL);
}

static bool satisfies(gpyr_point at, gpyr_inequality bound) {
    const int64_t sum = bound.a * (int64_t)at.x + bound.b * (int64_t)at.y;
    return sum + bound.strict <= bound.c;
}

static gpyr_status show_segment(gpyr_context *context, gp_trial *trial, example *it) {
    const gpyr_pyramid *p = it->pyramid;
    bool within = true;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(p, ANALYTICAL)) {
        gpyr_inequality bounds[2];
        GP_TRY(gpyr_modeler_edge_inequalities(context, p, dart, bounds));
        GP_TRY(gpyr_pyramid_edge_path(context, p, ANALYTICAL, dart, &it->path));
        for (int64_t k = 0; k < 2 * it->path.count; k++) {
            within = within && satisfies(it->path.points[k / 2], bounds[k % 2]);
        }
    }
    GP_TRY(gp_report_claim(context, trial,
                           "Fig. 15: the pointels satisfy their edges' inequalities", "value",
                           within));
    GP_TRY(remove_vertices(context, it, false));
    return gp_draw_plate(
        context, trial, "fig15", "Fig. 15: a recognised segment becomes one edge",
        (gp_panel[]){{"(a) two segments", p, BORDER, .segments = true},
                     {"(b) 0-removals", p, BORDER, .kernel = it->kernel},
                     {"(c) the result", p, BORDER, .kernel = it->kernel, .applied = true},
                     {0}});
}

static gpyr_status show_recognition(gpyr_context *context, gp_trial *trial, example *it) {
    const gpyr_pyramid *p = it->pyramid;
    GP_TRY(remove_vertices(context, it, true));
    GP_TRY(gp_report_isomorphic(context, trial, "Fig. 16: the 0-removals give the analytical level",
                                it->result, gpyr_pyramid_map(p, ANALYTICAL)));
    return gp_draw_plate(context, trial, "fig16", "Fig. 16: all the 0-removals, and some links",
                         (gp_panel[]){{"(a) border level", p, BORDER, .kernel = it->kernel},
                                      {"(b) analytical level", p, ANALYTICAL, .linked = true},
                                      {0}});
}

static gpyr_status conversions(gpyr_context *context, gp_trial *trial) {
    GP_TRY(ascend(context, trial, SLOPE, show_merging));
    GP_TRY(ascend(context, trial, HILL, show_filling));
    GP_TRY(ascend(context, trial, SLOPE, show_segment));
    return ascend(context, trial, HILL, show_recognition);
}

#define SEGMENTS                                                                                   \
    "An analytical edge is drawn along its linels. Its digital segment is the squares of one "     \
    "colour about its pointels, which lie between two lines; the strict bound is dashed. "

const gp_experiment gp_modeler_structure = {
    .name = "modeler-structure",
    .title = "Modeler, Figs. 9 and 10: the four levels, and the links between them",
    .paper = GP_PAPER_MODELER,
    .method = SEGMENTS "The image is ours.",
    .run = structure,
    .basis = GP_EXAMPLE};

const gp_experiment gp_modeler_fig11 = {.name = "modeler-fig11",
                                        .title = "Modeler, Fig. 11: the four levels of one image",
                                        .paper = GP_PAPER_MODELER,
                                        .method = SEGMENTS "The image is ours.",
                                        .run = fig11,
                                        .basis = GP_EXAMPLE};

const gp_experiment gp_modeler_conversions = {
    .name = "modeler-conversions",
    .title = "Modeler, Figs. 13 to 16: between pixels, borders and digital segments",
    .paper = GP_PAPER_MODELER,
    .method =
        "The images are ours. Each marked kernel is applied by Definition 5, and in Figs. 13 "
        "and 16 its result must be isomorphic to the level that gpyr builds directly. " SEGMENTS
        "A circle marks a removed edge, an empty square a removed vertex, and a cross a "
        "dart that is sewn anew.",
    .run = conversions,
    .basis = GP_EXAMPLE};
