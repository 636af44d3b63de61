/* An importance weight: the product of the numbers of choices along a path.
 * It takes a logarithm only when the product is about to overflow. */
#ifndef DERANGE_WEIGHT_H
#define DERANGE_WEIGHT_H

#include <math.h>
#include <stdint.h>

typedef struct {
  double product;
  double log_rest;
} path_weight;

static inline void weigh_choices(path_weight *weight, int32_t choices) {
  weight->product *= choices;
  if (weight->product > 0x1p960) {
    weight->log_rest += log(weight->product);
    weight->product = 1;
  }
}

static inline double log_weight(const path_weight *weight) {
  return weight->log_rest + log(weight->product);
}

#endif
