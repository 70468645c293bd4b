/* The values of options, from text. */
#ifndef IO_JOBS_SETTINGS_H
#define IO_JOBS_SETTINGS_H

#include "gmap/base.h"

#include <gpyr/jobs.h>

/* What every part of a job is given. */
typedef struct gp_job {
    gpyr_context *context;
    const gpyr_setting *settings;
} gp_job;

#define GP_MISUSE(job, ...) GP_FAIL((job)->context, GPYR_ERROR_USAGE, __VA_ARGS__)

/* Refuses a setting that is in none of the groups, is there twice, or has a value too many. */
gpyr_status gp_settings_check(const gp_job *job, const gpyr_option_group *const *groups);

/* An option's value: NULL if it was not given, and "" if it takes none. */
const char *gp_setting(const gp_job *job, const char *name);

/* These leave `value` as it is if the option was not given. */
gpyr_status gp_setting_count(const gp_job *job, const char *name, uint64_t least, uint64_t most,
                             uint64_t *value);
gpyr_status gp_setting_positive(const gp_job *job, const char *name, double *value);
/* Which of `words`, a list that ends with NULL. */
gpyr_status gp_setting_choice(const gp_job *job, const char *name, const char *const *words,
                              int *value);
/* Appends integers from -2^63 to 2^64 - 1 that commas separate. */
gpyr_status gp_setting_list(const gp_job *job, const char *name, gpyr_list *values);
/* WIDTHxHEIGHT or WIDTHxHEIGHTxDEPTH, x first; `*count` is 0 without the option. */
gpyr_status gp_setting_size(const gp_job *job, const char *name, int64_t size[3], int *count);

/* "--name takes <wanted>, not '<its value>'". */
gpyr_status gp_refuse_value(const gp_job *job, const char *name, const char *wanted);

/* Lists of names and of extensions are texts with spaces between the words. */
bool gp_has_word(const char *words, const char *word);

/* Refuses any option among `names`, since they only go with `place`. */
gpyr_status gp_refuse_settings(const gp_job *job, const char *names, const char *place);

/* The same for the options of a group. */
gpyr_status gp_refuse_group(const gp_job *job, const gpyr_option_group *group, const char *place);

/* A list in words, such as "a, b or c". Start from {0}. */
typedef struct gp_phrase {
    char text[400];
    size_t last; /* where the last item's joint starts; 0 while there is none */
} gp_phrase;

void gp_phrase_add(gp_phrase *phrase, const char *item, size_t length);

#endif
