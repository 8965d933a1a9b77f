\name{convex_enclosure-methods}
\alias{plot.convex_enclosure}
\alias{print.convex_enclosure}
\alias{summary.convex_enclosure}
\alias{print.convex_hull_table}
\alias{as.data.frame.convex_enclosure}
\alias{st_as_sf.convex_enclosure}
\title{Methods for the Hull that Holds a Share}
\description{
Draw, summarise and convert a result of \code{\link{enclose}}.
}
\usage{
\method{plot}{convex_enclosure}(x, col = NULL, border = "#00588B", lty = NULL, lwd = 1,
     add = FALSE, legend = "auto", \dots)
\method{print}{convex_enclosure}(x, digits = NULL, \dots)
\method{summary}{convex_enclosure}(object, \dots, units = NULL)
\method{as.data.frame}{convex_enclosure}(x, row.names = NULL, optional = FALSE, \dots)
}
\arguments{
  \item{x, object}{a result of \code{\link{enclose}}.}
  \item{col}{colours for the points. By default those in no hull stand out.}
  \item{border, lty, lwd}{the colour, line type and width of each share's outline.}
  \item{add}{if \code{TRUE}, only add the outlines to the current plot.}
  \item{legend}{where to put the legend of several shares: \code{"auto"} for the emptiest corner, a place such as
    \code{"top"}, or \code{NULL} for none.}
  \item{digits}{the number of significant digits to print.}
  \item{units}{a unit for the areas, such as \code{"ha"}. See \sQuote{Maps} in \code{\link{enclose}}.}
  \item{row.names}{row names for the data frame, or \code{NULL}.}
  \item{optional}{not used.}
  \item{\dots}{for \code{plot}, arguments to \code{\link[graphics]{plot.default}}.}
}
\value{
\code{summary} returns a data frame with a row for each share: the share \code{asked} for, the number of \code{points},
the number \code{kept}, their \code{share}, the \code{area}, and \code{is_least}. Printing it says what the areas are in.

\code{sf::st_as_sf(x, crs = NULL, units = NULL)} returns those rows with each hull's geometry.

\code{as.data.frame} returns \code{x}, \code{y} and whether it was \code{kept}, for each row of the input. With several
shares there is a column for each, such as \code{kept_0.95}.

\code{plot} and \code{print} return \code{x}, invisibly.
}
\examples{
enclosed <- enclose(dist ~ speed, cars, keep = c(0.5, 0.9))
summary(enclosed)
tail(as.data.frame(enclosed))
plot(enclosed)
}
