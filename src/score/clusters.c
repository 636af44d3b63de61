/* A cluster is a connected set of outcomes whose z-scores are beyond their
 * threshold, on the same side. Its mass is the sum of their sizes. Each cluster
 * is found by flooding from its first outcome, and its z-scores are set to 0 as
 * they are reached. */
#include <math.h>

#include "score/outcomes.h"

typedef struct {
  const grid *places;
  const double *threshold;
  double *z;
  int32_t *stack;
  int32_t size; /* of the cluster so far */
  double sign;
  double mass;
} flood;

static inline void reach(flood *f, int32_t outcome) {
  const double size = f->sign * f->z[outcome];
  if (size > f->threshold[outcome]) {
    f->mass += size;
    f->z[outcome] = 0;
    f->stack[f->size++] = outcome;
  }
}

static void reach_neighbours(flood *f, int32_t outcome) {
  const grid *const places = f->places;
  for (int32_t k = 0, step = 1; k < places->dimensions;
       step *= places->size[k++]) {
    const int32_t at = outcome / step % places->size[k];
    if (k == 0 && places->first != NULL) {
      for (int32_t e = places->first[at]; e < places->first[at + 1]; e++) {
        reach(f, outcome - at + places->neighbour[e]);
      }
      continue;
    }
    if (at > 0) {
      reach(f, outcome - step);
    }
    if (at + 1 < places->size[k]) {
      reach(f, outcome + step);
    }
  }
}

static double largest_mass(const outcomes *all, flood f, int32_t *cluster,
                           double *mass) {
  double largest = 0;
  int32_t found = 0;
  for (int32_t start = 0; start < all->list.count; start++) {
    const double z = f.z[start];
    if (!((all->two_sided ? fabs(z) : z) > f.threshold[start])) {
      continue;
    }
    f.sign = z > 0 ? 1 : -1;
    f.mass = 0;
    f.size = 0;
    reach(&f, start);
    for (int32_t k = 0; k < f.size; k++) {
      reach_neighbours(&f, f.stack[k]);
    }
    largest = f.mass > largest ? f.mass : largest;
    found++;
    for (int32_t k = 0; cluster != NULL && k < f.size; k++) {
      cluster[f.stack[k]] = found;
      mass[f.stack[k]] = f.mass;
    }
  }
  return largest;
}

void largest_masses(const outcomes *all, const grid *places, draw_block draws,
                    double *scratch, int32_t *stack, double *largest,
                    int32_t *cluster, double *mass, pace *clock) {
  const size_t total = (size_t)all->list.count;
  double *const z = scratch + panel_scratch(&all->list);
  for (int32_t number = 0; number < count_panels(&all->list); number++) {
    const panel opened = open_panel(&all->list, number, scratch);
    const double *const centre = all->centre + opened.first;
    const double *const weight = all->weight + opened.first;
    for (int32_t done = 0; done < draws.count; done += DRAWS_PER_BLOCK) {
      const draw_block block = next_block(draws, done);
      score_panel(&opened, block, clock);
      for (int32_t d = 0; d < block.count; d++) {
        double *const own = z + (size_t)(done + d) * total + opened.first;
        for (int32_t j = 0; j < opened.size; j++) {
          own[j] = (opened.values[d * PANEL + j] - centre[j]) * weight[j];
        }
      }
    }
  }
  for (int32_t d = 0; d < draws.count; d++) {
    const flood f = {places, all->threshold, z + (size_t)d * total, stack, 0, 0,
                     0};
    largest[d] = largest_mass(all, f, cluster, mass);
    tick(clock, total);
  }
}
