\name{enclose}
\alias{enclose}
\title{The Least Hull that Holds a Share of the Points}
\description{
Finds the convex hull of least area that holds a share of the points, such as 95\%. The points outside it are the
outliers, and for an animal's fixes it is a home range. Three other methods give the hulls that are in common use.
}
\usage{
enclose(x, y = NULL, keep = 0.95, method = "least", data = NULL,
        duplicates = "together", resolution = 0, progress = FALSE,
        na.rm = FALSE, by = NULL, crs = NULL)
}
\arguments{
  \item{x, y, data}{the points, in any form that \code{\link{convex_layers}} takes.}
  \item{keep}{one or more shares of the complete rows, from 0 to 1. Each copy of a point counts.}
  \item{method}{how to choose the hull. See \sQuote{Methods}.}
  \item{duplicates}{as for \code{\link{pare}} or \code{\link{convex_layers}}, with the methods \code{"pare"} and
    \code{"peel"}. It has no effect on the others.}
  \item{resolution, progress, by, crs}{as for \code{\link{convex_layers}}.}
  \item{na.rm}{if \code{TRUE}, rows with a missing coordinate or group are left out. If \code{FALSE}, they are an error.}
}
\section{Methods}{
\describe{
  \item{\code{"least"}}{The hull of least area. It is \emph{proved} least for up to 500 points, for up to 3,000 of which
    95\% or more are kept, and wherever else the search fits its budget. Beyond that, it is the best that a shorter
    search found, never larger than paring's, and \code{is_least} is \code{FALSE}. The least hulls for different shares
    need not lie one inside another.}
  \item{\code{"pare"}}{The hull that \code{\link{pare}} leaves. These nest, but strays that lie together can shield each
    other, and stay in.}
  \item{\code{"peel"}}{The innermost whole layer that holds at least the share, as \code{\link{trim_layers}} finds it.}
  \item{\code{"centroid"}}{The ecologists' minimum convex polygon, as \pkg{adehabitatHR} and \pkg{amt} define it: the hull
    of the points whose distance from the mean is at most \code{quantile(distance, keep)}. It can hold one point fewer
    than the share, and both axes should be in one unit.}
}
The last three make no search, so they are marked least only if they hold the share and either have no area or could
leave out no point.
}
\section{Maps}{
A result keeps the reference system of spatial points, or the one given as \code{crs}, and \code{sf::st_as_sf} passes it
on. That method takes \code{crs} too, for a result that has none.

\code{summary} and \code{sf::st_as_sf} give areas in stated \code{units}: \code{"m2"}, \code{"ha"}, \code{"km2"}, or any
other that the package \pkg{units} knows. The points must be in lengths, by their reference system or their own units.
Longitude and latitude give square degrees, which cannot be converted: project the points first.
}
\value{
A list of class \code{"convex_enclosure"}, with these components among others.
  \item{kept}{the rows in the hull or on its edge, in increasing order. Ties can make them more than was asked for.}
  \item{share}{their share of the complete rows.}
  \item{hull}{the rows of its corners, counter-clockwise, with the lowest row of any copies.}
  \item{area}{its area.}
  \item{is_least}{\code{TRUE} only if it is proved that no hull of that share is smaller, by more than one part in
    \eqn{10^{12}}{10^12}.}
  \item{keep, method}{as asked.}
  \item{x, y}{the coordinates of all rows.}
  \item{n}{the number of complete rows.}
With several shares, \code{kept} and \code{hull} are lists, named by share, and \code{share}, \code{area} and
\code{is_least} have an entry for each. With groups, the result is a \code{\link{convex_groups}}.

It is plain data, which can be saved or sent to another process. Later versions of the package will read it.
}
\seealso{
The \link[=plot.convex_enclosure]{methods}, and \code{\link{stat_convex_layers}}.
}
\examples{
set.seed(1)
xy <- rbind(cbind(rnorm(58), rnorm(58)), c(9, 7), c(9, 7.1))
enclosed <- enclose(xy, keep = 0.95)
enclosed
xy[-enclosed$kept, ]  # the outliers
plot(enclosed)
plot(enclose(xy, method = "pare"), add = TRUE, lty = 2)

# Home ranges, from simulated fixes.
fixes <- read.csv(system.file("extdata", "fixes.csv", package = "convexlayers"))
if (requireNamespace("sf", quietly = TRUE)) {
  ranges <- enclose(northing ~ easting | animal, fixes, keep = c(0.5, 0.95),
                    crs = 32633)
  print(summary(ranges, units = "ha"))
  plot(ranges)
}
}
\keyword{multivariate}
\keyword{robust}
