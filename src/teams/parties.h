/* Ways to seat the parties of round 0. Each writes them to the first
 * seats of their teams, and to `filled` how many seats that takes in each. */
#ifndef DERANGE_PARTIES_H
#define DERANGE_PARTIES_H

#include "teams/problem.h"

/* One more party, after those that are seated. */
void seat_party(const team_problem *asked, int32_t party, int32_t team,
                int32_t *seats, int32_t *filled);

/* Just the parties that have a home. */
void seat_at_home(const team_problem *asked, int32_t *seats, int32_t *filled,
                  pace *clock);

/* All parties, in some way that fits. It changes nothing if it finds none. */
void seat_packed(const team_problem *asked, int32_t *seats, int32_t *filled,
                 pace *clock);

/* A card for each party, and one for each person who is in none. */
typedef struct {
  int32_t *card; /* a party, or NOBODY */
  int32_t count;
  double least_log; /* no seating has a smaller log of its number of orders */
} party_cards;

party_cards new_party_cards(const team_problem *asked, pace *clock);

/* All parties, as in a uniform round. False if this attempt fails. */
bool deal_parties(const team_problem *asked, const party_cards *cards,
                  source *random, int32_t *seats, int32_t *filled);

#endif
