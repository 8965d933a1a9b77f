// convex-layers for C++17: ownership, ranges and exceptions over convex_layers.h, which documents each answer.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef CONVEX_LAYERS_HPP
#define CONVEX_LAYERS_HPP

#include "convex_layers.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace convex_layers {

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
  /// When `compute` refuses a point, the first such point. Otherwise 0.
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

/// A view of numbers that a Layers or an Onion owns.
class Span {
public:
  Span(const std::uint32_t *first, std::size_t size) noexcept : first_(first), size_(size) {}
  const std::uint32_t *begin() const noexcept { return first_; }
  const std::uint32_t *end() const noexcept { return first_ + size_; }
  const std::uint32_t *data() const noexcept { return first_; }
  std::size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  std::uint32_t operator[](std::size_t i) const noexcept { return first_[i]; }

private:
  const std::uint32_t *first_;
  std::size_t size_;
};

struct Trim {
  std::size_t layer;
  double share;
};

/// Not part of the interface.
namespace detail {

inline void check(cl_status status, std::size_t index = 0) {
  if (status != CL_OK) throw Error(status, index);
}

/// The C options for one call, which also carry a callback's exception past the library.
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

  void finish(cl_status status, std::size_t index = 0) const {
    if (thrown_) std::rethrow_exception(thrown_);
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

template <class Range, class X, class Y> std::vector<double> copy_points(const Range &points, X x, Y y) {
  std::vector<double> xy;
  for (const auto &point : points) {
    const std::size_t index = xy.size() / 2;
    xy.insert(xy.end(), {to_double(std::invoke(x, point), index), to_double(std::invoke(y, point), index)});
  }
  return xy;
}

template <class Range, class = void> inline constexpr bool is_array_of_doubles = false;
template <class Range>
inline constexpr bool is_array_of_doubles<Range, std::void_t<decltype(std::data(std::declval<const Range &>()))>> =
    std::is_same_v<decltype(std::data(std::declval<const Range &>())->x), double> &&
    std::is_same_v<decltype(std::data(std::declval<const Range &>())->y), double>;

} // namespace detail

/// The points for one call. It refers to the caller's memory where it can, and otherwise holds a copy.
/// An integer that a double cannot hold is CL_ERR_INVALID_ARGUMENT.
class Points {
public:
  /// Any range of structs with members `x` and `y`. Contiguous ones whose members are doubles are not copied.
  template <class Range, class = decltype(std::begin(std::declval<const Range &>())->x)> Points(const Range &points) {
    if constexpr (detail::is_array_of_doubles<Range>) {
      if (const auto *first = std::data(points); std::size(points) > 0)
        *this = Points(&first->x, &first->y, sizeof *first, std::size(points));
    } else {
      *this = Points(points, [](const auto &point) { return point.x; }, [](const auto &point) { return point.y; });
    }
  }

  /// Any range, with a pointer to member or a function for each coordinate.
  template <class Range, class X, class Y, class = decltype(std::begin(std::declval<const Range &>())),
            class = std::enable_if_t<!std::is_arithmetic_v<Y>>>
  Points(const Range &points, X x, Y y) : copy_(detail::copy_points(points, x, y)), count_(copy_.size() / 2) {}

  /// Two columns.
  Points(const double *x, const double *y, std::size_t count) noexcept : Points(x, y, sizeof *x, count) {}

  /// Any coordinates that are `stride` bytes apart.
  Points(const double *x, const double *y, std::size_t stride, std::size_t count) noexcept
      : x_(x), y_(y), stride_(stride), count_(count) {}

private:
  friend class Layers;
  friend class Onion;
  const double *x() const noexcept { return copy_.empty() ? x_ : &copy_[0]; }
  const double *y() const noexcept { return copy_.empty() ? y_ : &copy_[1]; }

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
    Span operator*() const noexcept { return {indices_ + offset_[0], offset_[1] - offset_[0]}; }
    iterator &operator++() noexcept { return ++offset_, *this; }
    iterator operator++(int) noexcept { return {indices_, offset_++}; }
    bool operator==(const iterator &other) const noexcept { return offset_ == other.offset_; }
    bool operator!=(const iterator &other) const noexcept { return offset_ != other.offset_; }

  private:
    friend class Layers;
    iterator(const std::uint32_t *indices, const std::uint32_t *offset) noexcept : indices_(indices), offset_(offset) {}
    const std::uint32_t *indices_ = nullptr, *offset_ = nullptr;
  };

  Layers() = default;
  explicit Layers(const Points &points, const Options &options = {}) {
    detail::Call call(options);
    const cl_status status =
        cl_compute_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), &result_);
    call.finish(status, result_.error_index);
  }
  Layers(Layers &&other) noexcept : result_(std::exchange(other.result_, {})) {}
  Layers &operator=(Layers other) noexcept { return std::swap(result_, other.result_), *this; }
  ~Layers() { cl_result_free(&result_); }

  std::size_t size() const noexcept { return result_.layer_count; }
  bool empty() const noexcept { return size() == 0; }
  iterator begin() const noexcept { return {result_.indices, result_.offsets}; }
  iterator end() const noexcept { return {result_.indices, result_.offsets + size()}; }
  /// One ring. A layer that does not exist is CL_ERR_NO_SUCH_LAYER.
  Span operator[](std::size_t layer) const {
    if (layer >= size()) throw Error(CL_ERR_NO_SUCH_LAYER);
    return *iterator(result_.indices, result_.offsets + layer);
  }
  /// Each input point's layer, or `unpeeled`.
  Span layer_of() const noexcept { return {result_.layer_of, result_.point_count}; }

  Trim trim(double share, TrimRule rule = TrimRule::at_least) const {
    Trim found{};
    detail::check(cl_result_trim(&result_, share, static_cast<std::int32_t>(rule), &found.layer, &found.share));
    return found;
  }

private:
  friend class Onion;
  cl_result result_{};
};

inline Layers compute(const Points &points, const Options &options = {}) { return Layers(points, options); }

/// Layers as an index that many threads may query at once. Movable; its queries throw once it is moved from.
class Onion {
public:
  explicit Onion(const Points &points, const Options &options = {}) : handle_(nullptr, cl_onion_free) {
    detail::Call call(options);
    cl_onion *onion = nullptr;
    call.finish(cl_onion_new_strided(points.x(), points.y(), points.stride_, points.count_, call.get(), &onion));
    handle_.reset(onion);
    // This copy of the result owns nothing, so freeing it only zeroes it.
    layers_.result_ = *cl_onion_result(onion);
  }

  const Layers &layers() const noexcept { return layers_; }

  double area(std::size_t layer) const {
    double found = 0;
    detail::check(cl_onion_area(handle_.get(), layer, &found));
    return found;
  }

  std::array<double, 2> median() const {
    std::array<double, 2> xy{};
    detail::check(cl_onion_median(handle_.get(), xy.data()));
    return xy;
  }

  std::uint32_t depth(double x, double y) const {
    const double xy[] = {x, y};
    std::uint32_t found = 0;
    detail::check(cl_onion_depth(handle_.get(), xy, 1, &found));
    return found;
  }

  /// The points with a * x + b * y >= c.
  std::vector<std::uint32_t> half_plane(double a, double b, double c) const {
    return collect(cl_onion_half_plane, a, b, c);
  }

  /// The points on or to the left of the line from one point to another.
  std::vector<std::uint32_t> left_of(double from_x, double from_y, double to_x, double to_y) const {
    return collect(cl_onion_left_of, from_x, from_y, to_x, to_y);
  }

  /// The k points with the largest a * x + b * y, best first.
  std::vector<std::uint32_t> top_k(double a, double b, std::size_t k) const {
    std::size_t count = k < layers_.layer_of().size() ? k : layers_.layer_of().size();
    std::vector<std::uint32_t> found(count);
    detail::check(cl_onion_top_k(handle_.get(), a, b, k, found.data(), &count));
    return found;
  }

private:
  template <class Query, class... Line> std::vector<std::uint32_t> collect(Query query, Line... line) const {
    std::size_t count = 0;
    const cl_status status = query(handle_.get(), line..., nullptr, 0, &count);
    std::vector<std::uint32_t> found(count);
    detail::check(status == CL_ERR_BUFFER_TOO_SMALL ? query(handle_.get(), line..., found.data(), found.size(), &count)
                                                    : status);
    return found;
  }

  std::unique_ptr<cl_onion, void (*)(cl_onion *)> handle_;
  Layers layers_;
};

} // namespace convex_layers

#endif
