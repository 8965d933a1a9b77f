test_that("results print, summarise and convert", {
  peeled <- convex_layers(rbind(seven, NA), na.rm = TRUE)
  expect_identical(
    capture.output(peeled),
    c("Convex layers: 7 points in 2 layers", "Coordinates: (x, y)", "Median: (3, 3)", "Left out: 1 incomplete row")
  )
  expect_identical(
    summary(peeled)$layers,
    data.frame(layer = 1:2, points = 4:3, held = c(7L, 3L), share = c(1, 3 / 7), area = c(36, 3))
  )
  expect_identical(as.data.frame(peeled), data.frame(rbind(seven, NA), layer = c(seven_layers, NA)))
  expect_output(print(convex_layers(seven, max_layers = 1)), "Not peeled: 3 deeper points")
  expect_output(print(summary(convex_layers(scatter(2000)))), "2,000 points.*12 of \\d+ rows")
  expect_output(print(summary(convex_layers(numeric(), numeric()))), "0 points in 0 layers$")

  pared <- pare(rbind(seven, c(20, 3), c(3, 60)), keep = 7 / 9)
  expect_output(print(summary(pared)), "7 of 9 points kept\n.*\nArea: 36, with 4 corners")
  steps <- data.frame(step = 0:2, row = c(NA, 9:8), share = 9:7 / 9, area = c(613.5, 78, 36))
  expect_identical(summary(pared)$steps, steps)
})

test_that("plots draw the points and closed outlines", {
  peeled <- convex_layers(seven)
  points <- list(x = seven[, 1], y = seven[, 2])
  square <- list(x = c(0, 6, 6, 0, 0), y = c(0, 0, 6, 6, 0))
  triangle <- list(x = c(2, 4, 3, 2), y = c(2, 2, 5, 2))
  expect_identical(drawn(plot(peeled)), list(points, square, triangle))
  expect_identical(drawn(plot(peeled, layers = 2:3, xlab = "a", pch = 1, col = "red")), list(points, triangle))
  expect_identical(drawn(plot(convex_layers(seven + 0.2, resolution = 1), layers = 1)), list(points, square))
  expect_identical(drawn({
    plot.new()
    plot(peeled, add = TRUE)
  }), list(square, triangle))

  pared <- pare(rbind(seven, c(20, 3)), keep = 7 / 8)
  expect_identical(drawn(plot(pared))[[2]], square)
  expect_identical(drawn(plot(pared, which = "area")), list(list(x = c(1, 7 / 8), y = c(78, 36))))
})

test_that("digits are obeyed", {
  xy <- seven * 1.23456789
  for (result in list(convex_layers(xy), summary(convex_layers(xy)))) {
    expect_output(print(result, digits = 2), "Median: (3.7, 3.7)", fixed = TRUE)
  }
  for (result in list(pare(xy), summary(pare(xy)), enclose(xy), enclose(xy, keep = 1:0), pare(xy, by = rep(1, 7)))) {
    expect_output(print(result, digits = 3), "54.9\\b")
    expect_false(any(grepl("54.8", capture.output(print(result, digits = 3)))))
    expect_output(print(result), "54.86968")
  }
})
