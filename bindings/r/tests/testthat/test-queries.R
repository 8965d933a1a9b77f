peeled <- convex_layers(seven_frame)
named <- function(table, ...) stats::setNames(table, c(...))

test_that("whatever has the peeled names is read by them", {
  queries <- list(
    seven_frame[2:1], cbind(id = 1:7, seven_frame[2:1]), as.matrix(seven_frame[2:1]), as.list(seven_frame[2:1])
  )
  for (query in queries) {
    expect_quietly(layer_depth(peeled, query), seven_layers)
  }
  expect_quietly(layer_depth(peeled, c(mass = 103, speed = 3)), 2L)
})

test_that("columns with no names, or unrelated ones, are read in order without a word", {
  for (names in list(NULL, c("x", "y"), c("a", "b"), c("Speed", "MASS"), c("speed", "mass_kg"), c("speed", ""))) {
    expect_quietly(layer_depth(peeled, named(seven_frame, names)), seven_layers)
    expect_quietly(layer_depth(peeled, named(c(3, 103), names)), 2L)
  }
  for (names in list(c("X1", "X2"), c("V1", "V2"), c("n", "mean"), c("short", "long"), c("x1", "y1"))) {
    for (xy in list(seven, unname(seven))) {
      expect_quietly(layer_depth(convex_layers(xy), named(data.frame(seven), names)), seven_layers)
    }
  }
  expect_quietly(layer_depth(convex_layers(unname(seven)), c(t = 3, x = 3)), 2L)
  expect_quietly(layer_depth(peeled, as.data.frame(peeled)), seven_layers)
  expect_quietly(
    layer_depth(convex_layers(quakes), data.frame(x = -21, y = 181)), layer_depth(convex_layers(quakes), -21, 181)
  )
  expect_quietly(
    layer_depth(convex_layers(named(seven_frame, "long", "lat")), named(seven_frame, "lon", "latitude")), seven_layers
  )
})

test_that("names that contradict the axes draw a warning, and are still read in order", {
  for (names in list(c("mass", "pace"), c("MASS", "SPEED"), c("y", "x"), c("height", "speed"))) {
    expect_doubt(layer_depth(peeled, named(seven_frame, names)), seven_layers, "another order")
  }
  expect_doubt(layer_depth(peeled, named(seven_frame, "speed", "height")), seven_layers, "no column `mass`")
  expect_doubt(layer_depth(peeled, seven_frame["mass"]), c(1L, 1L, 1L, 1L, 1L, 1L, 0L), "only one column")
  expect_warning(layer_depth(peeled, cbind(id = 1:7, named(seven_frame, "a", "b"))), "`id` looks like")
  expect_doubt(layer_depth(peeled, speed ~ mass, named(seven_frame, "mass", "speed")), seven_layers, "other order")
  expect_doubt(layer_depth(peeled, seven_frame$mass, seven_frame$speed), integer(7), "other order")

  degrees <- convex_layers(named(seven_frame, "long", "lat"))
  expect_warning(layer_depth(degrees, c(Latitude = 103, Longitude = 3)), "another order")
  expect_warning(layer_depth(degrees, c(easting = 3, northing = 103)), "degrees")
  expect_warning(layer_depth(convex_layers(unname(seven)), c(lat = 1, lon = 1)), "another order")
})

test_that("a formula's transform is repeated on a table with its variables", {
  shift <- -2
  formulas <- c(
    log(dist) ~ log(speed), sqrt(dist) ~ speed, dist ~ I(shift^2 * speed / 3), I(dist / speed) ~ log(speed, base = 3),
    cars$dist ~ cars[["speed"]]
  )
  for (formula in formulas) {
    logged <- convex_layers(formula, cars)
    for (query in list(cars[2:1], as.matrix(cars), as.list(cars))) {
      expect_quietly(layer_depth(logged, query), logged$layer)
    }
    expect_quietly(layer_depth(logged, logged$x, logged$y), logged$layer)
    expect_quietly(layer_depth(logged, formula, cars), logged$layer)
    expect_quietly(layer_depth(logged, median(logged)), layer_depth(logged, unname(median(logged))))
  }
  logged <- convex_layers(formulas[[1]], cars)
  expect_quietly(layer_depth(logged, unlist(cars[20, 2:1])), logged$layer[20])
  expect_error(layer_depth(logged, data.frame(speed = "fast", dist = 1)), "`speed` must be numeric")
  expect_warning(layer_depth(logged, dist ~ speed, cars), "transform is not applied")
  expect_warning(layer_depth(logged, data.frame(speed = 1, distance = 1)), "transform is not applied to `speed`")
})

test_that("a transform that cannot be repeated on other rows draws a warning", {
  sqrt <- function(values) values
  for (formula in c(dist ~ scale(speed), dist ~ speed - mean(speed), rank(dist) ~ speed, dist ~ sqrt(speed))) {
    expect_warning(layer_depth(convex_layers(formula, cars), cars[1:3, ]), "transform is not applied")
  }
})

test_that("a stored transform can call nothing else", {
  logged <- convex_layers(log(dist) ~ speed, cars)
  logged$transforms[2] <- "nchar(dist)"
  expect_error(layer_depth(logged, cars), "nchar")
})
