/* GDAL, loaded when a file needs it. Linking it would cost every run a tenth of a second.
 *
 * A file that calls GDAL lists the functions that it needs, with handles as `void *`:
 *
 *     #define CALLS(F) F(int, GDALGetRasterCount, void *dataset) F(...)
 *     GP_GDAL_TABLE(calls, CALLS)
 *
 *     gp_gdal gdal;
 *     calls c;
 *     GP_TRY(gp_gdal_begin(context, "a GeoPackage", &gdal));
 *     status = calls_bind(context, &gdal, &c);   ... c.GDALGetRasterCount(dataset) ...
 *     gp_gdal_end(&gdal);
 *
 * All that lies between beginning and end must happen on one thread. */
#ifndef IO_GDAL_LIBRARY_H
#define IO_GDAL_LIBRARY_H

#include "gmap/base.h"

#define GP_GDAL_FIELD(result, name, ...) result (*name)(__VA_ARGS__);
#define GP_GDAL_NAME(result, name, ...) #name,

/* Declares the struct `type`, of pointers to the listed functions, and `type_bind()`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `type` is a name that is declared */
#define GP_GDAL_TABLE(type, LIST)                                                                  \
    typedef struct type {                                                                          \
        LIST(GP_GDAL_FIELD)                                                                        \
    } type;                                                                                        \
    static inline gpyr_status type##_bind(gpyr_context *context, const struct gp_gdal *gdal,       \
                                          struct type *table) {                                    \
        static const char *const names[] = {LIST(GP_GDAL_NAME) NULL};                              \
        return gp_gdal_bind(context, gdal, names, table);                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

struct gp_gdal;

/* Fills an array of function pointers, from names that end with NULL. */
gpyr_status gp_gdal_bind(gpyr_context *context, const struct gp_gdal *gdal,
                         const char *const *names, void *table);

#define GP_GDAL_COMMON(F)                                                                          \
    F(void, GDALAllRegister, void)                                                                 \
    F(void *, GDALGetDriverByName, const char *name)                                               \
    F(void *, GDALOpenEx, const char *path, unsigned flags, const char *const *drivers,            \
      const char *const *options, const char *const *siblings)                                     \
    F(void *, GDALCreate, void *driver, const char *path, int width, int height, int bands,        \
      int type, const char *const *options)                                                        \
    F(void, GDALClose, void *dataset)                                                              \
    F(void, CPLPushErrorHandlerEx, void (*handler)(int, int, const char *), void *user)            \
    F(void, CPLPopErrorHandler, void)                                                              \
    F(void, CPLErrorReset, void)                                                                   \
    F(int, CPLGetLastErrorType, void)                                                              \
    F(int, CPLGetLastErrorNo, void)                                                                \
    F(const char *, CPLGetLastErrorMsg, void)                                                      \
    F(char **, CPLGetThreadLocalConfigOptions, void)                                               \
    F(void, CPLSetThreadLocalConfigOptions, char **options)                                        \
    F(void, CPLSetThreadLocalConfigOption, const char *key, const char *value)                     \
    F(void, CSLDestroy, char **list)                                                               \
    F(void, VSIFree, void *block)                                                                  \
    F(void *, OSRNewSpatialReference, const char *wkt)                                             \
    F(int, OSRImportFromEPSG, void *system, int code)                                              \
    F(void, OSRSetAxisMappingStrategy, void *system, int strategy)                                 \
    F(void, OSRRelease, void *system)

GP_GDAL_TABLE(gp_gdal_common, GP_GDAL_COMMON)

typedef struct gp_gdal {
    void *library;
    gp_gdal_common call;
    char **options; /* the thread's, which come back at the end */
} gp_gdal;

bool gp_gdal_is_there(void);

/* Loads GDAL, silences it on this thread, and stops it writing .aux.xml files. If it is not
 * installed: GPYR_ERROR_FILE, with a message that `what` needs it, and nothing to end. */
gpyr_status gp_gdal_begin(gpyr_context *context, const char *what, gp_gdal *gdal);
void gp_gdal_end(gp_gdal *gdal);

/* Fails with `status` and GDAL's last message, or `otherwise` if it gave none. */
gpyr_status gp_gdal_fail(gpyr_context *context, const gp_gdal *gdal, gpyr_status status,
                         const char *otherwise);

/* Whether the last thing that GDAL reported was a failure. */
bool gp_gdal_failed(const gp_gdal *gdal);

enum { GP_GDAL_RASTER = 2, GP_GDAL_VECTOR = 4 };

/* Opens a local file for reading, with these drivers alone; the list ends with NULL. Close it with
 * `call.GDALClose`. */
gpyr_status gp_gdal_open(gpyr_context *context, const gp_gdal *gdal, const char *path,
                         unsigned kind, const char *const *drivers, void **dataset);

/* The path in a form that GDAL takes for a local file, whatever it starts with. Release it with
 * gp_free(). NULL if memory is short. */
char *gp_gdal_local_path(gpyr_context *context, const char *path);

gpyr_status gp_gdal_driver(gpyr_context *context, const gp_gdal *gdal, const char *name,
                           void **driver);

/* The system of a WKT or, if that is NULL, of an EPSG code, with x as easting or longitude. NULL if
 * there is neither. Release it with `call.OSRRelease`. */
gpyr_status gp_gdal_system(gpyr_context *context, const gp_gdal *gdal, const char *wkt, int epsg,
                           void **system);

#endif
