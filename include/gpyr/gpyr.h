/** @file
 * @ingroup experiments io levels pyramid gmap
 * All of gpyr. The functions of the groups @ref io and @ref experiments need the library gpyr::io
 * (`-lgpyr`); the others are in gpyr::core (`-lgpyr-core`) as well.
 *
 * @mainpage gpyr
 * Start with context.h, which has the rules that calls share. Then see @ref gmap, @ref pyramid,
 * @ref levels and @ref io, each of which builds on those before it.
 *
 * @defgroup gmap Generalized maps
 * @defgroup pyramid Pyramids
 * @defgroup levels Images, schemes and editing
 * @defgroup io Files
 * @defgroup experiments The papers' experiments
 */
#ifndef GPYR_GPYR_H
#define GPYR_GPYR_H

#include <gpyr/attribute.h>
#include <gpyr/blocks.h>
#include <gpyr/calibration.h>
#include <gpyr/cells.h>
#include <gpyr/cmap.h>
#include <gpyr/context.h>
#include <gpyr/edit.h>
#include <gpyr/edit_hooks.h>
#include <gpyr/edit_regions.h>
#include <gpyr/geojson.h>
#include <gpyr/geometry.h>
#include <gpyr/hierarchy.h>
#include <gpyr/homology.h>
#include <gpyr/image.h>
#include <gpyr/image_file.h>
#include <gpyr/info.h>
#include <gpyr/invariants.h>
#include <gpyr/irregular.h>
#include <gpyr/jobs.h>
#include <gpyr/json.h>
#include <gpyr/kernel.h>
#include <gpyr/map.h>
#include <gpyr/marks.h>
#include <gpyr/mesh.h>
#include <gpyr/modeler.h>
#include <gpyr/polygon.h>
#include <gpyr/pyramid.h>
#include <gpyr/regions.h>
#include <gpyr/replay.h>
#include <gpyr/reproduce.h>
#include <gpyr/sew.h>
#include <gpyr/shapes.h>
#include <gpyr/solid.h>
#include <gpyr/storage.h>
#include <gpyr/svg.h>
#include <gpyr/tables.h>
#include <gpyr/topological.h>
#include <gpyr/triangles.h>
#include <gpyr/walk.h>

#endif
