\name{convex_layers}
\alias{convex_layers}
\alias{convexlayers}
\alias{convexlayers-package}
\title{Peel Points into Nested Convex Hulls}
\description{
Layer 1 is the convex hull of the points, and each later layer is the hull of what is left. The answer is exact for
all finite coordinates. To leave out outliers, or for a home range, see \code{\link{enclose}}.
}
\usage{
convex_layers(x, y = NULL, data = NULL, collinear = "vertices",
              duplicates = "together", max_layers = Inf, resolution = 0,
              engine = "auto", progress = FALSE, na.rm = FALSE,
              by = NULL, \dots, crs = NULL)
}
\arguments{
  \item{x, y}{the points, in any form that \code{\link[grDevices]{xy.coords}} takes, or as \pkg{sf} or \pkg{sp}
    points. See \sQuote{Input}.}
  \item{data}{a data frame for the variables of a formula. It may also be given unnamed, before or after the formula.}
  \item{collinear}{\code{"vertices"}: a layer takes only the hull's corners. \code{"boundary"}: it also takes the
    points on the edges.}
  \item{duplicates}{\code{"together"}: all copies of a point leave in one layer. \code{"one_per_layer"}: each layer
    takes one copy, lowest row first, so that repeated observations carry weight.}
  \item{max_layers}{stop after this many layers. A few take far less time than all.}
  \item{resolution}{a step to round coordinates to, or one for each axis. 0 leaves an axis alone. Use it for data
    recorded to fixed decimals: 0.1, 0.2 and 0.3 are evenly spaced as typed, but not in binary. Areas, the median and
    drawings are then those of the rounded points. Steps may be named after their axes, and may have units, such as a
    \code{difftime}; give steps in different units as a list.}
  \item{engine}{\code{"auto"}, or \code{"hull_tree"}, which gives the same answer by a slower method.}
  \item{progress}{\code{TRUE} for a progress bar, or a function to be called with the number of points done and the
    total. With or without it, an interrupt stops the call.}
  \item{na.rm}{if \code{TRUE}, rows with a missing coordinate or group keep their places, and get the layer
    \code{NA}. If \code{FALSE}, they are an error.}
  \item{by}{the groups: a key for each row, or the name of a column, or \code{~ g}. The formula \code{y ~ x | g} does
    the same. The result is then a \code{\link{convex_groups}}.}
  \item{\dots}{must be empty.}
  \item{crs}{the coordinate reference system that plain coordinates are in, as \code{sf::st_crs} takes it. Nothing is
    transformed.}
}
\section{Input}{
Give two vectors, a formula \code{y ~ x}, a list with components \code{x} and \code{y}, complex numbers, a time series,
or a matrix or data frame, whose \emph{first two} columns are used. A single vector is taken against its index.

A reading that is probably not what you meant draws a warning: row numbers or an id among the first two columns of a
wider table, columns named as coordinates further on, a \code{y} that turned out \code{NULL}, or \code{y ~ a + b}. A
formula with one term on each side settles each of these.

Dates and times count as their numbers of days or seconds, and plots and data frames show them as they were.
Numbers with \pkg{units} count in those units, which the result remembers.
Factors, strings, infinite values, and \code{integer64} values that a double cannot hold are errors.

Of spatial points, X and Y are used, and an empty point is a missing one. They are taken to lie in a plane, so project
longitudes and latitudes first if you want areas.
}
\section{Replacing a chull loop}{
A loop that calls \code{\link[grDevices]{chull}} and drops the rows that it returns finds \code{convex_layers(x, y)$layer}.
The rows that \code{chull} returns on pass \code{i} are \code{$rings[[i]]}, though it lists them clockwise.

The two agree when no three points are on a line and none is repeated. On tied data, such as counts and rounded
measurements, they can differ. \code{chull} rounds as it computes, so it may take a point on an edge for a corner or
miss a corner, and how many copies of a corner it returns depends on the data. One such difference changes all the
layers inside it. Here \code{collinear}, \code{duplicates} and \code{resolution} say what happens to ties.
}
\value{
A list of class \code{"convex_layers"}, with these components among others.
  \item{layer}{each row's layer, from 1 for the outermost. A point deeper than \code{max_layers} gets \code{Inf}, so
    that comparisons such as \code{layer > 2} stay right.}
  \item{rings}{a list with the rows of each layer, counter-clockwise from the smallest (x, then y). A ring is not
    closed, and copies are adjacent. A layer on one line is listed once, by increasing (x, y).}
  \item{areas}{the area of each layer's hull.}
  \item{x, y}{the coordinates of all rows.}
  \item{n}{the number of complete rows.}
It is plain data, which can be saved or sent to another process. Later versions of the package will read it.
A result whose parts disagree, because it was edited or damaged, is refused.
}
\seealso{
\code{\link{trim_layers}}, \code{\link{layer_depth}}, the \link[=plot.convex_layers]{methods}, \code{\link{enclose}} and
\code{\link{stat_convex_layers}}.
}
\examples{
set.seed(1)
xy <- cbind(rnorm(200), rnorm(200))
peeled <- convex_layers(xy)
peeled
xy[peeled$rings[[1]], ]  # the convex hull
peeled$areas

# The loop that it replaces.
layer <- integer(nrow(xy))
left <- seq_len(nrow(xy))
while (length(left) > 0) {
  hull <- chull(xy[left, , drop = FALSE])
  layer[left[hull]] <- max(layer) + 1L
  left <- left[-hull]
}
identical(layer, peeled$layer)

# Measurements to one decimal, and rows with gaps.
convex_layers(Sepal.Width ~ Sepal.Length, iris, resolution = 0.1)
head(convex_layers(Ozone ~ Temp, airquality, na.rm = TRUE)$layer)
}
\keyword{multivariate}
\keyword{robust}
