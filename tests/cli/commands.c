/* What each command prints and writes, on inputs small enough to count by hand. */
#include "tests/support/shell.h"

#include <string.h>

#define RING "printf '1 1 1\\n1 -5 1\\n1 1 1\\n' >ring.txt;"

Test(commands, the_main_job_gives_the_labels_back) {
    succeeds("gpyr sample -o a.npy; gpyr build a.npy -o a.h5 --json >built.json");
    succeeds("gpyr info a.h5 --json | cmp - built.json");
    cr_assert_str_eq(succeeds("gpyr check a.h5"), "a.h5: valid\n");
    prints_json("gpyr check a.h5 --json", "{'valid': true}");
    succeeds("for level in pixel 1 analytical 3; do gpyr export a.h5 --level $level -o b.npy &&"
             "cmp a.npy b.npy || exit 1; done");
    succeeds("gpyr build a.npy --threads 1 -o b.h5 && cmp a.h5 b.h5");
}

Test(commands, info) {
    prints_json(
        RING "gpyr build ring.txt --scheme topological --json",
        "{'scheme': 'topological', 'dimension': 2, 'shape': [3, 3], 'regions': 2,"
        " 'levels': [{'name': 'pixel', 'darts': 96, 'cells': [16, 24, 10], 'regions': 2, "
        "'attributes': []},"
        " {'name': 'linel', 'darts': 64, 'cells': [16, 16, 4], 'regions': 2, 'attributes': []},"
        " {'name': 'straight', 'darts': 32, 'cells': [8, 8, 4], 'regions': 2, 'attributes': []},"
        " {'name': 'topological', 'darts': 8, 'cells': [2, 2, 4], 'regions': 2, 'attributes': "
        "[]}], 'spacing': null, 'unit': null, 'crs': null, 'epsg': null, 'nodata': null,"
        " 'affine': null, 'space': null, 'axes': null, 'names': []}");
    cr_assert(
        strstr(succeeds("gpyr build ring.txt"), "modeler pyramid, 2D, shape (3, 3), 2 regions\n"));
}

Test(commands, regions) {
    succeeds(RING "gpyr build ring.txt --scheme topological -o a.h5");
    prints_json(
        "gpyr regions a.h5 --json",
        "[{'region': 1, 'label': 1, 'size': 8, 'parent': 0, 'neighbors': [0, 2],"
        "  'children': [2], 'start': [0, 0], 'stop': [3, 3], 'cavities': 1, 'perimeter': 16,"
        "  'contacts': [{'neighbor': 0, 'size': 12}, {'neighbor': 2, 'size': 4}]},"
        " {'region': 2, 'label': -5, 'size': 1, 'parent': 1, 'neighbors': [1],"
        "  'children': [], 'start': [1, 1], 'stop': [2, 2], 'cavities': 0, 'perimeter': 4,"
        "  'contacts': [{'neighbor': 1, 'size': 4}]}]");
    cr_assert_str_eq(succeeds("gpyr regions a.h5 --csv"),
                     "region,label,size,parent,neighbors,children,start,stop,contacts,cavities,"
                     "perimeter\n"
                     "1,1,8,0,0 2,2,0 0,3 3,0:12 2:4,1,16\n2,-5,1,1,1,,1 1,2 2,1:4,0,4\n");
    cr_assert(strstr(succeeds("gpyr regions a.h5"), "0:12 2:4\n"));
}

Test(commands, extreme_labels_keep_every_digit) {
    succeeds("for label in 5000000000000001 18446744073709551615 -1; do echo $label >a.txt;"
             "gpyr build a.txt -o a.h5 && gpyr export a.h5 -o a.geojson &&"
             "grep -q -e $label a.geojson && gpyr regions a.h5 --json | grep -e \" $label,\" ||"
             "exit 1; done");
    refused("gpyr export a.h5 -o a.png", 1, "a.png: ");
}

Test(commands, regions_of_a_cut) {
    succeeds("gpyr sample -o a.npy --size 20x15; gpyr build a.npy --rule ward -o a.h5;"
             "gpyr export a.h5 --cut 3 -o b.h5; gpyr regions b.h5 --csv >b.csv;"
             "gpyr regions a.h5 --cut 3 --csv | cmp - b.csv; test $(wc -l <b.csv) = 4");
    refused("gpyr regions a.h5 --cut 3 --level 0", 2, "not both");
    refused("gpyr regions a.h5 --cut 0", 2, "whole number");
    refused("gpyr regions a.h5 --labels ''", 2, "LABEL");
    refused("gpyr sample -o c.npy --size 2x2x2", 2, "WIDTHxHEIGHT");
}

Test(commands, polygons_out_and_in) {
    succeeds("gpyr sample -o a.npy --size 40x30; gpyr build a.npy -o a.geojson;"
             "mv a.geojson shapes; gpyr build shapes --size 40x30 -o b.h5; gpyr check b.h5;"
             "gpyr export b.h5 -o b.npy; cmp a.npy b.npy");
    cr_assert_str_eq(succeeds(RING "gpyr build ring.txt --omit -5 -o a.geojson >/dev/null;"
                                   "grep -o '\"Polygon\"' a.geojson"),
                     "\"Polygon\"\n");
}

#define TRIANGLE(corners) "echo '[{\"type\": \"Polygon\", \"coordinates\": [[" corners "]]}]' >a;"

Test(commands, polygons_that_miss_every_pixel_get_a_note) {
    const char *const files[] = {TRIANGLE("[5e5, 4e6], [6e5, 4e6], [5e5, 5e6]"),
                                 TRIANGLE("[2.31, 1.1], [2.32, 1.1], [2.31, 1.2]")};
    for (int k = 0; k < 2; k++) {
        const outcome got = shell("%s gpyr build a --size 4x3", files[k]);
        cr_assert(got.status == 0 && strstr(got.err, "note: a gives only zeros"), "%s", got.err);
    }
    succeeds(TRIANGLE("[0, 0], [9, 0], [0, 9]") "gpyr build a --size 4x3");
}

Test(commands, a_mesh_that_is_cut_off_gets_a_note) {
    const char *mesh = "printf 'OFF\\n4 4 0\\n0 0 0\\n4 0 0\\n0 5 0\\n0 0 6\\n"
                       "3 0 2 1\\n3 0 1 3\\n3 1 2 3\\n3 0 3 2\\n' >a.off;";
    const outcome cut = shell("%s gpyr build a.off --size 4x5x4", mesh);
    cr_assert(cut.status == 0 && strstr(cut.err, "note: a.off is cut off"), "%s", cut.err);
    const outcome whole = shell("%s gpyr build a.off --size 4x5x6", mesh);
    cr_assert(whole.status == 0 && !*whole.err, "%s", whole.err);
}

Test(commands, a_pinched_mesh_gets_a_note) {
    const char *points = "printf 'OFF\\n5 2 0\\n0 0 0\\n1 0 0\\n0 1 0\\n2 0 0\\n2 1 0\\n3 0 1 2\\n";
    const outcome tie = shell("%s3 1 3 4\\n' >a.off; gpyr homology a.off --json", points);
    cr_assert(tie.status == 0 && strstr(tie.out, "[2, 0, 0]"), "%s", tie.out);
    cr_assert(strstr(tie.err, "note: the mesh is pinched at 1 of its vertices"), "%s", tie.err);
    const outcome strip = shell("%s3 1 4 2\\n' >a.off; gpyr homology a.off --json", points);
    cr_assert(strip.status == 0 && strstr(strip.out, "[1, 0, 0]"), "%s", strip.out);
    cr_assert_str_empty(strip.err);
}

Test(commands, size_goes_with_polygons) {
    refused(TRIANGLE("[0, 0], [9, 0], [0, 9]") "gpyr build a", 2, "polygons need --size");
    refused(RING "gpyr build ring.txt --size 3x3", 1, "ring.txt: not GeoJSON");
}

Test(commands, apply_and_homology) {
    succeeds("echo '{\"dimension\": 1, \"alpha\": [[1, 0, 3, 2], [3, 2, 1, 0]]}' >map.json;"
             "echo '{\"remove\": [{\"dimension\": 0, \"dart\": 1}]}' >kernel.json");
    prints_json("gpyr apply map.json kernel.json -o out.json; cat out.json",
                "{'dimension': 1, 'alpha': [[1, 0], [1, 0]], 'origin': [0, 3]}");
    prints_json("gpyr homology out.json --json", "{'betti': [1, 1], 'torsion': [[], []]}");
    refused(
        "echo '{\"remove\": [{\"dimension\": 0, \"dart\": 1}], \"contract\": [{\"dimension\": 1,"
        "\"dart\": 0}]}' >kernel.json; gpyr apply map.json kernel.json -o bad.json",
        1, "overlaps");
    succeeds(RING "gpyr build ring.txt -o a.h5; test ! -e bad.json");
    prints_json("gpyr homology a.h5 --json", "{'betti': [2, 0, 2], 'torsion': [[], [], []]}");
    prints_json("gpyr export a.h5 --level pixel -o a.json; gpyr homology a.json --json",
                "{'betti': [1, 0, 1], 'torsion': [[], [], []]}");
}

Test(commands, edit) {
    succeeds(RING
             "gpyr build ring.txt -o a.h5; echo '{\"edits\": [{\"op\": \"merge\", \"at\":"
             "[[1, 1], [0, 0]]}, {\"op\": \"paint\", \"box\": [0, 0, 1, 3], \"label\": 7}]}' >e");
    cr_assert_str_eq(succeeds("gpyr edit a.h5 e -o b.h5 >/dev/null; gpyr check b.h5 >/dev/null;"
                              "gpyr regions b.h5 --csv | cut -d, -f2,3"),
                     "label,size\n7,3\n-5,6\n");
    refused("sed -i 's/1, 3]/1, 4]/' e; gpyr edit a.h5 e -o c.h5", 1, "edit 2");
    succeeds("test ! -e c.h5");
}

Test(commands, irregular) {
    succeeds("printf '0.5 1.5 9\\n0.5 1.5 9\\n' >a.txt; printf '1 1 2\\n1 1 2\\n' >b.txt");
    refused("gpyr build a.txt", 1, "0.5");
    succeeds("gpyr build a.txt --rule mean --threshold 2 -o a.h5; gpyr check a.h5");
    cr_assert_str_eq(succeeds("gpyr regions a.h5 --csv | cut -d, -f3"), "size\n4\n2\n");
    succeeds("gpyr export a.h5 -o a.png; gpyr build b.txt -o b.png; cmp a.png b.png");
    cr_assert(strstr(succeeds("gpyr export a.h5 --means -o means.npy;"
                              "gpyr build means.npy -o m.h5; gpyr regions m.h5 --csv"),
                     "\n1,1,4,"));
    cr_assert(strstr(succeeds("gpyr build a.txt --channels-last --json"),
                     "\"scheme\": \"irregular\", \"dimension\": 1, \"shape\": [2]"));
}

Test(commands, a_threshold_is_never_ignored) {
    cr_assert(strstr(succeeds("echo 0.1 0.1 0.1 0.2 9 >a; gpyr build a --rule mean --threshold 0"),
                     ", 3 regions\n"));
    refused("gpyr build a --scheme irregular --threshold 2", 2, "only goes with --rule mean");
    refused("gpyr build a --rule adaptive --threshold 2", 2, "only goes with --rule mean");
}

Test(commands, a_photograph_gets_a_note) {
    const outcome got = shell("gpyr build '%s'", data_path("classic/peppers_512.pgm"));
    cr_assert(got.status == 0 && strstr(got.err, "--rule segment\n"), "%s", got.err);
}

Test(commands, a_volume_has_surfaces) {
    const outcome got =
        shell("gpyr build '%s' -o a.h5 && gpyr regions a.h5 --json | tail -n 2 &&"
              "gpyr export a.h5 --regions 2,3 --world -o a.obj && grep -c '^o ' a.obj",
              data_path("labels/totalseg_ct_seg.nii.gz"));
    cr_assert_eq(got.status, 0, "%s", got.err);
    cr_assert(strstr(got.out, "topological pyramid, 3D, shape (30, 101, 122), 268 regions"));
    cr_assert(strstr(got.out, "\"surfaces\": [2], \"surface_area\": 54,") &&
                  strstr(got.out, "}\n]\n2\n"),
              "%s", got.out);
}
