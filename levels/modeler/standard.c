/* The standard model: the inequalities of the analytical level. */
#include "levels/geometry/sequel.h"
#include "levels/modeler/modeler.h"

static int64_t magnitude(int64_t value) {
    return value < 0 ? -value : value;
}

static gpyr_inequality in_lowest_terms(int64_t a, int64_t b, int64_t c, bool strict) {
    const int64_t divisor = gp_max(1, gp_gcd(gp_gcd(a, b), c));
    return (gpyr_inequality){a / divisor, b / divisor, c / divisor, strict};
}

void gp_standard_line(int64_t a, int64_t b, int64_t c, gpyr_inequality inequalities[2]) {
    /* Doubled, so that the half-width is whole, and turned so that a > 0, or a = 0 and b > 0. */
    const int64_t factor = a > 0 || (a == 0 && b > 0) ? 2 : -2;
    const int64_t omega = magnitude(a) + magnitude(b);
    inequalities[0] = in_lowest_terms(-factor * a, -factor * b, omega + factor * c, false);
    inequalities[1] = in_lowest_terms(factor * a, factor * b, omega - factor * c, true);
}

void gp_line_of(const gpyr_inequality inequalities[2], gp_vector origin, int64_t line[3]) {
    const int64_t a = inequalities[1].a, b = inequalities[1].b;
    const int64_t bound = inequalities[1].c - a * origin.x - b * origin.y;
    const gpyr_inequality least =
        in_lowest_terms(2 * a, 2 * b, magnitude(a) + magnitude(b) - 2 * bound, false);
    line[0] = least.a;
    line[1] = least.b;
    line[2] = least.c;
}

void gp_standard_point(gp_vector at, int64_t scale, gpyr_inequality inequalities[4]) {
    gp_standard_line(scale, 0, -at.x, inequalities);
    gp_standard_line(0, scale, -at.y, inequalities + 2);
}

void gp_standard_segment(gp_vector from, gp_vector to, gpyr_inequality inequalities[2]) {
    gp_standard_line(GP_SUBPIXELS * (from.y - to.y), GP_SUBPIXELS * (to.x - from.x),
                     gp_cross(from, to), inequalities);
}

void gp_modeler_edge(const gpyr_pyramid *pyramid, gpyr_dart dart, gpyr_inequality inequalities[2]) {
    const gpyr_dart far = gp_alpha(pyramid->levels[GPYR_LEVEL_ANALYTICAL].map, 0, dart);
    gp_standard_segment(gp_modeler_vertex(pyramid, dart), gp_modeler_vertex(pyramid, far),
                        inequalities);
}

static gpyr_status require_analytical_dart(gpyr_context *context, const gpyr_pyramid *pyramid,
                                           gpyr_dart dart) {
    if (!gp_modeler_of(pyramid)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "only the modeler scheme has inequalities, and this pyramid is %s",
                       pyramid->scheme->name);
    }
    const gpyr_pyramid own = gp_own_view(pyramid);
    GP_TRY(gp_require_level(context, &own, GPYR_LEVEL_ANALYTICAL));
    return gp_require_dart(context, pyramid->levels[GPYR_LEVEL_ANALYTICAL].map, dart);
}

gpyr_status gpyr_modeler_edge_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                           gpyr_dart dart, gpyr_inequality inequalities[2]) {
    GP_TRY(require_analytical_dart(context, pyramid, dart));
    const gp_modeler_embedding *embedding = gp_modeler_of(pyramid)->embedding;
    if (embedding) {
        return embedding->edge(context, pyramid, dart, inequalities);
    }
    gp_modeler_edge(pyramid, dart, inequalities);
    return GPYR_OK;
}

gpyr_status gpyr_modeler_vertex_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                             gpyr_dart dart, gpyr_inequality inequalities[4]) {
    GP_TRY(require_analytical_dart(context, pyramid, dart));
    const gp_modeler_embedding *embedding = gp_modeler_of(pyramid)->embedding;
    if (embedding) {
        return embedding->vertex(context, pyramid, dart, inequalities);
    }
    gp_standard_point(gp_modeler_vertex(pyramid, dart), GP_SUBPIXELS, inequalities);
    return GPYR_OK;
}
