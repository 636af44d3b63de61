/* Counts steps of work, so that long loops can be interrupted and so that
 * budgets give the same outcome on every machine. A step is a few nanoseconds.
 *
 * A poll may not return: it leaves by a long jump when the user interrupts.
 * Code that ticks must therefore own nothing that needs freeing. */
#ifndef DERANGE_PACE_H
#define DERANGE_PACE_H

#include <stdint.h>

enum { STEPS_PER_POLL = 1 << 18 };

typedef struct {
  uint64_t spent;
  uint64_t next_poll;
  void (*poll)(void *owner);
  void *owner;
} pace;

void pace_poll(pace *clock);

static inline void tick(pace *clock, uint64_t steps) {
  clock->spent += steps;
  if (clock->spent >= clock->next_poll) {
    pace_poll(clock);
  }
}

/* For a tight loop over `i`: ticks once in a while, for all the turns since. */
static inline void tick_at(pace *clock, int64_t i) {
  if ((i & 1023) == 1023) {
    tick(clock, 1024);
  }
}

#endif
