/* A uniform derangement under rules on its cycles: draw the cycle lengths from
 * their law, cut a shuffle at those lengths, and link each piece into a cycle.
 * Given the lengths, every permutation of that type is as likely as any other.
 */
#include "random/shuffle.h"
#include "sample/lengths.h"

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  int32_t *const word = scratch;
  int32_t *length = scratch + self->n;
  draw_lengths(self->plan, &state->random, length);
  shuffle(&state->random, word, self->n);
  for (int32_t first = 0; first < self->n; first += *length++) {
    const int32_t last = first + *length - 1;
    for (int32_t i = first; i < last; i++) {
      p[word[i]] = word[i + 1];
      tick(&state->random.clock, 1);
    }
    p[word[last]] = word[first];
  }
  return true;
}

sampler linked_sampler(const request *wanted) {
  const size_t n = (size_t)wanted->n;
  return (sampler){"linked", draw, wanted->n, n + n / 2, plan_lengths(wanted)};
}
