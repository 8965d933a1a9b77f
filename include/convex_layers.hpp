// convex-layers for C++17: ownership, ranges and exceptions over convex_layers.h, which documents each answer.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef CONVEX_LAYERS_HPP
#define CONVEX_LAYERS_HPP

#include "convex_layers.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>
#ifdef __cpp_lib_ranges
#include <ranges>
#endif

namespace convex_layers {

// The types from here to the inline namespace are the same in every release, so that objects built with different
// releases can pass them to each other, and catch each other's errors. One that must change has to move inside it.

inline constexpr std::uint32_t unpeeled = CL_UNPEELED;

enum class Collinear : std::int32_t { vertices = CL_COLLINEAR_VERTICES, boundary = CL_COLLINEAR_BOUNDARY };
enum class Duplicates : std::int32_t { together = CL_DUPLICATES_TOGETHER, one_per_layer = CL_DUPLICATES_ONE_PER_LAYER };
enum class Engine : std::int32_t { automatic = CL_ENGINE_AUTO, hull_tree = CL_ENGINE_HULL_TREE };
enum class TrimRule : std::int32_t { at_least = CL_TRIM_AT_LEAST, at_most = CL_TRIM_AT_MOST };

/// Any status but CL_OK.
class Error : public std::runtime_error {
public:
  explicit Error(cl_status status, std::size_t index = 0)
      : std::runtime_error(cl_status_message(status)), status_(status), index_(index) {}
  cl_status status() const noexcept { return status_; }
  /// When `compute` or `enclose` refuses a point, the first such point. Otherwise 0.
  std::size_t index() const noexcept { return index_; }

private:
  cl_status status_;
  std::size_t index_;
};

/// Settings for peeling, with the C defaults. Set members by name: later releases may add more at the end.
struct Options {
  Collinear collinear = Collinear::vertices;
  Duplicates duplicates = Duplicates::together;
  Engine engine = Engine::automatic;
  std::size_t max_layers = 0;
  double x_step = 0;
  double y_step = 0;
  /// Called with (peeled, total). Return false to cancel. An exception also cancels, and reaches the caller.
  std::function<bool(std::size_t, std::size_t)> progress = nullptr;
};

struct Trim {
  std::size_t layer;
  double share;
};

/// The points that `pare` took, in order, and the area of the hull that was left after each.
struct Paring {
  std::vector<std::uint32_t> order;
  std::vector<double> areas;
};

/// The hull that `enclose` found.
struct Enclosure {
  /// For each input point, 1 if it is in the hull or on its boundary, and otherwise 0.
  std::vector<std::uint8_t> inside;
  /// Input indices, counter-clockwise from the smallest (x, y).
  std::vector<std::uint32_t> corners;
  /// Copies and ties can make this more than was asked for.
  std::size_t inside_count = 0;
  double area = 0;
  /// Whether it is proved that no smaller hull would do.
  bool is_least = false;
};

// A linker keeps one copy of each inline function, and of each template such as std::vector<Span>, for the whole
// process. So all the rest is in a namespace that is named after the release, such as v1_2_0, and no other release's
// code can stand in for it. The tag also puts that name in the symbol of a user's function that returns such a type.
#define CONVEX_LAYERS_JOIN(major, minor, patch) v##major##_##minor##_##patch
#define CONVEX_LAYERS_NAME(major, minor, patch) CONVEX_LAYERS_JOIN(major, minor, patch)
inline namespace
#ifdef __GNUC__
    [[gnu::abi_tag]]
#endif
    CONVEX_LAYERS_NAME(CONVEX_LAYERS_VERSION_MAJOR, CONVEX_LAYERS_VERSION_MINOR, CONVEX_LAYERS_VERSION_PATCH) {
#undef CONVEX_LAYERS_NAME
#undef CONVEX_LAYERS_JOIN

/// A view of numbers in a Layers or an Onion. It keeps them alive, so it may outlive what it came from. Making one
/// updates a reference count, so take it before a hot loop and not within it. Moving one copies it.
class Span {
public:
  Span(const std::uint32_t *first, std::size_t size) noexcept : first_(first), size_(size) {}
  // Declaring these leaves out the moves, which would take the owner away and leave the pointer behind.
  Span(const Span &) = default;
  Span &operator=(const Span &) = default;

  const std::uint32_t *begin() const noexcept { return first_; }
  const std::uint32_t *end() const noexcept { return first_ + size_; }
  const std::uint32_t *data() const noexcept { return first_; }
  std::size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  std::uint32_t operator[](std::size_t i) const noexcept { return first_[i]; }

private:
  friend class Layers;
  Span(const std::uint32_t *first, std::size_t size, std::shared_ptr<const void> owner) noexcept
      : first_(first), size_(size), owner_(std::move(owner)) {}

  const std::uint32_t *first_;
  std::size_t size_;
  std::shared_ptr<const void> owner_;
};

/// Not part of the interface.
namespace detail {

inline void check(cl_status status, std::size_t index = 0) {
  if (status != CL_OK) throw Error(status, index);
}

/// The C options for one call or one set, which also carry a callback's exception past the library.
class Call {
public:
  explicit Call(const Options &options) : options_(options), handle_(cl_options_new(), cl_options_free) {
    if (!handle_) throw Error(CL_ERR_OUT_OF_MEMORY);
    check(cl_options_set_collinear(get(), static_cast<std::int32_t>(options.collinear)));
    check(cl_options_set_duplicates(get(), static_cast<std::int32_t>(options.duplicates)));
    check(cl_options_set_engine(get(), static_cast<std::int32_t>(options.engine)));
    check(cl_options_set_max_layers(get(), options.max_layers));
    check(cl_options_set_resolution(get(), options.x_step, options.y_step));
    if (options.progress) check(cl_options_set_progress(get(), report, this));
  }
  Call(Call &&) = delete;

  cl_options *get() const noexcept { return handle_.get(); }

  void finish(cl_status status, std::size_t index = 0) {
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    check(status, index);
  }

private:
  static int report(void *user, std::size_t peeled, std::size_t total) noexcept {
    Call &call = *static_cast<Call *>(user);
    try {
      return !call.options_.progress(peeled, total);
    } catch (...) {
      call.thrown_ = std::current_exception();
      return 1;
    }
  }

  const Options &options_;
  std::unique_ptr<cl_options, void (*)(cl_options *)> handle_;
  std::exception_ptr thrown_;
};

template <class Number> double to_double(Number number, std::size_t index) {
  const double value = static_cast<double>(number);
  if constexpr (std::is_integral_v<Number> && std::numeric_limits<Number>::digits > 53) {
    const bool fits = value < static_cast<double>((std::numeric_limits<Number>::max)());
    if (!fits || static_cast<Number>(value) != number) throw Error(CL_ERR_INVALID_ARGUMENT, index);
  }
  return value;
}

/// What a range-for finds in a range, by either kind of `begin`.
template <class Range> auto first_of(Range &range, int) -> decltype(*std::begin(range));
template <class Range> auto first_of(Range &range, long) -> decltype(*begin(range));
template <class Range> using Element = decltype(detail::first_of(std::declval<Range &>(), 0));

template <class Range, class = void> inline constexpr bool is_range = false;
template <class Range> inline constexpr bool is_range<Range, std::void_t<Element<Range>>> = true;

template <class Range, class = void> inline constexpr bool is_sized = false;
template <class Range>
inline constexpr bool is_sized<Range, std::void_t<decltype(std::size(std::declval<Range &>()))>> = true;

/// A range is read as const if it can be. Some views, such as a filter, cannot.
template <class Range, class Plain = std::remove_reference_t<Range>>
using Readable = std::conditional_t<is_range<const Plain>, const Plain, Plain>;

template <class Range> using Data = decltype(std::data(std::declval<Range &>()));
template <class Range, class = void> inline constexpr bool is_array_of_doubles = false;
template <class Range>
inline constexpr bool
    is_array_of_doubles<Range, std::enable_if_t<std::is_same_v<decltype(std::declval<Data<Range>>()->x), double> &&
                                                std::is_same_v<decltype(std::declval<Data<Range>>()->y), double>>> =
        is_sized<Range>;

/// Whether an array's elements may die with it, as a vector's or a std::array's do and a std::span's do not.
template <class Range> bool may_own_elements(Range &range) {
  const std::less<const void *> before;
  const auto *self = std::addressof(range);
  const bool within_itself = !before(std::data(range), self) && before(std::data(range), self + 1);
  return within_itself || !std::is_trivially_destructible_v<Range>;
}

template <class Range, class X, class Y> std::vector<double> copy_points(Range &points, X x, Y y) {
  std::vector<double> xy;
  if constexpr (is_array_of_doubles<Range>) xy.reserve(2 * static_cast<std::size_t>(std::size(points)));
  for (const auto &point : points) {
    const std::size_t index = xy.size() / 2;
    xy.insert(xy.end(), {to_double(std::invoke(x, point), index), to_double(std::invoke(y, point), index)});
  }
  return xy;
}

/// The C functions that several classes call in the same way. `query` is one of them.
template <class Query, class Handle> double area(Query query, const Handle *handle, std::size_t layer) {
  double found = 0;
  check(query(handle, layer, &found));
  return found;
}

template <class Query, class Handle> std::array<double, 2> median(Query query, const Handle *handle) {
  std::array<double, 2> xy{};
  check(query(handle, xy.data()));
  return xy;
}

template <class Query, class Handle> Trim trim(Query query, const Handle *handle, double share, TrimRule rule) {
  Trim found{};
  check(query(handle, share, static_cast<std::int32_t>(rule), &found.layer, &found.share));
  return found;
}

template <class Query, class Handle> std::uint32_t depth(Query query, const Handle *handle, double x, double y) {
  const double xy[] = {x, y};
  std::uint32_t found = 0;
  check(query(handle, xy, 1, &found));
  return found;
}

template <class Query, class Handle>
std::vector<std::uint32_t> depths(Query query, const Handle *handle, const std::vector<double> &xy) {
  std::vector<std::uint32_t> found(xy.size() / 2);
  check(query(handle, xy.data(), found.size(), found.data()));
  return found;
}

template <class Id, class Query, class Handle>
std::vector<Id> top_k(Query query, const Handle *handle, double a, double b, std::size_t k, std::size_t point_count) {
  std::size_t count = k < point_count ? k : point_count;
  std::vector<Id> found(count);
  check(query(handle, a, b, k, found.data(), &count));
  return found;
}

/// Asks for the room needed, and then for the answer.
template <class Id, class Query, class... Arguments> std::vector<Id> collect(Query query, Arguments... arguments) {
  std::size_t count = 0;
  const cl_status status = query(arguments..., nullptr, 0, &count);
  std::vector<Id> found(count);
  check(status == CL_ERR_BUFFER_TOO_SMALL ? query(arguments..., found.data(), found.size(), &count) : status);
  return found;
}

class SharedLayers;

} // namespace detail

class Points;
inline Paring pare(const Points &points, std::size_t count, const Options &options = {});
inline Enclosure enclose(const Points &points, std::size_t keep, const Options &options = {});

/// The points for one call. It refers to the caller's memory where it can, and otherwise holds a copy.
/// An integer that a double cannot hold is CL_ERR_INVALID_ARGUMENT. A move takes the copy along, and what is left
/// without it is CL_ERR_NULL_POINTER.
class Points {
public:
  /// Any range of structs with members `x` and `y`. Contiguous ones whose members are doubles are not copied, unless
  /// they belong to a temporary.
  template <class Range, class = decltype(std::declval<detail::Element<detail::Readable<Range>>>().x)>
  Points(Range &&range) {
    detail::Readable<Range> &points = range;
    if constexpr (detail::is_array_of_doubles<detail::Readable<Range>>) {
      if (std::is_lvalue_reference_v<Range> || !detail::may_own_elements(points)) {
        if (const auto *first = std::data(points); std::size(points) > 0)
          *this = Points(&first->x, &first->y, sizeof *first, std::size(points));
        return;
      }
    }
    *this = Points(points, [](const auto &point) { return point.x; }, [](const auto &point) { return point.y; });
  }

  /// Any range, with a pointer to member or a function for each coordinate.
  template <class Range, class X, class Y, class = detail::Element<detail::Readable<Range>>,
            class = std::enable_if_t<!std::is_arithmetic_v<Y>>>
  Points(Range &&range, X x, Y y)
      : copy_(detail::copy_points<detail::Readable<Range>>(range, x, y)), count_(copy_.size() / 2) {}

  /// Two columns.
  Points(const double *x, const double *y, std::size_t count) noexcept : Points(x, y, sizeof *x, count) {}

  /// Any coordinates that are `stride` bytes apart.
  Points(const double *x, const double *y, std::size_t stride, std::size_t count) noexcept
      : x_(x), y_(y), stride_(stride), count_(count) {}

private:
  friend class Layers;
  friend class Onion;
  friend class Dynamic;
  friend Paring pare(const Points &, std::size_t, const Options &);
  friend Enclosure enclose(const Points &, std::size_t, const Options &);
  const double *x() const noexcept { return copy_.empty() ? x_ : &copy_[0]; }
  const double *y() const noexcept { return copy_.empty() ? y_ : &copy_[1]; }

  /// x0, y0, x1, y1, ...
  std::vector<double> pairs() const {
    if (count_ > 0 && (!x() || !y())) throw Error(CL_ERR_NULL_POINTER);
    if (count_ > CL_MAX_POINTS || count_ > copy_.max_size() / 2) throw Error(CL_ERR_TOO_MANY_POINTS);
    if (stride_ < sizeof(double) || stride_ > PTRDIFF_MAX) throw Error(CL_ERR_INVALID_ARGUMENT);
    std::vector<double> xy(2 * count_);
    for (std::size_t i = 0; i < xy.size(); i++)
      std::memcpy(&xy[i], reinterpret_cast<const char *>(i % 2 ? y() : x()) + i / 2 * stride_, sizeof(double));
    return xy;
  }

  std::vector<double> copy_;
  const double *x_ = nullptr, *y_ = nullptr;
  std::size_t stride_ = 2 * sizeof(double), count_ = 0;
};

/// Convex layers: a range of rings, outermost first, each a Span of input indices. Movable; empty once moved from.
class Layers {
public:
  class iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Span;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Span;

    iterator() = default;
    // As with a Span, moving one copies it.
    iterator(const iterator &) = default;
    iterator &operator=(const iterator &) = default;

    Span operator*() const noexcept { return {indices_ + offset_[0], offset_[1] - offset_[0], owner_}; }
    iterator &operator++() noexcept { return ++offset_, *this; }
    iterator operator++(int) noexcept { return {indices_, offset_++, owner_}; }
    bool operator==(const iterator &other) const noexcept { return offset_ == other.offset_; }
    bool operator!=(const iterator &other) const noexcept { return offset_ != other.offset_; }

  private:
    friend class Layers;
    iterator(const std::uint32_t *indices, const std::uint32_t *offset, std::shared_ptr<const void> owner) noexcept
        : indices_(indices), offset_(offset), owner_(std::move(owner)) {}
    const std::uint32_t *indices_ = nullptr, *offset_ = nullptr;
    std::shared_ptr<const void> owner_;
  };

  Layers() = default;
  explicit Layers(const Points &points, const Options &options = {}) {
    detail::Call call(options);
    const cl_status status =
        cl_compute_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), &result_);
    call.finish(status, result_.error_index);
    // The deleter also runs if this throws.
    owner_ = {nullptr, [result = result_](const void *) mutable { cl_result_free(&result); }};
  }
  Layers(Layers &&other) noexcept : result_(std::exchange(other.result_, {})), owner_(std::move(other.owner_)) {}
  Layers &operator=(Layers other) noexcept {
    std::swap(result_, other.result_);
    owner_.swap(other.owner_);
    return *this;
  }

  std::size_t size() const noexcept { return result_.layer_count; }
  bool empty() const noexcept { return size() == 0; }
  iterator begin() const noexcept { return {result_.indices, result_.offsets, owner_}; }
  iterator end() const noexcept { return {result_.indices, result_.offsets + size(), nullptr}; }
  /// One ring. A layer that does not exist is CL_ERR_NO_SUCH_LAYER.
  Span operator[](std::size_t layer) const {
    if (layer >= size()) throw Error(CL_ERR_NO_SUCH_LAYER);
    return {result_.indices + result_.offsets[layer], result_.offsets[layer + 1] - result_.offsets[layer], owner_};
  }
  /// Each input point's layer, or `unpeeled`.
  Span layer_of() const noexcept { return {result_.layer_of, result_.point_count, owner_}; }

  Trim trim(double share, TrimRule rule = TrimRule::at_least) const {
    return detail::trim(cl_result_trim, &result_, share, rule);
  }

private:
  friend class Onion;
  friend class detail::SharedLayers;
  Layers(const cl_result &result, std::shared_ptr<const void> owner) noexcept
      : result_(result), owner_(std::move(owner)) {}

  cl_result result_{};
  /// What keeps the arrays of `result_` alive.
  std::shared_ptr<const void> owner_;
};

/// The layers of a temporary Onion, which they keep alive. They can be copied, so that they serve wherever a
/// `const Layers &` does, range adaptors included.
class detail::SharedLayers : public Layers {
public:
  SharedLayers(const Layers &layers) noexcept : Layers(layers.result_, layers.owner_) {}
  SharedLayers(const SharedLayers &other) noexcept : Layers(other.result_, other.owner_) {}
  SharedLayers &operator=(SharedLayers other) noexcept { return Layers::operator=(std::move(other)), *this; }
};

inline Layers compute(const Points &points, const Options &options = {}) { return Layers(points, options); }

/// Takes `count` points, or all if there are fewer: at each step, the corner whose loss leaves the least area.
inline Paring pare(const Points &points, std::size_t count, const Options &options) {
  if (count > points.count_) count = points.count_;
  if (count > CL_MAX_POINTS) throw Error(CL_ERR_TOO_MANY_POINTS);
  Paring paring{std::vector<std::uint32_t>(count), std::vector<double>(count)};
  detail::Call call(options);
  call.finish(cl_pare_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), count,
                              paring.order.data(), paring.areas.data()));
  return paring;
}

/// The hull of least area that holds at least `keep` points. More than there are is CL_ERR_INVALID_ARGUMENT.
inline Enclosure enclose(const Points &points, std::size_t keep, const Options &options) {
  detail::Call call(options);
  cl_enclosure found{};
  const std::unique_ptr<cl_enclosure, void (*)(cl_enclosure *)> owner(&found, cl_enclosure_free);
  const cl_status status =
      cl_enclose_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), keep, &found);
  call.finish(status, found.error_index);
  return {std::vector<std::uint8_t>(found.inside, found.inside + points.count_),
          std::vector<std::uint32_t>(found.corners, found.corners + found.corner_count), found.inside_count, found.area,
          found.is_least != 0};
}

/// Layers as an index that many threads may query at once. Movable; its queries throw once it is moved from.
class Onion {
public:
  explicit Onion(const Points &points, const Options &options = {}) {
    detail::Call call(options);
    cl_onion *onion = nullptr;
    call.finish(cl_onion_new_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), &onion));
    adopt(onion);
  }

  const Layers &layers() const & noexcept { return layers_; }
  const detail::SharedLayers layers() const && noexcept { return layers_; }

  double area(std::size_t layer) const { return detail::area(cl_onion_area, get(), layer); }
  std::array<double, 2> median() const { return detail::median(cl_onion_median, get()); }
  std::uint32_t depth(double x, double y) const { return detail::depth(cl_onion_depth, get(), x, y); }

  /// The depth of each point. A large batch is several times as fast as asking one by one.
  std::vector<std::uint32_t> depths(const Points &points) const {
    return detail::depths(cl_onion_depth, get(), points.pairs());
  }

  /// The points with a * x + b * y >= c.
  std::vector<std::uint32_t> half_plane(double a, double b, double c) const {
    return detail::collect<std::uint32_t>(cl_onion_half_plane, get(), a, b, c);
  }

  /// The points on or to the left of the line from one point to another.
  std::vector<std::uint32_t> left_of(double from_x, double from_y, double to_x, double to_y) const {
    return detail::collect<std::uint32_t>(cl_onion_left_of, get(), from_x, from_y, to_x, to_y);
  }

  /// The k points with the largest a * x + b * y, best first.
  std::vector<std::uint32_t> top_k(double a, double b, std::size_t k) const {
    return detail::top_k<std::uint32_t>(cl_onion_top_k, get(), a, b, k, layers_.result_.point_count);
  }

private:
  friend class Dynamic;
  Onion() = default;
  void adopt(cl_onion *onion) { layers_ = Layers(*cl_onion_result(onion), {onion, cl_onion_free}); }
  const cl_onion *get() const noexcept { return static_cast<const cl_onion *>(layers_.owner_.get()); }

  Layers layers_;
};

/// Layers that follow a changing set of points. An update that throws changes nothing. Many threads may query a set
/// while none changes it. Movable; once moved from, its counts are 0 and all else throws.
class Dynamic {
public:
  using Ids = std::vector<std::uint64_t>;
  struct Point {
    double x, y;
  };

  /// An empty set. The options are copied, and their `progress` serves every update. `max_layers` must be 0.
  explicit Dynamic(const Options &options = {}) : state_(std::make_unique<State>(options)) {
    detail::check(cl_dynamic_new(state_->call.get(), &state_->set));
  }

  /// The set that had these `ids()`, `points()` and `next_id()`.
  static Dynamic restore(const Ids &ids, const Points &points, std::uint64_t next_id, const Options &options = {}) {
    if (ids.size() != points.count_) throw Error(CL_ERR_INVALID_ARGUMENT);
    auto state = std::make_unique<State>(options);
    state->call.finish(
        cl_dynamic_restore(ids.data(), points.pairs().data(), ids.size(), next_id, state->call.get(), &state->set));
    Dynamic set;
    set.state_ = std::move(state);
    return set;
  }

  /// Returns the id of the first point. The others get the ids that follow it.
  std::uint64_t insert(const Points &points) {
    std::uint64_t first_id = 0;
    finish(cl_dynamic_insert_strided(get(), points.x(), points.y(), points.stride_, points.count_, &first_id));
    return first_id;
  }
  std::uint64_t insert(double x, double y) { return insert(Points(&x, &y, 1)); }

  void remove(std::uint64_t id) { finish(cl_dynamic_remove(get(), &id, 1)); }
  void remove(const Ids &ids) { finish(cl_dynamic_remove(get(), ids.data(), ids.size())); }
  /// Without this, `remove({})` would remove id 0.
  void remove(std::initializer_list<std::uint64_t> ids) { remove(Ids(ids)); }

  std::size_t point_count() const noexcept { return cl_dynamic_point_count(get()); }
  std::size_t layer_count() const noexcept { return cl_dynamic_layer_count(get()); }
  std::uint64_t next_id() const noexcept { return cl_dynamic_next_id(get()); }

  /// The live ids, in increasing order.
  Ids ids() const {
    std::size_t count = point_count();
    Ids found(count);
    detail::check(cl_dynamic_points(get(), found.data(), nullptr, count, &count));
    return found;
  }

  /// The points of `ids()`, as they were inserted.
  std::vector<Point> points() const {
    std::size_t count = point_count();
    std::vector<double> xy(2 * count);
    detail::check(cl_dynamic_points(get(), Ids(count).data(), xy.data(), xy.size() / 2, &count));
    std::vector<Point> found(count);
    for (std::size_t i = 0; i < count; i++) found[i] = {xy[2 * i], xy[2 * i + 1]};
    return found;
  }

  /// A copy that later updates leave alone. Its index i stands for what is now `ids()[i]`.
  Onion to_onion() const {
    cl_onion *made = nullptr;
    detail::check(cl_dynamic_to_onion(get(), &made, nullptr));
    Onion onion;
    onion.adopt(made);
    return onion;
  }

  std::uint32_t layer_of(std::uint64_t id) const {
    std::uint32_t found = 0;
    detail::check(cl_dynamic_layer_of(get(), &id, 1, &found));
    return found;
  }

  Ids ring(std::size_t layer) const { return detail::collect<std::uint64_t>(cl_dynamic_ring, get(), layer); }

  // The rest are as on Layers and Onion, with ids for indices.
  Trim trim(double share, TrimRule rule = TrimRule::at_least) const {
    return detail::trim(cl_dynamic_trim, get(), share, rule);
  }
  double area(std::size_t layer) const { return detail::area(cl_dynamic_area, get(), layer); }
  std::array<double, 2> median() const { return detail::median(cl_dynamic_median, get()); }
  std::uint32_t depth(double x, double y) const { return detail::depth(cl_dynamic_depth, get(), x, y); }
  std::vector<std::uint32_t> depths(const Points &points) const {
    return detail::depths(cl_dynamic_depth, get(), points.pairs());
  }
  Ids half_plane(double a, double b, double c) const {
    return detail::collect<std::uint64_t>(cl_dynamic_half_plane, get(), a, b, c);
  }
  Ids left_of(double from_x, double from_y, double to_x, double to_y) const {
    return detail::collect<std::uint64_t>(cl_dynamic_left_of, get(), from_x, from_y, to_x, to_y);
  }
  Ids top_k(double a, double b, std::size_t k) const {
    return detail::top_k<std::uint64_t>(cl_dynamic_top_k, get(), a, b, k, point_count());
  }

private:
  /// The set's callback points into this, so it stays put when a Dynamic moves.
  struct State {
    explicit State(const Options &given) : options(given), call(options) {}
    ~State() { cl_dynamic_free(set); }
    const Options options;
    detail::Call call;
    cl_dynamic *set = nullptr;
  };

  cl_dynamic *get() const noexcept { return state_ ? state_->set : nullptr; }
  void finish(cl_status status) { state_ ? state_->call.finish(status) : detail::check(status); }

  std::unique_ptr<State> state_;
};

} // inline namespace
} // namespace convex_layers

#ifdef __cpp_lib_ranges
template <> inline constexpr bool std::ranges::enable_view<convex_layers::detail::SharedLayers> = true;
template <> inline constexpr bool std::ranges::enable_borrowed_range<convex_layers::detail::SharedLayers> = true;
#endif

#endif
