scatter <- function(n, seed = 1) {
  set.seed(seed)
  cbind(stats::rnorm(n), stats::rnorm(n))
}

# Full of copies and of points on one line.
lattice <- function(n, side, seed = 1) {
  set.seed(seed)
  matrix(sample(side, 2 * n, replace = TRUE), ncol = 2)
}

# A square of area 36 round a triangle of area 3.
seven <- cbind(x = c(0, 6, 6, 0, 2, 4, 3), y = c(0, 0, 6, 6, 2, 2, 5))
seven_layers <- c(1L, 1L, 1L, 1L, 2L, 2L, 2L)

chull_rings <- function(xy) {
  rings <- list()
  left <- seq_len(nrow(xy))
  while (length(left) > 0) {
    hull <- grDevices::chull(xy[left, , drop = FALSE])
    rings[[length(rings) + 1]] <- left[hull]
    left <- left[-hull]
  }
  rings
}

chull_area <- function(xy) {
  hull <- xy[grDevices::chull(xy), , drop = FALSE]
  following <- c(seq_len(nrow(hull))[-1], 1)
  abs(sum(hull[, 1] * hull[following, 2] - hull[, 2] * hull[following, 1])) / 2
}

# For small whole numbers, where this arithmetic is exact.
ring_contains <- function(ring, queries) {
  x <- queries[, 1]
  y <- queries[, 2]
  inside <- x >= min(ring[, 1]) & x <= max(ring[, 1]) & y >= min(ring[, 2]) & y <= max(ring[, 2])
  for (i in seq_len(nrow(ring))) {
    from <- ring[i, ]
    to <- ring[i %% nrow(ring) + 1, ]
    inside <- inside & (to[1] - from[1]) * (y - from[2]) >= (to[2] - from[2]) * (x - from[1])
  }
  inside
}

# The coordinates of each set of points or lines that `code` draws.
drawn <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1]], `[[`, 2)
  lapply(Filter(function(call) identical(call[[1]]$name, "C_plotXY"), calls), function(call) call[[2]][c("x", "y")])
}

# The calls that find hulls. Each gives the area of the hull of all the points.
doors <- list(
  convex_layers = function(...) convex_layers(...)$areas[1],
  pare = function(...) pare(..., keep = 1)$area,
  enclose = function(...) enclose(..., keep = 1)$area
)

jobs <- list(convex_layers, pare, enclose)

seven_frame <- data.frame(speed = seven[, 1], mass = seven[, 2] + 100)

as_sf <- function(xy, crs = 32631) sf::st_as_sf(as.data.frame(xy), coords = seq_len(ncol(xy)), crs = crs)

in_unit <- function(values, unit) units::set_units(values, unit, mode = "standard")

# That `code` warns once, in words that match `pattern`, and gives `value` all the same.
expect_doubt <- function(code, value, pattern) {
  warnings <- testthat::capture_warnings(actual <- code)
  testthat::expect_length(warnings, 1)
  testthat::expect_match(warnings, pattern)
  testthat::expect_equal(actual, value)
}

expect_quietly <- function(code, value) testthat::expect_equal(testthat::expect_silent(code), value)

# The calls that made version-2.rds. Never remake it.
format_2_results <- function() {
  xy <- rbind(seven, NA, c(20, 3))
  frame <- data.frame(speed = 2^seven[, 1], mass = seven[, 2], g = factor(rep(c("b", "a"), 4:3), c("b", "a")))
  list(
    layers = convex_layers(mass ~ log2(speed), frame),
    paring = pare(in_unit(xy[, 1], "km"), in_unit(xy[, 2], "m"), keep = 7 / 8, na.rm = TRUE, resolution = 0.5),
    measured = convex_layers(in_unit(seven[, 1], "km"), as.difftime(seven[, 2], units = "hours")),
    enclosure = enclose(xy, keep = c(7 / 8, 1), na.rm = TRUE),
    layer_groups = convex_layers(mass ~ log2(speed) | g, frame),
    paring_groups = pare(seven, keep = 0.75, by = frame$g),
    mapped = enclose(sf::st_sf(frame, geometry = as_sf(100 * seven)$geometry), keep = 1, by = "g")
  )
}

least_by_trial <- function(xy, count) {
  min(apply(utils::combn(nrow(xy), count), 2, function(rows) chull_area(xy[rows, , drop = FALSE])))
}
