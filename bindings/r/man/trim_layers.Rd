\name{trim_layers}
\alias{trim_layers}
\title{Find the Layers that Hold Given Shares of the Points}
\description{
A layer holds its own points and all deeper ones. This finds the layer that comes closest to each share, from above or
from below. To come closer than whole layers can, use \code{\link{enclose}}.
}
\usage{
trim_layers(object, keep = 0.95, rule = "at_least")
}
\arguments{
  \item{object}{a result of \code{\link{convex_layers}}.}
  \item{keep}{shares of the complete rows, from 0 to 1.}
  \item{rule}{\code{"at_least"} for the innermost layer that holds at least the share, or \code{"at_most"} for the
    outermost that holds at most the share.}
}
\value{
A data frame with a row for each share.
  \item{keep}{the share asked for.}
  \item{layer}{the layer. The rows kept are \code{which(object$layer >= layer)}.}
  \item{held, share}{the number of points that it holds, and their share.}
  \item{area}{the area of its hull.}
Where no layer obeys the rule, all but \code{keep} are \code{NA}. It is an error if the answer needs layers deeper than
\code{max_layers}.
}
\examples{
peeled <- convex_layers(lat ~ long, quakes, resolution = 0.01)
trimmed <- trim_layers(peeled, c(0.95, 0.5))
trimmed
central <- quakes[which(peeled$layer >= trimmed$layer[2]), ]
plot(peeled, layers = trimmed$layer)
}
