/* The probability that Algorithm S of Mendonca (2020) fails, which it does when
 * nobody takes label n.
 *
 * Before place i, with m = n - i + 1 labels free and label n among them, let a
 * of the free labels lie in i, ..., n - 1. Earlier places treat those labels
 * alike, so label i is free with probability a / (m - 1). That makes a a Markov
 * chain, and the answer is the mass that survives to the last place. */
#include "base/host.h"
#include "exact/laws.h"

/* All that is ever dropped is under 1e-20 of the answer, which is near 1 / n.
 */
static const double negligible = 1e-40;

double sis_failure(int32_t n, pace *clock) {
  double *const mass = ZEROS(double, (size_t)n + 2) + 2;
  int32_t low = n - 1;
  int32_t high = n - 1;
  mass[high] = 1;
  for (int32_t m = n; m > 1; m--) {
    const double per_other = 1.0 / (m - 1);
    for (int32_t a = low; a <= high; a++) {
      const double passed = m - 1 - a; /* free labels below i */
      const double if_free = mass[a] * a * per_other * per_other;
      const double if_taken = mass[a] * passed * per_other / m;
      mass[a - 2] += if_free * (a - 1);
      mass[a - 1] += if_free * passed + if_taken * a;
      mass[a] = if_taken * passed;
    }
    tick(clock, (uint64_t)(high - low) + 1);
    low = low > 2 ? low - 2 : 0;
    while (low < high && mass[low] < negligible) {
      mass[low++] = 0;
    }
    while (low < high && mass[high] < negligible) {
      mass[high--] = 0;
    }
  }
  return mass[0];
}
