/* For units that move row by row. The rows of a unit lie side by side in x and
 * in y, and a unit only takes the place of one that is as long. So the sum of
 * products over all rows is a dot product for each unit. */
#include "base/machine.h"
#include "score/statistic.h"

enum { WAYS = 4 };

static ALWAYS_INLINE void add_runs_body(const statistic *data, const double *x,
                                        const double *y, const int32_t *p,
                                        double *out, int32_t unused) {
  (void)unused;
  double even[WAYS] = {0};
  double odd[WAYS] = {0};
  double rest = 0;
  for (int32_t u = 0; u < data->n; u++) {
    const double *from = y + data->start[p[u]];
    int32_t left = data->start[u + 1] - data->start[u];
    for (; left >= 2 * WAYS; left -= 2 * WAYS) {
      UNROLL
      for (int32_t k = 0; k < WAYS; k++) {
        even[k] += *x++ * *from++;
      }
      UNROLL
      for (int32_t k = 0; k < WAYS; k++) {
        odd[k] += *x++ * *from++;
      }
    }
    if (left >= WAYS) {
      UNROLL
      for (int32_t k = 0; k < WAYS; k++) {
        odd[k] += *x++ * *from++;
      }
      left -= WAYS;
    }
    for (; left > 0; left--) {
      rest += *x++ * *from++;
    }
  }
  for (int32_t k = 0; k < WAYS; k++) {
    rest += even[k] + odd[k];
  }
  *out = rest;
}

VECTOR_KERNEL(add_runs,
              (const statistic *data, const double *x, const double *y,
               const int32_t *p, double *out),
              (data, x, y, p, out))

double sum_runs(const statistic *data, const double *x, const double *y,
                const int32_t *p, pace *clock) {
  double sum = 0;
  add_runs(data, x, y, p, &sum);
  tick(clock, (uint64_t)data->start[data->n] / 4);
  return sum;
}
