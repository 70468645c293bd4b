#include "gmap/types.h"

const char *const gp_type_names[GPYR_FLOAT64 + 1] = {
    "uint8", "uint16", "uint32", "uint64", "int8", "int16", "int32", "int64", "float32", "float64"};

const char *gpyr_type_name(gpyr_type type) {
    return gp_type_is_valid(type) ? gp_type_names[type] : NULL;
}
