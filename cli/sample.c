/* gpyr sample: a label image to try the other commands on. */
#include "command.h"

#include <gpyr/image_file.h>

static gpyr_status run(invocation *call) {
    const char *path = NULL, *size = option_text(call, "size");
    gpyr_image *image = NULL;
    TRY(option_output(call, &path));
    TRY(gpyr_sample(call->context, (gpyr_setting[]){{size ? "size" : NULL, size}, {0}}, &image));
    const gpyr_status status = gpyr_image_write(call->context, image, path);
    gpyr_image_free(image);
    return status;
}

static const gpyr_option options[] = {
    {"output", "OUT", "the image to write: .png, .tif, .npy, .nii, .nii.gz or .nrrd"},
    {"size", "WIDTHxHEIGHT", "in pixels; 320x240 by default"},
    {0}};

const command sample_command = {
    .name = "sample",
    .usage = "-o OUT.png",
    .summary = "write a small label image to try gpyr on",
    .details = "Draws a 2D image with the labels 1 to 6: straight and round borders, junctions, "
               "and a region inside another.",
    .example = "gpyr sample -o labels.png",
    .options = options,
    .run = run};
