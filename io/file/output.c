/* Replacing a file atomically. The new one is written in the target's folder, without a name where
 * the system allows, and is synced before it is renamed over the target. So the target is at all
 * times the whole old file or the whole new one. Pipes and devices are written directly. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */

#include "io/file/file.h"
#include "io/file/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LINKS = 40, NAME_ATTEMPTS = 100 };

#define DESCRIPTORS "/proc/self/fd/"

/* The open file that a path such as /dev/fd/1 stands for, or -1. */
static int descriptor_of(const char *path) {
    const size_t folder = gp_folder_length(path);
    const bool listed = (folder == strlen("/dev/fd/") && strncmp(path, "/dev/fd/", folder) == 0) ||
                        (folder == strlen(DESCRIPTORS) && strncmp(path, DESCRIPTORS, folder) == 0);
    char *end = NULL;
    const long number = listed ? strtol(path + folder, &end, 10) : -1;
    return number >= 0 && number <= INT_MAX && end > path + folder && !*end ? (int)number : -1;
}

/* Renaming over a symbolic link would replace the link, so find the file it means, which need
 * not exist yet. */
static gpyr_status follow_links(gpyr_context *context, const char *path, char *target) {
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX) {
        return gp_file_fail(context, "write", ENAMETOOLONG);
    }
    for (int links = 0; links < MAX_LINKS; links++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0 || descriptor_of(target) >= 0) {
            return GPYR_OK;
        }
        const size_t kept = next[0] == '/' ? 0 : gp_folder_length(target);
        if (kept + (size_t)length >= PATH_MAX) {
            return gp_file_fail(context, "write", ENAMETOOLONG);
        }
        memcpy(target + kept, next, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return gp_file_fail(context, "write", ELOOP);
}

/* A file in the target's folder that has no name yet, so that a kill leaves nothing behind; -1
 * where the system cannot make one, or could not name it later. */
static int create_unnamed(const char *target) {
#ifdef O_TMPFILE
    char folder[PATH_MAX + 1];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)gp_folder_length(target), target);
    return access(DESCRIPTORS, X_OK) == 0 ? open(folder, O_RDWR | O_TMPFILE | O_CLOEXEC, 0666) : -1;
#else
    (void)target;
    return -1;
#endif
}

/* Makes a file of this name: `unnamed`, or a new one if that is -1. Unlike mkstemp(), open()
 * applies the umask, which a thread cannot ask for safely. */
static int claim_name(const char *name, int unnamed) {
    if (unnamed < 0) {
        return open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    char source[sizeof DESCRIPTORS + 12];
    (void)snprintf(source, sizeof source, DESCRIPTORS "%d", unnamed);
    return linkat(AT_FDCWD, source, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? unnamed : -1;
}

/* claim_name() with a fresh name beside the target, which on success becomes `temporary`. */
static int claim_temporary(const gp_output *output, int unnamed) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    uint64_t state = (uint64_t)getpid() << 32 ^ (uint64_t)now.tv_nsec ^ (uintptr_t)output;
    errno = EEXIST;
    for (int attempt = 0; attempt < NAME_ATTEMPTS && errno == EEXIST; attempt++) {
        char name[PATH_MAX];
        errno = ENAMETOOLONG;
        const int length = snprintf(name, sizeof name, "%.*s.gpyr-%08" PRIx32 ".part",
                                    (int)gp_folder_length(output->target), output->target,
                                    (uint32_t)gp_random(&state));
        const int file = length < PATH_MAX ? claim_name(name, unnamed) : -1;
        if (file >= 0) {
            memcpy(output->temporary, name, (size_t)length + 1);
            return file;
        }
    }
    return -1;
}

/* The file to write, or -1 with errno set. */
static int open_file(gp_output *output) {
    const int given = descriptor_of(output->target);
    struct stat old;
    const bool exists = stat(output->target, &old) == 0;
    output->direct = given >= 0 || (exists && (S_ISFIFO(old.st_mode) || S_ISCHR(old.st_mode)));
    if (output->direct) {
        return given >= 0 ? fcntl(given, F_DUPFD_CLOEXEC, 0)
                          : open(output->target, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    }
    if (exists && !S_ISREG(old.st_mode)) {
        errno = S_ISDIR(old.st_mode) ? EISDIR : ENOTSUP;
        return -1;
    }
    if (exists ? access(output->target, W_OK) != 0 : errno != ENOENT || !output->target[0]) {
        return -1;
    }
    const int unnamed = create_unnamed(output->target);
    const int file = unnamed >= 0 ? unnamed : claim_temporary(output, -1);
    /* Only root may give a file away, and some file systems have no owners or permissions. */
    if (file >= 0 && exists) {
        (void)(fchown(file, old.st_uid, old.st_gid) && fchown(file, (uid_t)-1, old.st_gid));
        (void)fchmod(file, old.st_mode & 0777);
    }
    return file;
}

static void discard(gp_output *output) {
    if (output->temporary[0]) {
        (void)unlink(output->temporary);
    }
    gp_free(output->target);
    *output = (gp_output){0};
}

static gpyr_status start_output(gpyr_context *context, const char *path, gp_output *output) {
    GP_TRY(follow_links(context, path, output->target));
    const int file = open_file(output);
    output->stream = file < 0 ? NULL : fdopen(file, output->direct ? "wb" : "w+b");
    if (output->stream) {
        return GPYR_OK;
    }
    const int error = errno;
    if (file >= 0) {
        (void)close(file);
    }
    return gp_file_fail(context, "write", error);
}

gpyr_status gp_output_open(gpyr_context *context, const char *path, gp_output *output) {
    char *paths = gp_alloc_zeroed(context, 2, PATH_MAX);
    if (!paths) {
        return GPYR_ERROR_MEMORY;
    }
    gp_output made = {.target = paths, .temporary = paths + PATH_MAX};
    const gpyr_status status = start_output(context, path, &made);
    if (status != GPYR_OK) {
        discard(&made);
    }
    *output = made;
    return status;
}

/* Whether all was written, and a file is on the disk under its temporary name. */
static bool finish_stream(const gp_output *output) {
    if (fflush(output->stream) != 0 || ferror(output->stream)) {
        return false;
    }
    const int file = fileno(output->stream);
    /* EINVAL says that the file system cannot sync, which is no reason to refuse it. */
    return output->direct || ((fsync(file) == 0 || errno == EINVAL) &&
                              (output->temporary[0] || claim_temporary(output, file) >= 0));
}

void gp_start_syncing(FILE *stream) {
#ifdef SYNC_FILE_RANGE_WRITE
    (void)sync_file_range(fileno(stream), 0, 0, SYNC_FILE_RANGE_WRITE);
#else
    (void)stream;
#endif
}

gpyr_status gp_output_sync(gpyr_context *context, const gp_output *output) {
    return finish_stream(output) ? GPYR_OK : gp_file_fail(context, "write", errno);
}

/* Makes the new name outlast a power cut. The file is in place by now, and some folders cannot be
 * opened or synced, so a failure is not reported. */
static void sync_folder(const char *target) {
    char folder[PATH_MAX + 1];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)gp_folder_length(target), target);
    const int file = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file >= 0) {
        (void)fsync(file);
        (void)close(file);
    }
}

gpyr_status gp_output_close(gpyr_context *context, gp_output *output, gpyr_status status) {
    if (!output->stream) {
        return status;
    }
    status = status == GPYR_OK ? gp_output_sync(context, output) : status;
    if (fclose(output->stream) != 0 && status == GPYR_OK) {
        status = gp_file_fail(context, "write", errno);
    }
    if (status == GPYR_OK && !output->direct) {
        if (rename(output->temporary, output->target) == 0) {
            output->temporary[0] = '\0';
            sync_folder(output->target);
        } else {
            status = gp_file_fail(context, "replace the file", errno);
        }
    }
    discard(output);
    return status;
}
