/* Which kinds of rule a draw must meet, as a set of bits. call/spec.c makes the
 * set. Every sampler, counter and short cut states the kinds that it honours,
 * and is passed over for any other, so none can ignore a rule unnoticed. */
#ifndef DERANGE_RULE_KINDS_H
#define DERANGE_RULE_KINDS_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t rule_kinds;

/* The empty set asks for a plain derangement. */
enum {
  RULE_PAIRED = 1 << 0,    /* the draw is a perfect matching */
  RULE_FIXED = 1 << 1,     /* an item may keep its place */
  RULE_SPARE = 1 << 2,     /* some items can be chosen, but do not choose */
  RULE_STRATA = 1 << 3,    /* items stay within their stratum */
  RULE_GROUPS = 1 << 4,    /* items leave their group */
  RULE_BARRED = 1 << 5,    /* listed cells may not be used */
  RULE_CYCLES = 1 << 6,    /* the number of cycles is given */
  RULE_MIN_CYCLE = 1 << 7, /* no cycle is shorter than some length above 2 */
  RULE_RECEIVERS = 1 << 8, /* the items go to a second list, which has loads */

  /* Teams have barred cells and these. call/teams.c makes their set. */
  RULE_SPREAD = 1 << 9,   /* labels are shared out evenly */
  RULE_MET = 1 << 10,     /* some people have met before */
  RULE_PARTIES = 1 << 11, /* some people stay together in the first round */
  RULE_SMALL = 1 << 12,   /* the places in small teams go round */
  RULE_HOMES = 1 << 13,   /* some parties must be in a given team */

  /* At most one of these two, which are about the teams' means. */
  RULE_BALANCE = 1 << 14,   /* they are as close as a search can make them */
  RULE_TOLERANCE = 1 << 15, /* they are within a given distance */
  MEAN_RULES = RULE_BALANCE | RULE_TOLERANCE,

  /* These only say which cells of a board are allowed. */
  CELL_RULES = RULE_FIXED | RULE_GROUPS | RULE_BARRED,
  CYCLE_RULES = RULE_CYCLES | RULE_MIN_CYCLE,
  /* Under these, row i and column i must be treated as one item. */
  LINK_RULES = RULE_PAIRED | CYCLE_RULES
};

static inline bool honours(rule_kinds honoured, rule_kinds present) {
  return (present & ~honoured) == 0;
}

/* When a method applies: at least one of `needs` is present, unless that is
 * empty, and nothing is present but those and `also`. */
typedef struct {
  rule_kinds needs;
  rule_kinds also;
} rule_scope;

static inline bool applies(rule_scope scope, rule_kinds present) {
  return (scope.needs == 0 || (scope.needs & present) != 0) &&
         honours(scope.needs | scope.also, present);
}

#endif
