skip_if_not_installed("sf")

test_that("sf points are read, and other geometries refused", {
  expect_identical(convex_layers(as_sf(cbind(seven, z = 7:1)))$layer, seven_layers)
  expect_identical(layer_depth(convex_layers(seven), sf::st_point(c(3, 3))), 2L)
  expect_identical(convex_layers(as_sf(seven)[0, ])$n, 0L)

  gappy <- sf::st_sfc(sf::st_point(c(1L, 2L)), sf::st_point())
  expect_error(convex_layers(gappy), "row 2 has a missing")
  expect_identical(convex_layers(gappy, na.rm = TRUE)$layer, c(1L, NA))
  expect_error(convex_layers(sf::st_sfc(sf::st_point(c(1, 2)), sf::st_linestring(seven))), "row 2 is not a POINT")
  expect_error(layer_depth(convex_layers(as_sf(seven)), as_sf(seven, 4326)), "reference system")
})

test_that("hulls become valid geometries in the points' system", {
  hulls <- sf::st_as_sf(convex_layers(as_sf(rbind(seven, c(0, 0), c(3, 3), c(3, 3)))))
  expect_identical(as.character(sf::st_geometry_type(hulls)), c("POLYGON", "POLYGON", "POINT"))
  expect_true(all(sf::st_is_valid(hulls)))
  expect_equal(as.numeric(sf::st_area(hulls)), hulls$area)
  expect_true(sf::st_crs(hulls) == sf::st_crs(32631))

  expect_identical(sf::st_as_text(sf::st_as_sf(pare(1:2, 3:4))$geometry), "LINESTRING (1 3, 2 4)")
  expect_true(sf::st_is_empty(sf::st_as_sf(pare(seven, keep = 0))))
})

test_that("a reference system goes out with every kind of result", {
  for (job in jobs) {
    results <- list(job(as_sf(seven)), job(as_sf(seven), by = rep(1:2, 4:3)), job(seven, crs = 32631))
    for (result in results) expect_identical(sf::st_crs(sf::st_as_sf(result))$epsg, 32631L)
    expect_identical(sf::st_crs(sf::st_as_sf(job(seven), crs = 32631))$epsg, 32631L)
    expect_doubt(sf::st_crs(sf::st_as_sf(results[[1]], crs = 4326))$epsg, 32631L, "st_transform")
    expect_error(job(as_sf(seven), crs = 4326), "st_transform")
    expect_error(job(seven, crs = "nowhere"), "`crs` is not")
  }
})

test_that("a stated system that does not suit the points draws a warning", {
  expect_warning(sf::st_as_sf(pare(quakes), crs = 4326), "east first")
  expect_warning(pare(lat ~ long, quakes, crs = 32631), "seem to be in degrees")
  expect_warning(pare(seven * 1e5, crs = 4326), "beyond 360")
  expect_warning(pare(in_unit(1:3, "km"), in_unit(1:3, "km"), crs = 32631), "its unit is m")
  expect_silent(pare(lat ~ long, quakes, crs = 4326))
})

test_that("areas in stated units are those that sf measures", {
  for (crs in list(32631, 2263, "+proj=utm +zone=31 +units=km", "EPSG:7405")) {
    hulls <- sf::st_as_sf(enclose(as_sf(seven * 100, crs), keep = c(1, 0.5)), units = "ha")
    expect_equal(hulls$area, as.numeric(in_unit(sf::st_area(hulls), "ha")))
  }
  expect_identical(sf::st_as_sf(convex_layers(seven * 100), crs = 32631, units = "ha")$area, c(36, 3))
  expect_warning(summary(pare(as_sf(seven, 3857)), units = "ha"), "Mercator")
})

test_that("square degrees say so, and are not converted", {
  degrees <- as_sf(seven, 4326)
  printed <- list(pare(degrees), enclose(degrees), enclose(degrees, keep = 1:2 / 2), convex_layers(degrees, by = 1:7))
  for (job in jobs) {
    printed <- c(printed, list(summary(job(degrees))))
    expect_error(sf::st_as_sf(job(degrees), units = "ha"), "degrees; project them first")
  }
  for (result in printed) expect_output(print(result), "square degrees")
  expect_output(print(pare(as_sf(seven))), "Area: 36 square m,")
})

test_that("steps and new points with units are put in those of the system", {
  for (door in doors) expect_quietly(door(as_sf(1000 * seven + 1:7), resolution = in_unit(1, "km")), 36e6)
  expect_quietly(layer_depth(convex_layers(as_sf(1000 * seven)), in_unit(3, "km"), in_unit(3, "km")), 2L)
})

test_that("attributes and geometry are not taken for each other", {
  places <- sf::st_sf(seven_frame, geometry = as_sf(seven[7:1, ])$geometry)
  by_attributes <- convex_layers(mass ~ speed, places)
  expect_quietly(layer_depth(by_attributes, places), seven_layers)
  expect_warning(layer_depth(by_attributes, places$geometry), "attributes were peeled")
  expect_quietly(layer_depth(convex_layers(places), places), rev(seven_layers))
  expect_warning(layer_depth(convex_layers(places), seven_frame), "geometry was peeled")
  for (door in doors) expect_doubt(door(as.data.frame(places)), 36, "has a geometry")

  expect_warning(layer_depth(convex_layers(lat ~ long, quakes), places), "degrees")
  expect_warning(layer_depth(convex_layers(quakes), as_sf(seven, 4326)), "longitude first")
  expect_warning(layer_depth(convex_layers(places), c(lon = 1, lat = 1)), "degrees")
  copied <- sf::st_as_sf(seven_frame, coords = 1:2, crs = 32631, remove = FALSE)
  expect_identical(pare(mass ~ speed, copied)$crs, sf::st_crs(copied))
})

test_that("sp's points are read as sf's are", {
  skip_if_not_installed("sp")
  bare <- sp::SpatialPoints(seven)
  full <- sf::as_Spatial(sf::st_sf(seven_frame, g = rep(1:2, 4:3), geometry = as_sf(seven)$geometry))
  for (door in doors) {
    expect_quietly(c(door(bare), door(full), door(mass ~ speed, full)), rep(36, 3))
    expect_error(
      door(sf::as_Spatial(sf::st_as_sf(pare(seven)))), "SpatialPolygonsDataFrame does not hold single points"
    )
  }
  expect_identical(summary(pare(full, keep = 1, by = "g"), units = "m2")$area, c(36, 3))
  for (peeled in list(convex_layers(seven), convex_layers(as_sf(seven)))) {
    for (query in list(bare, full)) expect_quietly(layer_depth(peeled, query), seven_layers)
  }
  expect_quietly(layer_depth(convex_layers(seven_frame), full), seven_layers)
  expect_error(layer_depth(convex_layers(as_sf(seven, 4326)), full), "reference system")
})

test_that("each hull of each group is a row", {
  keys <- rep(c("b", "a", "c"), c(7, 2, 1))
  xy <- rbind(seven, c(1, 1), c(2, 2), c(5, 5))
  hulls <- sf::st_as_sf(convex_layers(xy, by = keys))
  expect_identical(
    paste(hulls$group, hulls$layer, sf::st_geometry_type(hulls)),
    c("a 1 LINESTRING", "b 1 POLYGON", "b 2 POLYGON", "c 1 POINT")
  )
  hulls <- sf::st_as_sf(enclose(xy, keep = c(1, 0.4), by = keys))
  expect_identical(hulls$group, rep(c("a", "b", "c"), each = 2))
  expect_equal(sf::st_area(hulls), hulls$area)
  for (job in jobs) expect_identical(nrow(sf::st_as_sf(job(numeric(), numeric(), by = character()))), 0L)
})
