/* The inside of a run: results, their verdicts, and the files that they go to. */
#ifndef EXPERIMENTS_HARNESS_H
#define EXPERIMENTS_HARNESS_H

#include "experiments/harness/experiment.h"

#include <gpyr/reproduce.h>
#include <limits.h>

typedef enum gp_verdict {
    GP_REPRODUCED,
    GP_NEAR,
    GP_COMPARABLE,
    GP_NOT_MEASURED,
    GP_DIFFERS,
    GP_VERDICTS
} gp_verdict;

extern const char *const gp_verdict_names[GP_VERDICTS];
extern const char *const gp_basis_names[GP_EXAMPLE + 1];

/* A result beside its published value. Either text may be empty. */
typedef struct gp_line {
    gp_result result;
    gp_wording published, ours, tolerance, distance;
    gp_verdict verdict;
} gp_line;

enum { GP_MOST_FIGURES = 24, GP_MOST_PARAMETERS = 12, GP_MOST_SHARED = 8 };

typedef struct gp_run_state {
    gpyr_reproduce_options options;
    const char *folder;
    int threads;
    char path[PATH_MAX + 128];
    struct {
        const char *key;
        void *block;
    } shared[GP_MOST_SHARED];
} gp_run_state;

struct gp_trial {
    const gp_experiment *experiment;
    gp_run_state *run;
    gp_line *lines;
    int64_t count, capacity;
    struct {
        gp_wording file;
        const char *caption;
    } figures[GP_MOST_FIGURES];
    int figure_count;
    struct {
        const char *name;
        int64_t value;
    } parameters[GP_MOST_PARAMETERS];
    int parameter_count;
    char remark[512];
};

extern const gp_experiment *const gp_experiments[];

/* gpyr_reproduce() over a list that ends with NULL. */
gpyr_status gp_reproduce(gpyr_context *context, const gp_experiment *const *experiments,
                         const char *folder, const gpyr_reproduce_options *options);

/* The files of published/, which the build embeds. The list ends with a NULL name. */
typedef struct gp_data_file {
    const char *name, *text;
} gp_data_file;
extern const gp_data_file gp_published[];

/* Sets the published values beside the results, and gives each its verdict. */
gpyr_status gp_judge(gpyr_context *context, gp_trial *trial);

/* The numbers of lines: by verdict, and of those reproduced by basis. */
typedef struct gp_line_counts {
    int64_t verdicts[GP_VERDICTS], reproduced[GP_EXAMPLE + 1];
} gp_line_counts;
gp_line_counts gp_count_lines(const gp_trial *trial);

bool gp_is_timed(const gp_result *result);

/* The path of a file of the output folder, valid until the next call. */
const char *gp_run_path(gp_run_state *run, const char *name, const char *extension);

/* Writes such a file atomically. */
gpyr_status gp_write_file(gpyr_context *context, gp_run_state *run, const char *name,
                          const char *extension, void (*write)(FILE *stream, const void *user),
                          const void *user);

gpyr_status gp_draw_plots(gpyr_context *context, gp_trial *trial);

/* The CSV, the Markdown table and the JSON record. */
gpyr_status gp_write_tables(gpyr_context *context, gp_trial *trial);

/* The report page of trials that end with one that has no experiment. */
gpyr_status gp_write_page(gpyr_context *context, gp_run_state *run, const gp_trial *trials);

/* The fields of a line, in the order of gp_headings. */
enum { GP_FIELDS = 10 };
extern const char *const gp_headings[GP_FIELDS];
typedef struct gp_fields {
    const char *text[GP_FIELDS];
    gp_wording real_bytes;
    char note[512];
} gp_fields;
void gp_fields_of(const gp_line *line, gp_fields *fields);

/* A bit for each field that is not empty in some line. */
unsigned gp_fields_in_use(const gp_trial *trial);

typedef struct gp_machine {
    char compiler[96], processor[128];
} gp_machine;
gp_machine gp_describe_machine(void);

#endif
