/* Meer, "Stochastic image pyramids", CVGIP 45, 1989: the regions that draw a local maximum
 * survive, and so on among those that have no surviving neighbour yet. */
#include <gpyr/irregular.h>

gpyr_status gpyr_rule_stochastic(gpyr_context *context, gpyr_round *round) {
    double *draw = gpyr_round_allocate(context, round, round->region_count + 1, sizeof *draw);
    if (!draw) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t region = 1; region <= round->region_count; region++) {
        draw[region] = gpyr_round_random(round);
    }
    return gpyr_round_decimate(context, round, draw);
}
