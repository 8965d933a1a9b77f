test_that("every form is read as xy.coords reads it", {
  x <- seven[, 1]
  y <- seven[, 2]
  forms <- list(
    seven, cbind(seven, 1), seven[, 1, drop = FALSE], as.data.frame(seven), list(y = y, x = x), y ~ x, log1p(y) ~ I(-x),
    complex(real = x, imaginary = y), y, as.integer(y), y > 2, ts(y, start = 1990), ts(seven, frequency = 4),
    list(x = as.Date("2020-01-01") + x, y = y), list(x = as.POSIXlt(.POSIXct(x, "UTC")), y = y)
  )
  read <- function(form) if (is.mts(form)) suppressWarnings(convex_layers(form)) else convex_layers(form)
  for (form in forms) expect_identical(read(form)[c("x", "y")], xy.coords(form)[c("x", "y")])
  expect_identical(convex_layers(x, y)$layer, seven_layers)
})

test_that("a formula finds its variables in data", {
  frame <- data.frame(name = letters[1:7], b = seven[, 2], a = seven[, 1])
  expect_identical(convex_layers(b ~ a, frame)$x, frame$a)
  expect_identical(median(convex_layers(b ~ a, data = frame)), c(a = 3, b = 3))
  expect_identical(convex_layers(frame["a"], frame["b"])$layer, seven_layers)
  expect_error(convex_layers(~a, frame), "two sides")
  expect_error(convex_layers(seven, data = frame), "formula")
})

test_that("incomplete rows are an error that names the first, or keep their places", {
  xy <- rbind(seven[1:2, ], c(NA, 1), seven[3:7, ], c(1, NaN))
  expect_error(convex_layers(xy), "row 3 has a missing")
  peeled <- convex_layers(xy, na.rm = TRUE)
  expect_identical(peeled$layer, c(1L, 1L, NA, 1L, 1L, 2L, 2L, 2L, NA))
  expect_identical(peeled$rings, list(c(1L, 2L, 4L, 5L), 6:8))
  expect_identical(trim_layers(peeled, 0.4)$share, 3 / 7)
  expect_identical(layer_depth(peeled, xy), peeled$layer)
})

test_that("values out of range name their row, and the largest doubles are in range", {
  expect_error(convex_layers(c(NA, 1, -Inf), 1:3, na.rm = TRUE), "row 3 has an infinite")
  expect_error(convex_layers(c(1, 1e300), 1:2, resolution = 1e-10), "row 2 is too large")
  expect_error(layer_depth(convex_layers(seven), c(1, Inf), 1:2), "row 2 has an infinite")
  expect_identical(convex_layers(seven * 2^1021)$layer, seven_layers)
})

test_that("factors, strings and other misfits are refused in every form", {
  for (bad in list(factor(c(10, 20, 5)), c("10", "20", "5"), as.raw(1:3))) {
    expect_error(convex_layers(bad), "must be numeric")
    expect_error(convex_layers(1:3, bad), "`y` must be numeric")
    expect_error(convex_layers(data.frame(a = 1:3, b = bad)), "`b` must be numeric")
    expect_error(convex_layers(list(x = bad, y = 1:3)), "`x` must be numeric")
    expect_error(convex_layers(seq_len(3) ~ bad), "`bad` must be numeric")
  }
  expect_error(convex_layers(matrix("1", 2, 2)), "must be numeric")
  expect_error(convex_layers(1:3, 1:2), "3 values")
  expect_error(convex_layers(list(1, 2)), "components")
  expect_error(convex_layers(NULL), "NULL")
  expect_identical(convex_layers(data.frame(seven, name = letters[1:7]))$layer, seven_layers)
})

test_that("integer64 is read exactly or not at all", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64(c("-3", "9007199254740992", NA))
  expect_identical(convex_layers(big, 1:3, na.rm = TRUE)$x, c(-3, 2^53, NA))
  expect_identical(convex_layers(data.frame(1:3, big), na.rm = TRUE)$y, c(-3, 2^53, NA))
  expect_identical(convex_layers(cbind(big, big), na.rm = TRUE)$y, c(-3, 2^53, NA))
  for (digits in c("9007199254740993", "9223372036854775807")) {
    expect_error(convex_layers(bit64::as.integer64(c("1", digits)), 1:2), "row 2 of `x`")
  }
})

test_that("text names the row that made it so", {
  frame <- utils::read.csv(text = "a,b\n1,2\n2,\n3,n/a")
  expect_error(convex_layers(frame), "`b` must be numeric, not text: row 3 is \"n/a\"")
  expect_error(pare(factor(c("1", "2,5")), 1:2), "not a factor: row 2")
})

test_that("an option in the place of y is never read as points, or ignored", {
  frame <- as.data.frame(seven)
  for (points in list(seven, frame, as.list(frame))) expect_error(pare(points, 0.9), "by name")
  expect_error(pare(y ~ x, data = frame, 0.9), "only a formula")
  expect_error(convex_layers(data.frame(a = I(seven), b = I(seven))), "one number in each row")
})

test_that("new points are read by the names that were peeled, and a bare vector is one point", {
  frame <- data.frame(id = 1:7, north = seven[, 2] + 100, east = seven[, 1])
  peeled <- convex_layers(frame, north ~ east)
  for (table in list(frame, frame[2:3], as.matrix(frame), unname(frame[3:2]))) {
    expect_identical(layer_depth(peeled, table), seven_layers)
  }
  expect_doubt(layer_depth(convex_layers(frame$east, frame$north), cbind(y = 3, x = 103)), 2L, "order")
  expect_identical(layer_depth(peeled, median(peeled)), 2L)
  expect_error(layer_depth(peeled, 1:3), "one \\(x, y\\)")
})

test_that("dates and times come back as they were, and their units are not mixed", {
  frame <- data.frame(x = as.Date("2020-01-01") + seven[, 1], y = as.difftime(seven[, 2], units = "hours"))
  peeled <- convex_layers(frame)
  expect_identical(as.data.frame(peeled), cbind(frame, layer = seven_layers))
  expect_output(print(peeled), "(2020-01-04, 3 hours)", fixed = TRUE)
  expect_identical(layer_depth(peeled, frame), seven_layers)
  expect_error(layer_depth(peeled, as.POSIXct(frame$x), frame$y), "POSIXct, but was a Date")
  times <- .POSIXct(seven[, 1], "Asia/Tokyo")
  expect_identical(as.data.frame(pare(as.POSIXlt(times), seven[, 2]))$x, times)
})
