\name{stat_convex_layers}
\alias{stat_convex_layers}
\alias{StatConvexLayers}
\title{Convex Layers and Trimmed Hulls in ggplot2}
\description{
For each group, draws chosen layers, or the hulls that hold given shares of its points. It needs \pkg{ggplot2}.
}
\usage{
stat_convex_layers(mapping = NULL, data = NULL, geom = "path",
                   position = "identity", \dots, layers = NULL, keep = NULL,
                   method = "peel", collinear = "vertices",
                   duplicates = "together", resolution = 0, na.rm = FALSE,
                   show.legend = NA, inherit.aes = TRUE)
}
\arguments{
  \item{mapping, data, position, show.legend, inherit.aes}{as for any layer of a plot. The aesthetics \code{x} and
    \code{y} are required.}
  \item{geom}{\code{"path"} for outlines, or \code{"polygon"} to fill them.}
  \item{\dots}{fixed aesthetics and other arguments of the geom.}
  \item{layers}{the layers to draw, of those that a group has. With neither this nor \code{keep}, all are drawn.}
  \item{keep}{shares from 0 to 1. Each gets a hull that holds that share of the group.}
  \item{method}{\code{"peel"}, \code{"least"}, \code{"pare"} or \code{"centroid"}, as for \code{\link{enclose}}. With any but
    \code{"peel"}, \code{keep} is 0.95 unless given.}
  \item{collinear, duplicates, resolution}{as for \code{\link{convex_layers}}. They apply after the scales have
    transformed the data. Steps may be named \code{x} and \code{y}.}
  \item{na.rm}{incomplete rows are dropped: silently if \code{TRUE}, and otherwise with a warning.}
}
\details{
The hull of two points is drawn as a line. That of one point does not show. A corner that \code{resolution} would take
past a limit of the scale is drawn at that limit.

While this package is attached, a geom can name the stat, with the same arguments:
\code{geom_polygon(stat = "convex_layers", keep = 0.95)}. It finds it as \code{StatConvexLayers}.
}
\section{Computed variables}{
Use them through \code{after_stat()}.
\describe{
  \item{\code{layer}}{the hull's layer, when peeling.}
  \item{\code{keep}}{the share asked for, if one was.}
  \item{\code{held}, \code{share}}{the number of the group's points that the hull holds, and their share.}
  \item{\code{area}}{its area.}
  \item{\code{is_least}}{whether it is proved least, unless peeling.}
}
}
\value{
A layer to add to a plot.
}
\examples{
if (requireNamespace("ggplot2", quietly = TRUE)) {
  library(ggplot2)
  flowers <- ggplot(iris, aes(Sepal.Length, Petal.Length, colour = Species)) +
    geom_point()
  print(flowers + stat_convex_layers(layers = 1:2, resolution = 0.1))
  print(flowers + stat_convex_layers(aes(fill = Species), geom = "polygon",
    alpha = 0.2, keep = c(0.5, 0.9), method = "least"))
}
}
