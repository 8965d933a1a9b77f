test_that("the least hull is the least of all choices of points", {
  for (seed in 1:6) {
    xy <- if (seed <= 3) lattice(9, 4, seed) else scatter(9, seed)
    enclosed <- enclose(xy, keep = 1:9 / 9)
    expect_equal(enclosed$area, vapply(1:9, least_by_trial, 0, xy = xy))
    expect_true(all(enclosed$is_least))
  }
})

test_that("two strays that shield each other from paring are left out", {
  xy <- rbind(scatter(58), c(20, 20), c(20, 20.01))
  expect_true(all(59:60 %in% enclose(xy, method = "pare")$kept))
  expect_false(any(59:60 %in% enclose(xy)$kept))
})

test_that("every method keeps exactly the rows in its closed hull, and claims to be least only if it is", {
  xy <- rbind(lattice(40, 6), NA)
  keep <- c(0.9, 0.03, 0.5, 1, 0.97)
  least <- enclose(xy, keep = keep, na.rm = TRUE)$area
  for (method in names(enclosers)) {
    for (duplicates in choices$duplicates) {
      several <- enclose(xy, keep = keep, method = method, duplicates = duplicates, na.rm = TRUE)
      for (i in seq_along(keep)) {
        one <- enclose(xy, keep = keep[i], method = method, duplicates = duplicates, na.rm = TRUE)
        corners <- xy[one$hull, , drop = FALSE]
        expect_identical(one$kept, which(ring_contains(corners, xy)))
        expect_identical(one$hull, match(paste(corners[, 1], corners[, 2]), paste(xy[, 1], xy[, 2])))
        expect_identical(c(one$area, one$share), c(chull_area(corners), length(one$kept) / 40))
        expect_identical(
          list(several$kept[[i]], several$hull[[i]], several$area[i]), list(one$kept, one$hull, one$area)
        )
        expect_true(!one$is_least || (one$area == least[i] && one$share >= keep[i]))
      }
      expect_true(several$is_least[4])
    }
  }
})

test_that("paring and peeling give the hulls of pare() and trim_layers()", {
  xy <- scatter(100)
  keep <- c(0, 0.07, 0.5, 0.95, 1)
  pared <- enclose(xy, keep = keep, method = "pare")
  expect_identical(unname(pared$kept), lapply(keep, function(share) pare(xy, keep = share)$kept))
  peeled <- convex_layers(xy)
  trimmed <- enclose(xy, keep = keep, method = "peel")
  expect_identical(unname(trimmed$hull), peeled$rings[trim_layers(peeled, keep)$layer])
})

test_that("the centroid method keeps the points within a quantile of the distances from the mean", {
  for (n in c(5, 10, 21, 100)) {
    xy <- scatter(n, n) * 100 + 5e5
    distances <- sqrt(rowSums(scale(xy, scale = FALSE)^2))
    for (keep in c(0, 0.5, 0.95, 1)) {
      nearest <- sort(order(distances)[seq_len(floor((n - 1) * keep) + 1)])
      for (size in 2^c(0, 1000, -1000)) {
        expect_identical(enclose(xy * size, keep = keep, method = "centroid")$kept, nearest)
      }
    }
  }
  expect_identical(enclose(c(-1, 1, 0, 0, 0), c(0, 0, 1, -1, 0), keep = 0.3, method = "centroid")$kept, 1:5)
  # It falls short of the share, so having no area does not make it the least.
  expect_identical(
    enclose(c(0, 1, 5), c(0, 0, 5), method = "centroid")[c("kept", "is_least")], list(kept = 1:2, is_least = FALSE)
  )
})

test_that("nothing, a point and a rounded line have hulls with no area", {
  for (method in names(enclosers)) {
    parts <- function(...) unname(enclose(..., keep = 1, method = method)[c("hull", "kept", "area", "is_least")])
    expect_identical(parts(numeric(), numeric()), list(integer(), integer(), 0, TRUE))
    expect_identical(parts(c(1, 1), c(2, 2)), list(1L, 1:2, 0, TRUE))
    expect_identical(parts(1:3, 1:3 / 10, resolution = 0.1), list(c(1L, 3L), 1:3, 0, TRUE))
  }
  expect_identical(enclose(seven, keep = 0)$kept, integer())
  expect_error(enclose(seven, keep = 95), "keep")
  expect_error(enclose(seven, keep = numeric()), "at least one")
  expect_error(enclose(seven, method = "best"), "method")
})

test_that("an enclosure prints whether it is proved least, makes a table and is drawn", {
  xy <- rbind(seven, c(20, 3))
  expect_output(
    print(enclose(xy, keep = 7 / 8)), "87.5% hull \\(least area\\): 7 of 8.*Area: 36, with 4 corners\nProved least"
  )
  expect_output(print(enclose(xy, keep = 7 / 8, method = "pare")), "Not proved least")
  several <- enclose(xy, keep = c(0.8, 1), method = "pare")
  expect_output(print(several), "Proved least: 1 of 2 hulls")
  expect_equal(
    as.data.frame(summary(several)),
    data.frame(asked = c(0.8, 1), points = 8L, kept = 7:8, share = 7:8 / 8, area = c(36, 78), is_least = c(FALSE, TRUE))
  )
  expect_identical(as.data.frame(several), data.frame(xy, kept_0.8 = 1:8 < 8, kept_1 = TRUE))
  expect_identical(lapply(drawn(plot(several))[2:3], `[[`, "x"), list(c(0, 6, 6, 0, 0), c(0, 6, 20, 6, 0, 0)))
})
