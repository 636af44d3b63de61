/* Algorithm 1 of Martinez, Panholzer and Prodinger (2008): Sattolo's swaps,
 * where the place swapped into is marked, closing its cycle, with probability
 * (u - 1) D(u - 2) / D(u). The two outcomes are the two terms of
 * D(u) = (u - 1) (D(u - 1) + D(u - 2)), so the draw is uniform.
 *
 * The note counts random numbers as the paper does: one for each index of
 * line 6, and one for each coin of lines 9 and 10. */
#include "base/labels.h"
#include "sample/coin.h"
#include "sample/sampler.h"

static bool draw(const sampler *self, draw_state *state, int32_t *marked,
                 int32_t *p) {
  source *const random = &state->random;
  int64_t numbers = 0;
  fill_sequence(p, self->n, 0, &random->clock);
  fill_constant(marked, self->n, false, &random->clock);

  int32_t u = self->n;
  for (int32_t i = self->n - 1; u >= 2; i--) {
    if (marked[i]) {
      continue;
    }
    int32_t j = 0;
    do {
      j = random_below(random, i);
      numbers++;
    } while (marked[j]);
    swap_labels(p, i, j);
    numbers++;
    if (in_two_cycle(random, u)) {
      marked[j] = true;
      u--;
    }
    u--;
  }
  state->note = (double)numbers;
  return true;
}

sampler mpp_sampler(const request *wanted) {
  return (sampler){"mpp", draw, wanted->n, (size_t)wanted->n, NULL};
}
