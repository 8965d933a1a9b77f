# The ggplot2 stat.

stat_convex_layers <- function(mapping = NULL, data = NULL, geom = "path", position = "identity", ..., layers = NULL,
                               keep = NULL, method = "peel", collinear = "vertices", duplicates = "together",
                               resolution = 0, na.rm = FALSE, show.legend = NA, inherit.aes = TRUE) {
  need("ggplot2", "stat_convex_layers()")
  arguments <- mget(names(formals(read_request)))
  # Only so that a bad argument is an error now, and not when the plot is drawn.
  do.call(read_request, arguments)
  ggplot2::layer(
    stat = new_stat(), mapping = mapping, data = data, geom = geom, position = position, show.legend = show.legend,
    inherit.aes = inherit.aes, params = c(arguments, list(na.rm = na.rm, ...))
  )
}

# What to draw. Its `options` lack the resolution, whose units the scales have yet to tell.
read_request <- function(layers = NULL, keep = NULL, method = "peel", collinear = "vertices", duplicates = "together",
                         resolution = 0) {
  method <- one_of(method, names(enclosers), "method")
  if (!is.null(layers) && (!is.null(keep) || method != "peel")) {
    fail("`layers` cannot go with `keep`, or with any method but \"peel\"")
  }
  if (method != "peel" && is.null(keep)) keep <- 0.95
  step_numbers(resolution)
  list(
    method = method,
    layers = if (!is.null(layers)) sort(unique(read_layers(layers))),
    keep = if (!is.null(keep)) sort(unique(read_shares(keep)), decreasing = TRUE),
    options = read_options(collinear, duplicates),
    resolution = resolution
  )
}

# Made on demand, since ggplot2 may not be installed.
new_stat <- function() {
  arguments <- names(formals(read_request))
  ggplot2::ggproto("StatConvexLayers", ggplot2::Stat,
    required_aes = c("x", "y"),
    extra_params = c("na.rm", arguments),
    compute_group = function(data, scales, request) group_paths(data$x, data$y, scales, request),
    # The request is read here, because ggplot2 turns an error in a group into a warning and an empty plot.
    compute_layer = function(self, data, params, layout) {
      request <- do.call(read_request, params[intersect(names(params), arguments)])
      request$options$resolution <- steps_on_scales(request$resolution, layout$get_scales(data$PANEL[1]))
      params$request <- request
      hulls <- ggplot2::ggproto_parent(ggplot2::Stat, self)$compute_layer(data, params, layout)
      # A geom joins up the points of a group, so each hull must be a group of its own.
      key <- paste(hulls$group, hulls$hull)
      hulls$group <- match(key, unique(key))
      hulls$hull <- NULL
      hulls
    }
  )
}

# A stat gets plain numbers. Only the `scales` still know what they stand for.
steps_on_scales <- function(resolution, scales) {
  for (axis in c("x", "y")) {
    if (!is.null(scales[[axis]]) && scales[[axis]]$is_discrete()) {
      warn("`%s` is text or a factor, so the hulls are of its positions 1, 2, 3, ...; make it numeric", axis)
    }
  }
  names <- names(resolution)
  if (length(unique(step_numbers(resolution))) == 2 && any(nzchar(names)) && !any(likeness(names, c("x", "y")))) {
    warn("`resolution` is read in the order x, y, though its names are %s; name its steps x and y", listed(names))
  }
  read_steps(resolution, list(units = c(scale_unit(scales$x), scale_unit(scales$y))))
}

scale_unit <- function(scale) {
  transform <- c(scale$trans$name, "")[1]
  if (transform == "identity" && inherits(scale$units, "symbolic_units")) return(unit_name(scale$units))
  unname(c(date = "d", time = "s", hms = "s")[transform])
}

group_paths <- function(x, y, scales, request) {
  paths <- if (request$method == "peel") peeled_paths(x, y, request) else enclosed_paths(x, y, request)
  if (nrow(paths) == 0) return(paths)
  paths$x <- within_limits(paths$x, x, scales$x)
  paths$y <- within_limits(paths$y, y, scales$y)
  paths
}

# Rounding may take a corner past a limit of its scale, where ggplot2 would drop it: 3 * 0.1 is more than 0.3.
within_limits <- function(corners, values, scale) {
  if (is.null(scale$limits) || scale$is_discrete()) return(corners)
  limits <- scale$get_limits()
  is_open <- if (is.function(scale$limits)) FALSE else is.na(scale$limits)
  limits[is_open] <- c(-Inf, Inf)[order(limits)][is_open]
  bounds <- range(limits, values, na.rm = TRUE)
  pmin(pmax(corners, bounds[1]), bounds[2])
}

peeled_paths <- function(x, y, request) {
  deepest <- if (is.null(request$layers)) Inf else max(request$layers, 1)
  peeled <- do.call(convex_layers, c(list(x, y), replace(request$options, "max_layers", deepest)))
  table <- if (is.null(request$keep)) layer_table(peeled) else trim_layers(peeled, request$keep)
  if (!is.null(request$layers)) table <- table[table$layer %in% request$layers, ]
  hull_paths(table, lapply(peeled$rings[table$layer], outline, object = peeled))
}

enclosed_paths <- function(x, y, request) {
  if (length(request$keep) == 0) return(data.frame())
  options <- request$options[c("duplicates", "resolution")]
  enclosed <- do.call(enclose, c(list(x, y, request$keep, request$method), options))
  table <- share_table(enclosed)
  held <- table$kept
  # As in pare(), these are the points that were not taken, though a copy that was may lie on the hull.
  if (request$method == "pare") held <- as.integer(fewest_to_keep(length(x), request$keep))
  table <- data.frame(keep = table$asked, held, share = held / length(x), area = table$area, is_least = table$is_least)
  hull_paths(table, lapply(hulls_of(enclosed), outline, object = enclosed))
}

# A row for each point of each outline, with its hull's number and its hull's row of `table`.
hull_paths <- function(table, outlines) {
  hull <- rep(seq_along(outlines), vapply(outlines, nrow, 0L))
  if (length(hull) == 0) return(data.frame())
  data.frame(do.call(rbind, outlines), hull, lapply(table, `[`, hull))
}
