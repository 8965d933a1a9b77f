test_that("layers, rings and areas are those of a chull loop in general position", {
  for (n in c(1:12, 50, 333, 3000)) {
    xy <- scatter(n, seed = n)
    peeled <- convex_layers(xy)
    rings <- chull_rings(xy)
    expect_identical(lapply(peeled$rings, sort), lapply(rings, sort))
    expect_identical(peeled$layer[unlist(rings)], rep(seq_along(rings), lengths(rings)))
    expect_equal(peeled$areas, vapply(rings, function(ring) chull_area(xy[ring, , drop = FALSE]), 0))
  }
})

test_that("rings run counter-clockwise, and the median is the innermost layer's mean", {
  peeled <- convex_layers(seven)
  expect_identical(peeled$rings, list(1:4, 5:7))
  expect_identical(peeled$areas, c(36, 3))
  expect_identical(median(peeled), c(x = 3, y = 3))
})

test_that("the options decide ties", {
  xy <- cbind(c(0, 2, 4, 0, 0), c(0, 0, 0, 4, 4))
  expect_identical(convex_layers(xy)$layer, c(1L, 2L, 1L, 1L, 1L))
  expect_identical(convex_layers(xy, collinear = "boundary")$layer, rep(1L, 5))
  expect_identical(convex_layers(xy, duplicates = "one")$layer, c(1L, 2L, 1L, 1L, 2L))
  expect_identical(convex_layers(1:3, c(0.1, 0.2, 0.3))$layer, c(1L, 1L, 1L))
  expect_identical(convex_layers(1:3, c(0.1, 0.2, 0.3), resolution = c(0, 0.1))$layer, c(1L, 2L, 1L))
})

test_that("points past max_layers are infinitely deep, and no answer about them is made up", {
  peeled <- convex_layers(rbind(seven, NA), max_layers = 1, na.rm = TRUE)
  expect_identical(peeled$layer, c(1, 1, 1, 1, Inf, Inf, Inf, NA))
  expect_identical(layer_depth(peeled, c(1, 9, NA), c(1, 9, 1)), c(Inf, 0, NA))
  expect_identical(trim_layers(peeled, 0.5)$layer, 1L)
  expect_error(trim_layers(peeled, 0.4), "max_layers")
  expect_error(trim_layers(peeled, 0.5, "at_most"), "max_layers")
  expect_error(median(peeled), "max_layers")
  expect_identical(convex_layers(seven, max_layers = 1e30)$layer, seven_layers)
})

test_that("no points make no layers", {
  peeled <- convex_layers(numeric(), numeric())
  expect_identical(peeled$layer, integer())
  expect_identical(median(peeled), c(x = NA_real_, y = NA_real_))
  expect_identical(layer_depth(peeled, 1, 1), 0L)
  expect_identical(trim_layers(peeled)$layer, NA_integer_)
  expect_identical(convex_layers(NA, NA, na.rm = TRUE)$layer, NA_integer_)
})

test_that("trimming follows its definition at and between the layers' own shares", {
  peeled <- convex_layers(scatter(100))
  held <- vapply(seq_along(peeled$rings), function(layer) mean(peeled$layer >= layer), 0)
  keep <- (0:100) / 100
  at_least <- trim_layers(peeled, keep)
  expect_identical(at_least$layer, vapply(keep, function(share) max(which(held >= share)), 0L))
  expect_identical(at_least$share, held[at_least$layer])
  expect_identical(at_least$area, peeled$areas[at_least$layer])
  at_most <- trim_layers(peeled, keep, "at_most")
  expect_identical(at_most$layer, vapply(keep, function(share) which(held <= share)[1], 0L))
})

test_that("depth counts closed hulls, for few queries and for many", {
  xy <- lattice(3000, 40)
  queries <- as.matrix(expand.grid(0:41, 0:41))
  for (collinear in c("vertices", "boundary")) {
    for (duplicates in c("together", "one_per_layer")) {
      peeled <- convex_layers(xy, collinear = collinear, duplicates = duplicates)
      contained <- lapply(peeled$rings, function(ring) ring_contains(xy[ring, , drop = FALSE], queries))
      expected <- Reduce(`+`, contained, 0L)
      for (size in rep(c(1, 3, 12), 8)) {
        rows <- sample(nrow(queries), size)
        forget_recent()
        expect_identical(layer_depth(peeled, queries[rows, , drop = FALSE]), expected[rows])
      }
      for (i in 1:2) expect_identical(layer_depth(peeled, queries), expected)
    }
  }
})

test_that("depth goes through batches, and rounds its queries", {
  xy <- scatter(40000)
  peeled <- convex_layers(xy)
  expect_identical(layer_depth(peeled, xy), peeled$layer)
  expect_identical(layer_depth(convex_layers(seven, resolution = 1), c(6.4, 6.5), c(3, 3)), 1:0)
})

test_that("a result that is asked repeatedly gets an index, which answers for no other", {
  xy <- scatter(5000)
  peeled <- convex_layers(xy)
  layer_depth(peeled, 0, 0)
  expect_null(recent$index)
  expect_identical(vapply(1:50, function(i) layer_depth(peeled, xy[i, 1], xy[i, 2]), 0L), peeled$layer[1:50])
  expect_type(recent$index, "externalptr")
  expect_identical(layer_depth(convex_layers(xy + 100), 0, 0), 0L)
  expect_null(recent$index)
})

test_that("bad options are errors that name them", {
  bad <- list(
    collinear = "edges", collinear = 1, duplicates = NA, engine = c("auto", "auto"), max_layers = 0, max_layers = 1.5,
    max_layers = NA, max_layers = factor(3), resolution = -1, resolution = 1:3, resolution = "1", progress = "yes",
    na.rm = NA
  )
  for (i in seq_along(bad)) expect_error(do.call(convex_layers, c(list(seven), bad[i])), names(bad)[i])
  expect_error(convex_layers(seven, colour = 1), "unused argument \\(colour = 1\\)")
  expect_error(trim_layers(convex_layers(seven), 95), "keep")
  expect_error(layer_depth(seven, 1, 1), "convex_layers")
})
