# Peeling, and the questions that its result answers.

# `crs` comes after the dots, so that `c =` is still short for `collinear`.
convex_layers <- function(x, y = NULL, data = NULL, collinear = "vertices", duplicates = "together", max_layers = Inf,
                          resolution = 0, engine = "auto", progress = FALSE, na.rm = FALSE, by = NULL, ...,
                          crs = NULL) {
  if (...length() > 0) fail("unused argument %s", sub("^list", "", deparse1(substitute(list(...)))))
  if (is.null(y)) doubt_null_y(x, substitute(y), parent.frame())
  if (is.null(by)) doubt_null_by(substitute(by))
  points <- read_points(x, y, data, by, crs)
  options <- read_options(collinear, duplicates, max_layers, resolution, engine, axes = points)
  settings <- library_settings(options)
  answer <- function(points, rows, report) peel_rows(points, rows, settings, report)
  find_result("convex_layers", answer, points, options, progress, na.rm)
}

peel_rows <- function(points, rows, settings, report) {
  answers <- .Call(C_peel, take(points$x, rows), take(points$y, rows), settings, report)
  if (anyNA(answers$layer)) answers$layer[is.na(answers$layer)] <- Inf
  if (length(rows) < length(points$x)) {
    answers$layer <- replace(rep(NA_integer_, length(points$x)), rows, answers$layer)
    answers$rings <- lapply(answers$rings, function(ring) rows[ring])
  }
  answers$n <- length(rows)
  answers
}

unpeeled_count <- function(object) object$n - sum(lengths(object$rings))

median.convex_layers <- function(x, na.rm = FALSE, ...) {
  check_result(x, "convex_layers")
  if (unpeeled_count(x) > 0) fail("the median lies deeper than `max_layers`")
  stats::setNames(x$median, axis_labels(x$columns))
}

trim_layers <- function(object, keep = 0.95, rule = "at_least") {
  check_result(object, "convex_layers")
  keep <- read_shares(keep)
  rule <- one_of(rule, c("at_least", "at_most"), "rule")
  layers <- layer_table(object)
  unpeeled <- unpeeled_count(object)

  # Unpeeled points begin one more layer, of which only the share is known. Shares fall, so their negatives are sorted.
  shares <- c(layers$share, if (unpeeled > 0) unpeeled / object$n)
  chosen <- if (rule == "at_least") findInterval(-keep, -shares) else findInterval(-keep, -shares, left.open = TRUE) + 1
  is_unknown <- chosen < 1 | chosen > nrow(layers)
  if (unpeeled > 0 && any(is_unknown)) fail("keep = %g needs layers deeper than `max_layers`", keep[is_unknown][1])
  chosen[is_unknown] <- NA
  data.frame(keep, layers[chosen, c("layer", "held", "share", "area")], row.names = NULL)
}
