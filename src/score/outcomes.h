/* Compares many outcomes with their null, without keeping their values. */
#ifndef DERANGE_OUTCOMES_H
#define DERANGE_OUTCOMES_H

#include <stdbool.h>

#include "score/panel.h"

/* Each array has an entry for every outcome of the list. */
typedef struct {
  outcome_list list;
  const double *centre;
  const double *tolerance; /* values this close are ties */
  const double *weight;    /* turns a distance from the centre into a z-score */
  const double *threshold; /* in z-scores */
  bool two_sided;
} outcomes;

/* Writes four numbers for each outcome of one panel: the sum of the distances
 * from its centre, the sum of their squares, and how many draws are at least
 * and at most the centre. `scratch` is for a panel. */
void tally_panel(const outcomes *all, int32_t number, draw_block draws,
                 double *scratch, double *tallies, pace *clock);

/* The step-down max-T of Westfall and Young (1993). Adds to reached[j] the
 * draws in which the largest z-score of outcomes 0 to j reaches threshold[j].
 * `scratch` is for two panels, and then a double for each draw. */
void step_down(const outcomes *all, draw_block draws, double *scratch,
               double *reached, pace *clock);

/* The outcomes lie on a grid, in R's order, and touch along each dimension.
 * With `first`, a graph says instead which places of dimension 0 touch. */
typedef struct {
  int32_t dimensions;
  const int32_t *size;
  const int32_t *first; /* size[0] + 1 offsets into `neighbour`, or NULL */
  const int32_t *neighbour;
} grid;

/* The cluster mass of Maris and Oostenveld (2007). Writes each draw's largest
 * mass. `scratch` is for a panel, and then a double for each outcome of each
 * draw. `stack` has a label for each outcome.
 *
 * For a single draw, `cluster` and `mass` may get each outcome's cluster, from
 * 1, and that cluster's mass. They must hold zeros. */
void largest_masses(const outcomes *all, const grid *places, draw_block draws,
                    double *scratch, int32_t *stack, double *largest,
                    int32_t *cluster, double *mass, pace *clock);

#endif
