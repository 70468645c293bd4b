/* From one reference system to another, through GDAL. */
#ifndef IO_VECTOR_REPROJECT_H
#define IO_VECTOR_REPROJECT_H

#include "gmap/base.h"

#include <gpyr/geometry.h>

/* Moves points from the system that a file names, as WKT, a URN or a code, to that of a WKT or, if
 * that is NULL, of an EPSG code. GDAL is not loaded if the two are plainly the same. */
gpyr_status gp_reproject(gpyr_context *context, const char *from, const char *wkt, int epsg,
                         gpyr_path *points);

#endif
