/* Loads GDAL, and keeps our use of it apart from that of the program around us: errors and options
 * are set for this thread alone and put back, and its symbols stay out of the global scope. */
#include "io/gdal/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* GDAL 3.0 has the soname 26, and each minor release the next. */
enum { OLDEST = 26, NEWEST = 48 };
enum { FAILURE = 3, OUT_OF_MEMORY = 2, VERBOSE_ERRORS = 0x40, TRADITIONAL_GIS_ORDER = 0 };

/* GDAL cannot be unloaded safely, so it stays. */
static void *load(const char *name, int flags) {
    return dlopen(name, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE | flags);
}

static void *find_numbered(int flags) {
    void *library = NULL;
    for (int number = NEWEST; !library && number >= OLDEST; number--) {
        char name[32];
#ifdef __APPLE__
        (void)snprintf(name, sizeof name, "libgdal.%d.dylib", number);
#else
        (void)snprintf(name, sizeof name, "libgdal.so.%d", number);
#endif
        library = load(name, flags);
    }
    return library;
}

/* One that the process has already is better than a second. */
static void *find_library(void) {
    const char *chosen = getenv("GPYR_GDAL");
    if (chosen && *chosen) {
        return load(chosen, 0);
    }
    void *library = find_numbered(RTLD_NOLOAD);
    library = library ? library : find_numbered(0);
    return library ? library : load("libgdal.so", 0);
}

bool gp_gdal_is_there(void) {
    void *library = find_library();
    return library && dlclose(library) == 0;
}

gpyr_status gp_gdal_bind(gpyr_context *context, const gp_gdal *gdal, const char *const *names,
                         void *table) {
    for (size_t i = 0; names[i]; i++) {
        void *function = dlsym(gdal->library, names[i]);
        if (!function) {
            return GP_FAIL(context, GPYR_ERROR_FILE,
                           "the installed GDAL has no %s; version 3.0 or later is needed",
                           names[i]);
        }
        memcpy((char *)table + i * sizeof function, (const void *)&function, sizeof function);
    }
    return GPYR_OK;
}

static void stay_silent(int type, int number, const char *message) {
    (void)type, (void)number, (void)message;
}

/* All drivers or none: Python's GDAL registers its own only if it finds none. Registering is not
 * safe from two threads at once. */
static void register_drivers(const gp_gdal *gdal) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    if (!gdal->call.GDALGetDriverByName("GTiff")) {
        gdal->call.GDALAllRegister();
    }
    pthread_mutex_unlock(&lock);
}

gpyr_status gp_gdal_begin(gpyr_context *context, const char *what, gp_gdal *gdal) {
    *gdal = (gp_gdal){.library = find_library()};
    if (!gdal->library) {
        return GP_FAIL(context, GPYR_ERROR_FILE,
                       "%s needs GDAL 3, which was not found; install it (Debian: gdal-bin), or "
                       "set GPYR_GDAL to the path of its library",
                       what);
    }
    const gpyr_status status = gp_gdal_common_bind(context, gdal, &gdal->call);
    if (status != GPYR_OK) {
        (void)dlclose(gdal->library);
        return status;
    }
    gdal->call.CPLPushErrorHandlerEx(stay_silent, NULL);
    gdal->options = gdal->call.CPLGetThreadLocalConfigOptions();
    register_drivers(gdal);
    gdal->call.CPLSetThreadLocalConfigOption("GDAL_PAM_ENABLED", "NO");
    gdal->call.CPLErrorReset();
    return GPYR_OK;
}

void gp_gdal_end(gp_gdal *gdal) {
    gdal->call.CPLSetThreadLocalConfigOptions(gdal->options);
    gdal->call.CSLDestroy(gdal->options);
    gdal->call.CPLErrorReset();
    gdal->call.CPLPopErrorHandler();
    (void)dlclose(gdal->library);
}

bool gp_gdal_failed(const gp_gdal *gdal) {
    return gdal->call.CPLGetLastErrorType() >= FAILURE;
}

gpyr_status gp_gdal_fail(gpyr_context *context, const gp_gdal *gdal, gpyr_status status,
                         const char *otherwise) {
    const char *message = gdal->call.CPLGetLastErrorMsg();
    if (!message || !*message) {
        return gpyr_context_fail(context, status, otherwise);
    }
    gp_say(context, "GDAL: %.*s", (int)strcspn(message, "\n"), message);
    return gdal->call.CPLGetLastErrorNo() == OUT_OF_MEMORY ? GPYR_ERROR_MEMORY : status;
}

char *gp_gdal_local_path(gpyr_context *context, const char *path) {
    /* GDAL gives a meaning to starts such as "/vsicurl/", "http:" and "GPKG:". */
    const char *start = *path != '/' ? "./" : strncmp(path, "/vsi", 4) == 0 ? "/." : "";
    const size_t size = strlen(start) + strlen(path) + 1;
    char *local = gp_alloc(context, 1, size);
    if (local) {
        (void)snprintf(local, size, "%s%s", start, path);
    }
    return local;
}

gpyr_status gp_gdal_open(gpyr_context *context, const gp_gdal *gdal, const char *path,
                         unsigned kind, const char *const *drivers, void **dataset) {
    char *local = gp_gdal_local_path(context, path);
    if (!local) {
        return GPYR_ERROR_MEMORY;
    }
    gdal->call.CPLErrorReset();
    *dataset = gdal->call.GDALOpenEx(local, kind | VERBOSE_ERRORS, drivers, NULL, NULL);
    gp_free(local);
    return *dataset ? GPYR_OK
                    : gp_gdal_fail(context, gdal, GPYR_ERROR_FORMAT, "GDAL cannot open it");
}

gpyr_status gp_gdal_driver(gpyr_context *context, const gp_gdal *gdal, const char *name,
                           void **driver) {
    *driver = gdal->call.GDALGetDriverByName(name);
    return *driver ? GPYR_OK
                   : GP_FAIL(context, GPYR_ERROR_FILE, "the installed GDAL has no %s driver", name);
}

gpyr_status gp_gdal_system(gpyr_context *context, const gp_gdal *gdal, const char *wkt, int epsg,
                           void **system) {
    *system = NULL;
    if (!wkt && epsg <= 0) {
        return GPYR_OK;
    }
    void *made = gdal->call.OSRNewSpatialReference(wkt);
    if (made && !wkt && gdal->call.OSRImportFromEPSG(made, epsg) != 0) {
        gdal->call.OSRRelease(made);
        made = NULL;
    }
    if (!made) {
        return gp_gdal_fail(context, gdal, GPYR_ERROR_FORMAT, "the reference system is not valid");
    }
    gdal->call.OSRSetAxisMappingStrategy(made, TRADITIONAL_GIS_ORDER);
    *system = made;
    return GPYR_OK;
}
