/* Four partial sums keep the additions from waiting on each other. */
#include "score/statistic.h"

#include <math.h>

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

static ALWAYS_INLINE double sum_products(const statistic *data, const double *x,
                                         const double *y, const int32_t *p,
                                         pace *clock) {
  const double product = sum_terms(x, y, p, data->n, clock);
  double explained = 0;
  for (int32_t c = 0; c < data->basis.count; c++) {
    const double along = sum_terms(data->basis.column[c], y, p, data->n, clock);
    explained += along * along;
  }
  return data->basis.count > 0 ? partial_correlation(product, explained)
                               : product;
}

static ALWAYS_INLINE double pair_term(const statistic *data, const double *x,
                                      statistic_kind kind, int32_t a,
                                      int32_t b) {
  return kind == PAIR_GAPS
             ? fabs(x[a] - x[b])
             : x[triangle_cell(data->n, a, b)] * data->factor - data->shift;
}

/* A matching has each pair from both ends, which spares a branch. */
static ALWAYS_INLINE double sum_pairs(const statistic *data, const double *x,
                                      statistic_kind kind, const int32_t *p,
                                      pace *clock) {
  double sum = 0;
  for (int32_t i = 0; data->from == NULL && i < data->n; i++) {
    sum += pair_term(data, x, kind, i, p[i]) / 2;
    tick_at(clock, i);
  }
  for (int32_t k = 0; data->from != NULL && k < data->pairs; k++) {
    sum += pair_term(data, x, kind, p[data->from[k]], p[data->to[k]]);
    tick_at(clock, k);
  }
  return sum;
}

void score_draws(const statistic *data, int32_t outcome, draw_block draws,
                 double *out, size_t step, int32_t *scratch, pace *clock) {
  const double *const x = data->x + data->x_stride * (size_t)outcome;
  const double *const y =
      data->y ? data->y + data->y_stride * (size_t)outcome : NULL;
  double sums[DRAWS_PER_BLOCK] = {0};
  if (data->kind == DISTANCES && y != NULL) {
    sum_distances(x, y, data->n, draws, sums, scratch, clock);
  }
  for (int32_t d = 0; d < draws.count; d++, out += step) {
    if (data->kind == GIVEN) {
      *out = data->x[(draws.first + d) * data->outcomes + outcome];
      continue;
    }
    const int32_t *const p = draws.p + (size_t)d * draws.width;
    *out = data->kind == DISTANCES    ? sums[d]
           : data->kind == PAIR_CELLS ? sum_pairs(data, x, PAIR_CELLS, p, clock)
           : data->kind == PAIR_GAPS  ? sum_pairs(data, x, PAIR_GAPS, p, clock)
           : data->kind == RUNS       ? sum_runs(data, x, y, p, clock)
           : y == NULL                ? sum_terms(x, NULL, p, data->n, clock)
                                      : sum_products(data, x, y, p, clock);
  }
  tick(clock, (uint64_t)draws.count * (uint64_t)(data->n % 1024 + 4));
}
