#include "io/jobs/settings.h"

#include "io/text/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const gpyr_option *find_option(const gpyr_option_group *group, const char *name) {
    const gpyr_option *it = group->options;
    while (it->name && strcmp(it->name, name) != 0) {
        it++;
    }
    return it->name ? it : NULL;
}

gpyr_status gp_settings_check(const gp_job *job, const gpyr_option_group *const *groups) {
    for (const gpyr_setting *it = job->settings; it && it->name; it++) {
        const gpyr_option *found = NULL;
        for (int k = 0; !found && groups[k]; k++) {
            found = find_option(groups[k], it->name);
        }
        if (!found) {
            return GP_MISUSE(job, "unknown option '--%.64s'", it->name);
        }
        if (!it->value || (!found->value && *it->value)) {
            return GP_MISUSE(job, "--%s takes %s", it->name,
                             found->value ? "a value" : "no value, so give it an empty one");
        }
        if (gp_setting(&(gp_job){.settings = it + 1}, it->name)) {
            return GP_MISUSE(job, "--%s is given twice", it->name);
        }
    }
    return GPYR_OK;
}

const char *gp_setting(const gp_job *job, const char *name) {
    for (const gpyr_setting *it = job->settings; it && it->name; it++) {
        if (strcmp(it->name, name) == 0) {
            return it->value;
        }
    }
    return NULL;
}

gpyr_status gp_refuse_value(const gp_job *job, const char *name, const char *wanted) {
    return GP_MISUSE(job, "--%s takes %s, not '%.200s'", name, wanted, gp_setting(job, name));
}

/* Reads a whole number up to one of `stops` or the end, and moves there. */
static bool read_whole(const char **text, const char *stops, gp_decimal *number) {
    const char *start = *text;
    *text += strcspn(start, stops);
    return gp_decimal_parse(start, *text, number) && number->is_label;
}

gpyr_status gp_setting_count(const gp_job *job, const char *name, uint64_t least, uint64_t most,
                             uint64_t *value) {
    const char *text = gp_setting(job, name);
    gp_decimal number = {.label = *value};
    if (text && (!read_whole(&text, "", &number) || number.negative || number.label < least ||
                 number.label > most)) {
        char wanted[80];
        (void)snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64, least,
                       most);
        return gp_refuse_value(job, name, wanted);
    }
    *value = number.label;
    return GPYR_OK;
}

gpyr_status gp_setting_positive(const gp_job *job, const char *name, double *value) {
    const char *text = gp_setting(job, name);
    gp_decimal number = {.real = *value};
    if (text && !(gp_decimal_parse(text, text + strlen(text), &number) && number.real > 0 &&
                  isfinite(number.real))) {
        return gp_refuse_value(job, name, "a positive number");
    }
    *value = number.real;
    return GPYR_OK;
}

gpyr_status gp_setting_choice(const gp_job *job, const char *name, const char *const *words,
                              int *value) {
    const char *text = gp_setting(job, name);
    gp_phrase wanted = {0};
    for (int k = 0; text && words[k]; k++) {
        if (strcmp(text, words[k]) == 0) {
            *value = k;
            return GPYR_OK;
        }
        gp_phrase_add(&wanted, words[k], strlen(words[k]));
    }
    return text ? gp_refuse_value(job, name, wanted.text) : GPYR_OK;
}

gpyr_status gp_setting_list(const gp_job *job, const char *name, gpyr_list *values) {
    for (const char *text = gp_setting(job, name); text; text = *text ? text + 1 : NULL) {
        gp_decimal number;
        if (!read_whole(&text, ",", &number)) {
            return gp_refuse_value(job, name, "whole numbers with commas between them");
        }
        GP_TRY(gp_list_push(job->context, values, (int64_t)number.label));
    }
    return GPYR_OK;
}

gpyr_status gp_setting_size(const gp_job *job, const char *name, int64_t size[3], int *count) {
    *count = 0;
    for (const char *text = gp_setting(job, name); text; text = *text ? text + 1 : NULL) {
        gp_decimal side;
        if (*count == 3 || !read_whole(&text, "xX", &side) || side.label - 1 >= INT64_MAX ||
            (*count == 0 && !*text)) {
            return gp_refuse_value(job, name, "WIDTHxHEIGHT in pixels, such as 640x480");
        }
        size[(*count)++] = (int64_t)side.label;
    }
    return GPYR_OK;
}

bool gp_has_word(const char *words, const char *word) {
    for (; *words; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        if (length == strlen(word) && memcmp(words, word, length) == 0) {
            return true;
        }
        words += length;
    }
    return false;
}

gpyr_status gp_refuse_settings(const gp_job *job, const char *names, const char *place) {
    for (const gpyr_setting *it = job->settings; it && it->name; it++) {
        if (gp_has_word(names, it->name)) {
            return GP_MISUSE(job, "--%s only goes with %s", it->name, place);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_refuse_group(const gp_job *job, const gpyr_option_group *group, const char *place) {
    for (const gpyr_option *it = group->options; it->name; it++) {
        GP_TRY(gp_refuse_settings(job, it->name, place));
    }
    return GPYR_OK;
}

void gp_phrase_add(gp_phrase *phrase, const char *item, size_t length) {
    char *joint = phrase->text + phrase->last;
    if (phrase->last > 0 && strncmp(joint, " or ", 4) == 0) {
        memmove(joint + 2, joint + 4, strlen(joint + 4) + 1);
        joint[0] = ',';
        joint[1] = ' ';
    }
    phrase->last = strlen(phrase->text);
    (void)snprintf(phrase->text + phrase->last, sizeof phrase->text - phrase->last, "%s%.*s",
                   phrase->last > 0 ? " or " : "", (int)length, item);
}
