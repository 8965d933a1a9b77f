# The depth of new points.
#
# A result is plain data, so it has no index to ask. But a run of consecutive layers, peeled by itself, gives the same
# layers again. So we bisect the layers, and index only the rings that the search visits. Once one result has cost as
# much in that way as a whole index would, it gets one.

# A run is indexed whole if it has at most this many points for each query, since splitting it would cost as much.
points_per_query <- 200

# The result that was last asked, how many points have been indexed for it, and its whole index or NULL.
recent <- new.env()

forget_recent <- function() rm(list = ls(recent), envir = recent)

layer_depth <- function(object, x, y = NULL, data = NULL) {
  # A result that has an index was checked before it got one.
  if (is.null(recent$index) || !identical(recent$object, object)) check_result(object, "convex_layers")
  if (is.null(y)) doubt_null_y(x, substitute(y), parent.frame())
  points <- read_queries(object, x, y, data, written = list(substitute(x), substitute(y)))
  rows <- complete_rows(points, object$options$resolution, na.rm = TRUE)
  queries <- rbind(take(points$x, rows), take(points$y, rows))

  depths <- rep(NA_integer_, length(points$x))
  depths[rows] <- count_hulls(object, queries)
  if (unpeeled_count(object) > 0) depths[depths %in% length(object$rings)] <- Inf
  depths
}

# For each column of `queries`, how many of the layers' hulls contain it.
count_hulls <- function(object, queries) {
  if (!identical(recent$object, object)) list2env(list(spent = 0, index = NULL), recent)
  # Even if they are equal: identical() is instant only for the very same vectors.
  recent$object <- object
  if (is.null(recent$index)) {
    settings <- library_settings(object$options, max_layers = Inf)
    if (recent$spent < sum(lengths(object$rings))) return(bisect_layers(object, settings, queries))
    rows <- unlist(object$rings)
    recent$index <- .Call(C_new_index, object$x[rows], object$y[rows], settings)
  }
  .Call(C_index_depth, recent$index, queries)
}

bisect_layers <- function(object, settings, queries) {
  points_before <- c(0, cumsum(lengths(object$rings)))

  ask_library <- function(layers, queries) {
    rows <- unlist(object$rings[layers])
    recent$spent <- recent$spent + length(rows)
    .Call(C_depth, object$x[rows], object$y[rows], settings, queries)
  }

  # Counts only the layers from `first` to `last`.
  bisect <- function(first, last, queries) {
    count <- ncol(queries)
    if (first > last || count == 0) return(integer(count))
    if (points_before[last + 1] - points_before[first] <= points_per_query * count) {
      return(ask_library(first:last, queries))
    }
    middle <- (first + last) %/% 2L
    depths <- ask_library(middle, queries)
    inside <- depths > 0
    depths[inside] <- middle - first + 1L + bisect(middle + 1L, last, queries[, inside, drop = FALSE])
    depths[!inside] <- bisect(first, middle - 1L, queries[, !inside, drop = FALSE])
    depths
  }

  bisect(1L, length(object$rings), queries)
}
