# Units: what the numbers on an axis measure, and putting new points, steps and areas into other units.
#
# A measure says that each number stands for `size` of a `unit`. Its `label` is for people. Plain numbers have the
# measure NULL.

new_measure <- function(unit, size = 1, label = unit) list(unit = unit, size = size, label = label)

# From a time type or a unit, as time_type() and unit_of() give them.
measure_of <- function(type, unit) {
  if (is.null(type)) return(if (!is.null(unit) && !is.na(unit)) new_measure(unit))
  span <- switch(type$class[1], Date = "days", POSIXct = "secs", type$units)
  new_measure(c(secs = "s", mins = "min", hours = "h", days = "d", weeks = "week")[[span]], label = span)
}

axis_measure <- function(axes, i) {
  measure <- measure_of(axes$types[[i]], axes$units[i])
  if (is.null(measure)) crs_measure(axes$crs) else measure
}

# Dates and times are places on an axis. Every other measure is an amount.
is_instant <- function(type) !is.null(type) && type$class[1] != "difftime"

# These convert with no other package.
common_units <- list(
  c(m = 1, km = 1e3),
  c(m2 = 1, ha = 1e4, km2 = 1e6),
  c(s = 1, min = 60, h = 3600, d = 86400, week = 604800)
)

# `values` in another unit, or NULL if the two units measure different things.
change_unit <- function(values, from, to) {
  if (from == to) return(values)
  for (sizes in common_units) {
    if (all(c(from, to) %in% names(sizes))) return(values * sizes[[from]] / sizes[[to]])
  }
  if (!requireNamespace("units", quietly = TRUE)) return(NULL)
  as_unit <- function(values, unit) units::set_units(values, unit, mode = "standard")
  tryCatch(as.double(as_unit(as_unit(values, from), to)), error = function(e) NULL, warning = function(w) NULL)
}

# `values` in another measure, or NULL. A difference, unlike a place on a scale, ignores where zero is: a step of
# 1 kelvin is one of 1 degree Celsius.
convert <- function(values, from, to, is_difference = FALSE) {
  ends <- change_unit(c(0, 1), from$unit, to$unit)
  if (is.null(ends)) return(NULL)
  if (ends[1] != 0 && !is_difference) return(change_unit(values, from$unit, to$unit))
  factor <- diff(ends) * from$size / to$size
  # 9 / 1000 is 0.009 as typed, and 9 * 0.001 is not. A corner given in other units should still be on its hull.
  tidy <- function(number) if (abs(number - round(number)) < 1e-12 * number) round(number) else number
  if (factor >= 1) values * tidy(factor) else values / tidy(1 / factor)
}

# Axis `i` of `points`, in the units of the same axis of `axes`. Plain numbers go with anything.
axis_in_units <- function(points, axes, i) {
  values <- points[[c("x", "y")[i]]]
  from <- axis_measure(points, i)
  to <- if (!is.null(from)) axis_measure(axes, i)
  if (is.null(to)) return(values)
  types <- list(points$types[[i]], axes$types[[i]])
  has_instant <- is_instant(types[[1]]) || is_instant(types[[2]])
  if (has_instant && identical(types[[1]]$class, types[[2]]$class)) return(values)
  converted <- if (!has_instant) convert(values, from, to)
  if (!is.null(converted)) return(converted)

  name <- function(type, measure) if (is_instant(type)) paste("a", type$class[1]) else paste("in", measure$label)
  fail(
    "`%s` is %s, but was %s when peeled; convert it first%s", axis_labels(points$columns)[i], name(types[[1]], from),
    name(types[[2]], to), if (has_instant) ", in the time zone that you mean" else " to those units"
  )
}

# The `number` of a `step` of the resolution, in the unit of axis `i`.
step_for_axis <- function(number, step, axes, i) {
  if (is_instant(time_type(step))) fail("`resolution` must be a span of time, such as a difftime, not a date or a time")
  from <- measure_of(time_type(step), unit_of(step))
  if (is.null(from) || number == 0) return(number)
  to <- axis_measure(axes, i)
  label <- axis_labels(axes$columns)[i]
  cure <- "give each axis its own step: resolution = list(x_step, y_step)"
  if (is.null(to)) {
    warn("`resolution` is in %s, but `%s` has no units, so its step is plain %g; %s", from$label, label, number, cure)
    return(number)
  }
  converted <- convert(number, from, to, is_difference = TRUE)
  if (!is.null(converted)) return(converted)
  fail("`resolution` is in %s, but the unit of `%s` is %s; %s", from$label, label, to$label, cure)
}

# Whether the axes are longitude and latitude: by their units, or else by their names and their range.
is_in_degrees <- function(object) {
  units <- c(axis_measure(object, 1)$unit, axis_measure(object, 2)$unit)
  if (length(units) > 0) return(identical(units, c("degree", "degree")))
  setequal(bearings(object$columns), c("lon", "lat")) && fits_on_globe(object)
}

fits_on_globe <- function(points) max(0, abs(points$x), abs(points$y), na.rm = TRUE) <= 360

# What the areas of a result are in, for printing, or NULL if that is not known.
area_label <- function(object, units = NULL) {
  if (!is.null(units)) return(units)
  if (is_in_degrees(object)) return("square degrees")
  labels <- c(axis_measure(object, 1)$label, axis_measure(object, 2)$label)
  if (length(labels) < 2) return(NULL)
  if (labels[1] == labels[2]) paste("square", labels[1]) else paste(labels, collapse = " times ")
}

# A `table` of the hulls of `object`, with its areas in `units`. NULL leaves them in those of the points.
with_area_units <- function(table, object, units) {
  if (is.null(units)) return(table)
  is_name <- is.character(units) && length(units) == 1 && !is.na(units)
  if (!is_name || is.null(change_unit(1, "m2", units))) {
    fail("`units` must be \"m2\", \"ha\", \"km2\", or another unit of area that the package units knows")
  }
  square_metres <- metres_along(object, 1, units) * metres_along(object, 2, units)
  if (is_mercator(object$crs)) {
    warn("a Mercator map inflates areas away from the equator; use sf::st_transform() to a local or equal-area system")
  }
  table$area <- convert(table$area, new_measure("m2", square_metres), new_measure(units))
  table
}

metres_along <- function(object, i, units) {
  refuse <- function(why) fail("areas cannot be given in %s, since %s", units, why)
  if (is_in_degrees(object)) refuse("the points are in degrees; project them first, with sf::st_transform()")
  measure <- axis_measure(object, i)
  if (is.null(measure)) {
    refuse("the points' units are unknown; give their reference system as `crs`, or use units::set_units() on them")
  }
  metres <- convert(1, measure, new_measure("m"))
  if (is.null(metres)) refuse(sprintf("`%s` is in %s, not a length", axis_labels(object$columns)[i], measure$label))
  metres
}
