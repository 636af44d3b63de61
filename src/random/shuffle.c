/* The Fisher-Yates shuffle, inside out: label i takes a uniform place among
 * 0, ..., i and sends that place's label to the end. One word serves as many
 * labels as BATCH_LIMIT allows. The batch lengths are part of the seeded
 * stream. */
#include "random/shuffle.h"

#include "random/bounded.h"

static ALWAYS_INLINE uint64_t batch_word(source *random, int32_t i,
                                         int32_t length) {
  uint64_t product = 1;
  UNROLL
  for (int32_t k = 1; k <= length; k++) {
    product *= (uint32_t)(i + k);
  }
  return random_digits(random, product);
}

static inline void place_label(int32_t *p, int32_t i, int32_t j) {
  p[i] = p[j];
  p[j] = i;
}

static ALWAYS_INLINE void place_batch(source *random, int32_t *p, int32_t i,
                                      int32_t length) {
  uint64_t word = batch_word(random, i, length);
  UNROLL
  for (int32_t k = 0; k < length; k++) {
    place_label(p, i + k, take_digit(&word, i + k + 1));
  }
}

static void place_last_batch(source *random, int32_t *p, int32_t i, int32_t n) {
  uint64_t product = 1;
  for (int32_t k = i; k < n; k++) {
    product *= (uint32_t)(k + 1);
  }
  uint64_t word = random_digits(random, product);
  for (; i < n; i++) {
    place_label(p, i, take_digit(&word, i + 1));
  }
}

/* Places labels from i in batches of `length`, while no bound passes `top`.
 * Returns the next label. */
static ALWAYS_INLINE int32_t place_band(source *random, int32_t *p, int32_t i,
                                        int32_t n, int32_t length,
                                        int32_t top) {
  const int32_t end = n < top ? n : top;
  for (; i <= end - length; i += length) {
    place_batch(random, p, i, length);
  }
  if (i < n && n <= top) {
    place_last_batch(random, p, i, n);
    return n;
  }
  return i;
}

/* Past the cache, draw a run of places first and fetch them all at once. */
static int32_t place_far_runs(source *random, int32_t *p, int32_t i,
                              int32_t n) {
  enum { RUN = 128 };
  for (; i <= n - RUN; i += RUN) {
    int32_t place[RUN];
    for (int32_t k = 0; k < RUN; k += 2) {
      uint64_t word = batch_word(random, i + k, 2);
      place[k] = take_digit(&word, i + k + 1);
      place[k + 1] = take_digit(&word, i + k + 2);
      PREFETCH(p + place[k]);
      PREFETCH(p + place[k + 1]);
    }
    for (int32_t k = 0; k < RUN; k++) {
      place_label(p, i + k, place[k]);
    }
  }
  return i;
}

void shuffle(source *random, int32_t *p, int32_t n) {
  if (n == 0) {
    return;
  }
  p[0] = 0;
  int32_t i = place_band(random, p, 1, n, 18, 19);
  i = place_band(random, p, i, n, 12, 31);
  i = place_band(random, p, i, n, 10, 61);
  i = place_band(random, p, i, n, 8, 149);
  i = place_band(random, p, i, n, 6, 1 << 10);
  i = place_band(random, p, i, n, 4, 1 << 15);
  i = place_band(random, p, i, n, 3, 1 << 20);
  i = place_far_runs(random, p, i, n);
  place_band(random, p, i, n, 2, INT32_MAX);
}
