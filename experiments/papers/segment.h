/* A plain merging by mean grey, in the spirit of the one that the 2D paper mentions. */
#ifndef EXPERIMENTS_PAPERS_SEGMENT_H
#define EXPERIMENTS_PAPERS_SEGMENT_H

#include "experiments/harness/experiment.h"

/* Labels a 2D picture with the threshold that leaves the nearest to `regions` regions. */
gpyr_status gp_segment_picture(gpyr_context *context, const gpyr_image *picture, int64_t regions,
                               gpyr_image **labels);

#endif
