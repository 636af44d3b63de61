/* Exactly uniform integers below a bound (Lemire 2019), and several of them
 * from one word (Brackett-Rozinsky and Lemire 2025).
 *
 * The high half of word * bound is uniform once words whose low half is below
 * 2^64 mod bound are rejected. If the bound is a product, multiplying by its
 * factors in turn yields that number's digits, which are independent. */
#ifndef DERANGE_BOUNDED_H
#define DERANGE_BOUNDED_H

#include "base/machine.h"
#include "random/source.h"

/* Products up to here are rejected at most once in 16 words. */
#define BATCH_LIMIT (UINT64_C(1) << 60)

static inline uint64_t rejection_threshold(uint64_t product) {
  return (0 - product) % product;
}

/* A word from which take_digit() may take bounds that multiply to `product`. */
static ALWAYS_INLINE uint64_t random_digits(source *random, uint64_t product) {
  for (;;) {
    const uint64_t word = random_64(random);
    const uint64_t low = word * product;
    if (low >= product || low >= rejection_threshold(product)) {
      return word;
    }
  }
}

static inline int32_t take_digit(uint64_t *word, int32_t bound) {
  return (int32_t)multiply_wide(word, (uint32_t)bound);
}

/* Uniform on 0, ..., bound - 1. Half a word halves the cost on R's stream. */
static inline int32_t random_below(source *random, int32_t bound) {
  const uint32_t range = (uint32_t)bound;
  for (;;) {
    const uint64_t product = (uint64_t)random_32(random) * range;
    const uint32_t low = (uint32_t)product;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): 0 passes the first test
    if (low >= range || low >= (0 - range) % range) {
      return (int32_t)(product >> 32);
    }
  }
}

static inline uint64_t random_below_64(source *random, uint64_t bound) {
  uint64_t word = random_digits(random, bound);
  return multiply_wide(&word, bound);
}

/* Takes a random label out of pool[first, *end), and parks it just past the
 * new end. */
static inline int32_t take_random(source *random, int32_t *pool, int32_t first,
                                  int32_t *end) {
  const int32_t place = first + random_below(random, *end - first);
  const int32_t label = pool[place];
  pool[place] = pool[--*end];
  pool[*end] = label;
  return label;
}

#endif
