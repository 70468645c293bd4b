/* --axes, --select, --squeeze and --channels-last: from the array in a file to the image that is
 * built on, with a note where its shape may mean something else. */
#include "io/jobs/axes.h"

#include "io/text/decimal.h"
#include "levels/image/axes.h"
#include "levels/image/calibration.h"
#include "levels/image/labels.h"

#include <stdio.h>
#include <string.h>

typedef struct shape_text {
    char text[GPYR_MAX_DIMENSION * 22 + 4];
} shape_text;

static shape_text shape_of(const gpyr_image *image) {
    shape_text made;
    char *at = made.text;
    for (int axis = 0; axis < image->layout.dimension; axis++) {
        at += sprintf(at, "%s%" PRId64, axis ? ", " : "(", image->layout.shape[axis]);
    }
    memcpy(at, ")", 2);
    return made;
}

static int position_of(const gp_arrangement *plan, char name) {
    for (int k = 0; k < plan->count; k++) {
        if (plan->names[plan->axes[k]] == name) {
            return k;
        }
    }
    return -1;
}

/* With a letter too many, one is for the channels: c, or else the one in their place in the file.
 */
static void name_with_channels(const gpyr_image *image, const char *letters, gp_arrangement *plan) {
    const int n = image->layout.dimension;
    const char *c = strchr(letters, 'c');
    const int place = c ? (int)(c - letters) : image->metadata.planes && n >= 2 ? n - 2 : n;
    for (int k = 0; k <= n; k++) {
        plan->axes[k] = k == place ? n : k - (k > place);
        plan->names[plan->axes[k]] = letters[k];
    }
    plan->count = n + 1;
    plan->channel_count = 0;
}

static gpyr_status name_axes(const gp_job *job, const gpyr_image *image, gp_arrangement *plan) {
    const int n = image->layout.dimension;
    const char *given = gp_setting(job, "axes"), *own = image->metadata.axes;
    if (!given) {
        if (!*own && n <= 3) {
            memcpy(plan->names, &"zyx"[3 - n], (size_t)n);
        }
        return GPYR_OK;
    }
    char letters[GPYR_MAX_DIMENSION + 3] = {0};
    for (size_t i = 0; given[i] && i + 1 < sizeof letters; i++) {
        letters[i] = (char)(given[i] | ' ');
    }
    const int count = (int)strlen(letters);
    if (count == 0 || !gp_axes_fit(letters, count)) {
        return gp_refuse_value(job, "axes", "a different letter for each axis, such as tczyx");
    }
    if (count == n) {
        memcpy(plan->names, letters, (size_t)n);
    } else if (count == n + 1 && image->layout.channels > 1) {
        name_with_channels(image, letters, plan);
    } else if (!*own || own[strspn(own, letters)]) { /* else the file left out axes of length 1 */
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "--axes %.20s names %d axes, and the shape is %s%s", given, count,
                       shape_of(image).text, image->layout.channels > 1 ? ", with channels" : "");
    }
    return GPYR_OK;
}

static gpyr_status select_one(const gp_job *job, const gpyr_image *image, char name, int64_t index,
                              gp_arrangement *plan) {
    const int n = image->layout.dimension, position = position_of(plan, name);
    const bool in_channels = position < 0 && name == 'c' && plan->channel_count > 0;
    if (!plan->names[0] && !(in_channels && image->layout.channels > 1)) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "--select needs --axes to name the axes of the shape %s, as in --axes %s",
                       shape_of(image).text, n == 4 ? "tzyx" : "tczyx");
    }
    if (position < 0 && !(in_channels && image->layout.channels > 1)) {
        return index == 0 && strchr("tcz", name) && *image->metadata.axes /* it has length 1 */
                   ? GPYR_OK
                   : GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                             "--select: there is no axis %c; the axes are %.*s, and --axes names "
                             "them otherwise",
                             name, n, plan->names);
    }
    const int axis = in_channels ? n : plan->axes[position];
    if (index >= gp_axis_length(image, axis)) {
        return GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                       "--select %c=%" PRId64 ": that axis runs from 0 to %" PRId64, name, index,
                       gp_axis_length(image, axis) - 1);
    }
    plan->index[axis] = index;
    if (in_channels) {
        plan->channel_count = 0;
    } else {
        gp_arrangement_remove(plan, position);
    }
    return plan->count > 0 ? GPYR_OK
                           : GP_FAIL(job->context, GPYR_ERROR_ARGUMENT, "--select leaves no axis");
}

const char *gp_selected_layer(const gp_job *job) {
    const char *text = gp_setting(job, "select"), *at = text ? strstr(text, "layer=") : NULL;
    return at ? at + strlen("layer=") : NULL;
}

static gpyr_status select_all(const gp_job *job, const gpyr_image *image, gp_arrangement *plan) {
    char seen[28] = {0};
    for (const char *at = gp_setting(job, "select"); at; at = *at ? at + 1 : NULL) {
        const bool is_layer = strncmp(at, "layer=", strlen("layer=")) == 0; /* the reader's */
        const char name = (char)(is_layer ? '=' : *at | ' ');
        bool valid = is_layer || (name >= 'a' && name <= 'z' && at[1] == '=');
        int64_t index = 0;
        at = valid ? strchr(at, '=') + 1 : at;
        valid = valid && !strchr(seen, name) && gp_scan_count(&at, &index) && (!*at || *at == ',');
        if (!valid) {
            return gp_refuse_value(job, "select", "one index for each axis, such as t=0,c=1");
        }
        seen[strlen(seen)] = name;
        GP_TRY(is_layer ? GPYR_OK : select_one(job, image, name, index, plan));
    }
    return GPYR_OK;
}

static void make_channels(gp_arrangement *plan, int position) {
    plan->channel_axes[1] = plan->channel_axes[0];
    plan->channel_axes[0] = plan->axes[position];
    plan->channel_count++;
    gp_arrangement_remove(plan, position);
}

/* c becomes the channels, z, y and x come last, and any other axis of length 1 goes. */
static void put_in_order(const gpyr_image *image, gp_arrangement *plan) {
    if (position_of(plan, 'c') >= 0) {
        make_channels(plan, position_of(plan, 'c'));
    }
    int others = plan->count;
    for (const char *name = "zyx"; *name; name++) {
        const int position = position_of(plan, *name);
        if (position >= 0) {
            const int axis = plan->axes[position];
            gp_arrangement_remove(plan, position);
            plan->axes[plan->count++] = axis;
            others--;
        }
    }
    for (int k = others - 1; k >= 0 && plan->count > 2; k--) {
        if (gp_axis_length(image, plan->axes[k]) == 1) {
            gp_arrangement_remove(plan, k);
        }
    }
}

static int long_axes(const gpyr_image *image, const gp_arrangement *plan) {
    int count = 0;
    for (int k = 0; k < plan->count; k++) {
        count += gp_axis_length(image, plan->axes[k]) > 1;
    }
    return count;
}

static gpyr_status plan_axes(const gp_job *job, const gpyr_image *image, gp_scheme_choice scheme,
                             gp_arrangement *plan, bool *squeezed) {
    if (gp_setting(job, "axes") || gp_setting(job, "select")) {
        GP_TRY(name_axes(job, image, plan));
        GP_TRY(select_all(job, image, plan));
    }
    if (gp_setting(job, "channels-last") &&
        !(gp_setting(job, "axes") && position_of(plan, 'c') >= 0)) {
        make_channels(plan, plan->count - 1);
    } else if (gp_setting(job, "axes") || gp_setting(job, "select")) {
        put_in_order(image, plan);
    }
    const int before = plan->count, kept = long_axes(image, plan);
    *squeezed = !gp_setting(job, "squeeze") && scheme != GP_CHOOSE_IRREGULAR && before >= 4 &&
                (kept == 2 || kept == 3);
    if (*squeezed || gp_setting(job, "squeeze")) {
        gp_arrangement_squeeze(plan, image);
    }
    return GPYR_OK;
}

/* An array does not say that a channel is alpha, but one that is full everywhere tells nothing. */
static gpyr_status drop_alpha(gpyr_context *context, gpyr_image **image) {
    const uint64_t opaque = (*image)->layout.type == GPYR_UINT8 ? UINT8_MAX : UINT16_MAX;
    gpyr_image *own = NULL;
    if ((*image)->layout.type <= GPYR_UINT16 && gp_image_is_opaque(*image, opaque)) {
        GP_TRY(gp_image_convert(context, *image, (*image)->layout.type, &own));
        gp_image_drop_opaque_alpha(own, opaque);
        gpyr_image_free(*image);
        *image = own;
    }
    return GPYR_OK;
}

static void note_doubts(const gp_job *job, const gpyr_image *image, gp_scheme_choice scheme) {
    const gpyr_layout *layout = &image->layout;
    const int n = layout->dimension;
    const gp_arrangement plan = gp_arrangement_of(image);
    const shape_text shape = shape_of(image);
    const bool named = gp_setting(job, "axes") || *image->metadata.axes || *image->metadata.space;
    const bool colour = n >= 3 && !named && layout->type == GPYR_UINT8 && layout->channels == 1 &&
                        (layout->shape[n - 1] == 3 || layout->shape[n - 1] == 4);
    if (colour && !gp_setting(job, "channels-last")) {
        gp_note(job->context,
                "the shape %s is read as %dD; if its last axis holds colours, give "
                "--channels-last",
                shape.text, n);
    }
    if (n >= 4 && scheme == GP_CHOOSE_BY_INPUT) {
        gp_note(job->context,
                "the shape %s is %dD, so the values are merged as intensities; for "
                "the labels of one time or channel, name the axes and choose, as in --axes %s "
                "--select t=0",
                shape.text, n,
                *image->metadata.axes ? image->metadata.axes
                : n == 4              ? "tzyx"
                                      : "tczyx");
    } else if (n == 3 && long_axes(image, &plan) == 2) {
        gp_note(job->context, "the shape %s is read as 3D; --squeeze reads it as 2D", shape.text);
    }
}

gpyr_status gp_arrange_image(const gp_job *job, const gpyr_image *image, gp_scheme_choice scheme,
                             gpyr_image **arranged) {
    gp_arrangement plan = gp_arrangement_of(image);
    bool squeezed = false;
    GP_TRY(plan_axes(job, image, scheme, &plan, &squeezed));
    GP_TRY(gp_image_arrange(job->context, image, &plan, arranged));
    const int channels = (*arranged)->layout.channels;
    if (channels > image->layout.channels) {
        GP_TRY(drop_alpha(job->context, arranged));
    }
    if (squeezed) {
        gp_note(job->context, "the axes of length 1 are dropped: the shape %s is read as %s",
                shape_of(image).text, shape_of(*arranged).text);
    }
    if (image->metadata.planes && channels > 1 && scheme != GP_CHOOSE_IRREGULAR &&
        !gp_setting(job, "axes")) {
        gp_note(job->context,
                "the %d planes are read as the channels of a colour, as the file "
                "says; if they are slices, give --axes %s, and for one of them --select c=0",
                channels, image->layout.dimension == 2 ? "zyx" : "tzyx");
    }
    note_doubts(job, *arranged, scheme);
    return GPYR_OK;
}
