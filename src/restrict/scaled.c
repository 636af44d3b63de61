/* The sampler of bound.h for any allowed cells, after the scaling of Sinkhorn
 * (1964). Rows take turns, and the lines are the columns. */
#include "base/host.h"
#include "base/labels.h"
#include "restrict/bound.h"
#include "restrict/samplers.h"

typedef struct {
  graph cells;
  const bound_terms *terms; /* from cell cells.first[0] on */
} scaled;

static bool attempt(const scaled *plan, source *random, int32_t *is_free,
                    int32_t *p) {
  const graph *const cells = &plan->cells;
  const bound_terms *terms = plan->terms;
  fill_constant(is_free, cells->n, true, &random->clock);
  for (int32_t row = 0; row < cells->n; row++) {
    const int32_t *const option = cells->option + cells->first[row];
    const int32_t count = degree(cells, row);
    double shrink = 0;
    for (int32_t k = 0; k < count; k++) {
      shrink += is_free[option[k]] * terms[k].shrink;
    }
    tick(&random->clock, (uint64_t)count / 2 + 6);
    double mark = random_unit(random) * exp(shrink);
    int32_t k = 0;
    for (; k < count; k++) {
      mark -= is_free[option[k]] * terms[k].weight;
      if (mark < 0) {
        break;
      }
    }
    if (k == count) {
      return false;
    }
    p[row] = option[k];
    is_free[option[k]] = false;
    terms += count;
  }
  return true;
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  while (in_time(state)) {
    if (attempt(self->plan, &state->random, scratch, p)) {
      return true;
    }
  }
  return false;
}

/* One sweep over rows and then columns. Returns how far the columns' sums were
 * from 1, in all. */
static double balance(const graph *cells, double *by_row, double *by_column,
                      double *sum, pace *clock) {
  for (int32_t row = 0; row < cells->n; row++) {
    double total = 0;
    for (int32_t e = cells->first[row]; e < cells->first[row + 1]; e++) {
      total += by_column[cells->option[e]];
    }
    by_row[row] = 1 / total;
    for (int32_t e = cells->first[row]; e < cells->first[row + 1]; e++) {
      sum[cells->option[e]] += by_row[row];
    }
    tick(clock, (uint64_t)degree(cells, row) / 2 + 1);
  }
  double error = 0;
  for (int32_t column = 0; column < cells->n; column++) {
    error += fabs(sum[column] * by_column[column] - 1);
    by_column[column] = 1 / sum[column];
    sum[column] = 0;
  }
  return error;
}

bool scaled_sampler(const graph *cells, sampler *made, pace *clock) {
  const int32_t n = cells->n;
  const int32_t total = cells->first[n] - cells->first[0];
  double *const by_row = NEW(double, n);
  double *const by_column = NEW(double, n);
  double *const sum = ZEROS(double, n);
  for (int32_t column = 0; column < n; column++) {
    by_column[column] = 1;
  }
  const int32_t sweeps = total < 100000 ? 1000 : 5 + 100000000 / total;
  for (int32_t sweep = 0; sweep < sweeps; sweep++) {
    if (!(balance(cells, by_row, by_column, sum, clock) > 0.02)) {
      break;
    }
  }

  /* Scale each column's largest entry to 1. */
  double *const largest = ZEROS(double, n);
  for (int32_t row = 0; row < n; row++) {
    if (!(by_row[row] > 0x1p-400 && by_row[row] < 0x1p400)) {
      return false;
    }
    for (int32_t e = cells->first[row]; e < cells->first[row + 1]; e++) {
      largest[cells->option[e]] = fmax(largest[cells->option[e]], by_row[row]);
    }
    tick(clock, (uint64_t)degree(cells, row));
  }
  bound_terms *const terms = NEW(bound_terms, total);
  for (int32_t row = n - 1; row >= 0; row--) {
    for (int32_t e = cells->first[row]; e < cells->first[row + 1]; e++) {
      const double entry = by_row[row] / largest[cells->option[e]];
      terms[e - cells->first[0]] = line_terms(entry, sum[cells->option[e]]);
      sum[cells->option[e]] += entry;
    }
    normalise_turn(terms + (cells->first[row] - cells->first[0]),
                   degree(cells, row));
    tick(clock, 8 * (uint64_t)degree(cells, row));
  }
  scaled *const plan = NEW(scaled, 1);
  *plan = (scaled){*cells, terms};
  *made = (sampler){"scaled", draw, n, (size_t)n, plan};
  return true;
}
