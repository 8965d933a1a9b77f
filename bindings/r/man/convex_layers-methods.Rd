\name{convex_layers-methods}
\alias{plot.convex_layers}
\alias{print.convex_layers}
\alias{summary.convex_layers}
\alias{print.summary.convex_layers}
\alias{median.convex_layers}
\alias{as.data.frame.convex_layers}
\alias{st_as_sf.convex_layers}
\title{Methods for Convex Layers}
\description{
Draw, summarise and convert a result of \code{\link{convex_layers}}, and find its median.
}
\usage{
\method{plot}{convex_layers}(x, layers = NULL, col = NULL, border = NULL, lty = 1,
     lwd = 1, add = FALSE, \dots)
\method{print}{convex_layers}(x, digits = NULL, \dots)
\method{summary}{convex_layers}(object, \dots, units = NULL)
\method{print}{summary.convex_layers}(x, max_rows = 12, \dots, digits = NULL)
\method{median}{convex_layers}(x, na.rm = FALSE, \dots)
\method{as.data.frame}{convex_layers}(x, row.names = NULL, optional = FALSE, \dots)
}
\arguments{
  \item{x, object}{a result of \code{\link{convex_layers}}, or its summary.}
  \item{layers}{the layers to outline. The default is up to 40, evenly spaced.}
  \item{col, border}{colours for the points and for the outlines. By default they follow the layer.}
  \item{lty, lwd}{the line types and widths of the outlines.}
  \item{add}{if \code{TRUE}, only add the outlines to the current plot.}
  \item{units}{\code{"m2"}, \code{"ha"}, \code{"km2"} or another unit for the areas. See \sQuote{Maps} in
    \code{\link{enclose}}.}
  \item{digits}{the number of significant digits to print.}
  \item{max_rows}{the most rows of the table to print.}
  \item{row.names}{row names for the data frame, or \code{NULL}.}
  \item{na.rm, optional}{not used.}
  \item{\dots}{for \code{plot}, arguments to \code{\link[graphics]{plot.default}}. For printing a summary, arguments to
    \code{\link{print.data.frame}}.}
}
\value{
\code{median} returns the peeling median: the mean (x, y) of the innermost layer, copies included. It is \code{NA} without
points, and an error if \code{max_layers} left some unpeeled.

\code{summary} returns a list whose component \code{layers} is a data frame, with each \code{layer}'s own number of
\code{points}, the number \code{held} in it or deeper, their \code{share}, and its \code{area}.

\code{sf::st_as_sf(x, crs = NULL, units = NULL)} returns that data frame with each hull's geometry, in the points' coordinate reference system. A
hull with no area is a line or a point.

\code{as.data.frame} returns \code{x}, \code{y} and \code{layer} for each row of the input.

\code{plot} and \code{print} return \code{x}, invisibly.
}
\examples{
peeled <- convex_layers(waiting ~ eruptions, faithful)
summary(peeled)
head(as.data.frame(peeled))
plot(peeled)
points(t(median(peeled)), pch = 3, cex = 2, col = "red")
}
