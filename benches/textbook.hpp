// Andrew's monotone chain in plain doubles: quick, and wrong on near-ties.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

using Pair = std::pair<double, double>;

// Leaves the lower (+1) or upper (-1) chain of sorted points on `chain`.
template <class Point> void scan(const std::vector<Point> &sorted, double sign, std::vector<Point> &chain) {
  const auto bulges = [sign](const Point &a, const Point &b, const Point &c) {
    return sign * ((b.first - a.first) * (c.second - a.second) - (b.second - a.second) * (c.first - a.first)) > 0;
  };
  chain.clear();
  for (const Point &next : sorted) {
    while (chain.size() >= 2 && !bulges(chain.end()[-2], chain.back(), next)) chain.pop_back();
    chain.push_back(next);
  }
}

// The unit of time, Y. Returns the number of corners.
inline std::size_t one_hull(const double *xy, std::size_t n) {
  std::vector<Pair> sorted(n), lower, upper;
  for (std::size_t i = 0; i < n; i++) sorted[i] = {xy[2 * i], xy[2 * i + 1]};
  std::sort(sorted.begin(), sorted.end());
  scan(sorted, 1, lower);
  scan(sorted, -1, upper);
  return lower.size() + upper.size() - 2;
}

// Sorts once, then scans what is left for each layer. It labels the points, and builds no rings.
inline std::size_t rescan(const double *xy, std::size_t n) {
  struct Labelled : Pair {
    std::uint32_t index;
  };
  std::vector<Labelled> left(n), chain;
  std::vector<std::uint32_t> layer_of(n, UINT32_MAX);
  chain.reserve(n);
  for (std::uint32_t i = 0; i < n; i++) left[i] = {{xy[2 * i], xy[2 * i + 1]}, i};
  std::sort(left.begin(), left.end());
  std::uint32_t layer = 0;
  for (; !left.empty(); layer++) {
    for (double sign : {1, -1}) {
      scan(left, sign, chain);
      for (const Labelled &corner : chain) layer_of[corner.index] = layer;
    }
    left.erase(std::remove_if(left.begin(), left.end(), [&](const Labelled &p) { return layer_of[p.index] == layer; }),
               left.end());
  }
  return layer;
}
