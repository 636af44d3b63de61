#include "teams/schedule.h"

#include "base/host.h"
#include "base/labels.h"
#include "base/machine.h"
#include "teams/steps.h"

enum { MOST_CACHED = 8192 }; /* people who need no fetching ahead */

/* How often b stands in a's list. */
static int32_t times_listed(const graph *lists, int32_t a, int32_t b) {
  int32_t low = lists->first[a];
  for (int32_t high = lists->first[a + 1]; low < high;) {
    const int32_t middle = low + (high - low) / 2;
    if (lists->option[middle] < b) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  int32_t times = 0;
  for (; low < lists->first[a + 1] && lists->option[low] == b; low++) {
    times++;
  }
  return times < HARD / 2 ? times : HARD / 2;
}

int32_t work_out_weight(const schedule *s, int32_t a, int32_t b) {
  const team_problem *const asked = s->asked;
  if (a == b) {
    return 0;
  }
  int32_t hard = asked->barred.first[asked->n] > 0 &&
                 times_listed(&asked->barred, a, b) > 0;
  for (int32_t k = 0; k < asked->labellings; k++) {
    hard += asked->labels[k].code[a] == asked->labels[k].code[b];
  }
  int32_t meetings =
      asked->met.first[asked->n] > 0 ? times_listed(&asked->met, a, b) : 0;
  const int32_t *const of_a = teams_of(s, a);
  const int32_t *const of_b = teams_of(s, b);
  for (int32_t round = 0; round < s->rounds; round++) {
    meetings += of_a[round] == of_b[round];
  }
  return hard * HARD + meetings;
}

void fetch_team(const schedule *s, int32_t round, int32_t team) {
  const team_problem *const asked = s->asked;
  for (int32_t seat = asked->first[team];
       asked->n > MOST_CACHED && seat < asked->first[team + 1]; seat++) {
    const int32_t person = seats_in(s, round)[seat];
    PREFETCH(teams_of(s, person));
    PREFETCH(teams_of(s, person) + s->rounds - 1);
    PREFETCH(s->seat_of + (size_t)round * (size_t)asked->n + person);
    for (int32_t k = 0; k < asked->labellings; k++) {
      PREFETCH(asked->labels[k].code + person);
    }
  }
}

static int64_t pairs_among(int64_t people) {
  return people * (people - 1) / 2;
}

int32_t *teams_by_seat(const team_problem *asked, pace *clock) {
  int32_t *const team_at = NEW(int32_t, asked->n);
  for (int32_t team = 0; team < asked->teams; team++) {
    fill_constant(team_at + asked->first[team], team_size(asked, team), team,
                  clock);
  }
  return team_at;
}

schedule new_schedule(const team_problem *asked, int32_t *seats, pace *clock) {
  const int32_t n = asked->n;
  const size_t all_seats = (size_t)n * (size_t)asked->rounds;
  schedule s = {.asked = asked,
                .seats = seats,
                .seat_of = NEW(int32_t, all_seats),
                .team_of = NEW(int32_t, all_seats),
                .team_at = teams_by_seat(asked, clock),
                .small = ZEROS(int32_t, n),
                .clock = clock};
  for (const spread *labels = asked->labels;
       labels < asked->labels + asked->labellings; labels++) {
    for (int32_t label = 0; label < labels->count; label++) {
      const int64_t fewest = fewest_of(asked, labels, label);
      s.least_hard += asked->teams * pairs_among(fewest) +
                      labels->size[label] % asked->teams * fewest;
    }
  }
  for (int32_t person = 0; asked->least_small && person < n; person++) {
    s.cost.unevenness += small_miss(asked, person, 0);
  }
  if (n <= LARGEST_MATRIX) {
    int32_t *const matrix = NEW(int32_t, n * n);
    for (int32_t k = 0; k < n * n; k++) {
      matrix[k] = work_out_weight(&s, k / n, k % n);
      tick_at(clock, k);
    }
    s.matrix = matrix;
  }
  return s;
}

static bool is_same_party(const team_problem *asked, int32_t round, int32_t a,
                          int32_t b) {
  return round == 0 && asked->party[a] != NOBODY &&
         asked->party[a] == asked->party[b];
}

/* Counts a meeting in or out, as `sign` is 1 or -1. The two must not be in one
 * team at the time, as team_of has it. */
static void count_meeting(schedule *s, int32_t round, int32_t a, int32_t b,
                          int32_t sign) {
  const int32_t n = s->asked->n;
  if (s->matrix != NULL && sign < 0) {
    s->matrix[b * n + a] = --s->matrix[a * n + b];
  }
  const int32_t others = weight(s, a, b);
  s->cost.hard +=
      (int64_t)sign * (others / HARD - is_same_party(s->asked, round, a, b));
  s->cost.repeats += others % HARD > 0 ? sign : 0;
  s->cost.bunching += (int64_t)sign * (others % HARD);
  if (s->matrix != NULL && sign > 0) {
    s->matrix[b * n + a] = ++s->matrix[a * n + b];
  }
}

/* Counts the person in or out, with those before seat `end` of their team. */
static void count_person(schedule *s, int32_t round, int32_t person,
                         int32_t seat, int32_t end, int32_t sign) {
  const team_problem *const asked = s->asked;
  const int32_t team = s->team_at[seat];
  const int32_t *const seats = seats_in(s, round);
  teams_of(s, person)[round] = NOBODY;
  for (int32_t other = asked->first[team]; other < end; other++) {
    if (other != seat) {
      count_meeting(s, round, person, seats[other], sign);
    }
  }
  if (sign > 0) {
    teams_of(s, person)[round] = team;
    s->seat_of[(size_t)round * (size_t)asked->n + (size_t)person] = seat;
  }
  s->cost.hard += is_away(asked, round, person, team) ? sign : 0;
  if (asked->least_small != NULL && is_small(asked, team)) {
    s->cost.unevenness -= small_miss(asked, person, s->small[person]);
    s->small[person] += sign;
    s->cost.unevenness += small_miss(asked, person, s->small[person]);
  }
  charge(s->clock, 2 + (uint64_t)(end - asked->first[team]) *
                           (4 + terms_per_weight(s)) / TERMS_PER_TEAM_STEP);
}

/* What the hard rules weigh in this round if all of them are met. */
static int64_t least_hard_in(const schedule *s, int32_t round) {
  int64_t least = s->least_hard;
  for (int32_t party = 0; round == 0 && party < s->asked->parties; party++) {
    least -= pairs_among(degree(&s->asked->members, party));
  }
  return least;
}

void add_round(schedule *s) {
  const int32_t round = s->rounds++;
  for (int32_t seat = 0; seat < s->asked->n; seat++) {
    const int32_t team = s->team_at[seat];
    if (seat == s->asked->first[team] && team + 2 < s->asked->teams) {
      fetch_team(s, round, team + 2);
    }
    count_person(s, round, seats_in(s, round)[seat], seat, seat, 1);
  }
  s->cost.hard -= least_hard_in(s, round);
}

void drop_round(schedule *s) {
  const int32_t round = s->rounds - 1;
  for (int32_t seat = s->asked->n - 1; seat >= 0; seat--) {
    count_person(s, round, seats_in(s, round)[seat], seat, seat, -1);
  }
  s->cost.hard += least_hard_in(s, round);
  s->rounds--;
}

/* The two must be in different teams. */
void swap_people(schedule *s, int32_t round, int32_t a, int32_t b) {
  const int32_t *const seat_of =
      s->seat_of + (size_t)round * (size_t)s->asked->n;
  const int32_t from = seat_of[a];
  const int32_t to = seat_of[b];
  const int32_t from_end = s->asked->first[s->team_at[from] + 1];
  const int32_t to_end = s->asked->first[s->team_at[to] + 1];
  count_person(s, round, a, from, from_end, -1);
  count_person(s, round, b, to, to_end, -1);
  swap_labels(seats_in(s, round), from, to);
  count_person(s, round, a, to, to_end, 1);
  count_person(s, round, b, from, from_end, 1);
}

void reseat(schedule *s, const int32_t *seats) {
  const int32_t n = s->asked->n;
  for (int32_t round = 0; round < s->rounds; round++, seats += n) {
    int32_t *const seat_of = s->seat_of + (size_t)round * (size_t)n;
    for (int32_t seat = 0; seat < n; seat++) {
      const int32_t sitting = seats_in(s, round)[seat];
      if (teams_of(s, seats[seat])[round] != s->team_at[seat]) {
        swap_people(s, round, sitting, seats[seat]);
      } else if (sitting != seats[seat]) {
        swap_labels(seats_in(s, round), seat, seat_of[seats[seat]]);
        swap_labels(seat_of, sitting, seats[seat]);
      }
    }
    charge(s->clock, (uint64_t)n / 2);
  }
}

bool is_in_clash(const schedule *s, int32_t round, int32_t person) {
  const team_problem *const asked = s->asked;
  const int32_t team = teams_of(s, person)[round];
  const int32_t *const first = seats_in(s, round) + asked->first[team];
  const int32_t *const end = first + team_size(asked, team);
  charge(s->clock, 2 + (uint64_t)(end - first) * terms_per_weight(s) /
                           TERMS_PER_TEAM_STEP);
  bool weighty = false;
  int32_t party = 0;
  for (const int32_t *other = first; other < end; other++) {
    const int32_t both = weight(s, person, *other);
    if (both % HARD > 1 ||
        (both >= HARD && times_listed(&asked->barred, person, *other) > 0)) {
      return true;
    }
    weighty |= both >= HARD;
    party += is_same_party(asked, round, person, *other);
  }
  for (int32_t k = 0; weighty && k < asked->labellings; k++) {
    const spread *const labels = asked->labels + k;
    int32_t count = 0;
    for (const int32_t *other = first; other < end; other++) {
      count += labels->code[*other] == labels->code[person];
    }
    if (count > most_of(asked, labels, labels->code[person])) {
      return true;
    }
  }
  return is_away(asked, round, person, team) ||
         (party > 0 && party < degree(&asked->members, asked->party[person]));
}

int32_t most_meetings(const schedule *s) {
  int32_t most = 0;
  for (int32_t round = 0; round < s->rounds; round++) {
    const int32_t *const seats = seats_in(s, round);
    for (int32_t a = 0; a < s->asked->n; a++) {
      const int32_t first = s->asked->first[s->team_at[a]];
      for (int32_t b = first; b < a; b++) {
        const int32_t meetings = weight(s, seats[a], seats[b]) % HARD;
        most = meetings > most ? meetings : most;
      }
      tick(s->clock, 1 + (uint64_t)(a - first) * terms_per_weight(s));
    }
  }
  return most;
}
