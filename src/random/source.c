#include "random/source.h"

#include "base/machine.h"

/* The output function of SplitMix64 (Steele, Lea and Flood 2014): a bijection
 * that sends neighbouring words far apart. */
static inline uint64_t scatter(uint64_t word) {
  word = (word ^ word >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  word = (word ^ word >> 27) * UINT64_C(0x94d049bb133111eb);
  return word ^ word >> 31;
}

void source_seek(source *random, const source_key *key, uint64_t index) {
  const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
  UNROLL
  for (uint64_t k = 0; k < 4; k++) {
    random->state[k] = scatter(key->word[k] + (4 * index + k + 1) * golden);
  }
}

/* A user-supplied generator may return 0 or 1 themselves. */
static uint32_t short_uniform(void) {
  const double scaled = unif_rand() * 65536;
  if (scaled >= 65536) {
    return 65535;
  }
  return scaled > 0 ? (uint32_t)scaled : 0;
}

uint32_t two_short_uniforms(void) {
  const uint32_t high = short_uniform();
  return high << 16 | short_uniform();
}
