# Base graphics.

plot.convex_layers <- function(x, layers = NULL, col = NULL, border = NULL, lty = 1, lwd = 1, add = FALSE, ...) {
  check_result(x, "convex_layers")
  if (x$n == 0 && !add) fail("there are no points to plot")
  count <- length(x$rings)
  # More rings than this only hide each other.
  layers <- if (is.null(layers)) spread(count, 40) else read_layers(layers)
  # The palette's last tenth is too pale for white paper.
  palette <- grDevices::hcl.colors(ceiling(1.1 * count) + 1)[seq_len(count)]
  if (is.null(col)) col <- c(palette, "grey70")[pmin(x$layer, count + 1)]
  if (is.null(border)) border <- palette[pmin(layers, count)]
  style <- lapply(list(col = border, lty = lty, lwd = lwd), rep_len, length(layers))

  if (!add) plot_points(x, col = col, ...)
  is_there <- layers <= count
  draw_hulls(x, x$rings[layers[is_there]], style$col[is_there], style$lty[is_there], style$lwd[is_there])
  invisible(x)
}

plot.convex_paring <- function(x, which = "hull", col = NULL, border = "#00588B", lty = 1, lwd = 1, add = FALSE, ...) {
  check_result(x, "convex_paring")
  if (x$n == 0 && !add) fail("there are no points to plot")
  if (one_of(which, c("hull", "area"), "which") == "area") {
    plot_areas(step_table(x), col = if (is.null(col)) border else col, lty = lty, lwd = lwd, add = add, ...)
  } else {
    if (is.null(col)) col <- replace(rep("grey40", length(x$x)), x$removed, "#D55E00")
    if (!add) plot_points(x, col = col, ...)
    graphics::lines(outline(x, x$hull), col = border, lty = lty, lwd = lwd)
  }
  invisible(x)
}

plot.convex_enclosure <- function(x, col = NULL, border = "#00588B", lty = NULL, lwd = 1, add = FALSE,
                                  legend = "auto", ...) {
  check_result(x, "convex_enclosure")
  if (x$n == 0 && !add) fail("there are no points to plot")
  if (is.null(col)) col <- replace(rep("#D55E00", length(x$x)), unlist(x$kept), "grey40")
  lty <- share_line_types(lty, x$keep)
  if (!add) plot_points(x, col = col, ...)
  draw_hulls(x, hulls_of(x), border, lty, lwd)
  if (!add && length(x$keep) > 1) draw_legend(legend, x, percent(x$keep), col = border, lty = lty, lwd = lwd)
  invisible(x)
}

plot.convex_groups <- function(x, layers = NULL, col = NULL, border = col, lty = NULL, lwd = 1, add = FALSE,
                               legend = "auto", ...) {
  check_result(x, "convex_groups")
  if (x$n == 0 && !add) fail("there are no points to plot")
  count <- length(x$groups)
  if (!is.null(layers)) layers <- read_layers(layers)
  if (!is.null(layers) && x$kind != "convex_layers") fail("`layers` goes only with the groups of convex_layers()")
  col <- rep_len(if (is.null(col)) grDevices::hcl.colors(count, "Dark 3") else col, count)
  border <- rep_len(border, count)
  lty <- share_line_types(lty, x$keep)

  if (!add) plot_points(x, col = col[group_numbers(x)], ...)
  for (i in seq_len(count)) draw_hulls(x$groups[[i]], hulls_to_draw(x$groups[[i]], layers), border[i], lty, lwd)
  if (!add) draw_group_legend(legend, x, border, lty)
  invisible(x)
}

# Groups overlap, so by default each shows only a few of its layers.
hulls_to_draw <- function(group, layers) {
  hulls <- hulls_of(group)
  if (!inherits(group, "convex_layers")) return(hulls)
  hulls[if (is.null(layers)) spread(length(hulls), 4) else layers[layers <= length(hulls)]]
}

# By default the largest share is drawn solid.
share_line_types <- function(lty, keep) {
  if (is.null(keep)) return(if (is.null(lty)) 1 else lty)
  if (is.null(lty)) rank(-keep, ties.method = "min") else rep_len(lty, length(keep))
}

draw_hulls <- function(object, hulls, border, lty, lwd) {
  style <- lapply(list(col = border, lty = lty, lwd = lwd), rep_len, length(hulls))
  for (i in seq_along(hulls)) {
    graphics::lines(outline(object, hulls[[i]]), col = style$col[i], lty = style$lty[i], lwd = style$lwd[i])
  }
}

draw_group_legend <- function(place, object, border, lty) {
  # More colours than this cannot be told apart.
  groups <- if (length(object$groups) <= 12) seq_along(object$groups)
  shares <- if (length(object$keep) > 1) seq_along(object$keep)
  widest <- lty[which.max(c(object$keep, 0))]
  draw_legend(
    place, object, c(names(object$groups)[groups], percent(object$keep[shares])),
    col = c(border[groups], rep(1, length(shares))), lty = c(rep(widest, length(groups)), lty[shares])
  )
}

draw_legend <- function(place, object, labels, ...) {
  if (is.null(place) || length(labels) == 0) return()
  box_at <- function(place, plot) graphics::legend(place, legend = labels, bty = "n", cex = 0.8, plot = plot, ...)$rect
  points_hidden <- function(place) {
    box <- box_at(place, plot = FALSE)
    is_across <- abs(object$x - (box$left + box$w / 2)) <= abs(box$w) / 2
    sum(is_across & abs(object$y - (box$top - box$h / 2)) <= abs(box$h) / 2, na.rm = TRUE)
  }
  corners <- c("topright", "topleft", "bottomright", "bottomleft")
  box_at(if (identical(place, "auto")) corners[which.min(vapply(corners, points_hidden, 0))] else place, plot = TRUE)
}

plot_points <- function(object, ..., xlab = axis_labels(object$columns)[1], ylab = axis_labels(object$columns)[2],
                        pch = 20, cex = min(1, max(0.2, 20 / sqrt(object$n))),
                        asp = if (is.null(object$crs)) NA else 1) {
  xy <- coordinates(object, TRUE)
  points <- typed_frame(object, xy[, 1], xy[, 2])
  graphics::plot.default(points$x, points$y, xlab = xlab, ylab = ylab, pch = pch, cex = cex, asp = asp, ...)
}

plot_areas <- function(steps, add, ..., type = "o", pch = 20, xlab = "Share of points kept", ylab = "Area") {
  if (add) {
    graphics::lines(steps$share, steps$area, type = type, pch = pch, ...)
  } else {
    graphics::plot.default(steps$share, steps$area, type = type, pch = pch, xlab = xlab, ylab = ylab, ...)
  }
}
