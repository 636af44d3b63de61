/* Counts steps of work. A step is a few nanoseconds. There are two ways:
 *
 * - tick() only brings the next check for interrupts nearer. Its numbers are
 *   free to change.
 * - charge() also adds to `spent`, which budgets read. Budgets decide which
 *   sampler draws, so they decide seeded output: EVERY CHARGE IS FROZEN. Its
 *   number, its place and how often it runs must stay as they were released.
 *   costs.h names the numbers.
 *
 * A poll may not return: it leaves by a long jump when the user interrupts.
 * Code that counts steps must therefore own nothing that needs freeing. */
#ifndef DERANGE_PACE_H
#define DERANGE_PACE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/costs.h"

enum { STEPS_PER_POLL = 1 << 18 };

typedef struct {
  uint64_t spent;
  uint64_t next_poll; /* always past `spent` */
  void (*poll)(void *owner);
  void *owner;
  double done; /* the share of a long job that is done, if that is known */
  double
      stage_start; /* the shares at which its present stage starts and ends */
  double stage_end;
  bool forecasts; /* work may be given up before its budget is spent */
} pace;

void pace_poll(pace *clock);

static inline void tick(pace *clock, uint64_t steps) {
  if (clock->spent + steps >= clock->next_poll) {
    pace_poll(clock);
  } else {
    clock->next_poll -= steps;
  }
}

static inline void charge(pace *clock, uint64_t steps) {
  clock->spent += steps;
  if (clock->spent >= clock->next_poll) {
    pace_poll(clock);
  }
}

/* For a job of several stages. Each takes `done` from where the last one ended
 * to `end`, and reports the share of itself that is done. */
static inline void begin_stage(pace *clock, double end) {
  clock->stage_start = clock->stage_end;
  clock->stage_end = end;
}

static inline void report_stage(pace *clock, double share) {
  clock->done =
      clock->stage_start + share * (clock->stage_end - clock->stage_start);
}

/* For a tight loop over `i`: count once in a while, for all the turns since. */
static inline void tick_at(pace *clock, int64_t i) {
  if ((i & 1023) == 1023) {
    tick(clock, 1024);
  }
}

static inline void charge_at(pace *clock, int64_t i) {
  if ((i & 1023) == 1023) {
    charge(clock, 1024);
  }
}

#endif
