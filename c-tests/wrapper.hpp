// What the tests of the C++ wrapper share: six points, their rings, and a way to catch an error.
#ifndef WRAPPER_HPP
#define WRAPPER_HPP

#include <convex_layers.hpp>

namespace cl = convex_layers;
using Indices = std::vector<std::uint32_t>;

struct Town {
  const char *name;
  double y, x;
};

const std::vector<Town> towns = {{"a", 4, 4}, {"b", 0, 0}, {"c", 2, 2}, {"d", 0, 4}, {"e", 0, 2}, {"f", 4, 0}};
const std::vector<Indices> town_rings = {{1, 3, 0, 5}, {4, 2}};

inline std::vector<Indices> rings(const cl::Layers &layers) {
  std::vector<Indices> all;
  for (cl::Span ring : layers) all.emplace_back(ring.begin(), ring.end());
  return all;
}

template <class Action> cl::Error error_of(Action action) {
  try {
    action();
  } catch (const cl::Error &error) {
    return error;
  }
  return cl::Error(CL_OK);
}

#endif
