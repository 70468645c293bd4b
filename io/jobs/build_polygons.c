/* Polygons as input. */
#include "io/jobs/build.h"
#include "io/jobs/locate_polygons.h"
#include "levels/geometry/geometry.h"

#include <sys/stat.h>

static const gpyr_option options[] = {
    {"size", "WIDTHxHEIGHT[xDEPTH]", "the image's size in pixels; labelme and COCO have their own"},
    {"like", "RASTER",
     "take the size and the place in the world from this image; coordinates are then those of "
     "its map, or are reprojected to them"},
    {"overlap", "first|last|smallest",
     "which feature gets a place that several cover; this also fills rings that cross themselves. "
     "labelme and COCO default to last"},
    {"label-property", "NAME",
     "the property that holds the labels or class names, such as a.b; by default \"label\", "
     "QuPath's class, \"DN\", or else the feature's position from 1, which an empty NAME asks for"},
    {"snap", "DISTANCE", "a vertex this near an edge or a vertex is on it; 2e-6 pixels by default"},
    {0}};

const gpyr_option_group gp_polygon_options = {"Polygons as input", options};

typedef enum content { UNSEEN, JSON, LAYER, OTHER } content;

/* JSON starts with an object or a list of them, in UTF-8 or UTF-16. A pipe is unseen. */
static content content_of(const char *path) {
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return UNSEEN;
    }
    unsigned char start[4096];
    const size_t length = fread(start, 1, sizeof start, file);
    (void)fclose(file);
    if (length >= 100 &&
        (memcmp(start, "SQLite format 3", 16) == 0 ||
         (memcmp(start, "\0\0\x27\x0a", 4) == 0 && memcmp(start + 28, "\xe8\x03\0\0", 4) == 0))) {
        return LAYER;
    }
    size_t at = 0;
    while (at < length && strchr("[ \t\r\n\xef\xbb\xbf\xfe\xff", start[at])) {
        at++;
    }
    return at == length ? UNSEEN : start[at] == '{' ? JSON : OTHER;
}

static bool recognises(const gp_job *job, const gpyr_source *source) {
    const content found = content_of(source->path);
    return gp_setting(job, "size") || gp_setting(job, "like") || found == JSON || found == LAYER;
}

static gpyr_status read_drawing(gpyr_context *context, const char *path, gp_drawing *drawing) {
    const content found = content_of(path);
    if (found == LAYER) {
        return gp_read_layer(context, path, drawing);
    }
    if (found == OTHER) {
        return GP_MALFORMED(context, "not GeoJSON or another file of polygons, which is what "
                                     "--size and --like are for");
    }
    gp_bytes bytes = {0};
    GP_TRY(gp_file_read(context, path, &bytes));
    const gpyr_status status = gp_read_json_drawing(context, bytes.data, bytes.size, drawing);
    gp_free(bytes.data);
    return status;
}

static void note_zeros(const gp_job *job, const gp_drawing *drawing, const gpyr_pyramid *pyramid,
                       const char *path) {
    int64_t zeros = 0;
    for (int64_t s = 0; s < drawing->list.count; s++) {
        zeros += drawing->list.shapes[s].label == 0;
    }
    const gpyr_label_name *zero = gp_legend_find(gp_frame_of(pyramid)->legend, 0);
    if (zeros > 0 && drawing->layered && !(zero && strstr(zero->name, "background"))) {
        gp_note(job->context, "some shapes have the label 0, as has what no shape covers; "
                              "--label-property '' numbers the shapes from 1");
    } else if (gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_BORDER) == 1 &&
               gp_region_label(pyramid, GPYR_LEVEL_BORDER, 1) == 0) {
        gp_note(job->context, "%s gives only zeros%s", path,
                drawing->list.count == zeros ? ""
                : gp_setting(job, "like")
                    ? "; its polygons must lie on the raster of --like"
                    : "; coordinates must be in pixels, from (0, 0) to the --size, or on a map "
                      "with --like RASTER");
    }
}

typedef struct request {
    const char *path;
    gp_grid_choice grid;
    int overlap;
    double snap;
} request;

static gpyr_status build_drawing(const gp_job *job, request *asked, gp_drawing *drawing,
                                 gpyr_pyramid **pyramid) {
    gp_grid_choice *grid = &asked->grid;
    GP_TRY(read_drawing(job->context, asked->path, drawing));
    if (grid->dimension == 0) {
        GP_TRY(drawing->width != 0
                   ? GPYR_OK
                   : GP_MISUSE(job, "polygons need --size WIDTHxHEIGHT or --like RASTER"));
        grid->dimension = 2;
        grid->size[0] = drawing->width;
        grid->size[1] = drawing->height;
    }
    int64_t pixels = 0;
    GP_TRY(
        gp_shape_check(job->context, 2, (const int64_t[]){grid->size[1], grid->size[0]}, &pixels));
    GP_TRY(gp_locate_polygons(job, grid, drawing));
    GP_TRY(gp_calibrate_grid(job, grid));
    drawing->plain &= !gp_setting(job, "like");
    const gpyr_shapes frame = {
        .width = grid->size[0], .height = grid->size[1], .snap = asked->snap};
    const gpyr_status status =
        gp_drawing_build(job->context, drawing, &frame, (gp_overlap)asked->overlap,
                         gp_legend_texts(grid->legend).crs, pyramid);
    if (status == GPYR_ERROR_PRECONDITION && asked->overlap == GP_OVERLAP_REFUSE &&
        !drawing->layered) {
        gp_say(job->context, "%s; --overlap first, last or smallest settles that",
               gpyr_context_message(job->context));
    }
    GP_TRY(status);
    gp_metadata *metadata = &gp_frame_of(*pyramid)->metadata;
    grid->metadata.has_nodata = metadata->has_nodata;
    grid->metadata.nodata_label = metadata->nodata_label;
    *metadata = grid->metadata;
    note_zeros(job, drawing, *pyramid, asked->path);
    return GPYR_OK;
}

static gpyr_status build(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    static const char *const rules[] = {"first", "last", "smallest", NULL};
    gp_scheme_choice scheme = GP_CHOOSE_BY_INPUT;
    GP_TRY(gp_chosen_scheme(job, source, &scheme));
    if (scheme != GP_CHOOSE_BY_INPUT && scheme != GP_CHOOSE_MODELER) {
        return GP_MISUSE(job, "--size and polygons only go with the modeler scheme");
    }
    GP_TRY(gp_refuse_group(job, &gp_irregular_options, "--scheme irregular"));
    request asked = {.path = source->path, .overlap = GP_OVERLAP_REFUSE};
    GP_TRY(gp_setting_choice(job, "overlap", rules, &asked.overlap));
    GP_TRY(gp_setting_positive(job, "snap", &asked.snap));
    gpyr_status status = gp_choose_grid(job, 2, &asked.grid);
    if (status == GPYR_OK) {
        gp_drawing drawing = {.property = gp_setting(job, "label-property"),
                              .select = gp_setting(job, "select")};
        status = build_drawing(job, &asked, &drawing, pyramid);
        gp_drawing_release(&drawing);
        if (status != GPYR_OK) {
            gp_blame(job->context, "%s", source->path);
        }
    }
    gp_grid_choice_release(&asked.grid);
    return status;
}

const gp_input gp_polygon_input = {
    "polygons", "size like overlap label-property snap select spacing unit", recognises, build};
