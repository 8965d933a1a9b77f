/* With its other parts, calls every exported function as a C program would, errors included. `cargo test` runs it, and
 * so does main.c. */
#include "harness.h"

static int is_zeroed(const cl_result *result) {
  return !result->point_count && !result->layer_count && !result->layer_of && !result->offsets && !result->indices &&
         !result->owner;
}

static void test_messages(void) {
  char version[32];
  snprintf(version, sizeof version, "%d.%d.%d", CONVEX_LAYERS_VERSION_MAJOR, CONVEX_LAYERS_VERSION_MINOR,
           CONVEX_LAYERS_VERSION_PATCH);
  CHECK(strcmp(cl_version_string(), version) == 0);
  for (cl_status a = -1; a <= CL_ERR_NO_SUCH_POINT; a++)
    for (cl_status b = -1; b < a; b++) CHECK(strcmp(cl_status_message(a), cl_status_message(b)) != 0);
}

static void test_compute(void) {
  cl_result result;
  CHECK(cl_compute(square, SQUARE, &result) == CL_OK);
  CHECK(result.point_count == SQUARE && result.layer_count == 2 && result.error_index == 0);
  CHECK(SAME(result.layer_of, 0, 0, 1, 0, 1, 0, 1) && SAME(result.offsets, 0, 4, 7));
  CHECK(SAME(result.indices, 1, 3, 0, 5, 4, 2, 6));
  cl_result_free(&result);
  CHECK(is_zeroed(&result));
  cl_result_free(&result);
  cl_result_free(NULL);

  CHECK(cl_compute(NULL, 0, &result) == CL_OK && result.layer_count == 0 && result.offsets[0] == 0);
  cl_result_free(&result);
}

static void test_bad_input(void) {
  const double bad[] = {0, 0, 1, INFINITY, NAN, 1};
  cl_result result;
  CHECK(cl_compute(square, SQUARE, NULL) == CL_ERR_NULL_POINTER);
  memset(&result, 0xff, sizeof result);
  CHECK(cl_compute(NULL, 1, &result) == CL_ERR_NULL_POINTER && is_zeroed(&result) && result.error_index == 0);
  CHECK(cl_compute(bad, 3, &result) == CL_ERR_NON_FINITE && is_zeroed(&result) && result.error_index == 1);
  CHECK(cl_compute(square, (size_t)CL_MAX_POINTS + 1, &result) == CL_ERR_TOO_MANY_POINTS && is_zeroed(&result));
  /* With a 32-bit size_t, these counts are allowed but their sizes in bytes wrap round. */
  CHECK(cl_compute(square, SIZE_MAX / 16 + 2, &result) == CL_ERR_TOO_MANY_POINTS);
  CHECK(cl_compute_strided(square, square, SIZE_MAX / 4 + 1, 4, NULL, &result) == CL_ERR_TOO_MANY_POINTS);
}

static void test_strided(void) {
  enum { RECORD = 19 };
  double x[SQUARE], y[SQUARE];
  unsigned char packed[SQUARE * RECORD];
  for (int i = 0; i < SQUARE; i++) {
    x[i] = square[2 * i], y[i] = square[2 * i + 1];
    memcpy(packed + i * RECORD + 11, &x[i], sizeof x[i]);
    memcpy(packed + i * RECORD + 1, &y[i], sizeof y[i]);
  }
  cl_result result;
  CHECK(cl_compute_strided(x, y, sizeof x[0], SQUARE, NULL, &result) == CL_OK &&
        SAME(result.indices, 1, 3, 0, 5, 4, 2, 6));
  cl_result_free(&result);
  cl_onion *onion;
  CHECK(cl_onion_new_strided((void *)(packed + 11), (void *)(packed + 1), RECORD, SQUARE, NULL, &onion) == CL_OK);
  CHECK(SAME(cl_onion_result(onion)->indices, 1, 3, 0, 5, 4, 2, 6));
  cl_onion_free(onion);
  CHECK(cl_compute_strided(x, NULL, sizeof x[0], SQUARE, NULL, &result) == CL_ERR_NULL_POINTER);
  CHECK(cl_compute_strided(x, y, 1, SQUARE, NULL, &result) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_compute_strided(x, y, (size_t)-8, SQUARE, NULL, &result) == CL_ERR_INVALID_ARGUMENT);
}

static void test_options(void) {
  cl_options *options = cl_options_new();
  cl_status (*const choose[])(cl_options *, int32_t) = {cl_options_set_collinear, cl_options_set_duplicates,
                                                        cl_options_set_engine};
  CHECK(cl_options_set_collinear(options, CL_COLLINEAR_BOUNDARY) == CL_OK);
  CHECK(cl_options_set_duplicates(options, CL_DUPLICATES_ONE_PER_LAYER) == CL_OK);
  CHECK(cl_options_set_engine(options, CL_ENGINE_HULL_TREE) == CL_OK);
  for (int i = 0; i < 3; i++) {
    CHECK(choose[i](options, 2) == CL_ERR_INVALID_ARGUMENT && choose[i](options, -1) == CL_ERR_INVALID_ARGUMENT);
    CHECK(choose[i](NULL, 0) == CL_ERR_NULL_POINTER);
  }
  CHECK(cl_options_set_max_layers(options, 2) == CL_OK && cl_options_set_max_layers(NULL, 2) == CL_ERR_NULL_POINTER);
  cl_result result;
  CHECK(cl_compute_with(square, SQUARE, options, &result) == CL_OK &&
        SAME(result.layer_of, 0, 0, 1, 0, 0, 0, CL_UNPEELED));
  cl_result_free(&result);
  cl_options_free(options);
  cl_options_free(NULL);
}

static void test_resolution(void) {
  const double decimals[] = {0.1, 1, 0.2, 2, 0.3, 3};
  cl_options *options = cl_options_new();
  cl_result result;
  CHECK(cl_compute_with(decimals, 3, options, &result) == CL_OK && result.layer_count == 1);
  cl_result_free(&result);
  CHECK(cl_options_set_resolution(options, 0.1, 0) == CL_OK);
  CHECK(cl_options_set_resolution(options, -1, 0) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_options_set_resolution(options, 1, NAN) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_options_set_resolution(options, INFINITY, 1) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_options_set_resolution(NULL, 1, 1) == CL_ERR_NULL_POINTER);
  CHECK(cl_compute_with(decimals, 3, options, &result) == CL_OK && SAME(result.layer_of, 0, 1, 0));
  cl_result_free(&result);
  CHECK(cl_options_set_resolution(options, 0, 1.2e-308) == CL_OK);
  CHECK(cl_compute_with(decimals, 3, options, &result) == CL_ERR_INVALID_ARGUMENT && result.error_index == 2);
  cl_options_free(options);
}

struct progress {
  size_t peeled;
  int stop;
};

static int report(void *user, size_t peeled, size_t total) {
  struct progress *progress = user;
  CHECK(total == SQUARE && progress->peeled <= peeled && peeled <= total);
  progress->peeled = peeled;
  return progress->stop;
}

static void test_progress(void) {
  struct progress progress = {0, 0};
  cl_options *options = cl_options_new();
  cl_result result;
  CHECK(cl_options_set_progress(NULL, report, &progress) == CL_ERR_NULL_POINTER);
  CHECK(cl_options_set_progress(options, report, &progress) == CL_OK);
  CHECK(cl_compute_with(square, SQUARE, options, &result) == CL_OK && progress.peeled == SQUARE);
  cl_result_free(&result);
  progress = (struct progress){0, -1};
  CHECK(cl_compute_with(square, SQUARE, options, &result) == CL_ERR_CANCELLED && is_zeroed(&result));
  CHECK(cl_options_set_progress(options, NULL, NULL) == CL_OK &&
        cl_compute_with(square, SQUARE, options, &result) == CL_OK);
  cl_result_free(&result);
  cl_options_free(options);
}

static void test_measures(const cl_onion *onion) {
  const cl_result *result = cl_onion_result(onion);
  size_t layer;
  double share, area, median[2];
  CHECK(cl_result_trim(result, 0.5, CL_TRIM_AT_LEAST, &layer, &share) == CL_OK && layer == 0 && share == 1);
  CHECK(cl_result_trim(result, 0.5, CL_TRIM_AT_MOST, &layer, NULL) == CL_OK && layer == 1);
  CHECK(cl_result_trim(result, 0.1, CL_TRIM_AT_MOST, &layer, &share) == CL_ERR_NO_SUCH_LAYER);
  CHECK(cl_result_trim(result, 1.5, CL_TRIM_AT_MOST, &layer, &share) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_result_trim(result, NAN, CL_TRIM_AT_MOST, &layer, &share) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_result_trim(result, 0.5, 2, &layer, &share) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_result_trim(NULL, 0.5, 0, &layer, &share) == CL_ERR_NULL_POINTER);
  CHECK(cl_result_trim(result, 0.5, 0, NULL, &share) == CL_ERR_NULL_POINTER);
  CHECK(cl_result_trim(&(cl_result){0}, 0.5, 0, &layer, &share) == CL_ERR_NO_SUCH_LAYER);

  CHECK(cl_onion_area(onion, 0, &area) == CL_OK && area == 16 && cl_onion_area(onion, 1, &area) == CL_OK && area == 0);
  CHECK(cl_onion_area(onion, 2, &area) == CL_ERR_NO_SUCH_LAYER);
  CHECK(cl_onion_area(NULL, 0, &area) == CL_ERR_NULL_POINTER && cl_onion_area(onion, 0, NULL) == CL_ERR_NULL_POINTER);
  CHECK(cl_onion_median(onion, median) == CL_OK && median[0] == 2 && median[1] > 1.333 && median[1] < 1.334);
  CHECK(cl_onion_median(NULL, median) == CL_ERR_NULL_POINTER && cl_onion_median(onion, NULL) == CL_ERR_NULL_POINTER);
}

static void test_queries(const cl_onion *onion) {
  const double queries[] = {5, 5, 4, 1, 2, 1, NAN, 0};
  uint32_t out[SQUARE];
  size_t count;
  CHECK(cl_onion_depth(onion, queries, 3, out) == CL_OK && SAME(out, 0, 1, 2));
  CHECK(cl_onion_depth(onion, queries, 4, out) == CL_ERR_NON_FINITE && cl_onion_depth(onion, NULL, 0, NULL) == CL_OK);
  CHECK(cl_onion_depth(NULL, queries, 1, out) == CL_ERR_NULL_POINTER);
  CHECK(cl_onion_depth(onion, NULL, 1, out) == CL_ERR_NULL_POINTER);
  CHECK(cl_onion_depth(onion, queries, 1, NULL) == CL_ERR_NULL_POINTER);

  CHECK(cl_onion_half_plane(onion, 1, -2, 2, out, SQUARE, &count) == CL_OK && count == 2 && SAME(out, 3, 4));
  CHECK(cl_onion_half_plane(onion, 1, -2, 2, NULL, 0, &count) == CL_ERR_BUFFER_TOO_SMALL && count == 2);
  CHECK(cl_onion_half_plane(onion, 1, 0, 9, NULL, 0, &count) == CL_OK && count == 0);
  CHECK(cl_onion_half_plane(onion, 0, 0, 2, out, SQUARE, &count) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_onion_half_plane(onion, 1, 0, NAN, out, SQUARE, &count) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_onion_half_plane(onion, 1, 0, 2, NULL, 1, &count) == CL_ERR_NULL_POINTER);
  CHECK(cl_onion_half_plane(onion, 1, 0, 2, out, SQUARE, NULL) == CL_ERR_NULL_POINTER);
  CHECK(cl_onion_left_of(onion, 4, 1, 2, 0, out, SQUARE, &count) == CL_OK && count == 2 && SAME(out, 3, 4));
  CHECK(cl_onion_left_of(onion, 4, 1, 4, 1, out, SQUARE, &count) == CL_ERR_INVALID_ARGUMENT && count == 0);
  CHECK(cl_onion_left_of(NULL, 4, 1, 2, 0, out, SQUARE, &count) == CL_ERR_NULL_POINTER);

  CHECK(cl_onion_top_k(onion, 1, 2, 3, out, &count) == CL_OK && count == 3 && SAME(out, 0, 5, 2));
  CHECK(cl_onion_top_k(onion, 1, 2, SIZE_MAX, out, &count) == CL_OK && count == SQUARE);
  CHECK(cl_onion_top_k(onion, 1, 2, 0, NULL, &count) == CL_OK && count == 0);
  CHECK(cl_onion_top_k(onion, NAN, 2, 3, out, &count) == CL_ERR_INVALID_ARGUMENT);
  CHECK(cl_onion_top_k(onion, 1, 2, 3, NULL, &count) == CL_ERR_NULL_POINTER);
}

static void test_onion(void) {
  cl_onion *onion;
  CHECK(cl_onion_new(square, SQUARE, NULL, &onion) == CL_OK);
  test_measures(onion);
  test_queries(onion);
  cl_onion_free(onion);
  CHECK(cl_onion_new(NULL, SQUARE, NULL, &onion) == CL_ERR_NULL_POINTER && onion == NULL);
  CHECK(cl_onion_new(square, SQUARE, NULL, NULL) == CL_ERR_NULL_POINTER && cl_onion_result(NULL) == NULL);
  cl_onion_free(NULL);
}

static void test_partial_onion(void) {
  cl_options *options = cl_options_new();
  cl_onion *onion;
  CHECK(cl_options_set_max_layers(options, 1) == CL_OK && cl_onion_new(square, SQUARE, options, &onion) == CL_OK);
  cl_options_free(options);
  uint32_t out[SQUARE];
  size_t count;
  double xy[2] = {1, 1};
  CHECK(cl_onion_depth(onion, xy, 1, out) == CL_OK && out[0] == CL_UNPEELED);
  CHECK(cl_onion_median(onion, xy) == CL_ERR_INCOMPLETE && cl_onion_area(onion, 1, xy) == CL_ERR_INCOMPLETE);
  CHECK(cl_onion_half_plane(onion, 1, 0, 2, out, SQUARE, &count) == CL_ERR_INCOMPLETE && count == 0);
  CHECK(cl_onion_top_k(onion, 1, 2, 1, out, &count) == CL_OK &&
        cl_onion_top_k(onion, 1, 2, 3, out, &count) == CL_ERR_INCOMPLETE);
  CHECK(cl_result_trim(cl_onion_result(onion), 0.1, CL_TRIM_AT_LEAST, &count, NULL) == CL_ERR_INCOMPLETE);
  cl_onion_free(onion);
}

/* Inputs large enough for the vector kernels and the bands. Returns a digest of all their layers. */
static uint64_t test_engines_agree(void) {
  enum { COUNT = 20000 };
  double *xy = malloc(2 * COUNT * sizeof *xy);
  cl_options *options = cl_options_new();
  uint64_t all = 0;
  for (int kind = 0; kind < KINDS; kind++) {
    uint64_t digests[2];
    make_points(xy, COUNT, kind);
    for (int32_t engine = 0; engine < 2; engine++) {
      cl_result result;
      CHECK(cl_options_set_engine(options, engine) == CL_OK && cl_compute_with(xy, COUNT, options, &result) == CL_OK);
      digests[engine] = digest_result(all, &result);
      cl_result_free(&result);
    }
    CHECK(digests[0] == digests[1]);
    all = digests[0];
  }
  cl_options_free(options);
  free(xy);
  return all;
}

/* Returns the number of failed checks, and a digest that must be the same on every machine. */
int run_harness(uint64_t *digest) {
  test_messages();
  test_compute();
  test_bad_input();
  test_strided();
  test_options();
  test_resolution();
  test_progress();
  test_onion();
  test_partial_onion();
  *digest = test_engines_agree();
  failures += run_pare_harness(digest);
  failures += run_enclose_harness(digest);
  failures += run_dynamic_harness(digest);
  return failures;
}
