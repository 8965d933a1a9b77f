\name{convex_groups}
\alias{convex_groups}
\alias{plot.convex_groups}
\alias{print.convex_groups}
\alias{summary.convex_groups}
\alias{median.convex_groups}
\alias{as.data.frame.convex_groups}
\alias{st_as_sf.convex_groups}
\title{Hulls by Group}
\description{
Given \code{by} or \code{y ~ x | g}, \code{\link{convex_layers}}, \code{\link{pare}} and \code{\link{enclose}} work on
each group of rows by itself, and return a list of class \code{"convex_groups"}.
}
\usage{
\method{plot}{convex_groups}(x, layers = NULL, col = NULL, border = col, lty = NULL,
     lwd = 1, add = FALSE, legend = "auto", \dots)
\method{print}{convex_groups}(x, digits = NULL, max_rows = 12, \dots)
\method{summary}{convex_groups}(object, \dots, units = NULL)
\method{median}{convex_groups}(x, na.rm = FALSE, \dots)
\method{as.data.frame}{convex_groups}(x, row.names = NULL, optional = FALSE, \dots)
}
\arguments{
  \item{x, object}{a result with groups.}
  \item{layers}{for \code{convex_layers}, the layers to outline. The default is up to four in each group.}
  \item{col, border}{a colour for each group's points, and for its outlines.}
  \item{lty, lwd}{the line type and width for each share or layer.}
  \item{add}{if \code{TRUE}, only add the outlines to the current plot.}
  \item{legend}{where to put the legend: \code{"auto"} for the emptiest corner, a place such as
    \code{"top"}, or \code{NULL} for none. It names up to 12 groups.}
  \item{digits, max_rows}{the significant digits, and the most rows of the table, to print.}
  \item{units}{a unit for the areas, such as \code{"ha"}. See \sQuote{Maps} in \code{\link{enclose}}.}
  \item{row.names}{row names for the data frame, or \code{NULL}.}
  \item{na.rm, optional}{not used.}
  \item{\dots}{for \code{plot}, arguments to \code{\link[graphics]{plot.default}}.}
}
\details{
Groups come in the order of their sorted keys, or of a factor's levels. A level with no rows makes no group, and a group
of one or two points is no error. To group by two columns, join them with \code{\link{interaction}}. When a table's first
two columns are read, the column of groups is passed over.

Text keys are compared exactly. A rare one that differs from a common one only as a slip would, such as in case, draws a
warning, and so does a single row with a key such as \code{"Total"}. Keys that are a factor draw none.
}
\section{Components}{
\describe{
  \item{\code{groups}}{each group's result, named by key. It is that of a call on the group's rows alone, so it numbers
    them from 1. Give it to \code{\link{layer_depth}} or \code{\link{trim_layers}}.}
  \item{\code{keys}, \code{rows}}{each group's key, and its rows in the table.}
  \item{\code{layer}}{from \code{convex_layers}: each of the table's rows' layer in its group.}
  \item{\code{kept}}{from \code{pare} or \code{enclose}: the table's rows that are kept, in increasing order. With several
    shares, a list of those.}
}
}
\value{
\code{summary} returns a data frame with a row for each \code{group} and share, and the columns that
\link[=summary.convex_enclosure]{an enclosure's} has. From \code{convex_layers} it has each group's numbers of
\code{points} and \code{layers}, and the \code{area} of its outer hull.

\code{sf::st_as_sf(x, crs = NULL, units = NULL)} returns a row and a geometry for each hull of each group.

\code{as.data.frame} returns each row of the input as it would without groups, and its \code{group}.

\code{median} returns a matrix with each group's peeling median, from \code{convex_layers}.

\code{plot} and \code{print} return \code{x}, invisibly.
}
\examples{
hulls <- enclose(Petal.Length ~ Sepal.Length | Species, iris, keep = 0.9,
                 resolution = 0.1)
hulls
hulls$groups$setosa
iris[-hulls$kept, ]
plot(hulls)

head(convex_layers(iris, by = "Species")$layer)
}
