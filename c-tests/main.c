/* The harness as a program, for memory checkers, emulators and installed libraries. */
#include <inttypes.h>
#include <stdio.h>

int run_harness(uint64_t *digest);

int main(void) {
  uint64_t digest;
  int failures = run_harness(&digest);
  printf("%016" PRIx64 "\n", digest);
  return failures != 0;
}
