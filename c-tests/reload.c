/* Loads, uses and unloads the library again and again: same bytes, really unloaded, and no memory kept.
 * Usage: reload LIBRARY */
#define _GNU_SOURCE
#include "check.h"

#include <dlfcn.h>
#include <malloc.h>

enum { COUNT = 2000, ROUNDS = 200, WARM_UP = 50 };

int main(int argc, char **argv) {
  static double xy[2 * COUNT];
  make_points(xy, COUNT, 0);
  uint64_t first = 0;
  size_t heap = 0;
  for (int round = 0; round < ROUNDS; round++) {
    void *library = dlopen(argv[argc - 1], RTLD_NOW);
    if (!library) return fprintf(stderr, "%s\n", dlerror()), 1;
    cl_status (*compute)(const double *, size_t, cl_result *);
    void (*release)(cl_result *);
    *(void **)&compute = dlsym(library, "cl_compute");
    *(void **)&release = dlsym(library, "cl_result_free");
    cl_result result;
    CHECK(compute(xy, COUNT, &result) == CL_OK);
    if (round == 0) first = digest_result(0, &result);
    CHECK(digest_result(0, &result) == first);
    release(&result);
    CHECK(dlclose(library) == 0 && dlopen(argv[argc - 1], RTLD_NOW | RTLD_NOLOAD) == NULL);
    if (round == WARM_UP) heap = mallinfo2().uordblks;
  }
  /* Even the smallest block, leaked every round, would be more than this. */
  CHECK(mallinfo2().uordblks < heap + 16 * (ROUNDS - WARM_UP));
  return failures != 0;
}
