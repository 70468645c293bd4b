/* Darts as the papers draw them: each face is shrunk a little, and its outline cut into darts by
 * a dot at each corner and a bar across each side. Sizes are for edges about 1 long. */
#include "io/vector/svg.h"

#define INK "#222"
#define REMOVED "#c62828"
#define CONTRACTED "#1565c0"

static const double INSET = 0.07;       /* from an edge to its darts */
static const double BAR = 0.036;        /* half the length of a bar */
static const double DOT = 0.027;        /* the radius of a dot */
static const double SYMBOL = 0.036;     /* half the width of a mark */
static const double NUMBER_GAP = 0.055; /* from a dart to its number */
static const double DIGIT_WIDTH = 0.052, DIGIT_HEIGHT = 0.066;

/* The point beside the edge of a dart, `inset` from it on the dart's side. */
static gp_page_point beside(const gp_sketch *sketch, gpyr_dart dart, double along, double inset,
                            gp_page_point *direction) {
    const gp_page_point on = gp_sketch_point(sketch, dart, along, direction);
    return gp_move(on, inset * sketch->darts[dart].side, gp_turn(*direction));
}

/* How far along its edge a dart reaches. */
static double reach_of(const gp_sketch *sketch, gpyr_dart dart) {
    const gp_sketch_edge *edge = gp_sketch_edge_of(sketch, dart);
    return sketch->darts[dart].reversed ? edge->length - edge->cut : edge->cut;
}

/* Where a dart starts: the dot that it shares with its alpha_1. */
typedef struct corner {
    gp_page_point at;
    double along; /* what the dart loses of its edge */
    bool rounded; /* the face wraps round the vertex, and the dart follows it */
} corner;

/* In an angle of less than half a turn, two darts meet where their lines, perhaps curved, cross. */
static corner inner_corner(const gp_sketch *sketch, gpyr_dart a, gpyr_dart b) {
    const double most = fmin(8 * INSET, 0.7 * fmin(reach_of(sketch, a), reach_of(sketch, b)));
    corner found = {0};
    double low = 0, high = most;
    for (int halvings = 0; halvings < 12; halvings++) {
        gp_page_point direction;
        found.along = (low + high) / 2;
        const gp_page_point p = beside(sketch, a, found.along, INSET, &direction);
        const gp_page_point q = beside(sketch, b, found.along, INSET, &direction);
        const gp_page_point chord = gp_move(beside(sketch, b, found.along, 0, &direction), -1,
                                            beside(sketch, a, found.along, 0, &direction));
        found.at = gp_between(p, q, 0.5);
        *(gp_page_dot(gp_move(q, -1, p), chord) < 0 ? &low : &high) = found.along;
    }
    return found;
}

static corner corner_of(const gp_sketch *sketch, gpyr_dart dart) {
    const gpyr_dart other = gp_alpha(sketch->map, 1, dart);
    const int side = (int)sketch->darts[dart].side;
    gp_page_point direction;
    if (other == dart) {
        const double along = fmin(INSET, reach_of(sketch, dart) / 2);
        return (corner){beside(sketch, dart, along, INSET, &direction), along, false};
    }
    const gp_page_point vertex = gp_sketch_point(sketch, dart, 0, &direction);
    /* Only a map that cannot be oriented has a corner whose darts are on the same side. */
    if (side == sketch->darts[other].side) {
        return (corner){vertex, 0, side != 0};
    }
    const double angle = gp_sketch_angle(sketch, dart);
    if (angle < M_PI - 1e-6) {
        return inner_corner(sketch, dart, other);
    }
    const bool rounded = angle > 1.55 * M_PI;
    const double distance = rounded ? INSET * M_SQRT2 : INSET / sin(angle / 2);
    const gp_page_point ahead = gp_move(vertex, distance * cos(angle / 2), direction);
    return (corner){gp_move(ahead, side * distance * sin(angle / 2), gp_turn(direction)), 0,
                    rounded};
}

static void put_coordinate(gp_printer *out, const char *before, double value) {
    const int64_t tenths = llround(value * GP_DART_ZOOM * 10), size = gp_max(tenths, -tenths);
    gp_put(out, before);
    gp_put_label(out, tenths < 0 ? "-" : "", (gpyr_label)(size / 10), false);
    if (size % 10 != 0) {
        gp_put_label(out, ".", (gpyr_label)(size % 10), false);
    }
}

static void put_point(gp_printer *out, const char *before, gp_page_point point) {
    put_coordinate(out, before, point.x);
    put_coordinate(out, ",", point.y);
}

/* The point beside knot `index`, where the lines beside its two pieces meet. */
static gp_page_point mitre(const gp_sketch *sketch, gpyr_dart dart, int64_t index) {
    const gp_knot knot = gp_sketch_knot(sketch, dart, index);
    const gp_page_point in = gp_heading(gp_sketch_knot(sketch, dart, index - 1), knot);
    const gp_page_point on = gp_heading(knot, gp_sketch_knot(sketch, dart, index + 1));
    const double distance = INSET * sketch->darts[dart].side / fmax(0.4, 1 + gp_page_dot(in, on));
    return gp_move(knot.at, distance, gp_turn(gp_move(in, 1, on)));
}

static void put_dart(gp_printer *out, const void *job, int64_t dart) {
    static const char *const colours[] = {"", "\" stroke=\"" REMOVED, "\" stroke=\"" CONTRACTED};
    const gp_sketch *sketch = job;
    const corner start = corner_of(sketch, dart);
    const double reach = reach_of(sketch, dart);
    gp_page_point direction;
    put_point(out, "<path d=\"M", start.at);
    if (start.rounded) {
        put_point(out, " ", beside(sketch, dart, 0, INSET, &direction));
    }
    for (int64_t i = 1; i + 1 < gp_sketch_edge_of(sketch, dart)->count; i++) {
        const double along = gp_sketch_knot(sketch, dart, i).along;
        if (along > start.along && along < reach) {
            put_point(out, " ", mitre(sketch, dart, i));
        }
    }
    const gp_page_point end = beside(sketch, dart, reach, INSET, &direction);
    put_point(out, " ", end);
    if (gp_alpha(sketch->map, 0, dart) > dart) {
        put_point(out, "M", gp_move(end, BAR, gp_turn(direction)));
        put_point(out, " ", gp_move(end, -BAR, gp_turn(direction)));
    }
    gp_put(out, colours[gp_fate_of(sketch->marks[dart]).operation]);
    gp_put(out, "\"/>\n");
}

static void put_circle(gp_printer *out, gp_page_point centre, double radius) {
    put_coordinate(out, "<circle cx=\"", centre.x);
    put_coordinate(out, "\" cy=\"", centre.y);
    put_coordinate(out, "\" r=\"", radius);
}

static void put_dot(gp_printer *out, const void *job, int64_t dart) {
    const gp_sketch *sketch = job;
    if (gp_alpha(sketch->map, 1, dart) > dart) {
        put_circle(out, corner_of(sketch, dart).at, DOT);
        gp_put(out, "\"/>\n");
    }
}

/* The point at a fraction of the way along a dart, or some way from it if the dart turns there,
 * and the dart's direction at that point. */
static gp_page_point on_dart(const gp_sketch *sketch, gpyr_dart dart, double fraction,
                             gp_page_point *direction) {
    const double start = corner_of(sketch, dart).along, reach = reach_of(sketch, dart);
    const double along =
        gp_sketch_avoid_turns(sketch, dart, start + fraction * (reach - start), start, reach);
    return beside(sketch, dart, along, INSET, direction);
}

static bool touches_kernel(const gp_sketch *sketch, gpyr_dart dart) {
    bool touches = false;
    for (int i = 0; i <= sketch->map->dimension; i++) {
        touches = touches || sketch->marks[gp_alpha(sketch->map, i, dart)] != 0;
    }
    return touches;
}

/* Its arms are slanted to the dart, so that neither hides in it. */
static void put_cross(gp_printer *out, gp_page_point centre, gp_page_point direction) {
    const gp_page_point arm = gp_move(direction, 1, gp_turn(direction));
    put_point(out, "<path d=\"M", gp_move(centre, -SYMBOL, arm));
    put_point(out, " ", gp_move(centre, SYMBOL, arm));
    put_point(out, "M", gp_move(centre, -SYMBOL, gp_turn(arm)));
    put_point(out, " ", gp_move(centre, SYMBOL, gp_turn(arm)));
    gp_put(out, "\" stroke=\"" INK "\"/>\n");
}

static void put_mark(gp_printer *out, const void *job, int64_t dart) {
    const gp_sketch *sketch = job;
    const gpyr_fate fate = gp_fate_of(sketch->marks[dart]);
    if (fate.operation == GPYR_KEEP && !touches_kernel(sketch, dart)) {
        return;
    }
    gp_page_point direction;
    const gp_page_point centre = on_dart(sketch, dart, 0.5, &direction);
    if (fate.operation == GPYR_KEEP) {
        put_cross(out, centre, direction);
        return;
    }
    if (fate.dimension == 1) {
        put_circle(out, centre, SYMBOL * 1.1);
    } else {
        put_coordinate(out, "<rect x=\"", centre.x - SYMBOL);
        put_coordinate(out, "\" y=\"", centre.y - SYMBOL);
        put_coordinate(out, "\" width=\"", 2 * SYMBOL);
        put_coordinate(out, "\" height=\"", 2 * SYMBOL);
    }
    gp_put(out, fate.operation == GPYR_REMOVE ? "\" fill=\"#fff\" stroke=\"" REMOVED "\"/>\n"
                                              : "\" fill=\"" CONTRACTED "\" stroke=\"" CONTRACTED
                                                "\"/>\n");
}

/* It lies in the dart's face or, in a 1D map, above the dart; and nearer the bar than the dot, to
 * keep clear of the other number in the corner. */
static void put_number(gp_printer *out, const void *job, int64_t dart) {
    const gp_sketch *sketch = job;
    if (sketch->darts[dart].number < 0) {
        return;
    }
    const gp_digits digits = gp_format_label((gpyr_label)sketch->darts[dart].number, false);
    gp_page_point direction;
    const gp_page_point at = on_dart(sketch, dart, 0.66, &direction), normal = gp_turn(direction);
    const double side = sketch->darts[dart].side != 0  ? sketch->darts[dart].side
                        : normal.y + normal.x / 16 < 0 ? 1
                                                       : -1;
    const double half_size = DIGIT_WIDTH / 2 * (double)strlen(digits.text) * fabs(normal.x) +
                             DIGIT_HEIGHT / 2 * fabs(normal.y);
    const gp_page_point centre = gp_move(at, side * (NUMBER_GAP + half_size), normal);
    put_coordinate(out, "<text x=\"", centre.x);
    put_coordinate(out, "\" y=\"", centre.y + DIGIT_HEIGHT / 2);
    gp_put(out, "\">");
    gp_put(out, digits.text);
    gp_put(out, "</text>\n");
}

gpyr_status gp_svg_darts(gpyr_context *context, FILE *stream, const gp_sketch *sketch,
                         bool numbered) {
    static const struct {
        const char *attributes;
        gp_item_printer *print;
    } layers[] = {
        {"class=\"darts\" fill=\"none\" stroke=\"" INK "\" stroke-width=\"1.6\" "
         "stroke-linejoin=\"round\"",
         put_dart},
        {"class=\"corners\" fill=\"" INK "\"", put_dot},
        {"class=\"marks\" stroke-width=\"1.4\"", put_mark},
        {"class=\"numbers\" fill=\"" INK "\" font-family=\"Helvetica, Arial, sans-serif\" "
         "font-size=\"9\" text-anchor=\"middle\"",
         put_number},
    };
    for (size_t k = 0; k < GP_LENGTH(layers) - !numbered; k++) {
        (void)fprintf(stream, "<g %s>\n", layers[k].attributes);
        GP_TRY(gp_print_items(context, stream, sketch->map->count, layers[k].print, sketch));
        (void)fputs("</g>\n", stream);
    }
    return GPYR_OK;
}
