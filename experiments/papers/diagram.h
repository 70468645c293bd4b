/* Small maps from a few letters, for figures. */
#ifndef EXPERIMENTS_PAPERS_DIAGRAM_H
#define EXPERIMENTS_PAPERS_DIAGRAM_H

#include "experiments/harness/experiment.h"

#include <gpyr/svg.h>

/* A graph in the plane, of dimension 2, or on a line. A vertex is a letter and the digits of its x
 * and y: "A00 B10". An edge is two letters, then ")" or "(" if it bows; "AA" is a loop, upwards. */
typedef struct gp_diagram {
    int dimension;
    const char *vertices, *edges;
} gp_diagram;

enum { GP_MOST_DIAGRAM_DARTS = 128 };

typedef struct gp_drawn_map {
    gpyr_map *map;
    gpyr_placement placements[GP_MOST_DIAGRAM_DARTS];
} gp_drawn_map;

gpyr_status gp_diagram_draw(gpyr_context *context, const gp_diagram *diagram, gp_drawn_map *drawn);

/* "AB+" is the dart at A of the first edge between A and B, on the right as one leaves A with y
 * pointing down, and "AB-" that on the left. */
gpyr_dart gp_diagram_dart(const gp_diagram *diagram, const char *name);

#endif
