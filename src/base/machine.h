/* The only place that asks what the compiler and processor offer. Every use
 * has a plain twin with the same output; -DDERANGE_PLAIN selects the twins. */
#ifndef DERANGE_MACHINE_H
#define DERANGE_MACHINE_H

#include <stdint.h>

#if defined(__GNUC__) && !defined(DERANGE_PLAIN)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address, 1)
#define UNROLL _Pragma("GCC unroll 18")
#else
#define ALWAYS_INLINE inline
#define PREFETCH(address) ((void)(address))
#define UNROLL
#endif

/* Every x86-64 processor has SSE2. AVX2 must be asked for at run time, and is
 * left out on Windows, where GCC does not align the stack for it. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(DERANGE_PLAIN)
#define HAVE_SSE2 1
#ifndef _WIN32
#define HAVE_AVX2 1
#endif
#endif

/* Replaces `*word` by the low half of its product with `factor`, and returns
 * the high half. */
static inline uint64_t multiply_wide(uint64_t *word, uint64_t factor) {
#ifdef HAVE_SSE2
  /* With __uint128_t, GCC widens the callers' loop counters to 128 bits. */
  uint64_t high = 0;
  __asm__("mulq %2" : "+a"(*word), "=d"(high) : "r"(factor) : "cc");
  return high;
#elif defined(__SIZEOF_INT128__) && !defined(DERANGE_PLAIN)
  const __uint128_t product = (__uint128_t)*word * factor;
  *word = (uint64_t)product;
  return (uint64_t)(product >> 64);
#else
  const uint64_t a = *word >> 32;
  const uint64_t b = *word & UINT32_MAX;
  const uint64_t c = factor >> 32;
  const uint64_t d = factor & UINT32_MAX;
  const uint64_t first = a * d + (b * d >> 32);
  const uint64_t second = b * c + (first & UINT32_MAX);
  *word *= factor;
  return a * c + (first >> 32) + (second >> 32);
#endif
}

#endif
