\name{cocar-package}
\alias{cocar}
\alias{cocar-package}
\docType{package}
\title{Cooperative Component Analysis}
\description{
Finds the components of several tables on the same samples that both explain much variance and agree across the tables.
Start with \code{vignette("cocar")}.

\code{\link{coca_test}} asks whether the tables agree, \code{\link{cv_coca}} tunes a fit, \code{\link{coca}} fits at a
given setting, and \code{\link{coca_bootstrap}} says how stable that is.
}
\section{Conditions}{
Errors have the class \code{cocar_error}, and warnings \code{cocar_warning}. A long run can be interrupted.
}
\references{
Ding, Green, Sun and Tibshirani (2024). CoCA: Cooperative Component Analysis. arXiv:2407.16870.
}
\examples{
coca(coca_mice()$views, rho = 0.01)
}
\keyword{package}
