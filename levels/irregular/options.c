/* The table of rules, and what a build refuses before it starts. */
#include "levels/irregular/options.h"

#include "levels/irregular/scheme.h"

#include <math.h>
#include <string.h>

static const gp_method methods[] = {
    {"components", .rule = gpyr_rule_components, .reads_facets = true},
    {"mean", .rule = gpyr_rule_mean},
    {"stochastic", .rule = gpyr_rule_stochastic},
    {"adaptive", .rule = gpyr_rule_adaptive},
    {"boruvka", .rule = gpyr_rule_boruvka, .reads_facets = true},
    {"segment", .order = gp_order_segment, .reads_facets = true},
    {"watershed", .order = gp_order_watershed, .reads_facets = true},
    {"ward", .order = gp_order_ward},
    {"mumford-shah", .order = gp_order_mumford_shah},
    {"boundary", .order = gp_order_boundary, .reads_facets = true, .needs_values = true}};

const char *gpyr_rule_name(int index) {
    return index >= 0 && (size_t)index < GP_LENGTH(methods) ? methods[index].name : NULL;
}

#define REFUSE(context, ...) GP_FAIL(context, GPYR_ERROR_ARGUMENT, __VA_ARGS__)

static gpyr_status find_method(gpyr_context *context, const gpyr_irregular_options *options,
                               gp_method *method) {
    if (options->rule || options->cost) {
        *method =
            (gp_method){NULL, options->rule, options->cost ? gp_order_by_cost : NULL, true, true};
        return options->rule && options->cost ? REFUSE(context, "give a rule or a cost, not both")
                                              : GPYR_OK;
    }
    const char *name = options->rule_name ? options->rule_name : "boruvka";
    for (size_t k = 0; k < GP_LENGTH(methods); k++) {
        if (strcmp(name, methods[k].name) == 0) {
            *method = methods[k];
            return GPYR_OK;
        }
    }
    gp_say(context, "unknown rule \"%.100s\"; the rules are %s", name, methods[0].name);
    for (size_t k = 1; k < GP_LENGTH(methods); k++) {
        gp_say(context, "%s%s %s", gpyr_context_message(context),
               k + 1 < GP_LENGTH(methods) ? "," : " and", methods[k].name);
    }
    return GPYR_ERROR_ARGUMENT;
}

static gpyr_status check_companion(gpyr_context *context, const gpyr_image *image,
                                   const gpyr_image *companion, const char *what) {
    if (!companion) {
        return GPYR_OK;
    }
    const gpyr_layout *own = &image->layout, *other = &companion->layout;
    if (other->dimension != own->dimension) {
        return REFUSE(context, "%s is %dD, and the image %dD", what, other->dimension,
                      own->dimension);
    }
    for (int axis = 0; axis < own->dimension; axis++) {
        if (other->shape[axis] != own->shape[axis]) {
            return REFUSE(context,
                          "%s has %" PRId64 " pixels along axis %d, and the image %" PRId64, what,
                          other->shape[axis], axis, own->shape[axis]);
        }
    }
    const gpyr_status status = gp_require_tame_samples(context, companion);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", what);
    }
    return status;
}

/* Fractions are no labels: most likely a boundary image, given in the wrong place. */
static gpyr_status check_start(gpyr_context *context, const gpyr_image *start) {
    if (!start || !gp_type_is_float(start->layout.type)) {
        return GPYR_OK;
    }
    for (int64_t pixel = 0; pixel < start->pixels; pixel++) {
        for (int channel = 0; channel < start->layout.channels; channel++) {
            const double value = gpyr_image_sample(start, pixel, channel);
            if (value != floor(value)) {
                return REFUSE(context, "the start image: %g is no label, since it is not whole",
                              value);
            }
        }
    }
    return GPYR_OK;
}

/* A saliency map has 0 where there is no border, and "segment" divides by the mean strength. */
static gpyr_status check_boundary(gpyr_context *context, const gpyr_image *boundary) {
    for (int64_t pixel = 0; boundary && pixel < boundary->pixels; pixel++) {
        if (gpyr_image_sample(boundary, pixel, 0) < 0) {
            return REFUSE(context,
                          "the boundary image: pixel %" PRId64
                          " is negative; give strengths from 0 up, such as probabilities",
                          pixel);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_choose_method(gpyr_context *context, const gpyr_irregular_options *options,
                             const gpyr_image *image, gp_method *method) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    if (!(options->threshold >= 0)) {
        return REFUSE(context, "the threshold is negative or NaN");
    }
    if (options->target_regions < 0) {
        return REFUSE(context, "the target number of regions is negative");
    }
    if (options->encoding != GPYR_IMPLICIT && options->encoding != GPYR_EXPLICIT) {
        return REFUSE(context, "unknown encoding %d", (int)options->encoding);
    }
    if ((unsigned)options->extinction > GPYR_BY_DYNAMICS) {
        return REFUSE(context, "unknown extinction %d", (int)options->extinction);
    }
    if (options->no_tunnels && !options->no_holes && image->layout.dimension == 2) {
        return REFUSE(context, "a region in 2D has no tunnels; forbid holes");
    }
    GP_TRY(find_method(context, options, method));
    if (options->boundary && !method->reads_facets) {
        return REFUSE(context, "the rule %s looks only at regions, so at no boundary image",
                      method->name);
    }
    if (options->boundary && options->boundary->layout.channels != 1) {
        return REFUSE(context, "the boundary image has %d channels, not one",
                      options->boundary->layout.channels);
    }
    GP_TRY(check_companion(context, image, options->boundary, "the boundary image"));
    GP_TRY(check_boundary(context, options->boundary));
    GP_TRY(check_companion(context, image, options->start, "the start image"));
    return check_start(context, options->start);
}
