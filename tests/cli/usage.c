/* Help, exit statuses, and what protects users' files. */
#include "tests/support/shell.h"

#include <stdio.h>
#include <string.h>

Test(usage, every_command_has_help_with_an_example_and_a_manual) {
    const char *const names[] = {"build", "info",     "check",  "export",    "regions",
                                 "apply", "homology", "sample", "reproduce", "edit"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        char text[64];
        (void)snprintf(text, sizeof text, "Example:\n  gpyr %s ", names[k]);
        const outcome help = shell("gpyr %s --help", names[k]);
        cr_assert(help.status == 0 && strstr(help.out, text), "%s", names[k]);
        cr_assert(strstr(succeeds("gpyr --help"), names[k]));
        cr_assert_eq(shell("grep -q '^.SS gpyr %s' %s/cli/gpyr.1", names[k], BINARY_DIR).status, 0);
    }
    cr_assert_str_eq(succeeds("gpyr --version"), "gpyr " GPYR_VERSION "\n");
}

Test(usage, wrong_usage_is_status_2) {
    succeeds("gpyr sample -o a.png --size 8x6; gpyr build a.png -o a.h5; "
             "echo '{\"type\":\"FeatureCollection\",\"features\":[]}' >a.geojson");
    cr_assert_eq(shell("gpyr").status, 2);
    refused("gpyr frobnicate", 2, "unknown command 'frobnicate'");
    refused("gpyr build", 2, "usage: gpyr build INPUT");
    refused("gpyr build a.png b.png", 2, "unexpected argument 'b.png'");
    refused("gpyr build a.png --sch modeler", 2, "unknown option '--sch'");
    refused("gpyr build a.png --scheme", 2, "needs a value");
    refused("gpyr build a.png --scheme=best", 2, "modeler, topological or irregular, not 'best'");
    refused("gpyr build a.png --rule best", 2, "boruvka");
    refused("gpyr build a.png --threads -1", 2, "whole number");
    refused("gpyr build a.png --rule stochastic --seed 18446744073709551616", 2, "whole number");
    refused("gpyr build a.png --memory lots", 2, "500M");
    refused("gpyr build a.png --scheme modeler --rule mean", 2, "--scheme irregular");
    refused("gpyr build a.png -o a.doc", 2, "must end in .h5");
    refused("gpyr build a.png -o b.h5 --omit 0", 2, "only goes with an output that ends in .npy");
    refused("gpyr build a.geojson", 2, "--size WIDTHxHEIGHT");
    refused("gpyr build a.geojson --size 4", 2, "640x480");
    refused("gpyr build a.geojson --size 0x4", 2, "640x480");
    refused("gpyr export a.h5", 2, "-o");
    refused("gpyr export a.h5 -o b.doc", 2, ".npy, .png");
    refused("gpyr export a.h5 -o b.svg --omit 1,,2", 2, "commas");
    refused("gpyr export a.h5 -o b.svg --numbered", 2, "--view darts");
    refused("gpyr regions a.h5 --json --csv", 2, "not both");
}

Test(usage, bad_input_is_status_1_and_names_the_file) {
    succeeds("gpyr sample -o a.png; gpyr build a.png -o a.h5; head -c 200 a.png >cut.png;"
             "head -c 3000 a.h5 >cut.h5");
    refused("gpyr build absent.png", 1, "absent.png: cannot open");
    refused("gpyr build cut.png -o b.h5", 1, "cut.png: ");
    refused("gpyr info cut.h5", 1, "cut.h5: ");
    refused("gpyr check a.png", 1, "a.png: ");
    refused("gpyr export a.h5 --level top -o b.npy", 1, "0 (pixel), 1 (border)");
    refused("gpyr build a.png --memory 20K", 1, "budget");
    refused("gpyr build a.png -o absent/b.h5", 1, "absent/b.h5: ");
    refused("gpyr info a.h5 >/dev/full", 1, "standard output");
    succeeds("test ! -e b.h5 && test ! -e b.npy");
    const outcome checked = shell("gpyr check cut.h5 --json");
    cr_assert(checked.status == 1 && strstr(checked.out, "{\"valid\": false, \"error\": \"cut.h5"));
}

Test(usage, the_output_is_never_the_input) {
    succeeds("gpyr sample -o a.png; cp a.png copy.png; ln -s a.png link.png; ln a.png hard.png;"
             "gpyr build a.png -o a.h5; echo '{\"edits\": []}' >none.json");
    refused("gpyr build a.png -o ./a.png", 2, "would replace the input");
    refused("gpyr build a.png -o link.png", 2, "would replace the input");
    refused("gpyr build a.png -o hard.png", 2, "would replace the input");
    refused("gpyr build copy.png --rule ward --start a.png -o a.png", 2, "would replace the input");
    refused("gpyr build copy.png --boundary a.png -o a.png", 2, "would replace the input");
    refused("gpyr build a.geojson --like a.png -o a.png", 2, "would replace the input");
    refused("gpyr build a.h5 -o a.h5", 2, "would replace the input");
    refused("gpyr edit a.h5 none.json -o a.h5", 2, "would replace the input");
    refused("gpyr edit a.h5 none.json -o none.json", 2, "would replace the input");
    succeeds("cmp a.png copy.png && gpyr edit a.h5 none.json --in-place");
}

Test(usage, a_full_disk_leaves_the_old_file) {
    succeeds("gpyr sample -o a.png; gpyr build a.png -o a.h5");
    const char *const outputs[] = {"b.h5", "b.npy", "b.tif", "b.geojson", "b.svg", "b.json"};
    for (size_t k = 0; k < sizeof outputs / sizeof *outputs; k++) {
        const outcome got =
            shell("echo old >%s; ulimit -f 1; gpyr build a.png -o %s", outputs[k], outputs[k]);
        cr_assert(got.status == 1 && strstr(got.err, outputs[k]), "%s", got.err);
        cr_assert_str_eq(shell("cat %s; ls -A | grep part", outputs[k]).out, "old\n");
    }
}

/* The command blocks on the pipe until the signal has been sent. */
Test(usage, a_signal_cancels_the_work) {
    const outcome got = shell("gpyr sample -o a.png; mkfifo in; gpyr build in -o a.h5 &"
                              "exec 3>in; kill -TERM $!; (cat a.png >&3); exec 3>&-; wait $!");
    cr_assert(got.status == 128 + 15 && strstr(got.err, "cancelled"), "%s", got.err);
    succeeds("test ! -e a.h5");
}

Test(usage, odd_names_stay_text) {
    const outcome got = shell("name=$(printf 'a\"\\377\\nb.h5'); echo junk >\"$name\";"
                              "gpyr check \"$name\" --json");
    cr_assert(strstr(got.out, "\"a\\\"? b.h5: "), "%s", got.out);
    cr_assert_eq(strchr(got.err, '\n'), got.err + strlen(got.err) - 1);
}
