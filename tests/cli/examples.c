/* The examples that need no picture. The others are run beside the tests of their schemes. */
#include "tests/support/shell.h"

/* Four darts an edge: 31 linels, 21 of them on borders, and 10 straight edges, of which the lone
 * pixel takes three. */
Test(examples, four_levels_counts_darts_and_saves_them) {
    succeeds("printf '5 5 5 7\\n5 0 5 7\\n5 5 5 7\\n' >labels.txt");
    cr_assert_str_eq(succeeds("four_levels labels.txt"), "pixel: 124 darts\n"
                                                         "border: 84 darts\n"
                                                         "analytical: 40 darts\n"
                                                         "euclidean: 40 darts\n");
    succeeds("gpyr check pyramid.h5");
    cr_assert_eq(shell("four_levels absent.png").status, 1);
}

Test(examples, describe_regions_prints_edges_and_contacts) {
    cr_assert_str_eq(succeeds("describe_regions"),
                     "between 2 and 0: (3, 0) (4, 0) (4, 3) (3, 3)\n"
                     "between 1 and 0: (3, 0) (0, 0) (0, 3) (3, 3)\n"
                     "between 2 and 1: (3, 0) (3, 3)\n"
                     "between 3 and 1: (1, 1) (2, 1) (2, 2) (1, 2) (1, 1)\n"
                     "region 1 lies in 0\n"
                     "  touches 0 along 9\n"
                     "  touches 2 along 3\n"
                     "  touches 3 along 4\n"
                     "region 2 lies in 0\n"
                     "  touches 0 along 5\n"
                     "  touches 1 along 3\n"
                     "region 3 lies in 1\n"
                     "  touches 1 along 4\n");
}

/* Five squares, then one face of twelve sides, then a triangle with two sides glued. */
Test(examples, moebius_band_keeps_its_area_and_its_homology) {
    cr_assert_str_eq(succeeds("moebius_band"),
                     "40 darts, first face of area 1, b0 = 1 b1 = 1 b2 = 0\n"
                     "24 darts, first face of area 5, b0 = 1 b1 = 1 b2 = 0\n"
                     "6 darts, first face of area 5, b0 = 1 b1 = 1 b2 = 0\n");
}
