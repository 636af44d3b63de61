/* The dot products of several fixed columns with several moved ones, from which
 * R finishes partial correlations. For vectors, each is the sum of
 * x[i] y[p[i]]. For tables of objects it is Mantel's sum: x is a triangle and y
 * a square, or for directed tables two of each.
 *
 * The time goes on looking up y. So each value of it is looked up once for four
 * fixed columns, whose rows are first copied side by side. A draw has the same
 * sums in any block. */
#include "base/machine.h"
#include "score/statistic.h"

enum {
  ABREAST = 4,
  WAYS = 4,
  MOST_ROWS = 512,
  PER_CACHE_LINE = 8, /* doubles */
  MOST_CACHED = 200   /* objects whose distances need no fetching ahead */
};

/* GCC does not see for itself that a row of four is one vector. */
#ifdef HAVE_AVX2
typedef double row __attribute__((vector_size(ABREAST * sizeof(double))));

static ALWAYS_INLINE void add_row(row *sum, row *x, double y) {
  *sum += *x * y;
}
#else
typedef double row[ABREAST];

static ALWAYS_INLINE void add_row(row *sum, row *x, double y) {
  UNROLL
  for (int32_t c = 0; c < ABREAST; c++) {
    (*sum)[c] += (*x)[c] * y;
  }
}
#endif

/* Some rows of four fixed columns, and what they are multiplied by. */
typedef struct {
  _Alignas(64) row x[MOST_ROWS];
  row sums[DRAWS_PER_BLOCK];
  const double *y[DRAWS_PER_BLOCK]; /* what each draw looks up */
  int32_t first; /* the place in a draw that goes with x[0] */
  int32_t rows;
  size_t fetch_from; /* this stretch of the next draws' y is fetched ahead */
  size_t fetch_to;
} piece;

/* Four draws at once share each load of x. Odd and even rows have sums of their
 * own, so that no addition waits for the last. */
static ALWAYS_INLINE void add_piece_body(piece *part, draw_block draws,
                                         int32_t unused) {
  (void)unused;
  const size_t rows = (size_t)part->rows;
  for (int32_t first = 0; first < draws.count; first += WAYS) {
    row even[WAYS] = {{0}};
    row odd[WAYS] = {{0}};
    const int32_t *p[WAYS];
    const double *y[WAYS];
    UNROLL
    for (int32_t d = 0; d < WAYS; d++) {
      const int32_t own = first + d < draws.count ? first + d : first;
      p[d] = draws.p + (size_t)own * draws.width + part->first;
      y[d] = part->y[own];
    }
    const double *const *const next =
        part->y + (first + WAYS) % DRAWS_PER_BLOCK;
    size_t i = 0;
    for (size_t at = part->fetch_from; i + 1 < rows;
         i += 2, at += PER_CACHE_LINE) {
      if (at < part->fetch_to) {
        UNROLL
        for (int32_t d = 0; d < WAYS; d++) {
          PREFETCH_FAR(next[d] + at);
        }
      }
      UNROLL
      for (int32_t d = 0; d < WAYS; d++) {
        add_row(even + d, part->x + i, y[d][p[d][i]]);
        add_row(odd + d, part->x + i + 1, y[d][p[d][i + 1]]);
      }
    }
    UNROLL
    for (int32_t d = 0; d < WAYS; d++) {
      if (i < rows) {
        add_row(even + d, part->x + i, y[d][p[d][i]]);
      }
      add_row(even + d, odd + d, 1);
      add_row(part->sums + first + d, even + d, 1);
    }
  }
}

VECTOR_KERNEL(add_piece, (piece * part, draw_block draws), (part, draws))

/* Adds the terms for places `first` to n - 1 of each draw. They take the next
 * values of the columns `x`, which are moved past them. */
static void add_places(piece *part, const double **x, int32_t first, int32_t n,
                       draw_block draws, pace *clock) {
  for (part->first = first; part->first < n; part->first += part->rows) {
    part->rows = n - part->first < MOST_ROWS ? n - part->first : MOST_ROWS;
    for (int32_t c = 0; c < ABREAST; c++) {
      for (int32_t i = 0; i < part->rows; i++) {
        part->x[i][c] = x[c][i];
      }
      x[c] += part->rows;
    }
    part->fetch_from = (size_t)(part->first - first) * PER_CACHE_LINE / 2;
    add_piece(part, draws);
    tick(clock, (uint64_t)draws.count * (uint64_t)(part->rows / 4 + 1));
  }
}

/* The sums of the four columns `x` with one moved column. */
static void sum_four(piece *part, const statistic *data, const double **x,
                     const double *y, draw_block draws, pace *clock) {
  const size_t n = (size_t)data->n;
  for (int32_t d = 0; d < DRAWS_PER_BLOCK; d++) {
    part->y[d] = y;
    for (int32_t c = 0; c < ABREAST; c++) {
      part->sums[d][c] = 0;
    }
  }
  part->fetch_to = data->triangles > 0 && n > MOST_CACHED ? n : 0;
  if (data->triangles == 0) {
    add_places(part, x, 0, data->n, draws, clock);
  }
  for (int32_t half = 0; half < data->triangles; half++, y += n * n) {
    for (int32_t i = 0; i + 1 < data->n; i++) {
      for (int32_t d = 0; d < draws.count; d++) {
        part->y[d] =
            y + n * (size_t)draws.p[(size_t)d * draws.width + (size_t)i];
      }
      add_places(part, x, i + 1, data->n, draws, clock);
    }
  }
}

void sum_crossed(const statistic *data, draw_block draws, double *out,
                 pace *clock) {
  const int32_t fixed = data->basis.count;
  piece part;
  for (int32_t m = 0; m < data->moved.count; m++, out += fixed) {
    for (int32_t first = 0; first < fixed; first += ABREAST) {
      const double *x[ABREAST];
      for (int32_t c = 0; c < ABREAST; c++) {
        x[c] = data->basis.column[first + c < fixed ? first + c : first];
      }
      sum_four(&part, data, x, data->moved.column[m], draws, clock);
      for (int32_t d = 0; d < draws.count; d++) {
        for (int32_t c = 0; c < ABREAST && first + c < fixed; c++) {
          out[(size_t)d * (size_t)data->outcomes + (size_t)(first + c)] =
              part.sums[d][c];
        }
      }
    }
  }
}
