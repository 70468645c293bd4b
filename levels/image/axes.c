/* An arrangement is a strided view of the samples: each new axis steps as an old one did, from the
 * sample at the fixed indices. The affine's columns move with their axes. */
#include "levels/image/axes.h"

#include "levels/image/calibration.h"

#include <string.h>

enum { MOST = GPYR_MAX_DIMENSION + 3 };

gp_arrangement gp_arrangement_of(const gpyr_image *image) {
    const int n = image->layout.dimension;
    gp_arrangement plan = {.count = n, .channel_count = 1, .channel_axes = {n}};
    for (int axis = 0; axis < n; axis++) {
        plan.axes[axis] = axis;
    }
    memcpy(plan.names, image->metadata.axes, strlen(image->metadata.axes));
    return plan;
}

void gp_arrangement_remove(gp_arrangement *plan, int position) {
    plan->count--;
    for (int k = position; k < plan->count; k++) {
        plan->axes[k] = plan->axes[k + 1];
    }
}

void gp_arrangement_squeeze(gp_arrangement *plan, const gpyr_image *image) {
    for (int k = 0; k < plan->count && plan->count > 2; k++) {
        if (gp_axis_length(image, plan->axes[k]) == 1) {
            gp_arrangement_remove(plan, k--);
        }
    }
}

/* Counted in samples, and without the axes of length 1. */
typedef struct view {
    int count;
    int64_t start, length[MOST], step[MOST];
} view;

static view view_of(const gpyr_image *image, const gp_arrangement *plan) {
    int64_t steps[MOST], step = 1;
    view made = {.count = 1, .length = {1}, .step = {1}};
    for (int axis = image->layout.dimension; axis >= 0; axis--) {
        steps[axis] = step;
        made.start += plan->index[axis] * step;
        step *= gp_axis_length(image, axis);
    }
    for (int k = plan->count + plan->channel_count - 1; k >= 0; k--) {
        const int axis = k < plan->count ? plan->axes[k] : plan->channel_axes[k - plan->count];
        const int64_t length = gp_axis_length(image, axis);
        const int last = made.count - 1;
        if (made.length[last] * made.step[last] == steps[axis]) {
            made.length[last] *= length;
        } else if (length > 1) {
            made.length[made.count] = length;
            made.step[made.count++] = steps[axis];
        }
    }
    return made; /* fastest first; the first is a run of neighbours */
}

static void gather(const view *from, const char *samples, int64_t size, gpyr_image *image) {
    int64_t at[MOST] = {0}, offset = from->start;
    const int64_t run = from->length[0] * size;
    char *to = image->samples;
    for (const char *end = to + image->pixels * image->layout.channels * size; to < end;
         to += run) {
        memcpy(to, samples + offset * size, (size_t)run);
        for (int k = 1; k < from->count; k++) {
            offset += from->step[k];
            if (++at[k] < from->length[k]) {
                break;
            }
            offset -= from->length[k] * from->step[k];
            at[k] = 0;
        }
    }
}

/* For each of the new x, y and z, the old affine's column. Those without one take what is left. */
static void choose_columns(int n, const gp_arrangement *plan, int columns[3]) {
    bool taken[3] = {0};
    for (int k = 0; k < 3; k++) {
        const int old = k < plan->count ? n - 1 - plan->axes[plan->count - 1 - k] : -1;
        columns[k] = old >= 0 && old < 3 ? old : -1;
        if (columns[k] >= 0) {
            taken[old] = true;
        }
    }
    for (int k = 0, spare = 0; k < 3; k++) {
        while (columns[k] < 0 && spare < 3) {
            columns[k] = taken[spare] ? -1 : spare;
            spare++;
        }
    }
}

/* An image of fewer than three axes lies in the plane through the centres of its voxels. */
static void move_affine(const gpyr_image *image, const gp_arrangement *plan, gp_metadata *made) {
    const gp_metadata *old = &image->metadata;
    const int n = image->layout.dimension;
    int columns[3];
    choose_columns(n, plan, columns);
    for (int k = 0; k < 3; k++) {
        const int c = columns[k];
        const double shift =
            (c < n ? (double)plan->index[n - 1 - c] + 0.5 : 0) - (k < plan->count ? 0.5 : 0);
        for (int row = 0; row < 3; row++) {
            made->affine[row][k] = old->affine[row][c];
            made->affine[row][3] += shift * old->affine[row][c];
        }
    }
}

static void move_calibration(const gpyr_image *image, const gp_arrangement *plan,
                             gp_metadata *made) {
    const gp_metadata *old = &image->metadata;
    double spacing[GPYR_MAX_DIMENSION];
    bool same = plan->count == image->layout.dimension, rescaled = old->only_spacing;
    memset(made->axes, 0, sizeof made->axes);
    for (int k = 0; k < plan->count; k++) {
        const int axis = plan->axes[k], from = image->layout.dimension - 1 - axis;
        const int to = plan->count - 1 - k;
        spacing[to] = from >= 0 && gp_spacing(old, from) > 0 ? gp_spacing(old, from) : 1;
        made->axes[k] = plan->names[axis];
        same = same && axis == k;
        rescaled = rescaled || (to < 3 && from >= 3);
    }
    if (!gp_axes_fit(made->axes, plan->count)) {
        memset(made->axes, 0, sizeof made->axes);
    }
    made->planes = false;
    if (same || !old->has_affine) {
        return;
    }
    memset(made->far_spacing, 0, sizeof made->far_spacing);
    move_affine(image, plan, made);
    made->has_affine = !old->only_spacing;
    if (rescaled || plan->count > 3) {
        (void)gp_spacing_set(made, plan->count, spacing);
    }
}

gpyr_status gp_image_arrange(gpyr_context *context, const gpyr_image *image,
                             const gp_arrangement *plan, gpyr_image **arranged) {
    gpyr_layout layout = {.dimension = plan->count, .type = image->layout.type};
    int64_t channels = 1;
    for (int k = 0; k < plan->count && k < GPYR_MAX_DIMENSION; k++) {
        layout.shape[k] = gp_axis_length(image, plan->axes[k]);
    }
    for (int k = 0; k < plan->channel_count; k++) {
        channels *= gp_axis_length(image, plan->channel_axes[k]);
    }
    layout.channels = (int)gp_min(channels, INT32_MAX);
    const view from = view_of(image, plan);
    const int64_t size = (int64_t)gp_type_size(layout.type);
    if (from.count == 1) {
        GP_TRY(gpyr_image_wrap(context, &layout, (char *)image->samples + from.start * size,
                               arranged));
    } else {
        GP_TRY(gpyr_image_create(context, &layout, arranged));
        gather(&from, image->samples, size, *arranged);
    }
    gp_image_inherit(*arranged, image);
    move_calibration(image, plan, &(*arranged)->metadata);
    return GPYR_OK;
}

bool gp_image_is_opaque(const gpyr_image *image, uint64_t opaque) {
    const int channels = image->layout.channels;
    bool all = (channels == 2 || channels == 4) && !gp_type_is_float(image->layout.type);
    for (int64_t pixel = 1; all && pixel <= image->pixels; pixel++) {
        all = gp_integer_get(image->layout.type, image->samples, pixel * channels - 1) == opaque;
    }
    return all;
}

void gp_image_drop_opaque_alpha(gpyr_image *image, uint64_t opaque) {
    if (gp_image_is_opaque(image, opaque)) {
        const size_t size = gp_type_size(image->layout.type);
        const size_t kept = (size_t)--image->layout.channels * size;
        char *samples = image->samples;
        for (size_t pixel = 1; pixel < (size_t)image->pixels; pixel++) {
            memmove(samples + pixel * kept, samples + pixel * (kept + size), kept);
        }
    }
}
