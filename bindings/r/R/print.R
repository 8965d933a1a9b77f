# Results as text.
#
# A heading is a list of lines. A line with figures is a list of a format and its values, so that it can be written
# with any number of digits.

print.convex_layers <- function(x, digits = NULL, ...) {
  check_result(x, "convex_layers")
  writeLines(heading_text(describe_layers(x), digits))
  invisible(x)
}

print.convex_paring <- function(x, digits = NULL, ...) {
  check_result(x, "convex_paring")
  writeLines(heading_text(describe_paring(x), digits))
  invisible(x)
}

print.convex_enclosure <- function(x, digits = NULL, ...) {
  check_result(x, "convex_enclosure")
  writeLines(heading_text(describe_enclosure(x), digits))
  if (length(x$keep) > 1) print_first_rows(hull_summary(share_table(x), x), Inf, digits)
  invisible(x)
}

print.convex_groups <- function(x, digits = NULL, max_rows = 12, ...) {
  check_result(x, "convex_groups")
  table <- group_table(x)
  writeLines(heading_text(describe_groups(x, table), digits))
  print_first_rows(hull_summary(table, x), max_rows, digits)
  invisible(x)
}

print_first_rows <- function(table, max_rows, digits) {
  if (nrow(table) == 0) return()
  writeLines("")
  print(table[seq_len(min(nrow(table), max_rows)), ], digits = digits)
  if (nrow(table) > max_rows) writeLines(sprintf("(%d of %s: see summary())", max_rows, counted(nrow(table), "row")))
}

heading_text <- function(lines, digits = NULL) {
  # For a time, digits would be those of its seconds.
  write <- function(value) {
    if (is.character(value)) value else format(value, digits = if (!is_instant(time_type(value))) digits)
  }
  unlist(lapply(lines, function(line) if (is.list(line)) do.call(sprintf, lapply(line, write)) else line))
}

describe_layers <- function(object) {
  unpeeled <- unpeeled_count(object)
  median <- typed_frame(object, object$median[1], object$median[2])
  list(
    sprintf("Convex layers: %s in %s", counted(object$n, "point"), counted(length(object$rings), "layer")),
    describe_columns(object),
    if (unpeeled > 0) sprintf("Not peeled: %s", counted(unpeeled, "deeper point")),
    if (!anyNA(object$median)) list("Median: (%s, %s)", median$x, median$y),
    describe_missing(object)
  )
}

describe_paring <- function(object, area = object$area, label = area_label(object)) {
  list(
    sprintf("Pared hull: %s", describe_kept(object)),
    describe_columns(object),
    describe_area(area, label, object$hull),
    describe_missing(object)
  )
}

method_names <- c(least = "least area", pare = "paring", peel = "whole layers", centroid = "nearest the mean")

describe_enclosure <- function(object) {
  is_single <- length(object$keep) == 1
  list(
    sprintf(
      "%s (%s): %s", if (is_single) paste(percent(object$keep), "hull") else "Hulls", method_names[[object$method]],
      if (is_single) describe_kept(object) else counted(object$n, "point")
    ),
    describe_columns(object),
    if (is_single) describe_area(object$area, area_label(object), object$hull),
    describe_proof(object$is_least),
    describe_missing(object)
  )
}

describe_groups <- function(object, table) {
  title <- switch(object$kind, convex_layers = "Convex layers", convex_paring = "Pared hulls", "Hulls")
  is_enclosed <- object$kind == "convex_enclosure" && length(object$groups) > 0
  if (is_enclosed) title <- sprintf("%s (%s)", title, method_names[[object$groups[[1]]$method]])
  list(
    sprintf("%s: %s in %s", title, counted(object$n, "point"), counted(length(object$groups), "group")),
    describe_columns(object),
    if (is_enclosed) describe_proof(table$is_least),
    describe_missing(object)
  )
}

describe_kept <- function(object) sprintf("%s of %s kept", with_commas(length(object$kept)), counted(object$n, "point"))

describe_area <- function(area, label, hull) {
  list("Area: %s%s, with %s", area, if (is.null(label)) "" else paste0(" ", label), counted(length(hull), "corner"))
}

describe_proof <- function(is_least) {
  if (length(is_least) > 1) {
    sprintf("Proved least: %s of %s", with_commas(sum(is_least)), counted(length(is_least), "hull"))
  } else if (is_least) {
    "Proved least: no hull of that share is smaller"
  } else {
    "Not proved least: a smaller hull may hold that share"
  }
}

# So that nobody peels a table's first two columns unawares.
describe_columns <- function(object) {
  if (is.null(object$columns) && is.null(object$units)) return(NULL)
  labels <- axis_labels(object$columns)
  if (!is.null(object$units)) labels <- ifelse(is.na(object$units), labels, sprintf("%s [%s]", labels, object$units))
  sprintf("Coordinates: (%s, %s)", labels[1], labels[2])
}

describe_missing <- function(object) {
  missing <- length(object$x) - object$n
  if (missing > 0) sprintf("Left out: %s", counted(missing, "incomplete row"))
}

with_commas <- function(count) formatC(count, format = "d", big.mark = ",", decimal.mark = ".")

counted <- function(count, noun) paste0(with_commas(count), " ", noun, if (count != 1) "s")

percent <- function(shares) sprintf("%g%%", 100 * shares)
