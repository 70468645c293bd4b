/* How two values become one, and one becomes two: by a reducer or by the user's hooks. */
#include "gmap/attribute.h"

#include "gmap/types.h"

#include <math.h>

const char *const gp_reducer_names[GP_REDUCER_NAMES] = {"first", "sum",  "min",
                                                        "max",   "mean", "hooks"};

static bool has_hooks(const gpyr_attribute_spec *spec) {
    return spec->hooks.merge || spec->hooks.split;
}

const char *gpyr_attribute_reducer_name(const gpyr_attribute *attribute) {
    const bool by_hooks = attribute->lacks_hooks || has_hooks(&attribute->spec);
    return gp_reducer_names[by_hooks ? GP_REDUCE_BY_HOOKS : attribute->spec.reducer];
}

const char *gp_reducer_fault(const gpyr_attribute_spec *spec) {
    if ((unsigned)spec->reducer > GPYR_REDUCE_MEAN) {
        return "its reducer is unknown";
    }
    if (spec->reducer != GPYR_REDUCE_FIRST && has_hooks(spec)) {
        return "it can have a reducer or hooks, but not both";
    }
    const bool is_float = gp_type_is_float(spec->type);
    if (spec->reducer == GPYR_REDUCE_SUM && !is_float && gp_type_size(spec->type) < 8) {
        return "a sum needs floats or 64-bit integers, lest it overflow";
    }
    return spec->reducer == GPYR_REDUCE_MEAN && (!is_float || spec->components < 2)
               ? "a mean needs floats, and a last component for the weight"
               : NULL;
}

gpyr_status gp_require_hooks(gpyr_context *context, const gpyr_attribute *attribute) {
    return attribute->lacks_hooks
               ? GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                         "attribute \"%s\" needs its hooks, which files do not hold; give them "
                         "back with gpyr_pyramid_set_attribute_hooks(), or use a reducer",
                         attribute->name)
               : GPYR_OK;
}

static void reduce_reals(const gpyr_attribute_spec *spec, void *kept, const void *other) {
    const int last = spec->components - 1;
    const double weight = gp_real_get(spec->type, other, last);
    const double total = gp_real_get(spec->type, kept, last) + weight;
    for (int c = 0; c <= last; c++) {
        const double a = gp_real_get(spec->type, kept, c), b = gp_real_get(spec->type, other, c);
        double result = a + b;
        if (spec->reducer == GPYR_REDUCE_MIN || spec->reducer == GPYR_REDUCE_MAX) {
            result = isnan(b) || (spec->reducer == GPYR_REDUCE_MIN ? b < a : b > a) ? b : a;
        } else if (spec->reducer == GPYR_REDUCE_MEAN && c < last) {
            result = total == 0 ? a : a + (b - a) * (weight / total);
        }
        gp_real_set(spec->type, kept, c, result);
    }
}

static void reduce_integers(const gpyr_attribute_spec *spec, void *kept, const void *other) {
    const uint64_t flip = gp_type_is_signed(spec->type) ? UINT64_C(1) << 63 : 0;
    for (int c = 0; c < spec->components; c++) {
        const uint64_t a = gp_integer_get(spec->type, kept, c);
        const uint64_t b = gp_integer_get(spec->type, other, c);
        const uint64_t extreme =
            ((b ^ flip) < (a ^ flip)) == (spec->reducer == GPYR_REDUCE_MIN) ? b : a;
        gp_integer_fill(spec->type, kept, c, 1, spec->reducer == GPYR_REDUCE_SUM ? a + b : extreme);
    }
}

void gp_value_merge(const gpyr_attribute *attribute, void *kept, const void *other) {
    const gpyr_attribute_spec *spec = &attribute->spec;
    if (spec->hooks.merge) {
        spec->hooks.merge(spec->hooks.user, kept, other);
    } else if (spec->reducer != GPYR_REDUCE_FIRST) {
        (gp_type_is_float(spec->type) ? reduce_reals : reduce_integers)(spec, kept, other);
    }
}

void gp_value_split(const gpyr_attribute *attribute, void *first, void *rest) {
    const gpyr_attribute_spec *spec = &attribute->spec;
    if (spec->hooks.split) {
        spec->hooks.split(spec->hooks.user, first, rest);
    } else if (spec->reducer == GPYR_REDUCE_SUM) {
        gp_integer_fill(GPYR_UINT8, rest, 0, (int64_t)attribute->value_size, 0);
    } else if (spec->reducer == GPYR_REDUCE_MEAN) {
        gp_real_set(spec->type, rest, spec->components - 1, 0);
    }
}
