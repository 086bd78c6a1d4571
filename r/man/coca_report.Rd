\name{coca_report}
\alias{coca_report}
\title{Write the report}
\description{
Writes the program's report, as one HTML file that needs no network.
}
\usage{
coca_report(x, file, data = NULL, covariates = NULL, colour = NULL)
}
\arguments{
\item{x}{A fit, or a result of \code{\link{coca_compare}}.}
\item{file}{The path to write.}
\item{data}{The views that the fit was made from. With them, the report also has the correlation circle, the heatmap and
the path of \code{rho}.}
\item{covariates}{Those of a fit that was read from a file. Any other fit has its own.}
\item{colour}{A value for each sample of \code{data}, by which to colour it. By default it is the outcome.}
}
\value{
The path, invisibly.
}
\examples{
mice <- coca_mice()
fit <- coca(mice$views, rho = 0.1, ncomp = 2, normalize = "none")
coca_report(fit, tempfile(fileext = ".html"), mice$views, colour = mice$outcomes["diet"])
}
