/* The files of the output folder. */
#include "experiments/harness/harness.h"
#include "io/file/file.h"

#include <dirent.h>
#include <errno.h>

const char *gp_run_path(gp_run_state *run, const char *name, const char *extension) {
    (void)snprintf(run->path, sizeof run->path, "%s/%s%s", run->folder, name, extension);
    return run->path;
}

gpyr_status gp_write_file(gpyr_context *context, gp_run_state *run, const char *name,
                          const char *extension, void (*write)(FILE *stream, const void *user),
                          const void *user) {
    const char *path = gp_run_path(run, name, extension);
    gp_output output = {0};
    gpyr_status status = gp_output_open(context, path, &output);
    if (status == GPYR_OK) {
        write(output.stream, user);
        status = gp_output_close(context, &output, status);
    }
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}

gpyr_status gp_list_pictures(gpyr_context *context, const char *folder, struct dirent ***entries,
                             int *count) {
    *count = scandir(folder, entries, NULL, alphasort);
    if (*count < 0) {
        (void)gp_file_fail(context, "list the pictures", errno);
        gp_blame(context, "%s", folder);
        return GPYR_ERROR_FILE;
    }
    return GPYR_OK;
}
