\name{convex_paring-methods}
\alias{plot.convex_paring}
\alias{print.convex_paring}
\alias{summary.convex_paring}
\alias{print.summary.convex_paring}
\alias{as.data.frame.convex_paring}
\alias{st_as_sf.convex_paring}
\title{Methods for a Pared Hull}
\description{
Draw, summarise and convert a result of \code{\link{pare}}.
}
\usage{
\method{plot}{convex_paring}(x, which = "hull", col = NULL, border = "#00588B", lty = 1,
     lwd = 1, add = FALSE, \dots)
\method{print}{convex_paring}(x, digits = NULL, \dots)
\method{summary}{convex_paring}(object, \dots, units = NULL)
\method{print}{summary.convex_paring}(x, max_rows = 12, \dots, digits = NULL)
\method{as.data.frame}{convex_paring}(x, row.names = NULL, optional = FALSE, \dots)
}
\arguments{
  \item{x, object}{a result of \code{\link{pare}}, or its summary.}
  \item{which}{\code{"hull"} draws the points and the hull. \code{"area"} draws the area against the share kept, whose
    elbow shows how many outliers there are.}
  \item{col}{colours for the points. By default those removed stand out.}
  \item{border, lty, lwd}{the colour, line type and width of the outline or the curve.}
  \item{add}{if \code{TRUE}, only add the outline or the curve to the current plot.}
  \item{units}{\code{"m2"}, \code{"ha"}, \code{"km2"} or another unit for the areas. See \sQuote{Maps} in
    \code{\link{enclose}}.}
  \item{digits}{the number of significant digits to print.}
  \item{max_rows}{the most rows of the table to print.}
  \item{row.names}{row names for the data frame, or \code{NULL}.}
  \item{optional}{not used.}
  \item{\dots}{for \code{plot}, arguments to \code{\link[graphics]{plot.default}}. For printing a summary, arguments to
    \code{\link{print.data.frame}}.}
}
\value{
\code{summary} returns a list whose component \code{steps} is a data frame, with the \code{row} removed at each
\code{step}, and the \code{share} and \code{area} left. Step 0 is the start.

\code{as.data.frame} returns \code{x}, \code{y}, whether it was \code{kept}, and the \code{step} that removed it, for each
row of the input.

\code{sf::st_as_sf(x, crs = NULL, units = NULL)} returns one row, with the number of points \code{held}, their \code{share}, the \code{area}, and the
hull's geometry in the points' coordinate reference system.

\code{plot} and \code{print} return \code{x}, invisibly.
}
\examples{
pared <- pare(dist ~ speed, cars, keep = 0.8)
summary(pared)
tail(as.data.frame(pared))
plot(pared, which = "area")
}
