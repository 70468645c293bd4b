/* The options of the irregular scheme. */
#include "io/jobs/build.h"

#include <gpyr/image_file.h>

#include <string.h>

enum { MOST_RULES = 16 };

static const gpyr_option options[] = {
    {"rule", "NAME",
     "segment (the best for photographs), watershed, ward, mumford-shah, boundary, components, "
     "mean, stochastic, adaptive or boruvka (the default)"},
    {"by", "NAME", "rule watershed: volume (the default), area or dynamics"},
    {"lab", NULL, "compare colours in CIELAB, as the rule segment always does"},
    {"start", "LABELS", "begin from the regions of this label image, such as superpixels"},
    {"boundary", "IMAGE", "take the strength of borders from this image, such as a detector's"},
    {"forbid", "holes,tunnels", "no region gains a hole (in 3D, a cavity), a tunnel, or either"},
    {"seed", "N", "fixes every random choice; 0 by default"},
    {"threshold", "T",
     "rule mean: merge regions whose means differ by at most T. Rules with costs: stop above T"},
    {"target-regions", "N", "stop merging at N regions"},
    {"encoding", "NAME", "implicit (the default; small) or explicit (every level stored)"},
    {0}};

const gpyr_option_group gp_irregular_options = {"The irregular scheme", options};

static bool rule_is_among(const gpyr_irregular_options *chosen, const char *names) {
    return chosen->rule_name && gp_has_word(names, chosen->rule_name);
}

static gpyr_status read_threshold(const gp_job *job, gpyr_irregular_options *chosen) {
    const char *text = gp_setting(job, "threshold");
    if (!text || !(chosen->rule || chosen->cost ||
                   rule_is_among(chosen, "mean segment watershed ward mumford-shah boundary"))) {
        return gp_refuse_settings(
            job, "threshold", "--rule mean, segment, watershed, ward, mumford-shah or boundary");
    }
    /* The builder takes 0 for no threshold. Merging equal means is the other rule. */
    if (rule_is_among(chosen, "mean") && strchr(text, '0') && text[strspn(text, "0.")] == '\0') {
        chosen->rule_name = "components";
        return GPYR_OK;
    }
    return gp_setting_positive(job, "threshold", &chosen->threshold);
}

static gpyr_status read_constraints(const gp_job *job, gpyr_irregular_options *chosen) {
    for (const char *at = gp_setting(job, "forbid"); at; at = *at ? at + 1 : NULL) {
        const size_t length = strcspn(at, ",");
        if (length == strlen("tunnels") && strncmp(at, "tunnels", length) == 0) {
            chosen->no_tunnels = true;
        } else if ((length == strlen("holes") && strncmp(at, "holes", length) == 0) ||
                   (length == strlen("cavities") && strncmp(at, "cavities", length) == 0)) {
            chosen->no_holes = true;
        } else {
            return gp_refuse_value(job, "forbid", "holes, tunnels or holes,tunnels");
        }
        at += length;
    }
    return GPYR_OK;
}

static gpyr_status read_options(const gp_job *job, gpyr_irregular_options *chosen) {
    static const char *const encodings[] = {"implicit", "explicit", NULL};
    static const char *const extinctions[] = {"volume", "area", "dynamics", NULL};
    const char *rules[MOST_RULES + 1] = {0};
    for (int k = 0; k < MOST_RULES; k++) {
        rules[k] = gpyr_rule_name(k);
    }
    int rule = 0, encoding = GPYR_IMPLICIT, extinction = GPYR_BY_VOLUME;
    uint64_t target = 0;
    GP_TRY(gp_setting_choice(job, "rule", rules, &rule));
    GP_TRY(rule_is_among(chosen, "watershed")
               ? gp_setting_choice(job, "by", extinctions, &extinction)
               : gp_refuse_settings(job, "by", "--rule watershed"));
    GP_TRY(gp_setting_choice(job, "encoding", encodings, &encoding));
    GP_TRY(gp_setting_count(job, "seed", 0, UINT64_MAX, &chosen->seed));
    GP_TRY(gp_setting_count(job, "target-regions", 1, INT64_MAX, &target));
    GP_TRY(read_threshold(job, chosen));
    chosen->encoding = (gpyr_encoding)encoding;
    chosen->extinction = (gpyr_extinction)extinction;
    chosen->target_regions = (int64_t)target;
    chosen->lab = gp_setting(job, "lab") != NULL;
    return read_constraints(job, chosen);
}

/* Reads the image that an option names, unless the source has it in memory. */
static gpyr_status read_companion(const gp_job *job, const char *name, bool intensity,
                                  const gpyr_image **chosen, gpyr_image **read) {
    const char *path = gp_setting(job, name);
    if (!path) {
        return GPYR_OK;
    }
    if (*chosen) {
        return GP_MISUSE(job, "--%s is given both as a file and as an image", name);
    }
    GP_TRY(gpyr_image_read(job->context, path, &(gpyr_image_read_options){.intensity = intensity},
                           read));
    *chosen = *read;
    return GPYR_OK;
}

gpyr_status gp_build_irregular(const gp_job *job, const gpyr_source *source,
                               const gpyr_image *image, gpyr_pyramid **pyramid) {
    gpyr_irregular_options chosen = {.rule = source->rule,
                                     .rule_name = gp_setting(job, "rule"),
                                     .user = source->user,
                                     .cost = source->cost,
                                     .start = source->start,
                                     .boundary = source->boundary};
    GP_TRY(read_options(job, &chosen));
    gpyr_image *start = NULL, *boundary = NULL;
    gpyr_status status = read_companion(job, "start", false, &chosen.start, &start);
    if (status == GPYR_OK) {
        status = read_companion(job, "boundary", true, &chosen.boundary, &boundary);
    }
    if (status == GPYR_OK) {
        status = gpyr_irregular_build(job->context, image, &chosen, pyramid);
    }
    gpyr_image_free(start);
    gpyr_image_free(boundary);
    return status;
}
