/* Algorithm S of Mendonca (2020): each place i in turn takes a uniform free
 * label other than i. The path fails if only the last label is left for the
 * last place, and is then retried. The law is not uniform; the note is minus
 * the log-probability of the path. */
#include "base/labels.h"
#include "random/bounded.h"
#include "sample/sampler.h"
#include "sample/weight.h"

static bool attempt(int32_t n, draw_state *state, int32_t *scratch,
                    int32_t *p) {
  source *const random = &state->random;
  int32_t *const pool = scratch; /* the paper's J is pool[0, n - i) */
  int32_t *const is_free = scratch + n;
  path_weight weight = {1, 0};
  fill_sequence(pool, n, 0, &random->clock);
  fill_constant(is_free, n, true, &random->clock);

  for (int32_t i = 0; i < n; i++) {
    const int32_t last = n - i - 1;
    const int32_t choices = last + 1 - is_free[i];
    if (choices == 0) {
      return false;
    }
    /* If i is free the last entry is out of range, and stands in for it. */
    int32_t place = random_below(random, choices);
    place = pool[place] == i ? last : place;
    p[i] = pool[place];
    pool[place] = pool[last];
    is_free[p[i]] = false;
    weigh_choices(&weight, choices);
  }
  state->note = log_weight(&weight);
  return true;
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  do {
    state->attempts++;
  } while (!attempt(self->n, state, scratch, p));
  return true;
}

sampler sis_sampler(const request *wanted) {
  return (sampler){"sis", draw, wanted->n, 2 * (size_t)wanted->n, NULL};
}
