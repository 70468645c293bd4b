/* gpyr build. */
#include "command.h"

static gpyr_status run(invocation *call) {
    const char *path = NULL;
    if (option_text(call, "output")) {
        TRY(option_output(call, &path));
    } else if (call->exporting->name) {
        return MISUSE(call, "--%s only goes with an output; name one with -o",
                      call->exporting->name);
    }
    gpyr_pyramid *pyramid = NULL;
    TRY(gpyr_build(call->context, &(gpyr_source){.path = call->operands[0]}, call->building,
                   &pyramid));
    gpyr_status status =
        path ? gpyr_export(call->context, pyramid, path, call->exporting) : GPYR_OK;
    if (status == GPYR_OK) {
        status = print_info(call, pyramid);
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

static const gpyr_option options[] = {
    {"output", "OUT", "where to save the pyramid (.h5), or any file that 'gpyr export' writes"},
    {"json", NULL, "print JSON"},
    {0}};

const command build_command = {
    .name = "build",
    .usage = "INPUT [-o OUT.h5] [--scheme modeler|topological|irregular]",
    .summary = "build the pyramid of an image, or of polygons",
    .details = "Builds a pyramid and prints what 'gpyr info' prints. INPUT is recognised by its "
               "content: PNG, TIFF, NumPy, NIfTI, NRRD, MetaImage, MGZ, HDF5, PBM, PGM, PPM, JPEG, "
               "BMP, GIF, an ESRI or GRASS grid, a grid of numbers as text or CSV, a folder of "
               "slices, or polygons (GeoJSON, QuPath, labelme, COCO, GeoPackage, Shapefile). A "
               "mesh (OFF, OBJ, PLY, STL, Medit, glTF) makes a custom pyramid or, with --size or "
               "--like, voxels. With -o it takes the options of 'gpyr export' too.",
    .example = "gpyr build labels.png -o labels.h5",
    .operands = 1,
    .options = options,
    .builds = true,
    .exports = true,
    .run = run};
