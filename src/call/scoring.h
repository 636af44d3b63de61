/* Reads a kernel of R/score.R, and draws that R holds. */
#ifndef DERANGE_SCORING_H
#define DERANGE_SCORING_H

#include "call/job.h"
#include "score/statistic.h"

/* The doubles in a field of a list, or NULL. */
const double *reals(SEXP list, const char *name);

statistic statistic_from_r(SEXP kernel);

/* All the columns of a matrix. For GIVEN values, `draws` is not used. */
draw_block draws_from_r(SEXP draws, SEXP kernel);

/* For jobs that draw nothing. They leave R's stream alone. */
stream idle_stream(SEXP threads);

#endif
