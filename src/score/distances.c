/* Mantel's sum, of x[j, i] y[p[j], p[i]] over j > i. Every term looks up y at a
 * random place, so the time goes on loads. There are two ways to spare them:
 *
 * - While y fits in the cache, a strip of columns goes through one loop. They
 *   share the loads of p, and take those of x two at a time. With AVX2, a long
 *   strip reads its columns of y whole and in order, and looks up the rows of x
 *   instead, four values at a time.
 * - Past that, one column of y stays in the cache while all draws of a block
 *   use it. Each needs a different column of x, but reads it in order.
 *
 * The way depends on n and the processor alone, so a draw has the same sum in
 * any block. */
#include <string.h>

#include "base/machine.h"
#include "score/statistic.h"

#ifdef HAVE_AVX2
#include <immintrin.h>
#endif

enum {
  STRIP = 8,
  LARGEST_IN_CACHE = 384,
  TILE = 4,
  SMALLEST_TILED = 32,
  LARGEST_TILED = 200
};

static size_t in_whole_tiles(int32_t n) {
  return ((size_t)n + TILE - 1) / TILE * TILE;
}

/* The inverse of each draw; and for tiles a copy of y, and room to align it. */
size_t distances_scratch(int32_t n) {
  const size_t width = in_whole_tiles(n);
  const size_t doubles = n <= LARGEST_TILED ? (size_t)n * width + TILE : 0;
  return DRAWS_PER_BLOCK * width + doubles * (sizeof(double) / sizeof(int32_t));
}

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

/* Writes the strip that starts at column `first`, from its row first + 1 on.
 * Returns where the next columns of x start. */
static const double *fill_strip(double *strip, const double *x, int32_t n,
                                int32_t first) {
  for (int32_t c = 0, i = first; c < STRIP; c++, i++) {
    for (int32_t j = first + 1; j < n; j++) {
      strip[(j - first - 1) * STRIP + c] = j > i ? *x++ : 0;
    }
  }
  return x;
}

/* The strips from column `first` on, at which `x` starts. */
static void sum_small(const double *x, const double *y, int32_t n,
                      int32_t first, draw_block draws, double *out,
                      pace *clock) {
  double strip[LARGEST_IN_CACHE * STRIP];
  for (; first + 1 < n; first += STRIP) {
    x = fill_strip(strip, x, n, first);
    for (int32_t d = 0; d < draws.count; d++) {
      out[d] +=
          sum_strip(strip, y, n, draws.p + (size_t)d * draws.width, first);
    }
    tick(clock, (uint64_t)draws.count * (uint64_t)(n - first));
  }
}

#ifdef HAVE_AVX2
/* As sum_strip(), but `x` has all rows, and label b meets the one that starts
 * at place[b]. Four labels of four columns of y make a tile, which is turned so
 * that it lies as the rows of x do. `p` starts at the strip. */
__attribute__((target("avx2,fma"))) static double
sum_tiles(const double *x, const double *y, size_t width, const int32_t *p,
          const int32_t *place) {
  const double *column[STRIP];
  __m256d sum[STRIP];
  UNROLL
  for (size_t c = 0; c < STRIP; c++) {
    column[c] = y + width * (size_t)p[c];
    sum[c] = _mm256_setzero_pd();
  }
  for (size_t b = 0; b < width; b += TILE) {
    UNROLL
    for (size_t c = 0; c < STRIP; c += TILE) {
      __m256d tile[TILE];
      UNROLL
      for (size_t k = 0; k < TILE; k++) {
        tile[k] = _mm256_load_pd(column[c + k] + b);
      }
      const __m256d even_left = _mm256_unpacklo_pd(tile[0], tile[1]);
      const __m256d odd_left = _mm256_unpackhi_pd(tile[0], tile[1]);
      const __m256d even_right = _mm256_unpacklo_pd(tile[2], tile[3]);
      const __m256d odd_right = _mm256_unpackhi_pd(tile[2], tile[3]);
      tile[0] = _mm256_permute2f128_pd(even_left, even_right, 0x20);
      tile[1] = _mm256_permute2f128_pd(odd_left, odd_right, 0x20);
      tile[2] = _mm256_permute2f128_pd(even_left, even_right, 0x31);
      tile[3] = _mm256_permute2f128_pd(odd_left, odd_right, 0x31);
      UNROLL
      for (size_t k = 0; k < TILE; k++) {
        const __m256d row = _mm256_load_pd(x + place[b + k] + c);
        sum[c + k] = _mm256_fmadd_pd(row, tile[k], sum[c + k]);
      }
    }
  }
  const __m256d all = ((sum[0] + sum[1]) + (sum[2] + sum[3])) +
                      ((sum[4] + sum[5]) + (sum[6] + sum[7]));
  return (all[0] + all[1]) + (all[2] + all[3]);
}

/* Tiles cost the same however few rows a strip has, so the last strips are left
 * to sum_small(). y is copied, since loads across cache lines would undo the
 * gain. */
static void sum_tiled(const double *x, const double *y, int32_t n,
                      draw_block draws, double *out, int32_t *place,
                      pace *clock) {
  const size_t width = in_whole_tiles(n);
  char *const room = (char *)(place + DRAWS_PER_BLOCK * width);
  void *const aligned = room + (0 - (uintptr_t)room) % sizeof(__m256d);
  double *const copy = aligned;
  for (size_t a = 0; a < (size_t)n; a++) {
    memset(copy + (a + 1) * width - TILE, 0, TILE * sizeof *copy);
    memcpy(copy + a * width, y + a * (size_t)n, (size_t)n * sizeof *copy);
  }
  for (size_t d = 0; d < (size_t)draws.count; d++) {
    memset(place + (d + 1) * width - TILE, 0, TILE * sizeof *place);
    for (int32_t i = 0; i < n; i++) {
      place[d * width + (size_t)(draws.p + d * draws.width)[i]] = i * STRIP;
    }
  }
  _Alignas(64) double strip[LARGEST_TILED * STRIP];
  int32_t first = 0;
  for (; n - first >= STRIP && n - first > n * 2 / 5; first += STRIP) {
    const size_t above = (size_t)(first + 1) * STRIP;
    memset(strip, 0, above * sizeof *strip);
    x = fill_strip(strip + above, x, n, first);
    for (size_t d = 0; d < (size_t)draws.count; d++) {
      out[d] += sum_tiles(strip, copy, width, draws.p + d * draws.width + first,
                          place + d * width);
    }
    tick(clock, (uint64_t)draws.count * (uint64_t)n);
  }
  sum_small(x, y, n, first, draws, out, clock);
}
#endif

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
#ifdef HAVE_AVX2
  if (n >= SMALLEST_TILED && n <= LARGEST_TILED &&
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    sum_tiled(x, y, n, draws, out, scratch, clock);
    return;
  }
#endif
  if (n <= LARGEST_IN_CACHE) {
    sum_small(x, y, n, 0, draws, out, clock);
  } else {
    sum_large(x, y, n, draws, out, scratch, clock);
  }
}
