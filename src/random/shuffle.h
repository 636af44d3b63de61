#ifndef DERANGE_SHUFFLE_H
#define DERANGE_SHUFFLE_H

#include "random/source.h"

/* Fills p with a uniform permutation of 0, ..., n - 1. */
void shuffle(source *random, int32_t *p, int32_t n);

#endif
