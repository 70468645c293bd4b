/* The calibration of a pyramid is that of its frame. */
#include "levels/image/calibration.h"

#include "levels/geometry/geometry.h"

void gpyr_pyramid_calibration(const gpyr_pyramid *pyramid, gpyr_calibration *calibration) {
    const gp_frame *frame = gp_frame_of(pyramid);
    *calibration = (gpyr_calibration){0};
    if (frame) {
        gp_frame_calibration(frame, calibration);
    }
}
