// Every type of the C++ wrapper, after a move. Run it under AddressSanitizer.
#include "check.h"
#include "wrapper.hpp"

#include <list>

namespace {

// Moves from an object in each way that there is. What received its contents is gone before `check` looks at it, so
// anything that it still points to without owning has been freed.
template <class Make, class Check> void after_each_move(Make make, Check check) {
  using Type = decltype(make());
  static_assert(std::is_nothrow_move_constructible_v<Type> && std::is_nothrow_move_assignable_v<Type>);
  Type constructed_from = make(), assigned_from = make();
  {
    Type receiver = std::move(constructed_from);
    receiver = std::move(assigned_from);
  }
  check(constructed_from);
  check(assigned_from);
}

// A move to itself, a swap, and a new value after a move all leave an object that `is_whole`.
template <class Make, class IsWhole> void check_moves_keep_the_value(Make make, IsWhole is_whole) {
  auto object = make(), other = make();
  auto &same = object;
  object = std::move(same);
  CHECK(is_whole(object));
  std::swap(object, other);
  CHECK(is_whole(object) && is_whole(other));
  other = std::move(object);
  object = make();
  CHECK(is_whole(object) && is_whole(other));
}

template <class Action> bool is_refused(Action action) { return error_of(action).status() == CL_ERR_NULL_POINTER; }
bool is_hull(const cl::Span &ring) { return Indices(ring.begin(), ring.end()) == town_rings[0]; }
bool has_town_rings(const cl::Layers &layers) { return rings(layers) == town_rings; }

void test_span() {
  const auto make = [] { return cl::compute(towns)[0]; };
  after_each_move(make, [](const cl::Span &span) { CHECK(is_hull(span)); });
  check_moves_keep_the_value(make, is_hull);
}

void test_iterator() {
  const auto make = [] { return cl::Onion(towns).layers().begin(); };
  after_each_move(make, [](cl::Layers::iterator &ring) { CHECK(is_hull(*ring) && (*++ring)[0] == 4); });
  check_moves_keep_the_value(make, [](const cl::Layers::iterator &ring) { return is_hull(*ring); });
}

void test_layers() {
  const auto make = [] { return cl::compute(towns); };
  after_each_move(make, [](const cl::Layers &layers) {
    CHECK(layers.empty() && layers.begin() == layers.end() && layers.layer_of().empty());
    CHECK(error_of([&] { layers[0]; }).status() == CL_ERR_NO_SUCH_LAYER);
    CHECK(error_of([&] { layers.trim(0.5); }).status() != CL_OK);
  });
  check_moves_keep_the_value(make, has_town_rings);
}

void test_layers_of_a_temporary_onion() {
  const auto make = [] { return cl::Onion(towns).layers(); };
  after_each_move(make, [](const cl::Layers &layers) { CHECK(has_town_rings(layers)); });
  check_moves_keep_the_value(make, has_town_rings);
}

template <class Set> void check_queries_are_refused(const Set &set) {
  CHECK(is_refused([&] { set.area(0); }) && is_refused([&] { set.median(); }));
  CHECK(is_refused([&] { set.depth(0, 0); }) && is_refused([&] { set.depths(towns); }));
  CHECK(is_refused([&] { set.half_plane(1, 0, 0); }) && is_refused([&] { set.left_of(0, 0, 1, 1); }));
  CHECK(is_refused([&] { set.top_k(1, 0, 1); }));
}

void test_onion() {
  const auto make = [] { return cl::Onion(towns); };
  after_each_move(make, [](cl::Onion &onion) {
    CHECK(onion.layers().empty() && std::move(onion).layers().layer_of().empty());
    check_queries_are_refused(onion);
  });
  check_moves_keep_the_value(make, [](const cl::Onion &onion) { return onion.area(0) == 16; });
}

void test_dynamic() {
  const auto make = [] { return cl::Dynamic::restore({1, 2, 3, 4, 5, 6}, towns, 7); };
  after_each_move(make, [](cl::Dynamic &set) {
    CHECK(set.point_count() == 0 && set.layer_count() == 0 && set.next_id() == 0);
    CHECK(is_refused([&] { set.insert(towns); }) && is_refused([&] { set.remove(1); }));
    CHECK(is_refused([&] { set.ids(); }) && is_refused([&] { set.points(); }) && is_refused([&] { set.to_onion(); }));
    CHECK(is_refused([&] { set.layer_of(1); }) && is_refused([&] { set.ring(0); }) && is_refused([&] { set.trim(1); }));
    check_queries_are_refused(set);
  });
  check_moves_keep_the_value(make, [](const cl::Dynamic &set) { return set.area(0) == 16; });
}

void test_points() {
  after_each_move([] { return cl::Points(towns); },
                  [](const cl::Points &in_place) { CHECK(has_town_rings(cl::compute(in_place))); });
  const auto make_copy = [] { return cl::Points(std::list<Town>(towns.begin(), towns.end())); };
  after_each_move(make_copy, [](const cl::Points &left) {
    CHECK(is_refused([&] { cl::compute(left); }) && is_refused([&] { cl::Onion{left}; }));
    CHECK(is_refused([&] { cl::pare(left, 1); }) && is_refused([&] { cl::enclose(left, 1); }));
    CHECK(is_refused([&] { cl::Dynamic().insert(left); }) && is_refused([&] { cl::Onion(towns).depths(left); }));
  });
}

void test_plain_types() {
  const auto with_progress = [] {
    cl::Options options;
    options.progress = [kept = towns](std::size_t, std::size_t total) { return total == kept.size(); };
    return options;
  };
  after_each_move(with_progress, [](const cl::Options &left) { CHECK(has_town_rings(cl::compute(towns, left))); });
  after_each_move([] { return cl::pare(towns, 2); },
                  [](const cl::Paring &paring) { CHECK(paring.order.empty() && paring.areas.empty()); });
  after_each_move([] { return cl::enclose(towns, 5); },
                  [](const cl::Enclosure &hull) { CHECK(hull.inside.empty() && hull.corners.empty()); });
  after_each_move([] { return cl::Error(CL_ERR_NON_FINITE, 3); },
                  [](const cl::Error &error) { CHECK(error.index() == 3 && strlen(error.what()) < 200); });
}

} // namespace

int main() {
  test_span();
  test_iterator();
  test_layers();
  test_layers_of_a_temporary_onion();
  test_onion();
  test_dynamic();
  test_points();
  test_plain_types();
  return failures != 0;
}
