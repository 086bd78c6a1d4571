# Runs the R code of the README and the manual, and checks its main job.
#
# Usage: r_manual.R PROJECT LIBRARY, in a folder with the project's data

arguments <- commandArgs(trailingOnly = TRUE)
library(cocar, lib.loc = arguments[2])

run_page <- function(page) {
  text <- paste(readLines(file.path(arguments[1], page), encoding = "UTF-8"), collapse = "\n")
  blocks <- regmatches(text, gregexpr("(?s)```r\n\\K.*?(?=```)", text, perl = TRUE))[[1]]
  stopifnot(length(blocks) > 0)
  names <- new.env()
  source(exprs = parse(text = blocks), local = names, print.eval = TRUE)
  names
}

pages <- lapply(c("README.md", "docs/r.md", "docs/migrating.md"), run_page)
tuned <- pages[[2]]$tuned
scores <- predict(tuned, pages[[2]]$views)
stopifnot(tuned$rho > 0, all.equal(c(cor(scores$gene, scores$lipid)), unname(tuned$correlations)))
