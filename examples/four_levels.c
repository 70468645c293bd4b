#include <gpyr/gpyr.h>
#include <stdio.h>

int main(int count, char **words) {
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    const bool done = count == 2 && gpyr_image_read(NULL, words[1], NULL, &image) == GPYR_OK &&
                      gpyr_modeler_build(NULL, image, &pyramid) == GPYR_OK &&
                      gpyr_pyramid_save(NULL, pyramid, "pyramid.h5") == GPYR_OK;
    for (int level = 0; done && level <= GPYR_LEVEL_EUCLIDEAN; level++) {
        printf("%s: %lld darts\n", gpyr_pyramid_level_name(pyramid, level),
               (long long)gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)));
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return done ? 0 : 1;
}
