/* Saving a pyramid. HDF5 builds the file in memory and we write it out, because HDF5 does not
 * recover from a failed write: it keeps the file open, and may crash when the program exits. */
#include "io/file/bits.h"
#include "io/file/path.h"
#include "io/hdf5/chunks.h"
#include "io/hdf5/dataset.h"
#include "io/hdf5/reader.h"
#include "levels/geometry/info.h"

#include <errno.h>
#include <gpyr/storage.h>
#include <string.h>

enum {
    /* Attributes up to this many and this long stay in their object's header, under its checksum.
     */
    MAX_NOTES = 256,
    MAX_TEXT = 60000,
    /* The step in which the image grows, and a bound on what one object adds besides its values. */
    GROWTH = 64 << 10,
    OVERHEAD = 256 << 10,
    INDEX_ENTRY = 32,
    /* Where a superblock of version 3 has the file's size, least byte first. */
    SIZE_OFFSET = 28
};

typedef struct writer {
    gp_store store;
    const gpyr_pyramid *pyramid;
    hid_t file, groups; /* the second is their creation properties */
    gp_bytes image;
    gp_bytes spare; /* a larger block, ready for the image, so that HDF5 never fails to grow it */
    size_t used;
} writer;

/* HDF5's allocator for the image, which outlives the closing of the file. */

static void *resize_image(void *old, size_t size, H5FD_file_image_op_t operation, void *user) {
    (void)old, (void)operation;
    writer *self = user;
    if ((int64_t)size > self->image.size) {
        if ((int64_t)size > self->spare.size) {
            return NULL;
        }
        if (self->image.data) {
            memcpy(self->spare.data, self->image.data, self->used);
        }
        gp_free(self->image.data);
        self->image = self->spare;
        self->spare = (gp_bytes){0};
    }
    self->used = size;
    return self->image.data;
}

static herr_t keep_image(void *image, H5FD_file_image_op_t operation, void *user) {
    (void)image, (void)operation, (void)user;
    return 0;
}

static void *share_writer(void *user) {
    return user;
}

static herr_t keep_writer(void *user) {
    (void)user;
    return 0;
}

/* To be called before anything is added to the file. */
static gpyr_status make_room(gpyr_context *context, writer *self, int64_t bytes) {
    hsize_t size = 0;
    if (self->file >= 0 && H5Fget_filesize(self->file, &size) < 0) {
        return gp_hdf5_unwritable(context, "the HDF5 file");
    }
    const int64_t needed = (int64_t)size + bytes + OVERHEAD;
    if (needed <= gp_max(self->image.size, self->spare.size)) {
        return GPYR_OK;
    }
    char *larger = gp_alloc(context, needed + needed / 2, 1);
    if (!larger) {
        return GPYR_ERROR_MEMORY;
    }
    gp_free(self->spare.data);
    self->spare = (gp_bytes){larger, needed + needed / 2};
    return GPYR_OK;
}

/* Makes the groups on the way to a name. HDF5 would do it, but would give them timestamps. */
static gpyr_status make_groups(gpyr_context *context, writer *self, const char *name) {
    GP_TRY(make_room(context, self, 0));
    gp_store_name path = gp_name("%s", name);
    for (char *slash = strchr(path.text, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (H5Lexists(self->file, path.text, H5P_DEFAULT) <= 0) {
            const hid_t group =
                H5Gcreate2(self->file, path.text, H5P_DEFAULT, self->groups, H5P_DEFAULT);
            if (group < 0) {
                return gp_hdf5_unwritable(context, name);
            }
            gp_hdf5_close(group);
        }
        *slash = '/';
    }
    return GPYR_OK;
}

static hid_t space_of(const gp_array *array) {
    hsize_t shape[H5S_MAX_RANK];
    for (int axis = 0; axis < array->rank; axis++) {
        shape[axis] = (hsize_t)array->shape[axis];
    }
    return array->rank == 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(array->rank, shape, NULL);
}

/* Takes `space` over. */
static gpyr_status write_note(gpyr_context *context, const writer *self, const char *name,
                              hid_t type, hid_t space, const void *values) {
    const hid_t note =
        H5Acreate_by_name(self->file, gp_hdf5_group_of(name).text, gp_path_leaf(name), type, space,
                          H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    const gpyr_status status =
        note < 0 || H5Awrite(note, type, values) < 0 ? gp_hdf5_unwritable(context, name) : GPYR_OK;
    gp_hdf5_close(note);
    gp_hdf5_close(space);
    return status;
}

/* Of fixed length, because texts of variable length lie in a heap that has no checksum. */
static gpyr_status write_text(gpyr_context *context, gp_store *store, const char *name,
                              const char *text) {
    writer *self = (writer *)store;
    const size_t length = strlen(text);
    if (length > MAX_TEXT) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "%s has %zu bytes; the limit is %d", name, length,
                       MAX_TEXT);
    }
    GP_TRY(make_groups(context, self, name));
    const hid_t type = H5Tcopy(H5T_C_S1);
    const gpyr_status status =
        H5Tset_size(type, length + 1) < 0 || H5Tset_cset(type, H5T_CSET_UTF8) < 0
            ? gp_hdf5_unwritable(context, name)
            : write_note(context, self, name, type, H5Screate(H5S_SCALAR), text);
    gp_hdf5_close(type);
    return status;
}

static bool set_filters(hid_t properties, const gp_chunks *chunks) {
    hsize_t sides[H5S_MAX_RANK];
    for (int axis = 0; axis < chunks->array.rank; axis++) {
        sides[axis] = (hsize_t)gp_chunks_side(chunks, axis);
    }
    return H5Pset_chunk(properties, chunks->array.rank, sides) >= 0 &&
           (!chunks->packing.shuffled || H5Pset_shuffle(properties) >= 0) &&
           H5Pset_deflate(properties, (unsigned)chunks->packing.level) >= 0 &&
           H5Pset_fletcher32(properties) >= 0;
}

/* An empty array has no chunks, since HDF5's cannot be empty. */
static gpyr_status write_dataset(gpyr_context *context, writer *self, const gp_chunks *chunks) {
    int64_t bytes = 0;
    for (int64_t chunk = 0; chunk < chunks->count; chunk++) {
        bytes += chunks->packed[chunk].size + INDEX_ENTRY;
    }
    GP_TRY(make_room(context, self, bytes));
    const hid_t space = space_of(&chunks->array), properties = H5Pcreate(H5P_DATASET_CREATE);
    hid_t dataset = H5I_INVALID_HID;
    if (H5Pset_obj_track_times(properties, false) >= 0 &&
        (chunks->count == 0 || set_filters(properties, chunks))) {
        dataset = H5Dcreate2(self->file, chunks->name, gp_hdf5_type(chunks->array.type), space,
                             H5P_DEFAULT, properties, H5P_DEFAULT);
    }
    bool done = dataset >= 0;
    for (int64_t chunk = 0; done && chunk < chunks->count; chunk++) {
        const gp_bytes *packed = &chunks->packed[chunk];
        hsize_t start[H5S_MAX_RANK];
        gp_chunks_locate(chunks, chunk, start);
        done =
            H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, start, (size_t)packed->size, packed->data) >= 0;
    }
    const gpyr_status status = done ? GPYR_OK : gp_hdf5_unwritable(context, chunks->name);
    gp_hdf5_close(dataset);
    gp_hdf5_close(properties);
    gp_hdf5_close(space);
    return status;
}

static gpyr_status write_array(gpyr_context *context, gp_store *store, const char *name,
                               const gp_array *array) {
    writer *self = (writer *)store;
    GP_TRY(make_groups(context, self, name));
    if (array->note || array->rank == 0) {
        return write_note(context, self, name, gp_hdf5_type(array->type), space_of(array),
                          array->data);
    }
    gp_chunks chunks = {.name = name, .array = *array};
    if (gp_array_count(array) > 0) {
        GP_TRY(gp_chunks_create(context, name, array, gp_packing_of(array), &chunks));
    }
    gpyr_status status = gp_chunks_pack(context, &chunks);
    if (status == GPYR_OK) {
        status = write_dataset(context, self, &chunks);
    }
    gp_chunks_release(&chunks);
    return status;
}

static bool set_group_properties(hid_t properties) {
    return H5Pset_obj_track_times(properties, false) >= 0 &&
           H5Pset_attr_phase_change(properties, MAX_NOTES, MAX_NOTES) >= 0;
}

/* In the format of HDF5 1.10, all that describes the values has a checksum too. */
static gpyr_status create_file(gpyr_context *context, writer *self) {
    GP_TRY(make_room(context, self, 0));
    H5FD_file_image_callbacks_t allocator = {.image_realloc = resize_image,
                                             .image_free = keep_image,
                                             .udata_copy = share_writer,
                                             .udata_free = keep_writer,
                                             .udata = self};
    /* HDF5 first opens any file of this name, and tells those in memory apart by it. */
    const gp_store_name name = gp_name("/dev/null/%p", (void *)self);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS), creation = H5Pcreate(H5P_FILE_CREATE);
    self->groups = H5Pcreate(H5P_GROUP_CREATE);
    if (set_group_properties(self->groups) && set_group_properties(creation) &&
        H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110) >= 0 &&
        H5Pset_fapl_core(access, GROWTH, false) >= 0 &&
        H5Pset_file_image_callbacks(access, &allocator) >= 0) {
        self->file = H5Fcreate(name.text, H5F_ACC_TRUNC, creation, access);
    }
    const gpyr_status status =
        self->file < 0 ? gp_hdf5_unwritable(context, "the HDF5 file") : GPYR_OK;
    gp_hdf5_close(creation);
    gp_hdf5_close(access);
    return status;
}

static gpyr_status fill_file(gpyr_context *context, writer *self) {
    GP_TRY(create_file(context, self));
    GP_TRY(write_text(context, &self->store, "format", GP_FORMAT_NAME));
    GP_TRY(gp_write_integer(context, &self->store, "format_version", GPYR_FORMAT_VERSION));
    GP_TRY(gp_pyramid_save(context, self->pyramid, &self->store));
    return gp_info_save(context, self->pyramid, &self->store);
}

static gpyr_status build_image(gpyr_context *context, const gp_hdf5 *hdf5, void *user) {
    (void)hdf5;
    writer *self = user;
    gpyr_status status = fill_file(context, self);
    gp_hdf5_close(self->groups);
    if (self->file >= 0 && H5Fclose(self->file) < 0 && status == GPYR_OK) {
        status = gp_hdf5_unwritable(context, "the HDF5 file");
    }
    return status;
}

static gpyr_status write_file(gpyr_context *context, writer *self, FILE *stream) {
    GP_TRY(gp_hdf5_run(context, build_image, self));
    const size_t size = (size_t)gp_take_bits(self->image.data + SIZE_OFFSET, 8, false);
    /* The file may end with space that HDF5 set aside and never wrote. */
    const size_t written = size < self->used ? size : self->used;
    bool done = fwrite(self->image.data, 1, written, stream) == written;
    for (size_t offset = written; done && offset < size; offset++) {
        done = fputc(0, stream) != EOF;
    }
    return done ? GPYR_OK : gp_file_fail(context, "write", errno);
}

gpyr_status gpyr_pyramid_save(gpyr_context *context, const gpyr_pyramid *pyramid,
                              const char *path) {
    writer self = {.store = {.write = write_array, .write_text = write_text, .streams = true},
                   .pyramid = pyramid,
                   .file = H5I_INVALID_HID,
                   .groups = H5I_INVALID_HID};
    gp_output output;
    gpyr_status status = gp_output_open(context, path, &output);
    if (status == GPYR_OK) {
        status = gp_output_close(context, &output, write_file(context, &self, output.stream));
    }
    gp_free(self.image.data);
    gp_free(self.spare.data);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
