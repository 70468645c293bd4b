#include "io/hdf5/image.h"

#include "io/file/file.h"
#include "io/hdf5/dataset.h"
#include "io/hdf5/reader.h"
#include "levels/image/store.h"

#include <string.h>

enum {
    /* Filters and unwritten chunks let a small file hold much, but not without bound. */
    ALWAYS_BELIEVED = 256 << 20,
    MAX_RATIO = 1 << 14,
    LIST_BYTES = 600
};

typedef struct request {
    const char *dataset;
    int spare;
    gpyr_image *image;
} request;

/* The datasets of a file. */
typedef struct census {
    gpyr_context *context;
    gpyr_status status;
    int64_t count, external_links;
    char *first;
    char list[LIST_BYTES + sizeof ", ..."];
    bool full;
} census;

static void list_name(census *found, const char *name) {
    const size_t used = strlen(found->list);
    if (!found->full) {
        found->full = used + strlen(name) + 2 > LIST_BYTES;
        (void)snprintf(found->list + used, sizeof found->list - used, "%s%s", used > 0 ? ", " : "",
                       found->full ? "..." : name);
    }
}

static herr_t count_link(hid_t group, const char *name, const H5L_info_t *link, void *user) {
    census *found = user;
    found->external_links += link->type == H5L_TYPE_EXTERNAL;
    if (link->type != H5L_TYPE_HARD) {
        return 0;
    }
    const hid_t object = H5Oopen(group, name, H5P_DEFAULT);
    if (object < 0) {
        found->status = gp_hdf5_unreadable(found->context, name);
        return 1;
    }
    if (H5Iget_type(object) == H5I_DATASET) {
        list_name(found, name);
        if (found->count++ == 0) {
            found->first = gp_duplicate(found->context, name, (int64_t)strlen(name) + 1, 1);
            found->status = found->first ? GPYR_OK : GPYR_ERROR_MEMORY;
        }
    }
    gp_hdf5_close(object);
    return found->status != GPYR_OK;
}

/* The caller releases `first`. */
static gpyr_status take_census(gpyr_context *context, const gp_hdf5 *hdf5, census *found) {
    *found = (census){.context = context};
    if (H5Lvisit(hdf5->file, H5_INDEX_NAME, H5_ITER_INC, count_link, found) < 0) {
        return gp_hdf5_unreadable(context, "the HDF5 file");
    }
    return found->status;
}

static gpyr_status read_samples(gpyr_context *context, const gp_hdf5 *hdf5,
                                const gp_dataset *dataset, request *job) {
    const gp_array *array = &dataset->array;
    gpyr_layout layout = {.dimension = array->rank, .type = array->type};
    int64_t pixels = 0;
    const gpyr_status status = gp_shape_check(context, array->rank, array->shape, &pixels);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", dataset->name);
        return status == GPYR_ERROR_ARGUMENT ? GPYR_ERROR_FORMAT : status;
    }
    if (dataset->bytes > ALWAYS_BELIEVED && dataset->bytes / MAX_RATIO > hdf5->size) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s claims %" PRId64 " bytes of pixels in a file of %" PRId64, dataset->name,
                       dataset->bytes, hdf5->size);
    }
    memcpy(layout.shape, array->shape, sizeof layout.shape);
    GP_TRY(gp_require_room(context, dataset->bytes + pixels * job->spare));
    GP_TRY(gpyr_image_create(context, &layout, &job->image));
    return gp_dataset_read(context, dataset, job->image->samples);
}

static gpyr_status read_dataset(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                                request *job) {
    gp_dataset dataset;
    gpyr_status status = gp_dataset_open(context, hdf5, name, &dataset);
    const bool opened = dataset.id >= 0;
    if (status == GPYR_OK) {
        status = read_samples(context, hdf5, &dataset, job);
    }
    gp_dataset_close(&dataset);
    if (!opened) {
        census found;
        if (take_census(NULL, hdf5, &found) == GPYR_OK && found.count > 0) {
            gp_say(context, "%s; the file's datasets are %s", gpyr_context_message(context),
                   found.list);
        }
        gp_free(found.first);
    }
    return status;
}

static gpyr_status read_only_dataset(gpyr_context *context, const gp_hdf5 *hdf5,
                                     const census *found, request *job) {
    if (found->count == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the HDF5 file has no dataset%s",
                       found->external_links > 0 ? ", and external links are not followed" : "");
    }
    if (found->count > 1) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the HDF5 file has %" PRId64 " datasets; name one of them: %s", found->count,
                       found->list);
    }
    return read_dataset(context, hdf5, found->first, job);
}

static gpyr_status read_pyramid_image(gpyr_context *context, const gp_hdf5 *hdf5,
                                      gpyr_image **image) {
    gp_reader reader;
    GP_TRY(gp_reader_start(context, hdf5, &reader));
    if (!reader.store.has(&reader.store, "image")) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the file holds a pyramid that has no image");
    }
    const char *name = reader.store.has(&reader.store, "labels") ? "labels" : "samples";
    return gp_image_load(context, &reader.store, name, image);
}

static gpyr_status answer(gpyr_context *context, const gp_hdf5 *hdf5, void *user) {
    request *job = user;
    if (job->dataset) {
        return read_dataset(context, hdf5, job->dataset, job);
    }
    if (gp_hdf5_is_pyramid(hdf5)) {
        return read_pyramid_image(context, hdf5, &job->image);
    }
    census found;
    gpyr_status status = take_census(context, hdf5, &found);
    if (status == GPYR_OK) {
        status = read_only_dataset(context, hdf5, &found, job);
    }
    gp_free(found.first);
    return status;
}

gpyr_status gp_hdf5_read_image(gpyr_context *context, const char *path, const char *dataset,
                               int spare, gpyr_image **image) {
    request job = {.dataset = dataset, .spare = spare};
    const gpyr_status status = gp_hdf5_read(context, path, answer, &job);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}
