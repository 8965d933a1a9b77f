test_that("every routine gives the same answer when each allocation collects garbage", {
  x <- c(0, 6, 6, 0, 2, 4, 3)
  y <- c(0, 0, 6, 6, 2, 2, 5)
  settings <- library_settings(read_options())
  report <- function(done, total) c(done, total)
  jump <- function(done, total) invokeRestart("leave", total)
  sound_then_not <- list(convex_layers(x, y), replace(convex_layers(x, y), "areas", list(c(36, 4))))
  # The routines are called directly: the R code round them is safe, and would take minutes.
  run <- function() {
    list(
      .Call(C_peel, x, y, settings, report),
      .Call(C_depth, x, y, settings, c(3, 3, 9, 9)),
      .Call(C_index_depth, .Call(C_new_index, x, y, settings), c(3, 3, 9, 9)),
      .Call(C_pare, x, y, settings, report, 3),
      .Call(C_enclose, x, y, settings, report, 5),
      .Call(C_faulty_part, sound_then_not, "convex_layers", c(0, 0)),
      withRestarts(.Call(C_peel, x, y, settings, jump), leave = identity)
    )
  }
  expected <- run()
  jit <- compiler::enableJIT(0)
  gctorture(TRUE)
  tortured <- tryCatch(run(), finally = gctorture(FALSE))
  compiler::enableJIT(jit)
  expect_identical(tortured, expected)
})

megabytes_in_use <- function() {
  gc()
  as.numeric(gsub("\\D", "", grep("^VmRSS", readLines("/proc/self/status"), value = TRUE))) / 1024
}

test_that("calls that finish, and calls that are stopped at their last report, leave no memory behind", {
  set.seed(1)
  xy <- matrix(runif(1e5), ncol = 2)
  stop_at_end <- function(done, total) if (done == total) stop("enough")
  round <- function() {
    peeled <- convex_layers(xy + runif(1))
    for (i in 1:2) layer_depth(peeled, xy[1:1000, ])
    expect_error(convex_layers(xy, progress = stop_at_end), "enough")
    expect_error(pare(xy, progress = stop_at_end), "enough")
    enclose(xy, keep = 0.9999)
    expect_error(enclose(xy, keep = 0.9999, progress = stop_at_end), "enough")
    gc()
  }
  for (i in 1:5) round()
  before <- megabytes_in_use()
  # Losing any one of these results would cost more than a megabyte a round.
  for (i in 1:40) round()
  expect_lt(megabytes_in_use() - before, 20)
})
