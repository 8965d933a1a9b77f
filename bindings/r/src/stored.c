#include "stored.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "hulls.h"

/* Each *_fault() returns the name of a part that disagrees with the others, or NULL. */
#define AGREE(holds, name) \
  if (!(holds)) return name

/* How far two figures for one thing may differ, over their size. dput() keeps only 15 digits. */
static const double TOLERANCE = 1e-9;

static SEXP part(SEXP list, const char *name) {
  if (TYPEOF(list) != VECSXP) return R_NilValue;
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); i++)
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list, i);
  return R_NilValue;
}

static int is_a(SEXP value, int type, R_xlen_t length) { return TYPEOF(value) == type && Rf_xlength(value) == length; }

static int is_numbers(SEXP value, R_xlen_t size) { return is_a(value, INTSXP, size) || is_a(value, REALSXP, size); }

/* Integers or doubles, whichever is not NULL. */
typedef struct {
  const int *integers;
  const double *doubles;
} numbers;

static numbers numbers_in(SEXP value) {
  return TYPEOF(value) == REALSXP ? (numbers){NULL, REAL_RO(value)} : (numbers){INTEGER_RO(value), NULL};
}

static double number_at(numbers values, R_xlen_t i) {
  if (values.doubles) return values.doubles[i];
  return values.integers[i] == NA_INTEGER ? NA_REAL : values.integers[i];
}

static int is_text(SEXP value, const char *text) {
  return is_a(value, STRSXP, 1) && strcmp(CHAR(STRING_ELT(value, 0)), text) == 0;
}

static int is_no_more(double a, double b) { return a <= b * (1 + TOLERANCE) + DBL_MIN; }

/* Makes every complete row UNCLAIMED, and counts them. */
static R_xlen_t clear_claims(const source *rows) {
  R_xlen_t complete = 0;
  for (R_xlen_t i = 0; i < rows->count; i++) {
    rows->claims[i] = isnan(rows->x[i]) || isnan(rows->y[i]) ? INCOMPLETE : UNCLAIMED;
    complete += rows->claims[i] == UNCLAIMED;
  }
  return complete;
}

/* Changes the claim on each of the rows `listed`, and says whether they were all rows that had the claim `before`. */
static int claim_rows(const source *rows, SEXP listed, claim before, claim after) {
  if (TYPEOF(listed) != INTSXP) return 0;
  const int *row = INTEGER_RO(listed);
  for (R_xlen_t i = 0, count = Rf_xlength(listed); i < count; i++) {
    if (row[i] < 1 || row[i] > rows->count || rows->claims[row[i] - 1] != before) return 0;
    rows->claims[row[i] - 1] = (unsigned char)after;
  }
  return 1;
}

/* The median is the mean of the `innermost` ring, or missing if that is NULL. */
static int is_median(const source *rows, SEXP median, SEXP innermost) {
  if (!is_numbers(median, 2)) return 0;
  R_xlen_t count = Rf_xlength(innermost);
  for (int axis = 0; axis < 2; axis++) {
    double mean = 0, largest = 0, step = rows->steps[axis] > 0 ? rows->steps[axis] : 1;
    for (R_xlen_t i = 0; i < count; i++) {
      point p = point_at(rows, INTEGER_ELT(innermost, i));
      double value = (axis == 0 ? p.x : p.y) * step;
      mean += value / (double)count;
      largest = fmax(largest, fabs(value));
    }
    double stored = number_at(numbers_in(median), axis);
    double slack = (TOLERANCE + (double)count * DBL_EPSILON) * largest + DBL_MIN;
    if (!isnan(stored) != (count > 0) || (isfinite(mean) && fabs(mean - stored) > slack)) return 0;
  }
  return 1;
}

static const char *layers_fault(SEXP result, const source *rows) {
  SEXP rings = part(result, "rings"), areas = part(result, "areas");
  AGREE(TYPEOF(rings) == VECSXP, "rings");
  AGREE(is_numbers(part(result, "layer"), rows->count), "layer");
  numbers layer = numbers_in(part(result, "layer"));
  R_xlen_t ring_count = Rf_xlength(rings), unpeeled = 0;
  for (R_xlen_t k = 0; k < ring_count; k++) {
    SEXP ring = VECTOR_ELT(rings, k);
    AGREE(Rf_xlength(ring) > 0 && claim_rows(rows, ring, UNCLAIMED, CLAIMED), "rings");
    const int *row = INTEGER_RO(ring);
    for (R_xlen_t i = 0, size = Rf_xlength(ring); i < size; i++) AGREE(number_at(layer, row[i] - 1) == k + 1, "layer");
  }
  for (R_xlen_t i = 0; i < rows->count; i++) {
    if (rows->claims[i] == INCOMPLETE) AGREE(isnan(number_at(layer, i)), "layer");
    if (rows->claims[i] != UNCLAIMED) continue;
    AGREE(number_at(layer, i) == R_PosInf, "layer");
    rows->claims[i] = WITHIN;
    unpeeled++;
  }
  double limit = Rf_asReal(part(part(result, "options"), "max_layers"));
  AGREE(unpeeled > 0 ? ring_count == limit : ring_count <= limit, "max_layers");
  AGREE(is_a(areas, REALSXP, ring_count), "areas");
  AGREE(hulls_agree(rows, rings, REAL_RO(areas)), "rings` or `areas");
  SEXP innermost = unpeeled == 0 && ring_count > 0 ? VECTOR_ELT(rings, ring_count - 1) : R_NilValue;
  AGREE(is_median(rows, part(result, "median"), innermost), "median");
  return NULL;
}

/* One hull, and the rows that it keeps out of `n`. The rows that nothing has claimed get the claim `others`. */
static const char *hull_fault(const source *rows, R_xlen_t n, SEXP kept, SEXP hull, double area, double share,
                              claim others) {
  AGREE(claim_rows(rows, kept, UNCLAIMED, WITHIN), "kept");
  for (R_xlen_t i = 1; i < Rf_xlength(kept); i++) AGREE(INTEGER_ELT(kept, i - 1) < INTEGER_ELT(kept, i), "kept");
  AGREE(n == 0 || fabs(share - (double)Rf_xlength(kept) / (double)n) < 1e-12, "share");
  AGREE(claim_rows(rows, hull, WITHIN, CLAIMED), "hull");
  for (R_xlen_t i = 0; i < rows->count; i++)
    if (rows->claims[i] == UNCLAIMED) rows->claims[i] = (unsigned char)others;
  AGREE(hulls_agree(rows, hull, &area), "hull`, `kept` or `area");
  return NULL;
}

static const char *paring_fault(SEXP result, const source *rows, R_xlen_t n) {
  SEXP kept = part(result, "kept"), removed = part(result, "removed"), areas = part(result, "areas");
  SEXP area = part(result, "area"), share = part(result, "share"), full_area = part(result, "full_area");
  AGREE(claim_rows(rows, removed, UNCLAIMED, CLAIMED) && Rf_xlength(kept) + Rf_xlength(removed) == n, "removed");
  AGREE(is_a(area, REALSXP, 1), "area");
  AGREE(is_a(share, REALSXP, 1), "share");
  AGREE(is_a(full_area, REALSXP, 1), "full_area");
  AGREE(is_a(areas, REALSXP, Rf_xlength(removed)), "areas");
  /* The areas before the last cannot be found again in one pass. But they never rise. */
  double last = REAL_ELT(full_area, 0);
  for (R_xlen_t i = 0; i < Rf_xlength(areas); i++) {
    AGREE(is_no_more(REAL_ELT(areas, i), last), "areas");
    last = REAL_ELT(areas, i);
  }
  AGREE(is_no_more(last, REAL_ELT(area, 0)) && is_no_more(REAL_ELT(area, 0), last), "areas` or `area");
  return hull_fault(rows, n, kept, part(result, "hull"), REAL_ELT(area, 0), REAL_ELT(share, 0), CLAIMED);
}

/* Whether `held` points out of `n` make up the share `keep`. */
static int holds_share(R_xlen_t held, R_xlen_t n, double keep) {
  return n == 0 || is_no_more(keep, (double)held / (double)n);
}

static const char *enclosure_fault(SEXP result, const source *rows, R_xlen_t n) {
  SEXP keep = part(result, "keep"), kept = part(result, "kept"), hulls = part(result, "hull");
  SEXP areas = part(result, "area"), shares = part(result, "share"), is_least = part(result, "is_least");
  SEXP method = part(result, "method");
  R_xlen_t count = Rf_xlength(keep);
  int is_searched = is_text(method, "least"), is_centroid = is_text(method, "centroid");
  AGREE(is_searched || is_centroid || is_text(method, "pare") || is_text(method, "peel"), "method");
  AGREE(TYPEOF(keep) == REALSXP && count > 0, "keep");
  AGREE(count == 1 || (is_a(kept, VECSXP, count) && is_a(hulls, VECSXP, count)), "kept` or `hull");
  AGREE(is_a(areas, REALSXP, count), "area");
  AGREE(is_a(shares, REALSXP, count), "share");
  AGREE(is_a(is_least, LGLSXP, count), "is_least");
  for (R_xlen_t i = 0; i < count; i++) {
    SEXP inside = count == 1 ? kept : VECTOR_ELT(kept, i), hull = count == 1 ? hulls : VECTOR_ELT(hulls, i);
    clear_claims(rows);
    const char *fault = hull_fault(rows, n, inside, hull, REAL_ELT(areas, i), REAL_ELT(shares, i), BEYOND);
    if (fault) return fault;
    /* The points nearest the mean may be one short of the share. */
    R_xlen_t held = Rf_xlength(inside);
    double asked = REAL_ELT(keep, i);
    AGREE(asked >= 0 && asked <= 1 && holds_share(held + is_centroid, n, asked), "keep");
    int could_be_proved = is_searched || Rf_xlength(hull) < 3 || held == n;
    AGREE(LOGICAL_ELT(is_least, i) == 0 || (LOGICAL_ELT(is_least, i) == 1 && could_be_proved), "is_least");
  }
  return NULL;
}

static const char *result_fault(SEXP result, SEXP kind, const double *steps) {
  SEXP x = part(result, "x"), y = part(result, "y"), n = part(result, "n");
  AGREE(TYPEOF(x) == REALSXP && is_a(y, REALSXP, Rf_xlength(x)), "x` or `y");
  source rows = {REAL_RO(x), REAL_RO(y), steps, (unsigned char *)R_alloc((size_t)Rf_xlength(x), 1), Rf_xlength(x)};
  R_xlen_t complete = clear_claims(&rows);
  AGREE(is_numbers(n, 1) && Rf_asReal(n) == complete, "n");
  if (is_text(kind, "convex_layers")) return layers_fault(result, &rows);
  if (is_text(kind, "convex_paring")) return paring_fault(result, &rows, complete);
  return enclosure_fault(result, &rows, complete);
}

SEXP faulty_part(SEXP results, SEXP kind, SEXP steps) {
  for (R_xlen_t i = 0; i < Rf_xlength(results); i++) {
    /* This frees what R_alloc() gave for one result. */
    const void *mark = vmaxget();
    const char *fault = result_fault(VECTOR_ELT(results, i), kind, REAL_RO(steps));
    vmaxset(mark);
    if (fault) return Rf_mkString(fault);
  }
  return R_NilValue;
}
