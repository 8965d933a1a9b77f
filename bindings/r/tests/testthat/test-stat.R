skip_if_not_installed("ggplot2")

groups <- data.frame(scatter(203), g = rep(c("a", "b", "one", "two"), c(100, 100, 1, 2)))
canvas <- ggplot2::ggplot(groups, ggplot2::aes(X1, X2, colour = g))
hulls_of <- function(plot) {
  data <- ggplot2::layer_data(plot)
  unname(split(data, data$group))
}
closed <- function(ring) c(ring, ring[1])

test_that("each chosen layer of each group is a closed path of its own", {
  hulls <- hulls_of(canvas + stat_convex_layers(layers = c(1, 3)))
  expect_identical(vapply(hulls, function(hull) unique(hull$layer), 0L), c(1L, 3L, 1L, 3L, 1L, 1L))
  expect_identical(hulls[[4]]$x, groups$X1[100 + closed(convex_layers(groups[101:200, ])$rings[[3]])])
  expect_length(hulls_of(canvas + stat_convex_layers(data = groups[1:100, ])), length(chull_rings(groups[1:100, 1:2])))
})

test_that("shares are found by peeling or by paring, the larger first", {
  peeled <- hulls_of(canvas + stat_convex_layers(keep = c(0.5, 0.9)))
  expect_identical(peeled[[2]]$layer[1], trim_layers(convex_layers(groups[1:100, ]), 0.5)$layer)
  pared <- hulls_of(canvas + stat_convex_layers(keep = c(0.5, 0.9), method = "pare"))
  expect_identical(vapply(pared[1:4], function(hull) unique(hull$share), 0), c(0.9, 0.5, 0.9, 0.5))
  expect_identical(pared[[2]]$y, groups$X2[closed(pare(groups[1:100, ], keep = 0.5)$hull)])
})

test_that("tiny groups, absent layers, facets and gaps draw without a word", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  layers <- list(
    stat_convex_layers(ggplot2::aes(alpha = ggplot2::after_stat(layer))),
    stat_convex_layers(layers = 99),
    stat_convex_layers(keep = c(0, 0.5), method = "pare", geom = "polygon"),
    stat_convex_layers(data = rbind(groups, NA), keep = 0.5, na.rm = TRUE)
  )
  for (layer in layers) expect_silent(print(canvas + layer + ggplot2::facet_wrap(~g)))
})

test_that("bad arguments are errors at once", {
  expect_error(stat_convex_layers(keep = 95), "keep")
  expect_error(stat_convex_layers(layers = 0), "layers")
  expect_error(stat_convex_layers(layers = 1, keep = 0.5), "cannot go with")
  expect_error(stat_convex_layers(method = "chull"), "method")
})

test_that("every method draws the hulls that enclose() finds", {
  for (method in c("least", "centroid")) {
    hulls <- hulls_of(canvas + stat_convex_layers(keep = c(0.5, 0.9), method = method))
    enclosed <- enclose(groups[1:100, ], keep = 0.5, method = method)
    expect_identical(hulls[[2]]$x, groups$X1[closed(enclosed$hull)])
    expect_identical(as.list(hulls[[2]][1, c("share", "area", "is_least")]), enclosed[c("share", "area", "is_least")])
  }
})

test_that("a geom finds the stat by name, with its arguments", {
  by_name <- ggplot2::geom_polygon(stat = "convex_layers", keep = 0.5, method = "pare")
  expect_identical(
    hulls_of(canvas + by_name), hulls_of(canvas + stat_convex_layers(geom = "polygon", keep = 0.5, method = "pare"))
  )
  expect_identical(
    hulls_of(canvas + ggplot2::geom_path(stat = "convex_layers")), hulls_of(canvas + stat_convex_layers())
  )
  expect_error(hulls_of(canvas + ggplot2::geom_path(stat = "convex_layers", keep = 95)), "keep")
})

outer_hull <- function(x, y, ..., scale = NULL) {
  plot <- ggplot2::ggplot(data.frame(x, y), ggplot2::aes(x, y, group = 1))
  ggplot2::layer_data(plot + stat_convex_layers(keep = 1, ...) + scale)
}

test_that("rounding takes no corner past a limit", {
  x <- c(0, 1, 1, 0)
  for (method in names(enclosers)) {
    for (scale in list(ggplot2::ylim(0, 0.3), ggplot2::ylim(0.3, 0), ggplot2::ylim(NA, 0.3))) {
      expect_equal(max(abs(outer_hull(x, c(0, 0, 0.3, 0.3), method = method, resolution = 0.1, scale = scale)$y)), 0.3)
    }
  }
  expect_equal(max(outer_hull(x, c(0, 0, 0.27, 0.27), resolution = 0.1, scale = ggplot2::ylim(0, 0.28))$y), 0.28)
  expect_equal(max(outer_hull(x, c(0, 0, 0.27, 0.27), resolution = 0.1, scale = ggplot2::ylim(0, NA))$y), 0.3)
})

test_that("steps are read against the scales, and text is not taken for numbers in silence", {
  day <- as.difftime(c(24, 0), units = "hours")
  expect_quietly(outer_hull(as.Date("2020-01-01") + seven[, 1] + 0.2, seven[, 2], resolution = day)$area[1], 36)
  expect_quietly(
    outer_hull(.POSIXct(86400 * seven[, 1] + 1:7, "UTC"), seven[, 2], resolution = day)$area[1], 86400 * 36
  )
  expect_quietly(outer_hull(seven[, 1], seven[, 2], resolution = c(y = 4, x = 1))$area[1], 48)
  expect_doubt(outer_hull(seven[, 1], seven[, 2], resolution = c(a = 1, b = 4))$area[1], 48, "order x, y")
  expect_warning(outer_hull(as.character(seven[, 1]), seven[, 2]), "`x` is text or a factor")
})
