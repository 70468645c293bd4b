/* Reading a whole file, and replacing one atomically. Messages name the cause but not the file:
 * the public function puts its path in front, once, with gp_blame(). */
#ifndef IO_FILE_FILE_H
#define IO_FILE_FILE_H

#include "gmap/base.h"

#include <stdio.h>
#include <sys/types.h>

/* Bytes with a NUL after them; release `data` with gp_free(). */
typedef struct gp_bytes {
    char *data;
    int64_t size;
} gp_bytes;

/* GPYR_ERROR_FILE with the message "cannot <action>: <what the errno value means>". */
gpyr_status gp_file_fail(gpyr_context *context, const char *action, int error);

/* The same for what is not a regular file, given its mode. */
gpyr_status gp_file_refuse_kind(gpyr_context *context, const char *action, mode_t mode);

/* Whether the budget and the system have this many more bytes, before work that will need them. */
gpyr_status gp_require_room(gpyr_context *context, int64_t bytes);

/* Reads a regular file or a pipe to its end. */
gpyr_status gp_file_read(gpyr_context *context, const char *path, gp_bytes *bytes);

/* A file being written beside its target, so that a kill or a full disk leaves the old one. It
 * takes the old one's owner and permissions, and a symbolic link to that stays a link. */
typedef struct gp_output {
    FILE *stream;
    char *temporary; /* its path; empty while it has none */
    char *target;
    bool direct; /* the target is a pipe, a device or like /dev/stdout, and is itself written */
} gp_output;

gpyr_status gp_output_open(gpyr_context *context, const char *path, gp_output *output);

/* Has the disk start on what a stream has written, so that syncing it later takes less long. */
void gp_start_syncing(FILE *stream);

/* Puts what was written on the disk, so that only renaming is left for gp_output_close(). */
gpyr_status gp_output_sync(gpyr_context *context, const gp_output *output);

/* If `status` is GPYR_OK and the stream had no error, syncs the file, renames it over the
 * target and syncs the folder; otherwise deletes it. Returns the final status. */
gpyr_status gp_output_close(gpyr_context *context, gp_output *output, gpyr_status status);

#endif
