\name{pare}
\alias{pare}
\title{Remove One Corner of the Hull at a Time}
\description{
Removes one corner of the convex hull at a time, always the one whose loss leaves the least area, until only the share
\code{keep} is left. Use it to rank outliers. For the least hull that holds the share, use \code{\link{enclose}}.
}
\usage{
pare(x, y = NULL, keep = 0.95, data = NULL, duplicates = "together",
     resolution = 0, progress = FALSE, na.rm = FALSE, by = NULL,
     crs = NULL)
}
\arguments{
  \item{x, y, data}{the points, in any form that \code{\link{convex_layers}} takes.}
  \item{keep}{a share from 0 to 1. The fewest points that make up at least this share of the complete rows are kept.}
  \item{duplicates}{\code{"together"}: the copies of a corner go one after another, lowest row first, as far as
    \code{keep} allows. \code{"one_per_layer"}: each is judged alone, so that nothing is gained by removing a corner
    that has copies.}
  \item{resolution, progress, by, crs}{as for \code{\link{convex_layers}}. Progress counts the points to be removed.}
  \item{na.rm}{if \code{TRUE}, rows with a missing coordinate or group are neither kept nor removed. If \code{FALSE}, they are
    an error.}
}
\details{
Areas are compared exactly, and among equals the lowest row goes first. Paring is greedy, so it need not find the
smallest such hull: two outliers side by side can shield each other.
}
\value{
A list of class \code{"convex_paring"}, with these components among others.
  \item{area}{the area of the hull of the points kept.}
  \item{hull}{the rows of its corners, counter-clockwise, with one copy of each.}
  \item{kept}{the rows kept, in increasing order.}
  \item{share}{their share of the complete rows.}
  \item{removed}{the other complete rows, in the order of their removal.}
  \item{areas}{the area left after each removal.}
  \item{full_area}{the area before any.}
  \item{x, y}{the coordinates of all rows.}
  \item{n}{the number of complete rows.}
It is plain data, which can be saved or sent to another process. Later versions of the package will read it.
}
\references{
The method follows Sridhar and Svenning (2024), \url{https://arxiv.org/abs/2410.04544}.
}
\seealso{
The \link[=plot.convex_paring]{methods}, and \code{\link{enclose}}.
}
\examples{
set.seed(1)
xy <- rbind(cbind(rnorm(58), rnorm(58)), c(9, 1), c(-2, 8))
pared <- pare(xy, keep = 0.95)
pared
pared$removed
xy[pared$hull, ]
plot(pared)
}
\keyword{multivariate}
\keyword{robust}
