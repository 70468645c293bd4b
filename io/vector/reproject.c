#include "io/vector/reproject.h"

#include "io/gdal/library.h"
#include "io/text/decimal.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define CALLS(F)                                                                                   \
    F(int, OSRSetFromUserInput, void *system, const char *text)                                    \
    F(int, OSRIsSame, void *a, void *b)                                                            \
    F(void *, OCTNewCoordinateTransformation, void *from, void *to)                                \
    F(int, OCTTransform, void *way, int count, double *x, double *y, double *z)                    \
    F(void, OCTDestroyCoordinateTransformation, void *way)
GP_GDAL_TABLE(calls, CALLS)

#define URN "urn:ogc:def:crs:"

/* The EPSG code in any of its usual spellings, or 0. */
static int code_of(const char *name) {
    const char *last = name + strlen(name);
    while (last > name && last[-1] != ':' && last[-1] != '/') {
        last--;
    }
    if (strcmp(last, "CRS84") == 0) {
        return 4326;
    }
    int64_t code = 0;
    const bool is_epsg = strstr(name, "EPSG") || strncasecmp(name, "epsg:", 5) == 0;
    return is_epsg && gp_scan_count(&last, &code) && !*last && code <= INT32_MAX ? (int)code : 0;
}

/* GDAL would also take a path or an address for a name, and fetch it, so it sees only URNs. */
static gpyr_status open_system(gpyr_context *context, const gp_gdal *gdal, const calls *c,
                               const char *name, void **system) {
    const int code = code_of(name);
    if (code > 0 || (strncmp(name, URN, strlen(URN)) != 0 && strchr(name, '['))) {
        return gp_gdal_system(context, gdal, code > 0 ? NULL : name, code, system);
    }
    *system = gdal->call.OSRNewSpatialReference(NULL);
    if (!*system || strncmp(name, URN, strlen(URN)) != 0 ||
        c->OSRSetFromUserInput(*system, name) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "its reference system, \"%.100s\", is unknown",
                       name);
    }
    gdal->call.OSRSetAxisMappingStrategy(*system, 0); /* x is the easting */
    return GPYR_OK;
}

static gpyr_status move_points(gpyr_context *context, const gp_gdal *gdal, const calls *c,
                               void *systems[2], gpyr_path *points) {
    void *way = c->OCTNewCoordinateTransformation(systems[0], systems[1]);
    if (!way) {
        return gp_gdal_fail(context, gdal, GPYR_ERROR_ARGUMENT,
                            "there is no way from its reference system to the raster's");
    }
    gpyr_status status = GPYR_OK;
    for (int64_t i = 0; status == GPYR_OK && i < points->count; i++) {
        gpyr_point *it = &points->points[i];
        const gpyr_point given = *it;
        if (!c->OCTTransform(way, 1, &it->x, &it->y, NULL) || !isfinite(it->x + it->y)) {
            status = GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                             "the point (%g, %g) has no place in the raster's reference system",
                             given.x, given.y);
        } else if (i % 65536 == 0) {
            status = gp_progress(context, "reprojecting", i, points->count);
        }
    }
    c->OCTDestroyCoordinateTransformation(way);
    return status;
}

gpyr_status gp_reproject(gpyr_context *context, const char *from, const char *wkt, int epsg,
                         gpyr_path *points) {
    if ((wkt && strcmp(from, wkt) == 0) || (epsg > 0 && code_of(from) == epsg)) {
        return GPYR_OK;
    }
    gp_gdal gdal;
    calls c;
    void *systems[2] = {0};
    GP_TRY(gp_gdal_begin(context, "reprojecting", &gdal));
    gpyr_status status = calls_bind(context, &gdal, &c);
    if (status == GPYR_OK) {
        status = open_system(context, &gdal, &c, from, &systems[0]);
    }
    if (status == GPYR_OK) {
        status = gp_gdal_system(context, &gdal, wkt, epsg, &systems[1]);
    }
    if (status == GPYR_OK && !c.OSRIsSame(systems[0], systems[1])) {
        status = move_points(context, &gdal, &c, systems, points);
    }
    for (int k = 0; k < 2 && systems[k]; k++) {
        gdal.call.OSRRelease(systems[k]);
    }
    gp_gdal_end(&gdal);
    return status;
}
