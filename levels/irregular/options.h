/* The options of a build, checked. */
#ifndef LEVELS_IRREGULAR_OPTIONS_H
#define LEVELS_IRREGULAR_OPTIONS_H

#include "levels/irregular/orders/orders.h"

/* A rule has either rounds or an order. */
typedef struct gp_method {
    const char *name; /* NULL for the user's own */
    gpyr_rule *rule;
    gp_orderer *order;
    bool reads_facets; /* their values, and so a boundary image */
    bool needs_values; /* their means and maxima too */
} gp_method;

/* GPYR_ERROR_ARGUMENT unless the options suit each other and the image. */
gpyr_status gp_choose_method(gpyr_context *context, const gpyr_irregular_options *options,
                             const gpyr_image *image, gp_method *method);

#endif
