/* Our side of the comparison with other tools: one task on one input, reported as JSON.
 *
 *     benchmark_ours TASK INPUT.npy THREADS REPEATS
 *
 * Only a task's `work` is timed. Its answers are found afterwards. Slow work is repeated less:
 * it stops after three runs and two seconds. */
#include "measure.h"

#include <gpyr/gpyr.h>

#include <inttypes.h>

enum { MOST_REPEATS = 101, LEAST_REPEATS = 3, ENOUGH_SECONDS = 2 };

typedef struct bench {
    gpyr_context *context;
    gpyr_image *image;
    char path[4096]; /* of the saved pyramid */
    gpyr_pyramid *source;
    gpyr_map *grid;
    gpyr_list inner_edges;

    /* What one run makes. */
    gpyr_pyramid *pyramid;
    gpyr_map *map;
    gpyr_regions *regions;
    gpyr_table *contacts;
    gpyr_polygons *polygons;
} bench;

static void must(const bench *b, gpyr_status status) {
    if (status != GPYR_OK) {
        (void)fprintf(stderr, "%s\n", gpyr_context_message(b->context));
        exit(1);
    }
}

static void border(bench *b) {
    must(b, gpyr_modeler_create(b->context, b->image, &b->pyramid));
    must(b, gpyr_ascent_to_border(b->context, b->pyramid));
}

static void stored_border(bench *b) {
    border(b);
    must(b, gpyr_map_copy(b->context, gpyr_pyramid_map(b->pyramid, 1), &b->map, NULL));
}

static void list_inner_edges(bench *b) {
    border(b);
    gpyr_list origin = {0};
    gpyr_list edges = {0};
    must(b, gpyr_map_copy(b->context, gpyr_pyramid_map(b->pyramid, 0), &b->grid, &origin));
    must(b, gpyr_map_cells(b->context, b->grid, 1, &edges));
    for (int64_t k = 0; k < edges.count; k++) {
        if (gpyr_pyramid_link(b->pyramid, 0, origin.items[edges.items[k]], 1) == GPYR_NONE) {
            must(b, gpyr_list_push(b->context, &b->inner_edges, edges.items[k]));
        }
    }
    gpyr_list_free(&origin);
    gpyr_list_free(&edges);
}

static void definition_5(bench *b) {
    gpyr_kernel *kernel = NULL;
    must(b, gpyr_kernel_create(b->context, b->grid, &kernel));
    must(b, gpyr_kernel_add_disjoint(b->context, kernel, GPYR_REMOVE, 1, &b->inner_edges, NULL));
    must(b, gpyr_kernel_apply(b->context, kernel, &b->map, NULL));
    gpyr_kernel_free(kernel);
}

static void topological(bench *b) {
    must(b, gpyr_topological_build(b->context, b->image, NULL, &b->pyramid));
}

static void tabulate(bench *b) {
    must(b, gpyr_regions_create(b->context, b->pyramid, gpyr_pyramid_level_count(b->pyramid) - 1,
                                &b->regions));
}

static void topological_table(bench *b) {
    topological(b);
    tabulate(b);
}

static void topological_contacts(bench *b) {
    topological(b);
    must(b, gpyr_table_of_contacts(b->context, b->pyramid, 3, &b->contacts));
}

static void modeler(bench *b) {
    must(b, gpyr_modeler_build(b->context, b->image, &b->pyramid));
}

static void polygons(bench *b) {
    modeler(b);
    must(b, gpyr_polygons_create(b->context, b->pyramid, 3, &b->polygons));
}

static void build_source(bench *b) {
    (gpyr_image_layout(b->image)->dimension == 2 ? modeler : topological)(b);
    b->source = b->pyramid;
    b->pyramid = NULL;
}

static void save(bench *b) {
    must(b, gpyr_pyramid_save(b->context, b->source, b->path));
}

static void load(bench *b) {
    must(b, gpyr_pyramid_load(b->context, b->path, &(gpyr_load_options){.trusted = true},
                              &b->pyramid));
}

static void load_validated(bench *b) {
    must(b, gpyr_pyramid_load(b->context, b->path, NULL, &b->pyramid));
}

typedef struct task {
    const char *name;
    void (*prepare)(bench *b);
    void (*work)(bench *b);
} task;

static const task tasks[] = {{"border", NULL, border},
                             {"stored-border", NULL, stored_border},
                             {"definition-5", list_inner_edges, definition_5},
                             {"topological", NULL, topological},
                             {"topological-table", NULL, topological_table},
                             {"topological-contacts", NULL, topological_contacts},
                             {"modeler", NULL, modeler},
                             {"polygons", NULL, polygons},
                             {"save", build_source, save},
                             {"load", NULL, load},
                             {"load-validated", NULL, load_validated},
                             {0}};

static void forget_results(bench *b) {
    b->pyramid = NULL;
    b->map = NULL;
    b->regions = NULL;
    b->contacts = NULL;
    b->polygons = NULL;
}

static void discard_results(bench *b) {
    gpyr_pyramid_free(b->pyramid);
    gpyr_map_free(b->map);
    gpyr_regions_free(b->regions);
    gpyr_table_free(b->contacts);
    gpyr_polygons_free(b->polygons);
    forget_results(b);
}

static int compare_ids(const void *a, const void *b) {
    const int64_t x = *(const int64_t *)a;
    const int64_t y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

/* Labels are below 2^31 here. */
static void list_labels(bench *b, int64_t region, int64_t neighbor, gpyr_list *pairs) {
    const gpyr_label own = gpyr_regions_get(b->regions, region)->label;
    const gpyr_label other = gpyr_regions_get(b->regions, neighbor)->label;
    if (region != 0 && neighbor != 0) {
        const gpyr_label pair = own < other ? own << 32 | other : other << 32 | own;
        must(b, gpyr_list_push(b->context, pairs, (int64_t)pair));
    }
}

/* The edges of the labels' adjacency graph, from the columns if the task made them. */
static int64_t count_adjacent_labels(bench *b) {
    gpyr_list pairs = {0};
    for (int64_t row = 0; b->contacts && row < gpyr_table_row_count(b->contacts); row++) {
        const int64_t *lesser = gpyr_table_column_at(b->contacts, 0)->values;
        const int64_t *greater = gpyr_table_column_at(b->contacts, 1)->values;
        list_labels(b, lesser[row], greater[row], &pairs);
    }
    for (int64_t number = 1; !b->contacts && number <= gpyr_regions_count(b->regions); number++) {
        const gpyr_region *region = gpyr_regions_get(b->regions, number);
        for (int64_t k = 0; k < region->contact_count && region->contacts[k].neighbor < number;
             k++) {
            list_labels(b, number, region->contacts[k].neighbor, &pairs);
        }
    }
    if (pairs.count > 0) {
        qsort(pairs.items, (size_t)pairs.count, sizeof *pairs.items, compare_ids);
    }
    int64_t distinct = 0;
    for (int64_t k = 0; k < pairs.count; k++) {
        distinct += k == 0 || pairs.items[k] != pairs.items[k - 1];
    }
    gpyr_list_free(&pairs);
    return distinct;
}

static void print_answers(bench *b) {
    if (b->map || gpyr_pyramid_level_count(b->pyramid) == 2) {
        int64_t cells[3];
        must(b, gpyr_map_count_cells(b->context, b->map ? b->map : gpyr_pyramid_map(b->pyramid, 1),
                                     cells));
        printf("\"vertices\": %" PRId64 ", \"edges\": %" PRId64 ", \"inner faces\": %" PRId64,
               cells[0], cells[1], cells[2] - 1);
        return;
    }
    if (!b->regions) {
        tabulate(b);
    }
    printf("\"regions\": %" PRId64 ", \"adjacent labels\": %" PRId64,
           gpyr_regions_count(b->regions), count_adjacent_labels(b));
}

/* Runs the task once more on one thread, and exits unless that gives the same. */
static void require_same_on_one_thread(const bench *b, const task *chosen) {
    bench alone = *b;
    forget_results(&alone);
    must(b, gpyr_context_create(&(gpyr_context_options){.threads = 1}, &alone.context));
    chosen->work(&alone);
    bool equal = true;
    if (b->map) {
        equal = gpyr_map_equal(b->map, alone.map);
    } else if (b->pyramid) {
        must(b, gpyr_pyramid_equal(b->context, b->pyramid, alone.pyramid, &equal));
    }
    must(b, equal ? GPYR_OK
                  : gpyr_context_fail(b->context, GPYR_ERROR_INVALID, "one thread disagrees"));
    discard_results(&alone);
    gpyr_context_free(alone.context);
}

static void measure(bench *b, const task *chosen, int repeats) {
    double seconds[MOST_REPEATS];
    double bytes = 0;
    int k = 0;
    for (double total = 0; k < repeats && (k < LEAST_REPEATS || total < ENOUGH_SECONDS); k++) {
        discard_results(b);
        const double resident = k == 0 ? reset_peak() : 0;
        const double start = seconds_now();
        chosen->work(b);
        seconds[k] = seconds_now() - start;
        total += seconds[k];
        bytes = k == 0 ? peak_bytes() - resident : bytes;
    }
    require_same_on_one_thread(b, chosen);
    printf("{\"seconds\": %.9f, \"bytes\": %.0f, \"answers\": {", median(seconds, k), bytes);
    if (b->map || b->pyramid) {
        print_answers(b);
    }
    printf("}}\n");
}

int main(int count, char **words) {
    const task *chosen = tasks;
    while (count == 5 && chosen->name && strcmp(chosen->name, words[1]) != 0) {
        chosen++;
    }
    const long repeats = count == 5 ? strtol(words[4], NULL, 10) : 0;
    if (!chosen->name || repeats < 1 || repeats > MOST_REPEATS) {
        (void)fprintf(stderr, "usage: %s TASK INPUT.npy THREADS REPEATS\n", words[0]);
        return 2;
    }
    bench b = {0};
    const gpyr_context_options options = {.threads = (int)strtol(words[3], NULL, 10)};
    must(&b, gpyr_context_create(&options, &b.context));
    must(&b, gpyr_image_read(b.context, words[2], NULL, &b.image));
    (void)snprintf(b.path, sizeof b.path, "%s.h5", words[2]);
    if (chosen->prepare) {
        chosen->prepare(&b);
    }
    measure(&b, chosen, (int)repeats);
    discard_results(&b);
    gpyr_pyramid_free(b.source);
    gpyr_map_free(b.grid);
    gpyr_list_free(&b.inner_edges);
    gpyr_image_free(b.image);
    gpyr_context_free(b.context);
    return 0;
}
