// The C++ wrapper with temporaries and with every kind of range. Run it under AddressSanitizer, as C++17 and C++20.
#include "check.h"

#include <algorithm>
#include <convex_layers.hpp>
#include <optional>
#ifdef __cpp_lib_ranges
#include <ranges>
#include <span>
#endif

namespace cl = convex_layers;
using Indices = std::vector<std::uint32_t>;

namespace {

struct Xy {
  double x, y;
};

const std::vector<Xy> points = {{4, 4}, {0, 0}, {2, 2}, {4, 0}, {2, 0}, {0, 4}};
const Indices layer_of = {0, 0, 1, 0, 1, 0}, hull = {1, 3, 0, 5}, ring_sizes = {4, 2};

// These are macros because a function's argument would keep every temporary alive, and a range-for does not.
#define CHECK_LOOP(range, value, expected)                                                                             \
  do {                                                                                                                 \
    Indices seen;                                                                                                      \
    for (auto item : range) seen.push_back(static_cast<std::uint32_t>(value));                                         \
    CHECK(seen == expected);                                                                                           \
  } while (false)
#define CHECK_NUMBERS(range, expected) CHECK_LOOP(range, item, expected)
#define CHECK_RINGS(range) CHECK_LOOP(range, item.size(), ring_sizes)

const cl::Onion const_onion() { return cl::Onion(points); }

void test_views_of_temporaries() {
  CHECK_NUMBERS(cl::compute(points).layer_of(), layer_of);
  CHECK_NUMBERS(cl::compute(points)[0], hull);
  CHECK_NUMBERS(*cl::compute(points).begin(), hull);
  CHECK_NUMBERS(*std::begin(cl::compute(points)), hull);
  CHECK_NUMBERS(*cl::compute(points).begin()++, hull);
  CHECK_NUMBERS(std::make_unique<cl::Layers>(points)->layer_of(), layer_of);
  CHECK_NUMBERS(cl::Onion(points).layers().layer_of(), layer_of);
  CHECK_NUMBERS(cl::Onion(points).layers()[0], hull);
  CHECK_NUMBERS(cl::pare(points, 2).order, (Indices{0, 1}));
  CHECK_NUMBERS(cl::enclose(points, 6).corners, hull);
  CHECK_RINGS(cl::Onion(points).layers());
  CHECK_RINGS(const_onion().layers());
  CHECK_RINGS(std::make_optional<cl::Onion>(points).value().layers());

  const cl::Span span = cl::compute(points)[0];
  const cl::Layers &layers = cl::Onion(points).layers();
  CHECK_NUMBERS(span, hull);
  CHECK_RINGS(layers);
}

void test_points_of_temporaries() {
  const cl::Points from_vector = std::vector<Xy>(points);
  const cl::Points from_array = std::array<Xy, 3>{{{0, 0}, {2, 0}, {1, 0}}};
  CHECK_NUMBERS(cl::compute(from_vector).layer_of(), layer_of);
  CHECK_NUMBERS(cl::compute(from_array).layer_of(), (Indices{0, 0, 1}));

  std::vector<Xy> changing = points;
  const cl::Points in_place = changing;
#ifdef __cpp_lib_ranges
  const cl::Points through_span = std::span(changing);
#else
  const cl::Points through_span = in_place;
#endif
  changing[2] = {9, 0};
  CHECK(cl::compute(in_place).layer_of()[2] == 0 && cl::compute(through_span).layer_of()[2] == 0);
}

template <class Range> std::size_t size_of(Range &range) { return range.size(); }

// Nothing here dangles even without shared ownership, so all of it must keep compiling and working.
void test_temporaries_within_one_expression() {
  static_assert(std::is_same_v<decltype(cl::compute(points).layer_of()), cl::Span>);
  static_assert(std::is_same_v<decltype(std::declval<cl::Onion &>().layers()), const cl::Layers &>);
  CHECK(cl::compute(points).layer_of()[2] == 1 && size_of(cl::Onion(points).layers()) == 2);
  CHECK(std::invoke(&cl::Layers::layer_of, cl::compute(points)).size() == 6);

  cl::Onion onion(points);
  auto &layers = std::move(onion).layers();
  CHECK(std::move(layers)[0].data() == onion.layers()[0].data() && onion.area(0) == 16);
  std::vector<Xy> kept = points;
  CHECK(cl::compute(std::move(kept)).size() == 2 && kept.size() == 6);
#ifdef __cpp_lib_ranges
  CHECK_NUMBERS(cl::Onion(points).layers() | std::views::transform(&cl::Span::size), ring_sizes);
  CHECK((*std::ranges::find(cl::Onion(points).layers(), 2u, &cl::Span::size))[0] == 4);
#endif
}

struct Bag {
  const Xy *first, *last;
};
const Xy *begin(const Bag &bag) { return bag.first; }
const Xy *end(const Bag &bag) { return bag.last; }

// It can be read once, its elements are values, and its end is of another type.
struct Stream {
  struct End {};
  struct Cursor {
    std::size_t &next;
    Xy operator*() const { return points[next]; }
    void operator++() { next++; }
    bool operator!=(End) const { return next < points.size(); }
  };
  std::size_t next = 0;
  Cursor begin() { return {next}; }
  End end() { return {}; }
};

void test_any_range() {
  CHECK_NUMBERS(cl::compute(Bag{points.data(), points.data() + 6}).layer_of(), layer_of);
  CHECK_NUMBERS(cl::compute(Stream()).layer_of(), layer_of);
  CHECK_NUMBERS(cl::compute({Stream(), &Xy::y, &Xy::x}).layer_of(), layer_of);
#ifdef __cpp_lib_ranges
  const auto is_low = [](Xy point) { return point.y < 4; };
  const auto nth = [](std::size_t index) { return points[index]; };
  auto low = points | std::views::filter(is_low);
  CHECK_NUMBERS(cl::compute(low).layer_of(), (Indices{0, 0, 0, 1}));
  CHECK_NUMBERS(cl::compute({points | std::views::filter(is_low), &Xy::y, &Xy::x}).layer_of(), (Indices{0, 0, 0, 1}));
  CHECK_NUMBERS(cl::compute(std::views::iota(0u, 6u) | std::views::transform(nth)).layer_of(), layer_of);
  CHECK_NUMBERS(cl::compute(points | std::views::drop_while([](Xy p) { return p.x > 0; }))[0], (Indices{0, 2, 4}));
  CHECK(cl::Onion(points | std::views::reverse | std::views::take_while([](Xy p) { return p.x < 4; })).area(0) == 0);
#endif
}

} // namespace

int main() {
  test_views_of_temporaries();
  test_points_of_temporaries();
  test_temporaries_within_one_expression();
  test_any_range();
  return failures != 0;
}
