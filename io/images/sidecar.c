/* The files that a header names. A header is foreign text, so it reaches only its own folder. */
#include "io/file/path.h"
#include "io/images/formats.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool climbs(const char *name) {
    for (const char *part = name; *part; part += strspn(part, "/")) {
        const size_t length = strcspn(part, "/");
        if (length == 2 && strncmp(part, "..", 2) == 0) {
            return true;
        }
        part += length;
    }
    return *name == '/';
}

static gpyr_status refuse_outside(gpyr_context *context) {
    return GP_FAIL(context, GPYR_ERROR_FORMAT,
                   "it is outside the header's folder; put the two side by side");
}

static gpyr_status read_beside(gpyr_context *context, const char *header, const char *name,
                               gp_bytes *bytes) {
    if (climbs(name)) {
        return refuse_outside(context);
    }
    const int length = (int)gp_folder_length(header);
    char path[PATH_MAX], folder[PATH_MAX], target[PATH_MAX];
    if (snprintf(path, sizeof path, "%.*s./%s", length, header, name) >= (int)sizeof path) {
        return gp_file_fail(context, "open", ENAMETOOLONG);
    }
    struct stat facts;
    if (!realpath(path, target) || stat(target, &facts) != 0) {
        return gp_file_fail(context, "open", errno);
    }
    path[length + 1] = '\0';
    if (!realpath(path, folder)) {
        return gp_file_fail(context, "open", errno);
    }
    const size_t inside = strlen(folder);
    if (strncmp(folder, target, inside) != 0 || (inside > 1 && target[inside] != '/')) {
        return refuse_outside(context);
    }
    return S_ISREG(facts.st_mode) ? gp_file_read(context, target, bytes)
                                  : gp_file_refuse_kind(context, "read", facts.st_mode);
}

gpyr_status gp_sidecar_read(gpyr_context *context, const gp_source *source, const char *name,
                            gp_bytes *bytes) {
    const gpyr_status status = source->path ? read_beside(context, source->path, name, bytes)
                                            : GP_FAIL(context, (gpyr_status)GPYR_ERROR_FORMAT,
                                                      "the header is in no folder");
    if (status != GPYR_OK) {
        gp_blame(context, "its data file %s", name);
    }
    return status;
}
