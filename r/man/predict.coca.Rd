\name{predict.coca}
\alias{predict.coca}
\title{Score new samples, or predict their outcome}
\description{
New samples get the preprocessing of the training samples. Views and features are matched by name, and extra features are
ignored. One view is enough.
}
\usage{
\method{predict}{coca}(object, newdata = NULL,
        type = c("scores", "joint", "class", "prob", "response"),
        covariates = NULL, ..., absent_as_zero = FALSE)
}
\arguments{
\item{object}{A fit.}
\item{newdata}{A named list of some or all of the views. Without it, the scores are those of the training samples.}
\item{type}{What to give. The last three need a fit with an outcome.}
\item{covariates}{Those that the fit was adjusted for. Other columns are ignored.}
\item{...}{Not used.}
\item{absent_as_zero}{Whether a feature that \code{newdata} lacks is 0, as is a species that no new sample has.}
}
\value{
\item{scores}{A named list with a matrix of samples by components for each view.}
\item{joint}{One such matrix: the sum of those at loadings of unit length. At \code{rho = 0} it has PCA's scores.
The part of a view that is left out, or all \code{NA} for a sample, is estimated from the other views.}
\item{class}{A factor.}
\item{prob}{A matrix of samples by classes, with probabilities that are calibrated for the views that each sample has.}
\item{response}{The numbers of a numeric outcome, or else the classes.}
}
\examples{
mice <- coca_mice()
old <- lapply(mice$views, function(view) view[-(1:5), ])
new <- lapply(mice$views, function(view) view[1:5, ])
fit <- coca(old, rho = 0.1, outcome = mice$outcomes["diet"], supervise = TRUE)
predict(fit, new["lipid"])
predict(fit, new, type = "class")
round(predict(fit, new, type = "prob"), 2)
}
