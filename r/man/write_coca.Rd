\name{write_coca}
\alias{write_coca}
\alias{read_coca}
\title{Write and read a model file}
\description{
The file is the \file{model.json} that the \command{coca} program, the Rust crate and the Python package read and write.
}
\usage{
write_coca(fit, file)
read_coca(file)
}
\arguments{
\item{fit}{A fit. Features without names are called \code{x0}, \code{x1} and so on, and are read back
without names.}
\item{file}{The path.}
}
\details{
The file has all that scoring and predicting need, with the units of dates and durations.
It lacks what else \code{\link{saveRDS}} keeps: the samples' names,
covariates and groups, \code{union}, the tuning and the held-out predictions. So a test, a bootstrap or a path of a model
from a file needs its outcome, covariates and groups again, and takes the default centring and scaling.
}
\value{\code{read_coca} gives a fit, and \code{write_coca} the path, invisibly.}
\examples{
views <- coca_mice()$views
file <- tempfile(fileext = ".json")
write_coca(coca(views, rho = 0.1), file)
head(predict(read_coca(file), views)$gene)
unlink(file)
}
