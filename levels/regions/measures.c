#include "levels/regions/measures.h"

#include "levels/image/calibration.h"

#include <math.h>

typedef struct vector {
    double x, y, z;
} vector;

static vector to_world(const gp_metadata *metadata, const double u[3]) {
    double at[3];
    for (int r = 0; r < 3; r++) {
        const double *row = metadata->affine[r];
        at[r] = metadata->has_affine ? row[0] * u[0] + row[1] * u[1] + row[2] * u[2] : u[r];
    }
    return (vector){at[0], at[1], at[2]};
}

static vector cross(vector a, vector b) {
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static double dot(vector a, vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

bool gp_is_calibrated(const gp_metadata *metadata, int dimension) {
    for (int axis = 0; axis < dimension; axis++) {
        if (!(gp_spacing(metadata, axis) > 0)) {
            return false;
        }
    }
    return true;
}

double gp_world_length(const gp_metadata *metadata, const double u[3]) {
    const vector a = to_world(metadata, u);
    return sqrt(dot(a, a));
}

double gp_world_area(const gp_metadata *metadata, const double u[3], const double v[3]) {
    const vector normal = cross(to_world(metadata, u), to_world(metadata, v));
    return sqrt(dot(normal, normal));
}

double gp_pixel_measure(const gp_metadata *metadata, int dimension, int across) {
    if (!gp_is_calibrated(metadata, dimension)) {
        return 1;
    }
    double sides[3][3] = {{0}}, far = 1;
    int count = 0;
    for (int axis = 0; axis < dimension; axis++) {
        if (axis != across && axis < 3) {
            sides[count++][axis] = 1;
        } else if (axis != across) {
            far *= gp_spacing(metadata, axis);
        }
    }
    if (count == 3) {
        const vector base = cross(to_world(metadata, sides[0]), to_world(metadata, sides[1]));
        return far * fabs(dot(base, to_world(metadata, sides[2])));
    }
    return far * (count == 2   ? gp_world_area(metadata, sides[0], sides[1])
                  : count == 1 ? gp_world_length(metadata, sides[0])
                               : 1);
}
