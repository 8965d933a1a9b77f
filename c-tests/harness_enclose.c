/* The harness's part for the least hull. */
#include "harness.h"

static int is_zeroed(const cl_enclosure *found) {
  return !found->inside && !found->corners && !found->owner && !found->inside_count && !found->corner_count;
}

static void test_shapes(void) {
  cl_enclosure found;
  CHECK(cl_enclose(square, SQUARE, NULL, SQUARE, &found) == CL_OK && found.is_least == 1 && found.area == 16);
  CHECK(found.inside_count == SQUARE && found.corner_count == 4 && SAME(found.corners, 1, 3, 0, 5));
  cl_enclosure_free(&found);
  CHECK(is_zeroed(&found));
  cl_enclosure_free(&found);
  cl_enclosure_free(NULL);

  CHECK(cl_enclose(square, SQUARE, NULL, 2, &found) == CL_OK && found.area == 0 && found.corner_count == 1);
  CHECK(SAME(found.corners, 2) && SAME_AS(uint8_t, found.inside, 0, 0, 1, 0, 0, 0, 1));
  cl_enclosure_free(&found);
  CHECK(cl_enclose(square, SQUARE, NULL, 0, &found) == CL_OK && found.inside_count + found.corner_count == 0);
  CHECK(found.is_least == 1 && SAME_AS(uint8_t, found.inside, 0, 0, 0, 0, 0, 0, 0));
  cl_enclosure_free(&found);
  CHECK(cl_enclose(NULL, 0, NULL, 0, &found) == CL_OK && found.inside && found.corners);
  cl_enclosure_free(&found);

  /* Paring would keep the two strays. */
  const double x[] = {0, 2, 2, 0, 1, 50, 50}, y[] = {0, 0, 2, 2, 1, 9, 9.5};
  CHECK(cl_enclose_strided(x, y, sizeof x[0], 7, NULL, 5, &found) == CL_OK && found.area == 4);
  CHECK(SAME_AS(uint8_t, found.inside, 1, 1, 1, 1, 1, 0, 0));
  cl_enclosure_free(&found);
}

static int cancel(void *calls, size_t done, size_t total) {
  CHECK(done <= total && total == SQUARE);
  return ++*(int *)calls;
}

static void test_options(void) {
  cl_enclosure found;
  int calls = 0;
  cl_options *options = cl_options_new();
  CHECK(cl_options_set_resolution(options, 3, 3) == CL_OK);
  CHECK(cl_enclose(square, SQUARE, options, SQUARE, &found) == CL_OK && found.area == 9);
  cl_enclosure_free(&found);
  CHECK(cl_options_set_resolution(options, 1e-308, 0) == CL_OK);
  CHECK(cl_enclose(square + 2, 2, options, 1, &found) == CL_ERR_INVALID_ARGUMENT && found.error_index == 1);
  CHECK(cl_options_set_resolution(options, 0, 0) == CL_OK && cl_options_set_progress(options, cancel, &calls) == CL_OK);
  CHECK(cl_enclose(square, SQUARE, options, 5, &found) == CL_ERR_CANCELLED && calls == 1 && is_zeroed(&found));
  cl_options_free(options);
}

static void test_bad_input(void) {
  const double bad[] = {0, 0, 1, NAN};
  cl_enclosure found;
  CHECK(cl_enclose(bad, 2, NULL, 0, &found) == CL_ERR_NON_FINITE && found.error_index == 1 && is_zeroed(&found));
  CHECK(cl_enclose(square, SQUARE, NULL, SQUARE + 1, &found) == CL_ERR_INVALID_ARGUMENT && found.error_index == 0);
  CHECK(cl_enclose(NULL, 1, NULL, 1, &found) == CL_ERR_NULL_POINTER);
  CHECK(cl_enclose(square, SQUARE, NULL, 1, NULL) == CL_ERR_NULL_POINTER);
  CHECK(cl_enclose(square, (size_t)CL_MAX_POINTS + 1, NULL, 1, &found) == CL_ERR_TOO_MANY_POINTS);
  CHECK(cl_enclose_strided(square, square + 1, 1, SQUARE, NULL, 1, &found) == CL_ERR_INVALID_ARGUMENT);
}

/* The digest shows that every platform gives the same answer, within the budget and beyond it. */
static void test_digest(uint64_t *digest) {
  enum { COUNT = 6000 };
  double *xy = malloc(2 * COUNT * sizeof *xy);
  for (int kind = 0; kind <= KINDS; kind++) {
    cl_enclosure found;
    make_points(xy, COUNT, kind % KINDS);
    CHECK(cl_enclose(xy, kind < KINDS ? 200 : COUNT, NULL, kind < KINDS ? 185 : COUNT * 4 / 5, &found) == CL_OK);
    CHECK(found.is_least == (kind < KINDS));
    *digest = digest_words(*digest, found.corners, found.corner_count);
    cl_enclosure_free(&found);
  }
  free(xy);
}

int run_enclose_harness(uint64_t *digest) {
  test_shapes();
  test_options();
  test_bad_input();
  test_digest(digest);
  return failures;
}
