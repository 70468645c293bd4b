#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity() */
#include "gmap/machine.h"

#include "gmap/base.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_BYTES = 1024 };

int gp_machine_threads(void) {
    const char *wish = getenv("OMP_NUM_THREADS");
    int64_t count = wish ? strtol(wish, NULL, 10) : 0;
#ifdef __linux__
    cpu_set_t allowed;
    if (count < 1 && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        count = CPU_COUNT(&allowed);
    }
#endif
    count = count < 1 ? sysconf(_SC_NPROCESSORS_ONLN) : count;
    return (int)gp_max(1, gp_min(count, GP_MAX_THREADS));
}

/* INT64_MAX if the file is absent or says "max". */
static int64_t limit_in(const char *root, const char *mount, const char *group, const char *name) {
    char path[2 * PATH_BYTES];
    char text[32] = "";
    (void)snprintf(path, sizeof path, "%s/sys/fs/cgroup%s%s/%s", root, mount, group, name);
    FILE *file = fopen(path, "re");
    if (!file) {
        return INT64_MAX;
    }
    const int64_t limit = fgets(text, sizeof text, file) ? strtoll(text, NULL, 10) : 0;
    (void)fclose(file);
    return limit > 0 ? limit : INT64_MAX;
}

/* A line of /proc/self/cgroup is "0::/a/b" in version 2, and like "4:memory:/a/b" in version 1. */
static int64_t limit_of(const char *root, char *line) {
    const bool unified = strncmp(line, "0::", 3) == 0;
    char *group = unified || strstr(line, ":memory:") ? strchr(line, '/') : NULL;
    int64_t least = INT64_MAX;
    for (char *end = group ? group + strcspn(group, "\n") : NULL; end; end = strrchr(group, '/')) {
        *end = '\0';
        least = gp_min(least, unified ? limit_in(root, "", group, "memory.max")
                                      : limit_in(root, "/memory", group, "memory.limit_in_bytes"));
    }
    return least;
}

int64_t gp_machine_memory(const char *root) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    int64_t least = pages > 0 ? (int64_t)pages * sysconf(_SC_PAGESIZE) : INT64_MAX;
    char line[PATH_BYTES];
    (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    if (groups) {
        while (fgets(line, sizeof line, groups)) {
            least = gp_min(least, limit_of(root, line));
        }
        (void)fclose(groups);
    }
    return least;
}
