/* The sampler of bound.h for groups. Columns take turns, group by group, and
 * the lines are the rows. Barred cells cause a restart.
 *
 * Rows with the same sum share a bucket, so a turn costs the number of distinct
 * group sizes, not of groups. Rows whose own columns are still to come share by
 * the size of their group. Once those columns are past they all share one
 * bucket, but for the first group's rows, which have a scale of their own. */
#include "base/host.h"
#include "base/labels.h"
#include "random/bounded.h"
#include "restrict/bound.h"
#include "restrict/samplers.h"

enum { MAX_GROUP_SIZES = 1024, MAX_TABULATED = 1 << 24 };

typedef struct {
  int32_t first; /* its rows, and their place in the pool, start here */
  int32_t size;  /* of each of its groups */
  double scale;  /* of their columns */
  double later;  /* the scales of all later buckets' columns, summed */
} bucket;

/* Bucket 0 is the first group. Bucket `passed` is the last, and starts at n. */
typedef struct {
  board rules;
  int32_t passed;
  const bucket *buckets;
  const bound_terms *table; /* by column and bucket, or NULL if too large */
} grouped;

/* The buckets' terms at a column of bucket `own`; zero for those that must be
 * empty by then. */
static void turn_terms(const grouped *plan, int32_t column, int32_t own,
                       bound_terms *terms, pace *clock) {
  const bucket *const at = plan->buckets;
  const bool last_of_size = plan->rules.group_end[column] == at[own + 1].first;
  const double ahead =
      at[own].later + (at[own + 1].first - column - 1) * at[own].scale;
  for (int32_t b = 0; b <= plan->passed; b++) {
    terms[b] = (bound_terms){0, 0};
    if (b == own ? !last_of_size : b > own || b == 0) {
      const double largest = at[b == 0].scale;
      const double rest = ahead - (b == 0 ? 0 : at[b].size * at[b].scale);
      terms[b] = line_terms(at[own].scale / largest, fmax(rest, 0) / largest);
      tick(clock, 10);
    }
  }
  normalise_turn(terms, plan->passed + 1);
}

/* The free rows of bucket b are pool[buckets[b].first, end[b]). */
typedef struct {
  int32_t *end;
  int32_t *pool;
  int32_t *place;
} free_rows;

static void remove_row(const free_rows *rows, int32_t b, int32_t row) {
  const int32_t last = rows->pool[--rows->end[b]];
  rows->pool[rows->place[row]] = last;
  rows->place[last] = rows->place[row];
}

/* Returns the bucket to choose a row from, or -1 to restart. */
static int32_t choose_bucket(const grouped *plan, const free_rows *rows,
                             int32_t column, int32_t own, source *random) {
  const size_t width = (size_t)plan->passed + 1;
  bound_terms computed[MAX_GROUP_SIZES + 2];
  const bound_terms *terms = computed;
  if (plan->table != NULL) {
    terms = plan->table + (size_t)column * width;
  } else {
    turn_terms(plan, column, own, computed, &random->clock);
  }
  double shrink = 0;
  for (int32_t b = 0; b <= plan->passed; b++) {
    shrink += (rows->end[b] - plan->buckets[b].first) * terms[b].shrink;
  }
  tick(&random->clock, width / 2 + (plan->rules.n > 1 << 17 ? 16 : 6));
  double mark = random_unit(random) * exp(shrink);
  for (int32_t b = 0; b <= plan->passed; b++) {
    mark -= (rows->end[b] - plan->buckets[b].first) * terms[b].weight;
    if (mark < 0) {
      return b;
    }
  }
  return -1;
}

/* Fills the columns of the group that starts at `first`. Its own rows sit out
 * meanwhile, and then join the rows that are past. */
static bool fill_group(const grouped *plan, const free_rows *rows,
                       int32_t first, int32_t own, source *random, int32_t *p) {
  const int32_t end = plan->rules.group_end[first];
  for (int32_t row = first; row < end; row++) {
    if (p[row] < 0) {
      remove_row(rows, own, row);
    }
  }
  for (int32_t column = first; column < end; column++) {
    const int32_t b = choose_bucket(plan, rows, column, own, random);
    if (b < 0) {
      return false;
    }
    const int32_t start = plan->buckets[b].first;
    const int32_t row =
        rows->pool[start + random_below(random, rows->end[b] - start)];
    if (is_barred(&plan->rules, row, column)) {
      return false;
    }
    remove_row(rows, b, row);
    p[row] = column;
  }
  const int32_t after = own == 0 ? 0 : plan->passed;
  for (int32_t row = first; row < end; row++) {
    if (p[row] < 0) {
      rows->place[row] = rows->end[after];
      rows->pool[rows->end[after]++] = row;
    }
  }
  return true;
}

static bool attempt(const grouped *plan, source *random, int32_t *scratch,
                    int32_t *p) {
  const int32_t n = plan->rules.n;
  const free_rows rows = {scratch + 3 * (size_t)n, scratch + n, scratch};
  fill_constant(p, n, -1, &random->clock);
  fill_sequence(rows.pool, n, 0, &random->clock);
  fill_sequence(rows.place, n, 0, &random->clock);
  for (int32_t b = 0; b <= plan->passed; b++) {
    rows.end[b] = b < plan->passed ? plan->buckets[b + 1].first : n;
  }
  for (int32_t first = 0, own = 0; first < n;
       first = plan->rules.group_end[first]) {
    own += first == plan->buckets[own + 1].first;
    if (!fill_group(plan, &rows, first, own, random, p)) {
      return false;
    }
  }
  return true;
}

static bool draw(const sampler *self, draw_state *state, int32_t *scratch,
                 int32_t *p) {
  while (in_time(state)) {
    if (attempt(self->plan, &state->random, scratch, p)) {
      return true;
    }
  }
  return false;
}

/* Sinkhorn's scaling in closed form. A group of s items holds a share t of the
 * total scale, with t (1 - t) = s u for a common u. The first group's share
 * fixes u, and bisection makes the shares add up to 1. */
static void scale_buckets(bucket *at, int32_t passed) {
  double low = 0;
  double high = 1;
  for (int32_t step = 0; step < 40; step++) {
    const double share = (low + high) / 2;
    const double u = share * (1 - share) / at[0].size;
    for (int32_t b = passed - 1; b > 0; b--) {
      at[b].scale = 2 * u / (1 + sqrt(fmax(1 - 4 * at[b].size * u, 0)));
      at[b - 1].later =
          at[b].later + (at[b + 1].first - at[b].first) * at[b].scale;
    }
    at[0].scale = fmax(share / at[0].size, at[1].scale);
    *(share + at[0].later < 1 ? &low : &high) = share;
  }
}

bool grouped_sampler(const board *rules, sampler *made, pace *clock) {
  const int32_t n = rules->n;
  if (group_size(rules, 0) <= 1 || n > INT32_MAX / 2) {
    return false;
  }
  bucket *const buckets =
      ZEROS(bucket, (n < MAX_GROUP_SIZES ? n : MAX_GROUP_SIZES) + 2);
  int32_t passed = 0;
  for (int32_t first = 0; first < n; first = rules->group_end[first]) {
    if (passed < 2 || group_size(rules, first) != buckets[passed - 1].size) {
      if (passed > MAX_GROUP_SIZES) {
        return false;
      }
      buckets[passed++] = (bucket){first, group_size(rules, first), 0, 0};
    }
  }
  buckets[passed].first = n;
  scale_buckets(buckets, passed);

  grouped *const plan = NEW(grouped, 1);
  *plan = (grouped){*rules, passed, buckets, NULL};
  const size_t width = (size_t)passed + 1;
  if ((size_t)n * width <= MAX_TABULATED) {
    bound_terms *const table = NEW(bound_terms, (size_t)n * width);
    for (int32_t column = 0, own = 0; column < n; column++) {
      own += column == buckets[own + 1].first;
      turn_terms(plan, column, own, table + (size_t)column * width, clock);
    }
    plan->table = table;
  }
  *made = (sampler){"grouped", draw, n, 3 * (size_t)n + width, plan};
  return true;
}
