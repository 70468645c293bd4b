/* Choosing AVX2 at run time.
 *
 * A static function marked GP_CLONED is compiled twice, with all that it calls in its file: for any
 * x86-64, and for one with AVX2 and instructions that count bits. The loader picks one. There is
 * only one source, so they give the same results. Builds with sanitizers have the first alone,
 * which is how it gets tested on a recent processor. */
#ifndef GMAP_CLONES_H
#define GMAP_CLONES_H

#include <stdint.h> /* for __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__clang__) &&          \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define GP_CLONED __attribute__((flatten, target_clones("arch=x86-64-v3", "default")))
#else
#define GP_CLONED
#endif

#endif
