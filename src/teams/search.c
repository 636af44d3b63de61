#include "teams/search.h"

#include "base/host.h"
#include "base/labels.h"
#include "random/bounded.h"
#include "teams/steps.h"

/* A place is a person in a round: round * n + person. */
typedef struct {
  int32_t *member;
  bool *holds;
  int32_t count;
} place_set;

struct search {
  schedule *s;
  source *random;
  goal wanted;
  int64_t moves;
  place_set suspects; /* holds every place in a clash, and maybe others */
  int32_t *left;      /* for each place, the team that it last left, */
  int64_t *until;     /* and the move until which that team is tabu */
};

typedef struct {
  int32_t round;
  int32_t a;
  int32_t b;
  int64_t change;
  int32_t ties;
} swap;

static place_set new_set(size_t places) {
  return (place_set){NEW(int32_t, places), ZEROS(bool, places), 0};
}

static void add_place(place_set *set, int32_t place) {
  if (!set->holds[place]) {
    set->holds[place] = true;
    set->member[set->count++] = place;
  }
}

search *new_search(schedule *s, source *random) {
  const size_t places = (size_t)s->asked->n * (size_t)s->asked->rounds;
  search *const by = NEW(search, 1);
  *by = (search){.s = s,
                 .random = random,
                 .suspects = new_set(places),
                 .left = ZEROS(int32_t, places),
                 .until = ZEROS(int64_t, places)};
  return by;
}

void suspect_round(search *by, int32_t round) {
  const int32_t n = by->s->asked->n;
  for (int32_t person = 0; person < n; person++) {
    add_place(&by->suspects, round * n + person);
  }
}

/* After a move: the new team, and wherever else two of it have met. */
static void suspect_team(search *by, int32_t round, int32_t person) {
  const schedule *const s = by->s;
  const int32_t n = s->asked->n;
  const int32_t *const own = teams_of(s, person);
  for (int32_t seat = s->asked->first[own[round]];
       seat < s->asked->first[own[round] + 1]; seat++) {
    const int32_t other = seats_in(s, round)[seat];
    const bool again = weight(s, person, other) % HARD > 1;
    add_place(&by->suspects, round * n + other);
    for (int32_t r = 0; again && r < s->rounds; r++) {
      if (own[r] == teams_of(s, other)[r]) {
        add_place(&by->suspects, r * n + person);
        add_place(&by->suspects, r * n + other);
      }
    }
  }
  for (int32_t r = 0; by->wanted == GOAL_EVEN && r < s->rounds; r++) {
    add_place(&by->suspects, r * n + person);
  }
}

static bool is_uneven(const schedule *s, int32_t round, int32_t person) {
  const team_problem *const asked = s->asked;
  return is_small(asked, teams_of(s, person)[round])
             ? s->small[person] > asked->most_small[person]
             : s->small[person] < asked->least_small[person];
}

/* A place that is in a clash; or any place, if none is. */
static int32_t pick_place(search *by) {
  place_set *const set = &by->suspects;
  const schedule *const s = by->s;
  const int32_t n = s->asked->n;
  while (set->count > 0) {
    int32_t *const place = set->member + random_below(by->random, set->count);
    const int32_t round = *place / n;
    if (round < s->rounds &&
        (is_in_clash(s, round, *place % n) ||
         (by->wanted == GOAL_EVEN && is_uneven(s, round, *place % n)))) {
      return *place;
    }
    set->holds[*place] = false;
    *place = set->member[--set->count];
  }
  return random_below(by->random, s->rounds * n);
}

/* The weight of a person with everybody in a team. */
static inline int64_t weight_with(const schedule *s, int32_t round,
                                  int32_t person, int32_t team) {
  const team_problem *const asked = s->asked;
  const int32_t *const first = seats_in(s, round) + asked->first[team];
  const int32_t size = team_size(asked, team);
  int64_t sum = is_away(asked, round, person, team) ? HARD : 0;
  if (s->matrix != NULL) {
    const int32_t *const row = s->matrix + (size_t)person * (size_t)asked->n;
    for (int32_t k = 0; k < size; k++) {
      sum += row[first[k]];
    }
  } else {
    for (int32_t k = 0; k < size; k++) {
      sum += work_out_weight(s, person, first[k]);
    }
  }
  for (int32_t k = 0; round == 0 && asked->party[person] != NOBODY && k < size;
       k++) {
    const bool kept =
        first[k] != person && asked->party[first[k]] == asked->party[person];
    sum -= kept ? HARD : 0;
  }
  return sum;
}

/* What a person gains in weight by moving to another team, as one more. */
static inline int64_t cost_of_move(const schedule *s, int32_t round,
                                   int32_t person, int32_t from, int32_t to) {
  return weight_with(s, round, person, to) -
         weight_with(s, round, person, from) + team_size(s->asked, from) - 1;
}

/* The change in cost if a and b swap, given that of a's own `move`. One unit of
 * unevenness counts for a quarter of a repeat. */
static inline int64_t cost_of_swap(const search *by, int32_t round, int32_t a,
                                   int32_t b, int64_t move) {
  const schedule *const s = by->s;
  const team_problem *const asked = s->asked;
  const int32_t from = teams_of(s, a)[round];
  const int32_t to = teams_of(s, b)[round];
  const bool kept = round == 0 && asked->party[a] != NOBODY &&
                    asked->party[a] == asked->party[b];
  const int64_t between = weight(s, a, b) - (kept ? HARD : 0);
  int64_t change =
      4 * (move + cost_of_move(s, round, b, to, from) - 2 * between);
  if (by->wanted == GOAL_EVEN) {
    const int32_t more = is_small(asked, to) - is_small(asked, from);
    change += small_miss(asked, a, s->small[a] + more) -
              small_miss(asked, a, s->small[a]) +
              small_miss(asked, b, s->small[b] - more) -
              small_miss(asked, b, s->small[b]);
  }
  return change;
}

static bool is_tabu(const search *by, int32_t place, int32_t team) {
  return by->left[place] == team && by->until[place] > by->moves;
}

/* Tries `a` with those in some seats of another team. Ties go by lot. */
static void try_seats(const search *by, int32_t round, int32_t a, int32_t first,
                      int32_t end, swap *best) {
  const schedule *const s = by->s;
  const int32_t n = s->asked->n;
  const int32_t from = teams_of(s, a)[round];
  const int32_t to = s->team_at[first];
  if (to == from || is_tabu(by, round * n + a, to)) {
    return;
  }
  fetch_team(s, round, to);
  const int64_t move = cost_of_move(s, round, a, from, to);
  for (int32_t seat = first; seat < end; seat++) {
    const int32_t b = seats_in(s, round)[seat];
    const int64_t change = cost_of_swap(by, round, a, b, move);
    if (change > best->change || is_tabu(by, round * n + b, from)) {
      continue;
    }
    const int32_t ties = change < best->change ? 1 : best->ties + 1;
    if (ties == 1 || random_below(by->random, ties) == 0) {
      *best = (swap){round, a, b, change, ties};
    }
    best->ties = ties;
  }
  charge(s->clock,
         (uint64_t)(end - first + 1) *
             (8 + 2 * (uint64_t)team_size(s->asked, to) * terms_per_weight(s)) /
             TERMS_PER_TEAM_STEP);
}

/* Neither of the two may soon go back. */
static void make_swap(search *by, int32_t round, int32_t a, int32_t b) {
  schedule *const s = by->s;
  const int64_t until =
      by->moves + SHORTEST_TABU + random_below(by->random, TABU_RANGE);
  const int32_t both[] = {a, b};
  for (int32_t k = 0; k < 2; k++) {
    by->left[round * s->asked->n + both[k]] = teams_of(s, both[k])[round];
    by->until[round * s->asked->n + both[k]] = until;
  }
  swap_people(s, round, a, b);
  suspect_team(by, round, a);
  suspect_team(by, round, b);
}

/* Returns the swap that it made; its `ties` are 0 if there was none. */
static swap make_move(search *by) {
  const schedule *const s = by->s;
  const team_problem *const asked = s->asked;
  const int32_t n = asked->n;
  swap best = {.change = INT64_MAX};
  for (int32_t k = 0; k < CLASHES_PER_MOVE && best.change >= 0; k++) {
    /* A team that lacks a label is in no clash, so look elsewhere too. */
    const int32_t place = s->cost.hard > 0 && k % 2 == 1
                              ? random_below(by->random, s->rounds * n)
                              : pick_place(by);
    for (int32_t team = 0; n <= ALL_PARTNERS && team < asked->teams; team++) {
      try_seats(by, place / n, place % n, asked->first[team],
                asked->first[team + 1], &best);
    }
    for (int32_t j = 0;
         n > ALL_PARTNERS && j < SOME_PARTNERS && best.change >= 0; j++) {
      const int32_t seat = random_below(by->random, n);
      try_seats(by, place / n, place % n, seat, seat + 1, &best);
    }
  }
  by->moves++;
  if (best.ties > 0) {
    make_swap(by, best.round, best.a, best.b);
  }
  return best;
}

static bool is_met(const faults *cost, goal wanted, int64_t repeats) {
  return cost->hard == 0 &&
         (wanted == GOAL_RULES || cost->repeats <= repeats) &&
         (wanted != GOAL_EVEN || cost->unevenness == 0);
}

bool reach_goal(search *by, goal wanted, uint64_t budget) {
  const uint64_t deadline = by->s->clock->spent + budget;
  by->wanted = wanted;
  while (!is_met(&by->s->cost, wanted, 0) && by->s->clock->spent < deadline) {
    make_move(by);
  }
  return is_met(&by->s->cost, wanted, 0);
}

static bool is_better(const faults *a, const faults *b, goal wanted) {
  return a->hard != b->hard         ? a->hard < b->hard
         : a->repeats != b->repeats ? a->repeats < b->repeats
         : a->bunching != b->bunching
             ? a->bunching < b->bunching
             : wanted == GOAL_EVEN && a->unevenness < b->unevenness;
}

/* To save the best, only the places that have moved since need copying. */
void approach_goal(search *by, goal wanted, int64_t enough, uint64_t budget) {
  schedule *const s = by->s;
  const int32_t n = s->asked->n;
  const int32_t rounds = s->rounds;
  const void *const mark = host_mark();
  int32_t *const best_seat = NEW(int32_t, rounds * n);
  place_set moved = new_set((size_t)rounds * (size_t)n);
  copy_labels(best_seat, s->seat_of, rounds * n, 0, s->clock);
  for (int32_t round = 0; round < rounds; round++) {
    suspect_round(by, round);
  }
  by->wanted = wanted;
  faults best = s->cost;
  const uint64_t began = s->clock->spent;
  for (uint64_t found = began; !is_met(&best, wanted, enough) &&
                               s->clock->spent - began < budget &&
                               s->clock->spent - found < budget / 3;) {
    const swap made = make_move(by);
    add_place(&moved, made.round * n + made.a);
    add_place(&moved, made.round * n + made.b);
    if (is_better(&s->cost, &best, wanted)) {
      best = s->cost;
      found = s->clock->spent;
      for (; moved.count > 0; moved.count--) {
        const int32_t place = moved.member[moved.count - 1];
        best_seat[place] = s->seat_of[place];
        moved.holds[place] = false;
      }
    }
  }
  while (moved.count > 0 && s->rounds > 0) {
    drop_round(s);
  }
  while (s->rounds < rounds) {
    for (int32_t person = 0; person < n; person++) {
      seats_in(s, s->rounds)[best_seat[s->rounds * n + person]] = person;
    }
    add_round(s);
  }
  host_release(mark);
}

void swap_at_random(search *by, int64_t attempts, uint64_t budget) {
  schedule *const s = by->s;
  const team_problem *const asked = s->asked;
  const uint64_t deadline = s->clock->spent + budget;
  by->wanted = asked->least_small ? GOAL_EVEN : GOAL_NO_REPEATS;
  for (int64_t k = 0; k < attempts && s->clock->spent < deadline; k++) {
    report_stage(s->clock, (double)k / (double)attempts);
    const int32_t round = random_below(by->random, s->rounds);
    const int32_t a = random_below(by->random, asked->n);
    const int32_t b = random_below(by->random, asked->n);
    const int32_t from = teams_of(s, a)[round];
    const int32_t to = teams_of(s, b)[round];
    fetch_team(s, round, from);
    fetch_team(s, round, to);
    charge(s->clock, (uint64_t)team_size(asked, to) * terms_per_weight(s));
    if (from == to || cost_of_swap(by, round, a, b,
                                   cost_of_move(s, round, a, from, to)) > 0) {
      continue;
    }
    const faults before = s->cost;
    swap_people(s, round, a, b);
    if (is_better(&before, &s->cost, by->wanted)) {
      swap_people(s, round, a, b);
    }
  }
}

schedule *schedule_of(const search *by) {
  return by->s;
}

bool is_within(const faults *cost, const faults *limit, goal kept) {
  return cost->hard == 0 &&
         (kept == GOAL_RULES || !is_better(limit, cost, kept));
}

bool is_plainly_worse(search *by, int32_t round, int32_t a, int32_t b,
                      goal kept) {
  const schedule *const s = by->s;
  const int32_t to = teams_of(s, b)[round];
  by->wanted = kept;
  charge(s->clock, (uint64_t)team_size(s->asked, to) * terms_per_weight(s));
  const int64_t move = cost_of_move(s, round, a, teams_of(s, a)[round], to);
  return cost_of_swap(by, round, a, b, move) > (kept == GOAL_RULES ? HARD : 0);
}

bool force_swap(search *by, int32_t round, int32_t a, int32_t b,
                const faults *limit, goal kept) {
  by->wanted = kept;
  make_swap(by, round, a, b);
  for (int32_t k = 0;
       k < MOVES_TO_MEND && !is_within(&by->s->cost, limit, kept); k++) {
    make_move(by);
  }
  return is_within(&by->s->cost, limit, kept);
}
