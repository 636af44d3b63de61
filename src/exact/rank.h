/* Lexicographic ranks of derangements, from 0. */
#ifndef DERANGE_RANK_H
#define DERANGE_RANK_H

#include <stdint.h>

enum { MAX_RANKED = 18 }; /* !18 is the last below 2^53 */

/* ways[m][a + 1] fills m places of which a must avoid their own label. */
typedef struct {
  uint64_t ways[MAX_RANKED + 1][MAX_RANKED + 2];
} completions;

void count_completions(completions *table);
uint64_t rank_of(const completions *table, const int32_t *p, int32_t n);
void unrank(const completions *table, uint64_t rank, int32_t *p, int32_t n);

#endif
