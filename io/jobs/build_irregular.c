/* The options of the irregular scheme. */
#include "io/jobs/build.h"

#include <string.h>

enum { MOST_RULES = 16 };

static const gpyr_option options[] = {
    {"rule", "NAME", "components, mean, stochastic, adaptive or boruvka (the default)"},
    {"seed", "N", "fixes every random choice; 0 by default"},
    {"threshold", "T", "rule mean: merge regions whose means differ by at most T"},
    {"target-regions", "N", "stop merging at N regions"},
    {"encoding", "NAME", "implicit (the default; small) or explicit (every level stored)"},
    {0}};

const gpyr_option_group gp_irregular_options = {"The irregular scheme", options};

static gpyr_status read_threshold(const gp_job *job, gpyr_irregular_options *chosen) {
    const char *text = gp_setting(job, "threshold");
    if (!text || !chosen->rule_name || strcmp(chosen->rule_name, "mean") != 0) {
        return gp_refuse_settings(job, "threshold", "--rule mean");
    }
    /* The builder takes 0 for no threshold. Merging equal means is the other rule. */
    if (strchr(text, '0') && text[strspn(text, "0.")] == '\0') {
        chosen->rule_name = "components";
        return GPYR_OK;
    }
    return gp_setting_positive(job, "threshold", &chosen->threshold);
}

gpyr_status gp_build_irregular(const gp_job *job, const gpyr_source *source,
                               const gpyr_image *image, gpyr_pyramid **pyramid) {
    static const char *const encodings[] = {"implicit", "explicit", NULL};
    const char *rules[MOST_RULES + 1] = {0};
    for (int k = 0; k < MOST_RULES; k++) {
        rules[k] = gpyr_rule_name(k);
    }
    gpyr_irregular_options chosen = {
        .rule = source->rule, .user = source->user, .rule_name = gp_setting(job, "rule")};
    int rule = 0;
    int encoding = GPYR_IMPLICIT;
    uint64_t target = 0;
    GP_TRY(gp_setting_choice(job, "rule", rules, &rule));
    GP_TRY(gp_setting_choice(job, "encoding", encodings, &encoding));
    GP_TRY(gp_setting_count(job, "seed", 0, UINT64_MAX, &chosen.seed));
    GP_TRY(gp_setting_count(job, "target-regions", 1, INT64_MAX, &target));
    GP_TRY(read_threshold(job, &chosen));
    chosen.encoding = (gpyr_encoding)encoding;
    chosen.target_regions = (int64_t)target;
    return gpyr_irregular_build(job->context, image, &chosen, pyramid);
}
