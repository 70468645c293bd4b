/* gpyr build. */
#include "command.h"

#include <gpyr/geojson.h>
#include <gpyr/image_file.h>
#include <gpyr/irregular.h>
#include <gpyr/modeler.h>
#include <gpyr/regions.h>
#include <gpyr/topological.h>

#include <string.h>
#include <sys/stat.h>

enum { BY_DIMENSION = -1, MODELER, TOPOLOGICAL, IRREGULAR, MOST_RULES = 16 };

static const char *const irregular_only[] = {"rule", "seed", "target-regions", "encoding", NULL};

typedef struct plan {
    int scheme;
    gpyr_irregular_options irregular;
} plan;

static gpyr_status read_threshold(invocation *call, gpyr_irregular_options *options) {
    static const char *const mean_only[] = {"threshold", NULL};
    const char *text = option_text(call, "threshold");
    if (!text || !options->rule_name || strcmp(options->rule_name, "mean") != 0) {
        return refuse_options(call, mean_only, "--rule mean");
    }
    /* The library takes 0 for no threshold. Merging equal means is the other rule. */
    if (strchr(text, '0') && text[strspn(text, "0.")] == '\0') {
        options->rule_name = "components";
        return GPYR_OK;
    }
    return option_real(call, "threshold", &options->threshold);
}

static gpyr_status read_plan(invocation *call, plan *made) {
    static const char *const schemes[] = {"modeler", "topological", "irregular", NULL};
    static const char *const encodings[] = {"implicit", "explicit", NULL};
    const char *rules[MOST_RULES + 1] = {0};
    for (int k = 0; k < MOST_RULES; k++) {
        rules[k] = gpyr_rule_name(k);
    }
    int rule = 0;
    int encoding = GPYR_IMPLICIT;
    uint64_t target = 0;
    made->scheme = option_text(call, "rule") ? IRREGULAR : BY_DIMENSION;
    TRY(option_choice(call, "scheme", schemes, &made->scheme));
    TRY(option_choice(call, "rule", rules, &rule));
    TRY(option_choice(call, "encoding", encodings, &encoding));
    TRY(option_count(call, "seed", 0, UINT64_MAX, &made->irregular.seed));
    TRY(option_count(call, "target-regions", 1, INT64_MAX, &target));
    made->irregular.rule_name = option_text(call, "rule");
    TRY(read_threshold(call, &made->irregular));
    made->irregular.encoding = (gpyr_encoding)encoding;
    made->irregular.target_regions = (int64_t)target;
    return GPYR_OK;
}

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

static void hint(const invocation *call, const char *about_input) {
    clear_progress();
    (void)fputs("gpyr: hint: ", stderr);
    print_text(stderr, call->operands[0]);
    (void)fprintf(stderr, " %s\n", about_input);
}

/* Whether every pixel is 0. It only decides on a hint, so a failure is a no. */
static bool is_blank(gpyr_context *context, const gpyr_pyramid *pyramid) {
    gpyr_regions *regions = NULL;
    const bool blank =
        gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_BORDER) == 1 &&
        gpyr_regions_create(context, pyramid, GPYR_LEVEL_BORDER, &regions) == GPYR_OK &&
        gpyr_regions_get(regions, 1)->label == 0;
    gpyr_regions_free(regions);
    return blank;
}

static gpyr_status build_from_polygons(invocation *call, const plan *chosen,
                                       gpyr_pyramid **pyramid) {
    static const char *const image_only[] = {"dataset", "channels-last", NULL};
    if (!option_text(call, "size")) {
        return MISUSE(call, "%s: polygons need --size WIDTHxHEIGHT", call->operands[0]);
    }
    if (chosen->scheme != BY_DIMENSION && chosen->scheme != MODELER) {
        return MISUSE(call, "--size and polygons only go with the modeler scheme");
    }
    TRY(refuse_options(call, irregular_only, "--scheme irregular"));
    TRY(refuse_options(call, image_only, "an image as input"));
    gpyr_geojson_read_options options = {.label_property = option_text(call, "label-property")};
    int64_t width = 0;
    int64_t height = 0;
    TRY(option_size(call, "size", &width, &height));
    TRY(option_real(call, "snap", &options.snap));
    if (content_of(call->operands[0]) == NOT_JSON) {
        return blame_file(call->context, call->operands[0],
                          gpyr_context_fail(call->context, GPYR_ERROR_FORMAT,
                                            "not GeoJSON, which is what --size is for"));
    }
    TRY(gpyr_modeler_read_geojson(call->context, call->operands[0], width, height, &options,
                                  pyramid));
    if (is_blank(call->context, *pyramid)) {
        hint(call, "gives only zeros; coordinates must be in pixels, from (0, 0) to the --size, "
                   "and not on a map");
    }
    return GPYR_OK;
}

static gpyr_status build_scheme(invocation *call, const plan *chosen, const gpyr_image *image,
                                gpyr_pyramid **pyramid) {
    const int n = gpyr_image_layout(image)->dimension;
    const int usual = n == 2 ? MODELER : n == 3 ? TOPOLOGICAL : IRREGULAR;
    const int scheme = chosen->scheme == BY_DIMENSION ? usual : chosen->scheme;
    if (scheme == IRREGULAR) {
        return gpyr_irregular_build(call->context, image, &chosen->irregular, pyramid);
    }
    TRY(refuse_options(call, irregular_only, "--scheme irregular"));
    TRY(scheme == MODELER ? gpyr_modeler_build(call->context, image, pyramid)
                          : gpyr_topological_build(call->context, image, NULL, pyramid));
    if (gpyr_image_is_photograph(image)) {
        hint(call, "looks like a photograph, not labels; try --scheme irregular");
    }
    return GPYR_OK;
}

/* The same samples, with the last axis as their channels. */
static gpyr_status fold_channels(gpyr_context *context, const gpyr_image *image,
                                 gpyr_image **folded) {
    gpyr_layout layout = *gpyr_image_layout(image);
    const int64_t channels = layout.shape[--layout.dimension] * layout.channels;
    layout.channels = channels > INT32_MAX ? INT32_MAX : (int)channels;
    return gpyr_image_wrap(context, &layout, gpyr_image_samples(image), folded);
}

static gpyr_status build_from_image(invocation *call, const plan *chosen, gpyr_pyramid **pyramid) {
    static const char *const polygons_only[] = {"label-property", "snap", NULL};
    TRY(refuse_options(call, polygons_only, "GeoJSON as input"));
    const gpyr_image_read_options options = {.dataset = option_text(call, "dataset"),
                                             .intensity = chosen->scheme == IRREGULAR};
    gpyr_image *image = NULL;
    gpyr_image *folded = NULL;
    TRY(gpyr_image_read(call->context, call->operands[0], &options, &image));
    gpyr_status status =
        option_text(call, "channels-last") ? fold_channels(call->context, image, &folded) : GPYR_OK;
    if (status == GPYR_OK) {
        status = build_scheme(call, chosen, folded ? folded : image, pyramid);
    }
    gpyr_image_free(folded);
    gpyr_image_free(image);
    return blame_file(call->context, call->operands[0], status);
}

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    plan chosen = {0};
    TRY(option_text(call, "output") ? option_output(call, &path) : GPYR_OK);
    TRY(check_output(call, path, true));
    TRY(read_plan(call, &chosen));
    gpyr_pyramid *pyramid = NULL;
    TRY(option_text(call, "size") || content_of(call->operands[0]) == JSON
            ? build_from_polygons(call, &chosen, &pyramid)
            : build_from_image(call, &chosen, &pyramid));
    gpyr_status status = path ? write_output(call, pyramid, path) : GPYR_OK;
    if (status == GPYR_OK) {
        status = print_info(call, pyramid);
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

static const option options[] = {
    {"output", "OUT", "where to save the pyramid (.h5), or any file that 'gpyr export' writes"},
    {"scheme", "NAME",
     "modeler (exact polygons; the default in 2D), topological (the minimal map; the default in "
     "3D) or irregular (merges intensities; the default otherwise)"},
    {"json", NULL, "print JSON"},
    {"dataset", "PATH", "HDF5 input: the dataset to read, if there are several"},
    {"channels-last", NULL, "the input's last axis holds colour channels, as in (y, x, 3)"},
    {"size", "WIDTHxHEIGHT", "GeoJSON input: the image's size in pixels"},
    {"label-property", "NAME",
     "GeoJSON input: the property that holds the labels; by default \"label\", or else the "
     "feature's position from 1, which an empty NAME asks for"},
    {"snap", "DISTANCE",
     "GeoJSON input: a vertex this near an edge or a vertex is on it; 2e-6 pixels by default"},
    {"rule", "NAME", "irregular: components, mean, stochastic, adaptive or boruvka (the default)"},
    {"seed", "N", "irregular: fixes every random choice; 0 by default"},
    {"threshold", "T", "irregular, rule mean: merge regions whose means differ by at most T"},
    {"target-regions", "N", "irregular: stop merging at N regions"},
    {"encoding", "NAME",
     "irregular: implicit (the default; small) or explicit (every level stored)"},
    {0}};

const command build_command = {
    .name = "build",
    .usage = "INPUT [-o OUT.h5] [--scheme modeler|topological|irregular]",
    .summary = "build the pyramid of an image, or of polygons",
    .details = "Builds a pyramid and prints what 'gpyr info' prints. INPUT is recognised by its "
               "content: PNG, TIFF, NumPy, NIfTI, HDF5, PBM, PGM, PPM, JPEG, a grid of numbers as "
               "text or CSV, or GeoJSON polygons in pixel coordinates.",
    .example = "gpyr build labels.png -o labels.h5",
    .operands = 1,
    .options = {options, export_options},
    .run = run};
