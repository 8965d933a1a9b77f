# Reading new points against the axes of a result: by their names, through their transforms, and in their units.

# `written` has the caller's expressions for `x` and `y`.
read_queries <- function(object, x, y, data, written) {
  if (is.null(y) && is.null(data) && !inherits(x, "formula")) {
    points <- queries_in(x, object)
  } else {
    points <- read_points(x, y, data)
    if (!is.null(points$keys)) fail("new points cannot have groups; ask each group's result, as in object$groups$name")
    doubt_chosen(if (is.null(points$columns)) unlist(lapply(written, looked_up)) else points$columns, object)
  }
  if (is.null(c(points$types, points$units, points$crs))) return(points)
  check_same_crs(object$crs, points$crs)
  points[c("x", "y")] <- lapply(1:2, axis_in_units, points = points, axes = object)
  points
}

# As points_in(), but what has the columns that were peeled is read by name, and a bare vector is one point.
queries_in <- function(x, object) {
  if (is_bare_pair(x)) return(new_points(x[1], x[2]))
  if (inherits(x, "ts") || is.complex(x)) return(unnamed_queries(x, object))
  refuse_unread(x, "x")
  if (is_spatial(x)) return(spatial_queries(x, object))
  table <- if (is_table(x) || is_plain_list(x)) x else one_point(x)
  points <- named_queries(table, object)
  if (!is.null(points)) points else if (is_table(table)) placed_queries(table, object) else unnamed_queries(x, object)
}

spatial_queries <- function(x, object) {
  points <- named_queries(attributes_of(x), object)
  if (!is.null(points)) return(beside_geometry(points, x))
  points <- points_in(x)
  warn_of_query("the new points' geometry is", object, doubt_about_geometry(points, object))
  points
}

is_bare_pair <- function(x) is.numeric(x) && length(x) == 2 && is.null(attributes(x))

one_point <- function(x) {
  if (length(x) != 2) fail("give the new points as `x` and `y`, or as a table; a vector alone must be one (x, y)")
  list2DF(stats::setNames(list(x[1], x[2]), if (is.null(names(x))) c("", "") else names(x)))
}

# The columns that were peeled, or those from which the formula computed them. NULL if `table` lacks any.
named_queries <- function(table, object) {
  if (is.null(object$columns)) return(NULL)
  names <- column_names(table)
  places <- match(object$columns, names)
  if (!anyNA(places)) return(if (places[1] != places[2]) column_points(table, places))
  if (is.null(object$transforms)) return(NULL)

  needed <- lapply(object$transforms, variables_in)
  if (!all(unlist(needed[is.na(places)]) %in% names)) return(NULL)
  axis <- function(i) {
    if (!is.na(places[i])) return(column_of(table, places[i]))
    columns <- lapply(match(needed[[i]], names), column_of, table = table)
    apply_transform(object$transforms[i], stats::setNames(columns, needed[[i]]))
  }
  new_points(axis(1), axis(2), object$columns)
}

# The forms that say for themselves which is x and which is y.
unnamed_queries <- function(x, object) {
  points <- points_in(x)
  warn_of_query("the new points are", object, doubt_about_formula(names(x), object))
  points
}

# The first two columns.
placed_queries <- function(table, object) {
  names <- column_names(table)
  if (ncol(table) < 2) {
    points <- table_points(table)
    is_alike <- identical(object$columns, points$columns)
    warn_of_query("the new points' index and values are", object, if (!is_alike) "the table has only one column")
    return(points)
  }
  points <- column_points(table, 1:2)
  doubt <- if (any(nzchar(names))) doubt_about_names(names, object[axis_parts])
  warn_of_query(sprintf("the new points' first two columns, %s, are", listed(names[1:2])), object, doubt)
  if (is.null(doubt) && !identical(names[1:2], c("y", "x"))) doubt_first_two(table, names, seq_len(ncol(table)))
  points
}

warn_of_query <- function(what, object, doubt) {
  if (is.null(doubt)) return()
  warn("%s read as %s, but %s; to be sure, give plain vectors as `x` and `y`", what, listed(axis_names(object)), doubt)
}

# The axes' own names, or those that their reference system implies.
axis_names <- function(points) if (is.null(points$columns)) crs_axis_names(points$crs) else points$columns

# Axes with no names can be contradicted only by the names of a pair of coordinates.
can_compare <- function(names, object) !is.null(object$columns) || has_both_axes(names)

# The user chose these columns, by a formula or as table$name, so only names that contradict the axes raise a doubt.
doubt_chosen <- function(names, object) {
  if (length(names) != 2 || identical(names, object$columns) || !can_compare(names, object)) return()
  doubt <- doubt_about_formula(names, object)
  if (is.null(doubt) && is_crossed(names, axis_names(object))) doubt <- "their names suggest the other order"
  warn_of_query(sprintf("the new points' %s are", listed(names)), object, doubt)
}

# Each doubt_about_*() gives a reason to doubt the reading, or NULL.

doubt_about_names <- remembering_last(function(names, object) {
  doubt <- doubt_about_formula(names, object)
  # x and y are the names of any axes, as in as.data.frame() of a result.
  if (!is.null(doubt) || identical(names[1:2], c("x", "y"))) return(doubt)
  if (any(names[1:2] %in% object$unread)) return("those are attributes, and the geometry was peeled")
  if (can_compare(names, object)) doubt_about_places(names, axis_names(object), is_named = !is.null(object$columns))
})

doubt_about_places <- function(names, axes, is_named) {
  like <- likeness(names, axes)
  is_placed <- diag(like)
  is_elsewhere <- !is_placed & colSums(like) > 0
  if (any(is_elsewhere) || is_crossed(names[1:2], axes)) {
    return(sprintf("the names %s suggest other columns, or another order", listed(names)))
  }
  if (all(is_placed)) return(doubt_about_system(names[1:2], axes))
  if (any(is_placed) && is_named) doubt_about_other(names[1:2][!is_placed], axes[!is_placed])
}

# One column has its axis's name, so the other is expected to have its own, or a longer or shorter form of it.
doubt_about_other <- function(name, axis) {
  forms <- plain_names(c(name, axis))
  if (!any(startsWith(forms, rev(forms)), na.rm = TRUE)) sprintf("there is no column `%s`", axis)
}

# Whether there are `names` of variables that the formula transformed, and that will be read without that.
doubt_about_formula <- function(names, object) {
  sides <- setdiff(object$columns, names)
  if (length(names) == 0 || !any(grepl("[-+*/^(%]", sides, useBytes = TRUE))) return(NULL)
  raw <- intersect(names, setdiff(unlist(lapply(sides, variables_in)), object$columns))
  if (length(raw) > 0) sprintf("the formula's transform is not applied to %s", listed(raw))
}

doubt_about_geometry <- function(points, object) {
  if (is.null(object$columns)) return(NULL)
  if (identical(object$unread, "geometry")) return("attributes were peeled, and the new points lack them")
  if (identical(bearings(object$columns), c("lat", "lon"))) return("a geometry has its longitude first")
  if (is.null(object$crs)) doubt_about_system(axis_names(points), object$columns)
}

doubt_about_system <- function(names, axes) {
  found <- bearings(c(names, axes))
  if (all(c("lon", "lat", "east", "north") %in% found)) "one pair seems to be in degrees, and the other projected"
}
