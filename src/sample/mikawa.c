/* Mikawa and Tanaka (2016), lines A1 to A12: a shuffle that writes the cycles
 * one after another, each ending in the smallest label left. With m labels
 * left, an open cycle closes with probability (3),
 * !(m - 1) / (!(m - 1) + !m), which is the coin of coin.h for u = m + 1. The
 * probabilities telescope to 1 / !n. */
#include "base/labels.h"
#include "sample/coin.h"
#include "sample/sampler.h"

/* Runs of used labels, lines B1 to B16. Label a is at index a + 1, between two
 * sentinels. `head` is right at a run's last label, and `tail` at its first. */
typedef struct {
  int32_t *used;
  int32_t *head;
  int32_t *tail;
} runs;

/* The paper's four cases are the four ways these two choices can fall. */
static inline void use_label(const runs *set, int32_t label) {
  const size_t a = (size_t)label + 1;
  const int32_t first = set->used[a - 1] ? set->head[a - 1] : label + 1;
  const int32_t last = set->used[a + 1] ? set->tail[a + 1] : label + 1;
  set->used[a] = true;
  set->head[last] = first;
  set->tail[first] = last;
}

/* Lemma 1. */
static inline int32_t smallest_unused(const runs *set) {
  return set->used[1] ? set->tail[1] : 0;
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  const int32_t n = self->n;
  const size_t width = (size_t)n + 2;
  source *const random = &state->random;
  int32_t *const sigma = scratch;
  int32_t *const place = scratch + width;
  const runs set = {scratch + 2 * width, scratch + 3 * width,
                    scratch + 4 * width};
  fill_sequence(sigma, n, 0, &random->clock);
  fill_sequence(place, n, 0, &random->clock);
  fill_constant(set.used + 1, n, false, &random->clock);
  set.used[0] = set.used[width - 1] = false;

  int32_t opened = 0; /* where the open cycle starts; i when there is none */
  for (int32_t i = 0; i < n; i++) {
    const int32_t smallest = smallest_unused(&set);
    const bool closes = opened < i && in_two_cycle(random, n - i + 1);
    int32_t j = place[smallest];
    if (!closes) {
      j = i + random_below(random, n - i - 1);
      j = sigma[j] == smallest ? n - 1 : j;
    }
    place[sigma[i]] = j;
    swap_labels(sigma, i, j);
    use_label(&set, sigma[i]);

    /* From cycle notation to the derangement itself. */
    if (opened < i) {
      p[sigma[i - 1]] = sigma[i];
    }
    if (closes) {
      p[sigma[i]] = sigma[opened];
      opened = i + 1;
    }
  }
  return true;
}

sampler mikawa_sampler(const request *wanted) {
  const size_t scratch = 5 * ((size_t)wanted->n + 2);
  return (sampler){"mikawa", draw, wanted->n, scratch, NULL};
}
