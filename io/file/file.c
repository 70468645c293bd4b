#include "io/file/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_STEP = 16 << 20, PIPE_STEP = 1 << 16 };

gpyr_status gp_file_fail(gpyr_context *context, const char *action, int error) {
    char cause[128] = "unknown error";
    (void)strerror_r(error != 0 ? error : EIO, cause, sizeof cause);
    return GP_FAIL(context, GPYR_ERROR_FILE, "cannot %s: %s", action, cause);
}

gpyr_status gp_file_refuse_kind(gpyr_context *context, const char *action, mode_t mode) {
    return GP_FAIL(context, GPYR_ERROR_FILE, "cannot %s: it is %s", action,
                   S_ISDIR(mode) ? "a directory" : "not a regular file");
}

gpyr_status gp_require_room(gpyr_context *context, int64_t bytes) {
    void *trial = gp_alloc(context, bytes, 1); /* A block that is never touched costs nothing. */
    const gpyr_status status = trial ? GPYR_OK : GPYR_ERROR_MEMORY;
    gp_free(trial);
    return status;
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
        return gp_file_refuse_kind(context, "read", facts.st_mode);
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
