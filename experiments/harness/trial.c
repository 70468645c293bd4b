/* What an experiment calls while it runs. */
#include "experiments/harness/harness.h"

#include <stdarg.h>
#include <string.h>

gp_wording gp_write_words(const char *format, ...) {
    gp_wording made;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

void gp_add_word(gp_wording *words, const char *separator, gp_wording word) {
    *words = gp_write_words("%s%s%s", words->text, words->text[0] ? separator : "", word.text);
}

bool gp_is_timed(const gp_result *result) {
    const char *unit = result->unit ? result->unit : "";
    return strcmp(unit, "s") == 0 || strcmp(unit, GP_SHARE_OF_TIME) == 0 ||
           strcmp(unit, GP_RATIO_OF_TIMES) == 0;
}

gpyr_status gp_report(gpyr_context *context, gp_trial *trial, gp_result result) {
    GP_TRY(gp_reserve(context, &trial->lines, &trial->capacity, trial->count + 1, sizeof(gp_line)));
    const gp_basis usual = trial->experiment->basis ? trial->experiment->basis : GP_INDEPENDENT;
    result.basis = result.basis ? result.basis : usual;
    gp_line line = {.result = result, .ours = result.words};
    if (!line.ours.text[0]) {
        /* Seven digits settle every tolerance; a time has no more than three. */
        const int digits = gp_is_timed(&result) && result.value < 999 ? 3 : 7;
        line.ours = gp_write_words("%.*g", digits, result.value);
    }
    trial->lines[trial->count++] = line;
    return GPYR_OK;
}

gpyr_status gp_report_number(gpyr_context *context, gp_trial *trial, const char *row,
                             const char *column, int64_t value) {
    return gp_report(context, trial,
                     (gp_result){.row = gp_write_words("%s", row),
                                 .column = gp_write_words("%s", column),
                                 .value = (double)value,
                                 .is_count = true});
}

gpyr_status gp_report_claim(gpyr_context *context, gp_trial *trial, const char *row,
                            const char *column, bool holds) {
    return gp_report(context, trial,
                     (gp_result){.row = gp_write_words("%s", row),
                                 .column = gp_write_words("%s", column),
                                 .words = gp_write_words(holds ? "yes" : "no")});
}

void gp_parameter(gp_trial *trial, const char *name, int64_t value) {
    for (int k = 0; k < trial->parameter_count; k++) {
        if (strcmp(trial->parameters[k].name, name) == 0) {
            return;
        }
    }
    if (trial->parameter_count < GP_MOST_PARAMETERS) {
        trial->parameters[trial->parameter_count].name = name;
        trial->parameters[trial->parameter_count++].value = value;
    }
}

void gp_remark(gp_trial *trial, const char *format, ...) {
    char text[sizeof trial->remark];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const size_t used = strlen(trial->remark);
    if (!strstr(trial->remark, text) && used + strlen(text) + 2 < sizeof trial->remark) {
        memcpy(stpcpy(trial->remark + used, used > 0 ? "; " : ""), text, strlen(text) + 1);
    }
}

int gp_repeats(const gp_trial *trial) {
    return trial->run->options.once ? 1 : GP_REPEATS;
}

bool gp_is_quick(const gp_trial *trial) {
    return trial->run->options.quick;
}

const char *gp_images_folder(const gp_trial *trial) {
    return trial->run->options.images;
}

void *gp_shared(gpyr_context *context, gp_trial *trial, const char *key, size_t size) {
    for (int k = 0; k < GP_MOST_SHARED; k++) {
        if (!trial->run->shared[k].block) {
            trial->run->shared[k].key = key;
            return trial->run->shared[k].block = gp_alloc_zeroed(context, 1, size);
        }
        if (strcmp(trial->run->shared[k].key, key) == 0) {
            return trial->run->shared[k].block;
        }
    }
    return GP_FAIL(context, NULL, "the experiments share too many measurements");
}

const char *gp_figure(gp_trial *trial, const char *name, const char *caption) {
    const gp_wording file = gp_write_words("%s-%s", trial->experiment->name, name);
    if (trial->figure_count < GP_MOST_FIGURES) {
        trial->figures[trial->figure_count].file = file;
        trial->figures[trial->figure_count++].caption = caption;
    }
    return gp_run_path(trial->run, file.text, ".svg");
}
