/* gpyr export. */
#include "command.h"

static gpyr_status export_level(invocation *call, gpyr_pyramid *pyramid) {
    return gpyr_export(call->context, pyramid, option_text(call, "output"), call->exporting);
}

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    TRY(option_output(call, &path));
    return with_pyramid(call, export_level);
}

static const gpyr_option options[] = {{"output", "OUT", "the file to write"}, TRUSTED_OPTION, {0}};

const command export_command = {
    .name = "export",
    .usage = "FILE.h5 -o OUT",
    .summary = "write a level as an image, polygons, a mesh, a page or a map",
    .details =
        "Writes one level in the format of OUT's extension. An image (.npy, .png, .tif, .nii, "
        ".nii.gz, .nrrd) is drawn from the level's own geometry and holds the labels or, in the "
        "irregular scheme, the region numbers. A 2D level also gives a polygon for each region "
        "(.geojson, .geojsonl, .gpkg, .shp) or a picture (.svg), a 2D or 3D one the regions' "
        "triangles (.ply, .obj, .stl, .glb; {label} in OUT gives a file a label), and any level "
        "its darts and involutions (.json). A page (.html) shows every level.",
    .example = "gpyr export labels.h5 --omit 0 -o objects.geojson",
    .operands = 1,
    .options = options,
    .exports = true,
    .run = run};
