/* Failed allocations, cancelling, kills and full disks; and what becomes of the file replaced. */
#include "tests/io/hdf5/specimens.h"

#include <fcntl.h>
#include <hdf5.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct trial {
    const specimen *kind;
    const char *path;
} trial;

static gpyr_status build_and_save(gpyr_context *context, void *user) {
    const trial *job = user;
    gpyr_pyramid *pyramid = NULL;
    gpyr_status status = job->kind->build(context, &pyramid);
    status = status == GPYR_OK ? gpyr_pyramid_save(context, pyramid, job->path) : status;
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status load_whole(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status = gpyr_pyramid_load(context, ((trial *)user)->path, NULL, &pyramid);
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status load_top(gpyr_context *context, void *user) {
    gpyr_map *map = NULL;
    const gpyr_status status =
        gpyr_pyramid_load_level(context, ((trial *)user)->path, GPYR_NONE, NULL, &map);
    gpyr_map_free(map);
    return status;
}

static gpyr_status load_info(gpyr_context *context, void *user) {
    gpyr_info *info = NULL;
    const gpyr_status status = gpyr_info_load(context, ((trial *)user)->path, NULL, &info);
    gpyr_info_free(info);
    return status;
}

static gpyr_status describe(gpyr_context *context, void *user) {
    gpyr_info *info = NULL;
    const gpyr_status status = gpyr_info_create(context, user, &info);
    gpyr_info_free(info);
    return status;
}

static gpyr_status compare(gpyr_context *context, void *user) {
    return gpyr_pyramid_equal(context, user, user, &(bool){false});
}

Test(faults, each_allocation) {
    for (const specimen *it = specimens; it->name; it++) {
        trial job = {it, scratch_path("file")};
        if (!it->minor) {
            fail_each_allocation(build_and_save, &job);
            fail_each_allocation(load_whole, &job);
            fail_each_allocation(load_info, &job);
        }
        if (strcmp(it->name, "custom-stored") == 0 || strcmp(it->name, "modeler-border") == 0) {
            assert_ok(build_and_save(test_context(), &job));
            fail_each_allocation(load_top, &job);
        }
    }
    gpyr_pyramid *pyramid = build_specimen("modeler");
    fail_each_allocation(compare, pyramid);
    fail_each_allocation(describe, pyramid);
    gpyr_pyramid_free(pyramid);
    cr_assert_eq(count_scratch_files(), 1);
    cr_assert_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
}

static void assert_old(const char *path) {
    const gp_bytes bytes = bytes_of_file(path);
    cr_assert_str_eq(bytes.data, "old");
    gp_free(bytes.data);
}

Test(faults, cancelling_at_each_report) {
    gpyr_pyramid *pyramid = build_specimen("modeler"), *loaded = NULL;
    const char *path = file_of_literal("file", "old");
    int left = 0, allowed = 0;
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.progress = count_down, .user = &left},
                                  &context));
    for (; gpyr_pyramid_save(context, pyramid, path) == GPYR_ERROR_CANCELLED; left = ++allowed) {
        assert_old(path);
    }
    cr_assert(allowed > 3 && count_scratch_files() == 1);
    left = allowed = 0;
    while (gpyr_pyramid_load(context, path, NULL, &loaded) == GPYR_ERROR_CANCELLED) {
        left = ++allowed;
    }
    cr_assert(allowed > 3 && loaded);
    gpyr_pyramid_free(loaded);
    cr_assert_eq(gpyr_context_memory_used(context), 0);
    gpyr_context_free(context);
    gpyr_pyramid_free(pyramid);
}

static gpyr_status save_within(const gpyr_pyramid *pyramid, const char *path, rlim_t bytes) {
    struct rlimit old;
    (void)getrlimit(RLIMIT_FSIZE, &old);
    (void)setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, old.rlim_max});
    const gpyr_status status = gpyr_pyramid_save(test_context(), pyramid, path);
    (void)setrlimit(RLIMIT_FSIZE, &old);
    return status;
}

Test(faults, a_full_disk_leaves_the_old_file) {
    gpyr_pyramid *pyramid = build_specimen("modeler");
    struct stat whole;
    cr_assert_eq(stat(save_specimen("modeler"), &whole), 0);
    const char *path = file_of_literal("file", "old");
    (void)signal(SIGXFSZ, SIG_IGN);
    for (off_t room = whole.st_size - 1; room >= 0; room -= 2000) {
        assert_fails(save_within(pyramid, path, (rlim_t)room), GPYR_ERROR_FILE, "too large");
        assert_old(path);
    }
    cr_assert_eq(count_scratch_files(), 2);
    assert_ok(save_within(pyramid, path, (rlim_t)whole.st_size));
    gpyr_pyramid_free(pyramid);
}

static void kill_self(int number) {
    (void)number;
    (void)raise(SIGKILL);
}

static bool has_unnamed_files(void) {
    gp_output output;
    assert_ok(gp_output_open(test_context(), scratch_path("probe"), &output));
    const bool unnamed = !output.temporary[0];
    (void)gp_output_close(test_context(), &output, GPYR_ERROR_CANCELLED);
    return unnamed;
}

Test(faults, a_kill_while_writing_leaves_the_old_file) {
    gpyr_pyramid *pyramid = build_specimen("modeler");
    const char *path = file_of_literal("file", "old");
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, kill_self);
        _exit(save_within(pyramid, path, 3000));
    }
    int end = 0;
    cr_assert(waitpid(child, &end, 0) == child && WIFSIGNALED(end) && WTERMSIG(end) == SIGKILL);
    assert_old(path);
    cr_assert_eq(count_scratch_files(), has_unnamed_files() ? 1 : 2);
    gpyr_pyramid_free(pyramid);
}

static gpyr_status write_new(const char *path) {
    gp_output output;
    GP_TRY(gp_output_open(test_context(), path, &output));
    (void)fputs("new", output.stream);
    return gp_output_close(test_context(), &output, GPYR_OK);
}

static void assert_holds(const char *path, const char *text, mode_t mode) {
    const gp_bytes bytes = bytes_of_file(path);
    struct stat facts;
    cr_assert(lstat(path, &facts) == 0 && facts.st_mode == (S_IFREG | mode));
    cr_assert_str_eq(bytes.data, text);
    gp_free(bytes.data);
}

Test(output, permissions_and_links_are_kept) {
    umask(027);
    const char *path = file_of_literal("file", "old"), *link = scratch_path("link");
    cr_assert(chmod(path, 0604) == 0 && symlink("file", link) == 0);
    assert_ok(write_new(link));
    assert_holds(path, "new", 0604);
    cr_assert_eq(unlink(path), 0);
    assert_ok(write_new(link));
    assert_holds(path, "new", 0640);
    cr_assert(count_scratch_files() == 2 && chmod(path, 0444) == 0);
    cr_assert_eq(write_new(path), geteuid() == 0 ? GPYR_OK : GPYR_ERROR_FILE);
}

Test(output, paths_that_cannot_be_written) {
    cr_assert_eq(symlink("loop", scratch_path("loop")), 0);
    assert_fails(write_new(scratch_path("loop")), GPYR_ERROR_FILE, "symbolic links");
    assert_fails(write_new(scratch_path("")), GPYR_ERROR_FILE, "directory");
    assert_fails(write_new(scratch_path("absent/file")), GPYR_ERROR_FILE, "No such file");
    assert_fails(write_new(""), GPYR_ERROR_FILE, "No such file");
    cr_assert_eq(count_scratch_files(), 1);
}

Test(output, pipes_and_open_files_are_written_not_replaced) {
    const char *fifo = scratch_path("fifo");
    cr_assert_eq(mkfifo(fifo, 0600), 0);
    const int reader = open(fifo, O_RDONLY | O_NONBLOCK);
    char text[32] = "";
    assert_ok(write_new(fifo));
    cr_assert(read(reader, text, sizeof text) == 3 && strcmp(text, "new") == 0);

    /* As after "gpyr ... -o /dev/stdout >> log". */
    const char *log = file_of_literal("log", "old");
    const int appender = open(log, O_WRONLY | O_APPEND);
    (void)snprintf(text, sizeof text, "/dev/fd/%d", appender);
    cr_assert(symlink(text, scratch_path("stdout")) == 0 && chmod(log, 0600) == 0);
    assert_ok(write_new(scratch_path("stdout")));
    assert_holds(log, "oldnew", 0600);
    cr_assert(close(appender) == 0 && close(reader) == 0);
}
