# Odd but legal calls, whose answers must not change between releases. tests/system/test_r_released.py runs this with
# each release and with today's package.
#
#   Rscript calls.R record FILE     saves the answers, and the results that gave them
#   Rscript calls.R compare FILE    prints each call that now answers otherwise, asked afresh or of the saved result

suppressMessages(library(convexlayers))
set.seed(1)
x <- round(rnorm(40), 1)
y <- round(rnorm(40), 1)
frame <- data.frame(x, y)
places <- sf::st_as_sf(data.frame(frame, size = 1:40), coords = 1:2, crs = 4326)
days <- as.Date("2020-01-01") + 10 * x
km <- units::set_units(x, "km")
hours <- as.difftime(y, units = "hours")

# The first arguments of convex_layers() and pare().
inputs <- alist(
  list(x, y), list(x, NULL), list(x), list(y = y, x = x), list(x > 0, 1:40), list(numeric(), numeric()), list(1, 1),
  list(frame), list(frame[2:1]), list(frame[1]), list(frame[0, ]), list(frame[1], frame[2]), list(unname(frame)),
  list(cbind(id = 1:40, frame)), list(cbind(frame, frame)), list(stats::setNames(frame, c("a", "a"))),
  list(stats::setNames(frame, c(NA, ""))), list(stats::setNames(frame, c("a b", "caf\xe9"))), list(quakes),
  list(cbind(x, y)), list(cbind(x, 1, y)), list(rbind(x, y)), list(matrix(x, 4), matrix(y, 4)), list(array(x, 2:4)),
  list(table(x)), list(table(x > 0, y > 0)), list(list(x = x, y = y, z = "other")), list(density(x)), list(I(x), I(y)),
  list(complex(real = x, imaginary = y)), list(ts(x, 1990)), list(ts(frame)), list(ts(x, 1), ts(y, 2)),
  list(tibble::as_tibble(frame)), list(data.table::as.data.table(frame)), list(bit64::as.integer64(10 * x), y),
  list(days, hours), list(as.POSIXlt(days)), list(.POSIXct(x, "Asia/Tokyo"), y), list(km, y),
  list(stats::setNames(x, y)),
  list(y ~ x), list(y ~ x, frame), list(frame, y ~ x), list(y ~ x, data = cbind(x, y)), list(y ~ x, list2env(frame)),
  list(y ~ x + y), list(y ~ -x), list(y ~ x^2), list(y ~ x / 2 + 1), list(y ~ (x | y)), list(exp(y) ~ scale(x)),
  list(frame$y ~ frame[[1]]), list(y ~ with(cars, speed[1:40])), list(y ~ sapply(x, function(z) z^3)),
  list(1:3 ~ c(2, 9, 1)),
  list(y ~ base::abs(x)), list(y ~ frame[, 1]), list(y ~ I(x * pi)), list(y ~ log(x + 9, base = 2)), list(y ~ y),
  list(places), list(places$geometry), list(places[0, ]), list(sf::st_point(1:2)), list(size ~ I(size %% 7), places),
  list(c(x, NA), c(y, 1), na.rm = TRUE), list(NA, NA, na.rm = TRUE), list(x * 2^1020, y), list(x * 2^-1070, y),
  list(x, y, resolution = TRUE), list(x, y, resolution = 1:2), list(x, y, resolution = c(x = 0.5)),
  list(x, y, resolution = c(a = 1, b = 0.5)), list(x, y, resolution = matrix(1:2)),
  list(x, y, res = I(0.3), dup = "one"),
  list(x, y, resolution = km[1]^0 * km[1]^2), list(x, y, resolution = bit64::as.integer64(1)),
  list(km, km, resolution = abs(km[1])), list(x, y, progress = function(...) NULL), list(data = frame, y ~ x)
)
results <- c(
  lapply(inputs, function(input) bquote(do.call(convex_layers, .(input)))),
  lapply(inputs, function(input) bquote(do.call(pare, .(input)))),
  alist(
    convex_layers(x, y, NULL, "b", "one", 2, 0.2, "hull", FALSE, TRUE), convex_layers(x, y, max_layers = TRUE),
    convex_layers(x, y, c = "b"), convex_layers(x, y, m = 2, r = 0.5, e = "h", p = FALSE, n = TRUE),
    pare(x, y, 0.5, NULL, "one", 0.2, FALSE, TRUE), pare(x, y, keep = FALSE), pare(x, y, k = c(half = 0.5))
  )
)

drawn <- function(result, ...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(result, ...)
  lapply(grDevices::recordPlot()[[1]], function(call) call[[2]][-1])
}

# What is asked of each `result`.
questions <- alist(
  unclass(result)[c("layer", "rings", "areas", "area", "hull", "kept", "removed", "share", "x", "y", "n", "columns")],
  as.data.frame(result), summary(result)[-1], median(result), trim_layers(result, c(0, 0.5, 1), "at_most"),
  sf::st_as_sf(result), drawn(result), drawn(result, NULL, 2, 3:4, 2), layer_depth(result, x, y),
  layer_depth(result, 0:1), layer_depth(result, unname(cbind(x, y))), layer_depth(result, cars),
  layer_depth(result, frame[1]),
  layer_depth(result, median(result)), layer_depth(result, b ~ a, list(a = x, b = y)), layer_depth(result, 1i),
  layer_depth(result, sf::st_set_crs(places$geometry, NA)), layer_depth(result, ts(x)),
  layer_depth(result, c(NA, 1), 1:2)
)

canvas <- ggplot2::ggplot(data.frame(frame, g = 1:2), ggplot2::aes(x, y, group = g))
stats <- alist(
  list(), list(layers = c(2, 99)), list(layers = integer()), list(keep = c(0, 0.5, 0.5)), list(method = "pa"),
  list(method = "pare", keep = 0:4 / 4, duplicates = "one", resolution = 1), list(method = "pare", keep = numeric()),
  list(NULL, NULL, "polygon", "identity", collinear = "b", resolution = c(1, 0.5))
)

# The value, or NULL if the call is refused. A release may accept what an earlier one refused, and may warn.
answer <- function(call, ...) tryCatch(suppressWarnings(eval(call, list(...))), error = function(e) NULL)

ask_all <- function(result) lapply(questions, answer, result = result)

ask_stat <- function(arguments) {
  data <- answer(bquote(ggplot2::layer_data(canvas + do.call(stat_convex_layers, .(arguments)))))
  data[setdiff(names(data), "is_least")]
}

report_changes <- function(labels, before, after) {
  is_changed <- !vapply(before, is.null, NA) & !mapply(identical, before, after)
  writeLines(labels[is_changed])
}

arguments <- commandArgs(trailingOnly = TRUE)
made <- lapply(results, answer)
if (arguments[1] == "record") {
  stopifnot(!vapply(made, is.null, NA))
  saveRDS(list(made = made, answers = lapply(made, ask_all), stats = lapply(stats, ask_stat)), arguments[2])
} else {
  before <- readRDS(arguments[2])
  for (i in seq_along(results)) {
    labels <- paste(deparse1(results[[i]]), "then", vapply(questions, deparse1, ""))
    report_changes(labels, before$answers[[i]], ask_all(made[[i]]))
    report_changes(paste("saved:", labels), before$answers[[i]], ask_all(before$made[[i]]))
  }
  report_changes(vapply(stats, deparse1, ""), before$stats, lapply(stats, ask_stat))
}
