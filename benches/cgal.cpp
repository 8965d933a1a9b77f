// A loop over CGAL's convex_hull_2, with exact predicates. Usage: cgal FILE N
#include "measure.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_2.h>
#include <algorithm>

using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_2;

int main(int argc, char **argv) {
  return measure(argc, argv, [](const double *xy, std::size_t n) {
    std::vector<Point> left, hull;
    for (std::size_t i = 0; i < n; i++) left.emplace_back(xy[2 * i], xy[2 * i + 1]);
    std::sort(left.begin(), left.end());
    std::size_t layers = 0;
    for (; !left.empty(); layers++) {
      hull.clear();
      CGAL::convex_hull_2(left.begin(), left.end(), std::back_inserter(hull));
      std::sort(hull.begin(), hull.end());
      auto corner = hull.begin();
      const auto on_hull = [&](const Point &point) {
        while (corner != hull.end() && *corner < point) ++corner;
        return corner != hull.end() && *corner == point;
      };
      left.erase(std::remove_if(left.begin(), left.end(), on_hull), left.end());
    }
    return layers;
  });
}
