/* A uniform perfect matching, two labels at a time. Label i + 1 takes a uniform
 * partner j among 0, ..., i, and label i takes over j's old partner. The
 * (n - 1)(n - 3)...1 paths give each matching once. */
#include "random/bounded.h"
#include "sample/sampler.h"

static inline void add_pair(int32_t *p, int32_t i, int32_t j) {
  p[i] = i; /* makes j == i an ordinary case */
  const int32_t jilted = p[j];
  p[i] = jilted;
  p[jilted] = i;
  p[j] = i + 1;
  p[i + 1] = j;
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  (void)scratch;
  for (int32_t i = 0; i < self->n;) {
    uint64_t product = (uint64_t)i + 1;
    int32_t end = i + 2;
    for (; end < self->n; end += 2) {
      uint64_t longer = product;
      if (take_digit(&longer, end + 1) != 0 || longer > BATCH_LIMIT) {
        break;
      }
      product = longer;
    }
    uint64_t word = random_digits(&state->random, product);
    for (; i < end; i += 2) {
      add_pair(p, i, take_digit(&word, i + 1));
    }
  }
  return true;
}

sampler matching_sampler(const request *wanted) {
  return (sampler){"matching", draw, wanted->n, 0, NULL};
}
