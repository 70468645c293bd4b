/* gpyr apply on a pyramid file. */
#include "tests/support/shell.h"

#include <string.h>

Test(apply, adds_a_level_to_a_file) {
    succeeds("echo 4 7 >two.txt; gpyr build two.txt --scheme topological -o two.h5 &&"
             " echo {} >none.json && gpyr apply two.h5 none.json --name same -o same.h5 &&"
             " gpyr check same.h5 && gpyr export same.h5 --level same -o same.geojson");
    int merged = 0, outside = 0;
    for (int dart = 0; dart < 12; dart += 2) {
        const outcome got = shell("echo '{\"remove\": [{\"dimension\": 1, \"dart\": %d}]}' >k.json;"
                                  " gpyr apply same.h5 k.json -o out.h5 --json | grep applied",
                                  dart);
        merged += strstr(got.out, "\"regions\": 1") != NULL;
        outside += strstr(got.out, "\"regions\": null") != NULL;
    }
    cr_assert(merged == 2 && outside == 4);
    refused("echo '{\"remove\": [{\"dimension\": 1, \"dart\": 12}]}' >k.json;"
            " gpyr apply two.h5 k.json -o out.h5",
            1, "remove[0]");
}
