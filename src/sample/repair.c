/* The default sampler: shuffle once, then repair the fixed points.
 *
 * Given its fixed points, a uniform permutation deranges the other labels
 * uniformly. Keep that true while taking the fixed points out one at a time. In
 * a uniform derangement of the u labels still in play, label x is either
 *
 * - in a 2-cycle with a uniform partner, the other u - 2 being deranged, or
 * - inserted after a uniform label in a derangement of the other u - 1,
 *
 * and the coin of coin.h says which. Unlinking the partner from its cycle
 * leaves the rest uniformly deranged, but for at most one new fixed point. Once
 * no fixed point is left, the labels in play are uniformly deranged, and
 * putting the others back in reverse order makes the whole so, by induction.
 *
 * A shuffle has one fixed point on average, so the repair is O(1) draws. */
#include "base/labels.h"
#include "random/shuffle.h"
#include "sample/coin.h"
#include "sample/sampler.h"

enum { OUT = -1 };

static inline int32_t label_in_play(source *random, const int32_t *p,
                                    int32_t n) {
  for (;;) {
    const int32_t label = random_below(random, n);
    if (p[label] != OUT) {
      return label;
    }
  }
}

/* Takes a label out of its cycle, and returns the one that pointed to it. */
static int32_t unlink_label(int32_t *p, int32_t label, pace *clock) {
  int32_t before = label;
  while (p[before] != label) {
    before = p[before];
    tick(clock, 1);
  }
  p[before] = p[label];
  p[label] = OUT;
  return before;
}

/* Lists the labels taken out, a partner as its complement after its label. */
static int32_t take_out(source *random, int32_t *p, int32_t n, int32_t *taken) {
  int32_t count = 0;
  int32_t x = next_fixed_point(p, 0, n, &random->clock);
  while (x < n) {
    const bool paired = in_two_cycle(random, n - count);
    int32_t from = x + 1;
    p[x] = OUT;
    taken[count++] = x;
    if (paired) {
      const int32_t partner = label_in_play(random, p, n);
      const int32_t before = unlink_label(p, partner, &random->clock);
      taken[count++] = ~partner;
      from = before < from ? before : from;
    }
    x = next_fixed_point(p, from, n, &random->clock);
  }
  return count;
}

static void put_back(source *random, int32_t *p, int32_t n,
                     const int32_t *taken, int32_t count) {
  while (count > 0) {
    const int32_t last = taken[--count];
    if (last < 0) {
      const int32_t x = taken[--count];
      p[x] = ~last;
      p[~last] = x;
    } else {
      const int32_t before = label_in_play(random, p, n);
      p[last] = p[before];
      p[before] = last;
    }
  }
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  source *const random = &state->random;
  shuffle(random, p, self->n);
  put_back(random, p, self->n, scratch, take_out(random, p, self->n, scratch));
  return true;
}

sampler repair_sampler(const request *wanted) {
  return (sampler){"repair", draw, wanted->n, (size_t)wanted->n, NULL};
}
