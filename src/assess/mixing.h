/* How fast the time average of a walk's cycle count settles (Mendonca 2020). */
#ifndef DERANGE_MIXING_H
#define DERANGE_MIXING_H

#include <stddef.h>

#include "random/source.h"

typedef struct {
  int32_t n;
  bool paired;
  bool chi_square; /* as opposed to total variation */
  int32_t steps;
  const double *law; /* the stationary P(k cycles), for k = 0, ..., n / 2 */
} mixing_chain;

/* Labels of scratch that a run needs. */
size_t mixing_scratch(const mixing_chain *chain);

/* Makes one run, and adds its distance after t + 1 steps to curve[t]. */
void add_run(const mixing_chain *chain, source *random, int32_t *scratch,
             double *curve);

#endif
