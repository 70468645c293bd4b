/* gpyr export, and the output of build and edit. */
#include "command.h"

#include <gpyr/geojson.h>
#include <gpyr/image_file.h>
#include <gpyr/irregular.h>
#include <gpyr/json.h>
#include <gpyr/mesh.h>
#include <gpyr/storage.h>
#include <gpyr/svg.h>

#include <string.h>
#include <strings.h>

typedef enum kind { UNKNOWN, PYRAMID, IMAGE, GEOJSON, SVG, MESH, MAP } kind;

static kind kind_of(const char *path) {
    static const struct {
        const char *extension;
        kind kind;
    } known[] = {{".h5", PYRAMID},      {".hdf5", PYRAMID}, {".hdf", PYRAMID}, {".npy", IMAGE},
                 {".png", IMAGE},       {".tif", IMAGE},    {".tiff", IMAGE},  {".nii", IMAGE},
                 {".nii.gz", IMAGE},    {".svg", SVG},      {".ply", MESH},    {".obj", MESH},
                 {".geojson", GEOJSON}, {".json", MAP}};
    for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
        const size_t length = strlen(known[k].extension);
        if (strlen(path) >= length &&
            strcasecmp(path + strlen(path) - length, known[k].extension) == 0) {
            return known[k].kind;
        }
    }
    return UNKNOWN;
}

const option export_options[] = {
    {"level", "NAME|INDEX", "the level to export; the top by default"},
    {"world", NULL,
     "GeoJSON and meshes: apply the input's georeference or affine. TIFF and NIfTI images always "
     "keep it"},
    {"omit", "LABEL,...", "GeoJSON and SVG: leave out the regions of these labels"},
    {"regions", "N,...", "meshes: only the regions of these numbers"},
    {"means", NULL, "images of the irregular scheme: mean colours, not region numbers"},
    {"view", "regions|darts", "SVG: filled regions (the default), or darts and involutions"},
    {"scale", "S", "SVG: its pixels to one of the image"},
    {"numbered", NULL, "dart view: write each dart's id"},
    {"next-step", NULL, "dart view: mark what the step to the next level removes and contracts"},
    {"kernel", "KERNEL.json", "dart view: mark this kernel, whose darts are the level's ids"},
    {0}};

gpyr_status check_output(invocation *call, const char *path, bool or_pyramid) {
    static const struct {
        const char *names[6];
        unsigned kinds;
        const char *place;
    } fits[] = {
        {{"level"}, ~(1U << PYRAMID | 1U << UNKNOWN), "the export of one level"},
        {{"world"}, 1U << GEOJSON | 1U << MESH | 1U << IMAGE, "GeoJSON or a mesh"},
        {{"omit"}, 1U << GEOJSON | 1U << SVG, "GeoJSON or SVG"},
        {{"regions"}, 1U << MESH, "a .ply or .obj output"},
        {{"means"}, 1U << IMAGE, "an image as output"},
        {{"view", "scale", "numbered", "next-step", "kernel"}, 1U << SVG, "an .svg output"}};
    const kind found = path ? kind_of(path) : UNKNOWN;
    if (path && (found == UNKNOWN || (found == PYRAMID && !or_pyramid))) {
        return MISUSE(call,
                      "%s: the output's name must end in %s.npy, .png, .tif, .nii, .nii.gz, "
                      ".geojson, .svg, .ply, .obj or .json",
                      path, or_pyramid ? ".h5, " : "");
    }
    for (size_t k = 0; k < sizeof fits / sizeof *fits; k++) {
        if (!(fits[k].kinds >> found & 1)) {
            TRY(refuse_options(call, fits[k].names, fits[k].place));
        }
    }
    return GPYR_OK;
}

/* One level on its way to a file. */
typedef struct export {
    invocation *call;
    const gpyr_pyramid *pyramid;
    int level;
    const char *path;
    gpyr_list omitted, regions;
}
export;

static gpyr_status write_image(const export *job) {
    gpyr_context *context = job->call->context;
    gpyr_image *image = NULL;
    TRY(blame_file(context, job->call->operands[0],
                   option_text(job->call, "means")
                       ? gpyr_irregular_draw_means(context, job->pyramid, job->level, &image)
                       : gpyr_pyramid_draw(context, job->pyramid, job->level, &image)));
    const gpyr_status status = gpyr_image_write(context, image, job->path);
    gpyr_image_free(image);
    return status;
}

static gpyr_status write_geojson(const export *job) {
    const gpyr_geojson_write_options options = {.omit = (const gpyr_label *)job->omitted.items,
                                                .omit_count = job->omitted.count,
                                                .world = option_text(job->call, "world") != NULL};
    return gpyr_pyramid_write_geojson(job->call->context, job->pyramid, job->level, job->path,
                                      &options);
}

static gpyr_status write_svg(const export *job) {
    static const char *const views[] = {"regions", "darts", NULL};
    static const char *const dart_options[] = {"numbered", "next-step", "kernel", NULL};
    invocation *call = job->call;
    gpyr_svg_options options = {.title = gpyr_pyramid_level_name(job->pyramid, job->level),
                                .omit = (const gpyr_label *)job->omitted.items,
                                .omit_count = job->omitted.count,
                                .next_step = option_text(call, "next-step") != NULL,
                                .numbered = option_text(call, "numbered") != NULL};
    int view = GPYR_VIEW_REGIONS;
    TRY(option_choice(call, "view", views, &view));
    TRY(view == GPYR_VIEW_DARTS ? GPYR_OK : refuse_options(call, dart_options, "--view darts"));
    TRY(option_real(call, "scale", &options.scale));
    gpyr_kernel *kernel = NULL;
    if (option_text(call, "kernel")) {
        TRY(gpyr_kernel_read_json(call->context, option_text(call, "kernel"),
                                  gpyr_pyramid_map(job->pyramid, job->level), &kernel));
    }
    options.view = (gpyr_svg_view)view;
    options.kernel = kernel;
    const gpyr_status status =
        gpyr_pyramid_write_svg(call->context, job->pyramid, job->level, job->path, &options);
    gpyr_kernel_free(kernel);
    return status;
}

static gpyr_status write_mesh(const export *job) {
    const gpyr_mesh_options options = {.regions = job->regions.items,
                                       .region_count = job->regions.count,
                                       .world = option_text(job->call, "world") != NULL};
    return gpyr_pyramid_write_mesh(job->call->context, job->pyramid, job->level, job->path,
                                   &options);
}

static gpyr_status write_level(export *job) {
    TRY(option_level(job->call, job->pyramid, &job->level));
    TRY(option_list(job->call, "omit", &job->omitted));
    TRY(option_list(job->call, "regions", &job->regions));
    switch (kind_of(job->path)) {
    case IMAGE:
        return write_image(job);
    case GEOJSON:
        return write_geojson(job);
    case SVG:
        return write_svg(job);
    case MESH:
        return write_mesh(job);
    default:
        return gpyr_map_write_json(job->call->context, gpyr_pyramid_map(job->pyramid, job->level),
                                   NULL, job->path);
    }
}

gpyr_status write_output(invocation *call, const gpyr_pyramid *pyramid, const char *path) {
    if (kind_of(path) == PYRAMID) {
        return gpyr_pyramid_save(call->context, pyramid, path);
    }
    export job = {.call = call,
                  .pyramid = pyramid,
                  .level = gpyr_pyramid_level_count(pyramid) - 1,
                  .path = path};
    const gpyr_status status = write_level(&job);
    gpyr_list_free(&job.omitted);
    gpyr_list_free(&job.regions);
    return status;
}

static gpyr_status export_level(invocation *call, gpyr_pyramid *pyramid) {
    return write_output(call, pyramid, option_text(call, "output"));
}

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    TRY(option_output(call, &path));
    TRY(check_output(call, path, false));
    return with_pyramid(call, export_level);
}

static const option options[] = {{"output", "OUT", "the file to write"}, {0}};

const command export_command = {
    .name = "export",
    .usage = "FILE.h5 -o OUT",
    .summary = "write a level as an image, polygons, a picture, a mesh or a map",
    .details = "Writes one level in the format of OUT's extension. An image (.npy, .png, .tif, "
               ".nii, .nii.gz) is drawn from the level's own geometry and holds the labels or, in "
               "the irregular scheme, the region numbers. A 2D level also gives a polygon for each "
               "region (.geojson) or a picture (.svg), a 3D one the regions' surfaces (.ply, "
               ".obj), and any level its darts and involutions (.json).",
    .example = "gpyr export labels.h5 --omit 0 -o objects.geojson",
    .operands = 1,
    .options = {options, export_options},
    .run = run};
