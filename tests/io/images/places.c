/* Calibrated files, with each allocation failing in turn. tests/peers holds them to other readers.
 */
#include "tests/support/images.h"

static gpyr_status read_and_write(gpyr_context *context, void *path) {
    gpyr_image *image = NULL, *again = NULL;
    GP_TRY(gpyr_image_read(context, path, NULL, &image));
    const gpyr_status status = gpyr_image_write(context, image, scratch_path("b.tif"));
    gpyr_image_free(image);
    GP_TRY(status);
    GP_TRY(gpyr_image_read(context, scratch_path("b.tif"), NULL, &again));
    gpyr_calibration found;
    gpyr_image_calibration(again, &found);
    assert_image(again, "i32 1x2: -2147483648 7");
    cr_assert(found.spacing[1] == 2 && found.has_nodata &&
              (int64_t)found.nodata_label == INT32_MIN);
    cr_assert(found.crs && strstr(found.crs, "WGS"));
    gpyr_image_free(again);
    return GPYR_OK;
}

Test(places, a_grid_becomes_a_geotiff) {
    char path[512];
    file_of_literal("a.prj", "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\","
                             "6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
                             "UNIT[\"Degree\",0.017453292519943295]]");
    (void)snprintf(
        path, sizeof path, "%s",
        file_of_literal("a.asc", "north: 1\nsouth: 0\neast: 4\nwest: 0\nrows: 1\ncols: 2\n* 7\n"));
    fail_each_allocation(read_and_write, path);
}
