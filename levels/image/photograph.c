/* Tells a photograph from labels by a sample of its pixels. In a photograph, values along a row
 * wobble: they keep turning from rising to falling, by steps that are small beside the
 * differences between distant pixels. Labels stay flat, count up, or jump at random. */
#include "levels/image/image.h"

#include <math.h>

enum { PROBES = 4096, FEWEST_PIXELS = 1024 };

static double brightness(const gpyr_image *image, int64_t pixel) {
    const int channels = image->layout.channels;
    double sum = 0;
    for (int c = 0; c < channels && c < 3; c++) {
        sum += gp_real_get(image->layout.type, image->samples, pixel * channels + c);
    }
    return sum;
}

bool gpyr_image_is_photograph(const gpyr_image *image) {
    if (image->pixels < FEWEST_PIXELS) {
        return false;
    }
    const uint64_t places = (uint64_t)image->pixels - 2;
    uint64_t seed = 0;
    int turns = 0;
    double near = 0, far = 0, previous = brightness(image, 0);
    for (int probe = 0; probe < PROBES; probe++) {
        const int64_t pixel = (int64_t)(gp_random(&seed) % places) + 1;
        const double here = brightness(image, pixel);
        const double before = here - brightness(image, pixel - 1);
        const double after = brightness(image, pixel + 1) - here;
        turns += before * after < 0;
        near += fabs(after);
        far += fabs(here - previous);
        previous = here;
    }
    return turns > PROBES / 8 && near < 0.4 * far;
}
