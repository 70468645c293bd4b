/* Running gnuplot. Each script is kept beside its figure, with its data in it, so that
 * `gnuplot NAME.gp > NAME.svg` draws the figure again. */
#include "experiments/harness/harness.h"
#include "io/file/file.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

typedef struct drawing {
    void (*script)(FILE *stream, const void *user);
    const void *user;
} drawing;

static void write_script(FILE *stream, const void *user) {
    const drawing *job = user;
    (void)fputs("set terminal svg size 800,420 font 'sans,14' background 'white' noenhanced\n"
                "set grid linecolor '#cccccc'\n",
                stream);
    job->script(stream, job->user);
}

/* No shell is involved, and no path reaches gnuplot. False if it is missing or fails. */
static bool run_gnuplot(const char *script, FILE *figure) {
    char name[] = "gnuplot";
    char no_settings[] = "--default-settings";
    char *const words[] = {name, no_settings, NULL};
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    pid_t child = 0;
    const bool started =
        posix_spawn_file_actions_adddup2(&actions, fileno(figure), STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, script, O_RDONLY, 0) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawnp(&child, name, &actions, NULL, words, environ) == 0;
    (void)posix_spawn_file_actions_destroy(&actions);
    int ending = -1;
    while (started && waitpid(child, &ending, 0) < 0 && errno == EINTR) {
    }
    return ending == 0;
}

gpyr_status gp_gnuplot(gpyr_context *context, gp_trial *trial, const char *name,
                       const char *caption, void (*script)(FILE *stream, const void *user),
                       const void *user) {
    gp_run_state *run = trial->run;
    const gp_wording file = gp_write_words("%s-%s", trial->experiment->name, name);
    GP_TRY(gp_write_file(context, run, file.text, ".gp", write_script, &(drawing){script, user}));
    gp_output figure = {0};
    gpyr_status status = gp_output_open(context, gp_run_path(run, file.text, ".svg"), &figure);
    if (status == GPYR_OK && !run_gnuplot(gp_run_path(run, file.text, ".gp"), figure.stream)) {
        gp_remark(trial, "plots not drawn, since gnuplot is missing or failed");
        (void)gp_output_close(context, &figure, GPYR_ERROR_FILE);
        return GPYR_OK;
    }
    status = gp_output_close(context, &figure, status);
    if (status == GPYR_OK) {
        (void)gp_figure(trial, name, caption);
    } else {
        gp_blame(context, "%s", gp_run_path(run, file.text, ".svg"));
    }
    return status;
}
