/* The parts of a path. Nothing here looks at a file. */
#ifndef IO_FILE_PATH_H
#define IO_FILE_PATH_H

#include <stdbool.h>
#include <string.h>

/* What follows the last slash. */
static inline const char *gp_path_leaf(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The length of what comes before that: the folder, with its slash. */
static inline size_t gp_folder_length(const char *path) {
    return (size_t)(gp_path_leaf(path) - path);
}

/* `extension` is in lower case, and ends at a space or NUL. The path's ASCII letters may be in
 * either case, whatever the locale. */
static inline bool gp_has_extension(const char *path, const char *extension) {
    const size_t length = strcspn(extension, " "), total = strlen(path);
    bool same = total >= length;
    for (size_t i = 0; same && i < length; i++) {
        const char c = path[total - length + i];
        same = (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) == extension[i];
    }
    return same;
}

/* The index of the first of `count` extensions that a path has, or -1. */
static inline int gp_extension_among(const char *path, const char *const *extensions,
                                     size_t count) {
    for (size_t k = 0; k < count; k++) {
        if (gp_has_extension(path, extensions[k])) {
            return (int)k;
        }
    }
    return -1;
}

#endif
