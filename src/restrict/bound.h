/* The rejection sampler of Huber and Law (2008). Scale a matrix's entries into
 * [0, 1], and give each free line with sum r over the turns to come the factor
 *
 *   h(r) = r + log(r) / 2 + e - 1 for r >= 1, and 1 + (e - 1) r below.
 *
 * Their product bounds the permanent, up to a constant. At each turn, choose a
 * free line with probability proportional to its entry times the product after
 * over the product before, and restart on the probability left over. Along a
 * path the products cancel, which leaves the product of the entries. Scaling
 * rows and columns makes that the same for all valid draws, so they are equally
 * likely whatever the scaling. A good scaling only makes restarts rarer. */
#ifndef DERANGE_BOUND_H
#define DERANGE_BOUND_H

#include <math.h>
#include <stdint.h>

static const double euler = 2.71828182845904523536;

/* A line's part in one turn. It is chosen with probability `weight` times
 * exp(-X), where X is the sum of `shrink` over all free lines. */
typedef struct {
  double shrink;
  double weight;
} bound_terms;

/* `rest` is the line's sum over later turns. The fall in h is worked out on
 * each side of 1, so that no digits are lost to subtraction. */
static inline bound_terms line_terms(double entry, double rest) {
  const double after =
      rest >= 1 ? rest + log(rest) / 2 + euler - 1 : 1 + (euler - 1) * rest;
  const double below = rest >= 1 ? 0 : fmin(entry, 1 - rest);
  const double above = entry - below;
  const double fall =
      (euler - 1) * below + above + log1p(above / fmax(rest, 1)) / 2;
  return (bound_terms){log1p(fall / after), entry / after};
}

/* Scales a turn's weights until the largest is e times its shrink. Whichever
 * lines are free, the probabilities then add up to at most e X exp(-X) <= 1.
 * The paper's constant, e at every turn, restarts far more often. */
static inline void normalise_turn(bound_terms *terms, int32_t count) {
  double largest = 0;
  for (int32_t k = 0; k < count; k++) {
    if (terms[k].weight > largest * terms[k].shrink) {
      largest = terms[k].weight / terms[k].shrink;
    }
  }
  for (int32_t k = 0; k < count; k++) {
    terms[k].weight *= euler / largest;
  }
}

#endif
