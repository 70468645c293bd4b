/* A user's program, valid as C and as C++: the regions of a ring around one pixel. */
#include <gpyr/gpyr.h>

#include <string.h>

int main(void) {
    uint8_t ring[] = {1, 1, 1, 1, 0, 1, 1, 1, 1};
    gpyr_layout layout;
    memset(&layout, 0, sizeof layout);
    layout.dimension = 2;
    layout.shape[0] = layout.shape[1] = 3;

    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    bool right = gpyr_image_wrap(NULL, &layout, ring, &image) == GPYR_OK &&
                 gpyr_modeler_build(NULL, image, &pyramid) == GPYR_OK &&
                 gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN) == 2 &&
                 strcmp(gpyr_version(), GPYR_VERSION) == 0;
#ifdef WITH_FILES
    right = right && gpyr_pyramid_save(NULL, pyramid, "ring.h5") == GPYR_OK;
#endif
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return right ? 0 : 1;
}
