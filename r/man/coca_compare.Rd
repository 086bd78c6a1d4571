\name{coca_compare}
\alias{coca_compare}
\alias{print.coca_comparison}
\title{Compare CoCA with sparse PCA and sparse CCA}
\description{
Judges each method, and supervised CoCA, by how well its scores predict the classes of test samples. Each is tuned
inside the training samples of each split.
}
\usage{
coca_compare(x, outcome, ..., keep = NULL, ncomp = NULL, splits = 10,
             test_share = 0.2, nfolds = 5, covariates = NULL, groups = NULL,
             seed = NULL)

\method{print}{coca_comparison}(x, ...)
}
\arguments{
\item{x, ..., ncomp, covariates, groups, seed}{As for \code{\link{coca}}. For \code{print}, \code{x} is the result.}
\item{outcome}{Each sample's class.}
\item{keep}{If it is given, a supervised fit of that many features is compared too.}
\item{splits, test_share}{The number of splits, and the share of each class that is tested on.}
\item{nfolds}{The number of folds of each tuning.}
}
\value{
An object of class \code{coca_comparison}, which \code{\link{coca_report}} can draw.
\item{performance}{A data frame with the \code{auroc} and \code{auprc} of each \code{method} on each \code{split}.}
\item{classes}{The classes. Of two, the last is the positive one.}
\item{notices}{As in a fit.}
}
\examples{
mice <- coca_mice()
coca_compare(mice$views, mice$outcomes["genotype"], splits = 2, nfolds = 3, normalize = "none", seed = 0)
}
