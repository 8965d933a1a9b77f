xy <- scatter(2000)

test_that("progress runs from none to all, and may call the package", {
  seen <- NULL
  peeled <- convex_layers(xy, progress = function(done, total) {
    seen <<- rbind(seen, c(done, total))
    expect_identical(convex_layers(seven)$layer, seven_layers)
  })
  expect_identical(seen[c(1, nrow(seen)), ], rbind(c(0, 2000), c(2000, 2000)))
  expect_identical(peeled, convex_layers(xy))
  expect_match(capture.output(invisible(pare(xy, progress = TRUE)), type = "message"), "100%", all = FALSE)
})

test_that("the library stops at the report that R jumps out of", {
  for (job in jobs) {
    reports <- 0
    expect_error(job(xy, progress = function(...) stop("report ", reports <<- reports + 1)), "report 1")
    expect_identical(reports, 1)
  }
})

test_that("an error, a warning or an interrupt during a call reaches its handler", {
  interrupt <- function(...) {
    tools::pskill(Sys.getpid(), tools::SIGINT)
    Sys.sleep(5)
  }
  for (job in jobs) {
    expect_error(job(xy, progress = function(...) stop(errorCondition("enough", class = "mine"))), class = "mine")
    expect_identical(tryCatch(job(xy, progress = function(...) warning("hm")), warning = conditionMessage), "hm")
    # On Windows, pskill() can only end a process.
    if (.Platform$OS.type == "windows") next
    expect_identical(tryCatch(job(xy, progress = interrupt), interrupt = function(...) "stopped"), "stopped")
  }
  expect_identical(convex_layers(seven)$layer, seven_layers)
})

test_that("progress runs once from none to all over groups and shares", {
  for (method in names(enclosers)) {
    seen <- NULL
    note <- function(done, total) seen <<- c(seen, done / total)
    enclose(xy[1:200, ], keep = c(0.9, 1), method = method, by = rep(1:4, 50), progress = note)
    expect_false(is.unsorted(seen))
    expect_identical(seen[length(seen)], 1)
  }
})
