/* The orientation of three points without rounding, as a sum of doubles that do not overlap. After
 * Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric predicates",
 * Discrete & Computational Geometry 18, 1997. */
#include "levels/modeler/tiling/exact.h"

/* Terms of increasing magnitude, none of them 0, so the last has the sign of the sum. */
typedef struct expansion {
    double terms[12];
    int count;
} expansion;

/* Knuth's two-sum: `error` is exactly what rounding took from `total`. */
static void add(expansion *sum, double value) {
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        const double total = value + sum->terms[i];
        const double share = total - value;
        const double error = (value - (total - share)) + (sum->terms[i] - share);
        if (error != 0) {
            sum->terms[kept++] = error;
        }
        value = total;
    }
    if (value != 0) {
        sum->terms[kept++] = value;
    }
    sum->count = kept;
}

static void add_product(expansion *sum, double a, double b) {
    const double product = a * b;
    add(sum, fma(a, b, -product));
    add(sum, product);
}

static void add_cross(expansion *sum, gp_xy a, gp_xy b) {
    add_product(sum, a.x, b.y);
    add_product(sum, -a.y, b.x);
}

int gp_orient_exactly(gp_xy a, gp_xy b, gp_xy c) {
    expansion sum = {0};
    add_cross(&sum, a, b);
    add_cross(&sum, b, c);
    add_cross(&sum, c, a);
    return sum.count == 0 ? 0 : sum.terms[sum.count - 1] > 0 ? 1 : -1;
}
