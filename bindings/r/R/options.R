# Checking options, and putting them in the library's terms.

# In the order of the library's codes, which count from 0.
choices <- list(
  collinear = c("vertices", "boundary"),
  duplicates = c("together", "one_per_layer"),
  engine = c("auto", "hull_tree")
)

# `axes` are the points, or anything else that says what their columns and units are.
read_options <- function(collinear = "vertices", duplicates = "together", max_layers = Inf, resolution = 0,
                         engine = "auto", axes = NULL) {
  max_layers <- as_numbers(max_layers, "max_layers")
  if (length(max_layers) != 1 || !are_counts(max_layers)) fail("`max_layers` must be a whole number from 1, or Inf")
  list(
    collinear = one_of(collinear, choices$collinear, "collinear"),
    duplicates = one_of(duplicates, choices$duplicates, "duplicates"),
    max_layers = max_layers,
    resolution = read_steps(resolution, axes),
    engine = one_of(engine, choices$engine, "engine")
  )
}

# The step for each axis, in that axis's own unit.
read_steps <- function(resolution, axes) {
  if (!is.object(resolution) && !is.list(resolution) && is.null(names(resolution))) return(plain_steps(resolution))
  numbers <- step_numbers(resolution)
  steps <- each_step(resolution)
  places <- step_places(names(resolution), length(steps), axis_labels(axes$columns))
  vapply(1:2, function(i) step_for_axis(numbers[places[i]], steps[[places[i]]], axes, i), 0)
}

# One vector has one unit, so steps in different units come as a list.
each_step <- function(resolution) {
  lapply(seq_along(resolution), function(i) if (is_plain_list(resolution)) resolution[[i]] else resolution[i])
}

# The two steps as they were given, whatever their order and units.
step_numbers <- function(resolution) {
  numbers <- lapply(each_step(resolution), as_numbers, "resolution")
  plain_steps(if (all(lengths(numbers) == 1)) as.double(numbers) else numeric())
}

plain_steps <- function(resolution) {
  steps <- as_numbers(resolution, "resolution")
  if (!length(steps) %in% 1:2 || !all(is.finite(steps) & steps >= 0)) {
    fail("`resolution` must be one step or two, finite and not negative")
  }
  rep_len(steps, 2)
}

# Which of the `count` steps is for x, and which for y. Steps may be named after the axes' `labels`, or x and y.
step_places <- function(names, count, labels) {
  places <- rep_len(seq_len(count), 2)
  if (is.null(names)) return(places)
  for (named in list(match(labels, names), match(c("x", "y"), names))) if (setequal(named, 1:2)) return(named)
  if (count == 1 && names %in% c(labels, "x", "y")) {
    warn("`resolution` names only `%s`, but one step is for both axes; give two, with 0 to leave an axis alone", names)
  } else if (count == 2 && is_crossed(names, labels)) {
    warn("`resolution` is read in the order %s, though its names are %s", listed(labels), listed(names))
  }
  places
}

# The vector that src/job.c reads.
library_settings <- function(options, max_layers = options$max_layers) {
  c(
    match(options$collinear, choices$collinear) - 1,
    match(options$duplicates, choices$duplicates) - 1,
    match(options$engine, choices$engine) - 1,
    if (max_layers > .Machine$integer.max) 0 else max_layers,
    options$resolution
  )
}

# As match.arg(), but its error names the argument.
one_of <- function(value, allowed, name) {
  place <- if (is.character(value) && length(value) == 1) pmatch(value, allowed) else NA
  if (is.na(place)) fail("`%s` must be %s", name, paste0("\"", allowed, "\"", collapse = " or "))
  allowed[place]
}

are_counts <- function(values) !anyNA(values) && all(values >= 1 & values == floor(values))

read_shares <- function(keep) {
  keep <- as_numbers(keep, "keep")
  if (anyNA(keep) || any(keep < 0 | keep > 1)) fail("`keep` must be from 0 to 1, as in 0.95 for 95%%")
  keep
}

read_layers <- function(layers) {
  layers <- as_numbers(layers, "layers")
  if (!are_counts(layers)) fail("`layers` must be whole numbers from 1")
  layers
}

# Returns work(report), where `report` is the function of (done, total) that `progress` asks for, or NULL.
with_progress <- function(progress, work) {
  if (is.function(progress)) return(work(progress))
  if (isFALSE(progress)) return(work(NULL))
  if (!isTRUE(progress)) fail("`progress` must be TRUE, FALSE or a function of (done, total)")
  bar <- utils::txtProgressBar(style = 3, file = stderr())
  on.exit(close(bar))
  work(function(done, total) utils::setTxtProgressBar(bar, if (total > 0) done / total else 1))
}

# The `report` for a part of the work, which takes the whole from `start` to `end` out of `total`.
report_part <- function(report, start, end, total) {
  if (is.null(report)) return(NULL)
  function(done, part) report(if (part > 0) start + floor((end - start) * done / part) else end, total)
}
