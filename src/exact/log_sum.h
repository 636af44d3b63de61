#ifndef DERANGE_LOG_SUM_H
#define DERANGE_LOG_SUM_H

#include <math.h>

/* log(exp(a) + exp(b)), without overflow. */
static inline double log_sum(double a, double b) {
  const double high = a > b ? a : b;
  const double low = a > b ? b : a;
  return isinf(low) ? high : high + log1p(exp(low - high));
}

#endif
