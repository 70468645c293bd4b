/* The files that place an image on a map from beside it. GDAL reads them; here they are only looked
 * for, so that it is not loaded for an image that has none. */
#include "io/images/rasters.h"

#include "io/gdal/raster.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>

static bool is_file(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

static void set_case(char *text, bool upper) {
    for (; *text; text++) {
        const int letter = *text | ' ';
        *text = (char)(letter < 'a' || letter > 'z' ? *text : upper ? letter & ~' ' : letter);
    }
}

/* Whether there is a file with the first `stem` bytes of the path and this ending, in either case.
 */
static bool find(const char *path, size_t stem, const char *ending, char found[PATH_MAX]) {
    if (snprintf(found, PATH_MAX, "%.*s%s", (int)stem, path, ending) >= PATH_MAX) {
        return false;
    }
    set_case(found + stem, false);
    if (is_file(found)) {
        return true;
    }
    set_case(found + stem, true);
    return is_file(found);
}

/* That of a.png is a.pgw, a.pngw or a.wld. */
static bool has_world_file(const char *path, size_t stem) {
    const size_t length = strlen(path);
    const char brief[] = {'.', path[stem + 1], path[length - 1], 'w', '\0'};
    char found[PATH_MAX], full[16];
    (void)snprintf(full, sizeof full, "%.12sw", path + stem);
    return find(path, stem, brief, found) || find(path, stem, full, found) ||
           find(path, stem, ".wld", found) || find(path, length, ".aux.xml", found);
}

gpyr_status gp_world_files_read(gpyr_context *context, const char *path, gpyr_image *image) {
    static const char *const drivers[] = {
        "GTiff", "PNG", "JPEG", "BMP", "GIF", "BIGGIF", "PNM", "AAIGrid", "GRASSASCIIGrid", NULL};
    const char *dot = strrchr(path, '.');
    if (!dot || !dot[1] || strchr(dot, '/') || image->layout.dimension != 2 || !is_file(path)) {
        return GPYR_OK;
    }
    const size_t stem = (size_t)(dot - path);
    const gp_metadata *metadata = &image->metadata;
    char name[PATH_MAX];
    const bool has_prj = !gp_legend_texts(image->legend).crs && find(path, stem, ".prj", name);
    if (!has_world_file(path, stem) && !(has_prj && metadata->has_affine)) {
        return GPYR_OK;
    }
    gp_bytes projection = {0};
    gpyr_status status = has_prj ? gp_file_read(context, name, &projection) : GPYR_OK;
    if (status == GPYR_OK) {
        const gp_raster raster = {.what = "a world file",
                                  .drivers = drivers,
                                  .path = path,
                                  .projection = projection.data};
        status = gp_raster_place(context, &raster, image);
    }
    gp_free(projection.data);
    if (status == GPYR_ERROR_FILE || status == GPYR_ERROR_FORMAT) {
        gp_note(context, "the files beside %s that place it on a map are passed over: %s", path,
                gpyr_context_message(context));
        return GPYR_OK;
    }
    return status;
}
