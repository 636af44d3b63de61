/* Both walks of sample/walk.c treat all labels alike, so their cycle lengths
 * form a Markov chain of their own. Running that chain costs O(log n) a step in
 * place of O(n), and gives the same law.
 *
 * A swap across two cycles joins them. A swap of labels d apart in a cycle of l
 * splits it into d and l - d, unless either is below 2.
 *
 * For a matching, the cycles are the loops that it forms with a fixed reference
 * matching, and their lengths are counted in pairs. Re-pairing across two loops
 * joins them. Within a loop, one of the two ways to re-pair splits it. */
#include "assess/mixing.h"

#include <math.h>

#include "base/labels.h"
#include "random/bounded.h"

typedef struct {
  int32_t *length;
  int32_t count;
} partition;

/* Returns the cycle that holds a place, and leaves the place within it. */
static inline int32_t locate(const partition *cycles, int32_t *place) {
  int32_t c = 0;
  for (; *place >= cycles->length[c]; c++) {
    *place -= cycles->length[c];
  }
  return c;
}

static void step(const mixing_chain *chain, partition *cycles, source *random) {
  const int32_t n = chain->n;
  uint64_t word = random_digits(random, (uint64_t)n * (uint64_t)n);
  int32_t i = take_digit(&word, n);
  int32_t j = take_digit(&word, n);
  const bool may_split = !chain->paired || (i ^ j) % 2 != 0;
  if (chain->paired) {
    i /= 2;
    j /= 2;
  }
  const int32_t a = locate(cycles, &i);
  const int32_t b = locate(cycles, &j);
  int32_t *const length = cycles->length;
  if (a != b) {
    const int32_t later = a > b ? a : b;
    length[a + b - later] += length[later];
    length[later] = length[--cycles->count];
    return;
  }
  const int32_t apart = i > j ? i - j : j - i;
  const int32_t shorter = apart < length[a] - apart ? apart : length[a] - apart;
  if (may_split && shorter >= (chain->paired ? 1 : 2)) {
    length[a] -= shorter;
    length[cycles->count++] = shorter;
  }
}

size_t mixing_scratch(const mixing_chain *chain) {
  return (size_t)chain->n + 2;
}

void add_run(const mixing_chain *chain, source *random, int32_t *scratch,
             double *curve) {
  const int32_t most = chain->n / 2;
  const double *const law = chain->law;
  int32_t *const visits = scratch;
  partition cycles = {scratch + most + 1, 1};
  cycles.length[0] = chain->paired ? most : chain->n;
  fill_constant(visits, most + 1, 0, &random->clock);

  int32_t highest = 1;
  double squares = 0; /* the sum of visits^2 / law */
  for (int32_t t = 0; t < chain->steps; t++) {
    step(chain, &cycles, random);
    const int32_t k = cycles.count;
    const double per_step = 1.0 / (t + 1);
    visits[k]++;
    if (chain->chi_square) {
      squares += (2.0 * visits[k] - 1) / law[k];
      curve[t] += squares * per_step * per_step - 1;
    } else {
      /* Total variation is the sum of the excesses alone. */
      double excess = 0;
      highest = k > highest ? k : highest;
      for (int32_t c = 1; c <= highest; c++) {
        const double gap = visits[c] * per_step - law[c];
        excess += gap + fabs(gap);
      }
      curve[t] += excess / 2;
    }
    tick(&random->clock, 8);
  }
}
