// Tests of the C++ wrapper.
#include "check.h"
#include "wrapper.hpp"

#include <list>

namespace {

void test_inputs() {
  struct Pixel {
    int x, y;
  };
  const Pixel pixels[] = {{4, 4}, {0, 0}, {2, 2}, {4, 0}, {2, 0}, {0, 4}};
  double x[] = {4, 0, 2, 4, 2, 0}, y[] = {4, 0, 2, 0, 0, 4};
  CHECK(rings(cl::compute(towns)) == town_rings);
  CHECK(rings(cl::compute(pixels)) == town_rings);
  CHECK(rings(cl::compute(std::list<Town>(towns.begin(), towns.end()))) == town_rings);
  CHECK(rings(cl::compute({towns, &Town::x, [](const Town &town) { return town.y; }})) == town_rings);
  CHECK(rings(cl::compute({x, y, 6})) == town_rings);
  CHECK(cl::compute(std::vector<Town>()).empty() && cl::compute(std::list<Town>()).empty());

  using Big = std::pair<long long, long long>;
  for (long long inexact : {(1LL << 53) + 1, std::numeric_limits<long long>::max()}) {
    const std::vector<Big> big = {{1LL << 60, 0}, {0, inexact}};
    const cl::Error error = error_of([&] { cl::compute({big, &Big::first, &Big::second}); });
    CHECK(error.status() == CL_ERR_INVALID_ARGUMENT && error.index() == 1);
  }
  x[3] = std::numeric_limits<double>::quiet_NaN();
  const cl::Error error = error_of([&] { cl::compute({x, y, 6}); });
  CHECK(error.status() == CL_ERR_NON_FINITE && error.index() == 3 && strstr(error.what(), "NaN"));
}

void test_ownership() {
  static_assert(!std::is_copy_constructible_v<cl::Layers> && std::is_nothrow_move_constructible_v<cl::Onion>);
  cl::Layers first = cl::compute(towns), second = std::move(first);
  CHECK(first.empty() && first.begin() == first.end() && second[1][0] == 4 && second.layer_of()[2] == 1);
  first = cl::compute(towns);
  first = std::move(second);
  CHECK(rings(first) == town_rings && error_of([&] { first[2]; }).status() == CL_ERR_NO_SUCH_LAYER);

  cl::Onion onion(towns), other(std::vector<Town>{});
  other = std::move(onion);
  CHECK(rings(other.layers()) == town_rings && onion.layers().empty());
  CHECK(error_of([&] { onion.depth(0, 0); }).status() == CL_ERR_NULL_POINTER);
}

void test_options() {
  cl::Options options;
  options.collinear = cl::Collinear::boundary;
  options.engine = cl::Engine::hull_tree;
  options.max_layers = 1;
  const cl::Layers layers = cl::compute(towns, options);
  CHECK(layers[0].size() == 5 && layers.layer_of()[2] == cl::unpeeled);
  options = {};
  options.duplicates = cl::Duplicates::one_per_layer;
  options.x_step = options.y_step = 100;
  CHECK(cl::compute(towns, options).size() == towns.size());

  options.progress = [](std::size_t, std::size_t) { return false; };
  CHECK(error_of([&] { cl::compute(towns, options); }).status() == CL_ERR_CANCELLED);
  options.progress = [](std::size_t peeled, std::size_t) { return peeled == 0 ? true : throw cl::Error(-7); };
  CHECK(error_of([&] { cl::Onion(towns, options); }).status() == -7);
  options.x_step = -1;
  CHECK(error_of([&] { cl::compute(towns, options); }).status() == CL_ERR_INVALID_ARGUMENT);
}

void test_queries() {
  const cl::Onion onion(towns);
  CHECK(onion.area(0) == 16 && onion.median() == (std::array<double, 2>{2, 1}) && onion.depth(2, 1) == 2);
  CHECK(onion.half_plane(1, -2, 2) == (Indices{3, 4}) && onion.half_plane(1, 0, 9).empty());
  CHECK(onion.depths(towns) == (Indices{1, 1, 2, 1, 2, 1}) && onion.depths(std::list<Town>()).empty());
  CHECK(onion.depths({towns, &Town::y, &Town::x}) == (Indices{1, 1, 2, 1, 1, 1}));
  CHECK(error_of([&] { onion.depths({nullptr, nullptr, 1}); }).status() == CL_ERR_NULL_POINTER);
  CHECK(error_of([&] { onion.depths({&towns[0].x, &towns[0].y, 1, 6}); }).status() == CL_ERR_INVALID_ARGUMENT);
  CHECK(onion.left_of(4, 1, 2, 0) == (Indices{3, 4}));
  CHECK(onion.top_k(1, 2, 2) == (Indices{0, 5}) && onion.top_k(1, 2, 99).size() == towns.size());
  CHECK(onion.layers().trim(0.5).share == 1 && onion.layers().trim(0.5, cl::TrimRule::at_most).layer == 1);
  CHECK(error_of([&] { onion.half_plane(0, 0, 1); }).status() == CL_ERR_INVALID_ARGUMENT);
}

void test_paring() {
  const cl::Paring paring = cl::pare(towns, 2);
  CHECK(paring.order == (Indices{0, 1}) && paring.areas == (std::vector<double>{8, 4}));
  CHECK(cl::pare(towns, SIZE_MAX).order == (Indices{0, 1, 4, 3, 2, 5}) && cl::pare(towns, 0).areas.empty());
  cl::Options options;
  options.progress = [](std::size_t, std::size_t) -> bool { throw cl::Error(-7); };
  CHECK(error_of([&] { cl::pare(towns, 1, options); }).status() == -7);
  CHECK(error_of([&] { cl::pare({nullptr, nullptr, 1}, 1); }).status() == CL_ERR_NULL_POINTER);
}

void test_enclosing() {
  using Marks = std::vector<std::uint8_t>;
  // A unit square with a copy of one corner, and two strays that lie together.
  double x[] = {50, 1, 0, 1, 0, 1, 51}, y[] = {90, 1, 1, 0, 0, 1, 90};
  const cl::Points points(x, y, 7);
  const cl::Enclosure square = cl::enclose(points, 5);
  CHECK(square.inside == (Marks{0, 1, 1, 1, 1, 1, 0}) && square.corners == (Indices{4, 3, 1, 2}));
  CHECK(square.inside_count == 5 && square.area == 1 && square.is_least);
  CHECK(cl::enclose(towns, 6).corners == town_rings[0] && cl::enclose(towns, 6).area == 16);
  CHECK(cl::enclose(std::list<Town>(towns.begin(), towns.end()), 3).area == 0);
  const cl::Enclosure none = cl::enclose(points, 0);
  CHECK(none.inside == Marks(7) && none.corners.empty() && none.inside_count == 0);
  CHECK(cl::enclose(std::vector<Town>(), 0).inside.empty());

  cl::Options options;
  options.x_step = options.y_step = 1000;
  CHECK(cl::enclose(points, 1, options).inside_count == 7);
  options.progress = [](std::size_t, std::size_t) { return false; };
  CHECK(error_of([&] { cl::enclose(points, 5, options); }).status() == CL_ERR_CANCELLED);
  options.progress = [](std::size_t done, std::size_t total) { return done < total ? true : throw cl::Error(-7); };
  CHECK(error_of([&] { cl::enclose(points, 5, options); }).status() == -7);

  CHECK(error_of([&] { cl::enclose(points, 8); }).status() == CL_ERR_INVALID_ARGUMENT);
  CHECK(error_of([&] { cl::enclose({nullptr, nullptr, 1}, 1); }).status() == CL_ERR_NULL_POINTER);
  CHECK(error_of([&] { cl::enclose({x, y, 1, 7}, 1); }).status() == CL_ERR_INVALID_ARGUMENT);
  CHECK(error_of([&] { cl::enclose({x, y, SIZE_MAX}, 1); }).status() == CL_ERR_TOO_MANY_POINTS);
  y[3] = std::numeric_limits<double>::infinity();
  const cl::Error error = error_of([&] { cl::enclose(points, 5); });
  CHECK(error.status() == CL_ERR_NON_FINITE && error.index() == 3);
}

void test_dynamic() {
  using Ids = cl::Dynamic::Ids;
  cl::Dynamic set;
  CHECK(set.insert(9, 9) == 0 && set.insert(towns) == 1 && set.insert(std::list<Town>()) == 7);
  set.remove({});
  CHECK(set.layer_of(0) == 0 && set.layer_of(1) == 1);
  set.remove(0);
  CHECK(error_of([&] { set.remove({1, 0}); }).status() == CL_ERR_NO_SUCH_POINT);
  CHECK(set.point_count() == 6 && set.layer_count() == 2 && set.next_id() == 7 && set.ring(1) == (Ids{5, 3}));
  CHECK(error_of([&] { set.ring(2); }).status() == CL_ERR_NO_SUCH_LAYER);
  CHECK(set.area(0) == 16 && set.median() == (std::array<double, 2>{2, 1}) && set.trim(0.5).layer == 0);
  CHECK(set.depth(2, 1) == 2 && set.depths(towns) == (Indices{1, 1, 2, 1, 2, 1}));
  CHECK(set.half_plane(1, -2, 2) == (Ids{4, 5}) && set.left_of(4, 1, 2, 0) == (Ids{4, 5}));
  CHECK(set.top_k(1, 2, 2) == (Ids{1, 6}) && set.top_k(1, 2, 99).size() == 6);

  const cl::Onion onion = set.to_onion();
  const cl::Dynamic copy = cl::Dynamic::restore(set.ids(), set.points(), set.next_id());
  set.remove(set.ring(0));
  CHECK(set.ids() == (Ids{3, 5}) && rings(onion.layers()) == town_rings && copy.ring(0) == (Ids{2, 4, 1, 6}));
  CHECK(error_of([&] { cl::Dynamic::restore({1}, towns, 9); }).status() == CL_ERR_INVALID_ARGUMENT);
}

void test_dynamic_ownership() {
  static_assert(!std::is_copy_constructible_v<cl::Dynamic> && std::is_nothrow_move_assignable_v<cl::Dynamic>);
  bool throwing = true;
  cl::Options options;
  options.progress = [&](std::size_t, std::size_t) { return throwing ? throw cl::Error(-7) : true; };
  CHECK(error_of([&] { cl::Dynamic::restore({1, 2, 3, 4, 5, 6}, towns, 7, options); }).status() == -7);
  cl::Dynamic first(options), second = std::move(first);
  options = {};
  CHECK(error_of([&] { second.insert(towns); }).status() == -7 && second.next_id() == 0);
  throwing = false;
  CHECK(second.insert(towns) == 0 && first.point_count() == 0);
  CHECK(error_of([&] { first.insert(0, 0); }).status() == CL_ERR_NULL_POINTER);
  options.max_layers = 1;
  CHECK(error_of([&] { cl::Dynamic{options}; }).status() == CL_ERR_INVALID_ARGUMENT);
}

} // namespace

int main() {
  test_inputs();
  test_ownership();
  test_options();
  test_queries();
  test_paring();
  test_enclosing();
  test_dynamic();
  test_dynamic_ownership();
  return failures != 0;
}
