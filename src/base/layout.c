#include "base/layout.h"

#include "base/machine.h"

#ifdef HAVE_SSE2
#include <emmintrin.h>

static inline void store_square(int32_t *to, size_t height, const int32_t *from,
                                size_t width) {
  __m128i row[4];
  UNROLL
  for (size_t k = 0; k < 4; k++) {
    row[k] = _mm_add_epi32(
        _mm_loadu_si128((const __m128i *)(const void *)(from + k * width)),
        _mm_set1_epi32(1));
  }
  const __m128i a = _mm_unpacklo_epi32(row[0], row[1]);
  const __m128i b = _mm_unpacklo_epi32(row[2], row[3]);
  const __m128i c = _mm_unpackhi_epi32(row[0], row[1]);
  const __m128i d = _mm_unpackhi_epi32(row[2], row[3]);
  const __m128i column[4] = {_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b),
                             _mm_unpacklo_epi64(c, d),
                             _mm_unpackhi_epi64(c, d)};
  UNROLL
  for (size_t k = 0; k < 4; k++) {
    _mm_storeu_si128((__m128i *)(void *)(to + k * height), column[k]);
  }
}
#else
static inline void store_square(int32_t *to, size_t height, const int32_t *from,
                                size_t width) {
  for (size_t column = 0; column < 4; column++) {
    for (size_t row = 0; row < 4; row++) {
      to[column * height + row] = from[row * width + column] + 1;
    }
  }
}
#endif

enum { AHEAD = 24 };

void store_rows(int32_t *corner, size_t height, const int32_t *tile,
                int32_t rows, int32_t n, pace *clock) {
  const size_t width = (size_t)n;
  const size_t depth = (size_t)rows;
  for (size_t column = 0; column < width; column += 4) {
    int32_t *const to = corner + column * height;
    const int32_t *const from = tile + column;
    const size_t columns = width - column < 4 ? width - column : 4;
    size_t row = 0;
    /* Columns lie too far apart for the processor to see what comes next. */
    if (column + AHEAD + 4 <= width) {
      UNROLL
      for (size_t k = AHEAD; k < AHEAD + 4; k++) {
        PREFETCH(to + k * height + depth - 1);
      }
    }
    for (; columns == 4 && row + 4 <= depth; row += 4) {
      store_square(to + row, height, from + row * width, width);
    }
    for (; row < depth; row++) {
      for (size_t k = 0; k < columns; k++) {
        to[k * height + row] = from[row * width + k] + 1;
      }
    }
    /* A store may be the first touch of a page, which is slow. */
    tick(clock, 64);
  }
}
