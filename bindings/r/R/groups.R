# Groups: one table, and the usual result for each key.

# Returns the result of class `kind` for the points, or one for each of their groups.
# `answer(points, rows, report)` gives the parts that are a result's own, from its complete `rows`.
# `keep` is the shares asked for, if any were.
find_result <- function(kind, answer, points, options, progress, na.rm, keep = NULL) {
  complete <- complete_rows(points, options$resolution, na.rm)
  if (is.null(points$keys)) {
    answers <- with_progress(progress, function(report) answer(points, complete, report))
    return(new_result(kind, answers, points, options))
  }

  parts <- split_rows(points$keys, na.rm)
  is_complete <- replace(logical(length(points$x)), complete, TRUE)
  ends <- cumsum(c(0, lengths(parts$rows, use.names = FALSE)))
  groups <- with_progress(progress, function(report) {
    Map(function(rows, i) {
      group <- points
      group$x <- points$x[rows]
      group$y <- points$y[rows]
      answers <- answer(group, which(is_complete[rows]), report_part(report, ends[i], ends[i + 1], ends[length(ends)]))
      new_result(kind, answers, group, options)
    }, parts$rows, seq_along(parts$rows))
  })
  answers <- c(list(groups = groups), parts, list(kind = kind, keep = keep))
  new_result("convex_groups", c(row_answers(answers, length(points$x)), answers), points, options)
}

# A list of each group's `part`, and those end to end.
group_parts <- function(object, part) lapply(unname(object$groups), .subset2, part)

group_column <- function(object, part) c(integer(), unlist(group_parts(object, part), use.names = FALSE))

# A part that is rows, as a list with an entry for each share of each group.
group_hulls <- function(object, part) {
  parts <- group_parts(object, part)
  if (length(object$keep) == 1) parts else as.list(unlist(parts, recursive = FALSE, use.names = FALSE))
}

# What the groups say of each of the table's `count` rows.
row_answers <- function(object, count) {
  n <- sum(group_column(object, "n"))
  if (object$kind == "convex_layers") {
    return(list(layer = in_table_order(object, count, group_column(object, "layer")), n = n))
  }
  rows <- c(integer(), unlist(object$rows, use.names = FALSE))
  rows_before <- cumsum(lengths(object$rows)) - lengths(object$rows)
  # A row for each share, and a column for each group.
  kept <- matrix(group_hulls(object, "kept"), length(object$keep))
  in_table <- function(i) sort.int(rows[rep(rows_before, lengths(kept[i, ])) + unlist(kept[i, ])])
  list(kept = by_share(lapply(seq_along(object$keep), in_table), object$keep), n = n)
}

# `values` for the rows of each group in turn, put in the order of the table's `count` rows. A row in no group gets NA.
in_table_order <- function(object, count, values) {
  replace(rep(NA_integer_, count), unlist(object$rows, use.names = FALSE), values)
}

# The number of each row's group, or NA.
group_numbers <- function(object) {
  in_table_order(object, length(object$x), rep(seq_along(object$rows), lengths(object$rows)))
}

median.convex_groups <- function(x, na.rm = FALSE, ...) {
  check_result(x, "convex_groups")
  if (x$kind != "convex_layers") fail("only convex_layers() finds a median")
  is_deeper <- vapply(x$groups, unpeeled_count, 0) > 0
  if (any(is_deeper)) fail("the median of group %s lies deeper than `max_layers`", quoted(names(which(is_deeper))[1]))
  t(vapply(x$groups, .subset2, stats::setNames(numeric(2), axis_labels(x$columns)), "median"))
}
