/* A depth-first search that fills one team after another. A choice is how many
 * parties of one kind a team takes, and the most that fit is tried first.
 *
 * For parties of 3, 3, 2, 2 and 2 in teams of 7 and 5, the first team takes
 * 3 + 3. That leaves 6 people for 5 seats, so it gives a party back, and takes
 * 3 + 2 + 2.
 *
 * If there is a packing, there is one that comes first in this order. In it no
 * team takes more than the one before it, if both have the same room. And
 * unless teams have a least size, none has room for a party of a later team.
 * The search looks at no others. */
#include "teams/packing.h"

#include "base/host.h"
#include "teams/steps.h"

typedef struct {
  const packing *asked;
  int32_t *taken;      /* by team, then kind */
  bool *tied;          /* whether a team has so far chosen as the one before */
  int32_t *left;       /* the parties of each kind that have no team */
  int64_t waiting;     /* the people in those */
  int32_t *load;       /* of each team */
  int64_t *room_after; /* each team, in all the later ones */
  int64_t *lacking;    /* the singles that the teams before each one need */
} packer;

static void take(packer *work, int64_t choice, int32_t parties) {
  const int32_t kinds = work->asked->kinds;
  const int32_t people = parties * work->asked->size[choice % kinds];
  work->taken[choice] += parties;
  work->left[choice % kinds] -= parties;
  work->load[choice / kinds] += people;
  work->waiting -= people;
}

static int32_t most_to_take(const packer *work, int64_t choice) {
  const packing *const asked = work->asked;
  const int64_t team = choice / asked->kinds;
  const int64_t kind = choice % asked->kinds;
  const int64_t before = choice - asked->kinds;
  work->tied[choice] =
      kind == 0 ? team > 0 && asked->room[team] == asked->room[team - 1]
                : work->tied[choice - 1] &&
                      work->taken[choice - 1] == work->taken[before - 1];
  int32_t most = (asked->room[team] - work->load[team]) / asked->size[kind];
  most = most < work->left[kind] ? most : work->left[kind];
  return work->tied[choice] && work->taken[before] < most ? work->taken[before]
                                                          : most;
}

/* Once a team has made all its choices, might the later ones hold the rest? */
static bool may_go_on(const packer *work, int64_t team) {
  const packing *const asked = work->asked;
  const int64_t later = asked->teams - team - 1;
  const int32_t lack = asked->least - work->load[team];
  work->lacking[team + 1] = work->lacking[team] + (lack > 0 ? lack : 0);
  const int64_t singles = asked->singles - work->lacking[team + 1];
  if (work->waiting > work->room_after[team] || singles < 0 ||
      work->waiting + singles < later * asked->least) {
    return false;
  }
  const int32_t spare = asked->room[team] - work->load[team];
  int64_t parties = 0;
  for (int32_t kind = 0; later > 0 && kind < asked->kinds; kind++) {
    const int32_t size = asked->size[kind];
    parties += work->left[kind];
    if (parties > later * (asked->room[team + 1] / size) ||
        (asked->least == 0 && work->left[kind] > 0 && size <= spare)) {
      return false;
    }
  }
  return true;
}

packed pack_parties(const packing *asked, pace *clock) {
  const int64_t choices = (int64_t)asked->teams * asked->kinds;
  packer work = {.asked = asked,
                 .taken = ZEROS(int32_t, choices),
                 .tied = NEW(bool, choices),
                 .left = NEW(int32_t, asked->kinds),
                 .load = ZEROS(int32_t, asked->teams),
                 .room_after = ZEROS(int64_t, asked->teams),
                 .lacking = ZEROS(int64_t, (size_t)asked->teams + 1)};
  for (int32_t kind = 0; kind < asked->kinds; kind++) {
    work.left[kind] = asked->count[kind];
    work.waiting += (int64_t)asked->count[kind] * asked->size[kind];
  }
  for (int32_t team = asked->teams - 1; team > 0; team--) {
    work.room_after[team - 1] = work.room_after[team] + asked->room[team];
  }
  const int64_t steps = STEPS_PACKING + PACKING_PER_CHOICE * choices;
  int64_t choice = 0;
  bool onward = true;
  for (int64_t step = 0; step < steps && choice >= 0 && choice < choices;
       step++) {
    tick(clock, 8);
    if (!onward && work.taken[choice] == 0) {
      choice--;
      continue;
    }
    take(&work, choice, onward ? most_to_take(&work, choice) : -1);
    onward = (choice + 1) % asked->kinds > 0 ||
             may_go_on(&work, choice / asked->kinds);
    choice += onward;
  }
  const packing_verdict failure = choice < 0 ? UNPACKABLE : UNDECIDED;
  return (packed){choice == choices ? PACKED : failure, work.taken, work.load};
}
