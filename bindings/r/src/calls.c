/* The routines that R calls. R has checked the points, and counts rows and layers from 1. */

#include "job.h"
#include "stored.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* How much to do between looks for an interrupt. */
enum { LAYERS_AT_ONCE = 64, QUERIES_AT_ONCE = 1 << 14 };

static const cl_result *build_onion(job *j) {
  job_check(j, cl_onion_new_strided(j->x, j->y, sizeof(double), j->point_count, j->options, &j->onion));
  return cl_onion_result(j->onion);
}

/* A new vector, which `list` protects. */
static SEXP new_element(SEXP list, size_t place, SEXPTYPE type, size_t length) {
  return SET_VECTOR_ELT(list, (R_xlen_t)place, Rf_allocVector(type, (R_xlen_t)length));
}

static int from_one(uint32_t number) { return number == CL_UNPEELED ? NA_INTEGER : (int)number + 1; }

static SEXP peel_work(job *j) {
  const cl_result *layers = build_onion(j);
  const char *names[] = {"layer", "rings", "areas", "median", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));

  int *layer_of = INTEGER(new_element(result, 0, INTSXP, j->point_count));
  for (size_t i = 0; i < j->point_count; i++) layer_of[i] = from_one(layers->layer_of[i]);

  SEXP rings = new_element(result, 1, VECSXP, layers->layer_count);
  double *areas = REAL(new_element(result, 2, REALSXP, layers->layer_count));
  for (size_t layer = 0; layer < layers->layer_count; layer++) {
    size_t start = layers->offsets[layer], size = layers->offsets[layer + 1] - start;
    int *ring = INTEGER(new_element(rings, layer, INTSXP, size));
    for (size_t i = 0; i < size; i++) ring[i] = from_one(layers->indices[start + i]);
    job_check(j, cl_onion_area(j->onion, layer, &areas[layer]));
    if (layer % LAYERS_AT_ONCE == 0) R_CheckUserInterrupt();
  }

  double *median = REAL(new_element(result, 3, REALSXP, 2));
  cl_status status = cl_onion_median(j->onion, median);
  if (status == CL_ERR_NO_SUCH_LAYER || status == CL_ERR_INCOMPLETE) {
    median[0] = median[1] = NA_REAL;
  } else {
    job_check(j, status);
  }
  UNPROTECT(1);
  return result;
}

/* `queries` is x1, y1, x2, y2, ... All the onion's points are peeled, so every depth fits an int. */
static SEXP depths_in(const cl_onion *onion, SEXP queries) {
  const double *xy = REAL_RO(queries);
  size_t count = (size_t)Rf_xlength(queries) / 2;
  SEXP result = PROTECT(Rf_allocVector(INTSXP, (R_xlen_t)count));
  uint32_t *depths = (uint32_t *)INTEGER(result);
  for (size_t start = 0; start < count; start += QUERIES_AT_ONCE) {
    size_t batch = count - start < QUERIES_AT_ONCE ? count - start : QUERIES_AT_ONCE;
    raise_failure(cl_onion_depth(onion, xy + 2 * start, batch, depths + start));
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

/* The argument is the queries. */
static SEXP depth_work(job *j) {
  build_onion(j);
  return depths_in(j->onion, j->argument);
}

static void free_index(SEXP index) {
  cl_onion_free(R_ExternalPtrAddr(index));
  R_ClearExternalPtr(index);
}

/* An index is an onion that R's garbage collector owns. */
static SEXP index_work(job *j) {
  build_onion(j);
  SEXP index = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizerEx(index, free_index, TRUE);
  R_SetExternalPtrAddr(index, j->onion);
  j->onion = NULL;
  UNPROTECT(1);
  return index;
}

/* The argument is how many points to remove, which is no more than there are. */
static SEXP pare_work(job *j) {
  size_t count = (size_t)Rf_asInteger(j->argument);
  const char *names[] = {"removed", "areas", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  uint32_t *order = (uint32_t *)INTEGER(new_element(result, 0, INTSXP, count));
  double *areas = REAL(new_element(result, 1, REALSXP, count));
  job_check(j, cl_pare_strided(j->x, j->y, sizeof(double), j->point_count, j->options, count, order, areas));
  for (size_t i = 0; i < count; i++) order[i] += 1;
  UNPROTECT(1);
  return result;
}

/* The argument is how many points to keep, which is no more than there are. */
static SEXP enclose_work(job *j) {
  size_t keep = (size_t)Rf_asInteger(j->argument);
  cl_enclosure *hull = &j->enclosure;
  job_check(j, cl_enclose_strided(j->x, j->y, sizeof(double), j->point_count, j->options, keep, hull));
  const char *names[] = {"corners", "area", "is_inside", "is_least", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *corners = INTEGER(new_element(result, 0, INTSXP, hull->corner_count));
  for (size_t i = 0; i < hull->corner_count; i++) corners[i] = from_one(hull->corners[i]);
  SET_VECTOR_ELT(result, 1, Rf_ScalarReal(hull->area));
  int *is_inside = LOGICAL(new_element(result, 2, LGLSXP, j->point_count));
  for (size_t i = 0; i < j->point_count; i++) is_inside[i] = hull->inside[i];
  SET_VECTOR_ELT(result, 3, Rf_ScalarLogical(hull->is_least));
  UNPROTECT(1);
  return result;
}

static SEXP peel(SEXP x, SEXP y, SEXP settings, SEXP progress) {
  return job_run(peel_work, x, y, settings, progress, R_NilValue);
}

static SEXP depth(SEXP x, SEXP y, SEXP settings, SEXP queries) {
  return job_run(depth_work, x, y, settings, R_NilValue, queries);
}

static SEXP new_index(SEXP x, SEXP y, SEXP settings) {
  return job_run(index_work, x, y, settings, R_NilValue, R_NilValue);
}

static SEXP index_depth(SEXP index, SEXP queries) { return depths_in(R_ExternalPtrAddr(index), queries); }

static SEXP pare(SEXP x, SEXP y, SEXP settings, SEXP progress, SEXP count) {
  return job_run(pare_work, x, y, settings, progress, count);
}

static SEXP enclose(SEXP x, SEXP y, SEXP settings, SEXP progress, SEXP keep) {
  return job_run(enclose_work, x, y, settings, progress, keep);
}

void attribute_visible R_init_convexlayers(DllInfo *dll) {
  static const R_CallMethodDef routines[] = {
      {"peel", (DL_FUNC)&peel, 4},
      {"depth", (DL_FUNC)&depth, 4},
      {"new_index", (DL_FUNC)&new_index, 3},
      {"index_depth", (DL_FUNC)&index_depth, 2},
      {"pare", (DL_FUNC)&pare, 5},
      {"enclose", (DL_FUNC)&enclose, 5},
      {"faulty_part", (DL_FUNC)&faulty_part, 3},
      {NULL, NULL, 0},
  };
  R_registerRoutines(dll, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
