# Coordinate reference systems. They are kept as sf has them, and read from their well-known text, which needs no sf.

has_crs <- function(crs) !is.null(crs) && !is.na(.subset2(crs, "wkt"))

read_crs <- function(crs) {
  need("sf", "a reference system")
  # sf only warns of a number that it does not know.
  known <- tryCatch(suppressWarnings(sf::st_crs(crs)), error = function(e) NULL)
  if (!has_crs(known) && !isTRUE(is.na(crs))) fail("`crs` is not a reference system that sf::st_crs() knows")
  known
}

# The measure of a system's axes: the first unit after its first CS[...]. NULL if there is none.
crs_measure <- function(crs) {
  if (!has_crs(crs)) return(NULL)
  text <- .subset2(crs, "wkt")
  pattern <- "(?s)\\bCS\\[.*?(LENGTH|ANGLE)UNIT\\[\"([^\"]*)\",\\s*([0-9.eE+-]+)"
  found <- regmatches(text, regexec(pattern, text, perl = TRUE))[[1]]
  if (length(found) == 0) return(NULL)
  size <- as.double(found[4])
  if (found[2] == "ANGLE") return(new_measure("degree", signif(size * 180 / pi, 12), found[3]))
  new_measure("m", size, if (size == 1) "m" else found[3])
}

crs_axis_names <- function(crs) {
  unit <- crs_measure(crs)$unit
  if (is.null(unit)) c("x", "y") else if (unit == "degree") c("longitude", "latitude") else c("easting", "northing")
}

is_mercator <- function(crs) {
  has_crs(crs) && grepl("METHOD\\[\"(Popular Visualisation Pseudo )?Mercator", .subset2(crs, "wkt"))
}

is_other_crs <- function(ours, theirs) {
  if (!has_crs(ours) || !has_crs(theirs) || identical(ours, theirs)) return(FALSE)
  need("sf", "comparing reference systems")
  ours != theirs
}

# To transform them would be a choice of datum shift, and inexact, so that is left to the user.
check_same_crs <- function(ours, theirs) {
  if (is_other_crs(ours, theirs)) {
    fail("the new points have another coordinate reference system; use sf::st_transform(points, object$crs)")
  }
}

# `points`, which the user says are in `crs`.
points_in_crs <- function(points, crs) {
  crs <- read_crs(crs)
  if (!has_crs(crs)) return(points)
  if (is_other_crs(points$crs, crs)) {
    fail("`crs` is not the reference system that the points have; to change theirs, use sf::st_transform()")
  }
  doubt_crs(points, crs)
  points["crs"] <- list(crs)
  points
}

# Warns if the points' units, names or range do not go with the `crs` that is stated for them.
doubt_crs <- function(points, crs) {
  measure <- crs_measure(crs)
  if (is.null(measure)) return()
  is_foreign <- function(i) {
    own <- measure_of(points$types[[i]], points$units[i])
    !is.null(own) && !isTRUE(all.equal(convert(1, own, measure), 1))
  }
  doubt <- if (is_foreign(1) || is_foreign(2)) {
    sprintf("its unit is %s, and the points have another", measure$label)
  } else if (identical(axes_of(points$columns), c(2, 1))) {
    sprintf("it has east first and north second, and the axes are %s", listed(points$columns))
  } else if (measure$unit == "degree") {
    if (!fits_on_globe(points)) "it is in degrees, and the points go beyond 360"
  } else if (is_in_degrees(points)) {
    "it is projected, and the points seem to be in degrees; give their own, then use sf::st_transform()"
  }
  if (!is.null(doubt)) warn("`crs` may not be the points' reference system: %s", doubt)
}
