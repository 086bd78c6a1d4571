\name{coca_bootstrap}
\alias{coca_bootstrap}
\alias{print.coca_bootstrap}
\alias{summary.coca_bootstrap}
\alias{plot.coca_bootstrap}
\title{How stable a fit's features are}
\description{
Refits to resamples of the samples, or of their groups, at the fit's setting.
}
\usage{
coca_bootstrap(x, data = NULL, ..., resamples = 100, seed = NULL)

\method{print}{coca_bootstrap}(x, top = 5, digits = 3, ...)
\method{summary}{coca_bootstrap}(object, top = Inf, ...)
\method{plot}{coca_bootstrap}(x, comp = 1, top = 10, ...)
}
\arguments{
\item{x}{A fit, or a list of views. For the methods, the result.}
\item{data}{With a fit, the views that it was fitted to.}
\item{...}{With views, the arguments of \code{\link{coca}}. With a fit: \code{threads}, \code{verbose}, and
\code{outcome}, \code{covariates} or \code{groups} in place of its own. For \code{plot}, graphical parameters.}
\item{resamples}{Their number.}
\item{seed}{As for \code{\link{coca}}.}
\item{object}{The result.}
\item{top}{The most features to show of each view.}
\item{digits}{The significant digits.}
\item{comp}{The component to draw.}
}
\details{
An interval reaches 0 as soon as a few resamples drop the feature, so read the frequency first. With more features than
samples, the intervals often miss the largest loadings.
}
\value{
An object of class \code{coca_bootstrap}. Its \code{summary} is a data frame with a row for each selected feature.
\item{frequency}{For each view, a matrix of features by components: the share of resamples that select the feature.}
\item{lower, upper}{Likewise, a 95\% interval for its entry of the loadings at unit length.}
\item{cosines}{A matrix of resamples by components: how like the fit's own each refitted component is.}
\item{fit}{The fit.}
}
\examples{
views <- coca_mice()$views
fit <- coca(views, rho = 0.1, keep = c(gene = 10, lipid = 5))
stability <- coca_bootstrap(fit, views, resamples = 50, seed = 0)
stability
plot(stability)
}
