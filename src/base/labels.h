/* Passes over a vector of labels. In C, labels run from 0 to n - 1. */
#ifndef DERANGE_LABELS_H
#define DERANGE_LABELS_H

#include "base/pace.h"

static inline void swap_labels(int32_t *p, int32_t i, int32_t j) {
  const int32_t kept = p[i];
  p[i] = p[j];
  p[j] = kept;
}

/* p[i] = first + i. */
void fill_sequence(int32_t *p, int32_t n, int32_t first, pace *clock);

void fill_constant(int32_t *p, int32_t n, int32_t value, pace *clock);

/* to[i] = from[i] + shift. The two may be the same vector. */
void copy_labels(int32_t *to, const int32_t *from, int32_t n, int32_t shift,
                 pace *clock);

/* The first i >= from with p[i] == i, or n. */
int32_t next_fixed_point(const int32_t *p, int32_t from, int32_t n,
                         pace *clock);

#endif
