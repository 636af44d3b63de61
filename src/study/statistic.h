/* The built-in statistics of a rearrangement p. */
#ifndef DERANGE_STATISTIC_H
#define DERANGE_STATISTIC_H

#include "base/pace.h"

/* The sum of x[i] y[p[i]]. */
double sum_products(const double *x, const double *y, const int32_t *p,
                    int32_t n, pace *clock);

/* The sum of scores[i, p[i]], for an n by n matrix stored by columns. */
double sum_scores(const double *scores, const int32_t *p, int32_t n,
                  pace *clock);

#endif
