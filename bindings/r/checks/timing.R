# Times all layers of uniform points against a loop over chull, and groups against split(), in turns.
# `make r-bench` runs it.

library(convexlayers)

chull_loop <- function(x, y) {
  layer <- integer(length(x))
  left <- seq_along(x)
  count <- 0L
  while (length(left) > 0) {
    hull <- chull(x[left], y[left])
    count <- count + 1L
    layer[left[hull]] <- count
    left <- left[-hull]
  }
  layer
}

milliseconds <- function(peel, x, y, repeats) {
  gc()
  start <- Sys.time()
  for (i in seq_len(repeats)) peel(x, y)
  1000 * as.numeric(Sys.time() - start, units = "secs") / repeats
}

compare <- function(points, loop_repeats, our_repeats) {
  turns <- replicate(3, {
    x <- runif(points)
    y <- runif(points)
    c(milliseconds(chull_loop, x, y, loop_repeats), milliseconds(convex_layers, x, y, our_repeats))
  })
  data.frame(
    points = as.integer(points), chull_loop_ms = median(turns[1, ]), convex_layers_ms = median(turns[2, ]),
    speed_up = median(turns[1, ] / turns[2, ])
  )
}

set.seed(1)
print(rbind(compare(50, 1000, 1000), compare(1000, 50, 500), compare(1e5, 1, 20)), digits = 3, row.names = FALSE)

# Many small groups, in one call and by lapply() over split().
keys <- sample(rep(seq_len(20000), 10))
x <- runif(length(keys))
y <- runif(length(keys))
compare_groups <- function(job) {
  by_keys <- function(x, y) job(x, y, by = keys)
  by_split <- function(x, y) lapply(split(seq_along(keys), keys), function(rows) job(x[rows], y[rows]))
  turns <- replicate(3, c(milliseconds(by_split, x, y, 1), milliseconds(by_keys, x, y, 1)))
  data.frame(split_ms = median(turns[1, ]), by_ms = median(turns[2, ]), speed_up = median(turns[1, ] / turns[2, ]))
}
jobs <- list(convex_layers = convex_layers, pare = pare, enclose = enclose)
print(do.call(rbind, lapply(jobs, compare_groups)), digits = 3)
