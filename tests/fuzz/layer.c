/* A GeoPackage or, parted by "<next>", the .shp, .shx, .dbf and .prj of a Shapefile. GDAL reads
 * them from a folder of this program's own. Whatever is accepted must pass the check. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memmem() */

#include "tests/fuzz/fuzz.h"

#include "io/vector/drawing.h"

#include <unistd.h>

#define SEPARATOR "<next>"

static char folder[] = "/tmp/gpyr-fuzz-XXXXXX";

static void remove_folder(void) {
    (void)rmdir(folder);
}

/* No input may send GDAL or PROJ to the network. */
static void set_up(void) {
    static bool done;
    fuzz_require(done || (mkdtemp(folder) && atexit(remove_folder) == 0 &&
                          setenv("CPL_VSIL_CURL_ALLOWED_FILENAME", "none", 1) == 0 &&
                          setenv("PROJ_NETWORK", "OFF", 1) == 0));
    done = true;
}

static void read_and_build(const char *path) {
    gpyr_context *context = fuzz_context();
    gp_drawing drawing = {0};
    gpyr_pyramid *pyramid = NULL;
    gpyr_status status = gp_read_layer(context, path, &drawing);
    if (status == GPYR_OK) {
        const gpyr_shapes frame = {.width = 6, .height = 5};
        status = gp_drawing_build(context, &drawing, &frame, GP_OVERLAP_LAST, NULL, &pyramid);
    }
    fuzz_require(status == GPYR_OK ? gpyr_pyramid_check(context, pyramid) == GPYR_OK
                                   : gpyr_context_message(context)[0] != '\0');
    gpyr_pyramid_free(pyramid);
    gp_drawing_release(&drawing);
    fuzz_finish(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *const extensions[] = {size > 0 && *data == 'S' ? "gpkg" : "shp", "shx", "dbf",
                                      "prj"};
    char paths[GP_LENGTH(extensions)][sizeof folder + 8];
    set_up();
    size_t count = 0;
    for (bool more = true; more && count < GP_LENGTH(extensions); count++) {
        const uint8_t *end = memmem(data, size, SEPARATOR, strlen(SEPARATOR));
        const size_t length = end ? (size_t)(end - data) : size;
        (void)snprintf(paths[count], sizeof *paths, "%s/a.%s", folder, extensions[count]);
        FILE *file = fopen(paths[count], "wb");
        fuzz_require(file && fwrite(data, 1, length, file) == length && fclose(file) == 0);
        more = end != NULL;
        data += more ? length + strlen(SEPARATOR) : 0;
        size -= more ? length + strlen(SEPARATOR) : 0;
    }
    read_and_build(paths[0]);
    while (count > 0) {
        fuzz_require(unlink(paths[--count]) == 0);
    }
    return 0;
}
