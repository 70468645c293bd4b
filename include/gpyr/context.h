/** @file
 * @ingroup gmap
 * What every call shares: statuses, numeric types, the context, and lists of ids.
 *
 * These rules hold unless a function's own comment says otherwise.
 *
 * - A function that can fail takes a context first, its results last, and returns a #gpyr_status.
 *   On failure the context holds a message that names the cause, and the other arguments are as
 *   they were. The context may be NULL: defaults apply and the message is lost.
 * - The exceptions: a list, path or array that was being filled has unspecified items, and
 *   gpyr_editor_apply_json() and gpyr_reproduce() keep what they did before the failure.
 * - gpyr never prints, exits or aborts. No thread outlives a call, so a process may fork.
 * - Any such function may return #GPYR_ERROR_MEMORY, #GPYR_ERROR_LIMIT or #GPYR_ERROR_CANCELLED,
 *   and returns #GPYR_ERROR_ARGUMENT for a level, dart, dimension or region that does not exist.
 * - A function without a status cannot fail, except gpyr_round_allocate(). Asked for an id that
 *   does not exist, it returns #GPYR_NONE, NULL or false; a label, marks or a #gpyr_fate are then
 *   zeros.
 * - An object handed back through a pointer to a pointer is the caller's, to be released with its
 *   `_free` function, which accepts NULL, or its `_close` function. A pointer that a function
 *   returns is borrowed.
 * - An options pointer may be NULL, which is the same as a struct of zeros: the defaults. Start a
 *   struct from zeros and set its fields by name. Later releases add fields in the place of
 *   `reserved`, and anything but zeros there is #GPYR_ERROR_ARGUMENT.
 * - A struct that the library shows through a pointer may gain fields at its end, unless it is an
 *   item of an array. An enum may gain values.
 * - Different objects may be used from different threads at once, and one object may be read
 *   (passed as `const`) by many. A context serves one thread at a time.
 */
#ifndef GPYR_CONTEXT_H
#define GPYR_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** Marks a function that the library exports, with C linkage. */
#ifdef __cplusplus
#define GPYR_API extern "C" __attribute__((visibility("default")))
#else
#define GPYR_API __attribute__((visibility("default")))
#endif

/** The version of these headers. */
#define GPYR_VERSION "1.1.0"

/** No dart, no region, no level. */
#define GPYR_NONE (-1)

/** The largest dimension of a map or an image. */
#define GPYR_MAX_DIMENSION 8

/** How a call ended. */
typedef enum gpyr_status {
    GPYR_OK = 0,                 /**< Done. */
    GPYR_ERROR_ARGUMENT = 1,     /**< An argument is out of range or does not suit the call. */
    GPYR_ERROR_MEMORY = 2,       /**< An allocation failed or would pass the memory budget. */
    GPYR_ERROR_LIMIT = 3,        /**< The input is past one of the library's limits. */
    GPYR_ERROR_PRECONDITION = 4, /**< The operation is not defined on these cells or shapes. */
    GPYR_ERROR_INVALID = 5,      /**< A map or pyramid breaks its definition. */
    GPYR_ERROR_FILE = 6,         /**< A file cannot be opened, read or written. */
    GPYR_ERROR_FORMAT = 7,       /**< A file is damaged or of a kind that gpyr does not read. */
    GPYR_ERROR_TOO_NEW = 8,      /**< A file was saved in a later format version. */
    GPYR_ERROR_CANCELLED = 9,    /**< The progress callback asked to stop. */
    GPYR_ERROR_USAGE = 10 /**< A setting of <gpyr/jobs.h> is unknown, malformed or out of place. */
} gpyr_status;

/** The type of an image's samples or an attribute's values, in the machine's byte order. */
typedef enum gpyr_type {
    GPYR_UINT8 = 0,   /**< uint8_t */
    GPYR_UINT16 = 1,  /**< uint16_t */
    GPYR_UINT32 = 2,  /**< uint32_t */
    GPYR_UINT64 = 3,  /**< uint64_t */
    GPYR_INT8 = 4,    /**< int8_t */
    GPYR_INT16 = 5,   /**< int16_t */
    GPYR_INT32 = 6,   /**< int32_t */
    GPYR_INT64 = 7,   /**< int64_t */
    GPYR_FLOAT32 = 8, /**< float */
    GPYR_FLOAT64 = 9  /**< double */
} gpyr_type;

/** Holds the last message, the thread count, the memory budget and the progress callback. */
typedef struct gpyr_context gpyr_context;

/** Told that `fraction` (0 to 1) of `task` is done; returns false to cancel the call.
 * It runs on the thread that made the call. */
typedef bool gpyr_progress(void *user, const char *task, double fraction);

/** Told of what a user should know of a call that goes on: what it passed over, or took for
 * granted. `text` is one line. It runs on the thread that made the call. */
typedef void gpyr_note(void *user, const char *text);

/** Options of gpyr_context_create(). */
typedef struct gpyr_context_options {
    int threads;             /**< Threads to use; 0 for all. Results do not depend on it. */
    uint64_t memory_budget;  /**< Most bytes held at once; 0 for the machine's or cgroup's. */
    gpyr_progress *progress; /**< Called now and then during long work, or NULL. */
    void *user;              /**< Passed to `progress` and `note`. */
    gpyr_note *note;         /**< Called with each note, or NULL. */
    uint64_t reserved[7];    /**< Zeros: room for later fields. */
} gpyr_context_options;

/** A growable list of ids. Start from `{0}`; a function that fills one replaces its items and
 * reuses its memory, and after a failure the items are unspecified. */
typedef struct gpyr_list {
    int64_t *items;   /**< The ids. */
    int64_t count;    /**< How many there are. */
    int64_t capacity; /**< How many fit; the library's business. */
} gpyr_list;

/** The version of the linked library, as static text. O(1). */
GPYR_API const char *gpyr_version(void);

/** A few static words that describe a status. O(1). */
GPYR_API const char *gpyr_status_describe(gpyr_status status);

/** The name of a type, such as "uint8" or "float64"; NULL if there is no such type. O(1). */
GPYR_API const char *gpyr_type_name(gpyr_type type);

/** Makes a context. #GPYR_ERROR_ARGUMENT if the thread count is not in 0 to 1024; there is no
 * message but gpyr_status_describe()'s. O(1). */
GPYR_API gpyr_status gpyr_context_create(const gpyr_context_options *options,
                                         gpyr_context **context);

/** Releases a context. Objects made through it stay valid. O(1). */
GPYR_API void gpyr_context_free(gpyr_context *context);

/** The last failure's message, one line, valid until the context is next used. O(1). */
GPYR_API const char *gpyr_context_message(const gpyr_context *context);

/** Records a message and returns `status`: how a callback reports its own failure. O(1). */
GPYR_API gpyr_status gpyr_context_fail(gpyr_context *context, gpyr_status status,
                                       const char *message);

/** Bytes now held by all that was made through this context. O(1). */
GPYR_API uint64_t gpyr_context_memory_used(const gpyr_context *context);

/** The most that gpyr_context_memory_used() has been. O(1). */
GPYR_API uint64_t gpyr_context_memory_peak(const gpyr_context *context);

/** Appends one id. Amortised O(1). */
GPYR_API gpyr_status gpyr_list_push(gpyr_context *context, gpyr_list *list, int64_t item);

/** Releases a list's memory and leaves it empty. O(1). */
GPYR_API void gpyr_list_free(gpyr_list *list);

#endif
