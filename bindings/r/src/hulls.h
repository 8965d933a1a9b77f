/* Whether the hulls of a stored result agree with its points. */

#ifndef CONVEXLAYERS_HULLS_H
#define CONVEXLAYERS_HULLS_H

#define R_NO_REMAP
#include <Rinternals.h>

/* What a result says of one of its rows. */
typedef enum { INCOMPLETE, UNCLAIMED, CLAIMED, WITHIN, BEYOND } claim;

/* A result's rows. `steps` is its resolution, and `claims` has a `claim` for each row. */
typedef struct {
  const double *x, *y, *steps;
  unsigned char *claims;
  R_xlen_t count;
} source;

typedef struct {
  double x, y;
} point;

/* A row, from 1, as the library saw it: in whole steps, on an axis that has them. */
point point_at(const source *from, R_xlen_t row);

/* True unless one of these is certainly false, beyond what rounding could explain:
 * - each of the `rings` is convex, and runs counter-clockwise from its smallest (x, y);
 * - each has its entry of `areas`, and lies within the ring before it;
 * - the rows claimed to be WITHIN the last ring are, and so for those claimed to be BEYOND it.
 * `rings` is a list of integer vectors of rows, or one such vector. The caller has checked that they are rows.
 *
 * The time is linear in the rings, with a binary search of the last for each row that is WITHIN or BEYOND. */
int hulls_agree(const source *from, SEXP rings, const double *areas);

#endif
