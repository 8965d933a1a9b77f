# Reading points. grDevices::xy.coords() takes the same forms, but turns factors, strings and 64-bit integers into
# other numbers on the way.
#
# Points are a list of `x` and `y` as plain doubles, the `keys` of their groups, and what their axes are. A result keeps
# the axes, and new points and steps are read against them. Any of these may be NULL:
#
#   columns      the names of the two columns, or the sides of the formula
#   types        the time type of each: see time_type()
#   crs          the reference system, as sf has it
#   units        the unit of each: see unit_of()
#   transforms   the sides of a formula as they can be repeated on a new table: see repeatable_sides()
#   unread       of a spatial table, what was not read: the names of its attributes, or else "geometry"

axis_parts <- c("columns", "types", "crs", "units", "transforms", "unread")

read_points <- function(x, y, data = NULL, by = NULL, crs = NULL) {
  points <- if (!is.null(data)) {
    if (!inherits(x, "formula") || !is.null(y)) fail("to choose columns, give only a formula and `data`: y ~ x, data")
    formula_points(x, data, by)
  } else if (inherits(x, "formula")) {
    formula_points(x, y, by)
  } else if (inherits(y, "formula")) {
    # A table that comes down a pipe takes the first place.
    formula_points(y, x, by)
  } else if (is.null(y)) {
    points_in(x, by)
  } else {
    paired_points(x, y, read_keys(by))
  }
  if (is.null(crs)) points else points_in_crs(points, crs)
}

# A tibble's [, 1] is still a table.
unwrap <- function(values) if (is.data.frame(values) && ncol(values) == 1) .subset2(values, 1) else values

paired_points <- function(x, y, keys) {
  x <- unwrap(x)
  y <- unwrap(y)
  if (is_plain_list(x) || is_spatial(x) || (NCOL(x) > 1 && length(y) != length(x))) {
    fail("`y` must be NULL when `x` holds both coordinates; give other arguments by name")
  }
  if (is_series(x) && is_series(y) && !isTRUE(all.equal(as.double(stats::time(x)), as.double(stats::time(y)), 1e-12))) {
    warn("the two series cover different times, but are paired by position; join them by time first, as with cbind()")
  }
  new_points(x, y, keys = keys)
}

is_series <- function(x) inherits(x, c("ts", "zoo"))

is_table <- function(x) is.matrix(x) || is.data.frame(x)

is_plain_list <- function(x) is.list(x) && !inherits(x, "POSIXlt")

# A table that is fetched anew for each column may give each in another order of rows.
refuse_unread <- function(x, name) {
  if (inherits(x, c("tbl_lazy", "dtplyr_step", "arrow_dplyr_query", "ArrowObject", "connection"))) {
    fail("`%s` is a %s, which is yet to be read; read it into a data frame first, as with collect()", name, class(x)[1])
  }
}

# The points that one object stands for.
points_in <- function(x, by = NULL) {
  if (is_spatial(x)) return(spatial_points(x, by))
  refuse_unread(x, "x")
  keys <- read_keys(by, x)
  if (inherits(x, "ts")) return(series_points(x, keys))
  if (is.complex(x)) return(new_points(Re(x), Im(x), c("Re", "Im"), keys = keys))
  if (is_table(x)) return(table_points(x, keys))
  if (!is_plain_list(x)) return(indexed_points(x, keys))
  if (!all(c("x", "y") %in% names(x))) fail("a list of points must have the components `x` and `y`")
  new_points(x[["x"]], x[["y"]], keys = keys)
}

series_points <- function(x, keys) {
  if (NCOL(x) > 1) warn("only the first of %d series is read, against time; for two, give x[, 1] and x[, 2]", ncol(x))
  new_points(stats::time(x), if (is.matrix(x)) x[, 1] else x, c("Time", "y"), keys = keys)
}

indexed_points <- function(x, keys = NULL) {
  if (is.null(x)) fail("`x` is NULL")
  if (inherits(x, "zoo")) warn("the series is read against 1, 2, 3, ...; for its times, give time(x) and x")
  new_points(seq_along(x), x, c("Index", "x"), keys = keys)
}

# The first two columns, other than that of the groups.
table_points <- function(table, keys = NULL) {
  places <- seq_len(ncol(table))
  if (length(places) > 1 && !is.null(keys)) {
    is_keys <- vapply(1:2, function(i) identical(column_of(table, i), keys), NA)
    if (any(is_keys) && length(places) == 2) warn("one of the two columns is read as both an axis and the groups")
    if (any(is_keys) && length(places) > 2) places <- places[-which.max(is_keys)]
  }
  if (length(places) == 0) fail("`x` has no columns")
  if (length(places) == 1) return(indexed_points(column_of(table, 1), keys))
  points <- column_points(table, places[1:2], keys)
  doubt_first_two(table, column_names(table), places)
  points
}

column_names <- function(table) if (is.list(table) && !is.matrix(table)) names(table) else colnames(table)

column_of <- function(table, place) {
  if (!is.matrix(table)) return(.subset2(table, place))
  # Without bit64, taking a column of a matrix would drop its class.
  if (inherits(table, "integer64")) need("bit64", "reading integer64")
  table[, place]
}

column_points <- function(table, places, keys = NULL) {
  names <- column_names(table)[places]
  if (anyNA(names) || !all(nzchar(names))) names <- NULL
  points <- new_points(column_of(table, places[1]), column_of(table, places[2]), names, keys = keys)
  if (is_table(table) && length(points$x) != nrow(table)) fail("the columns of `x` must have one number in each row")
  points
}

new_points <- function(x, y, columns = NULL, crs = NULL, keys = NULL) {
  labels <- axis_labels(columns)
  types <- units <- NULL
  if (is.object(x) || is.object(y)) {
    types <- list(time_type(x), time_type(y))
    units <- c(unit_of(x), unit_of(y))
    if (all(is.na(units))) units <- NULL
  }
  x <- as_numbers(x, labels[1], keys)
  y <- as_numbers(y, labels[2], keys)
  if (length(x) != length(y)) {
    fail("`%s` has %.0f values, but `%s` has %.0f", labels[1], length(x), labels[2], length(y))
  }
  if (length(x) > .Machine$integer.max) fail("there are more points than R's integers can count")
  if (!is.null(keys) && length(keys) != length(x)) {
    fail("the groups must have a key for each of the %.0f rows, but there are %.0f", length(x), length(keys))
  }
  # These may still be the caller's own vectors, which data.table sorts and edits in place. c() copies them.
  list(
    x = c(x), y = c(y), columns = columns, types = types, crs = crs, units = units, transforms = NULL, unread = NULL,
    keys = keys
  )
}

axis_labels <- function(columns) if (is.null(columns)) c("x", "y") else columns

# The numbers of the rows that have both coordinates. Any other fault in a row is an error that names it.
complete_rows <- function(points, resolution, na.rm) {
  if (!isTRUE(na.rm) && !isFALSE(na.rm)) fail("`na.rm` must be TRUE or FALSE")
  steps <- replace(resolution, resolution == 0, 1)
  # Most input passes on its extremes, with no vector made.
  largest <- max(-min(points$x, points$y, 0), points$x, points$y)
  if (is.finite(largest / min(steps))) return(seq_along(points$x))

  missing <- is.na(points$x) | is.na(points$y)
  keys <- points$keys
  if (!na.rm) refuse_rows(missing, "has a missing coordinate; use na.rm = TRUE to leave such rows out", keys)
  refuse_rows(!missing & (is.infinite(points$x) | is.infinite(points$y)), "has an infinite coordinate", keys)
  overflows <- is.infinite(points$x / steps[1]) | is.infinite(points$y / steps[2])
  refuse_rows(!missing & overflows, "is too large for the resolution", keys)
  which(!missing)
}

# values[rows] for increasing rows, with no copy if that is all of them.
take <- function(values, rows) if (length(rows) == length(values)) values else values[rows]
