/* Entry points that assess a sampler, and keep none of its draws. */
#include "assess/mixing.h"
#include "base/host.h"
#include "call/entry.h"
#include "call/job.h"
#include "call/prepare.h"
#include "exact/cycles.h"

typedef struct {
  sampler method;
  double *out;
  size_t stride; /* between the workers' tallies */
} census;

static bool tally_cycles(const void *context, worker *self, int64_t first,
                         int64_t count) {
  const census *const plan = context;
  int32_t *const p = self->scratch + plan->method.scratch;
  double *const tally = plan->out + plan->stride * (size_t)self->number;
  for (int64_t d = first; d < first + count; d++) {
    if (!draw_one(&plan->method, self, d, p)) {
      return false;
    }
    tally[count_cycles(p, plan->method.n, &self->state.random.clock)]++;
  }
  return true;
}

/* How many draws had 1, 2, ... cycles, as far as any had. */
SEXP call_census(SEXP list, SEXP times, SEXP from) {
  const spec asked = spec_from_r(list);
  census plan = {.method = prepare_sampler(&asked)};
  const stream origin = stream_from_r(from);
  const size_t threads = (size_t)origin.threads;
  plan.stride = (size_t)plan.method.n / 2 + 16;
  plan.out = ZEROS(double, plan.stride *threads);
  const int32_t n = plan.method.n;
  const job work = {tally_cycles, &plan, (int64_t)Rf_asReal(times),
                    draws_per_block(n), plan.method.scratch + (size_t)n};
  if (!run_job(&work, &origin, NULL)) {
    refuse_too_hard(&asked);
  }
  size_t most = 0;
  for (size_t k = 1; k < plan.stride; k++) {
    for (size_t t = 1; t < threads; t++) {
      plan.out[k] += plan.out[t * plan.stride + k];
    }
    most = plan.out[k] > 0 ? k : most;
  }
  SEXP result = Rf_allocVector(REALSXP, (R_xlen_t)most);
  for (size_t k = 1; k <= most; k++) {
    REAL(result)[k - 1] = plan.out[k];
  }
  return result;
}

typedef struct {
  mixing_chain chain;
  int64_t block;
  double *curves;
} mixing_runs;

static bool add_runs(const void *context, worker *self, int64_t first,
                     int64_t count) {
  const mixing_runs *const plan = context;
  double *const curve = plan->curves + first / plan->block * plan->chain.steps;
  for (int32_t t = 0; t < plan->chain.steps; t++) {
    curve[t] = 0;
  }
  for (int64_t run = first; run < first + count; run++) {
    add_run(&plan->chain, begin_draw(self, run), self->scratch, curve);
  }
  return true;
}

/* A column of summed distances for each block of runs. Blocks are fixed, so the
 * order of the additions does not depend on threads or workers. */
SEXP call_mixing(SEXP chain, SEXP runs, SEXP from) {
  const stream origin = stream_from_r(from);
  const int64_t total = (int64_t)Rf_asReal(runs);
  mixing_runs plan = {{int_field(chain, "n"), int_field(chain, "paired") != 0,
                       int_field(chain, "chi_square") != 0,
                       int_field(chain, "steps"), REAL(field(chain, "law"))},
                      long_field(chain, "block"),
                      NULL};
  const int32_t blocks = (int32_t)((total + plan.block - 1) / plan.block);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, plan.chain.steps, blocks));
  plan.curves = REAL(result);
  const job work = {add_runs, &plan, total, plan.block,
                    mixing_scratch(&plan.chain)};
  run_job(&work, &origin, NULL);
  UNPROTECT(1);
  return result;
}
