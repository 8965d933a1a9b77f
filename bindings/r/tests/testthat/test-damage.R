xy <- rbind(scatter(30), NA)
results <- list(
  convex_layers(xy, na.rm = TRUE), convex_layers(xy, na.rm = TRUE, max_layers = 2), pare(xy, keep = 0.8, na.rm = TRUE),
  enclose(xy, keep = 0.8, na.rm = TRUE), enclose(xy, keep = c(0.5, 0.9), method = "centroid", na.rm = TRUE),
  convex_layers(xy, na.rm = TRUE, by = rep_len(c("a", "b"), 31)),
  pare(xy, keep = 0.8, na.rm = TRUE, by = rep_len(1:2, 31))
)

expect_refused <- function(object, part, value) {
  object[[part]] <- value
  testthat::expect_error(summary(object), "damaged", label = paste(class(object), paste(part, collapse = "$")))
}

test_that("a result with a part lost, cut short, doubled or of another type is refused", {
  for (object in results) {
    for (part in setdiff(names(Filter(Negate(is.null), object)), "columns")) {
      value <- object[[part]]
      for (other in list(NULL, value[-1], "text", list(list()))) expect_refused(object, part, other)
      if (part != "options") expect_refused(object, part, c(value, value))
    }
    for (part in axis_parts) expect_refused(object, part, 1:3)
  }
})

test_that("layers whose parts disagree are refused", {
  peeled <- results[[1]]
  rings <- peeled$rings
  outer <- rings[[1]]
  for (ring in list(rev(outer), replace(outer, 2:3, outer[3:2]), c(outer, rings[[2]][1]), c(outer, 99L))) {
    expect_refused(peeled, "rings", replace(rings, 1, list(ring)))
  }
  expect_refused(peeled, "layer", replace(peeled$layer, 1, 9L))
  expect_refused(peeled, "areas", peeled$areas * c(1.000001, rep(1, length(rings) - 1)))
  expect_refused(peeled, "median", peeled$median + 1e-6)
  expect_refused(peeled, "n", 31L)
  expect_refused(peeled, c("options", "resolution"), c(1, 1))
  expect_refused(peeled, c("options", "max_layers"), 1)
  # The last moves a whole ring, which keeps its shape and its area.
  for (x in list(rev(peeled$x), peeled$x * 2, replace(peeled$x, 1, Inf), peeled$x + (peeled$layer == 1))) {
    expect_refused(peeled, "x", x)
  }
  expect_refused(results[[2]], "y", replace(peeled$y, rings[[3]][1], 9))
})

test_that("hulls whose parts disagree are refused", {
  for (object in results[3:4]) {
    inner <- setdiff(object$kept, object$hull)[1]
    expect_refused(object, "area", object$area * 1.000001)
    expect_refused(object, "share", 0.5)
    expect_refused(object, "hull", rev(object$hull))
    expect_refused(object, "kept", sort(c(setdiff(object$kept, inner), setdiff(1:30, object$kept)[1])))
    expect_refused(object, "y", replace(object$y, inner, 9))
  }
  expect_refused(results[[3]], "areas", rev(results[[3]]$areas))
  expect_refused(results[[3]], "full_area", 1)
  expect_refused(results[[4]], "keep", 0.99)
  expect_refused(results[[5]], "is_least", c(TRUE, TRUE))
})

test_that("groups whose parts disagree are refused", {
  grouped <- results[[6]]
  expect_refused(grouped, "keys", c("b", "a"))
  expect_refused(grouped, "layer", rev(grouped$layer))
  expect_refused(grouped, c("rows", "a"), rev(grouped$rows$a))
  expect_refused(grouped, c("groups", "a"), grouped$groups$b)
  expect_refused(grouped, c("groups", "b", "areas"), 2 * grouped$groups$b$areas)
  expect_refused(results[[7]], "keep", 0.5)
})

test_that("every function checks, even a result that has just passed, and none is kept alive", {
  peeled <- convex_layers(scatter(3000))
  asks <- list(print, summary, plot, as.data.frame, median, trim_layers, function(object) layer_depth(object, 0, 0))
  layer_depth(peeled, 0, 0)
  peeled$layer[1] <- 999L
  for (ask in asks) expect_error(ask(peeled), "damaged: `layer`")
  gc()
  median(results[[1]])
  gc()
  expect_true(was_checked(results[[1]]))
  for (i in 1:2) gc()
  expect_false(was_checked(results[[1]]))
})

test_that("sound results pass at every magnitude, on ties, after dput(), and with parts of the user's own", {
  shapes <- list(
    scatter(60), lattice(60, 5), cbind(1:30 / 10, 1:30 * 0.3), cbind(1, 1:9), matrix(3, 4, 2), scatter(60) + 1e15
  )
  for (shape in shapes) {
    for (size in list(1, 2^-1074, 2^-540, 2^510, 2^1023 / max(abs(shape)), 2^c(900, -1060)[col(shape)])) {
      for (resolution in list(0, c(max(abs(shape * size)) / 7, 0))) {
        made <- c(
          lapply(jobs, function(job) job(shape * size, resolution = resolution)),
          list(convex_layers(shape * size, collinear = "boundary", duplicates = "one", max_layers = 3))
        )
        expect_silent(lapply(made, as.data.frame))
      }
    }
  }
  for (object in results) {
    object$note <- "mine"
    expect_silent(summary(eval(str2expression(deparse(object)))))
  }
})
