/* A legend is one block: its header, the table of names, then the characters of every text. */
#include "levels/image/legend.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct gp_legend {
    atomic_int_fast64_t holders;
    gp_texts texts;
    gpyr_label_name names[];
};

gp_texts gp_legend_texts(const gp_legend *legend) {
    return legend ? legend->texts : (gp_texts){0};
}

gp_legend *gp_legend_hold(gp_legend *legend) {
    if (legend) {
        legend->holders++;
    }
    return legend;
}

void gp_legend_release(gp_legend *legend) {
    if (legend && --legend->holders == 0) {
        gp_free(legend);
    }
}

static int compare_names(const void *left, const void *right) {
    const gpyr_label_name *a = left, *b = right;
    return (a->label > b->label) - (a->label < b->label);
}

const gpyr_label_name *gp_legend_find(const gp_legend *legend, gpyr_label label) {
    const gpyr_label_name key = {.label = label};
    return legend ? bsearch(&key, legend->names, (size_t)legend->texts.name_count, sizeof key,
                            compare_names)
                  : NULL;
}

static size_t room_for(const char *text) {
    return text ? strlen(text) + 1 : 0;
}

static const char *keep(char **room, const char *text) {
    const size_t size = room_for(text);
    const char *copy = text ? memcpy(*room, text, size) : NULL;
    *room += size;
    return copy;
}

static gp_legend *copy_texts(gpyr_context *context, gp_texts texts) {
    size_t size = sizeof(gp_legend) + room_for(texts.crs);
    for (int64_t i = 0; i < texts.name_count; i++) {
        size += sizeof *texts.names + room_for(texts.names[i].name ? texts.names[i].name : "");
    }
    gp_legend *made = gp_alloc(context, 1, size);
    if (!made) {
        return NULL;
    }
    atomic_init(&made->holders, 1);
    char *room = (char *)(made->names + texts.name_count);
    made->texts = (gp_texts){.names = made->names, .name_count = texts.name_count};
    made->texts.crs = keep(&room, texts.crs);
    for (int64_t i = 0; i < texts.name_count; i++) {
        made->names[i] = texts.names[i];
        made->names[i].name = keep(&room, texts.names[i].name ? texts.names[i].name : "");
    }
    return made;
}

gpyr_status gp_legend_set(gpyr_context *context, gp_legend **legend, gp_texts texts) {
    texts.crs = texts.crs && *texts.crs ? texts.crs : NULL;
    gp_legend *made = NULL;
    if (texts.crs || texts.name_count > 0) {
        made = copy_texts(context, texts);
        if (!made) {
            return GPYR_ERROR_MEMORY;
        }
        qsort(made->names, (size_t)texts.name_count, sizeof *made->names, compare_names);
    }
    for (int64_t i = 1; i < texts.name_count; i++) {
        if (compare_names(made->names + i - 1, made->names + i) == 0) {
            gp_say(context, "\"%.64s\" and \"%.64s\" name the same label", made->names[i - 1].name,
                   made->names[i].name);
            gp_free(made);
            return GPYR_ERROR_ARGUMENT;
        }
    }
    gp_legend_release(*legend);
    *legend = made;
    return GPYR_OK;
}
