/* What the NIfTI reader and writer share. */
#ifndef IO_IMAGES_NIFTI_H
#define IO_IMAGES_NIFTI_H

#include "io/images/formats.h"

#include <math.h>
#include <nifti2_io.h>

enum { MAX_AXES = 7, EXTENSION_FLAGS = 4 };

static const struct sample_type {
    short code;
    gpyr_type type;
    int channels;
} sample_types[] = {
    {DT_UINT8, GPYR_UINT8, 1},     {DT_UINT16, GPYR_UINT16, 1}, {DT_UINT32, GPYR_UINT32, 1},
    {DT_UINT64, GPYR_UINT64, 1},   {DT_INT8, GPYR_INT8, 1},     {DT_INT16, GPYR_INT16, 1},
    {DT_INT32, GPYR_INT32, 1},     {DT_INT64, GPYR_INT64, 1},   {DT_FLOAT32, GPYR_FLOAT32, 1},
    {DT_FLOAT64, GPYR_FLOAT64, 1}, {DT_RGB24, GPYR_UINT8, 3},   {DT_RGBA32, GPYR_UINT8, 4},
};

static const char *const unit_names[] = {[NIFTI_UNITS_METER] = "m",
                                         [NIFTI_UNITS_MM] = "mm",
                                         [NIFTI_UNITS_MICRON] = "micrometer",
                                         [7] = NULL};

static inline nifti_dmat44 quaternion_affine(const nifti_2_header *head) {
    return nifti_quatern_to_dmat44(
        head->quatern_b, head->quatern_c, head->quatern_d, head->qoffset_x, head->qoffset_y,
        head->qoffset_z, head->pixdim[1], head->pixdim[2], head->pixdim[3], head->pixdim[0]);
}

/* Whether the quaternion gives this affine, to a thousandth of a voxel. */
static inline bool quaternion_agrees(const nifti_2_header *head, const nifti_dmat44 *matrix) {
    const nifti_dmat44 other = quaternion_affine(head);
    bool same = true;
    for (int i = 0; i < 12; i++) {
        same = same && fabs(other.m[i / 4][i % 4] - matrix->m[i / 4][i % 4]) <=
                           fabs(head->pixdim[1]) / 1000;
    }
    return same;
}

#endif
