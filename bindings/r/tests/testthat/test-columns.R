first_two_area <- function(table) chull_area(cbind(table[[1]], table[[2]]))

test_that("row numbers or an id among the first two columns are read, with a warning", {
  reread <- function(table) utils::read.csv(text = utils::capture.output(utils::write.csv(table)))
  tables <- list(
    reread(cars), reread(cars[c(9, 3, 30, 41), ]), reread(stats::setNames(cars, c("X", "Y"))),
    reread(data.frame(seven)[2:1]),
    cbind(V1 = 50:1, cars), cbind(...1 = 50:1, cars), cbind(n = 0:49, cars), cbind(id = 1:2, cars),
    cbind(AnimalID = 7:8, cars), cbind(tag_no = c(7, 9), cars), cbind(cars[1], id = 1:5, cars[2]),
    cbind(turtle = rep(c(101, 102), 25), cars), stats::setNames(cbind(50:1, cars), c("", "a", "b")),
    data.frame(X = 1:3, a = c(1, 5, 2), b = c("1", "n/a", "3"))
  )
  for (door in doors) {
    for (table in tables) expect_doubt(door(table), first_two_area(table), "first two.*row numbers or an id.*formula")
    expect_doubt(door(unname(cbind(1:7, seven))), chull_area(cbind(1:7, seven[, 1])), "row numbers")
    expect_doubt(door(unname(t(seven))), 0, "two rows")
  }
})

test_that("coordinates that are not the first two columns draw a warning", {
  for (names in list(c("x", "y"), c("Lat", "Long"), c("location.long", "location.lat"), c("UTM_E", "UTM_N"))) {
    table <- cbind(seven_frame / 2, stats::setNames(data.frame(seven), names))
    for (door in doors) expect_doubt(door(table), 9, "look like the coordinates")
  }
  for (door in doors) expect_doubt(door(seven[, 2:1]), 36, "other way round")
})

test_that("ordinary tables draw no warning", {
  tables <- list(
    cars, iris, quakes, mtcars, trees, faithful, USArrests, attitude, stackloss, as.data.frame(volcano),
    data.frame(day = 1:5, count = c(3, 1, 4, 1, 5)),
    data.frame(id = 1:7, seven[, 2]), data.frame(day = 1:7, seven_frame),
    data.frame(a = 1:7, b = seven[, 2], c = "text"),
    data.frame(x = 1:7, y = seven[, 2], z = 0), data.frame(X = 1:7, Y = seven[, 2], Z = 0), data.frame(seven, id = 1:7),
    as.data.frame(unname(cbind(seven, 1))), data.frame(acid = seven[, 1], humid = seven[, 2], z = 1),
    data.frame(lon = seven[, 1], lat = seven[, 2], x = 1, y = 2), cbind(seven_frame, value.x = 1, value.y = 2),
    stats::setNames(cbind(seven_frame, 1), c("caf\xe9", NA, ""))
  )
  for (door in doors) for (table in tables) expect_quietly(door(table), first_two_area(table))
})

test_that("tibbles and data.tables are tables", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  for (convert in list(tibble::as_tibble, data.table::as.data.table)) {
    table <- convert(seven_frame)
    for (door in doors) {
      expect_quietly(c(door(table), door(mass ~ speed, table), door(table[, 1], table[, 2])), rep(36, 3))
      expect_warning(door(convert(cbind(id = 1:7, seven_frame))), "`id`")
    }
    expect_quietly(layer_depth(convex_layers(seven_frame), table[, 2:1]), seven_layers)
    expect_identical(convex_layers(convert(cbind(g = 1, seven_frame)), by = "g")$layer, seven_layers)
  }
})

test_that("a misspelt y or by draws a warning, and one that is NULL on purpose does not", {
  lost <- cars$distance
  alone <- chull_area(cbind(1:50, cars$speed))
  for (job in jobs) {
    expect_warning(job(cars$speed, cars$distance), "`y` is NULL.*cars\\$distance")
    expect_warning(job(cars$speed, lost), "`lost` misspelt")
    expect_warning(job(cars, by = cars[["maker"]]), "`by` is NULL.*maker")
    wrapper <- function(x, y = NULL, by = NULL) job(x, y, by = by)
    expect_silent(list(wrapper(cars$speed), job(cars$speed, NULL), job(cars, lost), job(cars, by = lost)))
  }
  expect_doubt(convex_layers(cars$speed, lost)$areas[1], alone, "NULL")
  expect_warning(layer_depth(convex_layers(cars), cars$speed[1:2], cars$distance[1:2]), "`y` is NULL")
})

test_that("a formula with more terms than axes is computed, with a warning", {
  scale <- 2
  for (door in doors) {
    expect_doubt(door(mpg ~ wt + hp, mtcars), chull_area(with(mtcars, cbind(wt + hp, mpg))), "wt \\+ hp.*I\\(")
    formulas <- c(mpg ~ wt * hp, mpg ~ wt - hp, mpg ~ wt + hp + 1, mpg + hp ~ wt, mtcars$mpg ~ mtcars$wt + mtcars$hp)
    for (formula in formulas) {
      expect_warning(door(formula, mtcars), "terms")
    }
    for (formula in c(mpg ~ I(wt + hp), mpg ~ wt / 1000, mpg ~ wt * scale, mpg ~ wt - mean(wt), mpg / hp ~ -wt)) {
      expect_silent(door(formula, mtcars))
    }
    expect_error(door(mpg ~ ., mtcars), "one column for each axis")
    expect_error(door(mpg ~ weight, mtcars), "no column `weight`, only `mpg`, `cyl`")
    expect_error(door(mpg ~ time, mtcars), "no column `time`")
    expect_error(door(b ~ a, utils::read.csv(text = "a;b\n1;2")), "separator")
  }
})

test_that("series that lose their times draw a warning", {
  for (door in doors) {
    expect_warning(door(ts(seven)), "only the first of 2 series")
    expect_doubt(door(ts(seven[, 1], start = 1), ts(seven[, 2], start = 2)), 36, "different times")
    expect_quietly(door(ts(seven[, 1]), ts(seven[, 2])), 36)
    expect_warning(door(structure(seven[, 1], index = 11:17, class = "zoo")), "for its times")
  }
})

test_that("a source is read once, or refused", {
  source <- new.env()
  reads <- 0
  makeActiveBinding("rows", function() seven_frame[sample(7 + 0 * (reads <<- reads + 1)), ], source)
  lazy <- structure(list(src = NULL), class = c("tbl_sql", "tbl_lazy", "tbl"))
  speed <- mass <- 1:3
  for (door in doors) {
    reads <- 0
    expect_identical(c(door(rows$mass ~ rows$speed + 0, source), reads), c(36, 1))
    expect_error(door(lazy), "collect")
    expect_error(door(mass ~ speed, lazy), "collect")
    expect_error(door(stdin()), "yet to be read")
  }
  peeled <- convex_layers(seven_frame)
  expect_identical(sort(layer_depth(peeled, rows$mass ~ rows$speed, source)), seven_layers)
  expect_error(layer_depth(peeled, lazy), "collect")
})

test_that("a table that is edited in place during a call changes nothing", {
  skip_if_not_installed("data.table")
  for (job in jobs) {
    table <- data.table::as.data.table(cars)
    expect_identical(job(table, progress = function(...) data.table::setorderv(table, "dist", -1)), job(cars))
    table <- data.table::as.data.table(cars)
    result <- job(table)
    data.table::setnames(table, c("a", "b"))
    data.table::setorderv(data.table::setDT(as.data.frame(result)), "y", -1)
    expect_identical(result, job(cars))
  }
})
