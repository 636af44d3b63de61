/* Sattolo (1986): Fisher-Yates in which a place never swaps with itself. Each
 * swap joins two cycles, and the (n - 1)! paths give the (n - 1)! single
 * cycles. */
#include "base/labels.h"
#include "random/bounded.h"
#include "sample/sampler.h"

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  (void)scratch;
  fill_sequence(p, self->n, 0, &state->random.clock);
  for (int32_t i = self->n - 1; i > 0; i--) {
    swap_labels(p, i, random_below(&state->random, i));
  }
  return true;
}

sampler sattolo_sampler(const request *wanted) {
  return (sampler){"sattolo", draw, wanted->n, 0, NULL};
}
