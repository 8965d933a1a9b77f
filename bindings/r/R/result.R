# What all results share.

new_result <- function(class, answers, points, options) {
  result <- c(answers, points[c("x", "y", axis_parts)], list(options = options, version = result_version))
  class(result) <- class
  result
}

# The rows of each of a result's hulls.
hulls_of <- function(object) if (inherits(object, "convex_layers")) object$rings else each_share(object$hull)

# The coordinates of `rows` as the library saw them: a matrix, rounded to the resolution.
coordinates <- function(object, rows) {
  steps <- object$options$resolution
  cbind(x = snap(object$x[rows], steps[1]), y = snap(object$y[rows], steps[2]))
}

# A data frame of `x` and `y`, in which dates and times are so again.
typed_frame <- function(object, x, y) {
  list2DF(list(x = with_type(x, object$types[[1]]), y = with_type(y, object$types[[2]])))
}

# Halves go away from zero, as in the library. round() would take them to even.
snap <- function(values, step) {
  if (step == 0) return(values)
  units <- values / step
  whole <- trunc(units)
  (whole + sign(units) * (abs(units - whole) >= 0.5)) * step
}

# A ring's coordinates, with the first again at the end.
outline <- function(object, ring) coordinates(object, c(ring, utils::head(ring, 1)))

# At most `most` of the numbers from 1 to `count`, evenly spaced.
spread <- function(count, most) unique(round(seq(1, count, length.out = min(count, most))))
