/* Arrays are datasets; notes and texts are attributes of their groups.
 *
 * A dataset that is still laid out as the writer left it is fetched as raw chunks and unpacked in
 * parallel (chunks.c); any other goes through HDF5's own filters. */
#include "io/hdf5/reader.h"

#include "io/file/path.h"
#include "io/hdf5/chunks.h"
#include "io/hdf5/dataset.h"

#include <gpyr/storage.h>
#include <string.h>

/* No deflate stream expands more than this many times. */
enum { MAX_RATIO = 1032 };

static const gp_hdf5 *file_of(const gp_store *store) {
    return ((const gp_reader *)store)->hdf5;
}

/* Positive if there is an object at this path, negative if the file is too damaged to tell. */
static htri_t find_object(const gp_hdf5 *hdf5, const char *name) {
    gp_store_name path = gp_name("%s", name);
    for (char *slash = strchr(path.text, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        const htri_t found = H5Lexists(hdf5->file, path.text, hdf5->access);
        if (found <= 0) {
            return found;
        }
        *slash = '/';
    }
    return H5Lexists(hdf5->file, name, hdf5->access);
}

static htri_t find_note(const gp_hdf5 *hdf5, const char *name) {
    const gp_store_name group = gp_hdf5_group_of(name);
    const htri_t found = strchr(name, '/') ? find_object(hdf5, group.text) : 1;
    return found <= 0 ? found
                      : H5Aexists_by_name(hdf5->file, group.text, gp_path_leaf(name), hdf5->access);
}

static bool has(gp_store *store, const char *name) {
    return find_note(file_of(store), name) != 0 || find_object(file_of(store), name) != 0;
}

static gpyr_status require(gpyr_context *context, const char *name, htri_t found) {
    if (found < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    return found ? GPYR_OK : GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is missing", name);
}

/* Either kind of array, open. */
typedef struct source {
    hid_t note, type, space; /* of an attribute */
    gp_dataset dataset;
    gp_array array;
} source;

static const source no_source = {-1, -1, -1,
                                 .dataset = {.id = -1, .properties = -1, .type = -1, .space = -1}};

static void close_source(source *it) {
    gp_hdf5_close(it->space);
    gp_hdf5_close(it->type);
    gp_hdf5_close(it->note);
    gp_dataset_close(&it->dataset);
}

static gpyr_status open_note(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                             source *it) {
    GP_TRY(require(context, name, find_note(hdf5, name)));
    it->note = H5Aopen_by_name(hdf5->file, gp_hdf5_group_of(name).text, gp_path_leaf(name),
                               H5P_DEFAULT, hdf5->access);
    if (it->note < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    it->type = H5Aget_type(it->note);
    it->space = H5Aget_space(it->note);
    return GPYR_OK;
}

static gpyr_status open_array(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                              source *it) {
    if (find_note(hdf5, name) > 0) {
        GP_TRY(open_note(context, hdf5, name, it));
        it->array.note = true;
        return gp_hdf5_describe(context, name, it->type, it->space, &it->array);
    }
    GP_TRY(require(context, name, find_object(hdf5, name)));
    GP_TRY(gp_dataset_open(context, hdf5, name, &it->dataset));
    it->array = it->dataset.array;
    if (it->array.rank == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s has no axes", name);
    }
    if (it->dataset.bytes / MAX_RATIO > hdf5->size) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s claims %" PRId64 " bytes, more than the file can hold", name,
                       it->dataset.bytes);
    }
    return GPYR_OK;
}

static gpyr_status describe(gpyr_context *context, gp_store *store, const char *name,
                            gp_array *array) {
    source it = no_source;
    const gpyr_status status = open_array(context, file_of(store), name, &it);
    if (status == GPYR_OK) {
        *array = it.array;
    }
    close_source(&it);
    return status;
}

/* How the dataset is packed, if it is as written. */
static gp_packing packing_of(const gp_dataset *dataset) {
    hsize_t sides[H5S_MAX_RANK];
    return (gp_packing){.by_column = H5Pget_layout(dataset->properties) == H5D_CHUNKED &&
                                     H5Pget_chunk(dataset->properties, H5S_MAX_RANK, sides) == 2 &&
                                     sides[1] == 1,
                        .shuffled = H5Pget_nfilters(dataset->properties) == 3};
}

/* Whether the dataset has the type, chunks and filters that a release of gpyr gives it. One that
 * another program has rewritten may not. */
static bool is_as_written(const gp_dataset *dataset, const gp_chunks *chunks) {
    static const H5Z_filter_t filters[] = {H5Z_FILTER_SHUFFLE, H5Z_FILTER_DEFLATE,
                                           H5Z_FILTER_FLETCHER32};
    const gp_array *array = &dataset->array;
    const unsigned first = !chunks->packing.shuffled, count = 3 - first;
    hsize_t sides[H5S_MAX_RANK];
    bool same = H5Tequal(dataset->type, gp_hdf5_type(array->type)) > 0 &&
                H5Pget_layout(dataset->properties) == H5D_CHUNKED &&
                H5Pget_chunk(dataset->properties, H5S_MAX_RANK, sides) == array->rank &&
                H5Pget_nfilters(dataset->properties) == (int)count;
    for (int axis = 0; same && axis < array->rank; axis++) {
        same = sides[axis] == (hsize_t)gp_chunks_side(chunks, axis);
    }
    for (unsigned k = 0; same && k < count; k++) {
        same = H5Pget_filter2(dataset->properties, k, NULL, NULL, NULL, 0, NULL, NULL) ==
               filters[first + k];
    }
    return same;
}

/* Reads the chunks as they stand in the file; `*filtered` turns false if one skipped a filter. */
static gpyr_status fetch_chunks(gpyr_context *context, const gp_hdf5 *hdf5,
                                const gp_dataset *dataset, gp_chunks *chunks, bool *filtered) {
    hsize_t left = (hsize_t)hdf5->size;
    for (int64_t chunk = 0; *filtered && chunk < chunks->count; chunk++) {
        hsize_t start[H5S_MAX_RANK], size = 0;
        gp_chunks_locate(chunks, chunk, start);
        if (H5Dget_chunk_storage_size(dataset->id, start, &size) < 0 || size == 0 || size > left) {
            return gp_hdf5_unreadable(context, dataset->name);
        }
        left -= size;
        gp_bytes *packed = &chunks->packed[chunk];
        *packed = (gp_bytes){gp_alloc(context, (int64_t)size + GP_CHUNK_SLACK, 1), (int64_t)size};
        if (!packed->data) {
            return GPYR_ERROR_MEMORY;
        }
        memset(packed->data + size, 0, GP_CHUNK_SLACK);
        uint32_t skipped = 0;
#if H5_VERSION_GE(2, 0, 0)
        size_t room = (size_t)size;
        if (H5Dread_chunk2(dataset->id, H5P_DEFAULT, start, &skipped, packed->data, &room) < 0 ||
            room != size) {
#else
        if (H5Dread_chunk(dataset->id, H5P_DEFAULT, start, &skipped, packed->data) < 0) {
#endif
            return gp_hdf5_unreadable(context, dataset->name);
        }
        *filtered = skipped == 0;
    }
    return GPYR_OK;
}

static gpyr_status read_values(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                               const source *it, const gp_array *array) {
    if (gp_array_count(array) == 0) {
        return GPYR_OK;
    }
    if (it->array.note) {
        return H5Aread(it->note, gp_hdf5_type(array->type), array->data) < 0
                   ? gp_hdf5_unreadable(context, name)
                   : GPYR_OK;
    }
    gp_chunks chunks;
    GP_TRY(gp_chunks_create(context, name, array, packing_of(&it->dataset), &chunks));
    bool ours = is_as_written(&it->dataset, &chunks);
    gpyr_status status = fetch_chunks(context, hdf5, &it->dataset, &chunks, &ours);
    if (status == GPYR_OK && ours) {
        status = gp_chunks_unpack(context, &chunks);
    } else if (status == GPYR_OK) {
        /* HDF5 may leave alone the values that were never written. */
        memset(array->data, 0, (size_t)it->dataset.bytes);
        status = gp_dataset_read(context, &it->dataset, array->data);
    }
    gp_chunks_release(&chunks);
    return status;
}

static gpyr_status read_open_array(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                                   const source *it, gp_array *array) {
    gp_array filled = *array;
    GP_TRY(gp_array_match(context, name, &it->array, &filled));
    if (!array->data) {
        filled.data = gp_alloc(context, gp_array_count(&filled), gp_type_size(filled.type));
    }
    const gpyr_status status =
        filled.data ? read_values(context, hdf5, name, it, &filled) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        *array = filled;
    } else if (!array->data) {
        gp_free(filled.data);
    }
    return status;
}

static gpyr_status read_array(gpyr_context *context, gp_store *store, const char *name,
                              gp_array *array) {
    source it = no_source;
    gpyr_status status = open_array(context, file_of(store), name, &it);
    if (status == GPYR_OK) {
        status = read_open_array(context, file_of(store), name, &it, array);
    }
    close_source(&it);
    return status;
}

static gpyr_status compare_chunks(gpyr_context *context, const gp_hdf5 *hdf5, const source *it,
                                  gp_array array, bool *same) {
    GP_TRY(gp_array_match(context, it->dataset.name, &it->array, &array));
    gp_chunks chunks;
    GP_TRY(gp_chunks_create(context, it->dataset.name, &array, packing_of(&it->dataset), &chunks));
    bool ours = is_as_written(&it->dataset, &chunks);
    gpyr_status status = fetch_chunks(context, hdf5, &it->dataset, &chunks, &ours);
    if (status == GPYR_OK && ours) {
        status = gp_chunks_compare(context, &chunks);
        *same = status == GPYR_OK;
    }
    gp_chunks_release(&chunks);
    return status == GPYR_ERROR_INVALID ? GPYR_OK : status;
}

static gpyr_status holds(gpyr_context *context, gp_store *store, const char *name,
                         const gp_array *array, bool *same) {
    source it = no_source;
    gpyr_status status = open_array(context, file_of(store), name, &it);
    if (status == GPYR_OK && !it.array.note && gp_array_count(array) > 0) {
        status = compare_chunks(context, file_of(store), &it, *array, same);
    }
    close_source(&it);
    return status;
}

/* What h5py writes when a user sets a text. */
static gpyr_status read_variable_text(gpyr_context *context, const char *name, const source *it,
                                      char **text) {
    char *found = NULL;
    if (H5Aread(it->note, it->type, (void *)&found) < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    *text = gp_duplicate(context, found ? found : "", found ? (int64_t)strlen(found) + 1 : 1, 1);
    (void)H5free_memory(found);
    return *text ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status read_open_text(gpyr_context *context, const char *name, const source *it,
                                  char **text) {
    if (H5Tget_class(it->type) != H5T_STRING || H5Sget_simple_extent_npoints(it->space) != 1) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is not a text", name);
    }
    if (H5Tis_variable_str(it->type) > 0) {
        return read_variable_text(context, name, it, text);
    }
    char *made = gp_alloc_zeroed(context, (int64_t)H5Tget_size(it->type) + 1, 1);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    if (H5Aread(it->note, it->type, made) < 0) {
        gp_free(made);
        return gp_hdf5_unreadable(context, name);
    }
    *text = made;
    return GPYR_OK;
}

static gpyr_status read_text(gpyr_context *context, gp_store *store, const char *name,
                             char **text) {
    source it = no_source;
    gpyr_status status = open_note(context, file_of(store), name, &it);
    if (status == GPYR_OK) {
        status = read_open_text(context, name, &it, text);
    }
    close_source(&it);
    return status;
}

static gp_reader reader_of(const gp_hdf5 *hdf5) {
    return (gp_reader){{.has = has,
                        .describe = describe,
                        .read = read_array,
                        .holds = holds,
                        .read_text = read_text},
                       hdf5};
}

bool gp_hdf5_is_pyramid(const gp_hdf5 *hdf5) {
    gp_reader reader = reader_of(hdf5);
    const char *const format = GP_FORMAT_NAME;
    int choice = 0;
    return gp_read_choice(NULL, &reader.store, "format", &format, 1, &choice) == GPYR_OK;
}

gpyr_status gp_reader_start(gpyr_context *context, const gp_hdf5 *hdf5, gp_reader *reader) {
    if (find_note(hdf5, "format") < 0) {
        return gp_hdf5_unreadable(context, "the HDF5 file");
    }
    if (!gp_hdf5_is_pyramid(hdf5)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the HDF5 file holds no gpyr pyramid");
    }
    *reader = reader_of(hdf5);
    int64_t version = 0;
    GP_TRY(gp_read_integer(context, &reader->store, "format_version", 1, INT64_MAX, &version));
    if (version > GPYR_FORMAT_VERSION) {
        return GP_FAIL(context, GPYR_ERROR_TOO_NEW,
                       "the file has format version %" PRId64 ", and gpyr %s reads up to %d; "
                       "it needs a newer gpyr",
                       version, GPYR_VERSION, GPYR_FORMAT_VERSION);
    }
    reader->store.version = (int)version;
    return GPYR_OK;
}
