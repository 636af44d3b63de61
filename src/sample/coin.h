/* The coin that the exact samplers share: is a given label of a uniform
 * derangement of u labels in a 2-cycle? With D the subfactorial,
 *
 *   q(u) = (u - 1) D(u - 2) / D(u) = D(u - 2) / (D(u - 2) + D(u - 1)).
 *
 * D(u - 1) = (u - 2) (D(u - 2) + D(u - 3)) turns the odds of yes to no into
 * 1 - q(u - 1) to u - 2. So roll a die with u - 1 faces. All faces but one say
 * no. The last says yes if the coin for u - 1 says no, and otherwise rolls
 * again. This is exact at any u, and needs neither big integers nor reals. */
#ifndef DERANGE_COIN_H
#define DERANGE_COIN_H

#include "random/bounded.h"

static inline bool in_two_cycle(source *random, int32_t u) {
  int32_t level = u;
  for (;;) {
    while (level > 1 && random_below(random, level - 1) == 0) {
      level--;
    }
    /* This level says no, the next says yes, and the one above rolls again. */
    if (level >= u - 1) {
      return level < u;
    }
    level += 2;
  }
}

#endif
