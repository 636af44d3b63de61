/* The baseline for the census: Algorithm T of Mendonca (2020) as printed, with
 * xoshiro256+ and a cycle count, and no tuning. Called with .C(). */
#include <stdbool.h>
#include <stdint.h>

enum { MOST = 1024 };

static uint64_t state[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9,
                            0x94d049bb133111eb, 0x2545f4914f6cdd1d};

static double rnd(void) {
  const uint64_t sum = state[0] + state[3];
  const uint64_t a = state[0] ^ state[2];
  const uint64_t b = state[1] ^ state[3];
  state[2] = a ^ state[1] << 17;
  state[1] ^= a;
  state[0] ^= b;
  state[3] = b << 45 | b >> 19;
  return (double)(sum >> 11) * 0x1p-53;
}

static int32_t cycles_of(const int32_t *sigma, int32_t n) {
  bool seen[MOST];
  int32_t cycles = 0;
  for (int32_t i = 0; i < n; i++) {
    seen[i] = false;
  }
  for (int32_t i = 0; i < n; i++) {
    cycles += !seen[i];
    for (int32_t j = i; !seen[j]; j = sigma[j]) {
      seen[j] = true;
    }
  }
  return cycles;
}

void walk_census(const int32_t *size, const int32_t *mix, const int32_t *times,
                 int32_t *tally) {
  const int32_t n = *size;
  int32_t sigma[MOST] = {0};
  for (int32_t draw = 0; draw < *times; draw++) {
    for (int32_t i = 0; i < n; i++) {
      sigma[i] = i + 1 < n ? i + 1 : 0;
    }
    for (int32_t m = 0; m < *mix; m++) {
      const int32_t i = (int32_t)(rnd() * n);
      const int32_t j = (int32_t)(rnd() * n);
      if (sigma[i] != j && sigma[j] != i) {
        const int32_t kept = sigma[i];
        sigma[i] = sigma[j];
        sigma[j] = kept;
      }
    }
    tally[cycles_of(sigma, n) - 1]++;
  }
}
