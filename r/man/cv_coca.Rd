\name{cv_coca}
\alias{cv_coca}
\title{Choose rho and the sparsity by cross-validation}
\description{
Tries a grid of settings on folds of the samples, and fits the best to all of them. Each fold learns its own
preprocessing.
}
\usage{
cv_coca(x, rho = NULL, lambda = NULL, keep = NULL, ncomp = NULL, ...,
        try_keep = NULL, bound = NULL, nfolds = 5, repeats = 1,
        criterion = NULL, metric = NULL, one_standard_error = FALSE,
        short_list = FALSE, outcome = NULL, supervise = FALSE,
        covariates = NULL, groups = NULL, seed = NULL)
}
\arguments{
\item{x, ncomp, ..., outcome, supervise, covariates, groups, seed}{As for \code{\link{coca}}.}
\item{rho}{The values to try. By default the data decides.}
\item{lambda, keep, try_keep, bound}{One of: values of the Lasso's weight (0 tunes only \code{rho}); a fixed number of
features, in all or for each view; totals to choose among; the SDP's bounds. By default the data decides on values of
\code{lambda}.}
\item{nfolds, repeats}{The number of folds, and how often they are drawn.}
\item{criterion}{\code{"covariance"}, \code{"correlation"}, \code{"reconstruction"}, \code{"speckled"} or
\code{"outcome"}. By default it is the outcome if there is one, and else the covariance between the views' held-out
scores.}
\item{metric}{How classes are judged: \code{"auroc"}, \code{"auprc"} or \code{"misclassification"}.}
\item{one_standard_error}{Whether to take the sparsest setting within one standard error of the best.}
\item{short_list}{Whether to find out also what 10, 30 and 100 features would retain. That about doubles the time.}
}
\value{
The chosen fit, as \code{\link{coca}} gives it. Its \code{tuning} is a data frame with a row for each setting: the
criterion's \code{mean} and \code{standard_error}, the mean number of \code{features}, the fits that were
\code{unconverged}, and whether it was \code{chosen}. Its \code{short_list} has a row for each count, with the best
\code{rho} and the share of the chosen setting's mean that is \code{retained}. There is none if the sparsity is given.
}
\examples{
tuned <- cv_coca(coca_mice()$views, nfolds = 5, seed = 0)
tuned
tuned$tuning[tuned$tuning$chosen, ]
plot(tuned, "tuning")
}
