/* The naive algorithm against the optimal one. Seconds do not carry over from one machine to
 * another, but this ratio largely does. */
#include "experiments/papers/measure.h"

#include <gpyr/invariants.h>
#include <string.h>

enum { NAIVE, OPTIMAL, TOP = 3 };

/* Fictive edges may lie anywhere on their faces, so two right 3D maps need not be isomorphic. */
static gpyr_status compare(gpyr_context *context, gpyr_pyramid *const made[2], bool *same) {
    if (gpyr_pyramid_dimension(made[NAIVE]) == 2) {
        return gpyr_map_isomorphic(context, gpyr_pyramid_map(made[NAIVE], TOP),
                                   gpyr_pyramid_map(made[OPTIMAL], TOP), same);
    }
    int64_t cells[2][4];
    GP_TRY(gpyr_pyramid_count_cells(context, made[NAIVE], TOP, cells[NAIVE]));
    GP_TRY(gpyr_pyramid_count_cells(context, made[OPTIMAL], TOP, cells[OPTIMAL]));
    *same = memcmp(cells[NAIVE], cells[OPTIMAL], sizeof cells[0]) == 0;
    return GPYR_OK;
}

static gpyr_status race(gpyr_context *context, gp_trial *trial, const gpyr_image *image,
                        gp_wording column, gpyr_pyramid *made[2]) {
    gp_cost cost[2];
    const gp_milestone stage = {column.text, 0, 1};
    GP_TRY(gp_measure_build(context, trial, image, GP_NAIVE, stage, &cost[NAIVE], &made[NAIVE]));
    GP_TRY(gp_measure_build(context, trial, image, TOP, stage, &cost[OPTIMAL], &made[OPTIMAL]));
    bool same = false;
    GP_TRY(compare(context, made, &same));
    const double slow = cost[NAIVE].seconds[GP_ALL_STEPS];
    const double fast = cost[OPTIMAL].seconds[GP_ALL_STEPS];
    gp_result results[] = {
        {.row = {"Naive time"}, .value = slow, .unit = "s", .real_bytes = cost[NAIVE].peak},
        {.row = {"Optimal time"}, .value = fast, .unit = "s", .real_bytes = cost[OPTIMAL].peak},
        {.row = {"Naive against optimal"}, .value = slow / fast, .unit = GP_RATIO_OF_TIMES}};
    for (size_t k = 0; k < GP_LENGTH(results); k++) {
        results[k].column = column;
        results[k].only_comparable = "the paper gives no figure";
        GP_TRY(gp_report(context, trial, results[k]));
    }
    return gp_report(context, trial,
                     (gp_result){.row = {"Same result"},
                                 .column = column,
                                 .words = gp_write_words(same ? "yes" : "no"),
                                 .basis = GP_EXAMPLE});
}

gpyr_status gp_report_race(gpyr_context *context, gp_trial *trial, const gpyr_image *image,
                           gp_wording column) {
    gpyr_pyramid *made[2] = {0};
    gp_parameter(trial, "repeats", gp_repeats(trial));
    const gpyr_status status = race(context, trial, image, column, made);
    gpyr_pyramid_free(made[NAIVE]);
    gpyr_pyramid_free(made[OPTIMAL]);
    return status;
}
