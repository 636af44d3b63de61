/* Entry points that compare many outcomes with their null. R/compare.R
 * documents `scale`. Threads never change the order of a sum. */
#include "score/outcomes.h"

#include <string.h>

#include "base/host.h"
#include "call/entry.h"
#include "call/scoring.h"

typedef struct {
  outcomes all;
  draw_block draws;
  stream origin;
  grid places;
  double *scratch; /* a stretch for each thread */
  size_t stretch;
  double *out;
} comparing;

static comparing comparing_from_r(SEXP draws, SEXP kernel, SEXP scale,
                                  SEXP threads) {
  SEXP chosen = field(scale, "chosen");
  const statistic data = statistic_from_r(kernel);
  const outcome_list list = {
      data, Rf_length(chosen),
      labels_from_r(chosen, Rf_length(chosen), data.outcomes)};
  return (comparing){.all = {list, reals(scale, "centre"),
                             reals(scale, "tolerance"), reals(scale, "weight"),
                             reals(scale, "threshold"),
                             int_field(scale, "two_sided") != 0},
                     .draws = draws_from_r(draws, kernel),
                     .origin = idle_stream(threads)};
}

/* Gives each thread room for a panel and `more`. */
static void make_room(comparing *plan, size_t more) {
  plan->stretch = panel_scratch(&plan->all.list) + more;
  plan->scratch = ZEROS(double, plan->stretch *(size_t)plan->origin.threads);
}

static double *room_of(const comparing *plan, int32_t thread) {
  return plan->scratch + plan->stretch * (size_t)thread;
}

/* At most so many draws to a task, and fewer if a thread would be idle. */
static int64_t draws_per_task(const comparing *plan, int64_t most) {
  const int64_t share = plan->draws.count / plan->origin.threads + 1;
  return share < most ? share : most;
}

static bool tally_task(const void *context, worker *self, int64_t first,
                       int64_t count) {
  const comparing *const plan = context;
  (void)count;
  tally_panel(&plan->all, (int32_t)first, plan->draws,
              room_of(plan, self->number), plan->out + first * 4 * PANEL,
              &self->state.random.clock);
  return true;
}

/* A column of tallies for each outcome. */
SEXP call_tally(SEXP draws, SEXP kernel, SEXP scale, SEXP threads) {
  comparing plan = comparing_from_r(draws, kernel, scale, threads);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 4, plan.all.list.count));
  plan.out = REAL(result);
  make_room(&plan, 0);
  run_job(&(job){tally_task, &plan, count_panels(&plan.all.list), 1, 0},
          &plan.origin, NULL);
  UNPROTECT(1);
  return result;
}

/* Each thread keeps its counts at the start of its room. */
static bool step_down_task(const void *context, worker *self, int64_t first,
                           int64_t count) {
  const comparing *const plan = context;
  double *const reached = room_of(plan, self->number);
  step_down(&plan->all, some_draws(plan->draws, first, count),
            reached + plan->all.list.count, reached, &self->state.random.clock);
  return true;
}

SEXP call_step_down(SEXP draws, SEXP kernel, SEXP scale, SEXP threads) {
  comparing plan = comparing_from_r(draws, kernel, scale, threads);
  const int32_t total = plan.all.list.count;
  const int64_t block = draws_per_task(&plan, 1024);
  make_room(&plan,
            (size_t)total + panel_scratch(&plan.all.list) + (size_t)block);
  run_job(&(job){step_down_task, &plan, plan.draws.count, block, 0},
          &plan.origin, NULL);
  SEXP result = Rf_allocVector(REALSXP, total);
  for (int32_t k = 0; k < total; k++) {
    REAL(result)[k] = 0;
    for (int32_t t = 0; t < plan.origin.threads; t++) {
      REAL(result)[k] += room_of(&plan, t)[k];
    }
  }
  return result;
}

static grid grid_from_r(SEXP scale) {
  SEXP shape = field(scale, "shape");
  SEXP touching = field(scale, "touching");
  grid read = {Rf_length(shape), counts_from_r(shape, Rf_length(shape)), NULL,
               NULL};
  if (!Rf_isNull(touching)) {
    read.first = counts_from_r(field(touching, "first"), read.size[0] + 1);
    read.neighbour = labels_from_r(field(touching, "to"),
                                   read.first[read.size[0]], read.size[0]);
  }
  return read;
}

static bool mass_task(const void *context, worker *self, int64_t first,
                      int64_t count) {
  const comparing *const plan = context;
  largest_masses(&plan->all, &plan->places,
                 some_draws(plan->draws, first, count),
                 room_of(plan, self->number), self->scratch, plan->out + first,
                 NULL, NULL, &self->state.random.clock);
  return true;
}

/* Each draw's largest cluster mass. A task holds at most 16 MB of z-scores. */
SEXP call_largest_masses(SEXP draws, SEXP kernel, SEXP scale, SEXP threads) {
  comparing plan = comparing_from_r(draws, kernel, scale, threads);
  const int32_t total = plan.all.list.count;
  const int32_t fits = (1 << 21) / total + 1;
  const int64_t block = draws_per_task(&plan, fits < 128 ? fits : 128);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, plan.draws.count));
  plan.out = REAL(result);
  plan.places = grid_from_r(scale);
  make_room(&plan, (size_t)total * (size_t)block);
  run_job(&(job){mass_task, &plan, plan.draws.count, block, (size_t)total},
          &plan.origin, NULL);
  UNPROTECT(1);
  return result;
}

/* For one column of given values: each outcome's cluster, and its mass. */
SEXP call_clusters(SEXP kernel, SEXP scale) {
  SEXP one = PROTECT(Rf_ScalarInteger(1));
  comparing plan = comparing_from_r(R_NilValue, kernel, scale, one);
  const int32_t total = plan.all.list.count;
  const char *names[] = {"cluster", "mass", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int32_t *const cluster =
      INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, total)));
  double *const mass =
      REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, total)));
  memset(cluster, 0, (size_t)total * sizeof *cluster);
  memset(mass, 0, (size_t)total * sizeof *mass);
  const grid places = grid_from_r(scale);
  pace clock = host_pace();
  double largest = 0;
  make_room(&plan, (size_t)total);
  largest_masses(&plan.all, &places, some_draws(plan.draws, 0, 1), plan.scratch,
                 NEW(int32_t, total), &largest, cluster, mass, &clock);
  UNPROTECT(2);
  return result;
}
