#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { READ_STEP = 16 << 20, PIPE_STEP = 1 << 16, MAX_LINKS = 40, NAME_ATTEMPTS = 100 };

gpyr_status gp_file_fail(gpyr_context *context, const char *action, int error) {
    char cause[128] = "unknown error";
    (void)strerror_r(error != 0 ? error : EIO, cause, sizeof cause);
    return GP_FAIL(context, GPYR_ERROR_FILE, "cannot %s: %s", action, cause);
}

static gpyr_status refuse_kind(gpyr_context *context, const char *action, mode_t mode) {
    return GP_FAIL(context, GPYR_ERROR_FILE, "cannot %s: it is %s", action,
                   S_ISDIR(mode) ? "a directory" : "not a regular file");
}

/* `expected` is only a guess: a pipe has no size, and a file may grow. */
static gpyr_status read_to_end(gpyr_context *context, int file, int64_t expected, gp_bytes *bytes) {
    int64_t capacity = 0;
    for (;;) {
        /* One byte for the NUL, and one for the read that finds the end. */
        GP_TRY(gp_reserve(context, &bytes->data, &capacity, gp_max(expected, bytes->size) + 2, 1));
        const int64_t room = gp_min(capacity - 1 - bytes->size, READ_STEP);
        const ssize_t got = read(file, bytes->data + bytes->size, (size_t)room);
        if (got == 0) {
            bytes->data[bytes->size] = '\0';
            return GPYR_OK;
        }
        if (got < 0 && errno != EINTR) {
            return gp_file_fail(context, "read", errno);
        }
        bytes->size += gp_max(got, 0);
        if (got == READ_STEP) {
            GP_TRY(gp_progress(context, "reading", bytes->size, gp_max(expected, bytes->size)));
        }
    }
}

static gpyr_status read_open_file(gpyr_context *context, int file, gp_bytes *bytes) {
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return gp_file_fail(context, "read", errno);
    }
    if (!S_ISREG(facts.st_mode) && !S_ISFIFO(facts.st_mode)) {
        return refuse_kind(context, "read", facts.st_mode);
    }
    return read_to_end(context, file, S_ISREG(facts.st_mode) ? facts.st_size : PIPE_STEP, bytes);
}

gpyr_status gp_file_read(gpyr_context *context, const char *path, gp_bytes *bytes) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return gp_file_fail(context, "open", errno);
    }
    gp_bytes made = {0};
    const gpyr_status status = read_open_file(context, file, &made);
    (void)close(file);
    if (status == GPYR_OK) {
        *bytes = made;
    } else {
        gp_free(made.data);
    }
    return status;
}

/* The length of a path up to and with its last slash. */
static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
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
        if (length <= 0) {
            return GPYR_OK;
        }
        const size_t kept = next[0] == '/' ? 0 : folder_length(target);
        if (kept + (size_t)length >= PATH_MAX) {
            return gp_file_fail(context, "write", ENAMETOOLONG);
        }
        memcpy(target + kept, next, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return gp_file_fail(context, "write", ELOOP);
}

/* Unlike mkstemp(), open() applies the umask, which a thread cannot ask for safely. */
static int create_beside(const char *target, char *temporary) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    uint64_t state = (uint64_t)getpid() << 32 ^ (uint64_t)now.tv_nsec ^ (uintptr_t)temporary;
    const size_t folder = folder_length(target), room = PATH_MAX - folder;
    memmove(temporary, target, folder);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        const uint32_t tag = (uint32_t)gp_random(&state);
        if (snprintf(temporary + folder, room, ".gpyr-%08" PRIx32 ".part", tag) >= (int)room) {
            errno = ENAMETOOLONG;
            return -1;
        }
        const int file = open(temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST) {
            return file;
        }
    }
    return -1;
}

static gpyr_status start_output(gpyr_context *context, const char *path, gp_output *output) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        return refuse_kind(context, "write", old.st_mode);
    }
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || path[0] == '\0') {
        return gp_file_fail(context, "write", errno);
    }
    GP_TRY(follow_links(context, path, output->target));
    const int file = create_beside(output->target, output->temporary);
    if (file < 0) {
        return gp_file_fail(context, "write", errno);
    }
    if (exists) {
        (void)fchmod(file, old.st_mode & 0777); /* Some file systems have no permissions. */
    }
    output->stream = fdopen(file, "w+b");
    if (!output->stream) {
        const int error = errno;
        (void)close(file);
        (void)unlink(output->temporary);
        return gp_file_fail(context, "write", error);
    }
    return GPYR_OK;
}

gpyr_status gp_output_open(gpyr_context *context, const char *path, gp_output *output) {
    char *paths = gp_alloc(context, 2, PATH_MAX);
    if (!paths) {
        return GPYR_ERROR_MEMORY;
    }
    gp_output made = {.target = paths, .temporary = paths + PATH_MAX};
    const gpyr_status status = start_output(context, path, &made);
    if (status == GPYR_OK) {
        *output = made;
    } else {
        gp_free(paths);
    }
    return status;
}

static bool reaches_disk(FILE *stream) {
    /* EINVAL says that the file system cannot sync, which is no reason to refuse it. */
    return fflush(stream) == 0 && !ferror(stream) &&
           (fsync(fileno(stream)) == 0 || errno == EINVAL);
}

gpyr_status gp_output_close(gpyr_context *context, gp_output *output, gpyr_status status) {
    if (!output->stream) {
        return status;
    }
    if (status == GPYR_OK && !reaches_disk(output->stream)) {
        status = gp_file_fail(context, "write", errno);
    }
    if (fclose(output->stream) != 0 && status == GPYR_OK) {
        status = gp_file_fail(context, "write", errno);
    }
    if (status == GPYR_OK && rename(output->temporary, output->target) != 0) {
        status = gp_file_fail(context, "replace the file", errno);
    }
    if (status != GPYR_OK) {
        (void)unlink(output->temporary);
    }
    gp_free(output->target);
    *output = (gp_output){0};
    return status;
}
