/* No search treats people alike: ties fall to the first, and a construction
 * gives each number its own part. So a search gets the people in a random
 * order, with labels and parties numbered as they first appear in it. Nothing
 * of the roster's order is then left, and the result is fair. */
#include "base/host.h"
#include "base/labels.h"
#include "base/sort.h"
#include "teams/problem.h"

static const int32_t *in_order(const int32_t *values, const int32_t *order,
                               int32_t n) {
  if (values == NULL) {
    return NULL;
  }
  int32_t *const taken = NEW(int32_t, n);
  for (int32_t k = 0; k < n; k++) {
    taken[k] = values[order[k]];
  }
  return taken;
}

/* Numbers `count` codes as they first appear. NOBODY stays as it is. */
static spread by_appearance(const int32_t *code, int32_t count,
                            const int32_t *order, int32_t n, pace *clock) {
  int32_t *const number = NEW(int32_t, count);
  int32_t *const size = ZEROS(int32_t, count);
  int32_t *const renamed = NEW(int32_t, n);
  fill_constant(number, count, NOBODY, clock);
  for (int32_t k = 0, seen = 0; k < n; k++) {
    const int32_t old = code[order[k]];
    if (old != NOBODY && number[old] == NOBODY) {
      number[old] = seen++;
    }
    renamed[k] = old == NOBODY ? NOBODY : number[old];
    if (old != NOBODY) {
      size[number[old]]++;
    }
    tick_at(clock, k);
  }
  return (spread){renamed, count, size};
}

/* Each pair is listed from both ends. So if the people in turn join the lists
 * of those in their own, every list ends up whole and ascending. */
static graph renumber_pairs(const graph *pairs, const int32_t *order,
                            pace *clock) {
  const int32_t n = pairs->n;
  if (pairs->first[n] == 0) {
    return *pairs;
  }
  int32_t *const first = ZEROS(int32_t, (size_t)n + 1);
  int32_t *const next = NEW(int32_t, n); /* by the old number */
  int32_t *const option = NEW(int32_t, pairs->first[n]);
  for (int32_t k = 0; k < n; k++) {
    next[order[k]] = first[k];
    first[k + 1] = first[k] + degree(pairs, order[k]);
  }
  for (int32_t k = 0; k < n; k++) {
    for (int32_t e = pairs->first[order[k]]; e < pairs->first[order[k] + 1];
         e++) {
      option[next[pairs->option[e]]++] = k;
    }
    tick(clock, 1 + (uint64_t)degree(pairs, order[k]));
  }
  return (graph){n, first, option};
}

/* The largest parties stay first, so each number keeps its size. */
static void renumber_parties(team_problem *made, const int32_t *order,
                             pace *clock) {
  const int32_t n = made->n;
  const int32_t parties = made->parties;
  const spread seen = by_appearance(made->party, parties, order, n, clock);
  int32_t *const shortfall = NEW(int32_t, parties);
  for (int32_t k = 0; k < parties; k++) {
    shortfall[k] = n - seen.size[k];
  }
  const int32_t *const ranked = order_by(shortfall, n, NULL, parties, clock);
  int32_t *const number = NEW(int32_t, parties);
  int32_t *const next = NEW(int32_t, parties);
  for (int32_t k = 0; k < parties; k++) {
    number[ranked[k]] = k;
    next[k] = made->members.first[k];
  }
  int32_t *const party = NEW(int32_t, n);
  int32_t *const members = NEW(int32_t, made->members.first[parties]);
  for (int32_t k = 0; k < n; k++) {
    party[k] = seen.code[k] == NOBODY ? NOBODY : number[seen.code[k]];
    if (party[k] != NOBODY) {
      members[next[party[k]]++] = k;
    }
  }
  made->party = party;
  made->members.option = members;
}

static const int64_t *renumber_values(const balance *of, const int32_t *order,
                                      pace *clock) {
  int64_t *const value = NEW(int64_t, (size_t)of->n * (size_t)of->columns);
  int64_t *next = value;
  for (int32_t column = 0; column < of->columns; column++) {
    for (int32_t k = 0; k < of->n; k++) {
      *next++ = values_in(of, column)[order[k]];
    }
    tick(clock, (uint64_t)of->n);
  }
  return value;
}

team_problem renumbered(const team_problem *asked, const int32_t *order,
                        pace *clock) {
  const int32_t n = asked->n;
  team_problem made = *asked;
  spread *const labels = NEW(spread, asked->labellings);
  for (int32_t k = 0; k < asked->labellings; k++) {
    labels[k] = by_appearance(asked->labels[k].code, asked->labels[k].count,
                              order, n, clock);
  }
  made.labels = labels;
  made.barred = renumber_pairs(&asked->barred, order, clock);
  made.met = renumber_pairs(&asked->met, order, clock);
  if (asked->parties > 0) {
    renumber_parties(&made, order, clock);
  }
  made.home = in_order(asked->home, order, n);
  made.least_small = in_order(asked->least_small, order, n);
  made.most_small = in_order(asked->most_small, order, n);
  if (asked->balance.columns > 0) {
    made.balance.value = renumber_values(&asked->balance, order, clock);
  }
  return made;
}
