/* A schedule that may break rules, and what that costs.
 *
 * Nearly every rule is a weight on two people sharing a team. Each label that
 * they share weighs HARD, and so does being barred. A label is spread evenly
 * just when the fewest possible pairs share it. In round 0, two of one party
 * weigh minus HARD, and one who is away from their home weighs HARD alone. Each
 * other meeting of the two weighs 1, so a third meeting costs more than a
 * second, and repeats are shared among the pairs.
 *
 * Past LARGEST_MATRIX people a weight is worked out when it is needed, and
 * nothing here is n by n. */
#ifndef DERANGE_SCHEDULE_H
#define DERANGE_SCHEDULE_H

#include "teams/problem.h"

enum { HARD = 1 << 16 };

/* Faults, from the gravest down. */
typedef struct {
  int64_t hard;       /* above the least that is possible */
  int64_t repeats;    /* meetings of two who have met before */
  int64_t bunching;   /* for each meeting, the earlier ones of those two */
  int64_t unevenness; /* places in small teams that are too many or too few */
} faults;

typedef struct {
  const team_problem *asked;
  int32_t rounds;     /* so far */
  int32_t *seats;     /* by round, then seat */
  int32_t *seat_of;   /* by round, then person */
  int32_t *team_of;   /* by person, then round */
  int32_t *team_at;   /* each seat */
  int32_t *matrix;    /* the weights but for parties, or NULL */
  int32_t *small;     /* each person's places in small teams */
  int64_t least_hard; /* in one round, parties aside */
  faults cost;
  pace *clock;
} schedule;

/* With no rounds yet. It works in `seats`. */
schedule new_schedule(const team_problem *asked, int32_t *seats, pace *clock);

/* Takes in the round that follows the last one in `seats`; or drops the last.
 */
void add_round(schedule *s);
void drop_round(schedule *s);

void swap_people(schedule *s, int32_t round, int32_t a, int32_t b);

/* Takes on other seats, for all rounds so far. It is quick if few differ. */
void reseat(schedule *s, const int32_t *seats);

static inline int32_t *seats_in(const schedule *s, int32_t round) {
  return s->seats + (size_t)round * (size_t)s->asked->n;
}

static inline int32_t *teams_of(const schedule *s, int32_t person) {
  return s->team_of + (size_t)person * (size_t)s->asked->rounds;
}

static inline bool is_small(const team_problem *asked, int32_t team) {
  return team_size(asked, team) < team_size(asked, 0);
}

/* By how much so many places in small teams miss this person's range. */
static inline int32_t small_miss(const team_problem *asked, int32_t person,
                                 int32_t places) {
  const int32_t over = places - asked->most_small[person];
  const int32_t under = asked->least_small[person] - places;
  return over > 0 ? over : under > 0 ? under : 0;
}

int32_t work_out_weight(const schedule *s, int32_t a, int32_t b);

/* Asks the cache for what the weights of a team's members need. A large class
 * would otherwise wait for each of them in turn. */
void fetch_team(const schedule *s, int32_t round, int32_t team);

/* Parties aside. It counts a present meeting too, and is 0 if a is b. */
static inline int32_t weight(const schedule *s, int32_t a, int32_t b) {
  return s->matrix ? s->matrix[a * s->asked->n + b] : work_out_weight(s, a, b);
}

/* What weight() costs, in terms of a sum. */
static inline uint64_t terms_per_weight(const schedule *s) {
  return s->matrix ? 1
                   : 12 + (uint64_t)s->rounds + (uint64_t)s->asked->labellings;
}

/* Is this person in a clash in this round? A team that lacks a label is a fault
 * that nobody is in. */
bool is_in_clash(const schedule *s, int32_t round, int32_t person);

/* The most meetings, earlier ones included, of two who meet here. */
int32_t most_meetings(const schedule *s);

#endif
