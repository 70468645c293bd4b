/* Small pyramids of every scheme and encoding, and what the tests of files share. */
#ifndef TESTS_IO_HDF5_SPECIMENS_H
#define TESTS_IO_HDF5_SPECIMENS_H

#include "tests/support/files.h"

#include <gpyr/pyramid.h>
#include <gpyr/storage.h>

#ifdef __SANITIZE_ADDRESS__
enum { SANITIZED = 1 };
#else
enum { SANITIZED = 0 };
#endif

/* The labels of the 2D and 3D specimens: a hole, a contact at a corner, and a slanted border. */
#define PLANE "1111122/1011122/1111222/1132222/3311222"
#define SPACE "111/111/112|111/101/122|111/111/332"

typedef struct specimen {
    const char *name;
    /* Sets `*pyramid` as soon as it has one; the caller frees that even after a failure. */
    gpyr_status (*build)(gpyr_context *context, gpyr_pyramid **pyramid);
    bool minor; /* much like another, and so left out of the slow tests */
} specimen;

/* The last has no name. */
extern const specimen specimens[];

gpyr_pyramid *build_specimen(const char *name);

/* The scratch_path() to which it was saved. */
const char *save_specimen(const char *name);

gpyr_pyramid *load(const char *path);

void assert_equal(const gpyr_pyramid *a, const gpyr_pyramid *b);

/* Asserts that loading gives this status, and one line with the path and these words. */
void assert_refused(const char *path, gpyr_status status, const char *words);

void assert_same_bytes(const char *path, const char *other);

#endif
