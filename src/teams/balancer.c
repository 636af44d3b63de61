/* A search for teams whose means are alike. It starts from a schedule that
 * meets all other rules, and keeps to them.
 *
 * In each pass, every team that is outside a band of teams/means.h makes the
 * best swap that it finds in a short look. When no team finds one, a random
 * swap shakes things up: an iterated local search. The result is the best
 * schedule seen. */
#include "teams/balancer.h"

#include "base/host.h"
#include "base/labels.h"
#include "random/bounded.h"
#include "teams/means.h"

typedef struct {
  const team_problem *asked;
  source *random;
  int32_t *seats;
  search *by; /* NULL if only the labels can be broken */
  const schedule *s;
  faults limit;     /* how bad the other faults may be */
  goal kept;        /* and which of them count */
  int32_t *team_at; /* each seat */
  means all;
  interval *window; /* for each column, the gains that the team in hand wants */
} balancer;

/* Two seats whose people may change places. */
typedef struct {
  int32_t from;
  int32_t to;
  int64_t change;
} trade;

static int32_t *seats_of(const balancer *work, int32_t round) {
  return work->seats + (size_t)round * (size_t)work->asked->n;
}

static int32_t party_size(const team_problem *asked, int32_t round,
                          int32_t person) {
  const int32_t party = party_in(asked, round, person);
  return party == NOBODY ? 1 : degree(&asked->members, party);
}

static bool have_same_labels(const team_problem *asked, int32_t a, int32_t b) {
  bool same = true;
  for (int32_t k = 0; k < asked->labellings; k++) {
    same &= asked->labels[k].code[a] == asked->labels[k].code[b];
  }
  return same;
}

/* Two people change places, each with their party, which must be of one size. A
 * second call undoes the first. */
static void swap_parties(const balancer *work, int32_t round, int32_t a,
                         int32_t b) {
  const team_problem *const asked = work->asked;
  if (party_size(asked, round, a) == 1) {
    swap_people(schedule_of(work->by), round, a, b);
    return;
  }
  const graph *const members = &asked->members;
  for (int32_t k = 0; k < party_size(asked, round, a); k++) {
    swap_people(schedule_of(work->by), round,
                members->option[members->first[asked->party[a]] + k],
                members->option[members->first[asked->party[b]] + k]);
  }
}

static bool keeps_rules(const balancer *work, int32_t round, int32_t a,
                        int32_t b) {
  if (work->by == NULL) {
    return have_same_labels(work->asked, a, b);
  }
  const int32_t size = party_size(work->asked, round, a);
  if (size != party_size(work->asked, round, b) ||
      (size == 1 && is_plainly_worse(work->by, round, a, b, work->kept))) {
    return false;
  }
  swap_parties(work, round, a, b);
  const bool keeps = is_within(&work->s->cost, &work->limit, work->kept);
  swap_parties(work, round, a, b);
  return keeps;
}

static void make_trade(const balancer *work, int32_t round, trade made) {
  int32_t *const seats = seats_of(work, round);
  if (work->by == NULL) {
    swap_labels(seats, made.from, made.to);
  } else {
    swap_parties(work, round, seats[made.from], seats[made.to]);
  }
  read_team(&work->all, round, work->team_at[made.from]);
  read_team(&work->all, round, work->team_at[made.to]);
}

/* The column in which a team is furthest outside its band; or NOBODY. */
static int32_t worst_column(const balancer *work, int32_t round, int32_t team) {
  const gauge *const columns = gauges_in(&work->all, round);
  int32_t worst = NOBODY;
  int64_t most = 0;
  for (int32_t k = 0; k < work->all.columns; k++) {
    const int64_t outside =
        outside_band(columns + k, mean_with(&work->all, columns + k, team, 0));
    worst = outside > most ? k : worst;
    most = outside > most ? outside : most;
  }
  charge(&work->random->clock, 1 + (uint64_t)work->all.columns / 2);
  return worst;
}

/* A team wants no gain that makes it set a wider gap, and in its worst column
 * only those that lead towards the band. */
static void set_windows(const balancer *work, int32_t round, int32_t team,
                        int32_t worst) {
  const int64_t size = team_size(work->asked, team);
  for (int32_t k = 0; k < work->all.columns; k++) {
    const gauge *const column = gauges_in(&work->all, round) + k;
    const int64_t mean = mean_with(&work->all, column, team, 0);
    const int64_t down = (column->range.low - 2 - mean) * size;
    const int64_t up = (column->range.high + 2 - mean) * size;
    interval *const window = work->window + k;
    *window = (interval){down < 0 ? down : 0, up > 0 ? up : 0};
    if (k == worst && mean > column->band.high) {
      window->high = -1;
    } else if (k == worst) {
      window->low = 1;
    }
  }
}

/* Lists those of `count` seats from `start` whose swap with seat `from` is in
 * every window. Few are, and none of these loops has a branch to guess. */
static int32_t list_wanted(const balancer *work, int32_t round, int32_t worst,
                           int32_t from, int32_t start, int32_t count,
                           int32_t *listed) {
  const gauge *const columns = gauges_in(&work->all, round);
  uint64_t looked = (uint64_t)count;
  for (int32_t step = 0; step < work->all.columns && count > 0; step++) {
    const int32_t k = (worst + step) % work->all.columns;
    const int32_t *const carried = columns[k].carried;
    const int64_t low = carried[from] + work->window[k].low;
    const uint64_t width =
        (uint64_t)(work->window[k].high - work->window[k].low);
    int32_t left = 0;
    for (int32_t j = 0; j < count; j++) {
      const int32_t seat = step == 0 ? start + j : listed[j];
      listed[left] = seat;
      left += (uint64_t)(carried[seat] - low) <= width;
    }
    count = left;
    looked += (uint64_t)count + 8;
  }
  charge(&work->random->clock, looked / SEATS_PER_STEP);
  return count;
}

/* Looks for a better trade than `best` for the person in one seat. */
static void try_seat(const balancer *work, int32_t round, int32_t worst,
                     int32_t from, trade *best) {
  const int32_t n = work->asked->n;
  const int32_t *const seats = seats_of(work, round);
  const gauge *const columns = gauges_in(&work->all, round);
  int32_t listed[SEATS_AT_ONCE] = {0};
  int32_t start = random_below(work->random, n);
  int32_t left = n < SEATS_PER_LOOK ? n : SEATS_PER_LOOK;
  for (int32_t weighed = 0; left > 0 && weighed < TRADES_PER_LOOK;) {
    int32_t count = left < SEATS_AT_ONCE ? left : SEATS_AT_ONCE;
    count = count < n - start ? count : n - start;
    const int32_t wanted =
        list_wanted(work, round, worst, from, start, count, listed);
    for (int32_t j = 0; j < wanted && weighed < TRADES_PER_LOOK; j++) {
      trade next = {from, listed[j], 0};
      if (work->team_at[next.to] == work->team_at[from]) {
        continue;
      }
      for (const gauge *column = columns; column < columns + work->all.columns;
           column++) {
        next.change += cost_of_trade(
            &work->all, column, work->team_at[from], work->team_at[next.to],
            column->carried[next.to] - column->carried[from]);
      }
      charge(&work->random->clock, 2 + 2 * (uint64_t)work->all.columns);
      const bool better = next.change < best->change;
      const bool taken =
          better && keeps_rules(work, round, seats[from], seats[next.to]);
      *best = taken ? next : *best;
      weighed += taken || !better;
    }
    start = (start + count) % n;
    left -= count;
  }
}

static int32_t random_seat(const balancer *work, int32_t team) {
  return work->asked->first[team] +
         random_below(work->random, team_size(work->asked, team));
}

static bool trade_once(const balancer *work, int32_t round, int32_t team,
                       int32_t worst) {
  const int32_t size = team_size(work->asked, team);
  trade best = {0};
  set_windows(work, round, team, worst);
  for (int32_t k = 0; k < size && k < MEMBERS_PER_LOOK; k++) {
    const int32_t seat = size <= MEMBERS_PER_LOOK ? work->asked->first[team] + k
                                                  : random_seat(work, team);
    try_seat(work, round, worst, seat, &best);
  }
  if (best.change < 0) {
    make_trade(work, round, best);
  }
  return best.change < 0;
}

static int64_t cost_of_renaming(const balancer *work, int32_t a, int32_t b) {
  int64_t change = 0;
  for (int32_t round = 0; round < work->asked->rounds; round++) {
    const int32_t from = teams_of(work->s, a)[round];
    const int32_t to = teams_of(work->s, b)[round];
    for (int32_t k = 0; from != to && k < work->all.columns; k++) {
      const gauge *const column = gauges_in(&work->all, round) + k;
      change += cost_of_trade(&work->all, column, from, to,
                              column->points[b] - column->points[a]);
    }
  }
  charge(&work->random->clock,
         2 * (uint64_t)work->asked->rounds * (uint64_t)work->all.columns);
  return change;
}

static void rename_people(const balancer *work, int32_t a, int32_t b) {
  for (int32_t round = 0; round < work->asked->rounds; round++) {
    if (teams_of(work->s, a)[round] != teams_of(work->s, b)[round]) {
      swap_people(schedule_of(work->by), round, a, b);
    }
  }
}

/* With many rounds, nearly every swap makes two people meet again. But two can
 * change places in all rounds at once. */
static bool rename_once(const balancer *work, int32_t round, int32_t team) {
  const int32_t n = work->asked->n;
  const int32_t a = seats_of(work, round)[random_seat(work, team)];
  const int32_t start = random_below(work->random, n);
  for (int32_t k = 0; k < n && k < NAMES_PER_LOOK; k++) {
    const int32_t b = (start + k) % n;
    if (cost_of_renaming(work, a, b) >= 0) {
      continue;
    }
    rename_people(work, a, b);
    if (is_within(&work->s->cost, &work->limit, work->kept)) {
      for (int32_t r = 0; r < work->asked->rounds; r++) {
        read_team(&work->all, r, teams_of(work->s, a)[r]);
        read_team(&work->all, r, teams_of(work->s, b)[r]);
      }
      return true;
    }
    rename_people(work, a, b);
  }
  return false;
}

/* False if no team found a swap. Then `stuck` is a random place in one that
 * looked for it: a round times n, plus a seat. */
static bool make_pass(const balancer *work, uint64_t deadline, int32_t *stuck) {
  const team_problem *const asked = work->asked;
  const bool renames = asked->rounds > 1 && asked->rounds <= MOST_RENAMED;
  bool moved = false;
  int32_t failures = 0;
  *stuck = random_below(work->random, asked->rounds * asked->n);
  for (int32_t round = 0; round < asked->rounds; round++) {
    for (int32_t team = 0;
         team < asked->teams && work->random->clock.spent < deadline; team++) {
      const int32_t worst = worst_column(work, round, team);
      if (worst == NOBODY) {
        continue;
      }
      if (trade_once(work, round, team, worst) ||
          (renames && rename_once(work, round, team))) {
        moved = true;
      } else if (random_below(work->random, ++failures) == 0) {
        *stuck = round * asked->n + random_seat(work, team);
      }
    }
  }
  return moved;
}

/* Swaps the person in a place with anybody. False if that broke a rule which a
 * short search could not mend. */
static bool shake(const balancer *work, int32_t place) {
  const int32_t round = place / work->asked->n;
  const int32_t *const seats = seats_of(work, round);
  trade made = {.from = place % work->asked->n};
  for (int32_t k = 0; k < TRIES_PER_SHAKE; k++) {
    made.to = random_below(work->random, work->asked->n);
    charge(&work->random->clock, 4);
    if (work->team_at[made.from] == work->team_at[made.to]) {
      continue;
    }
    if (keeps_rules(work, round, seats[made.from], seats[made.to])) {
      make_trade(work, round, made);
      return true;
    }
    if (work->by != NULL && random_below(work->random, FORCED_ODDS) == 0) {
      const bool mended = force_swap(work->by, round, seats[made.from],
                                     seats[made.to], &work->limit, work->kept);
      read_seats(&work->all);
      return mended;
    }
  }
  return true;
}

static void go_back(const balancer *work, const int32_t *saved) {
  if (work->by == NULL) {
    copy_labels(work->seats, saved, work->asked->n, 0, &work->random->clock);
  } else {
    reseat(schedule_of(work->by), saved);
  }
  read_seats(&work->all);
}

/* Shakes the `best` schedule at a place that is `stuck`. Among few teams, that
 * would soon run out of new schedules. So there it mostly shakes the present
 * one, and often in several places. */
static void leave_dead_end(const balancer *work, int32_t stuck,
                           const int32_t *best, bool is_worse) {
  const team_problem *const asked = work->asked;
  const bool wanders =
      random_below(work->random, TEAMS_TO_GO_BACK) >= asked->teams;
  if (is_worse && !wanders) {
    go_back(work, best);
  }
  bool valid = shake(work, stuck);
  while (valid && wanders && random_below(work->random, 3) == 0) {
    valid = shake(work, random_below(work->random, asked->rounds * asked->n));
  }
  if (!valid) {
    go_back(work, best);
  }
}

/* This judges by the values themselves, and not by their points. */
static bool is_balanced(const team_problem *asked, const int32_t *seats) {
  const balance *const of = &asked->balance;
  for (int32_t k = 0; k < of->columns; k++) {
    if (widest_gap(asked, k, seats) >
        (of->tolerance ? of->tolerance[k] : ROUNDING_GAP)) {
      return false;
    }
  }
  return true;
}

bool balance_teams(const team_problem *asked, search *by, goal kept,
                   uint64_t budget, source *random, int32_t *seats) {
  pace *const clock = &random->clock;
  const uint64_t deadline = clock->spent + budget;
  const int32_t places = asked->rounds * asked->n;
  const void *const mark = host_mark();
  const balancer work = {.asked = asked,
                         .random = random,
                         .seats = seats,
                         .by = by,
                         .s = by ? schedule_of(by) : NULL,
                         .limit = by ? schedule_of(by)->cost : (faults){0},
                         .kept = kept,
                         .team_at = teams_by_seat(asked, clock),
                         .all = new_means(asked, seats, clock),
                         .window = NEW(interval, asked->balance.columns)};
  int32_t *const best = NEW(int32_t, places);
  int64_t least = INT64_MAX;
  bool balanced = false;
  read_seats(&work.all);
  for (bool moved = true;;) {
    const int64_t excess = measure_gaps(&work.all);
    balanced = excess <= 4 * (int64_t)asked->rounds * work.all.columns &&
               is_balanced(asked, seats);
    if (balanced || excess < least || (excess == least && !moved)) {
      least = excess;
      copy_labels(best, seats, places, 0, clock);
      charge(clock, (uint64_t)places / 16);
      set_bands(&work.all);
    }
    if (balanced || clock->spent >= deadline) {
      break;
    }
    report_stage(clock, 1 - (double)(deadline - clock->spent) / (double)budget);
    int32_t stuck = 0;
    moved = make_pass(&work, deadline, &stuck);
    if (!moved) {
      leave_dead_end(&work, stuck, best, excess > least);
    }
  }
  go_back(&work, best);
  host_release(mark);
  return balanced;
}
