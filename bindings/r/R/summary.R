# Summaries: a result's table of hulls, with its areas in stated units.

summary.convex_layers <- function(object, ..., units = NULL) {
  check_result(object, "convex_layers")
  layers <- with_area_units(layer_table(object), object, units)
  new_summary("summary.convex_layers", describe_layers(object), list(layers = layers), area_label(object, units))
}

summary.convex_paring <- function(object, ..., units = NULL) {
  check_result(object, "convex_paring")
  steps <- with_area_units(step_table(object), object, units)
  label <- area_label(object, units)
  lines <- describe_paring(object, if (is.null(units)) object$area else steps$area[nrow(steps)], label)
  new_summary("summary.convex_paring", lines, list(steps = steps), label)
}

summary.convex_enclosure <- function(object, ..., units = NULL) {
  check_result(object, "convex_enclosure")
  hull_summary(share_table(object), object, units)
}

summary.convex_groups <- function(object, ..., units = NULL) {
  check_result(object, "convex_groups")
  hull_summary(group_table(object), object, units)
}

new_summary <- function(class, lines, table, label) {
  structure(c(list(heading = heading_text(lines)), table), lines = lines, area_label = label, class = class)
}

# A data frame that says, when printed, what its areas are in.
hull_summary <- function(table, object, units = NULL) {
  table <- with_area_units(table, object, units)
  structure(table, area_label = area_label(object, units), class = c("convex_hull_table", "data.frame"))
}

print.summary.convex_layers <- function(x, max_rows = 12, ..., digits = NULL) {
  print_summary(x, x$layers, max_rows, digits, ...)
}

print.summary.convex_paring <- function(x, max_rows = 12, ..., digits = NULL) {
  print_summary(x, x$steps, max_rows, digits, ...)
}

print.convex_hull_table <- function(x, ..., row.names = FALSE) {
  print.data.frame(x, ..., row.names = row.names)
  print_area_label(x)
  invisible(x)
}

print_summary <- function(summary, table, max_rows, digits, ...) {
  # A summary that release 1.1.0 saved has only the text.
  lines <- attr(summary, "lines")
  writeLines(if (is.null(digits) || is.null(lines)) summary$heading else heading_text(lines, digits))
  if (nrow(table) > 0) {
    writeLines("")
    print(table[spread(nrow(table), max_rows), ], row.names = FALSE, digits = digits, ...)
    if (nrow(table) > max_rows) writeLines(sprintf("(%d of %s, evenly spaced)", max_rows, counted(nrow(table), "row")))
    print_area_label(summary)
  }
  invisible(summary)
}

print_area_label <- function(x) {
  if (!is.null(attr(x, "area_label"))) writeLines(sprintf("Areas are in %s.", attr(x, "area_label")))
}
