/* Can the parties of `keep` be seated in teams with so much room? This is bin
 * packing. It takes no random numbers. */
#ifndef DERANGE_PACKING_H
#define DERANGE_PACKING_H

#include "base/pace.h"

typedef struct {
  int32_t kinds;        /* how many sizes of party there are */
  const int32_t *size;  /* of each kind, the largest first */
  const int32_t *count; /* the parties of each kind */
  int32_t singles;      /* people who are in no party */
  int32_t teams;
  const int32_t *room; /* the seats of each team, the most first */
  int32_t least;       /* what the singles must be able to bring each team to */
} packing;

typedef enum { PACKED, UNPACKABLE, UNDECIDED } packing_verdict;

/* The arrays are void unless the verdict is PACKED. */
typedef struct {
  packing_verdict verdict;
  const int32_t *taken; /* how many parties, by team and then kind */
  const int32_t *load;  /* the seats that parties take in each team */
} packed;

packed pack_parties(const packing *asked, pace *clock);

#endif
