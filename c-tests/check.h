/* What the C tests share: a check that counts failures, seeded points, and a digest of results. */
#ifndef CHECK_H
#define CHECK_H

#include <convex_layers.h>
#include <stdio.h>
#include <string.h>

static int failures;

#define CHECK(condition)                                                                                               \
  ((condition) ? (void)0 : (void)(failures++, fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition)))

enum { KINDS = 5 };

/* Fills `xy` with one of the KINDS of input, by integer arithmetic and exact conversions, so that every machine and
 * every floating-point mode makes the same points. */
static inline void make_points(double *xy, size_t count, int kind) {
  uint64_t state = (uint64_t)kind + 1;
  for (size_t i = 0; i < 2 * count; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    uint64_t bits = state >> 12;
    switch (kind) {
    case 0: bits |= (uint64_t)1023 << 52; break;                           /* uniform in [1, 2) */
    case 1: bits = bits >> 46 << 46 | (uint64_t)1023 << 52; break;         /* a lattice, with copies */
    case 2: bits >>= 30; break;                                            /* subnormal */
    case 3: bits |= (uint64_t)2046 << 52 | (state >> 11 & 1) << 63; break; /* near overflow, either sign */
    default: bits = ((uint64_t)1023 << 52) + i / 2 * 977 + (bits >> 50);   /* within a few ulps of a line */
    }
    memcpy(&xy[i], &bits, sizeof bits);
  }
}

/* FNV-1a over 32-bit words. */
static inline uint64_t digest_words(uint64_t digest, const uint32_t *words, size_t count) {
  for (size_t i = 0; i < count; i++) digest = (digest ^ words[i]) * 1099511628211u;
  return digest;
}

static inline uint64_t digest_result(uint64_t digest, const cl_result *result) {
  digest = digest_words(digest, result->layer_of, result->point_count);
  digest = digest_words(digest, result->offsets, result->layer_count + 1);
  return digest_words(digest, result->indices, result->offsets[result->layer_count]);
}

#endif
