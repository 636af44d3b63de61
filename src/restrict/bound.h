/* The rejection sampler of Huber and Law (2008) rests on this bound. If entries
 * lie in [0, 1] and the lines of a matrix sum to r, its permanent is at most the
 * product of h(r) / e, where
 *
 *   h(r) = r + log(r) / 2 + e - 1 for r >= 1, and 1 + (e - 1) r below.
 *
 * At each turn, choose a free line with probability entry times the bound after
 * over the bound before, and restart on the probability left over. Along a path
 * the bounds cancel, which leaves the product of the entries. Scaling rows and
 * columns makes that product the same for all valid draws, so they are equally
 * likely whatever the scaling. A good scaling only makes restarts rarer. */
#ifndef DERANGE_BOUND_H
#define DERANGE_BOUND_H

#include <math.h>

/* A line's part in one turn. It is chosen with probability `weight` times the
 * product of `shrink` over all free lines. */
typedef struct {
  double log_shrink;
  double weight;
} bound_terms;

static inline double bound_factor(double sum) {
  const double slope = 1.71828182845904523536;
  return sum >= 1 ? sum + log(sum) / 2 + slope : 1 + slope * sum;
}

/* `rest` is the line's sum over later turns. */
static inline bound_terms line_terms(double entry, double rest) {
  const double after = bound_factor(rest);
  /* Written so that long lines lose no digits to subtraction. */
  const double gap = rest >= 1 ? entry + log1p(entry / rest) / 2
                               : bound_factor(rest + entry) - after;
  return (bound_terms){-log1p(gap / after),
                       entry * 2.71828182845904523536 / after};
}

#endif
