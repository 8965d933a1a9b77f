// One side of a process whose two sides were built with different releases' headers. It is compiled twice, with SIDE
// and OTHER_SIDE exchanged. Both copies use the same inline functions and templates, so a linker merges whatever has
// the same name.
#include "check.h"

#include <convex_layers.hpp>
#include <optional>

namespace cl = convex_layers;

struct Xy {
  double x, y;
};

namespace OTHER_SIDE {
cl::Trim trim(const cl::Options &options, cl::TrimRule rule);
}

namespace SIDE {

const std::vector<Xy> points = {{0, 0}, {6, 0}, {6, 6}, {0, 6}, {2, 2}, {4, 2}, {3, 5}};

cl::Trim trim(const cl::Options &options, cl::TrimRule rule) { return cl::compute(points, options).trim(0.5, rule); }

void test_own_objects() {
  std::vector<cl::Layers> results;
  for (int i = 0; i < 3; i++) results.push_back(cl::compute({points, &Xy::x, &Xy::y}));
  std::swap(results[0], results[2]);
  const std::vector<cl::Span> rings(results[0].begin(), results[0].end());
  CHECK(rings.size() == 2 && rings[0].size() == 4 && rings[1][2] == 6 && results[1].layer_of()[4] == 1);

  std::optional<cl::Onion> first(points);
  const auto onion = std::make_unique<cl::Onion>(std::move(*first));
  first.reset();
  CHECK(onion->layers()[1].size() == 3 && onion->area(1) == 3 && onion->depth(3, 3) == 2);
  CHECK(onion->half_plane(0, 1, 5).size() == 3 && onion->top_k(1, 2, 1)[0] == 2);
#if CONVEX_LAYERS_VERSION_MINOR >= 1
  std::vector<cl::Dynamic> sets(2);
  sets[1].insert(points);
  sets.erase(sets.begin());
  CHECK(sets[0].to_onion().layers().size() == 2 && cl::pare(points, 2).areas.size() == 2);
#endif
#if CONVEX_LAYERS_VERSION_MINOR >= 2
  CHECK(cl::enclose(points, 7).area == 36);
#endif
}

void test_what_crosses() {
  cl::Options options;
  std::size_t total = 0;
  options.progress = [&](std::size_t, std::size_t of) { return total = of, true; };
  CHECK(OTHER_SIDE::trim(options, cl::TrimRule::at_most).layer == 1 && total == points.size());

  cl_status caught = CL_OK;
  options.x_step = -1;
  try {
    OTHER_SIDE::trim(options, cl::TrimRule::at_least);
  } catch (const cl::Error &error) {
    caught = error.status();
  }
  CHECK(caught == CL_ERR_INVALID_ARGUMENT);
}

int count_failures() {
  test_own_objects();
  test_what_crosses();
  return failures;
}

} // namespace SIDE
