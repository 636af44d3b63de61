/* deal_parties() shuffles the cards, and fills one team after another with
 * them. It fails if a party would straddle two teams. A seating in which the
 * teams hold u1, u2, ... cards arises from u1! u2! ... orders of the cards, so
 * it is accepted in inverse proportion to that, and is then uniform.
 *
 * This suits parties that leave few seats free, where teams/exact.c's own way
 * nearly always fails. Seven parties of 3 in teams of 12 and 9 never fail. */
#include "teams/parties.h"

#include <math.h>

#include "base/host.h"
#include "base/labels.h"
#include "random/bounded.h"
#include "teams/packing.h"

void seat_party(const team_problem *asked, int32_t party, int32_t team,
                int32_t *seats, int32_t *filled) {
  const graph *const members = &asked->members;
  for (int32_t k = members->first[party]; k < members->first[party + 1]; k++) {
    seats[asked->first[team] + filled[team]++] = members->option[k];
  }
}

void seat_at_home(const team_problem *asked, int32_t *seats, int32_t *filled,
                  pace *clock) {
  fill_constant(filled, asked->teams, 0, clock);
  for (int32_t party = 0; asked->home && party < asked->parties; party++) {
    if (home_of_party(asked, party) != NOBODY) {
      seat_party(asked, party, home_of_party(asked, party), seats, filled);
      charge(clock, (uint64_t)degree(&asked->members, party));
    }
  }
}

static int32_t singles_of(const team_problem *asked) {
  return asked->n - asked->members.first[asked->parties];
}

void seat_packed(const team_problem *asked, int32_t *seats, int32_t *filled,
                 pace *clock) {
  int32_t *const size = NEW(int32_t, asked->parties);
  int32_t *const count = ZEROS(int32_t, asked->parties);
  int32_t *const next = NEW(int32_t, asked->parties); /* of each kind */
  int32_t kinds = 0;
  for (int32_t party = 0; party < asked->parties; party++) {
    if (kinds == 0 || degree(&asked->members, party) < size[kinds - 1]) {
      size[kinds] = degree(&asked->members, party);
      next[kinds++] = party;
    }
    count[kinds - 1]++;
  }
  int32_t *const room = NEW(int32_t, asked->teams);
  for (int32_t team = 0; team < asked->teams; team++) {
    room[team] = team_size(asked, team);
  }
  const packing wanted = {kinds,        size, count, singles_of(asked),
                          asked->teams, room, 0};
  const packed found = pack_parties(&wanted, clock);
  if (found.verdict != PACKED) {
    return;
  }
  const int32_t *taken = found.taken;
  for (int32_t team = 0; team < asked->teams; team++) {
    filled[team] = 0;
    for (int32_t kind = 0; kind < kinds; kind++, taken++) {
      for (int32_t k = 0; k < *taken; k++) {
        seat_party(asked, next[kind]++, team, seats, filled);
      }
    }
  }
}

/* The product of factorials is least where the teams' numbers of cards are as
 * even as their sizes allow. */
static double least_log_orders(const team_problem *asked, int32_t cards,
                               pace *clock) {
  const int32_t largest = degree(&asked->members, 0);
  const int32_t smallest =
      singles_of(asked) > 0 ? 1 : degree(&asked->members, asked->parties - 1);
  for (int32_t team = 0; team < asked->teams; team++) {
    cards -= (team_size(asked, team) - 1) / largest + 1;
  }
  double sum = 0;
  for (int32_t level = 1; level <= team_size(asked, 0); level++) {
    for (int32_t team = 0;
         team < asked->teams && level <= team_size(asked, team); team++) {
      const int32_t size = team_size(asked, team);
      const bool must = level <= (size - 1) / largest + 1;
      const bool may = !must && cards > 0 && level <= size / smallest;
      cards -= may;
      sum += must || may ? log(level) : 0;
      tick(clock, 8);
    }
  }
  return sum;
}

party_cards new_party_cards(const team_problem *asked, pace *clock) {
  const int32_t count = asked->parties + singles_of(asked);
  int32_t *const card = NEW(int32_t, count);
  for (int32_t k = 0; k < count; k++) {
    card[k] = k < asked->parties ? k : NOBODY;
  }
  return (party_cards){card, count, least_log_orders(asked, count, clock)};
}

bool deal_parties(const team_problem *asked, const party_cards *cards,
                  source *random, int32_t *seats, int32_t *filled) {
  int32_t left = cards->count;
  double log_orders = 0;
  for (int32_t team = 0; team < asked->teams; team++) {
    filled[team] = 0;
    for (int32_t room = team_size(asked, team), dealt = 1; room > 0; dealt++) {
      const int32_t party = take_random(random, cards->card, 0, &left);
      room -= party == NOBODY ? 1 : degree(&asked->members, party);
      charge(&random->clock, 8);
      if (room < 0) {
        return false;
      }
      if (party != NOBODY) {
        seat_party(asked, party, team, seats, filled);
      }
      log_orders += log(dealt);
    }
  }
  return random_fraction(random) < exp(cards->least_log - log_orders);
}
