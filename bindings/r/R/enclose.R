# The hull that holds a share of the points, by any of four methods.

enclose <- function(x, y = NULL, keep = 0.95, method = "least", data = NULL, duplicates = "together", resolution = 0,
                    progress = FALSE, na.rm = FALSE, by = NULL, crs = NULL) {
  keep <- read_shares(keep)
  if (length(keep) == 0) fail("`keep` must have at least one share")
  method <- one_of(method, names(enclosers), "method")
  if (is.null(y)) doubt_null_y(x, substitute(y), parent.frame())
  if (is.null(by)) doubt_null_by(substitute(by))
  points <- read_points(x, y, data, by, crs)
  options <- read_options(duplicates = duplicates, resolution = resolution, axes = points)
  answer <- function(points, rows, report) enclose_rows(points, rows, keep, method, options, report)
  find_result("convex_enclosure", answer, points, options[c("duplicates", "resolution")], progress, na.rm, keep)
}

enclose_rows <- function(points, rows, keep, method, options, report) {
  complete <- list(x = take(points$x, rows), y = take(points$y, rows))
  hulls <- enclosers[[method]](complete, keep, options, report)
  kept <- lapply(hulls, function(hull) rows[hull$is_inside])
  list(
    area = vapply(hulls, .subset2, 0, "area"),
    hull = by_share(lapply(hulls, function(hull) rows[hull$corners]), keep),
    kept = by_share(kept, keep),
    share = lengths(kept) / length(rows),
    is_least = vapply(hulls, .subset2, NA, "is_least"),
    keep = keep,
    method = method,
    n = length(rows)
  )
}

# Each method takes complete points. For each share it gives a list of the hull's `corners`, its `area`, whether each
# point `is_inside` it, and whether it `is_least`.

enclose_least <- function(points, keep, options, report) {
  n <- length(points$x)
  lapply(seq_along(keep), function(i) {
    report_share <- report_part(report, (i - 1) * n, i * n, length(keep) * n)
    .Call(C_enclose, points$x, points$y, library_settings(options), report_share, fewest_to_keep(n, keep[i]))
  })
}

# A larger share is an earlier stage of the same paring.
enclose_pared <- function(points, keep, options, report) {
  n <- length(points$x)
  removed <- take_corners(points$x, points$y, n - fewest_to_keep(n, min(keep)), options, report)$removed
  lapply(keep, function(share) {
    is_gone <- replace(logical(n), removed[seq_len(n - fewest_to_keep(n, share))], TRUE)
    enclosure_of(points, which(!is_gone), share, options)
  })
}

enclose_peeled <- function(points, keep, options, report) {
  n <- length(points$x)
  rings <- .Call(C_peel, points$x, points$y, library_settings(options), report)$rings
  held <- rev(cumsum(rev(lengths(rings))))
  lapply(keep, function(share) enclosure_of(points, unlist(rings[sum(held / n >= share)]), share, options))
}

# The ecologists' minimum convex polygon. It is defined by floating-point distances and R's default quantile, so it
# follows those to the last bit. It may hold one point fewer than the share.
enclose_central <- function(points, keep, options, report) {
  xy <- coordinates(c(points, list(options = options)), seq_along(points$x))
  # Scaling by a power of two changes no comparison, and keeps the sums and the squares in range.
  if (max(0, abs(xy)) > 2^960) xy <- xy * 2^-64
  offsets <- cbind(xy[, 1] - mean(xy[, 1]), xy[, 2] - mean(xy[, 2]))
  offsets <- offsets / 2^floor(log2(max(abs(offsets), .Machine$double.xmin)))
  distances <- sqrt(offsets[, 1]^2 + offsets[, 2]^2)
  limits <- stats::quantile(distances, keep, names = FALSE)
  hulls <- Map(function(limit, share) enclosure_of(points, which(distances <= limit), share, options), limits, keep)
  if (!is.null(report)) report(nrow(xy), nrow(xy))
  hulls
}

enclosers <- list(least = enclose_least, pare = enclose_pared, peel = enclose_peeled, centroid = enclose_central)

# The hull of the `chosen` points, and all that lie in it, which may be more.
enclosure_of <- function(points, chosen, share, options) {
  hull <- hull_of(points, sort.int(c(integer(), chosen)), options$resolution)
  settings <- library_settings(options)
  is_inside <- .Call(C_depth, points$x[hull$rows], points$y[hull$rows], settings, rbind(points$x, points$y)) > 0
  # A corner goes by the lowest row among its copies, which may not have been chosen.
  if (options$duplicates != "together" || sum(is_inside) > length(chosen)) {
    hull <- hull_of(points, which(is_inside), options$resolution)
  }
  is_least <- is_plainly_least(length(is_inside), sum(is_inside), length(hull$rows), share)
  list(corners = hull$rows, area = hull$area, is_inside = is_inside, is_least = is_least)
}

# With no search, a hull of `held` points is proved least only if it holds its `share` of all `n`, and either has no
# area or could leave none out.
is_plainly_least <- function(n, held, corner_count, share) {
  wanted <- fewest_to_keep(n, share)
  held >= wanted & (corner_count < 3 | wanted == n)
}

# One share's rows are a vector. Those of several are a list, named by share.
by_share <- function(rows, keep) if (length(keep) == 1) rows[[1]] else stats::setNames(rows, keep)

each_share <- function(rows) if (is.list(rows)) unname(rows) else list(rows)
