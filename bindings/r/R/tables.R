# Results as data frames.

# A row for each layer. A layer holds its own points and all deeper ones.
layer_table <- function(object) {
  points <- lengths(object$rings)
  held <- object$n - cumsum(points) + points
  list2DF(list(layer = seq_along(points), points = points, held = held, share = held / object$n, area = object$areas))
}

# The share and the area at the start of a paring, and after each removal.
step_table <- function(object) {
  step <- 0:length(object$removed)
  share <- (object$n - step) / object$n
  data.frame(step, row = c(NA, object$removed), share, area = c(object$full_area, object$areas))
}

# A row for each share of an enclosure.
share_table <- function(object) {
  points <- rep(object$n, length(object$keep))
  kept <- lengths(each_share(object$kept))
  list2DF(c(list(asked = object$keep, points = points, kept = kept), object[c("share", "area", "is_least")]))
}

# A row for each group, or for each share of each group.
group_table <- function(object) {
  n <- group_column(object, "n")
  if (object$kind == "convex_layers") {
    area <- vapply(group_parts(object, "areas"), function(areas) c(areas, 0)[1], 0)
    return(list2DF(list(group = object$keys, points = n, layers = lengths(group_parts(object, "rings")), area = area)))
  }
  each <- rep(seq_along(n), each = length(object$keep))
  table <- list2DF(list(
    group = object$keys[each], asked = rep(object$keep, length(n)), points = n[each],
    kept = lengths(group_hulls(object, "kept")), share = as.double(group_column(object, "share")),
    area = as.double(group_column(object, "area"))
  ))
  table$is_least <- if (object$kind == "convex_paring") {
    is_plainly_least(n, table$kept, lengths(group_hulls(object, "hull")), object$keep)
  } else {
    as.logical(group_column(object, "is_least"))
  }
  table
}

# A row for each layer of each group.
group_layer_table <- function(object) {
  tables <- lapply(unname(object$groups), layer_table)
  none <- layer_table(list(n = 0L, rings = list(), areas = numeric()))
  columns <- Map(function(empty, name) c(empty, unlist(lapply(tables, .subset2, name))), none, names(none))
  list2DF(c(list(group = object$keys[rep(seq_along(tables), vapply(tables, nrow, 0L))]), columns))
}

as.data.frame.convex_layers <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_result(x, "convex_layers")
  row_table(x, list(layer = x$layer), row.names)
}

as.data.frame.convex_paring <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_result(x, "convex_paring")
  row_table(x, c(kept_columns(x), list(step = removal_steps(x))), row.names)
}

as.data.frame.convex_enclosure <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_result(x, "convex_enclosure")
  row_table(x, kept_columns(x), row.names)
}

as.data.frame.convex_groups <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_result(x, "convex_groups")
  numbers <- group_numbers(x)
  answers <- if (x$kind == "convex_layers") list(layer = x$layer) else kept_columns(x, is.na(numbers))
  if (x$kind == "convex_paring") {
    answers$step <- in_table_order(x, length(x$x), unlist(lapply(x$groups, removal_steps), use.names = FALSE))
  }
  row_table(x, c(list(group = x$keys[numbers]), answers), row.names)
}

# A row for each row of the input. Its columns are copies, or data.table::setorder() on it would sort the result's own.
row_table <- function(object, columns, row.names) {
  columns <- lapply(c(typed_frame(object, object$x, object$y), columns), function(column) column[seq_along(column)])
  data.frame(list2DF(columns), row.names = row.names, check.names = FALSE)
}

# Whether each row is `kept`, or with several shares `kept_0.5` and so on. NA for a row that was left out.
kept_columns <- function(object, has_no_group = FALSE) {
  unkept <- replace(logical(length(object$x)), is.na(object$x) | is.na(object$y) | has_no_group, NA)
  columns <- lapply(each_share(object$kept), function(rows) replace(unkept, rows, TRUE))
  stats::setNames(columns, if (length(columns) == 1) "kept" else paste0("kept_", object$keep))
}

removal_steps <- function(paring) match(seq_along(paring$x), paring$removed)
