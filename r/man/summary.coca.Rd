\name{summary.coca}
\alias{summary.coca}
\alias{print.coca}
\alias{print.summary.coca}
\alias{coef.coca}
\title{Read a fit}
\description{
\code{print} shows the setting and the components, \code{summary} adds their strongest features, and \code{coef} gives
all loadings.
}
\usage{
\method{print}{coca}(x, digits = 3, ...)
\method{summary}{coca}(object, top = 10, ...)
\method{print}{summary.coca}(x, digits = 3, ...)
\method{coef}{coca}(object, ...)
}
\arguments{
\item{x, object}{A fit, or its summary.}
\item{digits}{The digits to show.}
\item{top}{The most features to list of each view and component.}
\item{...}{Not used.}
}
\value{
\code{coef} gives a named list of matrices of features by components, in the paper's scale.

\code{summary} gives a list. Its \code{components} is a data frame, and its \code{features} has the largest loadings at
unit length, by component and view.
}
\examples{
fit <- coca(coca_mice()$views, rho = 0.1, keep = 10)
summary(fit)
names(summary(fit, top = 100)$features$comp1$gene)
head(coef(fit)$lipid)
}
