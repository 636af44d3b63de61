/* The cycle lengths of a uniform permutation that meets the rules on cycles. */
#ifndef DERANGE_LENGTHS_H
#define DERANGE_LENGTHS_H

#include "sample/sampler.h"

typedef struct length_law length_law;

/* Needs n >= min_cycle * max(cycles, 1). */
const length_law *plan_lengths(const request *wanted);

/* Writes at most n / 2 lengths, which add up to n. */
void draw_lengths(const length_law *law, source *random, int32_t *lengths);

/* The number of cycles of a uniform derangement of n != 1 labels. */
int32_t draw_cycle_count(source *random, uint64_t n);

#endif
