hours <- function(values) as.difftime(values, units = "hours")

test_that("a step of time is put in its axis's unit", {
  days <- as.Date("2020-01-01") + seven[, 1] + 0.2
  times <- .POSIXct(3600 * seven[, 1] + 1:7, "Asia/Tokyo")
  for (door in doors) {
    expect_quietly(door(times, seven[, 2], resolution = hours(1:0)), 3600 * 36)
    expect_quietly(door(days, seven[, 2] + 0.2, resolution = list(hours(24), 1)), 36)
    expect_quietly(door(hours(seven[, 1] + 0.2), hours(seven[, 2]), resolution = as.difftime(60, units = "mins")), 36)
    expect_doubt(door(times, seven[, 2], resolution = hours(1)), 3600 * 36, "`y` has no units.*list\\(")
    expect_error(door(days, seven[, 2], resolution = days[1]), "span of time")
    expect_error(door(seven, resolution = list(1:2, 1)), "one step or two")
  }
})

test_that("named steps go to their axes", {
  steps <- function(job, resolution) job(cars, resolution = resolution)$options$resolution
  for (job in jobs) {
    for (resolution in list(c(dist = 10, speed = 1), c(y = 10, x = 1), list(dist = 10, speed = 1), c(a = 1, b = 10))) {
      expect_quietly(steps(job, resolution), c(1, 10))
    }
    expect_doubt(steps(job, c(dist = 10)), c(10, 10), "both axes")
    expect_doubt(steps(job, c(dist = 10, pace = 1)), c(10, 1), "order")
  }
})

test_that("new times are the same instants in any zone, and new spans are converted", {
  times <- .POSIXct(seven[, 1], "Asia/Tokyo")
  peeled <- convex_layers(times, hours(seven[, 2]))
  minutes <- as.difftime(60 * seven[, 2], units = "mins")
  expect_quietly(layer_depth(peeled, as.POSIXlt(times, tz = "America/Lima"), minutes), seven_layers)
  expect_error(layer_depth(peeled, as.Date(times), minutes), "is a Date, but was a POSIXct.*time zone")
  expect_error(layer_depth(peeled, minutes, minutes), "is in mins, but was a POSIXct")
})

test_that("areas in stated units are refused without lengths, and names alone can say degrees", {
  expect_error(summary(pare(cars), units = "ha"), "units are unknown; give .*`crs`")
  expect_error(summary(pare(hours(1:3), hours(1:3)), units = "ha"), "in hours, not a length")
  expect_error(summary(pare(lat ~ long, quakes), units = "ha"), "degrees; project")
  expect_output(print(pare(lat ~ long, quakes)), "square degrees")
  expect_output(print(pare(lat ~ long, quakes * 1000)), "Area: \\d+, with")
})

skip_if_not_installed("units")

test_that("new points and steps are put in the units that were peeled", {
  km <- data.frame(east = in_unit(seven[, 1] * 3 / 2 / 1000, "km"), north = in_unit(seven[, 2], "km"))
  peeled <- convex_layers(km)
  expect_output(print(peeled), "(east [km], north [km])", fixed = TRUE)
  # 9 m must become 0.009 km to the last bit, or these corners would fall outside.
  expect_quietly(layer_depth(peeled, in_unit(seven[, 1] * 3 / 2, "m"), in_unit(seven[, 2] * 1e5, "cm")), seven_layers)
  expect_quietly(layer_depth(peeled, peeled$x, peeled$y), seven_layers)
  expect_error(layer_depth(peeled, in_unit(1, "s"), 1), "`x` is in s, but was in km")
  for (door in doors) {
    expect_quietly(door(in_unit(seven[, 1] + 0.2, "km"), km$north, resolution = in_unit(1000, "m")), 36)
    expect_error(door(km, resolution = hours(1)), "in hours, but the unit of `east` is km")
  }
})

test_that("a place on a scale minds its zero, and a step does not", {
  peeled <- convex_layers(in_unit(seven[, 1], "degC"), seven[, 2], resolution = list(in_unit(0.5, "K"), 0))
  expect_equal(peeled$options$resolution, c(0.5, 0))
  expect_identical(layer_depth(peeled, in_unit(c(276.15, 3), "K"), c(3, 3)), c(2L, 0L))
})

test_that("areas come in stated units", {
  mixed <- data.frame(in_unit(seven[, 1], "km"), in_unit(seven[, 2], "m"))
  expect_identical(summary(convex_layers(mixed), units = "m2")$layers$area, c(36000, 3000))
  expect_identical(summary(pare(mixed, keep = 1), units = "ha")$steps$area, 3.6)
  expect_output(print(summary(pare(mixed, keep = 1), units = "ha")), "Area: 3.6 ha.*Areas are in ha")
  expect_identical(summary(enclose(mixed, keep = 1), units = "km2")$area, 0.036)
  expect_equal(summary(enclose(mixed, keep = 1, by = rep(1, 7)), units = "acre")$area, 8.8958, tolerance = 1e-5)
  for (units in list("km", "furlongs squared", 1, c("ha", "ha"))) {
    expect_error(summary(pare(mixed), units = units), "`units`")
  }
})
