/* Partial correlations of tables of objects that have missing cells. */
#ifndef DERANGE_REFITTED_H
#define DERANGE_REFITTED_H

#include <stdint.h>

/* Cells of a square table. One that has no direction lists each pair once. */
typedef struct {
  int32_t count;
  const int32_t *row;
  const int32_t *column;
} cell_list;

/* What one test lacks. A missing cell holds 0 in each column. */
typedef struct {
  int32_t columns; /* how many of the basis are its own; the last is tested */
  cell_list in_x;
  cell_list in_y;
} test_gaps;

/* Cells are in the order of the basis. */
typedef struct {
  const test_gaps *of_test;
  int32_t strata;
  const int32_t *stratum; /* of each cell */
  const int32_t *present; /* whether x has each cell */
  const int32_t *sizes;   /* how many cells x has in each stratum */
} gaps;

#endif
