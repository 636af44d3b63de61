/* Powers of one n-cycle. With the identity they form a group, and every one of
 * them but the identity is a derangement. */
#include "base/host.h"
#include "sample/sampler.h"

typedef struct {
  const int32_t *order;
  const int32_t *shift;
} rotations;

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  const rotations *const plan = self->plan;
  int32_t ahead = plan->shift[state->index];
  (void)scratch;
  for (int32_t i = 0; i < self->n; i++) {
    p[plan->order[i]] = plan->order[ahead];
    ahead = ahead + 1 < self->n ? ahead + 1 : 0;
    tick_at(&state->random.clock, i);
  }
  return true;
}

sampler rotation_sampler(int32_t n, const int32_t *order,
                         const int32_t *shift) {
  rotations *const plan = NEW(rotations, 1);
  *plan = (rotations){order, shift};
  return (sampler){"rotation", draw, n, 0, plan};
}
