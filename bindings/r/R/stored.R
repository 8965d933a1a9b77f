# Results as stored data: their format, and the check that their parts agree.
#
# A result is a plain list, which readRDS() opens without calling us and anyone may edit. So each function that is
# given one checks it first, in one pass over its rows.

# Users save results, so their layout is a stored format. A change to it takes a new number, a way to read the older
# ones, and a new sample in tests/testthat/saved. Format 1 lacks `units`, `transforms` and `unread`, which then read as
# NULL, and has no enclosures or groups.
result_version <- 2L

check_result <- function(object, class) {
  if (inherits(object, "convex_groups") && class != "convex_groups") {
    fail("`object` has groups; give one group's result, as in object$groups$name, or use lapply() on object$groups")
  }
  if (!inherits(object, class)) fail("`object` must be of class \"%s\"", class)
  if (was_checked(object)) return(invisible())
  agree(is.list(object) && is_number(object[["version"]]) && object$version >= 1, "version")
  if (!object$version %in% 1:result_version) {
    fail("this result is in a format that only a later version of convexlayers can read")
  }
  kind <- if (class == "convex_groups") object[["kind"]] else class
  check_axes(object)
  check_options(object[["options"]], kind)
  if (class == "convex_groups") check_groups(object) else check_answers(list(object), kind, object$options)
  remember_checked(object)
}

agree <- function(holds, part) {
  if (!isTRUE(holds)) fail("this result is damaged: `%s` disagrees with its other parts; compute it again", part)
}

# A query should not cost a pass over a result, so those that passed are remembered. R copies what is held here before
# any edit, and identical() is instant for the very same list. So that none is kept alive for long, a garbage collection
# makes those in `use` `idle`, and a later one lets go of any that have not been asked about again.
checked <- list2env(list(use = NULL, idle = NULL, rounds = 0))
most_remembered <- 32

was_checked <- function(object) {
  for (other in checked$use$results) if (identical(other, object)) return(TRUE)
  for (other in checked$idle$results) {
    if (!identical(other, object)) next
    remember_checked(object)
    return(TRUE)
  }
  FALSE
}

remember_checked <- function(object) {
  round <- checked$use
  if (is.null(round)) round <- start_round()
  round$results <- c(list(object), round$results[seq_len(min(length(round$results), most_remembered - 1))])
}

# Both finalizers are set here, because R can lose one that is set while another runs.
start_round <- function() {
  checked$rounds <- checked$rounds + 1
  round <- list2env(list(number = checked$rounds), parent = emptyenv())
  checked$use <- round
  reg.finalizer(round, end_round)
  reg.finalizer(new.env(), make_idle)
  round
}

# This drops the last reference to the round, so that a later collection ends it.
make_idle <- function(...) {
  checked$idle <- as.list(checked$use)
  checked$use <- NULL
}

end_round <- function(round) if (identical(checked$idle$number, round$number)) checked$idle <- NULL

is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

is_one_of <- function(value, allowed) is.character(value) && length(value) == 1 && value %in% allowed

is_null_or_pair <- function(value, is_type) is.null(value) || (is_type(value) && length(value) == 2)

is_time_type <- function(type) {
  is.null(type) || is.list(type) && (
    identical(type$class, "Date") || identical(type$class, c("POSIXct", "POSIXt")) ||
      identical(type$class, "difftime") && is_one_of(type$units, c("secs", "mins", "hours", "days", "weeks"))
  )
}

check_axes <- function(object) {
  for (part in c("columns", "units", "transforms")) agree(is_null_or_pair(object[[part]], is.character), part)
  agree(is_null_or_pair(object$types, is.list) && all(vapply(object$types, is_time_type, NA)), "types")
  agree(is.null(object$unread) || is.character(object$unread), "unread")
  crs <- object$crs
  agree(is.null(crs) || is.list(crs) && is.character(.subset2(crs, "wkt")) && length(.subset2(crs, "wkt")) == 1, "crs")
}

check_options <- function(options, kind) {
  agree(is.list(options) && is.double(options$resolution) && length(options$resolution) == 2, "options")
  agree(all(is.finite(options$resolution) & options$resolution >= 0), "options")
  agree(is_one_of(options$duplicates, choices$duplicates), "options")
  if (!identical(kind, "convex_layers")) return()
  agree(is_one_of(options$collinear, choices$collinear) && is_one_of(options$engine, choices$engine), "options")
  agree(is_number(options$max_layers) && are_counts(options$max_layers), "options")
}

# The rows, hulls and areas of a list of `results`: see src/stored.c.
check_answers <- function(results, kind, options) {
  part <- .Call(C_faulty_part, results, kind, options$resolution)
  agree(is.null(part), part)
}

check_groups <- function(object) {
  agree(is_one_of(object[["kind"]], c("convex_layers", "convex_paring", "convex_enclosure")), "kind")
  groups <- object[["groups"]]
  agree(is.list(groups) && all(vapply(groups, inherits, NA, object$kind)), "groups")
  check_answers(groups, object$kind, object$options)
  shared <- c(axis_parts, "options", if (object$kind == "convex_enclosure") "keep")
  agree(all(vapply(lapply(groups, .subset, shared), identical, NA, .subset(object, shared))), "groups")

  agree(is.atomic(object[["keys"]]) && length(object$keys) == length(groups), "keys")
  # How other keys are written depends on the version of R, and on the time zone.
  is_stable <- inherits(object$keys, c("character", "factor", "integer", "logical"))
  agree(!is_stable || identical(as.character(names(groups)), as.character(object$keys)), "keys")
  check_group_rows(object)
  if (object$kind != "convex_layers") check_group_shares(object)
  answers <- row_answers(object, length(object$x))
  for (part in names(answers)) agree(identical(object[[part]], answers[[part]]), part)
}

# Each group's points are those of its rows, and no row is in two groups.
check_group_rows <- function(object) {
  agree(is.list(object[["rows"]]) && all(vapply(object$rows, is.integer, NA)), "rows")
  agree(is.double(object[["x"]]) && is.double(object[["y"]]) && length(object$x) == length(object$y), "x` or `y")
  rows <- c(integer(), unlist(object$rows, use.names = FALSE))
  agree(all(rows >= 1 & rows <= length(object$x)) && all(tabulate(rows) <= 1), "rows")
  for (axis in c("x", "y")) {
    values <- lapply(object$groups, .subset2, axis)
    agree(identical(lengths(values), lengths(object$rows)), "rows")
    agree(identical(c(numeric(), unlist(values, use.names = FALSE)), object[[axis]][rows]), axis)
  }
}

check_group_shares <- function(object) {
  keep <- object[["keep"]]
  agree(is.double(keep) && length(keep) > 0 && all(keep >= 0 & keep <= 1), "keep")
  if (object$kind != "convex_paring") return()
  kept <- lengths(group_parts(object, "kept"))
  agree(length(keep) == 1 && all(kept == fewest_to_keep(group_column(object, "n"), keep)), "keep")
}
