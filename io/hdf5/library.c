#include "io/hdf5/library.h"

#include "io/file/file.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <gpyr/storage.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The most bytes that are read between two reports of progress, where chunks allow. */
enum { SLAB_BYTES = 16 << 20 };

void gp_hdf5_close(hid_t id) {
    if (id >= 0) {
        (void)H5Idec_ref(id);
    }
}

#ifdef H5_HAVE_THREADSAFE
static void set_lock(bool held) {
    (void)held;
}
#else
/* Such a build of HDF5 has global state and no lock of its own. */
static void set_lock(bool held) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    (void)(held ? pthread_mutex_lock(&lock) : pthread_mutex_unlock(&lock));
}
#endif

static herr_t refuse_link(const char *parent_file, const char *parent_group, const char *file,
                          const char *object,
                          unsigned *flags, /* NOLINT(readability-non-const-parameter) */
                          hid_t access, void *user) {
    (void)parent_file, (void)parent_group, (void)file, (void)object;
    (void)flags, (void)access, (void)user;
    return -1;
}

gpyr_status gp_hdf5_run(gpyr_context *context, gp_hdf5_work *work, void *user) {
    gpyr_status status = GPYR_OK;
    set_lock(true);
    H5E_BEGIN_TRY {
        const gp_hdf5 hdf5 = {.file = H5I_INVALID_HID, .access = H5Pcreate(H5P_DATASET_ACCESS)};
        if (H5Pset_elink_cb(hdf5.access, refuse_link, NULL) < 0) {
            status = GP_FAIL(context, GPYR_ERROR_MEMORY, "the HDF5 library cannot start");
        } else {
            status = work(context, &hdf5, user);
        }
        gp_hdf5_close(hdf5.access);
        (void)H5Eclear2(H5E_DEFAULT);
    }
    H5E_END_TRY
    set_lock(false);
    return status;
}

/* The signature stands at 0, or after a user block of 512 bytes times a power of two. */
static bool has_signature(int file, int64_t size) {
    for (int64_t offset = 0; offset < size; offset = gp_max(512, 2 * offset)) {
        char found[8];
        if (pread(file, found, sizeof found, offset) == sizeof found &&
            memcmp(found, "\x89HDF\r\n\x1a\n", sizeof found) == 0) {
            return true;
        }
    }
    return false;
}

/* Opens nothing but a regular file: opening a pipe would take it from the reader that follows. */
static gpyr_status check_file(gpyr_context *context, const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return gp_file_fail(context, "open", errno);
    }
    if (!S_ISREG(facts.st_mode)) {
        return gp_file_refuse_kind(context, "read", facts.st_mode);
    }
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return gp_file_fail(context, "open", errno);
    }
    const bool is_hdf5 = has_signature(file, facts.st_size);
    (void)close(file);
    return is_hdf5
               ? GPYR_OK
               : GP_FAIL(
                     context, GPYR_ERROR_FORMAT, "%s",
                     facts.st_size == 0
                         ? "the file is empty"
                         : "not an HDF5 file; 'gpyr build' makes a pyramid of an image or a mesh");
}

bool gpyr_file_is_hdf5(const char *path) {
    return check_file(NULL, path) == GPYR_OK;
}

typedef struct reading {
    const char *path;
    gp_hdf5_work *work;
    void *user;
} reading;

static herr_t note_locking(unsigned depth, const H5E_error2_t *error, void *differs) {
    (void)depth;
    *(bool *)differs |=
        error->desc && strstr(error->desc, "file locking") && strstr(error->desc, "don't match");
    return 0;
}

/* HDF5 shares a file that this process has open already, as through h5py, but only if both ask
 * for the same locking. So ours is tried first, and then the others. */
static hid_t open_file(const char *path, hid_t access) {
    hid_t file = H5I_INVALID_HID;
    for (int way = 0; way < 4; way++) {
        (void)H5Pset_file_locking(access, way < 2, way % 2 == 0); /* Some disks have no locks. */
        file = H5Fopen(path, H5F_ACC_RDONLY, access);
        bool differs = false;
        if (file >= 0 || H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_locking, &differs) < 0 ||
            !differs) {
            break;
        }
    }
    return file;
}

static gpyr_status open_and_work(gpyr_context *context, const gp_hdf5 *library, void *user) {
    const reading *job = user;
    gp_hdf5 hdf5 = *library;
    GP_TRY(check_file(context, job->path));
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hdf5.file = open_file(job->path, access);
    hsize_t size = 0;
    const bool opened = hdf5.file >= 0 && H5Fget_filesize(hdf5.file, &size) >= 0;
    hdf5.size = (int64_t)size;
    const gpyr_status status = opened ? job->work(context, &hdf5, job->user)
                                      : gp_hdf5_unreadable(context, "the HDF5 file");
    gp_hdf5_close(hdf5.file);
    gp_hdf5_close(access);
    return status;
}

gpyr_status gp_hdf5_read(gpyr_context *context, const char *path, gp_hdf5_work *work, void *user) {
    reading job = {path, work, user};
    return gp_hdf5_run(context, open_and_work, &job);
}

typedef struct cause {
    bool known; /* in our words, and so final */
    char text[160];
} cause;

/* HDF5's words for what users meet, and ours. */
static const char *const known_causes[][2] = {
    {"truncated file", "it is truncated"},
    {"checksum", "it is damaged (a checksum fails)"},
    {"Fletcher32", "it is damaged (a checksum fails)"},
    {"inflate", "it is damaged (its values do not decompress)"},
    {"addr overflow", "it is truncated or damaged"},
    {"user-defined link traversal failed", "it is an external link, and those are not followed"},
    {"unable to lock", "another program is writing it"},
    {"already open for write", "its writer is still at work, or was killed"},
    {"doesn't exist", "there is no such object"},
    {"component not found", "there is no such object"},
    {"not a dataset", "it is not a dataset"},
};

/* Called from the innermost error outwards. */
static herr_t note_cause(unsigned depth, const H5E_error2_t *error, void *user) {
    cause *found = user;
    const char *text = error->desc ? error->desc : "";
    if (depth == 0) {
        (void)snprintf(found->text, sizeof found->text, "HDF5 reports \"%.120s\"", text);
    }
    for (size_t k = 0; !found->known && k < GP_LENGTH(known_causes); k++) {
        found->known = strstr(text, known_causes[k][0]);
        if (found->known) {
            (void)snprintf(found->text, sizeof found->text, "%s", known_causes[k][1]);
        }
    }
    return 0;
}

static void say_cause(gpyr_context *context, const char *action, const char *name) {
    cause found = {.text = "it is damaged"};
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_cause, &found);
    gp_say(context, "cannot %s %s: %s", action, name, found.text);
}

static void fall_silent(void) {
    (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static void fall_silent_at_exit(void) {
    (void)atexit(fall_silent);
}

gpyr_status gp_hdf5_unreadable(gpyr_context *context, const char *name) {
    say_cause(context, "read", name);
    /* HDF5 1.10 leaks a few bytes for a damaged object header, and complains of them at exit. */
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, fall_silent_at_exit);
    return GPYR_ERROR_FORMAT;
}

gpyr_status gp_hdf5_unwritable(gpyr_context *context, const char *name) {
    say_cause(context, "write", name);
    return GPYR_ERROR_FILE;
}

const char *gp_hdf5_leaf_of(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

gp_store_name gp_hdf5_group_of(const char *name) {
    const int length = (int)(gp_hdf5_leaf_of(name) - name) - 1;
    return length > 0 ? gp_name("%.*s", length, name) : gp_name("/");
}

hid_t gp_hdf5_type(gpyr_type type) {
    const hid_t types[] = {H5T_NATIVE_UINT8,  H5T_NATIVE_UINT16, H5T_NATIVE_UINT32,
                           H5T_NATIVE_UINT64, H5T_NATIVE_INT8,   H5T_NATIVE_INT16,
                           H5T_NATIVE_INT32,  H5T_NATIVE_INT64,  H5T_NATIVE_FLOAT,
                           H5T_NATIVE_DOUBLE};
    return types[type];
}

/* The narrowest of our types that holds every value of an HDF5 type. */
static bool find_type(hid_t type, gpyr_type *found) {
    const hid_t numeric = H5Tget_class(type) == H5T_ENUM ? H5Tget_super(type) : H5Tcopy(type);
    const H5T_class_t kind = H5Tget_class(numeric);
    const size_t size = H5Tget_size(numeric);
    if (kind == H5T_FLOAT) {
        *found = size <= 4 ? GPYR_FLOAT32 : GPYR_FLOAT64;
    } else {
        const int first = kind == H5T_INTEGER && H5Tget_sign(numeric) == H5T_SGN_2 ? GPYR_INT8 : 0;
        *found = (gpyr_type)(first + (size > 1) + (size > 2) + (size > 4));
    }
    gp_hdf5_close(numeric);
    return (kind == H5T_FLOAT || kind == H5T_INTEGER) && size >= 1 && size <= 8;
}

gpyr_status gp_hdf5_describe(gpyr_context *context, const char *name, hid_t type, hid_t space,
                             gp_array *array) {
    hsize_t shape[H5S_MAX_RANK];
    if (!find_type(type, &array->type) || H5Sget_simple_extent_type(space) == H5S_NULL) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s does not hold integers or floats of up to 64 bits", name);
    }
    array->rank = H5Sget_simple_extent_ndims(space);
    if (array->rank > (int)GP_LENGTH(array->shape)) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "%s has %d axes; the limit is %d", name,
                       array->rank, GPYR_MAX_DIMENSION);
    }
    if (array->rank < 0 || H5Sget_simple_extent_dims(space, shape, NULL) < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    int64_t bytes = sizeof(int64_t);
    for (int axis = 0; axis < array->rank; axis++) {
        if (__builtin_mul_overflow(bytes, shape[axis] > 0 ? shape[axis] : 1, &bytes)) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT, "%s claims more values than 64 bits count",
                           name);
        }
        array->shape[axis] = (int64_t)shape[axis];
    }
    return GPYR_OK;
}

static gpyr_status check_filters(gpyr_context *context, const gp_dataset *dataset) {
    enum { LZF = 32000 };
    const int count = H5Pget_nfilters(dataset->properties);
    for (int index = 0; index < count; index++) {
        char name[64] = "";
        const H5Z_filter_t filter = H5Pget_filter2(dataset->properties, (unsigned)index, NULL, NULL,
                                                   NULL, sizeof name - 1, name, NULL);
        if (filter == LZF) {
            /* Debian 12's plugin calls liblzf without linking it, and cannot load by itself. */
            (void)dlopen("liblzf.so.1", RTLD_NOW | RTLD_GLOBAL);
        }
        if (H5Zfilter_avail(filter) <= 0) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "%s needs the HDF5 filter %d (%s), which is not installed%s",
                           dataset->name, filter, name[0] ? name : "unnamed",
                           filter == LZF ? "; on Debian, install hdf5-plugin-lzf and liblzf1" : "");
        }
    }
    return GPYR_OK;
}

gpyr_status gp_dataset_open(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                            gp_dataset *dataset) {
    *dataset = (gp_dataset){.name = name, .properties = -1, .type = -1, .space = -1};
    dataset->id = H5Dopen2(hdf5->file, name, hdf5->access);
    dataset->properties = dataset->id < 0 ? dataset->id : H5Dget_create_plist(dataset->id);
    if (dataset->properties < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    /* Before asking for the shape, which would open the sources of a virtual dataset. */
    if (H5Pget_layout(dataset->properties) == H5D_VIRTUAL ||
        H5Pget_external_count(dataset->properties) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s has external or virtual storage, which is not followed", name);
    }
    GP_TRY(check_filters(context, dataset));
    dataset->type = H5Dget_type(dataset->id);
    dataset->space = H5Dget_space(dataset->id);
    GP_TRY(gp_hdf5_describe(context, name, dataset->type, dataset->space, &dataset->array));
    dataset->bytes = gp_array_count(&dataset->array) * (int64_t)gp_type_size(dataset->array.type);
    return GPYR_OK;
}

void gp_dataset_close(gp_dataset *dataset) {
    gp_hdf5_close(dataset->space);
    gp_hdf5_close(dataset->type);
    gp_hdf5_close(dataset->properties);
    gp_hdf5_close(dataset->id);
}

static gpyr_status read_slab(gpyr_context *context, const gp_dataset *dataset, int64_t first,
                             int64_t rows, void *values) {
    const gp_array *array = &dataset->array;
    hsize_t start[H5S_MAX_RANK] = {(hsize_t)first}, count[H5S_MAX_RANK] = {(hsize_t)rows};
    for (int axis = 1; axis < array->rank; axis++) {
        count[axis] = (hsize_t)array->shape[axis];
    }
    const hid_t memory = H5Screate_simple(array->rank, count, NULL);
    const bool done =
        H5Sselect_hyperslab(dataset->space, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
        H5Dread(dataset->id, gp_hdf5_type(array->type), memory, dataset->space, H5P_DEFAULT,
                values) >= 0;
    const gpyr_status status = done ? GPYR_OK : gp_hdf5_unreadable(context, dataset->name);
    gp_hdf5_close(memory);
    return status;
}

gpyr_status gp_dataset_read(gpyr_context *context, const gp_dataset *dataset, void *values) {
    if (dataset->bytes == 0) {
        return GPYR_OK;
    }
    /* A slab is a whole number of chunks thick, so that none is decompressed twice. */
    hsize_t chunk[H5S_MAX_RANK] = {1};
    if (H5Pget_layout(dataset->properties) == H5D_CHUNKED) {
        (void)H5Pget_chunk(dataset->properties, H5S_MAX_RANK, chunk);
    }
    const int64_t rows = dataset->array.shape[0], row_bytes = dataset->bytes / rows;
    const int64_t thickness = gp_max((int64_t)chunk[0], 1);
    const int64_t step = thickness * gp_max(1, SLAB_BYTES / row_bytes / thickness);
    for (int64_t row = 0; row < rows; row += step) {
        GP_TRY(gp_progress(context, "reading", row, rows));
        GP_TRY(read_slab(context, dataset, row, gp_min(step, rows - row),
                         (char *)values + row * row_bytes));
    }
    return GPYR_OK;
}
