\name{coca_mice}
\alias{coca_mice}
\title{Genes and lipids of forty mice}
\description{
The nutrimouse data: the livers of mice of two genotypes on five diets.
}
\usage{coca_mice()}
\value{
\item{views}{A list of two matrices: \code{gene}, with 120 genes, and \code{lipid}, with 21 fatty acids.}
\item{outcomes}{A data frame with each mouse's \code{genotype} and \code{diet}.}
}
\source{
Measured and labelled by Martin et al. (2007), Novel aspects of PPARalpha-mediated regulation of lipid and xenobiotic
metabolism revealed through a nutrigenomic study, \emph{Hepatology}. This copy is from mvlearn 0.5.0, under the MIT
licence.
}
\examples{
mice <- coca_mice()
lapply(mice$views, dim)
table(mice$outcomes)
}
