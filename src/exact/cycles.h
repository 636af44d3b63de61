/* The cycles of a permutation. */
#ifndef DERANGE_CYCLES_H
#define DERANGE_CYCLES_H

#include "base/pace.h"

/* These two use up p. Cycles come in the order of their smallest labels. */

/* Returns the number of cycles, and writes their lengths unless NULL. If `word`
 * is not NULL, it gets the cycles end to end, each ending in its minimum. */
int32_t trace_cycles(int32_t *p, int32_t n, int32_t *lengths, int32_t *word,
                     pace *clock);

int32_t count_cycles(int32_t *p, int32_t n, pace *clock);

#endif
