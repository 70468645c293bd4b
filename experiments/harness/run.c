/* Running the chosen experiments one after another. */
#include "experiments/harness/harness.h"
#include "io/file/file.h"

#include <errno.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>

static gpyr_status make_folder(gpyr_context *context, gp_run_state *run) {
    int error = strlen(run->folder) >= PATH_MAX ? ENAMETOOLONG : run->folder[0] ? 0 : ENOENT;
    (void)gp_run_path(run, "", "");
    for (char *slash = run->path; !error && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        error = mkdir(run->path, 0777) == 0 || errno == EEXIST ? 0 : errno;
    }
    if (error) {
        (void)gp_file_fail(context, "make the folder", error);
        gp_blame(context, "%s", run->folder);
    }
    return error ? GPYR_ERROR_FILE : GPYR_OK;
}

static bool is_chosen(const gpyr_reproduce_options *options, const char *name) {
    for (int k = 0; k < options->name_count; k++) {
        if (strcmp(options->names[k], name) == 0) {
            return true;
        }
    }
    return options->name_count == 0;
}

static gpyr_status require_names(gpyr_context *context, const gp_experiment *const *experiments,
                                 const gpyr_reproduce_options *options) {
    for (int k = 0; k < options->name_count; k++) {
        const gp_experiment *const *each = experiments;
        while (*each && strcmp((*each)->name, options->names[k]) != 0) {
            each++;
        }
        if (!*each) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no experiment '%s'",
                           options->names[k]);
        }
    }
    return GPYR_OK;
}

static gpyr_status run_trial(gpyr_context *context, gp_trial *trial) {
    GP_TRY(gp_progress(context, trial->experiment->name, 0, 1));
    GP_TRY(trial->experiment->run(context, trial));
    GP_TRY(gp_judge(context, trial));
    GP_TRY(gp_draw_plots(context, trial));
    return gp_write_tables(context, trial);
}

/* The outcome's three counts are released, so its remark has the others. */
static void tell_outcome(const gp_trial *trial, const gp_line_counts *tally) {
    gp_trial told = {0};
    for (gp_basis basis = GP_FITTED; basis <= GP_EXAMPLE; basis++) {
        if (tally->reproduced[basis] > 0) {
            gp_remark(&told, "%" PRId64 " of those reproduced are '%s'", tally->reproduced[basis],
                      gp_basis_names[basis]);
        }
    }
    const gp_verdict others[] = {GP_NEAR, GP_NOT_MEASURED};
    for (size_t k = 0; k < GP_LENGTH(others); k++) {
        if (tally->verdicts[others[k]] > 0) {
            gp_remark(&told, "%" PRId64 " %s", tally->verdicts[others[k]],
                      gp_verdict_names[others[k]]);
        }
    }
    gp_remark(&told, "%s", trial->remark);
    const gpyr_outcome outcome = {trial->experiment->name, tally->verdicts[GP_REPRODUCED],
                                  tally->verdicts[GP_COMPARABLE], tally->verdicts[GP_DIFFERS],
                                  told.remark};
    trial->run->options.report(trial->run->options.user, &outcome);
}

static gpyr_status run_all(gpyr_context *context, const gp_experiment *const *experiments,
                           gp_run_state *run, gp_trial *trials) {
    GP_TRY(require_names(context, experiments, &run->options));
    GP_TRY(make_folder(context, run));
    int64_t differing = 0;
    for (gp_trial *trial = trials; *experiments; experiments++) {
        if (is_chosen(&run->options, (*experiments)->name)) {
            *trial = (gp_trial){.experiment = *experiments, .run = run};
            GP_TRY(run_trial(context, trial));
            const gp_line_counts tally = gp_count_lines(trial);
            differing += tally.verdicts[GP_DIFFERS];
            if (run->options.report) {
                tell_outcome(trial, &tally);
            }
            trial++;
        }
    }
    GP_TRY(gp_write_page(context, run, trials));
    return differing == 0 ? GPYR_OK
                          : GP_FAIL(context, GPYR_ERROR_INVALID,
                                    "%s: results differ from the papers in %" PRId64 " rows",
                                    gp_run_path(run, "index", ".html"), differing);
}

gpyr_status gp_reproduce(gpyr_context *context, const gp_experiment *const *experiments,
                         const char *folder, const gpyr_reproduce_options *options) {
    int count = 0;
    while (experiments[count]) {
        count++;
    }
    gp_run_state run = {.options = options ? *options : (gpyr_reproduce_options){0},
                        .folder = folder,
                        .threads = gp_threads(context)};
    /* Numbers are printed and parsed in this thread's "C" locale, whatever the caller's. */
    const locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!neutral) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    const locale_t callers = uselocale(neutral);
    gp_trial *trials = gp_alloc_zeroed(context, count + 1, sizeof *trials);
    const gpyr_status status =
        trials ? run_all(context, experiments, &run, trials) : GPYR_ERROR_MEMORY;
    (void)uselocale(callers);
    freelocale(neutral);
    for (int k = 0; trials && k < count; k++) {
        gp_free(trials[k].lines);
    }
    for (int k = 0; k < GP_MOST_SHARED; k++) {
        gp_free(run.shared[k].block);
    }
    gp_free(trials);
    return status;
}
