/* The list of hooks, and the pair of them that keeps the regions' moments. */
#include "levels/edit/state.h"

#include <math.h>
#include <string.h>

/* Pixels are taken away as well as added, so the sums are kept wider than their answers. */
typedef struct sums {
    long double samples, squares;
} sums;

typedef struct gp_moment_table {
    const gpyr_image *image;
    int64_t capacity; /* ids */
    sums items[];     /* by id, then by channel */
} moment_table;

/* Drops the hooks that were removed, and makes room for one more. */
static gpyr_status make_room(gpyr_context *context, gpyr_editor *editor) {
    GP_TRY(gp_require_idle(context, editor));
    int64_t kept = 0;
    for (int64_t i = 0; i < editor->hook_count; i++) {
        if (editor->hooks[i].before || editor->hooks[i].after) {
            editor->hooks[kept++] = editor->hooks[i];
        }
    }
    editor->hook_count = kept;
    return gp_reserve(context, &editor->hooks, &editor->hook_capacity, kept + 1,
                      sizeof *editor->hooks);
}

gpyr_status gpyr_editor_add_hooks(gpyr_context *context, gpyr_editor *editor,
                                  const gpyr_edit_hooks *hooks) {
    GP_TRY(make_room(context, editor));
    editor->hooks[editor->hook_count++] = *hooks;
    return GPYR_OK;
}

/* They are blanked and not moved, since a hook may remove itself. */
void gpyr_editor_remove_hooks(gpyr_editor *editor, const void *user) {
    for (int64_t i = 0; i < editor->hook_count; i++) {
        if (editor->hooks[i].user == user) {
            editor->hooks[i] = (gpyr_edit_hooks){0};
        }
    }
}

static sums *sums_of(moment_table *table, int64_t region) {
    return &table->items[region * table->image->layout.channels];
}

/* Samples are taken relative to the first, lest a large offset swamp their variance. */
static long double sample_of(const gpyr_image *image, int64_t pixel, int channel) {
    const gpyr_layout *layout = &image->layout;
    return (long double)gp_real_get(layout->type, image->samples,
                                    pixel * layout->channels + channel) -
           gp_real_get(layout->type, image->samples, channel);
}

static void add_pixel(moment_table *table, int64_t region, int64_t pixel, int sign) {
    sums *to = sums_of(table, region);
    for (int channel = 0; channel < table->image->layout.channels; channel++) {
        const long double sample = sample_of(table->image, pixel, channel);
        to[channel].samples += sign * sample;
        to[channel].squares += sign * sample * sample;
    }
}

/* Makes or grows a table, so that it has zeros for all ids below `limit`. */
static gpyr_status cover(gpyr_context *context, const gpyr_image *image, int64_t limit,
                         moment_table **table) {
    const int64_t old = *table ? (*table)->capacity : 0;
    if (*table && limit <= old) {
        return GPYR_OK;
    }
    const int64_t capacity = limit + limit / 2;
    const int64_t channels = image->layout.channels;
    _Static_assert(sizeof(moment_table) <= sizeof(sums), "the head takes the room of one item");
    moment_table *grown = gp_resize(context, *table, 1 + capacity * channels, sizeof(sums));
    if (!grown) {
        return GPYR_ERROR_MEMORY;
    }
    grown->image = image;
    grown->capacity = capacity;
    memset(sums_of(grown, old), 0, (size_t)((capacity - old) * channels) * sizeof(sums));
    *table = grown;
    return GPYR_OK;
}

static gpyr_status before_change(gpyr_context *context, void *user, const gpyr_change *change) {
    moment_table **table = user;
    return cover(context, (*table)->image, change->region_limit, table);
}

static void after_change(void *user, const gpyr_change *change) {
    moment_table *table = *(moment_table **)user;
    for (int64_t i = 0; i < change->transfer_count; i++) {
        add_pixel(table, change->transfers[i].from, change->transfers[i].pixel, -1);
        add_pixel(table, change->transfers[i].to, change->transfers[i].pixel, 1);
    }
    for (int64_t i = 0; i < change->merger_count; i++) {
        sums *kept = sums_of(table, change->mergers[i].kept);
        const sums *absorbed = sums_of(table, change->mergers[i].absorbed);
        for (int channel = 0; channel < table->image->layout.channels; channel++) {
            kept[channel].samples += absorbed[channel].samples;
            kept[channel].squares += absorbed[channel].squares;
        }
    }
}

static gpyr_status check_image(gpyr_context *context, const gpyr_editor *editor,
                               const gpyr_image *image) {
    const gpyr_layout *layout = &image->layout;
    if (layout->dimension != editor->dimension ||
        memcmp(layout->shape, gp_editor_scene(editor)->frame.layout.shape,
               (size_t)editor->dimension * sizeof *layout->shape) != 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the image's shape is not the pyramid's");
    }
    for (int64_t i = 0; gp_type_is_float(layout->type) && i < image->pixels * layout->channels;
         i++) {
        if (!isfinite(gp_real_get(layout->type, image->samples, i))) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "pixel %" PRId64 " is not finite",
                           i / layout->channels);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_track_moments(gpyr_context *context, gpyr_editor *editor,
                                      const gpyr_image *image) {
    moment_table *table = NULL;
    GP_TRY(check_image(context, editor, image));
    GP_TRY(make_room(context, editor));
    GP_TRY(cover(context, image, editor->limit, &table));
    for (int64_t pixel = 0; pixel < editor->pixels; pixel++) {
        add_pixel(table, gp_region_at(editor, pixel), pixel, 1);
    }
    if (!editor->moments) {
        memmove(editor->hooks + 1, editor->hooks,
                (size_t)editor->hook_count++ * sizeof *editor->hooks);
        editor->hooks[0] = (gpyr_edit_hooks){before_change, after_change, &editor->moments};
    }
    gp_free(editor->moments);
    editor->moments = table;
    return GPYR_OK;
}

gpyr_moments gpyr_editor_moments(const gpyr_editor *editor, int64_t region, int channel) {
    moment_table *table = editor->moments;
    if (!table || !gp_is_region(editor, region) || channel < 0 ||
        channel >= table->image->layout.channels) {
        return (gpyr_moments){0};
    }
    const sums total = sums_of(table, region)[channel];
    const int64_t area = editor->regions[region].size;
    const long double mean = total.samples / area;
    const double origin = gp_real_get(table->image->layout.type, table->image->samples, channel);
    return (gpyr_moments){area, (double)(origin + mean),
                          (double)fmaxl(0, total.squares / area - mean * mean)};
}
