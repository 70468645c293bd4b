/* The modeler paper's figures. Its pixels are the unit squares around our pointels. */
#include "experiments/harness/experiment.h"

#include <gpyr/shapes.h>
#include <gpyr/svg.h>
#include <math.h>

#define PAPER                                                                                      \
    "Damiand, Dexet-Guiard, Lienhardt and Andres, Removal and contraction operations to define "   \
    "combinatorial pyramids: application to the design of a spatial modeler, 2005"

typedef gpyr_status viewer(gpyr_context *context, gp_trial *trial, const gpyr_pyramid *pyramid);

static gpyr_status draw_darts(gpyr_context *context, gp_trial *trial, const gpyr_pyramid *pyramid,
                              int level, const char *name, const char *caption,
                              const gpyr_kernel *kernel) {
    const gpyr_svg_options options = {.view = GPYR_VIEW_DARTS, .kernel = kernel};
    return gpyr_pyramid_write_svg(context, pyramid, level, gp_figure(trial, name, caption),
                                  &options);
}

static gpyr_status show_levels(gpyr_context *context, gp_trial *trial,
                               const gpyr_pyramid *pyramid) {
    static const char *const captions[] = {"(a) Pixel level", "(b) Border level",
                                           "(c) Analytical level", "(d) Euclidean level"};
    for (int level = 0; level <= GPYR_LEVEL_EUCLIDEAN; level++) {
        const char *name = gpyr_pyramid_level_name(pyramid, level);
        GP_TRY(draw_darts(context, trial, pyramid, level, name, captions[level], NULL));
        GP_TRY(gp_report(
            context, trial,
            (gp_result){.row = gp_write_words("%s", name),
                        .column = gp_write_words("darts"),
                        .value = (double)gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)),
                        .only_comparable = "unspecified image"}));
    }
    return GPYR_OK;
}

static gpyr_status fig11(gpyr_context *context, gp_trial *trial) {
    enum { WIDTH = 10, HEIGHT = 7 };
    char labels[] = "0000000000"
                    "0001100000"
                    "0011111000"
                    "0111111120"
                    "0011112220"
                    "0000222200"
                    "0000000000";
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gpyr_image_wrap(context, &(gpyr_layout){.dimension = 2, .shape = {HEIGHT, WIDTH}},
                           labels, &image));
    gpyr_status status = gpyr_modeler_build(context, image, &pyramid);
    if (status == GPYR_OK) {
        status = show_levels(context, trial, pyramid);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return status;
}

/* Builds the levels of one or two polygons, from the top down, and shows them. */
static gpyr_status descend(gpyr_context *context, gp_trial *trial, int64_t width, int64_t height,
                           const gpyr_ring *rings, int count, viewer *show) {
    const gpyr_shape items[] = {{.rings = rings, .ring_count = 1, .label = 1},
                                {.rings = rings + 1, .ring_count = 1, .label = 2}};
    const gpyr_shapes shapes = {.items = items, .count = count, .width = width, .height = height};
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gpyr_modeler_build_from_shapes(context, &shapes, &pyramid));
    const gpyr_status status = show(context, trial, pyramid);
    gpyr_pyramid_free(pyramid);
    return status;
}

static bool is_near(const gpyr_pyramid *pyramid, int level, gpyr_dart dart, double x, double y) {
    gpyr_point at = {0};
    return gpyr_pyramid_vertex(NULL, pyramid, level, dart, &at) == GPYR_OK &&
           fabs(at.x - x) < 0.5 && fabs(at.y - y) < 0.5;
}

typedef struct standard_line {
    gpyr_inequality bounds[2];
    gpyr_path pointels; /* the ends and turns of the digitised edge */
} standard_line;

static void plot_line(FILE *stream, const void *user) {
    const standard_line *line = user;
    const gpyr_inequality *upper = &line->bounds[1];
    (void)fputs("set size ratio -1\nset xlabel 'x'\nset ylabel 'y'\nset key below vertical\n"
                "set xrange [-0.5:14.5]\nset yrange [-0.5:6.5]\n$pointels << END\n",
                stream);
    gpyr_point at = line->pointels.points[0];
    (void)fprintf(stream, "%g %g\n", at.x, at.y);
    for (int64_t k = 1; k < line->pointels.count; k++) {
        for (const gpyr_point to = line->pointels.points[k]; at.x != to.x || at.y != to.y;) {
            at.x += (to.x > at.x) - (to.x < at.x);
            at.y += (to.y > at.y) - (to.y < at.y);
            (void)fprintf(stream, "%g %g\n", at.x, at.y);
        }
    }
    (void)fprintf(stream,
                  "END\na = %" PRId64 "; b = %" PRId64 "; low = %" PRId64 "; high = %" PRId64 "\n",
                  upper->a, upper->b, -line->bounds[0].c, upper->c);
    (void)fputs("y(x, c) = (c - a * x) / b\nname(relation, c) = sprintf('%dx - %dy %s %d', a, -b, "
                "relation, c)\nplot $pointels using 1:2:(0.5):(0.5) with boxxyerror fill solid "
                "linecolor '#dddddd' notitle, \\\n"
                "  $pointels with points pointtype 7 pointsize 0.4 linecolor 'black' notitle, \\\n"
                "  y(x, low) linecolor '#0072b2' title name('>=', low), \\\n"
                "  y(x, 0) linecolor 'black' linewidth 2 title name('=', 0), \\\n"
                "  y(x, high) linecolor '#d55e00' dashtype 2 title name('<', high)\n",
                stream);
}

static gpyr_status report_line(gpyr_context *context, gp_trial *trial, const standard_line *line) {
    const gpyr_inequality *bounds = line->bounds;
    GP_TRY(gp_report_number(context, trial, "coefficient of x", "value", bounds[1].a));
    GP_TRY(gp_report_number(context, trial, "coefficient of y", "value", bounds[1].b));
    GP_TRY(gp_report_number(context, trial, "lower bound", "value", -bounds[0].c));
    GP_TRY(gp_report_number(context, trial, "upper bound", "value", bounds[1].c));
    GP_TRY(gp_report_claim(context, trial, "lower bound is strict", "value", bounds[0].strict));
    GP_TRY(gp_report_claim(context, trial, "upper bound is strict", "value", bounds[1].strict));
    return gp_gnuplot(context, trial, "line", "The line, its bounds and its digitisation",
                      plot_line, line);
}

static gpyr_status show_line(gpyr_context *context, gp_trial *trial, const gpyr_pyramid *pyramid) {
    const int level = GPYR_LEVEL_ANALYTICAL;
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    gpyr_dart edge = GPYR_NONE;
    GPYR_FOR_EACH_DART (dart, map) {
        if (is_near(pyramid, level, dart, 0, 0) &&
            is_near(pyramid, level, gpyr_map_alpha(map, 0, dart), 14, 6)) {
            edge = dart;
        }
    }
    standard_line line = {0};
    GP_TRY(gpyr_modeler_edge_inequalities(context, pyramid, edge, line.bounds));
    gpyr_status status = gpyr_pyramid_edge_path(context, pyramid, level, edge, &line.pointels);
    if (status == GPYR_OK) {
        status = report_line(context, trial, &line);
    }
    gpyr_path_free(&line.pointels);
    return status;
}

static gpyr_status fig12(gpyr_context *context, gp_trial *trial) {
    static const gpyr_point corners[] = {{0, 0, 0}, {14, 6, 0}, {20, 0, 0}};
    return descend(context, trial, 22, 10, &(gpyr_ring){corners, 3}, 1, show_line);
}

/* Draws the analytical level with its vertices where they were in the Euclidean one. */
static gpyr_status draw_simplified(gpyr_context *context, const gpyr_pyramid *pyramid,
                                   const char *path) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, GPYR_LEVEL_ANALYTICAL);
    gpyr_placement *placements =
        gp_alloc_zeroed(context, gpyr_map_dart_limit(map), sizeof *placements);
    gpyr_status status = placements ? GPYR_OK : GPYR_ERROR_MEMORY;
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_dart above =
            gpyr_pyramid_link(pyramid, GPYR_LEVEL_ANALYTICAL, dart, GPYR_LEVEL_EUCLIDEAN);
        gpyr_point at = {0};
        if (status == GPYR_OK) {
            status = gpyr_pyramid_vertex(context, pyramid, GPYR_LEVEL_EUCLIDEAN, above, &at);
            placements[dart] = (gpyr_placement){.x = at.x, .y = at.y};
        }
    }
    if (status == GPYR_OK) {
        status = gpyr_map_write_svg(context, map, placements, path, NULL);
    }
    gp_free(placements);
    return status;
}

/* Draws the Euclidean level with the cells marked that lose all their darts on the way to `level`,
 * and that level. */
static gpyr_status draw_collapse(gpyr_context *context, gp_trial *trial,
                                 const gpyr_pyramid *pyramid, gpyr_fate fate, int level,
                                 const char *const words[4]) {
    const gpyr_map *top = gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN);
    gpyr_kernel *kernel = NULL;
    gpyr_list cell = {0};
    gpyr_status status = gpyr_kernel_create(context, top, &kernel);
    GPYR_FOR_EACH_DART (dart, top) {
        status =
            status == GPYR_OK ? gpyr_map_cell(context, top, fate.dimension, dart, &cell) : status;
        bool lost = status == GPYR_OK;
        for (int64_t k = 0; lost && k < cell.count; k++) {
            lost =
                gpyr_pyramid_link(pyramid, GPYR_LEVEL_EUCLIDEAN, cell.items[k], level) == GPYR_NONE;
        }
        status =
            lost ? gpyr_kernel_add(context, kernel, fate.operation, fate.dimension, dart) : status;
    }
    if (status == GPYR_OK) {
        status =
            draw_darts(context, trial, pyramid, GPYR_LEVEL_EUCLIDEAN, words[0], words[1], kernel);
    }
    gpyr_list_free(&cell);
    gpyr_kernel_free(kernel);
    GP_TRY(status);
    return level == GPYR_LEVEL_ANALYTICAL
               ? draw_simplified(context, pyramid, gp_figure(trial, words[2], words[3]))
               : draw_darts(context, trial, pyramid, level, words[2], words[3], NULL);
}

static gpyr_status show_edge(gpyr_context *context, gp_trial *trial, const gpyr_pyramid *pyramid) {
    static const char *const words[] = {"fig18-before", "Fig. 18: an edge within one square",
                                        "fig18-after", "Fig. 18: the border level"};
    const int top = GPYR_LEVEL_EUCLIDEAN;
    const gpyr_map *map = gpyr_pyramid_map(pyramid, top);
    int64_t left = 0;
    GPYR_FOR_EACH_DART (dart, map) {
        left += is_near(pyramid, top, dart, 2, 1) &&
                is_near(pyramid, top, gpyr_map_alpha(map, 0, dart), 2, 1) &&
                gpyr_pyramid_link(pyramid, top, dart, GPYR_LEVEL_BORDER) != GPYR_NONE;
    }
    GP_TRY(gp_report_number(context, trial, "Fig. 18: darts left of the edge within one square",
                            "value", left));
    return draw_collapse(context, trial, pyramid, (gpyr_fate){GPYR_CONTRACT, 1}, GPYR_LEVEL_BORDER,
                         words);
}

static gpyr_status show_face(gpyr_context *context, gp_trial *trial, const gpyr_pyramid *pyramid) {
    static const char *const words[] = {"fig19-before",
                                        "Fig. 19: a face that holds no pixel centre", "fig19-after",
                                        "Fig. 19: the border level"};
    GP_TRY(gp_report_claim(context, trial, "Fig. 19: the thin face is gone", "value",
                           gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_BORDER) <
                               gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN)));
    return draw_collapse(context, trial, pyramid, (gpyr_fate){GPYR_CONTRACT, 1}, GPYR_LEVEL_BORDER,
                         words);
}

static gpyr_status show_vertices(gpyr_context *context, gp_trial *trial,
                                 const gpyr_pyramid *pyramid) {
    static const char *const words[] = {"fig20-before", "Fig. 20: vertices within one square",
                                        "fig20-after", "Fig. 20: the analytical level"};
    const int level = GPYR_LEVEL_ANALYTICAL;
    int64_t darts = 0;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
        darts += is_near(pyramid, level, dart, 2, 1);
    }
    GP_TRY(gp_report_number(context, trial, "Fig. 20: vertices left of those within one square",
                            "value", darts / 4));
    return draw_collapse(context, trial, pyramid, (gpyr_fate){GPYR_REMOVE, 0}, level, words);
}

static gpyr_status collapses(gpyr_context *context, gp_trial *trial) {
    static const gpyr_point cut[] = {{0.7, 0.7, 0}, {1.7, 0.6, 0}, {2.4, 1.3, 0}, {1.1, 2.3, 0}};
    static const gpyr_point thin[] = {{0.6, 0, 0}, {1.4, 0, 0}, {1.2, 1, 0},
                                      {1.4, 2, 0}, {0.6, 2, 0}, {0.8, 1, 0}};
    static const gpyr_point wide[] = {{1.4, 0, 0}, {2, 0, 0}, {2, 2, 0}, {1.4, 2, 0}, {1.2, 1, 0}};
    static const gpyr_point crowded[] = {{0.7, 0.7, 0},   {1.55, 0.55, 0}, {2.1, 0.55, 0},
                                         {2.45, 0.95, 0}, {2.3, 1.45, 0},  {1.1, 2.3, 0}};
    GP_TRY(descend(context, trial, 3, 3, &(gpyr_ring){cut, GP_LENGTH(cut)}, 1, show_edge));
    GP_TRY(descend(context, trial, 2, 2,
                   (gpyr_ring[]){{thin, GP_LENGTH(thin)}, {wide, GP_LENGTH(wide)}}, 2, show_face));
    return descend(context, trial, 3, 3, &(gpyr_ring){crowded, GP_LENGTH(crowded)}, 1,
                   show_vertices);
}

const gp_experiment gp_modeler_fig11 = {.name = "modeler-fig11",
                                        .title = "Modeler, Fig. 11: the four levels of one image",
                                        .paper = PAPER,
                                        .method = "The image is ours. The analytical level's edges "
                                                  "are drawn along the linels that they stand for.",
                                        .run = fig11};

const gp_experiment gp_modeler_fig12 = {
    .name = "modeler-fig12",
    .title = "Modeler, Fig. 12: a standard line",
    .paper = PAPER,
    .method =
        "A polygon with a side from (0, 0) to (14, 6) is built downward. The inequalities are "
        "those of its analytical edge, and the squares those of that edge's pointels.",
    .run = fig12};

const gp_experiment gp_modeler_collapses = {
    .name = "modeler-collapses",
    .title = "Modeler, Figs. 18 to 20: what collapses on the way down",
    .paper = PAPER,
    .method = "The polygons are ours, made to fit the captions, and the squares are the unit "
              "squares around the pointels. A disk marks a contracted edge and an empty square a "
              "removed vertex. The faces of two sides that then remain are contracted.",
    .run = collapses};
