/* Polygons as input. */
#include "io/jobs/build.h"

#include <gpyr/geojson.h>
#include <gpyr/modeler.h>
#include <gpyr/regions.h>

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static const gpyr_option options[] = {
    {"size", "WIDTHxHEIGHT", "the image's size in pixels"},
    {"label-property", "NAME",
     "the property that holds the labels; by default \"label\", or else the feature's position "
     "from 1, which an empty NAME asks for"},
    {"snap", "DISTANCE", "a vertex this near an edge or a vertex is on it; 2e-6 pixels by default"},
    {0}};

const gpyr_option_group gp_polygon_options = {"Polygons as input", options};

typedef enum content { UNSEEN, JSON, NOT_JSON } content;

/* Whether it starts with an object or a list of them, in UTF-8 or UTF-16. A pipe is unseen. */
static content content_of(const char *path) {
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return UNSEEN;
    }
    unsigned char start[4096];
    const size_t length = fread(start, 1, sizeof start, file);
    (void)fclose(file);
    size_t at = 0;
    while (at < length && strchr("[ \t\r\n\xef\xbb\xbf\xfe\xff", start[at])) {
        at++;
    }
    return at == length ? UNSEEN : start[at] == '{' ? JSON : NOT_JSON;
}

/* Whether every pixel is 0. It only decides on a note, so a failure is a no. */
static bool is_blank(gpyr_context *context, const gpyr_pyramid *pyramid) {
    gpyr_regions *regions = NULL;
    const bool blank =
        gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_BORDER) == 1 &&
        gpyr_regions_create(context, pyramid, GPYR_LEVEL_BORDER, &regions) == GPYR_OK &&
        gpyr_regions_get(regions, 1)->label == 0;
    gpyr_regions_free(regions);
    return blank;
}

static bool recognises(const gp_job *job, const gpyr_source *source) {
    return gp_setting(job, "size") || content_of(source->path) == JSON;
}

static gpyr_status build(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    gp_scheme_choice scheme = GP_CHOOSE_BY_INPUT;
    int64_t size[3] = {0};
    int axes = 0;
    GP_TRY(gp_chosen_scheme(job, source, &scheme));
    GP_TRY(gp_setting_size(job, "size", size, &axes));
    if (axes != 2) {
        return GP_MISUSE(job, "%s: polygons need --size WIDTHxHEIGHT", source->path);
    }
    if (scheme != GP_CHOOSE_BY_INPUT && scheme != GP_CHOOSE_MODELER) {
        return GP_MISUSE(job, "--size and polygons only go with the modeler scheme");
    }
    GP_TRY(gp_refuse_group(job, &gp_irregular_options, "--scheme irregular"));
    gpyr_geojson_read_options reading = {.label_property = gp_setting(job, "label-property")};
    GP_TRY(gp_setting_positive(job, "snap", &reading.snap));
    if (content_of(source->path) == NOT_JSON) {
        return GP_FAIL(job->context, GPYR_ERROR_FORMAT,
                       "%s: not GeoJSON, which is what --size is for", source->path);
    }
    GP_TRY(
        gpyr_modeler_read_geojson(job->context, source->path, size[0], size[1], &reading, pyramid));
    if (is_blank(job->context, *pyramid)) {
        gp_note(job->context,
                "%s gives only zeros; coordinates must be in pixels, from (0, 0) to the --size, "
                "and not on a map",
                source->path);
    }
    return GPYR_OK;
}

const gp_input gp_polygon_input = {"polygons", "size label-property snap", recognises, build};
