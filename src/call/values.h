/* Reading and making the R objects that cross .Call(). R has checked what the
 * user gave; these check only what memory safety needs. */
#ifndef DERANGE_VALUES_H
#define DERANGE_VALUES_H

#include <stdbool.h>
#include <stdint.h>

#include <Rinternals.h>

#include "base/pace.h"

/* The element of a list with this name, or NULL as R has it. */
SEXP field(SEXP list, const char *name);

/* A number in a list; 0 if it is absent. */
int32_t int_field(SEXP list, const char *name);
int64_t long_field(SEXP list, const char *name);

/* The value of x if it is one whole number with no class, and otherwise NaN.
 * This function and the next are in arguments.c. */
double plain_whole(SEXP x);

/* Is a result of so many numbers sure to be allowed? False if the user has set
 * a limit of their own, which R must then check. */
bool may_hold(double cells);

/* R's labels from 1, as C's from 0. Stops unless there are n, none of them
 * missing or past `most`. */
const int32_t *labels_from_r(SEXP labels, int32_t n, int32_t most);
const int32_t *counts_from_r(SEXP counts, int32_t n);
SEXP labels_to_r(const int32_t *labels, int32_t n);

/* Calls one of the package's own R functions on a pairlist of arguments. */
SEXP call_r(const char *function, SEXP arguments);

/* Tells the progress bar how much of the present stage is done. */
void show_progress(double share);

/* As host_pace(), for work that cannot tell how far it is. It lets the bar
 * appear meanwhile. R's random stream must not be open. */
pace waiting_pace(void);

#endif
