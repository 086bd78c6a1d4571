\name{coca}
\alias{coca}
\title{Fit CoCA at a given setting}
\description{
Minimises \eqn{\|X - uv^T\|^2 + \rho \|X_1 v_1 - X_2 v_2\|^2 + \lambda \|v\|_1}{||X - uv'||^2 + rho ||X1 v1 - X2 v2||^2 + lambda ||v||_1}
over \eqn{v} and unit \eqn{u}, where \eqn{X} has the views side by side.
}
\usage{
coca(x, rho = 0, lambda = 0, keep = NULL, ncomp = NULL, ..., bound = NULL,
     outcome = NULL, supervise = FALSE, covariates = NULL, groups = NULL,
     seed = NULL)
}
\arguments{
\item{x}{A named list of two or more views, with samples in rows: matrices, data frames or \code{dgCMatrix}.
\code{NA} is a gap.}
\item{rho}{The weight of agreement: 0 is PCA, and \code{Inf} is CCA. Without it the fit is PCA, and says so.}
\item{lambda, keep, bound}{One of: the Lasso's weight; the most features to select, in all or for each view; the bound
of \code{formulation = "sdp"}.}
\item{ncomp}{The number of components. It is one by default, or one less than the classes of a supervised fit.
\code{"auto"} fits as many as agree beyond chance.}
\item{...}{The options below, by their full names.}
\item{outcome}{A factor or numbers, which the model learns to \code{\link[=predict.coca]{predict}} from its scores.}
\item{supervise}{Whether the outcome also enters the fit.}
\item{covariates}{A data frame or a named list of what to regress out of every feature. New samples need the same.}
\item{groups}{Each sample's subject. A group stays together in folds, shuffles and resamples.}
\item{seed}{The seed of folds, shuffles and resamples. By default it is drawn from R's random numbers, so that
\code{\link{set.seed}} fixes it.}
}
\section{Options}{
\describe{
\item{\code{normalize}}{\code{"none"}, \code{"log1p"}, \code{"log-cpm"}, \code{"log-cp10k"} or \code{"clr"}: one for all
views, one for each, or for some by name.}
\item{\code{center = TRUE}, \code{scale = TRUE}, \code{balance = FALSE}}{Whether to centre the features, to scale them,
and to give the views equal total variance.}
\item{\code{screen}}{Use only this many of each view's most variable features.}
\item{\code{union = FALSE}}{Whether to keep samples that some view lacks. That view is then predicted from their others.}
\item{\code{outcome_type}}{\code{"classes"} or \code{"numeric"}. By default only numbers with more than two values are
numeric.}
\item{\code{formulation}}{\code{"coca"}, the paper's alternatives \code{1} and \code{2}, or \code{"sdp"}.}
\item{\code{route}}{\code{"auto"}, \code{"exact"} or \code{"iterative"}.}
\item{\code{solver}}{The Lasso's: \code{"newton"}, \code{"cd"}, \code{"fista"} or \code{"admm"}.}
\item{\code{backend}}{\code{"faer"} or \code{"nalgebra"}.}
\item{\code{max_iterations}, \code{tolerance}}{When to stop iterating.}
\item{\code{threads}}{By default all cores, or what \env{RAYON_NUM_THREADS} says. Results do not depend on it.}
\item{\code{verbose = FALSE}}{Whether to show progress.}
}
}
\section{Matching}{
Samples are matched by row name, in the order of the first view. Those that another view lacks are left out with a
warning, unless \code{union = TRUE}, and so are those without a covariate, or without an outcome that the fit or its tuning needs.

The outcome, covariates and groups are matched by their names or row names. Without those they are matched by position,
which needs all views in one order. Names that are numbers count as names, with a warning if they reorder the samples.
In a data frame without row names of text, such as a tibble, a column titled like \code{id}, \code{sample_id} or
\code{subject} names the samples if its values are distinct.

Dates, times and durations count as numbers, and those of new samples are converted to the fit's unit.

Double matrices and \code{dgCMatrix} are not copied, unless rows must be reordered or left out.
}
\value{
An object of class \code{coca}. It does not hold the views, and can be stored with \code{\link{saveRDS}}.
\item{loadings}{For each view, a matrix of features by components, in the paper's scale.}
\item{scores, joint}{Each view's scores of the training samples, and their sum at loadings of unit length.}
\item{rho, lambda, keep, bound, ncomp}{The setting. With \code{keep}, \code{lambda} is the one at which the first
component has those features.}
\item{correlations, variance_explained, eigenvalues}{One for each component. The correlation is that of the training
scores.}
\item{view_variance_explained}{A matrix of views by components.}
\item{converged}{Whether every component did.}
\item{held_out}{With an outcome: each sample's \code{response} and \code{prob} by a fit without it, and their
\code{auroc}, \code{accuracy} and \code{confusion}, or their \code{rmse} and \code{r_squared}.}
\item{agreement}{With \code{ncomp = "auto"}, the \code{\link{coca_test}} that counted the components.}
\item{notices}{A data frame of every warning and hint, with its \code{kind}, \code{level} and \code{message}, and the
\code{view}, \code{samples} and \code{features} that it is about.}
}
\seealso{\code{\link{cv_coca}}, \code{\link{summary.coca}}, \code{\link{predict.coca}}, \code{\link{plot.coca}}}
\examples{
mice <- coca_mice()
fit <- coca(mice$views, rho = 0.1, keep = c(gene = 10, lipid = 5), ncomp = 2)
fit

coca(mice$views, rho = 0.1, normalize = c(lipid = "clr"),
     outcome = mice$outcomes["diet"], supervise = TRUE,
     covariates = mice$outcomes["genotype"])
}
