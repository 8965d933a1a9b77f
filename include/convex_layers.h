/* convex-layers: exact convex layers of points in the plane. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Layer 0 is the convex hull of the points. Layer i is the hull of what is left. Every finite double is handled
 * exactly, and -0.0 equals 0.0.
 *
 * Rules for every function:
 * - A pointer is NULL or valid for all that the function says it reads or writes. NULL is CL_ERR_NULL_POINTER unless
 *   the function allows it. Outputs do not overlap inputs or each other.
 * - Input points are never written to, no pointer to them is kept, and they must not change during the call.
 * - Any function may run on many threads at once, but what one call changes, no other may be using. None aborts,
 *   prints, or starts a thread.
 * - Any function that returns a status may return CL_ERR_INTERNAL.
 * - Later releases add to this interface, and never change or remove any of it.
 */

#ifndef CONVEX_LAYERS_H
#define CONVEX_LAYERS_H

/* Generated from src/ffi by `make header`. */

#include <stddef.h>
#include <stdint.h>

#define CONVEX_LAYERS_VERSION_MAJOR 1
#define CONVEX_LAYERS_VERSION_MINOR 2
#define CONVEX_LAYERS_VERSION_PATCH 0

/**
 * A layer takes the hull's corners only. The default.
 */
#define CL_COLLINEAR_VERTICES 0

/**
 * A layer also takes the points on the hull's edges.
 */
#define CL_COLLINEAR_BOUNDARY 1

/**
 * All copies of a point leave in the same layer. The default.
 */
#define CL_DUPLICATES_TOGETHER 0

/**
 * A layer takes one copy of a point, lowest index first, so repeated observations carry weight.
 */
#define CL_DUPLICATES_ONE_PER_LAYER 1

/**
 * The sieve, which hands over to the hull tree if the input defeats it. The default.
 */
#define CL_ENGINE_AUTO 0

/**
 * The hull tree alone: the same answer, more slowly.
 */
#define CL_ENGINE_HULL_TREE 1

/**
 * The layer of a point that lies deeper than `max_layers`.
 */
#define CL_UNPEELED UINT32_MAX

/**
 * The most points that one call takes: 2^32 - 2.
 */
#define CL_MAX_POINTS (UINT32_MAX - 1)

/**
 * Trim to the innermost layer that holds at least the share.
 */
#define CL_TRIM_AT_LEAST 0

/**
 * Trim to the outermost layer that holds at most the share.
 */
#define CL_TRIM_AT_MOST 1

/**
 * A set of points whose layers follow insertions and removals. After every call, they are what `cl_compute_with` gives
 * for the live points in the order of their ids. Ids count from 0 in the order of insertion, and are never reused.
 *
 * An update happens wholly or not at all: after a failure the set is as it was, the next id included. The exception is
 * `CL_ERR_INTERNAL`, after which it may be good only for freeing. Many threads may query a set while none changes it.
 *
 * Since 1.1.
 */
typedef struct cl_dynamic cl_dynamic;

/**
 * Convex layers with their own copy of the coordinates: an immutable index that many threads may query at once.
 *
 * With a resolution, every answer is about the rounded points, and query points are rounded in the same way.
 * Arguments and answers stay in the caller's units.
 */
typedef struct cl_onion cl_onion;

/**
 * Settings for peeling. Wherever they are taken, NULL means the defaults. Threads may share them while none is
 * setting or freeing them. A setter that fails changes nothing.
 */
typedef struct cl_options cl_options;

/**
 * `CL_OK`, or why a call failed. Later releases may add codes: treat any other value as a failure.
 */
typedef int32_t cl_status;

/**
 * The convex layers of a set of points. Layer 0 is the outermost. Read it, from any thread; do not write to it.
 */
typedef struct cl_result {
  /**
   * The number of input points.
   */
  size_t point_count;
  /**
   * The number of layers peeled.
   */
  size_t layer_count;
  /**
   * `point_count` entries: each input point's layer, or `CL_UNPEELED`.
   */
  const uint32_t *layer_of;
  /**
   * `layer_count + 1` entries: layer i's ring is `indices[offsets[i]]` up to, not including,
   * `indices[offsets[i + 1]]`.
   */
  const uint32_t *offsets;
  /**
   * `offsets[layer_count]` input indices. A ring runs counter-clockwise from its smallest (x, then y) and is not
   * closed. Copies are adjacent, by increasing index. A layer on one line is listed once, by increasing (x, y).
   */
  const uint32_t *indices;
  /**
   * The first point at fault, after `CL_ERR_NON_FINITE` or a quotient that overflows. Otherwise 0.
   */
  size_t error_index;
  /**
   * Private.
   */
  void *owner;
} cl_result;

/**
 * A hull that holds some of the points. Read it, from any thread; do not write to it.
 *
 * Since 1.2.
 */
typedef struct cl_enclosure {
  /**
   * The number of points in the hull. Copies and ties can make it more than was asked for.
   */
  size_t inside_count;
  /**
   * The number of corners: 2 for a segment, 1 for a point, and 0 for the hull of no points.
   */
  size_t corner_count;
  /**
   * An entry for each input point: 1 if it is in the hull or on its boundary, and otherwise 0.
   */
  const uint8_t *inside;
  /**
   * `corner_count` input indices, counter-clockwise from the smallest (x, then y). Of copies, the lowest is given.
   */
  const uint32_t *corners;
  /**
   * The hull's area, to within a few units in the last place.
   */
  double area;
  /**
   * 1 if it is proved that no hull of `keep` points is smaller by more than one part in 10^12, and otherwise 0.
   */
  int32_t is_least;
  /**
   * The first point at fault, after `CL_ERR_NON_FINITE` or a quotient that overflows. Otherwise 0.
   */
  size_t error_index;
  /**
   * Private.
   */
  void *owner;
} cl_enclosure;

/**
 * The call succeeded.
 */
#define CL_OK 0

/**
 * A pointer that is needed is NULL.
 */
#define CL_ERR_NULL_POINTER 1

/**
 * A choice, step, stride, share, weight or line is not one that the call accepts.
 */
#define CL_ERR_INVALID_ARGUMENT 2

/**
 * A point's coordinate is NaN or infinite.
 */
#define CL_ERR_NON_FINITE 3

/**
 * There are more than `CL_MAX_POINTS` points, or more than the address space can hold. None was read.
 */
#define CL_ERR_TOO_MANY_POINTS 4

/**
 * An allocation failed. Nothing is leaked.
 */
#define CL_ERR_OUT_OF_MEMORY 5

/**
 * The progress callback asked to stop.
 */
#define CL_ERR_CANCELLED 6

/**
 * The library found a fault in itself and gave up. Please report it.
 */
#define CL_ERR_INTERNAL 7

/**
 * The answer does not fit the buffer given.
 */
#define CL_ERR_BUFFER_TOO_SMALL 8

/**
 * The answer depends on layers past `max_layers`.
 */
#define CL_ERR_INCOMPLETE 9

/**
 * No layer fits the request.
 */
#define CL_ERR_NO_SUCH_LAYER 10

/**
 * An id is not that of a live point, or is given twice. Since 1.1.
 */
#define CL_ERR_NO_SUCH_POINT 11

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * A short English description of any status, known or not. The string is static: do not free it.
 *
 * Since 1.0.
 */
const char *cl_status_message(cl_status status);

/**
 * The version of the library that is running, as "MAJOR.MINOR.PATCH". The string is static: do not free it.
 *
 * Since 1.0.
 */
const char *cl_version_string(void);

/**
 * New options with the defaults, or NULL if memory ran out. Free them with `cl_options_free`.
 *
 * Since 1.0.
 */
struct cl_options *cl_options_new(void);

/**
 * Frees options. NULL is harmless. Results, onions and sets made with them stay valid.
 *
 * Since 1.0.
 */
void cl_options_free(struct cl_options *options);

/**
 * Chooses `CL_COLLINEAR_VERTICES` or `CL_COLLINEAR_BOUNDARY`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
 *
 * Since 1.0.
 */
cl_status cl_options_set_collinear(struct cl_options *options, int32_t collinear);

/**
 * Chooses `CL_DUPLICATES_TOGETHER` or `CL_DUPLICATES_ONE_PER_LAYER`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
 *
 * Since 1.0.
 */
cl_status cl_options_set_duplicates(struct cl_options *options, int32_t duplicates);

/**
 * Chooses `CL_ENGINE_AUTO` or `CL_ENGINE_HULL_TREE`. Anything else is `CL_ERR_INVALID_ARGUMENT`.
 *
 * Since 1.0.
 */
cl_status cl_options_set_engine(struct cl_options *options, int32_t engine);

/**
 * Stops after `max_layers` layers, and pays only for those. The other points get `CL_UNPEELED`. 0, the default, means
 * all layers.
 *
 * Since 1.0.
 */
cl_status cl_options_set_max_layers(struct cl_options *options, size_t max_layers);

/**
 * Peels (round(x / x_step), round(y / y_step)), with halves rounded away from zero as by C's `round`. A step of 0, the
 * default, leaves that axis alone.
 *
 * Use it for data recorded to fixed decimals: 0.1, 0.2 and 0.3 are evenly spaced as typed, but not in binary.
 * Points that round to the same place are copies.
 *
 * A negative or non-finite step is `CL_ERR_INVALID_ARGUMENT`. So is, when peeling, a quotient that overflows.
 *
 * Since 1.0.
 */
cl_status cl_options_set_resolution(struct cl_options *options, double x_step, double y_step);

/**
 * Has `report(user, peeled, total)` called on the caller's thread: when peeling starts, every few milliseconds, and
 * when it ends. `peeled` counts the points that have a layer so far, and `total` all points. A return other than 0
 * ends the call with `CL_ERR_CANCELLED`. A NULL `report`, the default, turns reports off.
 *
 * In paring, `peeled` counts the points taken so far. In enclosing it is only a measure of progress, from 0 to `total`.
 *
 * The callback may call the library. It must return: no `longjmp`, no exception. It must not change the input.
 *
 * Since 1.0.
 */
cl_status cl_options_set_progress(struct cl_options *options,
                                  int (*report)(void *user, size_t peeled, size_t total),
                                  void *user);

/**
 * Peels the points x0, y0, x1, y1, ... with the default options. `xy` may be NULL if `point_count` is 0.
 *
 * `*out` may be uninitialised. Free it with `cl_result_free`. After a failure it is zeroed, but for `error_index`,
 * and is still safe to free.
 *
 * Fails with `CL_ERR_NULL_POINTER`, `CL_ERR_NON_FINITE`, `CL_ERR_TOO_MANY_POINTS` or `CL_ERR_OUT_OF_MEMORY`.
 *
 * Since 1.0.
 */
cl_status cl_compute(const double *xy, size_t point_count, struct cl_result *out);

/**
 * As `cl_compute`, with options. These can also make it fail with `CL_ERR_CANCELLED` or `CL_ERR_INVALID_ARGUMENT`.
 *
 * Since 1.0.
 */
cl_status cl_compute_with(const double *xy,
                          size_t point_count,
                          const struct cl_options *options,
                          struct cl_result *out);

/**
 * As `cl_compute_with`, for coordinates that lie `stride` bytes apart, starting at `x` and at `y`.
 *
 * For two columns, `stride` is `sizeof(double)`. For an array of structs, pass `&p[0].x, &p[0].y, sizeof p[0]`.
 * The doubles need not be aligned. A stride below `sizeof(double)` or above `PTRDIFF_MAX` is
 * `CL_ERR_INVALID_ARGUMENT`.
 *
 * Since 1.0.
 */
cl_status cl_compute_strided(const double *x,
                             const double *y,
                             size_t stride,
                             size_t point_count,
                             const struct cl_options *options,
                             struct cl_result *out);

/**
 * Frees a result's arrays and zeroes it, so freeing twice is harmless. So is NULL.
 *
 * Since 1.0.
 */
void cl_result_free(struct cl_result *result);

/**
 * Finds the layer that holds a given share of the points, by the `rule` `CL_TRIM_AT_LEAST` or `CL_TRIM_AT_MOST`.
 * A layer holds its own points and all deeper ones, so the points kept are those with `layer_of[i] >= *layer`.
 * Unless `share_held` is NULL, it gets the share that they make up. A failure writes nothing.
 *
 * Fails with `CL_ERR_INVALID_ARGUMENT` unless `share` is in [0, 1], with `CL_ERR_NO_SUCH_LAYER` if no layer obeys the
 * rule, and with `CL_ERR_INCOMPLETE` if the answer is past `max_layers`.
 *
 * Since 1.0.
 */
cl_status cl_result_trim(const struct cl_result *result, double share, int32_t rule, size_t *layer, double *share_held);

/**
 * Peels and indexes the points x0, y0, x1, y1, ... It fails as `cl_compute_with` does, and then `*out` is NULL.
 * Free the onion with `cl_onion_free`.
 *
 * Since 1.0.
 */
cl_status cl_onion_new(const double *xy, size_t point_count, const struct cl_options *options, struct cl_onion **out);

/**
 * As `cl_onion_new`, for points laid out as `cl_compute_strided` describes.
 *
 * Since 1.0.
 */
cl_status cl_onion_new_strided(const double *x,
                               const double *y,
                               size_t stride,
                               size_t point_count,
                               const struct cl_options *options,
                               struct cl_onion **out);

/**
 * Frees an onion and its result. NULL is harmless.
 *
 * Since 1.0.
 */
void cl_onion_free(struct cl_onion *onion);

/**
 * The onion's layers, or NULL for NULL. They belong to the onion and last as long as it does: do not free them.
 *
 * Since 1.0.
 */
const struct cl_result *cl_onion_result(const struct cl_onion *onion);

/**
 * Writes the area of a layer's hull, to within a few units in the last place. It is infinite only if it is too large
 * for a double.
 *
 * Fails with `CL_ERR_NO_SUCH_LAYER`, or with `CL_ERR_INCOMPLETE` for a layer past `max_layers`.
 *
 * Since 1.0.
 */
cl_status cl_onion_area(const struct cl_onion *onion, size_t layer, double *area);

/**
 * Writes the peeling median to `xy[0]` and `xy[1]`: the mean of the innermost layer's points, copies included.
 *
 * Fails with `CL_ERR_NO_SUCH_LAYER` without points, and with `CL_ERR_INCOMPLETE` if `max_layers` left some unpeeled.
 *
 * Since 1.0.
 */
cl_status cl_onion_median(const struct cl_onion *onion, double *xy);

/**
 * For each of the query points x0, y0, x1, y1, ..., writes how many layers' closed hulls contain it: 0 outside them
 * all. Takes O(log^2 n) time for each, and a large batch is several times as fast as one at a time. The arrays may be
 * NULL if `query_count` is 0.
 *
 * If `max_layers` left points unpeeled, a query within the last hull gets `CL_UNPEELED`: its depth is at least the
 * number of layers.
 *
 * Fails with `CL_ERR_NON_FINITE`, or with `CL_ERR_INVALID_ARGUMENT` if a quotient overflows. Only the depths before
 * that query are then written.
 *
 * Since 1.0.
 */
cl_status cl_onion_depth(const struct cl_onion *onion, const double *xy, size_t query_count, uint32_t *depths);

/**
 * Finds all points with a * x + b * y >= c, evaluated exactly. Writes their input indices, outermost layer first, and
 * their number to `*count`. Takes O(log n) time for each layer that meets the half-plane, and O(1) for each point.
 *
 * If there are more than `capacity`, it writes that many, sets `*count` to the room needed, and returns
 * `CL_ERR_BUFFER_TOO_SMALL`. To ask only for the count, pass NULL and 0. After any other failure `*count` is 0.
 *
 * Fails with `CL_ERR_INVALID_ARGUMENT` if a coefficient is not finite or `a` and `b` are both 0, and with
 * `CL_ERR_INCOMPLETE` if `max_layers` left points unpeeled and the half-plane meets the last layer.
 *
 * With a resolution, `a` and `b` are multiplied by the steps and rounded, which must not overflow or underflow. That
 * can move the line off a point that is on it as typed. `cl_onion_left_of` does not have that flaw.
 *
 * Since 1.0.
 */
cl_status cl_onion_half_plane(const struct cl_onion *onion,
                              double a,
                              double b,
                              double c,
                              uint32_t *indices,
                              size_t capacity,
                              size_t *count);

/**
 * As `cl_onion_half_plane`, for the points on or to the left of the line from (from_x, from_y) to (to_x, to_y).
 * It is `CL_ERR_INVALID_ARGUMENT` if those two are not finite, or are the same once rounded to the resolution.
 *
 * Since 1.0.
 */
cl_status cl_onion_left_of(const struct cl_onion *onion,
                           double from_x,
                           double from_y,
                           double to_x,
                           double to_y,
                           uint32_t *indices,
                           size_t capacity,
                           size_t *count);

/**
 * Finds the `k` points with the largest a * x + b * y, compared exactly, or all points if there are fewer. Writes
 * their input indices, best first, and their number to `*count`. `indices` must have room for them. Among equal
 * scores, outer layers come first. Takes O(k log n) time. With a resolution, `a` and `b` are scaled as in
 * `cl_onion_half_plane`.
 *
 * Fails with `CL_ERR_INVALID_ARGUMENT` if a weight is not finite or both are 0, with `CL_ERR_OUT_OF_MEMORY`, and with
 * `CL_ERR_INCOMPLETE` if an unpeeled point might belong, which cannot be when k <= `max_layers`. Then `*count` is 0.
 *
 * Since 1.0.
 */
cl_status cl_onion_top_k(const struct cl_onion *onion, double a, double b, size_t k, uint32_t *indices, size_t *count);

/**
 * Makes an empty set. Free it with `cl_dynamic_free`. After a failure `*out` is NULL.
 *
 * The options are copied. Their progress callback serves every update, as `cl_dynamic_set_progress` describes.
 *
 * Fails with `CL_ERR_INVALID_ARGUMENT` if `max_layers` is set, and with `CL_ERR_OUT_OF_MEMORY`.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_new(const struct cl_options *options, struct cl_dynamic **out);

/**
 * As `cl_dynamic_new`, for a set that starts with the points x0, y0, x1, y1, ... under the given ids. With what
 * `cl_dynamic_points` and `cl_dynamic_next_id` give, and the same options, it makes a copy of that set.
 *
 * Also fails as `cl_compute_with` does, and with `CL_ERR_INVALID_ARGUMENT` unless the ids increase and are below
 * `next_id`.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_restore(const uint64_t *ids,
                             const double *xy,
                             size_t count,
                             uint64_t next_id,
                             const struct cl_options *options,
                             struct cl_dynamic **out);

/**
 * Frees a set. NULL is harmless. Onions made from it stay valid.
 *
 * Since 1.1.
 */
void cl_dynamic_free(struct cl_dynamic *set);

/**
 * Replaces the callback that the set took from its options. A NULL `report` turns reports off. `user` must stay valid
 * for as long as updates use it. This counts as a change to the set.
 *
 * Every update of one point or more reports as `cl_options_set_progress` describes, and `total` is the number of
 * points that it will leave. The callback must not free the set. Any other call on the set meanwhile fails with
 * `CL_ERR_INVALID_ARGUMENT`, or gives 0 if it returns no status.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_set_progress(struct cl_dynamic *set,
                                  int (*report)(void *user, size_t peeled, size_t total),
                                  void *user);

/**
 * Inserts copies of the points x0, y0, x1, y1, ..., under consecutive ids. Unless `first_id` is NULL, it gets the first
 * of those. `xy` may be NULL if `count` is 0. The time taken follows the number of points that change layer, and is
 * never much more than that of peeling afresh.
 *
 * It fails as `cl_compute_with` does, and then changes and writes nothing.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_insert(struct cl_dynamic *set, const double *xy, size_t count, uint64_t *first_id);

/**
 * As `cl_dynamic_insert`, for points laid out as `cl_compute_strided` describes.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_insert_strided(struct cl_dynamic *set,
                                    const double *x,
                                    const double *y,
                                    size_t stride,
                                    size_t count,
                                    uint64_t *first_id);

/**
 * Removes the points with these ids, which may be in any order. `ids` may be NULL if `count` is 0.
 *
 * Fails with `CL_ERR_NO_SUCH_POINT` if an id is not live or is given twice, and with `CL_ERR_TOO_MANY_POINTS`,
 * `CL_ERR_OUT_OF_MEMORY` or `CL_ERR_CANCELLED`. Then it changes nothing.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_remove(struct cl_dynamic *set, const uint64_t *ids, size_t count);

/**
 * Writes the live ids in increasing order, and their number to `*count`. Unless `xy` is NULL, it gets their points as
 * they were inserted, x0, y0, x1, y1, ... `capacity` counts points, and works as in `cl_onion_half_plane`.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_points(const struct cl_dynamic *set, uint64_t *ids, double *xy, size_t capacity, size_t *count);

/**
 * Makes an onion of the live points, which later updates leave alone. Free it with `cl_onion_free`. Its index i stands
 * for the i-th smallest live id. Unless `ids` is NULL, it gets those ids, and must have room for every live point.
 *
 * Fails with `CL_ERR_OUT_OF_MEMORY`. After a failure `*out` is NULL.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_to_onion(const struct cl_dynamic *set, struct cl_onion **out, uint64_t *ids);

/**
 * The number of live points, or 0 for NULL.
 *
 * Since 1.1.
 */
size_t cl_dynamic_point_count(const struct cl_dynamic *set);

/**
 * The number of layers, or 0 for NULL.
 *
 * Since 1.1.
 */
size_t cl_dynamic_layer_count(const struct cl_dynamic *set);

/**
 * The id that the next point inserted will get, or 0 for NULL.
 *
 * Since 1.1.
 */
uint64_t cl_dynamic_next_id(const struct cl_dynamic *set);

/**
 * Writes the layer of the point with each id. An id may be repeated. The arrays may be NULL if `count` is 0.
 *
 * Fails with `CL_ERR_NO_SUCH_POINT` if an id is not live. Only the layers before that id are then written.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_layer_of(const struct cl_dynamic *set, const uint64_t *ids, size_t count, uint32_t *layers);

/**
 * Writes the ids of a layer's ring, in the order that `cl_result` describes, and their number to `*count`. `capacity`
 * works as in `cl_onion_half_plane`.
 *
 * Also fails with `CL_ERR_NO_SUCH_LAYER`.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_ring(const struct cl_dynamic *set, size_t layer, uint64_t *ids, size_t capacity, size_t *count);

/**
 * As `cl_result_trim`, for the live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_trim(const struct cl_dynamic *set, double share, int32_t rule, size_t *layer, double *share_held);

/**
 * As `cl_onion_area`, for the live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_area(const struct cl_dynamic *set, size_t layer, double *area);

/**
 * As `cl_onion_median`, for the live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_median(const struct cl_dynamic *set, double *xy);

/**
 * As `cl_onion_depth`, for the live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_depth(const struct cl_dynamic *set, const double *xy, size_t query_count, uint32_t *depths);

/**
 * As `cl_onion_half_plane`, with the ids of live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_half_plane(const struct cl_dynamic *set,
                                double a,
                                double b,
                                double c,
                                uint64_t *ids,
                                size_t capacity,
                                size_t *count);

/**
 * As `cl_onion_left_of`, with the ids of live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_left_of(const struct cl_dynamic *set,
                             double from_x,
                             double from_y,
                             double to_x,
                             double to_y,
                             uint64_t *ids,
                             size_t capacity,
                             size_t *count);

/**
 * As `cl_onion_top_k`, with the ids of live points.
 *
 * Since 1.1.
 */
cl_status cl_dynamic_top_k(const struct cl_dynamic *set, double a, double b, size_t k, uint64_t *ids, size_t *count);

/**
 * Finds the hull of least area that holds at least `keep` of the points x0, y0, x1, y1, ... Each copy counts as a
 * point. The answer may be a segment or a point, and is empty if `keep` is 0.
 *
 * It is proved to be the least for up to 500 points, for up to 3,000 of which 95% or more are kept, and wherever else
 * the search fits its budget. `is_least` tells. The budget counts operations, so every machine gives the same answer.
 * The area is never more than `cl_pare` leaves with `keep` points, when copies leave together.
 *
 * The resolution and the progress callback apply; other options have no effect. `options` may be NULL, and so may `xy`
 * if `point_count` is 0. It needs at most 200 bytes a point, and 300 MiB for the search.
 *
 * `*out` may be uninitialised. Free it with `cl_enclosure_free`. After a failure it is zeroed, but for `error_index`,
 * and is still safe to free.
 *
 * It fails as `cl_compute_with` does, and with `CL_ERR_INVALID_ARGUMENT` if `keep` is more than `point_count`.
 *
 * Since 1.2.
 */
cl_status cl_enclose(const double *xy,
                     size_t point_count,
                     const struct cl_options *options,
                     size_t keep,
                     struct cl_enclosure *out);

/**
 * As `cl_enclose`, for points laid out as `cl_compute_strided` describes.
 *
 * Since 1.2.
 */
cl_status cl_enclose_strided(const double *x,
                             const double *y,
                             size_t stride,
                             size_t point_count,
                             const struct cl_options *options,
                             size_t keep,
                             struct cl_enclosure *out);

/**
 * Frees an enclosure's arrays and zeroes it, so freeing twice is harmless. So is NULL.
 *
 * Since 1.2.
 */
void cl_enclosure_free(struct cl_enclosure *enclosure);

/**
 * Pares the points x0, y0, x1, y1, ...: takes one corner of their hull at a time, so that what is left can be any
 * share of them. Each step takes the corner whose loss leaves the least area, compared exactly, and among equals the
 * one with the lowest input index. If the points left lie on a line, its ends are the corners.
 *
 * Writes the input indices of the first `count` points taken to `order`, or of all points if there are fewer. Unless
 * `areas` is NULL, `areas[i]` gets the area of the hull that is left once `order[i]` has gone, to within a few units
 * in the last place. Both need room for that many entries, and `order` may be NULL if that is none.
 *
 * Copies leave together, by increasing index. With `CL_DUPLICATES_ONE_PER_LAYER` they leave singly, so a corner with
 * copies gains nothing by going. The resolution and the progress callback apply too; other options have no effect.
 *
 * It fails as `cl_compute_with` does, and then writes nothing.
 *
 * Since 1.1.
 */
cl_status cl_pare(const double *xy,
                  size_t point_count,
                  const struct cl_options *options,
                  size_t count,
                  uint32_t *order,
                  double *areas);

/**
 * As `cl_pare`, for points laid out as `cl_compute_strided` describes.
 *
 * Since 1.1.
 */
cl_status cl_pare_strided(const double *x,
                          const double *y,
                          size_t stride,
                          size_t point_count,
                          const struct cl_options *options,
                          size_t count,
                          uint32_t *order,
                          double *areas);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* CONVEX_LAYERS_H */
