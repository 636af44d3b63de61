/* FROZEN: the budgets and settings of teams/, which decide what a seed draws.
 * So do the numbers that stand in its other files: every charge(), every share
 * of a budget, and the weights of the search. Work is counted on R's own
 * stream, and no trial race takes part. A step is a few nanoseconds. */
#ifndef DERANGE_STEPS_H
#define DERANGE_STEPS_H

enum {
  /* The budgets of teams/plan.c, in the order that they are spent. */
  STEPS_EXACT = 20000000,
  STEPS_SHORT_SEARCH = 10000000,
  STEPS_ROTATION = 300000000,
  STEPS_LONG_SEARCH = 500000000,
  STEPS_FEWEST = 150000000,
  STEPS_SMALL_TEAMS = 20000000,
  STEPS_UNIFORM = 1000000000,

  /* A budget is at most STEPS_PER_CUBE times the cube of the seats in all
   * rounds, and grows by STEPS_PER_SEAT for each two seats in one team. */
  STEPS_PER_CUBE = 1000,
  STEPS_PER_SEAT = 40,

  /* The search of teams/packing.c: so many steps, and more for each choice. */
  STEPS_PACKING = 1000000,
  PACKING_PER_CHOICE = 16,

  /* How many tries the lines of a field get at meeting the other rules. */
  FIELD_TRIES = 100,

  /* The search. */
  TERMS_PER_TEAM_STEP = 4,
  LARGEST_MATRIX = 1024, /* people whose weights are kept in a matrix */
  ALL_PARTNERS = 128,    /* with up to so many people, a move tries them all */
  SOME_PARTNERS = 48,    /* with more, it tries so many at random */
  CLASHES_PER_MOVE = 8,
  SHORTEST_TABU = 2,
  TABU_RANGE = 8,

  /* The swaps at the end: so many, and more for each seat. */
  BASE_SWAPS = 2000,
  SWAPS_PER_SEAT = 2,

  /* The search for balance. Its budget is so many steps, and more for each
   * seat. With a tolerance it is larger, since giving up ends in an error. */
  STEPS_BALANCE = 1000000,
  BALANCE_PER_SEAT = 5000,
  STEPS_TOLERANCE = 400000000,
  TOLERANCE_PER_SEAT = 8000,

  /* The exact draw within a tolerance gets so many more steps for each seat. If
   * it looks hopeless, it gives up after 1 / HOPELESS_SHARE of its budget. */
  EXACT_PER_SEAT = 100,
  HOPELESS_SHARE = 16,

  /* A band leaves out 1 / BAND_SHARE of a gap at each end. */
  BAND_SHARE = 16,
  BAND_WEIGHT = 16,

  /* When a team looks for a swap, it tries up to MEMBERS_PER_LOOK of its
   * members. Each scans up to SEATS_PER_LOOK seats for useful partners, and
   * works out the cost of up to TRADES_PER_LOOK of those. */
  MEMBERS_PER_LOOK = 8,
  SEATS_PER_LOOK = 1024,
  TRADES_PER_LOOK = 5,
  SEATS_AT_ONCE = 128,
  SEATS_PER_STEP = 4,

  /* Two people may also change places in all rounds at once, if there are at
   * most MOST_RENAMED rounds. One look tries NAMES_PER_LOOK partners for that.
   */
  NAMES_PER_LOOK = 32,
  MOST_RENAMED = 32,

  /* How the search for balance leaves a dead end. */
  TRIES_PER_SHAKE = 32,
  TEAMS_TO_GO_BACK = 32,
  FORCED_ODDS = 2, /* against forcing a random swap that breaks a rule */
  MOVES_TO_MEND = 20,

  /* The search for rounds to rotate. */
  LARGEST_ROTATED = 200,
  MOST_BASE_ROUNDS = 4,
  ROTATION_MOVES = 2000, /* for each base round, before a fresh start */
  ROTATION_ODDS = 30     /* against a swap that makes things worse */
};

#endif
