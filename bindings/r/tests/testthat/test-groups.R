table <- data.frame(
  g = rep(c("b", "a", "one", "two"), c(40, 30, 1, 2)), x = lattice(73, 9)[, 1], y = lattice(73, 9)[, 2]
)
table <- table[sample(73), ]

test_that("each group's answer is that of a call on its rows alone", {
  table$x[c(5, 50)] <- NA
  calls <- list(
    function(...) convex_layers(..., collinear = "boundary"), function(...) convex_layers(..., max_layers = 2),
    function(...) pare(..., keep = 0.6, resolution = 2), function(...) enclose(..., keep = c(0.9, 0.5)),
    function(...) enclose(..., keep = 0.7, method = "centroid")
  )
  for (call in calls) {
    grouped <- call(y ~ x | g, table, na.rm = TRUE)
    alone <- lapply(split(table, table$g), function(rows) call(y ~ x, rows, na.rm = TRUE))
    expect_identical(grouped$groups, alone)
    expect_identical(grouped$rows, split(1:73, table$g))
    rows <- as.data.frame(grouped)
    expect_identical(rows$group, table$g)
    expect_equal(split(rows[-3], table$g), lapply(alone, as.data.frame), ignore_attr = "row.names")
  }
})

test_that("the answers for each row are in the table's order", {
  keys <- c(1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 2)
  xy <- rbind(seven, seven + 50)[order(rep(1:7, 2)), ]
  expect_identical(convex_layers(xy, by = keys)$layer, rep(seven_layers, each = 2))
  stray <- rbind(c(90, 0), xy, c(0, 90))
  for (job in list(pare, enclose)) expect_identical(job(stray, keep = 7 / 8, by = c(1, keys, 2))$kept, 2:15)
  expect_identical(enclose(stray, keep = c(7 / 8, 1), by = c(1, keys, 2))$kept, list(`0.875` = 2:15, `1` = 1:16))
})

test_that("every way to give the groups is the same", {
  for (job in jobs) {
    expected <- job(y ~ x | g, table)
    for (by in list(table$g, "g", ~g, table["g"], list(table$g), matrix(table$g))) {
      expect_quietly(job(table, by = by), expected)
      expect_quietly(job(y ~ x, table, by = by), expected)
    }
    expect_identical(summary(job(table$x, table$y, by = table$g)), summary(expected))
  }
})

test_that("keys keep their type, and come sorted or in a factor's order", {
  day <- as.Date("2020-01-01")
  cases <- list(
    list(c(10, 9, 10), c(9, 10)), list(c(TRUE, FALSE, TRUE), c(FALSE, TRUE)), list(day + c(1, 0, 1), day + 0:1),
    list(c(0.1 + 0.2, 0.3, 0.1 + 0.2), c(0.3, 0.1 + 0.2)),
    list(.POSIXct(c(0.2, 0.1, 0.2), "UTC"), .POSIXct(1:2 / 10, "UTC")),
    list(factor(c("a", "z", "a"), c("z", "unused", "a")), factor(c("z", "a"), c("z", "a"))),
    list(c("a", "", "a"), c("", "a"))
  )
  if (requireNamespace("bit64", quietly = TRUE)) {
    ids <- bit64::as.integer64(c("-1", "-2", "-1"))
    cases <- c(cases, list(list(ids, ids[2:1])))
  }
  for (case in cases) {
    grouped <- convex_layers(1:3, 1:3, by = case[[1]])
    expect_identical(summary(grouped)$group, case[[2]])
    expect_identical(unname(grouped$rows), list(2L, c(1L, 3L)))
    expect_identical(anyDuplicated(names(grouped$groups)), 0L)
  }
})

test_that("a missing key is a missing value, and an error names the group and the table's row", {
  for (job in jobs) {
    for (keys in list(c(1, NaN, 1), c("a", NA, "a"), addNA(factor(c("a", NA, "a"))))) {
      expect_error(job(1:3, 1:3, by = keys), "row 2 has a missing group")
      expect_identical(is.na(as.data.frame(job(1:3, 1:3, by = keys, na.rm = TRUE))[[4]]), c(FALSE, TRUE, FALSE))
    }
    keys <- c("a", "a", "b")
    expect_error(job(c(1, 2, NA), 1:3, by = keys), "row 3, in group \"b\", has a missing coordinate")
    expect_error(job(c(1, 2, Inf), 1:3, by = keys), "row 3, in group \"b\", has an infinite")
    expect_error(job(c("1", "2", "?"), 1:3, by = keys), "row 3, in group \"b\", is \"\\?\"")
    expect_identical(summary(job(c(1, 2, NA), 1:3, by = keys, na.rm = TRUE))$points, c(2L, 0L))
  }
})

test_that("a rare slip in a key, or a line of totals, draws a warning", {
  with_key <- function(key, usual = "Zo\u00eb") replace(rep(c(usual, "Bo"), 10), 5, key)
  for (job in jobs) {
    for (key in c("zo\u00eb", "Zo\u00eb.", " Zo\u00eb\u00a0", "Zoe\u0308", "\uff3a\uff4f\u00eb")) {
      expect_doubt(length(job(scatter(20), by = with_key(key))$groups), 3, "at row 5, looks like a slip")
    }
    expect_warning(job(scatter(20), by = with_key("TOTAL")), "line of totals")
    meant <- list(
      factor(with_key("bo")), with_key("Zed"), with_key("caf\xe9"), with_key("a", "A"), with_key("AB-", "AB+"),
      with_key("\u4e00\u4e8c", "\u4e09\u56db"), rep(c("AA", "Aa"), 10)
    )
    for (keys in meant) expect_silent(job(scatter(20), by = keys))
  }
})

test_that("groups that make no sense are refused", {
  for (job in jobs) {
    expect_error(job(1:4, 1:4, by = 1:2), "each of the 4 rows, but there are 2")
    expect_error(job(table, by = "animal"), "no column `animal`")
    expect_error(job(table, by = mean), "vector of keys")
    expect_error(job(y ~ x | g, table, by = "g"), "not both")
    for (by in list(c("g", "x"), table[1:2], ~ g + x)) expect_error(job(table, by = by), "interaction")
    for (formula in c(y ~ x | g + x, y ~ x | g | x)) expect_error(job(formula, table), "interaction")
    expect_warning(job(table[2:3], by = "x"), "both an axis and the groups")
  }
  grouped <- convex_layers(y ~ x | g, table)
  expect_error(layer_depth(grouped, 1, 1), "one group's result")
  expect_error(trim_layers(grouped), "one group's result")
  expect_error(layer_depth(grouped$groups$a, y ~ x | g, table), "cannot have groups")
})

test_that("groups print, make a table and are drawn", {
  keys <- rep(c("square", "inner"), 4:3)
  expect_equal(
    as.data.frame(summary(convex_layers(seven, by = keys))),
    data.frame(group = c("inner", "square"), points = 3:4, layers = 1L, area = c(3, 36))
  )
  expect_equal(
    as.data.frame(summary(pare(seven, keep = 0.75, by = keys))),
    data.frame(
      group = c("inner", "square"), asked = 0.75, points = 3:4, kept = 3L, share = c(1, 0.75), area = c(3, 18),
      is_least = c(TRUE, FALSE)
    )
  )
  expect_identical(median(convex_layers(seven, by = keys)), rbind(inner = c(x = 3, y = 3), square = 3))
  expect_output(print(enclose(scatter(60), by = rep(1:20, 3))), "60 points in 20 groups.*20 of 20 hulls.*12 of 20 rows")
  for (job in jobs) {
    outlines <- drawn(plot(job(seven, by = keys)))[2:3]
    expect_identical(lapply(outlines, `[[`, "x"), list(c(2, 4, 3, 2), c(0, 6, 6, 0, 0)))
    expect_output(print(job(numeric(), numeric(), by = character())), "0 points in 0 groups")
  }
  expect_length(drawn(plot(convex_layers(y ~ x | g, table), layers = 2, legend = NULL)), 3)
})
