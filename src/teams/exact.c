/* Rejection, seat by seat, with a restart at the first broken rule. Each
 * proposal is uniform over a set that holds every valid round, so those that
 * pass are uniform. Several rounds are drawn independently until no two people
 * meet twice.
 *
 * One labelling is dealt, as in a cup draw from pots. Every team gets its due
 * of each label, and the labels left over fill the other seats at random. A
 * uniform person of that label then takes each seat. Any two even ways to share
 * out the labels arise equally often, and have equally many ways to fill the
 * seats.
 *
 * Parties are seated first, and then nothing is dealt. A party takes a team in
 * proportion to its ways to sit there. The total of those ways depends on where
 * the earlier parties sit, so a restart makes up the gap to a bound on it. A
 * party that has a home takes that before any other is seated. If the problem
 * `packs`, half of the attempts seat the parties by deal_parties() instead.
 *
 * A tolerance is checked as each team fills up, which makes this the
 * rerandomisation of Morgan and Rubin (2012). Whether the draw gives up depends
 * only on attempts that failed, so it cannot favour any result. */
#include "base/host.h"
#include "base/labels.h"
#include "random/bounded.h"
#include "teams/parties.h"
#include "teams/steps.h"

typedef struct {
  const team_problem *asked;
  source *random;

  /* People who are in no party, by label: those of label l that are still free
   * run from pool_first[l] to just before pool_end[l]. */
  const int32_t *code; /* NULL if all have label 0 */
  int32_t *pool;
  int32_t *pool_first;
  int32_t *pool_end;
  int32_t *due; /* the labels that every team gets */
  int32_t dues;
  int32_t *extra; /* and those left over */
  int32_t extras;
  bool has_parties;
  party_cards cards; /* if the problem `packs` */
} deck;

typedef struct {
  int32_t *team_of; /* NOBODY until seated */
  int32_t *filled;  /* each team's seats that parties have taken */
  int32_t **count;  /* of each label of each labelling, in the team in hand */
  int32_t *owed;    /* how many of a labelling every team must get */

  /* For each column of `balance`: the mean of everybody, and the lowest and
   * highest mean of a team so far. */
  int64_t *overall;
  int64_t *lowest;
  int64_t *highest;
} table_plan;

const spread *fullest_labelling(const team_problem *asked) {
  const spread *fullest = NULL;
  int32_t most = -1;
  for (const spread *labels = asked->labels;
       labels < asked->labels + asked->labellings; labels++) {
    int32_t due = 0;
    for (int32_t label = 0; label < labels->count; label++) {
      due += fewest_of(asked, labels, label);
    }
    fullest = due > most ? labels : fullest;
    most = due > most ? due : most;
  }
  return fullest;
}

static deck new_deck(const team_problem *asked, bool has_parties,
                     source *random) {
  const int32_t n = asked->n;
  const spread *const dealt = has_parties ? NULL : fullest_labelling(asked);
  const int32_t labels = dealt ? dealt->count : 1;
  deck d = {.asked = asked,
            .random = random,
            .code = dealt ? dealt->code : NULL,
            .pool = NEW(int32_t, n),
            .pool_first = NEW(int32_t, labels),
            .pool_end = NEW(int32_t, labels),
            .due = NEW(int32_t, n),
            .extra = NEW(int32_t, n),
            .has_parties = has_parties};
  if (has_parties && asked->packs) {
    d.cards = new_party_cards(asked, &random->clock);
  }
  for (int32_t label = 0, end = 0; label < labels; label++) {
    d.pool_first[label] = d.pool_end[label] = end;
    const int32_t size = dealt ? dealt->size[label] : 0;
    for (int32_t k = 0; k < size / asked->teams; k++) {
      d.due[d.dues++] = label;
    }
    for (int32_t k = 0; k < size % asked->teams; k++) {
      d.extra[d.extras++] = label;
    }
    end += size;
  }
  for (int32_t person = 0; person < n; person++) {
    if (!has_parties || asked->party[person] == NOBODY) {
      d.pool[d.pool_end[dealt ? dealt->code[person] : 0]++] = person;
    }
  }
  return d;
}

static double ways_to_sit(int32_t seats, int32_t people, int32_t largest) {
  double ways = seats >= people;
  for (int32_t k = 0; ways > 0 && k < people; k++) {
    ways *= (double)(seats - k) / (largest - k);
  }
  return ways;
}

/* Two parties of over half the largest team cannot share one, so each leaves
 * the next a team fewer. */
static bool seat_parties(const deck *d, const table_plan *at, int32_t *seats) {
  const team_problem *const asked = d->asked;
  if (asked->packs && random_below(d->random, 2) == 0) {
    return deal_parties(asked, &d->cards, d->random, seats, at->filled);
  }
  const int32_t largest = team_size(asked, 0);
  seat_at_home(asked, seats, at->filled, &d->random->clock);
  for (int32_t party = 0; party < asked->parties; party++) {
    if (home_of_party(asked, party) != NOBODY) {
      continue;
    }
    const int32_t size = degree(&asked->members, party);
    const int32_t open = asked->teams - (2 * size > largest ? party : 0);
    double mark = 0;
    for (int32_t team = 0; team < open; team++) {
      mark += ways_to_sit(team_size(asked, team), size, largest);
    }
    mark *= random_fraction(d->random);
    int32_t team = -1;
    while (mark >= 0 && ++team < asked->teams) {
      mark -=
          ways_to_sit(team_size(asked, team) - at->filled[team], size, largest);
    }
    charge(&d->random->clock, (uint64_t)asked->teams * (uint64_t)size);
    if (team == asked->teams) {
      return false;
    }
    copy_labels(seats + asked->first[team] + at->filled[team],
                asked->members.option + asked->members.first[party], size, 0,
                &d->random->clock);
    at->filled[team] += size;
  }
  return true;
}

static bool knows_anybody(const graph *known, const int32_t *team_of,
                          int32_t person, pace *clock) {
  bool found = false;
  for (int32_t e = known->first[person]; e < known->first[person + 1]; e++) {
    found |= team_of[known->option[e]] == team_of[person];
  }
  charge(clock, (uint64_t)degree(known, person) / 2);
  return found;
}

/* Counts the person's labels in. `paid` counts those that the team was owed. */
static bool may_sit(const deck *d, const table_plan *at, int32_t person,
                    int32_t *paid) {
  const team_problem *const asked = d->asked;
  pace *const clock = &d->random->clock;
  bool fits = true;
  for (int32_t k = 0; k < asked->labellings; k++) {
    const spread *const labels = asked->labels + k;
    const int32_t label = labels->code[person];
    const int32_t count = ++at->count[k][label];
    fits &= count <= most_of(asked, labels, label);
    *paid += count <= fewest_of(asked, labels, label);
  }
  charge(clock, 2 + 2 * (uint64_t)asked->labellings);
  return fits && !knows_anybody(&asked->barred, at->team_of, person, clock) &&
         !knows_anybody(&asked->met, at->team_of, person, clock);
}

static int32_t deal_person(const deck *d, int32_t place, int32_t *extras) {
  int32_t label = 0;
  if (d->code != NULL) {
    label = place < d->dues ? d->due[place]
                            : take_random(d->random, d->extra, 0, extras);
  }
  return take_random(d->random, d->pool, d->pool_first[label],
                     d->pool_end + label);
}

/* Seats one team. `end` follows the last seat that is taken. */
static bool seat_team(const deck *d, const table_plan *at, int32_t team,
                      int32_t *seats, int32_t *end, int32_t *extras) {
  const team_problem *const asked = d->asked;
  const int32_t first = asked->first[team];
  int32_t paid = 0;
  bool fits = true;
  for (; fits && *end < asked->first[team + 1]; ++*end) {
    if (!d->has_parties || *end - first >= at->filled[team]) {
      seats[*end] = deal_person(d, *end - first, extras);
    }
    at->team_of[seats[*end]] = team;
    fits = may_sit(d, at, seats[*end], &paid);
  }
  for (int32_t k = 0; k < asked->labellings; k++) {
    for (int32_t seat = first; seat < *end; seat++) {
      at->count[k][asked->labels[k].code[seats[seat]]] = 0;
    }
    paid -= at->owed[k];
  }
  return fits && paid == 0;
}

/* The mean of everybody lies between the lowest and the highest of the teams,
 * so even the first team may be too far from it. */
static bool is_tolerable(const deck *d, const table_plan *at, int32_t team,
                         const int32_t *seats) {
  const team_problem *const asked = d->asked;
  const balance *const of = &asked->balance;
  const int32_t size = team_size(asked, team);
  for (int32_t k = 0; of->tolerance != NULL && k < of->columns; k++) {
    const int64_t mean = mean_of(of, k, seats + asked->first[team], size);
    const int64_t low = team == 0 ? at->overall[k] : at->lowest[k];
    const int64_t high = team == 0 ? at->overall[k] : at->highest[k];
    at->lowest[k] = mean < low ? mean : low;
    at->highest[k] = mean > high ? mean : high;
    charge(&d->random->clock, 4 + (uint64_t)size / 2);
    if (at->highest[k] - at->lowest[k] > of->tolerance[k]) {
      return false;
    }
  }
  return true;
}

/* An attempt puts everybody back. It raises `furthest` to the seats taken. */
static bool try_round(const deck *d, const table_plan *at, int32_t *seats,
                      int32_t *furthest) {
  bool fits = !d->has_parties || seat_parties(d, at, seats);
  int32_t extras = d->extras;
  int32_t end = 0;
  for (int32_t team = 0; fits && team < d->asked->teams; team++) {
    fits = seat_team(d, at, team, seats, &end, &extras) &&
           is_tolerable(d, at, team, seats);
  }
  *furthest = end > *furthest ? end : *furthest;
  for (int32_t seat = 0; seat < end; seat++) {
    const int32_t person = seats[seat];
    at->team_of[person] = NOBODY;
    if (!d->has_parties || d->asked->party[person] == NOBODY) {
      d->pool_end[d->code ? d->code[person] : 0]++;
    }
  }
  return fits;
}

/* Does a team of this round hold two who shared a team in an earlier one?
 * `seen` is scratch for the teams, and `team_of` for the people. */
static bool meets_again(const team_problem *asked, const int32_t *seats,
                        int32_t round, int32_t *team_of, int32_t *seen,
                        pace *clock) {
  const size_t n = (size_t)asked->n;
  for (int32_t team = 0; team < asked->teams; team++) {
    for (int32_t s = asked->first[team]; s < asked->first[team + 1]; s++) {
      team_of[seats[(size_t)round * n + (size_t)s]] = team;
    }
  }
  for (const int32_t *earlier = seats; earlier < seats + (size_t)round * n;
       earlier += n) {
    fill_constant(seen, asked->teams, NOBODY, clock);
    charge(clock, n);
    for (int32_t team = 0; team < asked->teams; team++) {
      for (int32_t s = asked->first[team]; s < asked->first[team + 1]; s++) {
        if (seen[team_of[earlier[s]]] == team) {
          return true;
        }
        seen[team_of[earlier[s]]] = team;
      }
    }
  }
  return false;
}

static table_plan new_table_plan(const team_problem *asked, pace *clock) {
  const int32_t columns = asked->balance.columns;
  const table_plan at = {.team_of = NEW(int32_t, asked->n),
                         .filled = NEW(int32_t, asked->teams),
                         .count = NEW(int32_t *, asked->labellings),
                         .owed = ZEROS(int32_t, asked->labellings),
                         .overall = NEW(int64_t, columns),
                         .lowest = NEW(int64_t, columns),
                         .highest = NEW(int64_t, columns)};
  fill_constant(at.team_of, asked->n, NOBODY, clock);
  for (int32_t k = 0; k < asked->labellings; k++) {
    at.count[k] = ZEROS(int32_t, asked->labels[k].count);
    for (int32_t label = 0; label < asked->labels[k].count; label++) {
      at.owed[k] += fewest_of(asked, asked->labels + k, label);
    }
  }
  for (int32_t k = 0; k < columns; k++) {
    at.overall[k] = mean_of(&asked->balance, k, NULL, asked->n);
  }
  return at;
}

bool draw_uniform_teams(const team_problem *asked, uint64_t budget,
                        source *random, int32_t *seats) {
  const uint64_t deadline = random->clock.spent + budget;
  const uint64_t early = random->clock.spent + budget / HOPELESS_SHARE;
  const deck first = new_deck(asked, asked->parties > 0, random);
  const deck later = new_deck(asked, false, random);
  const table_plan at = new_table_plan(asked, &random->clock);
  int32_t *const team_of = NEW(int32_t, asked->n);
  int32_t *const seen = NEW(int32_t, asked->teams);
  int32_t round = 0;
  int32_t furthest = 0;
  while (round < asked->rounds && random->clock.spent < deadline) {
    /* A tolerance that no attempt has kept for half the seats is hopeless. */
    if (asked->balance.tolerance != NULL && random->clock.spent > early &&
        furthest < asked->n / 2) {
      return false;
    }
    report_stage(&random->clock,
                 1 - (double)(deadline - random->clock.spent) / (double)budget);
    if (try_round(round == 0 ? &first : &later, &at,
                  seats + (size_t)round * (size_t)asked->n, &furthest)) {
      const bool again = round > 0 && meets_again(asked, seats, round, team_of,
                                                  seen, &random->clock);
      round = again ? 0 : round + 1;
    }
  }
  return round == asked->rounds;
}
