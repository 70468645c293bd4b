/* The quick set, and the harness's verdicts. */
#include "experiments/harness/harness.h"
#include "io/file/file.h"
#include "tests/support/files.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct tally {
    int64_t reproduced, comparable, differing;
    char remark[512];
} tally;

static void add_up(void *user, const gpyr_outcome *outcome) {
    tally *sum = user;
    sum->reproduced += outcome->reproduced;
    sum->comparable += outcome->comparable;
    sum->differing += outcome->differing;
    (void)snprintf(sum->remark, sizeof sum->remark, "%s", outcome->remark);
}

/* How often a file of the output has `words`. */
static int occurrences(const char *name, const char *words) {
    gp_bytes bytes = {0};
    assert_ok(gp_file_read(test_context(), scratch_path(name), &bytes));
    int count = 0;
    for (const char *at = bytes.data; (at = strstr(at, words)); at++) {
        count++;
    }
    gp_free(bytes.data);
    return count;
}

static tally run_one(const char *name, const char *images) {
    tally sum = {0};
    const gpyr_reproduce_options options = {.names = &name,
                                            .name_count = 1,
                                            .images = images,
                                            .quick = true,
                                            .once = true,
                                            .report = add_up,
                                            .user = &sum};
    assert_ok(gpyr_reproduce(test_context(), scratch_path("out"), &options));
    return sum;
}

Test(reproduce, the_quick_set_matches_the_papers) {
    tally sum = {0};
    const gpyr_reproduce_options options = {
        .quick = true, .once = true, .report = add_up, .user = &sum};
    assert_ok(gpyr_reproduce(test_context(), scratch_path("a/b"), &options));
    cr_assert_eq(sum.differing, 0);
    cr_assert_eq(
        occurrences("a/b/2d-table2.csv",
                    "row,column,published,ours,verdict,unit,tolerance,real_bytes,note,basis\n"),
        1);
    cr_assert_eq(occurrences("a/b/2d-table2.csv", ",reproduced,kB") +
                     occurrences("a/b/2d-table3.csv", ",reproduced,kB") +
                     occurrences("a/b/2d-table4.csv", ",reproduced,kB"),
                 72);
    cr_assert_eq(occurrences("a/b/3d-table1.csv", ",reproduced,"), 3 * 2);
    cr_assert_eq(occurrences("a/b/3d-table5.csv", ",reproduced,"), 3 * 2);
    cr_assert_eq(occurrences("a/b/3d-table5.csv", ",near,"), 2);
    cr_assert_eq(occurrences("a/b/3d-table5.csv", ",formula\n"), 2 * 2);
    cr_assert_eq(occurrences("a/b/2d-table2.csv", ",fitted\n"), 24);
    cr_assert_eq(occurrences("a/b/removal-operations.csv", ",example\n"), 18);
    cr_assert_eq(occurrences("a/b/modeler-collapses.csv", ",reproduced,"), 11);
    cr_assert_eq(occurrences("a/b/3d-fig32-cubic.gp", "y2"), 0);
    /* The darts of Fig. 19(c)'s two faces carry filled squares. */
    cr_assert_eq(
        occurrences("a/b/modeler-collapses-fig19-before.svg", "height=\"7.2\" fill=\"#1565c0\""),
        2 * 4);
    cr_assert_eq(occurrences("a/b/removal-operations.csv", ",reproduced,"), 22);
    cr_assert_eq(occurrences("a/b/planar-example.csv", ",reproduced,"), 19);
    cr_assert_eq(occurrences("a/b/3d-table2.json", "\"seed\": 2008"), 1);
    cr_assert_eq(occurrences("a/b/3d-fig32-cubic.svg", "voxels (millions)"), 1);
    cr_assert_eq(occurrences("a/b/2d-table1.md", "skipped: it needs --images"), 1);
    for (int k = 0; gpyr_experiment_name(k); k++) {
        const gp_wording section = gp_write_words("<section id=\"%s\">", gpyr_experiment_name(k));
        cr_assert_eq(occurrences("a/b/index.html", section.text), 1);
    }
}

Test(reproduce, a_photograph_is_cut_to_about_its_number_of_regions) {
    cr_assert_eq(symlink(data_path("classic/peppers_512.pgm"), scratch_path("PEPPERS <b>.pgm")), 0);
    const tally sum = run_one("2d-table1", scratch_path(""));
    cr_assert(sum.comparable == 6 && strstr(sum.remark, "no picture of Lena"));
    gp_bytes record = {0};
    assert_ok(gp_file_read(test_context(), scratch_path("out/2d-table1.json"), &record));
    const long regions = strtol(strchr(strstr(record.data, "\"Peppers\""), ':') + 1, NULL, 10);
    cr_assert_lt(labs(regions - 5765), 5765 / 20);
    gp_free(record.data);
}

/* A step that takes no time has lost its tasks, whose names the stopwatch knows it by. */
Test(reproduce, every_step_is_timed) {
    cr_assert_eq(symlink(data_path("classic/lena_512.pgm"), scratch_path("lena.pgm")), 0);
    cr_assert_eq(run_one("2d-steps", scratch_path("")).comparable, 4);
    cr_assert_eq(occurrences("out/2d-steps.csv", ",0,comparable"), 0);
    cr_assert_eq(run_one("3d-table4", NULL).comparable, 5 * 2);
    cr_assert_eq(occurrences("out/3d-table4.csv", ",0,comparable"), 0);
}

Test(reproduce, tables_are_written_without_gnuplot_and_in_any_locale) {
    use_decimal_comma();
    cr_assert_eq(setenv("PATH", scratch_path(""), 1), 0);
    const tally sum = run_one("2d-table3", NULL);
    cr_assert_eq(unsetenv("PATH"), 0); /* so that the scratch folder can be deleted */
    cr_assert(sum.reproduced == 32 && strstr(sum.remark, "gnuplot"));
    cr_assert_eq(occurrences("out/2d-table3.csv", "Level 3,128,0.21,0.2109375,reproduced,"), 1);
    cr_assert_eq(occurrences("out/index.html", "<img"), 0);
}

static gpyr_status wrong_results(gpyr_context *context, gp_trial *trial) {
    const gp_result results[] = {
        {.row = {"Level 3"}, .column = {"128"}, .value = 0.219},
        {.row = {"Level 3"}, .column = {"64"}, .value = 0.901},
        {.row = {"Nb regions"}, .column = {"64"}, .value = 5, .is_count = true},
        {.row = {"Level 2"}, .column = {"64"}, .value = 1.14, .if_near = "why"},
        {.row = {"Level 2"}, .column = {"32"}, .value = 3.73, .if_near = "too far"},
        {.row = {"Nb regions"}, .column = {"32"}, .words = {"16.0"}},
        {.row = {"Mistyped"}, .column = {"64"}, .value = 0},
        {.row = {"Level 1"}, .column = {"1"}, .value = 1, .only_comparable = "a reason, given"}};
    for (size_t k = 0; k < GP_LENGTH(results); k++) {
        GP_TRY(gp_report(context, trial, results[k]));
    }
    return GPYR_OK;
}

Test(reproduce, a_result_off_its_published_value_fails_the_run) {
    const gp_experiment wrong = {"2d-table2", "a < b", "paper", "method", .run = wrong_results};
    tally sum = {0};
    assert_fails(gp_reproduce(test_context(), (const gp_experiment *[]){&wrong, NULL},
                              scratch_path("out"),
                              &(gpyr_reproduce_options){.report = add_up, .user = &sum}),
                 GPYR_ERROR_INVALID, "in 5 rows");
    cr_assert(sum.reproduced == 1 && sum.differing == 5 && sum.comparable == 1);
    cr_assert(strstr(sum.remark, "1 near; 25 not measured"));
    cr_assert_eq(occurrences("out/2d-table2.csv", "1.14,near,,0.01,,off by +0.04 (+3.6%); why,"),
                 1);
    cr_assert_eq(occurrences("out/2d-table2.csv", "Level 1,2,1278,,not measured,"), 1);
    cr_assert_eq(occurrences("out/2d-table2.csv", "Level 3,64,0.89,0.901,differs,"), 1);
    cr_assert_eq(occurrences("out/2d-table2.csv", "; a reason, given\",independent\n"), 1);
    cr_assert_eq(occurrences("out/index.html", "<h2>a &#60; b</h2>"), 1);
}

Test(reproduce, refuses_an_unknown_name_and_a_missing_folder) {
    const char *name = "2d-table9";
    gpyr_reproduce_options options = {.names = &name, .name_count = 1, .images = "absent"};
    assert_fails(gpyr_reproduce(test_context(), scratch_path("out"), &options), GPYR_ERROR_ARGUMENT,
                 "2d-table9");
    name = "2d-table1";
    assert_fails(gpyr_reproduce(test_context(), scratch_path("out"), &options), GPYR_ERROR_FILE,
                 "absent: cannot list");
}

static gpyr_status run_small(gpyr_context *context, void *name) {
    const gpyr_reproduce_options options = {.names = (const char *[]){name}, .name_count = 1};
    return gpyr_reproduce(context, scratch_path("out"), &options);
}

Test(reproduce, survives_each_allocation_failing) {
    fail_each_allocation(run_small, "removal-fig1");
    fail_each_allocation(run_small, "planar-example");
    fail_each_allocation(run_small, "modeler-digitisation");
}
