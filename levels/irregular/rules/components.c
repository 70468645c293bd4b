/* Connected components of equal values, in one round. */
#include <gpyr/irregular.h>

gpyr_status gpyr_rule_components(gpyr_context *context, gpyr_round *round) {
    (void)context;
    for (int64_t k = 0; k < round->contact_count; k++) {
        if (round->contacts[k].contrast == 0) {
            gpyr_round_merge(round, k);
        }
    }
    return GPYR_OK;
}
