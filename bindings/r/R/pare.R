# Paring: removing one corner at a time.

pare <- function(x, y = NULL, keep = 0.95, data = NULL, duplicates = "together", resolution = 0, progress = FALSE,
                 na.rm = FALSE, by = NULL, crs = NULL) {
  keep <- read_shares(keep)
  if (length(keep) != 1) fail("`keep` must be one number; enclose() takes several")
  if (is.null(y)) doubt_null_y(x, substitute(y), parent.frame())
  if (is.null(by)) doubt_null_by(substitute(by))
  points <- read_points(x, y, data, by, crs)
  options <- read_options(duplicates = duplicates, resolution = resolution, axes = points)
  answer <- function(points, rows, report) pare_rows(points, rows, keep, options, report)
  find_result("convex_paring", answer, points, options[c("duplicates", "resolution")], progress, na.rm, keep)
}

pare_rows <- function(points, rows, keep, options, report) {
  count <- length(rows) - fewest_to_keep(length(rows), keep)
  steps <- take_corners(take(points$x, rows), take(points$y, rows), count, options, report)
  kept <- rows[replace(rep(TRUE, length(rows)), steps$removed, FALSE)]
  hull <- hull_of(points, kept, options$resolution)
  list(
    area = hull$area,
    hull = hull$rows,
    kept = kept,
    removed = rows[steps$removed],
    areas = steps$areas,
    full_area = hull_of(points, rows, options$resolution)$area,
    share = length(kept) / length(rows),
    n = length(rows)
  )
}

# The first `count` points `removed`, and the `areas` that they leave.
take_corners <- function(x, y, count, options, report) {
  # The library's total is all the points, which a bar would never reach.
  report_removed <- if (!is.null(report)) function(done, total) report(min(done, count), count)
  .Call(C_pare, x, y, library_settings(options), report_removed, count)
}

# The area of the hull of `rows`, and the rows of its corners, with one copy of each.
hull_of <- function(points, rows, resolution) {
  options <- list(
    collinear = "vertices", duplicates = "one_per_layer", max_layers = 1, resolution = resolution, engine = "auto"
  )
  hull <- .Call(C_peel, take(points$x, rows), take(points$y, rows), library_settings(options), NULL)
  list(area = sum(hull$areas), rows = rows[unlist(hull$rings)])
}

# The rounded quotient is what is compared, as in trimming, so that 7 points in 100 are a share of 0.07 as typed.
# Their product is a little over 7.
fewest_to_keep <- function(n, keep) {
  count <- ceiling(n * keep)
  is_enough <- function(count) count >= 0 & (n == 0 | count / n >= keep)
  count - is_enough(count - 1) + !is_enough(count)
}
