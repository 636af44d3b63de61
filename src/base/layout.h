/* Kernels keep a permutation in one piece, but R keeps a matrix by columns. */
#ifndef DERANGE_LAYOUT_H
#define DERANGE_LAYOUT_H

#include <stddef.h>

#include "base/pace.h"

/* How many rows of n labels to gather before storing them. Sixteen fill a cache
 * line of each column; long rows make do with fewer, to save memory. */
static inline int32_t rows_per_tile(int32_t n) {
  if (n <= 1 << 18) {
    return 16;
  }
  return n <= 1 << 22 ? 4 : 1;
}

/* Stores `rows` consecutive permutations of n in a matrix of `height` rows,
 * with labels from 1. `corner` is where the first one starts. */
void store_rows(int32_t *corner, size_t height, const int32_t *tile,
                int32_t rows, int32_t n, pace *clock);

#endif
