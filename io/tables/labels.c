#include "io/tables/labels.h"

#include "gmap/sort.h"
#include "io/text/decimal.h"
#include "levels/geometry/geometry.h"
#include "levels/image/legend.h"

#include <string.h>

static bool has_label(const gpyr_list *sorted, gpyr_label label) {
    return gp_sorted_find(sorted->items, 0, sorted->count, (int64_t)label) != GPYR_NONE;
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

static gp_texts names_of(const gpyr_pyramid *pyramid) {
    const gp_frame *frame = gp_frame_of(pyramid);
    return gp_legend_texts(gp_has_labels(pyramid) && !frame->metadata.unnamed ? frame->legend
                                                                              : NULL);
}

/* The length of the longest name that the text starts with as a whole item, or 0. A name may have
 * commas in it. */
static size_t longest_name(gp_texts all, const char *text) {
    size_t best = 0;
    for (int64_t k = 0; k < all.name_count; k++) {
        const size_t length = strlen(all.names[k].name);
        if (length > best && strncmp(text, all.names[k].name, length) == 0 &&
            (!text[length] || text[length] == ',')) {
            best = length;
        }
    }
    return best;
}

static gpyr_status refuse_item(const choice *c, const char *option, const char *item) {
    const gp_texts all = names_of(c->pyramid);
    gp_say(c->context, "--%s takes whole numbers%s with commas between them, not '%.*s'", option,
           all.name_count > 0 ? " or names" : "", (int)gp_min((int64_t)strcspn(item, ","), 200),
           item);
    for (int64_t k = 0; k < gp_min(all.name_count, 11); k++) {
        gp_say(c->context, "%s%s%.60s", gpyr_context_message(c->context),
               k == 0 ? "; the names are " : ", ", k < 10 ? all.names[k].name : "...");
    }
    return GPYR_ERROR_USAGE;
}

/* Adds the labels of the item at `*text`, of which a name may have several, and passes it. */
static gpyr_status read_item(choice *c, const char *option, const char **text, gpyr_list *labels) {
    const gp_texts all = names_of(c->pyramid);
    const char *start = *text;
    const int64_t first = labels->count;
    size_t length = strcspn(start, ",");
    gp_decimal number;
    if (gp_decimal_parse(start, start + length, &number) && number.is_label) {
        GP_TRY(gp_list_push(c->context, labels, (int64_t)number.label));
    } else {
        length = longest_name(all, start);
        GP_TRY(length > 0 ? GPYR_OK : refuse_item(c, option, start));
        for (const gpyr_label_name *it = all.names; it < all.names + all.name_count; it++) {
            const bool same = strncmp(it->name, start, length) == 0 && !it->name[length];
            GP_TRY(same ? gp_list_push(c->context, labels, (int64_t)it->label) : GPYR_OK);
        }
    }
    bool present = false;
    for (int64_t k = first; k < labels->count; k++) {
        present |= has_label(&c->present, (gpyr_label)labels->items[k]);
    }
    if (!present) {
        gp_note(c->context, "--%s: no region has the label %.*s", option,
                (int)gp_min((int64_t)length, 200), start);
    }
    *text += length;
    return GPYR_OK;
}

static gpyr_status read_list(choice *c, const char *option, const char *text, gpyr_list *labels) {
    for (text = text && *text ? text : NULL; text; text = *text ? text + 1 : NULL) {
        GP_TRY(read_item(c, option, &text, labels));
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
