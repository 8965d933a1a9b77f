/* What the parts of the harness share. Each part returns its number of failed checks, and adds to the digest. */
#ifndef HARNESS_H
#define HARNESS_H

#include "check.h"

#include <math.h>
#include <stdlib.h>

#define SAME_AS(type, array, ...) (memcmp(array, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})) == 0)
#define SAME(array, ...) SAME_AS(uint32_t, array, __VA_ARGS__)

/* A square, a point on its lower edge, and its centre twice. */
static const double square[] = {4, 4, 0, 0, 2, 2, 4, 0, 2, 0, 0, 4, 2, 2};
enum { SQUARE = 7 };

int run_pare_harness(uint64_t *digest);
int run_enclose_harness(uint64_t *digest);
int run_dynamic_harness(uint64_t *digest);

#endif
