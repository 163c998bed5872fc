// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_VECTORISED_H
#define UWB_VECTORISED_H

// Compiles a function for AVX2 too, and lets the loader pick what the processor has. Both versions
// do the same operations in the same order, so no result depends on the choice.
#if defined(__x86_64__) && defined(__GLIBC__)
#define UWB_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define UWB_VECTORISED
#endif

#endif // UWB_VECTORISED_H
