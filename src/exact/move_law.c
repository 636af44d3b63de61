/* The law of the number of moves of a random element in Algorithm 1 of
 * Martinez, Panholzer and Prodinger (2008). */
#include "base/host.h"
#include "exact/laws.h"
#include "exact/log_sum.h"

/* Recurrence (3.6), for the expected number of elements that move k times. With
 * q = (s - 1) D(s - 2) / D(s), the ratio D(s - 1) / D(s) is (1 - q) / (s - 1).
 */
static void recur(int32_t n, int32_t last, double *table, pace *clock) {
  double *newer = NEW(double, last + 1);
  double *older = NEW(double, last + 1);
  for (int32_t k = 0; k <= last; k++) {
    newer[k] = older[k] = -HUGE_VAL;
  }
  double q = 0;
  for (int32_t s = 2; s <= n; s++) {
    q = (1 - q) / (s - 1 - q);
    const double log_q = log(q);
    const double log_ratio = log((1 - q) / (s - 1));
    const double log_stay = log_ratio + log(s - 2);
    for (int32_t k = 1; k <= last && k < s; k++) {
      const double moved = k == 1 ? log1p(q) : log_ratio + newer[k - 1];
      older[k] = log_sum(log_sum(log_stay + newer[k], log_q + older[k]), moved);
      tick(clock, 8);
    }
    double *const next = older;
    older = newer;
    newer = next;
  }
  for (int32_t k = 1; k <= last; k++) {
    table[k] = newer[k] - log(n);
  }
}

/* With b(j) the coefficients of the last sum in (3.9), and since the law has
 * finite support, P(k) = (n - 1)! / D(n) times the sum over j > k of
 * b(j) 2^(j - k). The terms peak near j = 2 log n. */
static void sum_series(double n, int32_t last, double *table, pace *clock) {
  double tail = -HUGE_VAL;
  for (int32_t k = (last > 160 ? last : 160) + 64; k >= 1; k--) {
    tail = log(2) + log_sum(tail, log_series_coefficient(n, k + 1, false));
    if (k <= last) {
      table[k] = tail + 1 - log(n);
    }
    tick(clock, 4096);
  }
}

void log_move_law(double n, int32_t last, double *table, pace *clock) {
  table[0] = -HUGE_VAL;
  if (last + 65 <= series_reach(n)) {
    sum_series(n, last, table, clock);
  } else {
    recur((int32_t)n, last, table, clock);
  }
}
