/* Loading a pyramid, one of its levels, or its summary. */
#include "io/gdal/raster.h"
#include "io/hdf5/reader.h"
#include "levels/geometry/geometry.h"
#include "levels/geometry/info.h"
#include "levels/loaders.h"

#include <gpyr/storage.h>

/* Asks for a pyramid, a map or a summary. */
typedef struct request {
    const gpyr_load_options *options;
    gpyr_pyramid **pyramid;
    int level;
    gpyr_map **map;
    gpyr_info **info;
} request;

/* Version 1 has a reference system's code, and not its text. */
static gpyr_status load_pyramid(gpyr_context *context, gp_store *store, bool trusted,
                                gpyr_pyramid **pyramid) {
    gpyr_pyramid *loaded = NULL;
    GP_TRY(gp_pyramid_load(context, store, trusted, &loaded));
    gp_frame *frame = store->version == 1 ? gp_frame_of(loaded) : NULL;
    const gpyr_status status = frame ? gp_frame_spell_system(context, frame) : GPYR_OK;
    if (status != GPYR_OK) {
        gpyr_pyramid_free(loaded);
        return status;
    }
    *pyramid = loaded;
    return GPYR_OK;
}

static gpyr_status summarize(gpyr_context *context, gp_store *store, bool trusted,
                             gpyr_info **info) {
    if (store->version > 1) {
        return gp_info_load(context, store, info);
    }
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(load_pyramid(context, store, trusted, &pyramid));
    const gpyr_status status = gpyr_info_create(context, pyramid, info);
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status answer(gpyr_context *context, const gp_hdf5 *hdf5, void *user) {
    const request *job = user;
    const bool trusted = job->options && job->options->trusted;
    gp_reader reader;
    GP_TRY(gp_reader_start(context, hdf5, &reader));
    if (job->info) {
        return summarize(context, &reader.store, trusted, job->info);
    }
    return job->pyramid
               ? load_pyramid(context, &reader.store, trusted, job->pyramid)
               : gp_pyramid_load_level(context, &reader.store, job->level, trusted, job->map);
}

static gpyr_status load(gpyr_context *context, const char *path, request job) {
    GP_TRY(GP_CHECK_RESERVED(context, job.options));
    const gpyr_status status = gp_hdf5_read(context, path, answer, &job);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}

gpyr_status gpyr_pyramid_load(gpyr_context *context, const char *path,
                              const gpyr_load_options *options, gpyr_pyramid **pyramid) {
    return load(context, path, (request){.options = options, .pyramid = pyramid});
}

gpyr_status gpyr_pyramid_load_level(gpyr_context *context, const char *path, int level,
                                    const gpyr_load_options *options, gpyr_map **map) {
    return load(context, path, (request){.options = options, .level = level, .map = map});
}

gpyr_status gpyr_info_load(gpyr_context *context, const char *path,
                           const gpyr_load_options *options, gpyr_info **info) {
    return load(context, path, (request){.options = options, .info = info});
}
