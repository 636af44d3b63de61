/* Shuffles until no label is fixed. Conditioning keeps the law uniform. As in
 * the baseline of Martinez, Panholzer and Prodinger (2008), each shuffle runs
 * to its end, so a draw costs about e n random numbers. */
#include "base/labels.h"
#include "random/shuffle.h"
#include "sample/sampler.h"

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  const int32_t n = self->n;
  (void)scratch;
  state->note = 0;
  do {
    shuffle(&state->random, p, n);
    state->note += n > 0 ? n - 1 : 0;
  } while (next_fixed_point(p, 0, n, &state->random.clock) < n);
  return true;
}

sampler rejection_sampler(const request *wanted) {
  return (sampler){"rejection", draw, wanted->n, 0, NULL};
}
