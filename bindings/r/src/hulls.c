#include "hulls.h"

#include <float.h>
#include <math.h>

/* The error allowed in a coordinate, over its size. It covers our own arithmetic, and a result that dput() wrote with
 * 15 digits. Where the arithmetic overflows, every test below passes. */
static const double SLACK = 1e-13;

/* A ring with its first point again at the end. Its lower chain rises, by (x, y), from 0 to `top`. Its upper chain falls
 * from there to `count`. */
typedef struct {
  point *points;
  R_xlen_t count, top;
} ring;

/* A signed area, doubled, and the most that it may be wrong by. */
typedef struct {
  double value, slack;
} estimate;

static point in_steps(const source *from, point p) {
  if (from->steps[0] > 0) p.x = round(p.x / from->steps[0]);
  if (from->steps[1] > 0) p.y = round(p.y / from->steps[1]);
  return p;
}

point point_at(const source *from, R_xlen_t row) {
  return in_steps(from, (point){from->x[row - 1], from->y[row - 1]});
}

static int is_before(point a, point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }

static int is_finite(point p) { return isfinite(p.x) && isfinite(p.y); }

/* Positive if a, b, c turn left. */
static estimate turn(point a, point b, point c) {
  point u = {b.x - a.x, b.y - a.y}, v = {c.x - a.x, c.y - a.y};
  point size = {fabs(a.x) + fabs(b.x) + fabs(c.x), fabs(a.y) + fabs(b.y) + fabs(c.y)};
  double slack = SLACK * (size.x * (fabs(u.y) + fabs(v.y)) + size.y * (fabs(u.x) + fabs(v.x))) + DBL_MIN;
  return (estimate){u.x * v.y - u.y * v.x, slack};
}

static int is_negative(estimate e) { return e.value < -e.slack; }

static int is_positive(estimate e) { return e.value > e.slack; }

/* Fills `out`, without copies, and says whether the ring is convex. */
static int load_ring(const source *from, SEXP rows, ring *out) {
  const int *row = INTEGER_RO(rows);
  point *p = out->points;
  R_xlen_t size = Rf_xlength(rows), count = 0, top = 0;
  /* The rows are scattered. A loop that only fetches them waits for many at once. */
  for (R_xlen_t i = 0; i < size; i++) p[i] = (point){from->x[row[i] - 1], from->y[row[i] - 1]};
  for (R_xlen_t i = 0; i < size; i++) {
    point next = in_steps(from, p[i]);
    if (!is_finite(next)) return 0;
    if (count == 0 || next.x != p[count - 1].x || next.y != p[count - 1].y) p[count++] = next;
  }
  out->count = count;
  if (count == 0) return 1;
  p[count] = p[0];
  while (top < count && is_before(p[top], p[top + 1])) top++;
  out->top = top;
  for (R_xlen_t i = top; i < count; i++)
    if (is_before(p[i], p[i + 1])) return 0;
  for (R_xlen_t i = 0; i < count; i++)
    if (is_negative(turn(p[i > 0 ? i - 1 : count - 1], p[i], p[i + 1]))) return 0;
  return 1;
}

static int has_area(const source *from, const ring *hull, double area) {
  estimate sum = {0, 0};
  for (R_xlen_t i = 2; i < hull->count; i++) {
    estimate triangle = turn(hull->points[0], hull->points[i - 1], hull->points[i]);
    sum.value += triangle.value;
    sum.slack += triangle.slack + DBL_EPSILON * fabs(sum.value);
  }
  for (int axis = 0; axis < 2; axis++) {
    double step = from->steps[axis] > 0 ? from->steps[axis] : 1;
    sum = (estimate){sum.value * step, sum.slack * step + DBL_MIN};
  }
  return area >= 0 && !(isfinite(sum.value) && fabs(sum.value / 2 - fmin(area, DBL_MAX)) > sum.slack);
}

/* The edges of a ring's two chains that span some point, each by the place where it starts. */
typedef struct {
  R_xlen_t lower, upper;
} span;

static int is_within_ends(const ring *hull, point p) {
  return hull->count > 0 && !is_before(p, hull->points[0]) && !is_before(hull->points[hull->top], p);
}

/* Moves to the edges that span `p`, one at a time. Round an inner ring, it passes each edge at most three times. */
static span walk_to(const ring *hull, span at, point p) {
  const point *q = hull->points;
  while (at.lower > 0 && is_before(p, q[at.lower])) at.lower--;
  while (at.lower + 1 < hull->top && is_before(q[at.lower + 1], p)) at.lower++;
  while (at.upper > hull->top && is_before(q[at.upper], p)) at.upper--;
  while (at.upper + 1 < hull->count && is_before(p, q[at.upper + 1])) at.upper++;
  return at;
}

/* The edge between the places `start` and `end` of a chain that spans `p`. */
static R_xlen_t bisect(const point *chain, R_xlen_t start, R_xlen_t end, int is_rising, point p) {
  while (end - start > 1) {
    R_xlen_t middle = start + (end - start) / 2;
    if (is_before(chain[middle], p) == is_rising) {
      start = middle;
    } else {
      end = middle;
    }
  }
  return start;
}

typedef enum { OUTSIDE, UNSURE, INSIDE } side;

static side side_at(const ring *hull, span at, point p) {
  const point *q = hull->points;
  estimate lower = turn(q[at.lower], q[at.lower + 1], p), upper = turn(q[at.upper], q[at.upper + 1], p);
  if (is_negative(lower) || is_negative(upper)) return OUTSIDE;
  return is_positive(lower) && is_positive(upper) ? INSIDE : UNSURE;
}

static int is_nested(const ring *inner, const ring *outer) {
  span at = {0, outer->top};
  for (R_xlen_t i = 0; i < inner->count; i++) {
    point p = inner->points[i];
    if (!is_within_ends(outer, p)) return 0;
    at = walk_to(outer, at, p);
    if (side_at(outer, at, p) == OUTSIDE) return 0;
  }
  return 1;
}

static side side_of(const ring *hull, point p) {
  if (!is_within_ends(hull, p)) return OUTSIDE;
  span at = {bisect(hull->points, 0, hull->top, 1, p), bisect(hull->points, hull->top, hull->count, 0, p)};
  return side_at(hull, at, p);
}

static int claims_hold(const source *from, const ring *hull) {
  for (R_xlen_t i = 0; i < from->count; i++) {
    if (from->claims[i] != WITHIN && from->claims[i] != BEYOND) continue;
    point p = point_at(from, i + 1);
    if (!is_finite(p) || side_of(hull, p) == (from->claims[i] == WITHIN ? OUTSIDE : INSIDE)) return 0;
  }
  return 1;
}

static SEXP ring_at(SEXP rings, R_xlen_t i) { return TYPEOF(rings) == VECSXP ? VECTOR_ELT(rings, i) : rings; }

int hulls_agree(const source *from, SEXP rings, const double *areas) {
  R_xlen_t count = TYPEOF(rings) == VECSXP ? Rf_xlength(rings) : 1, longest = 0;
  for (R_xlen_t i = 0; i < count; i++)
    if (Rf_xlength(ring_at(rings, i)) > longest) longest = Rf_xlength(ring_at(rings, i));
  /* R frees these. */
  ring last = {(point *)R_alloc((size_t)longest + 1, sizeof(point)), 0, 0};
  ring next = {(point *)R_alloc((size_t)longest + 1, sizeof(point)), 0, 0};

  for (R_xlen_t i = 0; i < count; i++) {
    if (!load_ring(from, ring_at(rings, i), &next) || !has_area(from, &next, areas[i])) return 0;
    if (i > 0 && !is_nested(&next, &last)) return 0;
    ring spare = last;
    last = next;
    next = spare;
  }
  return claims_hold(from, &last);
}
