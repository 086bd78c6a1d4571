\name{plot.coca}
\alias{plot.coca}
\title{Draw a fit}
\description{
The main figures of the program's report, in base graphics.
}
\usage{
\method{plot}{coca}(x, type = c("scores", "components", "loadings", "variance",
                  "circle", "heatmap", "path", "prediction", "tuning"), ...)
}
\arguments{
\item{x}{A fit.}
\item{type}{The figure.}
\item{...}{The figure's own arguments below, and those of the frame, such as \code{main}, \code{xlab} and \code{xlim}.}
}
\section{Figures}{
\describe{
\item{\code{"scores"}}{One view's scores against another's. It takes \code{comp = 1}, \code{views = 1:2}, and in
\code{colour} a value for each sample, by default the outcome. \code{data} shows other samples than the training ones.}
\item{\code{"components"}}{The samples on two components, \code{comp = 1:2}, with \code{colour} and \code{data}
likewise.}
\item{\code{"loadings"}}{Each view's \code{top = 10} loadings on \code{comp = 1}, at unit length.}
\item{\code{"variance"}}{The share of each view's variance that each component explains.}
\item{\code{"circle"}}{The correlations of the \code{top = 60} features with \code{comp = 1:2}. It needs the training
views as \code{data}.}
\item{\code{"heatmap"}}{The \code{top = 40} features' standardised values in up to 250 samples, both clustered by Ward's
linkage. It needs \code{data}.}
\item{\code{"path"}}{The variance that the first component gives up for agreement as rho grows. It needs \code{data}.}
\item{\code{"prediction"}}{ROC curves, or predicted against true numbers: of the held-out training samples, or of new
\code{data} with their \code{outcome}.}
\item{\code{"tuning"}}{The criterion of \code{\link{cv_coca}} at each setting, with the choice marked.}
}
New \code{data} for an adjusted fit also need their \code{covariates}.
}
\value{The numbers that were drawn, invisibly.}
\examples{
mice <- coca_mice()
fit <- coca(mice$views, rho = 0.1, keep = 20, ncomp = 2)
plot(fit, colour = mice$outcomes["genotype"])
plot(fit, "loadings", comp = 2)
plot(fit, "circle", data = mice$views)
plot(fit, "heatmap", data = mice$views)
}
