#include "score/outcomes.h"

#include "base/machine.h"

typedef struct {
  _Alignas(64) double centre[PANEL];
  double tolerance[PANEL];
  double sums[4][PANEL];
} tally;

static ALWAYS_INLINE void add_to_tally_body(tally *restrict to,
                                            const double *restrict values,
                                            int32_t count, int32_t ways) {
  (void)ways;
  for (int32_t d = 0; d < count; d++, values += PANEL) {
    for (int32_t j = 0; j < PANEL; j++) {
      const double gap = values[j] - to->centre[j];
      const double above = gap >= -to->tolerance[j] ? 1.0 : 0.0;
      const double below = gap <= to->tolerance[j] ? 1.0 : 0.0;
      to->sums[0][j] += gap;
      to->sums[1][j] += gap * gap;
      to->sums[2][j] += above;
      to->sums[3][j] += below;
    }
  }
}

VECTOR_KERNEL(add_to_tally,
              (tally *restrict to, const double *restrict values,
               int32_t count),
              (to, values, count))

void tally_panel(const outcomes *all, int32_t number, draw_block draws,
                 double *scratch, double *tallies, pace *clock) {
  const panel opened = open_panel(&all->list, number, scratch);
  tally own = {{0}, {0}, {{0}}};
  spread_over_panel(&opened, all->centre, own.centre);
  spread_over_panel(&opened, all->tolerance, own.tolerance);
  for (int32_t done = 0; done < draws.count; done += DRAWS_PER_BLOCK) {
    const draw_block block = next_block(draws, done);
    score_panel(&opened, block, clock);
    add_to_tally(&own, opened.values, block.count);
  }
  for (int32_t j = 0; j < opened.size; j++) {
    for (int32_t t = 0; t < 4; t++) {
      *tallies++ = own.sums[t][j];
    }
  }
}
