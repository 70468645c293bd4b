/* Sorting lists of ids. */
#include "gmap/base.h"

#include <stdlib.h>

static int compare_ids(const void *a, const void *b) {
    const int64_t first = *(const int64_t *)a;
    const int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

void gp_list_sort(gpyr_list *list, size_t width) {
    if (list->count > 1) {
        qsort(list->items, (size_t)list->count / width, width * sizeof *list->items, compare_ids);
    }
}

void gp_list_sort_unique(gpyr_list *list) {
    gp_list_sort(list, 1);
    int64_t kept = 0;
    for (int64_t i = 0; i < list->count; i++) {
        if (kept == 0 || list->items[i] != list->items[kept - 1]) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
}
