/* Coefficients at huge n, in time that does not depend on n.
 *
 * The coefficient of z^n in exp(-w z) / (1 - z)^v is an alternating sum.
 * Kummer's transformation removes its cancellation, up to terms of order
 * w^n / n!:
 *
 *   F(v) = G(n + v) / (G(v) n!) exp(-w) sum_j (v - 1)...(v - j) w^j
 *                                             / ((n + v - 1)...(n + v - j) j!),
 *
 * with G the gamma function. The coefficient of v^k is then a Cauchy sum on the
 * circle through the saddle point, where the integrand is a narrow bell. */
#include <complex.h>
#include <math.h>

#include "exact/laws.h"

static const double pi = 3.14159265358979323846;

int32_t series_reach(double n) {
  return n > 10000 ? (int32_t)fmin(5 * sqrt(n), 1e6) : 0;
}

/* What Stirling's formula leaves over, to 1e-16 for Re z >= 16. */
static double complex stirling_rest(double complex z) {
  const double complex s = 1 / (z * z);
  return (1.0 / 12 +
          s * (-1.0 / 360 + s * (1.0 / 1260 + s * (-1.0 / 1680 + s / 1188)))) /
         z;
}

static double complex log_gamma(double complex z) {
  double complex skipped = 1;
  while (creal(z) < 16) {
    skipped *= z;
    z += 1;
  }
  return (z - 0.5) * clog(z) - z + log(2 * pi) / 2 + stirling_rest(z) -
         clog(skipped);
}

static double complex log_one_plus(double complex z) {
  const double x = creal(z);
  const double y = cimag(z);
  return log1p(x * (2 + x) + y * y) / 2 + atan2(y, 1 + x) * (double complex)I;
}

static double complex log_coefficient(double n, double complex v,
                                      bool deranged) {
  const double complex w = deranged ? v : 1;
  double complex sum = 1;
  double complex term = 1;
  for (int32_t j = 1; cabs(term) > 1e-18; j++) {
    term *= (v - j) * w / ((n + v - j) * j);
    sum += term;
  }
  const double complex log_rising = (v - 1) * log(n) +
                                    (n + v - 0.5) * log_one_plus(v / n) - v +
                                    stirling_rest(n + v) - stirling_rest(n);
  return log_rising - log_gamma(v) - w + clog(sum);
}

/* Near the radius at which k is the mean of the tilted coefficients. */
static double saddle_radius(double n, int32_t k, bool deranged) {
  const double target = fmax(k, 1.25);
  double low = 0;
  double high = target;
  for (int32_t step = 0; step < 40; step++) {
    const double r = (low + high) / 2;
    const double mean =
        1 + r * log((n + r) / (r + 0.5)) + (deranged ? 2 * r * r / n - r : 0);
    *(mean < target ? &low : &high) = r;
  }
  return high;
}

double log_series_coefficient(double n, int32_t k, bool deranged) {
  const double radius = saddle_radius(n, k, deranged);
  const double peak = creal(log_coefficient(n, radius, deranged));
  /* Coefficients 2 `points` away alias onto k, from 12 deviations out. */
  const int32_t points = 12 + (int32_t)(6 * sqrt(k));
  double sum = 0;
  for (int32_t point = 0; point < points; point++) {
    const double complex turn = (point + 0.5) * pi / points * (double complex)I;
    const double complex log_term =
        log_coefficient(n, radius * cexp(turn), deranged) - peak - k * turn;
    if (creal(log_term) < -45) {
      break;
    }
    sum += creal(cexp(log_term));
  }
  return peak - k * log(radius) + log(sum / points);
}
