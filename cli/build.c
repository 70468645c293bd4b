/* gpyr build. */
#include "command.h"

#include <gpyr/hierarchy.h>

#include <stdlib.h>
#include <string.h>

/* Makes the cut here, not in the export, so that what is printed is what was written. The value of
 * --cut has been checked with the output: it is whole, though it may be spelt 1e3. */
static gpyr_status take_cut(invocation *call, gpyr_pyramid **pyramid) {
    gpyr_setting *it = call->exporting;
    while (it->name && strcmp(it->name, "cut") != 0) {
        it++;
    }
    if (!it->name) {
        return GPYR_OK;
    }
    gpyr_pyramid *cut = NULL;
    const double regions = strtod(it->value, NULL);
    TRY(gpyr_irregular_cut(call->context, *pyramid, regions < 0x1p63 ? (int64_t)regions : INT64_MAX,
                           &cut));
    gpyr_pyramid_free(*pyramid);
    *pyramid = cut;
    for (; it->name; it++) {
        it[0] = it[1];
    }
    return GPYR_OK;
}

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
    gpyr_status status = take_cut(call, &pyramid);
    if (status == GPYR_OK && path) {
        status = gpyr_export(call->context, pyramid, path, call->exporting);
    }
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
    .summary = "build the pyramid of an image, polygons or a mesh",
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
