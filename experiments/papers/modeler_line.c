/* The modeler paper's Fig. 12. Its pixels are the unit squares around our pointels. */
#include "experiments/papers/plate.h"

#include <gpyr/shapes.h>
#include <math.h>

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
    (void)fputs("set size ratio -1\nset xlabel 'x'\nset ylabel 'y'\nset key outside right top "
                "reverse Left\n"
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
    const gpyr_shape shape = {.rings = &(gpyr_ring){corners, 3}, .ring_count = 1, .label = 1};
    const gpyr_shapes shapes = {.items = &shape, .count = 1, .width = 22, .height = 10};
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gpyr_modeler_build_from_shapes(context, &shapes, &pyramid));
    const gpyr_status status = show_line(context, trial, pyramid);
    gpyr_pyramid_free(pyramid);
    return status;
}

const gp_experiment gp_modeler_fig12 = {
    .name = "modeler-fig12",
    .title = "Modeler, Fig. 12: a standard line",
    .paper = GP_PAPER_MODELER,
    .method = "A polygon with a side from (0, 0) to (14, 6) is built downward, so the published "
              "slope is an input. The inequalities are "
              "those of its analytical edge, and the squares those of that edge's pointels.",
    .run = fig12};
