/* A trace goes from square to square, each time towards the end. When both axes remain, the pixel
 * centre at the corner ahead decides: the side of the segment on which it lies is one exact
 * gp_orient(). Nothing accumulates, so a segment has the same pointels from either end. */
#include "levels/modeler/tiling/digitise.h"

/* Whether the segment leaves the current square by its side rather than its top or bottom. */
static bool steps_along_x(const gp_trace *trace) {
    if (trace->at.x == trace->end.x || trace->at.y == trace->end.y) {
        return trace->at.y == trace->end.y;
    }
    const int east = trace->end.x > trace->at.x ? 1 : -1;
    const int south = trace->end.y > trace->at.y ? 1 : -1;
    const gp_xy centre = {(double)trace->at.x + 0.5 * east, (double)trace->at.y + 0.5 * south};
    const int side = gp_orient(trace->from, trace->to, centre);
    /* A centre on the segment counts as lying just east of it. */
    return (side ? side : -south) == east * south;
}

int gp_trace_step(gp_trace *trace) {
    if (gp_same_pointel(trace->at, trace->end)) {
        return GPYR_NONE;
    }
    const int direction = steps_along_x(trace) ? GP_EAST + (trace->end.x < trace->at.x)
                                               : GP_SOUTH + (trace->end.y < trace->at.y);
    const gp_vector step = gp_unit_step(direction);
    trace->at = (gp_vector){trace->at.x + step.x, trace->at.y + step.y};
    return direction;
}

gpyr_dart gp_trace_dart(gp_trace *trace, const gp_lattice *lattice, int64_t dart) {
    const int64_t pointel = gp_pointel_of(lattice, trace->at);
    const int direction = gp_trace_step(trace);
    if (direction == GPYR_NONE) {
        return GPYR_NONE;
    }
    const bool side = (direction == GP_WEST || direction == GP_SOUTH) == gp_dart_is_positive(dart);
    return 8 * pointel + 2 * direction + side;
}

void gp_mark_edge(gp_pointel_window window, const gp_edge *edge, uint32_t *pixels) {
    const int64_t width = window.high.x - window.low.x;
    gp_trace trace = gp_trace_start(edge, edge->end[0].y < edge->end[1].y ? 0 : 2);
    while (trace.at.y < trace.end.y) {
        if (gp_trace_step(&trace) == GP_SOUTH && trace.at.x < window.high.x) {
            pixels[(trace.at.y - 1 - window.low.y) * width + trace.at.x - window.low.x] ^=
                edge->side[0] ^ edge->side[1];
        }
    }
}

void gp_sum_marks(uint32_t *row, int64_t width) {
    for (int64_t x = 1; x < width; x++) {
        row[x] ^= row[x - 1];
    }
}

/* The standard line low <= gp_cross(point, slope) < low + slope.x + slope.y of a walk from the
 * origin towards greater x and y, with the first and last points on each of its two bounds. After
 * Debled-Rennesson and Reveilles, "A linear algorithm for segmentation of digital curves", 1995. */
typedef struct digital_line {
    gp_vector slope;
    int64_t low;
    gp_vector first[2], last[2];
} digital_line;

/* A point past a bound tilts the line about the first point on that bound. */
static void extend(digital_line *line, gp_vector point) {
    const int64_t rest = gp_cross(point, line->slope) - line->low;
    const int64_t width = line->slope.x + line->slope.y;
    if (rest < 0 || rest >= width) {
        const int bound = rest >= width;
        line->first[!bound] = line->last[!bound];
        line->last[bound] = point;
        line->slope = (gp_vector){point.x - line->first[bound].x, point.y - line->first[bound].y};
        line->low = gp_cross(line->first[0], line->slope);
        return;
    }
    if (rest == 0) {
        line->last[0] = point;
    }
    if (rest == width - 1) {
        line->last[1] = point;
    }
}

/* The simplest standard line that holds a segment's pointels. */
static void recognise(gp_trace trace, gpyr_inequality inequalities[2]) {
    const gp_vector origin = trace.at;
    const int64_t east = trace.end.x < origin.x ? -1 : 1;
    const int64_t south = trace.end.y < origin.y ? -1 : 1;
    digital_line line = {.slope = {1, 0}};
    while (gp_trace_step(&trace) != GPYR_NONE) {
        extend(&line, (gp_vector){east * (trace.at.x - origin.x), south * (trace.at.y - origin.y)});
    }
    const int64_t width = line.slope.x + line.slope.y;
    int64_t a = east * line.slope.y;
    int64_t b = -south * line.slope.x;
    int64_t low = line.low + a * origin.x + b * origin.y;
    if (a < 0 || (a == 0 && b < 0)) {
        a = -a;
        b = -b;
        low = 1 - low - width;
    }
    gp_standard_line(a, b, -low - width / 2, inequalities);
}

/* Rounding up keeps a point's pointel. Returns whether nothing was rounded. */
static bool to_subpixels(gp_xy point, gp_vector *subpixels) {
    const gp_xy scaled = {GP_SUBPIXELS * point.x, GP_SUBPIXELS * point.y};
    *subpixels = (gp_vector){(int64_t)ceil(scaled.x), (int64_t)ceil(scaled.y)};
    return gp_same_point(scaled, (gp_xy){(double)subpixels->x, (double)subpixels->y});
}

/* The edge's own line has whole coefficients only if its ends lie on the grid of subpixels. */
void gp_edge_inequalities(const gp_edge *edges, int64_t dart, gpyr_inequality inequalities[2]) {
    const gp_trace trace = gp_trace_start(edges, dart & ~3);
    gp_vector from;
    gp_vector to;
    if (!gp_same_pointel(trace.at, trace.end) && to_subpixels(trace.from, &from) &&
        to_subpixels(trace.to, &to)) {
        gp_standard_segment(from, to, inequalities);
    } else {
        recognise(trace, inequalities);
    }
}

void gp_point_inequalities(gp_xy point, gpyr_inequality inequalities[4]) {
    gp_vector at;
    (void)to_subpixels(point, &at);
    gp_standard_point(at, GP_SUBPIXELS, inequalities);
}
