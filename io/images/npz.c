/* NumPy's .npz: a zip archive of .npy files, through libzip, which checks each member's CRC. */
#include "io/images/formats.h"

#include <string.h>
#include <zip.h>

enum { LIST_BYTES = 600, READ_STEP = 16 << 20, HEAD_BYTES = 1 << 16 };

#define SUFFIX ".npy"

typedef struct census {
    int64_t count;
    zip_int64_t chosen; /* or -1 */
    bool is_zarr, is_pickle;
    char list[LIST_BYTES + sizeof ", ..."];
} census;

static gpyr_status refuse_archive(gpyr_context *context, zip_error_t *error) {
    return zip_error_code_zip(error) == ZIP_ER_MEMORY
               ? GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory")
               : GP_FAIL(context, GPYR_ERROR_FORMAT, "truncated or damaged zip archive: %s",
                         zip_error_strerror(error));
}

static bool ends_with(const char *name, const char *end) {
    return strlen(name) >= strlen(end) && strcmp(name + strlen(name) - strlen(end), end) == 0;
}

static void count_array(census *found, const char *name, zip_int64_t index, const char *wanted) {
    const size_t length = strlen(name) - strlen(SUFFIX), used = strlen(found->list);
    if (!wanted || strcmp(name, wanted) == 0 ||
        (strlen(wanted) == length && strncmp(name, wanted, length) == 0)) {
        found->chosen = index;
    }
    if (!ends_with(found->list, ", ...")) {
        const bool fits = used + length + 2 <= LIST_BYTES;
        (void)snprintf(found->list + used, sizeof found->list - used, "%s%.*s",
                       used > 0 ? ", " : "", fits ? (int)length : 3, fits ? name : "...");
    }
    found->count++;
}

static gpyr_status choose(gpyr_context *context, zip_t *archive, const char *wanted,
                          zip_uint64_t *index) {
    census found = {.chosen = -1};
    for (zip_int64_t k = 0; k < zip_get_num_entries(archive, 0); k++) {
        const char *name = zip_get_name(archive, (zip_uint64_t)k, 0);
        if (!name) {
            return refuse_archive(context, zip_get_error(archive));
        }
        if (ends_with(name, SUFFIX)) {
            count_array(&found, name, k, wanted);
        }
        found.is_zarr |= ends_with(name, ".zarray") || ends_with(name, "zarr.json");
        found.is_pickle |= ends_with(name, ".pkl");
    }
    if (found.count == 0) {
        return gpyr_context_fail(context, GPYR_ERROR_FORMAT,
                                 found.is_zarr     ? GP_ZARR_ADVICE
                                 : found.is_pickle ? GP_PICKLE_ADVICE
                                                   : "a zip archive that is no .npz; unpack it, or "
                                                     "save a spreadsheet as CSV");
    }
    if (found.chosen < 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "there is no array %.100s; the arrays are %s",
                       wanted, found.list);
    }
    if (!wanted && found.count > 1) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the .npz file has %" PRId64 " arrays; name one with --dataset: %s",
                       found.count, found.list);
    }
    *index = (zip_uint64_t)found.chosen;
    return GPYR_OK;
}

/* Asks for a byte more than there should be, since libzip checks the CRC at the end. */
static gpyr_status read_member(gpyr_context *context, zip_file_t *file, int64_t size,
                               gp_source *member) {
    gp_bytes *bytes = &member->bytes;
    *bytes = (gp_bytes){.data = gp_alloc(context, size + 2, 1)};
    if (!bytes->data) {
        return GPYR_ERROR_MEMORY;
    }
    for (zip_int64_t got = 1; got > 0 && bytes->size <= size; bytes->size += got) {
        GP_TRY(gp_progress(context, "reading", bytes->size, size));
        got = zip_fread(file, bytes->data + bytes->size,
                        (zip_uint64_t)gp_min(READ_STEP, size + 1 - bytes->size));
        if (got < 0) {
            return refuse_archive(context, zip_file_get_error(file));
        }
    }
    bytes->data[bytes->size] = '\0';
    return (bytes->size == size || member->head_only) && strncmp(bytes->data, "\x93NUMPY", 6) == 0
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_FORMAT, "the array in the .npz file is damaged");
}

static gpyr_status read_array(gpyr_context *context, zip_t *archive, const zip_stat_t *facts,
                              gp_source member, gpyr_image **image) {
    zip_file_t *file = zip_fopen_index(archive, facts->index, 0);
    if (!file) {
        return refuse_archive(context, zip_get_error(archive));
    }
    gpyr_status status =
        read_member(context, file, member.head_only ? HEAD_BYTES : (int64_t)facts->size, &member);
    (void)zip_fclose(file);
    if (status == GPYR_OK) {
        status = gp_npy_read(context, &member, image);
    }
    gp_free(member.bytes.data);
    return status;
}

static gpyr_status read_archive(gpyr_context *context, zip_t *archive, int64_t archive_size,
                                const gp_source *source, gpyr_image **image) {
    zip_uint64_t index = 0;
    zip_stat_t facts;
    GP_TRY(choose(context, archive, source->dataset, &index));
    if (zip_stat_index(archive, index, 0, &facts) != 0) {
        return refuse_archive(context, zip_get_error(archive));
    }
    GP_TRY(
        gp_claim_check(context, facts.size > INT64_MAX ? INT64_MAX : (int64_t)facts.size,
                       archive_size * (facts.comp_method == ZIP_CM_STORE ? 1 : GP_DEFLATE_RATIO)));
    gp_source member = {.spare = source->spare, .head_only = true};
    if (facts.size > HEAD_BYTES &&
        read_array(context, archive, &facts, member, image) == GPYR_ERROR_MEMORY) {
        return GPYR_ERROR_MEMORY;
    }
    member.head_only = false;
    return read_array(context, archive, &facts, member, image);
}

gpyr_status gp_npz_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    const gp_bytes *bytes = &source->bytes;
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *data =
        bytes->data ? zip_source_buffer_create(bytes->data, (zip_uint64_t)bytes->size, 0, &error)
                    : zip_source_file_create(source->path, 0, -1, &error);
    zip_t *archive = data ? zip_open_from_source(data, ZIP_RDONLY, &error) : NULL;
    const gpyr_status status = archive ? read_archive(context, archive, bytes->size, source, image)
                                       : refuse_archive(context, &error);
    if (archive) {
        zip_discard(archive);
    } else {
        zip_source_free(data);
    }
    zip_error_fini(&error);
    return status;
}
