test_that("results saved in format 1 still answer", {
  # Release 1.1.0 made it. Never remake it.
  xy <- rbind(seven, NA, c(20, 3))
  days <- as.Date("2020-01-01") + seven[, 1]
  saved <- readRDS(test_path("saved", "version-1.rds"))
  expect_identical(as.data.frame(saved$layers), data.frame(xy, layer = c(seven_layers, NA, 1L)))
  expect_identical(layer_depth(saved$layers, c(3, 20.2, 21), c(3, 3, 3)), 2:0)
  expect_identical(median(saved$layers), c(x = 3, y = 3))
  expect_identical(trim_layers(saved$layers, c(0.5, 0.3))$area, c(78, 3))
  expect_length(drawn(plot(saved$layers)), 3)
  expect_identical(summary(saved$paring)$steps$area, c(78, 36))
  expect_identical(drawn(plot(saved$paring))[[2]]$x, c(0, 6, 6, 0, 0))
  expect_identical(as.data.frame(saved$dated)$x, days)
  expect_identical(layer_depth(saved$dated, days[1] + c(3, 9), c(3, 3)), c(Inf, 0))
})

test_that("results saved in format 2 still answer", {
  saved <- readRDS(test_path("saved", "version-2.rds"))
  expect_identical(layer_depth(saved$layers, data.frame(mass = 3, speed = c(8, 128))), c(2L, 0L))
  expect_identical(summary(saved$paring, units = "ha")$steps$area, c(7.8, 3.6))
  expect_identical(layer_depth(saved$measured, 3, as.difftime(180, units = "mins")), 2L)
  expect_identical(summary(saved$enclosure)$area, c(36, 78))
  expect_identical(as.data.frame(saved$enclosure)$kept_0.875, c(rep(TRUE, 7), NA, FALSE))
  expect_identical(median(saved$layer_groups)["a", ], c(`log2(speed)` = 3, mass = 3))
  expect_identical(summary(saved$paring_groups)$area, c(18, 3))
  expect_identical(summary(saved$mapped, units = "ha")$area, c(36, 3))

  skip_if_not_installed("sf")
  expect_identical(sf::st_crs(sf::st_as_sf(saved$mapped))$epsg, 32631L)
  # If this fails, the layout has changed: see result_version. The text of a reference system varies with PROJ.
  without_wkt <- function(results) {
    rapply(results, function(text) sub("^PROJCRS.*", "", text), "character", how = "replace")
  }
  expect_identical(without_wkt(format_2_results()), without_wkt(saved))
})

test_that("a later format is refused", {
  peeled <- convex_layers(seven)
  peeled$version <- peeled$version + 1L
  expect_error(layer_depth(peeled, 1, 1), "later version")
  expect_error(print(peeled), "later version")
})

test_that("results are plain data, even after a query", {
  peeled <- convex_layers(seven)
  layer_depth(peeled, 1, 1)
  expect_identical(eval(str2expression(deparse(peeled, control = "exact"))), peeled)
})

test_that("results go to and from other processes", {
  xy <- scatter(500)
  peeled <- convex_layers(xy)
  cores <- if (.Platform$OS.type == "windows") 1 else 2
  expect_identical(parallel::mclapply(list(xy, xy), convex_layers, mc.cores = cores), list(peeled, peeled))
  cluster <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(cluster))
  expect_identical(parallel::clusterCall(cluster, layer_depth, peeled, xy), list(peeled$layer))
})

test_that("a result shares no coordinates with a table that may be edited in place", {
  skip_if_not(capabilities("profmem"))
  x <- seven[, 1]
  on.exit(untracemem(x))
  stored <- convex_layers(x, seven[, 2])$x
  expect_false(tracemem(stored) == tracemem(x))
})
