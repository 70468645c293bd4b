/* Finds the format of an output, and hands the level over. */
#include "io/jobs/export.h"

#include "io/file/path.h"
#include "io/jobs/axes.h"
#include "io/text/decimal.h"

#include <stdio.h>
#include <string.h>

static const gp_format *const formats[] = {
    &gp_pyramid_format, &gp_image_format, &gp_polygon_format, &gp_svg_format,
    &gp_mesh_format,    &gp_map_format,   &gp_page_format,
};

static const gpyr_option options[] = {
    {"level", "NAME|INDEX", "the level to export; the top by default"},
    {"world", NULL,
     "polygons and meshes: apply the input's georeference or affine. TIFF and NIfTI images always "
     "keep it"},
    {"labels", "LABEL,...", "only the regions of these labels, given by number or by name"},
    {"omit", "LABEL,...", "leave out the regions of these labels; an image has 0 there"},
    {"by-label", NULL, "polygons: one MultiPolygon for each label, not a Polygon for each region"},
    {"regions", "N,...", "meshes: only the regions of these numbers"},
    {"means", NULL, "images of the irregular scheme: mean colours, not region numbers"},
    {0}};

const gpyr_option_group *const *gpyr_export_options(void) {
    static const gpyr_option_group common = {"What is written", options};
    static const gpyr_option_group *const groups[] = {&common, &gp_hierarchy_options,
                                                      &gp_svg_options, &gp_page_options, NULL};
    return groups;
}

/* Adds a format's extensions to `known`, and tells whether the path has one. */
static bool has_extension(const char *path, const gp_format *format, gp_phrase *known) {
    bool found = false;
    for (const char *at = format->extensions; *at; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " ");
        found |= gp_has_extension(path, at);
        gp_phrase_add(known, at, length);
        at += length;
    }
    return found;
}

static gpyr_status refuse_misplaced(const gp_job *job, const char *name) {
    gp_phrase places = {0};
    for (size_t k = 0; k < GP_LENGTH(formats); k++) {
        if (gp_has_word(formats[k]->options, name)) {
            (void)has_extension("", formats[k], &places);
        }
    }
    return GP_MISUSE(job, "--%s only goes with an output that ends in %s", name, places.text);
}

static gpyr_status find_format(const gp_job *job, const char *path, const gp_format **format) {
    GP_TRY(gp_settings_check(job, gpyr_export_options()));
    gp_phrase known = {0};
    size_t k = 0;
    while (k < GP_LENGTH(formats) && !has_extension(path, formats[k], &known)) {
        k++;
    }
    if (k == GP_LENGTH(formats)) {
        return GP_MISUSE(job, "%s: the output's name must end in %s", path, known.text);
    }
    *format = formats[k];
    for (const gpyr_setting *it = job->settings; it && it->name; it++) {
        const bool taken =
            gp_has_word((*format)->options, it->name) || gp_has_word("cut saliency", it->name);
        GP_TRY(taken ? GPYR_OK : refuse_misplaced(job, it->name));
    }
    return gp_check_hierarchy_settings(job, *format);
}

gpyr_status gpyr_export_check(gpyr_context *context, const char *path,
                              const gpyr_setting *settings) {
    const gp_format *format = NULL;
    return find_format(&(gp_job){context, settings}, path, &format);
}

gpyr_status gpyr_pyramid_choose_level(gpyr_context *context, const gpyr_pyramid *pyramid,
                                      const char *text, int *level) {
    const int count = gpyr_pyramid_level_count(pyramid);
    const char *end = text;
    int64_t index = 0;
    const bool is_index = gp_scan_count(&end, &index) && *end == '\0' && index < count;
    const int found = is_index ? (int)index : gpyr_pyramid_find_level(pyramid, text);
    if (found != GPYR_NONE) {
        *level = found;
        return GPYR_OK;
    }
    gp_say(context, "there is no level '%.64s'; the levels are", text);
    for (int k = 0; k < count; k++) {
        if (k < 3 || k == count - 1) {
            const char *joint = k > 3 ? ", ..." : k > 0 ? "," : "";
            gp_say(context, "%s%s %d (%.64s)", gpyr_context_message(context), joint, k,
                   gpyr_pyramid_level_name(pyramid, k));
        }
    }
    return GPYR_ERROR_ARGUMENT;
}

static gpyr_status write_level(const gp_job *job, const gp_format *format, gp_export *what,
                               gpyr_pyramid **flat) {
    GP_TRY(gp_flatten(job, what, flat));
    const char *level = *flat ? NULL : gp_setting(job, "level");
    GP_TRY(level ? gpyr_pyramid_choose_level(job->context, what->pyramid, level, &what->level)
                 : GPYR_OK);
    GP_TRY(gp_choose_labels(job->context, what->pyramid, what->level, gp_setting(job, "labels"),
                            gp_setting(job, "omit"), &what->omitted));
    return gp_setting(job, "saliency") ? gp_write_saliency(job, what) : format->write(job, what);
}

gpyr_status gpyr_export(gpyr_context *context, const gpyr_pyramid *pyramid, const char *path,
                        const gpyr_setting *settings) {
    const gp_job job = {context, settings};
    const gp_format *format = NULL;
    GP_TRY(find_format(&job, path, &format));
    gpyr_pyramid *cut = NULL;
    GP_TRY(gp_make_cut(&job, pyramid, &cut));
    pyramid = cut ? cut : pyramid;
    gp_export what = {
        .pyramid = pyramid, .level = gpyr_pyramid_level_count(pyramid) - 1, .path = path};
    gpyr_pyramid *flat = NULL;
    const gpyr_status status = write_level(&job, format, &what, &flat);
    gpyr_pyramid_free(flat);
    gpyr_pyramid_free(cut);
    gpyr_list_free(&what.omitted);
    return status;
}
