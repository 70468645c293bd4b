/* The running example of the paper on planar maps. */
#include "experiments/harness/experiment.h"

#include <gpyr/edit_regions.h>
#include <gpyr/svg.h>
#include <gpyr/topological.h>
#include <stdlib.h>

enum { WIDTH = 13, HEIGHT = 10, REGIONS = 7, EDGES = 11, TOP = 3 };

/* The input: an image with the example's topology, whose regions are numbered as in Fig. 7. */
static const char picture[] = "1111111111111"
                              "1222222233331"
                              "1222222233331"
                              "1444444444431"
                              "1445555544431"
                              "1446666644431"
                              "1444444444431"
                              "1111111111111"
                              "1177777777111"
                              "1111111111111";

/* The names of the darts, as in Fig. 1: dart k bounds the first region of its pair, dart -k the
 * second. No two edges lie between the same regions. */
static const int64_t regions_of[EDGES + 1][2] = {{0, 0}, {1, 0}, {1, 2}, {1, 3}, {1, 4}, {4, 3},
                                                 {3, 2}, {2, 4}, {4, 5}, {5, 6}, {4, 6}, {7, 1}};

/* The first and last edge of each connected component. */
static const int components[][2] = {{1, 1}, {8, 10}, {2, 7}, {11, 11}};

typedef gpyr_dart permutation(const gpyr_editor *editor, gpyr_dart dart);

typedef struct example {
    gpyr_image *image;
    gpyr_pyramid *pyramid;
    gpyr_editor *editor;
    gpyr_list list;
    gpyr_dart darts[2 * EDGES + 1]; /* by name plus EDGES */
} example;

static gpyr_status name_darts(gpyr_context *context, example *it) {
    for (int name = -EDGES; name <= EDGES; name++) {
        const int64_t *pair = regions_of[abs(name)];
        const int own = name < 0;
        it->darts[name + EDGES] = GPYR_NONE;
        if (name != 0) {
            GP_TRY(
                gpyr_editor_common_boundary(context, it->editor, pair[own], pair[!own], &it->list));
            it->darts[name + EDGES] = it->list.count == 1 ? it->list.items[0] : GPYR_NONE;
        }
    }
    return GPYR_OK;
}

/* 0 if the dart has no name. */
static int name_of(const example *it, gpyr_dart dart) {
    for (int name = -EDGES; name <= EDGES; name++) {
        if (dart != GPYR_NONE && it->darts[name + EDGES] == dart) {
            return name;
        }
    }
    return 0;
}

/* Each cycle starts at its dart of least magnitude, the positive one first. */
static gp_wording cycles_of(const example *it, permutation *next, const int *edges) {
    gp_wording cycles = {0};
    bool seen[2 * EDGES + 1] = {0};
    for (int k = 2 * edges[0]; k < 2 * edges[1] + 2; k++) {
        gp_wording cycle = {0};
        for (int name = k % 2 ? -(k / 2) : k / 2; !seen[name + EDGES];
             name = name_of(it, next(it->editor, it->darts[name + EDGES]))) {
            seen[name + EDGES] = true;
            gp_add_word(&cycle, " ", gp_write_words("%d", name));
        }
        if (cycle.text[0]) {
            gp_add_word(&cycles, "", gp_write_words("(%s)", cycle.text));
        }
    }
    return cycles;
}

static gpyr_status report(gpyr_context *context, gp_trial *trial, gp_wording row,
                          gp_wording words) {
    return gp_report(context, trial, (gp_result){.row = row, .column = {"value"}, .words = words});
}

static gpyr_status report_permutations(gpyr_context *context, gp_trial *trial, const example *it) {
    for (int k = 0; k < (int)GP_LENGTH(components); k++) {
        GP_TRY(report(context, trial, gp_write_words("sigma %d", k + 1),
                      cycles_of(it, gpyr_editor_sigma, components[k])));
        GP_TRY(report(context, trial, gp_write_words("alpha %d", k + 1),
                      cycles_of(it, gpyr_editor_alpha, components[k])));
    }
    return report(context, trial, (gp_wording){"phi 3"},
                  cycles_of(it, gpyr_editor_phi, components[2]));
}

static gpyr_status report_inclusion(gpyr_context *context, gp_trial *trial, example *it) {
    GP_TRY(gpyr_editor_boundary(context, it->editor, 1, &it->list));
    GP_TRY(gp_report_number(context, trial, "holes of r1", "value", it->list.count - 1));
    for (int region = 1; region <= REGIONS; region++) {
        gp_wording children = {0};
        GP_TRY(gpyr_editor_children(context, it->editor, region, &it->list));
        for (int64_t k = 0; k < it->list.count; k++) {
            gp_add_word(&children, " ", gp_write_words("r%" PRId64, it->list.items[k]));
        }
        if (it->list.count > 0) {
            GP_TRY(report(context, trial, gp_write_words("children of r%d", region), children));
        }
    }
    return GPYR_OK;
}

static gp_wording neighbours_of(const example *it, int region) {
    gp_wording words = {0};
    for (int other = 1; other <= REGIONS; other++) {
        for (gpyr_neighboring mode = GPYR_NEIGHBOR_DIRECT; mode <= GPYR_NEIGHBOR_OUTER; mode++) {
            if (gpyr_editor_are_neighbors(it->editor, region, other, mode)) {
                gp_add_word(&words, " ", gp_write_words("%c:r%d", " DIO"[mode], other));
            }
        }
    }
    return words;
}

static gpyr_status show(gpyr_context *context, gp_trial *trial, example *it) {
    GP_TRY(gpyr_image_create(context, &(gpyr_layout){.dimension = 2, .shape = {HEIGHT, WIDTH}},
                             &it->image));
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        ((uint8_t *)gpyr_image_samples(it->image))[pixel] = (uint8_t)(picture[pixel] - '0');
    }
    GP_TRY(gpyr_topological_build(context, it->image, NULL, &it->pyramid));
    GP_TRY(gpyr_pyramid_write_svg(context, it->pyramid, TOP,
                                  gp_figure(trial, "map", "The example's topological map"),
                                  &(gpyr_svg_options){.view = GPYR_VIEW_DARTS}));
    GP_TRY(gpyr_editor_open(context, it->pyramid, &it->editor));
    GP_TRY(name_darts(context, it));
    GP_TRY(report_permutations(context, trial, it));
    GP_TRY(report_inclusion(context, trial, it));
    for (int region = 1; region <= REGIONS; region++) {
        GP_TRY(report(context, trial, gp_write_words("neighbours of r%d", region),
                      neighbours_of(it, region)));
    }
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, gp_trial *trial) {
    example it = {0};
    const gpyr_status status = show(context, trial, &it);
    gpyr_list_free(&it.list);
    gpyr_pyramid_free(it.pyramid);
    gpyr_image_free(it.image);
    return status;
}

const gp_experiment gp_braquelaire_example = {
    .name = "planar-example",
    .title = "Planar maps: the running example's permutations, inclusion and neighbours",
    .paper = "Braquelaire, Representing and Segmenting 2D Images by Means of Planar Maps with "
             "Discrete Embeddings, LNCS 3434, 2005",
    .method =
        "The image is ours, with the example's topology, and each dart takes the paper's name "
        "from the two regions that it separates, so those names are an input. A cycle starts at "
        "its least dart. D, I and "
        "O are direct, inner and outer neighbours.",
    .run = run};
