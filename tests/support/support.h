/* What the tests of every folder share. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <criterion/criterion.h>
#include <gpyr/image.h>

/* The running test's context, made on first use. */
gpyr_context *test_context(void);

/* Asserts that a call given test_context() succeeds. */
#define assert_ok(call) assert_status((call), GPYR_OK, "", #call, __FILE__, __LINE__)

/* Asserts that it returns `status`, with `words` in its message. */
#define assert_fails(call, status, words)                                                          \
    assert_status((call), (status), (words), #call, __FILE__, __LINE__)

void assert_status(gpyr_status got, gpyr_status expected, const char *words, const char *call,
                   const char *file, int line);

/* cr_assert() for hot loops: it costs nothing while it holds. */
#define require(condition) require_at((condition), #condition, __FILE__, __LINE__)

void require_at(bool holds, const char *condition, const char *file, int line);

/* A gpyr_progress that cancels once it has been called as often as the int at `user` says. */
bool count_down(void *user, const char *task, double fraction);

bool same_list(const gpyr_list *a, const gpyr_list *b);

/* A seeded number in [0, bound). */
int64_t random_below(uint64_t *seed, int64_t bound);

/* Labels from text, one character each, with '/' between rows and '|' between slices:
 * "10/01" is 2D and "11/23|11/11" 3D. A digit is its value, anything else its character code. */
gpyr_image *image_from_text(const char *text);

/* 8-bit labels below `labels`, each a copy of an earlier neighbour `smoothness` times in 100. */
gpyr_image *random_image(uint64_t *seed, int dimension, const int64_t *shape, int labels,
                         int smoothness);

/* Whether two images of one integer channel have the same shape and values, whatever the types. */
bool same_labels(const gpyr_image *a, const gpyr_image *b);

/* The path of a file of the public test data; skips the test if it is absent. The text lasts
 * until the next call. */
const char *data_path(const char *name);

/* A path in the running test's own folder, which is deleted when the test ends. The text lasts
 * for 16 calls. */
const char *scratch_path(const char *name);

/* Runs `work` once for each allocation it makes, failing that one, until it succeeds untouched.
 * Asserts that each failure is reported and that nothing leaks. */
void fail_each_allocation(gpyr_status (*work)(gpyr_context *context, void *user), void *user);

/* The same on several threads, which take their turns in any order. */
void fail_each_allocation_on(int threads, gpyr_status (*work)(gpyr_context *context, void *user),
                             void *user);

#endif
