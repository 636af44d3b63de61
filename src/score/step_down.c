/* Each draw carries the largest z-score of the outcomes so far. A panel seldom
 * raises it: about once in j times at panel number j. So for products, a panel
 * is first scored in single precision, which is twice as fast. That gives a
 * proved upper bound on its z-scores. Only draws whose largest is below the
 * bound are scored in double precision, so the counts are the same as without
 * it. */
#include <float.h>
#include <math.h>

#include "base/machine.h"
#include "score/outcomes.h"

enum { MOST_WAYS = 8 };

typedef struct {
  double centre[PANEL];
  double weight[PANEL];
  double mirror[PANEL]; /* minus the weight if two-sided, and else the weight */
  double slack[PANEL];  /* the tolerance, in z-scores */
} z_scale;

static z_scale scale_of(const outcomes *all, const panel *opened) {
  z_scale by;
  spread_over_panel(opened, all->centre, by.centre);
  spread_over_panel(opened, all->weight, by.weight);
  spread_over_panel(opened, all->tolerance, by.slack);
  for (int32_t j = 0; j < PANEL; j++) {
    by.mirror[j] = all->two_sided ? -by.weight[j] : by.weight[j];
    by.slack[j] *= fabs(by.weight[j]);
  }
  return by;
}

/* A panel and its scale in single precision. */
typedef struct {
  _Alignas(64) float centre[PANEL];
  float weight[PANEL];
  float mirror[PANEL];
  float slack[PANEL]; /* also covers every rounding */
  size_t n;
  float *x;
  float *y;
} screen;

/* A sum of n products is off by at most about n / 2 times FLT_EPSILON times the
 * lengths of its two vectors (Higham 2002, section 3.1). The slack is twice
 * that, with room for the few other roundings. False if floats cannot hold the
 * scale. */
static bool make_screen(const panel *opened, const z_scale *by, screen *made) {
  double squares[2][PANEL] = {{0}};
  made->y = made->x + made->n * PANEL;
  for (size_t i = 0; i < made->n * PANEL; i += PANEL) {
    for (size_t j = 0; j < PANEL; j++) {
      squares[0][j] += opened->x[i + j] * opened->x[i + j];
      squares[1][j] += opened->y[i + j] * opened->y[i + j];
      made->x[i + j] = (float)opened->x[i + j];
      made->y[i + j] = (float)opened->y[i + j];
    }
  }
  for (int32_t j = 0; j < PANEL; j++) {
    const double size =
        sqrt(squares[0][j] * squares[1][j]) + fabs(by->centre[j]);
    const double error = ((double)made->n + 16) * FLT_EPSILON * size + 1e-30;
    const double slack = 2 * by->slack[j] + error * fabs(by->weight[j]);
    if (!(fabs(by->weight[j]) < 1e20 && slack < 1)) {
      return false;
    }
    made->centre[j] = (float)by->centre[j];
    made->weight[j] = (float)by->weight[j];
    made->mirror[j] = (float)by->mirror[j];
    made->slack[j] = (float)slack;
  }
  return true;
}

static inline float larger(float a, float b) {
  return a > b ? a : b;
}

static ALWAYS_INLINE float bound_of(const screen *by, const float *sum) {
  float z[PANEL];
  for (int32_t j = 0; j < PANEL; j++) {
    const float gap = sum[j] - by->centre[j];
    z[j] = larger(gap * by->weight[j], gap * by->mirror[j]) + by->slack[j];
  }
  float most[4];
  for (int32_t j = 0; j < 4; j++) {
    most[j] = larger(larger(z[j], z[j + 4]), larger(z[j + 8], z[j + 12]));
  }
  return larger(larger(most[0], most[2]), larger(most[1], most[3]));
}

static ALWAYS_INLINE void bound_draws_body(const screen *by, draw_block draws,
                                           float *bound, int32_t doubles) {
  const int32_t ways = 2 * doubles;
  _Alignas(64) float values[DRAWS_PER_BLOCK][PANEL];
  for (int32_t first = 0; first < draws.count; first += ways) {
    float sum[MOST_WAYS][PANEL] = {{0}};
    const int32_t *p[MOST_WAYS];
    UNROLL
    for (int32_t d = 0; d < ways; d++) {
      const int32_t own = first + d < draws.count ? first + d : first;
      p[d] = draws.p + (size_t)own * draws.width;
    }
    for (size_t i = 0; i < by->n; i++) {
      const float *const x = by->x + i * PANEL;
      UNROLL
      for (int32_t d = 0; d < ways; d++) {
        const float *const y = by->y + (size_t)p[d][i] * PANEL;
        UNROLL
        for (int32_t j = 0; j < PANEL; j++) {
          sum[d][j] += x[j] * y[j];
        }
      }
    }
    UNROLL
    for (int32_t d = 0; d < ways; d++) {
      UNROLL
      for (int32_t j = 0; j < PANEL; j++) {
        values[first + d][j] = sum[d][j];
      }
    }
  }
  for (int32_t d = 0; d < draws.count; d++) {
    bound[d] = bound_of(by, values[d]);
  }
}

VECTOR_KERNEL(bound_draws, (const screen *by, draw_block draws, float *bound),
              (by, draws, bound))

/* Takes one draw's `largest` through the values of a panel. */
static double pass_panel(const panel *opened, const z_scale *by,
                         const double *values, const double *threshold,
                         double largest, int32_t *reached) {
  for (int32_t j = 0; j < opened->size; j++) {
    const double gap = values[j] - by->centre[j];
    const double z = gap * by->weight[j];
    const double mirrored = gap * by->mirror[j];
    const double size = (z > mirrored ? z : mirrored) + by->slack[j];
    largest = size > largest ? size : largest;
    reached[j] += largest >= threshold[j];
  }
  return largest;
}

static void step_down_panel(const outcomes *all, const panel *opened,
                            screen *rough, draw_block draws, double *largest,
                            double *reached, pace *clock) {
  const double *const threshold = all->threshold + opened->first;
  const z_scale by = scale_of(all, opened);
  const bool screens = opened->x != NULL && all->list.data.basis.count == 0 &&
                       make_screen(opened, &by, rough);
  double highest = -HUGE_VAL;
  for (int32_t j = 0; j < opened->size; j++) {
    highest = fmax(highest, threshold[j]);
  }
  int32_t hits[PANEL] = {0};
  int32_t past_all = 0;
  for (int32_t done = 0; done < draws.count; done += DRAWS_PER_BLOCK) {
    const draw_block block = next_block(draws, done);
    float bound[DRAWS_PER_BLOCK];
    if (screens) {
      bound_draws(rough, block, bound);
      tick(clock, (uint64_t)block.count * rough->n);
    } else {
      score_panel(opened, block, clock);
    }
    for (int32_t d = 0; d < block.count; d++) {
      double *const own = largest + done + d;
      if (screens && bound[d] <= *own) {
        past_all += *own >= highest;
        for (int32_t j = 0; *own < highest && j < opened->size; j++) {
          hits[j] += *own >= threshold[j];
        }
        continue;
      }
      if (screens) {
        score_panel(opened, some_draws(block, d, 1), clock);
      }
      *own = pass_panel(opened, &by, opened->values + (screens ? 0 : d * PANEL),
                        threshold, *own, hits);
    }
  }
  for (int32_t j = 0; j < opened->size; j++) {
    reached[j] += hits[j] + past_all;
  }
}

void step_down(const outcomes *all, draw_block draws, double *scratch,
               double *reached, pace *clock) {
  double *const largest = scratch + 2 * panel_scratch(&all->list);
  void *const floats = on_cache_line(scratch + panel_scratch(&all->list));
  screen rough = {.n = (size_t)all->list.data.n, .x = floats};
  for (int32_t d = 0; d < draws.count; d++) {
    largest[d] = -HUGE_VAL;
  }
  for (int32_t number = 0; number < count_panels(&all->list); number++) {
    const panel opened = open_panel(&all->list, number, scratch);
    step_down_panel(all, &opened, &rough, draws, largest,
                    reached + opened.first, clock);
  }
}
