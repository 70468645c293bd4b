#include "io/tables/labels.h"

#include "io/text/decimal.h"
#include "levels/geometry/geometry.h"

#include <string.h>

static bool has_label(const gpyr_list *sorted, gpyr_label label) {
    int64_t low = 0, high = sorted->count;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (sorted->items[middle] < (int64_t)label) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < sorted->count && sorted->items[low] == (int64_t)label;
}

bool gp_is_omitted(const gpyr_list *omitted, gpyr_label label) {
    return has_label(omitted, label);
}

gpyr_status gp_omit_labels(gpyr_context *context, const gpyr_label *labels, int64_t count,
                           gpyr_list *omitted) {
    if (count < 0 || (count > 0 && !labels)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "there is no list of %" PRId64 " labels to leave out", count);
    }
    for (int64_t k = 0; k < count; k++) {
        GP_TRY(gp_list_push(context, omitted, (int64_t)labels[k]));
    }
    gp_list_sort_unique(omitted);
    return GPYR_OK;
}

typedef struct choice {
    gpyr_context *context;
    const gpyr_pyramid *pyramid;
    gpyr_list present, wanted, unwanted;
} choice;

static gpyr_status read_list(choice *c, const char *option, const char *text, gpyr_list *labels) {
    for (; text; text = *text ? text + 1 : NULL) {
        const char *start = text;
        gp_decimal number;
        text += strcspn(text, ",");
        if (!gp_decimal_parse(start, text, &number) || !number.is_label) {
            return GP_FAIL(c->context, GPYR_ERROR_USAGE,
                           "--%s takes whole numbers with commas between them, not '%.200s'",
                           option, start);
        }
        if (!has_label(&c->present, number.label)) {
            gp_note(c->context, "--%s: no region has the label %.*s", option,
                    (int)gp_min(text - start, 200), start);
        }
        GP_TRY(gp_list_push(c->context, labels, (int64_t)number.label));
    }
    gp_list_sort_unique(labels);
    return GPYR_OK;
}

static gpyr_status choose(choice *c, int level, const char *labels, const char *omit,
                          gpyr_list *omitted) {
    GP_TRY(gp_require_image_level(c->context, c->pyramid, level));
    const int64_t regions = gpyr_pyramid_region_count(c->pyramid, level);
    for (int64_t region = 1; region <= regions; region++) {
        GP_TRY(gp_list_push(c->context, &c->present,
                            (int64_t)gp_region_label(c->pyramid, level, region)));
    }
    gp_list_sort_unique(&c->present);
    GP_TRY(read_list(c, "labels", labels, &c->wanted));
    GP_TRY(read_list(c, "omit", omit, &c->unwanted));
    for (int64_t k = 0; k < c->present.count; k++) {
        const gpyr_label label = (gpyr_label)c->present.items[k];
        if ((labels && !has_label(&c->wanted, label)) || has_label(&c->unwanted, label)) {
            GP_TRY(gp_list_push(c->context, omitted, (int64_t)label));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_choose_labels(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const char *labels, const char *omit, gpyr_list *omitted) {
    choice c = {.context = context, .pyramid = pyramid};
    const gpyr_status status = labels || omit ? choose(&c, level, labels, omit, omitted) : GPYR_OK;
    gpyr_list_free(&c.present);
    gpyr_list_free(&c.wanted);
    gpyr_list_free(&c.unwanted);
    return status;
}
