/* The number d(n, k) of permutations of n with k cycles, none shorter than m.
 * Label n is either inserted into a cycle or closes one of length m, so
 * g(n, k) = d(n, k) / (n - 1)! obeys
 *
 *   g(n, k) = g(n - 1, k) + g(n - m, k - 1) / (n - m).
 *
 * For m = 2 this is recurrence (4) of Mendonca (2020). No term is negative, so
 * rounding errors stay small even in the far tail. */
#include <math.h>

#include "base/host.h"
#include "exact/laws.h"
#include "exact/log_sum.h"

/* A column grows by less than a factor k a step, so this many steps stay within
 * the range of a double. */
enum { STEPS_PER_RESCALE = 32 };

/* Rows n and n - 1 of g. Column k stands for its entries times 2^exponent[k],
 * and link[k] converts from the scale of column k - 1. */
typedef struct {
  double *newer;
  double *older;
  double *link;
  int32_t *exponent;
} scaled_rows;

static void rescale(const scaled_rows *g, int32_t top) {
  for (int32_t k = 1; k <= top; k++) {
    int32_t shift = 0;
    if (g->newer[k] > 0x1p100) {
      g->newer[k] = frexp(g->newer[k], &shift);
      g->older[k] = ldexp(g->older[k], -shift);
      g->exponent[k] += shift;
      g->link[k] = ldexp(g->link[k], -shift);
      g->link[k + 1] = ldexp(g->link[k + 1], shift);
    }
  }
}

/* Overwrites the older row with the next one, from column `top` down to 2. */
static void advance(const scaled_rows *g, int32_t top, double share) {
  double *restrict const older = g->older;
  const double *restrict const newer = g->newer;
  const double *restrict const link = g->link;
  for (int32_t k = top; k >= 2; k--) {
    older[k] = newer[k] + older[k - 1] * (link[k] * share);
  }
  older[1] = 1;
}

static void recur(int32_t n, int32_t last, double *table, pace *clock) {
  scaled_rows g = {ZEROS(double, last + 2), ZEROS(double, last + 2),
                   ZEROS(double, last + 2), ZEROS(int32_t, last + 2)};
  g.newer[1] = 1;
  for (int32_t size = 3; size <= n; size++) {
    const int32_t top = size / 2 < last ? size / 2 : last;
    if (size == 2 * top) {
      /* A new column starts at a scale that makes its entry about 1. */
      int32_t shift = 0;
      (void)frexp(g.older[top - 1] / (size - 2), &shift);
      g.exponent[top] = g.exponent[top - 1] + shift;
      g.link[top] = ldexp(1, -shift);
    }
    advance(&g, top, 1.0 / (size - 2));
    g = (scaled_rows){g.older, g.newer, g.link, g.exponent};
    if (size % STEPS_PER_RESCALE == 0) {
      rescale(&g, top);
    }
    tick(clock, (uint64_t)top / 4 + 1);
  }
  for (int32_t k = 1; k <= last; k++) {
    table[k] = log(g.newer[k] / n) + g.exponent[k] * log(2);
  }
}

void log_cycle_shares(double n, int32_t last, double *table, pace *clock) {
  const int32_t reach = series_reach(n);
  table[0] = n == 0 ? 0 : -HUGE_VAL;
  if (last > reach) {
    recur((int32_t)n, last, table, clock);
  }
  for (int32_t k = 1; k <= last && k <= reach; k++) {
    table[k] = log_series_coefficient(n, k, true);
    tick(clock, 4096);
  }
}

double log_long_cycle_share_at(int32_t n, int32_t k, int32_t shortest,
                               pace *clock) {
  /* This is the recurrence above, in logs, for one number of cycles after
   * another. So many cycles need at least cycles * shortest labels, and g[e]
   * holds the log of g(cycles * shortest + e, cycles). */
  const int32_t spare = n - k * shortest;
  double *const g = ZEROS(double, (size_t)spare + 1);
  for (int32_t cycles = 2; cycles <= k; cycles++) {
    double total = -HUGE_VAL;
    for (int32_t e = 0; e <= spare; e++) {
      total = log_sum(total, g[e] - log((cycles - 1) * shortest + e));
      g[e] = total;
      tick(clock, 8);
    }
  }
  return g[spare] - log(n);
}

/* Summed over k, g(n) = g(n - 1) + g(n - m) / (n - m). The share g(n) / n
 * settles faster than exponentially in n / m, at exp(-1 - ... - 1 / (m - 1)).
 */
double log_long_cycle_share(double n, int32_t shortest, pace *clock) {
  const int64_t size = (int64_t)fmin(n, 24.0 * shortest);
  if (size < 2 * (int64_t)shortest) {
    return -log(n);
  }
  double *const recent = NEW(double, shortest); /* shares, by size mod m */
  double g = 1;
  for (int64_t s = shortest; s <= size; s++) {
    double *const share = recent + s % shortest;
    g += s >= 2 * (int64_t)shortest ? *share : 0;
    *share = g / (double)s;
    tick(clock, 2);
  }
  return log(g / (double)size);
}
