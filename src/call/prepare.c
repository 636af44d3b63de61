#include "call/prepare.h"

#include <math.h>

#include "base/host.h"
#include "board/lists.h"
#include "call/obstacles.h"
#include "count/count.h"
#include "ruled/choose.h"

/* clang-format off */

/* The methods that a user can name, where the rules need no board. */
static const struct {
  const char *name;
  rule_scope scope;
  sampler (*make)(const request *wanted);
} plain_samplers[] = {
  {"rejection", {0, 0},           rejection_sampler},
  {"sattolo",   {0, 0},           sattolo_sampler},
  {"mpp",       {0, 0},           mpp_sampler},
  {"mikawa",    {0, 0},           mikawa_sampler},
  {"sis",       {0, 0},           sis_sampler},
  {"walk",      {0, 0},           walk_sampler},
  {"walk",      {RULE_PAIRED, 0}, matching_walk_sampler}};

/* clang-format on */

void refuse_too_hard(const spec *asked) {
  refuse(asked, "stop_too_hard", R_NilValue);
}

static bool plain_sampler(const spec *asked, sampler *made) {
  if (has_method(asked, "auto")) {
    return direct_sampler(&asked->wanted, made);
  }
  for (size_t k = 0; k < sizeof plain_samplers / sizeof *plain_samplers; k++) {
    if (has_method(asked, plain_samplers[k].name) &&
        applies(plain_samplers[k].scope, asked->wanted.kinds)) {
      *made = plain_samplers[k].make(&asked->wanted);
      return true;
    }
  }
  return false;
}

/* What each method honours on boards. ruled/choose.c has the table for the
 * first two. */
static rule_kinds honoured_on_boards(const spec *asked) {
  if (has_method(asked, "auto") || has_method(asked, "rejection")) {
    return ~(rule_kinds)0;
  }
  if (has_method(asked, "walk")) {
    return RULE_STRATA | WALK_HONOURS;
  }
  return has_method(asked, "sis") ? RULE_STRATA | SIS_HONOURS : 0;
}

/* Where a stratum's walk starts. `column` is scratch for every item. */
static const int32_t *walk_start(const spec *asked, const board *stratum,
                                 int32_t *column, pace *clock) {
  if (asked->wanted.start == NULL) {
    return require_solution(asked, stratum, 1, clock);
  }
  int32_t *const start = NEW(int32_t, stratum->n);
  for (int32_t i = 0; i < stratum->n; i++) {
    column[stratum->item[i]] = i;
  }
  for (int32_t i = 0; i < stratum->n; i++) {
    start[i] = column[asked->wanted.start[stratum->item[i]]];
  }
  return start;
}

/* FROZEN. Groups alone are never hard, only long, so their allowance grows
 * faster with n. */
static uint64_t allowance_for(const spec *asked, strata all) {
  bool easy =
      has_method(asked, "auto") && !has_rule(&asked->wanted, LINK_RULES);
  for (int32_t s = 0; easy && s < all.count; s++) {
    easy = barred_cells(all.boards + s) == 0;
  }
  return asked->allowance + (easy ? 5000 : 400) * (uint64_t)asked->rules.n;
}

/* Fillers add to the `size` of a draw. R leaves them out. */
static strata slot_boards(strata receivers, int32_t *size, pace *clock) {
  board *const boards = NEW(board, receivers.count);
  for (int32_t s = 0; s < receivers.count; s++) {
    boards[s] = cut_into_slots(receivers.boards + s, *size, clock);
    *size += boards[s].fillers;
  }
  return (strata){boards, receivers.count};
}

static sampler ruled_sampler(const spec *asked) {
  const bool walks = has_method(asked, "walk");
  const bool weighs = has_method(asked, "sis");
  require_honoured(asked, honoured_on_boards(asked));
  pace clock = host_pace();
  strata all = feasible_boards(asked, &clock);
  int32_t size = asked->rules.n;
  if (asked->rules.to_list != NULL) {
    all = slot_boards(all, &size, &clock);
  } else if (!walks) {
    all = split_islands(asked, all, &clock);
  }
  chooser by = {asked->report ? waiting_pace() : host_pace(),
                allowance_for(asked, all),
                has_method(asked, "rejection") ? "retry" : asked->only,
                !asked->has_fallback};
  block *const blocks = NEW(block, all.count);
  int32_t *const scratch =
      NEW(int32_t, asked->wanted.start ? asked->rules.n : 0);
  for (int32_t s = 0; s < all.count; s++) {
    const board *const stratum = all.boards + s;
    request wanted = request_within(stratum, &asked->wanted);
    choice outcome = CHOICE_MADE;
    blocks[s] = (block){.row = stratum->item, .column = stratum->target};
    if (walks) {
      wanted.mix = (int64_t)asked->mix[s % asked->mixes];
      wanted.start = walk_start(asked, stratum, scratch, &clock);
      blocks[s].method = ruled_walk_sampler(stratum, &wanted);
    } else if (weighs) {
      blocks[s].method = ruled_sis_sampler(stratum, &wanted);
    } else {
      outcome = choose_sampler(stratum, &wanted, &by, &blocks[s].method);
    }
    if (outcome == CHOICE_IMPOSSIBLE) {
      refuse(asked, "stop_cycles", R_NilValue);
    }
    if (outcome == CHOICE_UNHONOURED) {
      require_honoured(asked, RULE_STRATA | CELL_RULES);
    }
    if (outcome != CHOICE_MADE) {
      refuse_too_hard(asked);
    }
    charge(&by.clock, COST_STRATUM);
  }
  if (asked->setup_steps != NULL) {
    *asked->setup_steps = (double)(clock.spent + by.clock.spent);
  }
  const sampler whole = blocks_sampler(size, blocks, all.count);
  return weighs ? persistent_sampler(&whole) : whole;
}

static sampler listing_sampler(const spec *asked) {
  require_honoured(asked, RULE_STRATA | LISTS_HONOUR);
  pace clock = host_pace();
  const strata all = boards_of(asked, &clock);
  sampler method;
  if (isinf(enumerate_draws(all.boards, all.count, &asked->wanted, asked->most,
                            &method, &clock))) {
    refuse_too_hard(asked);
  }
  return method;
}

sampler prepare_sampler(const spec *asked) {
  const request *const wanted = &asked->wanted;
  if (asked->shift != NULL) {
    require_honoured(asked, 0);
    return rotation_sampler(wanted->n, wanted->start, asked->shift);
  }
  if (has_method(asked, "enumerate")) {
    return listing_sampler(asked);
  }
  if (!has_rule(wanted, RULE_RECEIVERS)) {
    require_size(asked, wanted->n);
  }
  sampler plain;
  return plain_sampler(asked, &plain) ? plain : ruled_sampler(asked);
}
