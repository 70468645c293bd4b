/* Failing each allocation of a build or an export. A line is a file in the test's folder and then
 * options, as in "a.csv scheme=irregular lab"; a value that starts with @ names such a file too. */
#ifndef TESTS_IO_JOBS_FAILING_H
#define TESTS_IO_JOBS_FAILING_H

#include "tests/support/images.h"

#include <gpyr/jobs.h>

/* These two fail nothing. The second also frees the pyramid. */
gpyr_pyramid *built(const char *line);
void export_and_free(gpyr_pyramid *pyramid, const char *line);

/* Asserts too that a failure gives no pyramid. */
void fail_build(const char *line);

/* Asserts too that a failure leaves the old file and no other, and the pyramid valid. The lines are
 * parted by bars. Frees the pyramid. */
void fail_exports(gpyr_pyramid *pyramid, const char *lines);

/* Copies a file of the tests' sources, after `prefix`, to the test's folder. */
const char *copy_input(const char *source, const char *prefix, const char *name);

#endif
