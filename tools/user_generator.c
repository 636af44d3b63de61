/* A user-supplied generator at its most awkward: only 16 bits, and both 0 and 1
 * among its values. */
#include <stdint.h>

static uint64_t state = 1;
static double value = 0;

double *user_unif_rand(void) {
  state = state * UINT64_C(6364136223846793005) + 1;
  const uint64_t bits = state >> 48;
  value = bits == 65535 ? 1 : (double)bits / 65536;
  return &value;
}
