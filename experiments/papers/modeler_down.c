/* The modeler paper's way down: Figs. 17 to 20. Every panel is a stage of a replay, so each marked
 * cell is one that was removed or contracted. */
#include "experiments/papers/plate.h"

#include <gpyr/shapes.h>

typedef struct shown_step {
    const char *title;
    gpyr_replay_step step;
} shown_step;

typedef struct figure {
    const char *name, *file, *caption;
    const char *pixels;       /* what the polygons should give */
    gpyr_point corners[2][8]; /* of the polygons labelled 1 and 2 */
    int64_t counts[2];
    const char *operations; /* the name of those of the step that it is about */
    gpyr_replay_step step;
    shown_step before[3], after;
} figure;

#define BORDER_LEVEL                                                                               \
    { "border level", GPYR_REPLAY_BORDER }

static const figure insertion = {"Fig. 17",
                                 "fig17",
                                 "Fig. 17: an edge gets a vertex in each square that it crosses",
                                 "00000 00001 01111 11111",
                                 {{{0, 3, 0}, {5, 1, 0}, {5, 4, 0}, {0, 4, 0}}},
                                 {4},
                                 NULL,
                                 GPYR_REPLAY_INSERT_VERTICES,
                                 {{"(a) the edges", GPYR_REPLAY_INSERT_VERTICES},
                                  {"(b) vertices inserted", GPYR_REPLAY_CONTRACT_EDGES}},
                                 BORDER_LEVEL};

static const figure collapsing[] = {
    {"Fig. 18",
     "fig18",
     "Fig. 18: an edge within one square is contracted",
     "000 010 000",
     {{{0.7, 0.7, 0}, {1.7, 0.6, 0}, {2.4, 1.3, 0}, {1.9, 2.3, 0}, {0.8, 2.2, 0}}},
     {5},
     "1-contractions",
     GPYR_REPLAY_CONTRACT_EDGES,
     {{"1-contraction", GPYR_REPLAY_CONTRACT_EDGES}, {"the result", GPYR_REPLAY_PINCH}},
     BORDER_LEVEL},
    {"Fig. 19(c)",
     "fig19",
     "Fig. 19(c): two edges with the same linels, and the two faces between them",
     "002 002",
     {{{1.6, 0, 0}, {2.4, 0, 0}, {2, 2, 0}}, {{2.4, 0, 0}, {3, 0, 0}, {3, 2, 0}, {2, 2, 0}}},
     {3, 4},
     "2-contractions",
     GPYR_REPLAY_CONTRACT_FACES,
     {{"Euclidean level", GPYR_REPLAY_REMOVE_VERTICES},
      {"1-contraction", GPYR_REPLAY_CONTRACT_EDGES},
      {"pinch, 2-contractions", GPYR_REPLAY_CONTRACT_FACES}},
     BORDER_LEVEL},
    {"Fig. 19(d)",
     "fig19d",
     "Fig. 19(d): a face that holds no pixel centre",
     "002 002",
     {{{1.6, 0, 0}, {2.4, 0, 0}, {2, 1, 0}},
      {{2.4, 0, 0}, {3, 0, 0}, {3, 2, 0}, {2, 2, 0}, {2, 1, 0}}},
     {3, 5},
     "2-contractions",
     GPYR_REPLAY_CONTRACT_FACES,
     {{"Euclidean level", GPYR_REPLAY_REMOVE_VERTICES},
      {"1-contraction", GPYR_REPLAY_CONTRACT_EDGES},
      {"2-contraction", GPYR_REPLAY_CONTRACT_FACES}},
     BORDER_LEVEL},
    {"Fig. 20",
     "fig20",
     "Fig. 20: of the vertices within one square, the first and last stay",
     "000 010 000",
     {{{0.7, 0.7, 0},
       {1.55, 0.55, 0},
       {2.1, 0.55, 0},
       {2.45, 0.95, 0},
       {2.3, 1.45, 0},
       {1.1, 2.3, 0}}},
     {6},
     NULL,
     GPYR_REPLAY_REMOVE_VERTICES,
     {{"0-removals", GPYR_REPLAY_REMOVE_VERTICES}},
     {"analytical level", GPYR_REPLAY_INSERT_VERTICES}}};

typedef struct work {
    gpyr_image *pixels;
    gpyr_pyramid *down, *up;
    gpyr_replay *replay;
} work;

static gpyr_status build(gpyr_context *context, const figure *shown, work *job) {
    GP_TRY(gp_image_of_digits(context, shown->pixels, &job->pixels));
    GP_TRY(gpyr_modeler_build(context, job->pixels, &job->up));
    const int64_t *shape = gpyr_image_layout(job->pixels)->shape;
    const gpyr_ring rings[] = {{shown->corners[0], shown->counts[0]},
                               {shown->corners[1], shown->counts[1]}};
    const gpyr_shape items[] = {{.rings = rings, .ring_count = 1, .label = 1},
                                {.rings = rings + 1, .ring_count = 1, .label = 2}};
    const gpyr_shapes shapes = {
        .items = items, .count = 1 + (shown->counts[1] > 0), .width = shape[1], .height = shape[0]};
    GP_TRY(gpyr_modeler_build_from_shapes(context, &shapes, &job->down));
    return gpyr_replay_create(context, job->down, &job->replay);
}

/* How many vertices of degree two the stage has in the square about (2, 1). */
static int64_t vertices_in_square(const gpyr_replay_stage *stage) {
    int64_t darts = 0;
    GPYR_FOR_EACH_DART (dart, stage->map) {
        const gpyr_point at = stage->vertices[dart];
        darts += at.x > 1.5 && at.x < 2.5 && at.y > 0.5 && at.y < 1.5;
    }
    return darts / 4;
}

static gpyr_status check(gpyr_context *context, gp_trial *trial, const figure *shown,
                         const work *job) {
    const gpyr_replay_stage *last = gpyr_replay_get(job->replay, shown->after.step);
    if (shown->step == GPYR_REPLAY_REMOVE_VERTICES) {
        GP_TRY(gp_report_number(context, trial, "Fig. 20: vertices left of those within one square",
                                "value", vertices_in_square(last)));
        return gp_report_isomorphic(context, trial, "Fig. 20: the result is the analytical level",
                                    last->map, gpyr_pyramid_map(job->down, GPYR_LEVEL_ANALYTICAL));
    }
    if (shown->operations) {
        GP_TRY(gp_report_number(context, trial,
                                gp_write_words("%s: %s", shown->name, shown->operations).text,
                                "value", gpyr_replay_get(job->replay, shown->step)->operations));
    }
    GP_TRY(gp_report_isomorphic(
        context, trial, gp_write_words("%s: the result is the border level", shown->name).text,
        last->map, gpyr_pyramid_map(job->down, GPYR_LEVEL_BORDER)));
    return gp_report_isomorphic(
        context, trial,
        gp_write_words("%s: the result is the map of the expected pixels", shown->name).text,
        last->map, gpyr_pyramid_map(job->up, GPYR_LEVEL_BORDER));
}

static gp_panel panel_of(const work *job, shown_step shown) {
    return (gp_panel){shown.title, job->down, .replay = job->replay, .step = shown.step,
                      .squares = true};
}

static gpyr_status draw(gpyr_context *context, gp_trial *trial, const figure *shown,
                        const work *job) {
    gp_panel panels[GP_LENGTH(shown->before) + 1] = {0};
    for (size_t k = 0; k < GP_LENGTH(shown->before) && shown->before[k].title; k++) {
        panels[k] = panel_of(job, shown->before[k]);
        panels[k].segments = shown->step == GPYR_REPLAY_INSERT_VERTICES;
    }
    GP_TRY(gp_draw_plate(context, trial, gp_write_words("%s-before", shown->file).text,
                         shown->caption, panels));
    return gp_draw_plate(context, trial, gp_write_words("%s-after", shown->file).text,
                         "What that leaves", (gp_panel[]){panel_of(job, shown->after), {0}});
}

static gpyr_status show(gpyr_context *context, gp_trial *trial, const figure *shown) {
    work job = {0};
    gpyr_status status = build(context, shown, &job);
    status = status == GPYR_OK ? check(context, trial, shown, &job) : status;
    status = status == GPYR_OK ? draw(context, trial, shown, &job) : status;
    gpyr_replay_free(job.replay);
    gpyr_pyramid_free(job.down);
    gpyr_pyramid_free(job.up);
    gpyr_image_free(job.pixels);
    return status;
}

static gpyr_status digitisation(gpyr_context *context, gp_trial *trial) {
    return show(context, trial, &insertion);
}

static gpyr_status collapses(gpyr_context *context, gp_trial *trial) {
    for (size_t k = 0; k < GP_LENGTH(collapsing); k++) {
        GP_TRY(show(context, trial, &collapsing[k]));
    }
    return GPYR_OK;
}

#define REPLAYED                                                                                   \
    "The polygons are ours, made to fit the captions, and the grey squares are those about the "   \
    "pointels. Each panel is a stage of gpyr_replay_create(), with the kernel that it applies. "   \
    "The last map must be isomorphic to the level that gpyr builds directly and, if it is a "      \
    "border level, to the one built upward from the pixels that the polygons should give. "

const gp_experiment gp_modeler_digitisation = {
    .name = "modeler-digitisation",
    .title = "Modeler, Fig. 17: an edge becomes its linels",
    .paper = GP_PAPER_MODELER,
    .method = REPLAYED "The slanted edge's squares are filled, and its two bounds drawn.",
    .run = digitisation,
    .basis = GP_EXAMPLE};

const gp_experiment gp_modeler_collapses = {
    .name = "modeler-collapses",
    .title = "Modeler, Figs. 18 to 20: what collapses on the way down",
    .paper = GP_PAPER_MODELER,
    .method = REPLAYED "A disk marks a contracted edge, a filled square a contracted face, and an "
                       "empty square a removed vertex. A pinch, which the paper leaves unsaid, "
                       "joins two vertices of one square.",
    .run = collapses,
    .basis = GP_EXAMPLE};
