/* A rank counts the derangements that branch off to a smaller label. How many
 * follow a choice at place i depends only on how many free labels lie above i,
 * since just those can still land on their own place. */
#include "exact/rank.h"

#include <string.h>

void count_completions(completions *table) {
  memset(table, 0, sizeof *table);
  table->ways[0][1] = 1;
  for (uint32_t m = 1; m <= MAX_RANKED; m++) {
    uint64_t *const row = table->ways[m];
    row[1] = m * table->ways[m - 1][1];
    for (uint32_t a = 1; a <= m; a++) {
      row[a + 1] = row[a] - table->ways[m - 1][a];
    }
  }
}

static inline uint32_t count_bits(uint32_t set) {
  set -= set >> 1 & 0x55555555;
  set = (set & 0x33333333) + (set >> 2 & 0x33333333);
  return ((set + (set >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

uint64_t rank_of(const completions *table, const int32_t *p, int32_t n) {
  uint32_t unused = (UINT32_C(1) << n) - 1;
  uint64_t rank = 0;
  for (int32_t i = 0; i < n; i++) {
    const uint32_t smaller = unused & ((UINT32_C(1) << p[i]) - 1);
    const uint64_t *const ways =
        table->ways[n - i - 1] + count_bits(unused >> (i + 1));
    rank += count_bits(smaller & ((UINT32_C(1) << i) - 1)) * ways[1] +
            count_bits(smaller >> (i + 1)) * ways[0];
    unused ^= UINT32_C(1) << p[i];
  }
  return rank;
}

void unrank(const completions *table, uint64_t rank, int32_t *p, int32_t n) {
  uint32_t unused = (UINT32_C(1) << n) - 1;
  for (int32_t i = 0; i < n; i++) {
    const uint64_t *const ways =
        table->ways[n - i - 1] + count_bits(unused >> (i + 1));
    int32_t label = 0;
    for (; label < n - 1; label++) {
      const uint64_t is_open = unused >> label & (label != i);
      const uint64_t branch = is_open * ways[label < i];
      if (rank < branch) {
        break;
      }
      rank -= branch;
    }
    p[i] = label;
    unused ^= UINT32_C(1) << label;
  }
}
