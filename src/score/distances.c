/* Mantel's sum, of x[j, i] y[p[j], p[i]] over j > i. Every term looks up y at a
 * random place, so the time goes on loads. There are two ways to spare them:
 *
 * - While y fits in the cache, a strip of columns goes through one loop. They
 *   share the loads of p, and take those of x two at a time.
 * - Past that, one column of y stays in the cache while all draws of a block
 *   use it. Each needs a different column of x, but reads it in order.
 *
 * The way depends on n alone, so a draw has the same sum in any block. */
#include "base/machine.h"
#include "score/statistic.h"

enum { STRIP = 8, LARGEST_IN_CACHE = 384 };

static ALWAYS_INLINE double total_of(two_sums *sum) {
  return ((sum[0][0] + sum[1][0]) + (sum[2][0] + sum[3][0])) +
         ((sum[0][1] + sum[1][1]) + (sum[2][1] + sum[3][1]));
}

/* `x` holds the strip's columns row by row, from row first + 1 on, with zeros
 * above the diagonal. */
static inline double sum_strip(const double *x, const double *y, int32_t n,
                               const int32_t *p, int32_t first) {
  two_sums sum[STRIP / 2] = {{0}};
  const double *column[STRIP];
  UNROLL
  for (int32_t c = 0; c < STRIP; c++) {
    column[c] = y + (size_t)n * (size_t)p[first + c < n ? first + c : first];
  }
  for (const int32_t *row = p + first + 1; row < p + n; row++, x += STRIP) {
    UNROLL
    for (int32_t c = 0; c < STRIP; c += 2) {
      add_products(sum + c / 2, x + c, column[c][*row], column[c + 1][*row]);
    }
  }
  return total_of(sum);
}

static void sum_small(const double *x, const double *y, int32_t n,
                      draw_block draws, double *out, pace *clock) {
  double strip[LARGEST_IN_CACHE * STRIP];
  for (int32_t first = 0; first + 1 < n; first += STRIP) {
    for (int32_t c = 0, i = first; c < STRIP; c++, i++) {
      for (int32_t j = first + 1; j < n; j++) {
        strip[(j - first - 1) * STRIP + c] = j > i ? *x++ : 0;
      }
    }
    for (int32_t d = 0; d < draws.count; d++) {
      out[d] +=
          sum_strip(strip, y, n, draws.p + (size_t)d * draws.width, first);
    }
    tick(clock, (uint64_t)draws.count * (uint64_t)(n - first));
  }
}

/* The columns of x come from far memory. So each step also fetches a cache line
 * of the columns ahead. */
typedef struct {
  const double *x;
  int32_t n;
  const int32_t *place; /* of the column after that being fetched */
  const int32_t *last;
  const double *at;
  const double *end;
} fetcher;

static ALWAYS_INLINE void fetch_ahead(fetcher *f) {
  if (f->at >= f->end && f->place < f->last) {
    const int32_t i = *f->place++;
    f->at = f->x + triangle_cell(f->n, i, i + 1);
    f->end = f->at + (f->n - i - 1);
  }
  PREFETCH_FAR(f->at);
  f->at += f->end - f->at < STRIP ? f->end - f->at : STRIP;
}

static ALWAYS_INLINE double sum_column(const double *x, const double *y,
                                       const int32_t *p, int32_t count,
                                       fetcher *ahead) {
  two_sums sum[STRIP / 2] = {{0}};
  for (; count >= STRIP; count -= STRIP, x += STRIP, p += STRIP) {
    fetch_ahead(ahead);
    UNROLL
    for (int32_t k = 0; k < STRIP; k += 2) {
      add_products(sum + k / 2, x + k, y[p[k]], y[p[k + 1]]);
    }
  }
  double total = 0;
  fetch_ahead(ahead);
  for (int32_t j = 0; j < count; j++) {
    total += x[j] * y[p[j]];
  }
  return total + total_of(sum);
}

/* `place` becomes the inverse of each draw. */
static void sum_large(const double *x, const double *y, int32_t n,
                      draw_block draws, double *out, int32_t *place,
                      pace *clock) {
  for (int32_t d = 0; d < draws.count; d++) {
    for (int32_t i = 0; i < n; i++) {
      const size_t label = (size_t)draws.p[(size_t)d * draws.width + (size_t)i];
      place[label * (size_t)draws.count + (size_t)d] = i;
    }
  }
  fetcher ahead = {x, n, place, place + (size_t)n * (size_t)draws.count, x, x};
  for (int32_t a = 0; a < n; a++, y += n, place += draws.count) {
    ahead.place = place + 1;
    ahead.at = ahead.end;
    for (int32_t d = 0; d < draws.count; d++) {
      const int32_t i = place[d];
      out[d] += sum_column(x + triangle_cell(n, i, i + 1), y,
                           draws.p + (size_t)d * draws.width + i + 1, n - i - 1,
                           &ahead);
    }
    tick(clock, (uint64_t)draws.count * (uint64_t)n / 4);
  }
}

void sum_distances(const double *x, const double *y, int32_t n,
                   draw_block draws, double *out, int32_t *scratch,
                   pace *clock) {
  if (n <= LARGEST_IN_CACHE) {
    sum_small(x, y, n, draws, out, clock);
  } else {
    sum_large(x, y, n, draws, out, scratch, clock);
  }
}
