#include "io/hdf5/library.h"

#include "io/file/file.h"
#include "io/file/path.h"

#include <errno.h>
#include <fcntl.h>
#include <gpyr/storage.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

gp_store_name gp_hdf5_group_of(const char *name) {
    const int length = (int)gp_folder_length(name) - 1;
    return length > 0 ? gp_name("%.*s", length, name) : gp_name("/");
}
