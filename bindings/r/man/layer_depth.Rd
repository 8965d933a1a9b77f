\name{layer_depth}
\alias{layer_depth}
\title{The Depth of New Points}
\description{
Counts the hulls that contain each point, exactly. A point on a hull's edge is contained in it.
}
\usage{
layer_depth(object, x, y = NULL, data = NULL)
}
\arguments{
  \item{object}{a result of \code{\link{convex_layers}}.}
  \item{x, y, data}{the new points, in any form that \code{\link{convex_layers}} takes. A vector alone is one point,
    \code{c(x, y)}. The points are rounded to the object's resolution.}
}
\section{Reading new points}{
A table, list or vector that has the two columns that were peeled is read by their names. If a formula transformed them,
as in \code{log(y) ~ log(x)}, the same is done to the new columns, provided that it treats each row by itself.

Anything else is read in order, as coordinates on the axes that were peeled. There is a warning if its names suggest
another order, other columns, or a transform that was not applied.

Other units of length or of time are converted. A date for a time, units that measure something else, and another
coordinate reference system are errors. Plain numbers are taken to be in the units that were peeled.
}
\details{
A few points cost only the rings that a binary search visits, and many cost about one more peeling. Repeated calls on
one result soon skip that work, because the package then keeps an index of it. It holds on to that result and its index
until you ask about another.
}
\value{
A depth for each point: 0 outside all hulls, and \code{NA} if a coordinate is missing. If \code{max_layers} left points
unpeeled, a point within the last hull gets \code{Inf}.
}
\examples{
peeled <- convex_layers(waiting ~ eruptions, faithful)
layer_depth(peeled, x = c(3.5, 2, 2), y = c(70, 55, 90))
layer_depth(peeled, data.frame(waiting = 70, eruptions = 3.5))
layer_depth(peeled, median(peeled))

# Which species is a flower deepest in?
species <- lapply(split(iris[3:4], iris$Species), convex_layers, resolution = 0.1)
sapply(species, layer_depth, x = 4.3, y = 1.3)
}
