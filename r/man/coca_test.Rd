\name{coca_test}
\alias{coca_test}
\alias{print.coca_test}
\alias{plot.coca_test}
\title{Test whether the views agree}
\description{
Shuffles the samples of the views against each other, and sees how often chance agrees as well as the data.
}
\usage{
coca_test(x, data = NULL, ..., permutations = 999, ncomp = NULL,
          statistic = "agreement", seed = NULL)

\method{print}{coca_test}(x, ...)
\method{plot}{coca_test}(x, main = sprintf("p = \%.3g", x$p_value), ...)
}
\arguments{
\item{x}{A list of views, or a fit whose preprocessing, covariates and groups are used. For the methods, the result.}
\item{data}{With a fit, the views that it was fitted to.}
\item{...}{With views: \code{covariates}, \code{groups} and the options of \code{\link{coca}}. With a fit:
\code{threads}, \code{verbose}, and \code{outcome}, \code{covariates} or \code{groups} in place of its own. For
\code{plot}, arguments of \code{\link{hist}}.}
\item{permutations}{The number of shuffles. The least p-value is one over one more than that.}
\item{ncomp}{How many components to test: by default one, or those of the fit. \code{"auto"} goes on until one does not
agree.}
\item{statistic}{\code{"agreement"} takes dense and sparse statistics of all the samples, and depends on no setting.
\code{"held-out"} needs a fit, and cross-validates it on each shuffle, which is slower and has far less power.}
\item{seed}{As for \code{\link{coca}}.}
\item{main}{The title.}
}
\value{
An object of class \code{coca_test}.
\item{p_value}{For the hypothesis that the views are independent.}
\item{p_values}{For each component, that nothing agrees beyond the earlier ones.}
\item{ncomp}{How many components agree at the level 0.05.}
\item{observed, shuffled}{The first component's statistic, and that of each shuffle.}
\item{notices}{As in a fit.}
}
\examples{
agreement <- coca_test(coca_mice()$views, seed = 0)
agreement
plot(agreement)
}
