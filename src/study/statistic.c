/* Four partial sums keep the additions from waiting on each other. */
#include "study/statistic.h"

#include <stddef.h>

#include "base/machine.h"

static ALWAYS_INLINE double term(const double *x, const double *y,
                                 const int32_t *p, int32_t n, int32_t i) {
  return y ? x[i] * y[p[i]] : x[(size_t)i + (size_t)n * (size_t)p[i]];
}

static ALWAYS_INLINE double sum_terms(const double *x, const double *y,
                                      const int32_t *p, int32_t n,
                                      pace *clock) {
  double sum[4] = {0};
  int32_t i = 0;
  for (; i <= n - 4; i += 4) {
    UNROLL
    for (int32_t k = 0; k < 4; k++) {
      sum[k] += term(x, y, p, n, i + k);
    }
    tick_at(clock, i + 3);
  }
  for (; i < n; i++) {
    sum[0] += term(x, y, p, n, i);
  }
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

double sum_products(const double *x, const double *y, const int32_t *p,
                    int32_t n, pace *clock) {
  return y ? sum_terms(x, y, p, n, clock) : 0;
}

double sum_scores(const double *scores, const int32_t *p, int32_t n,
                  pace *clock) {
  return sum_terms(scores, NULL, p, n, clock);
}
