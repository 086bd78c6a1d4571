# The example data.

coca_mice <- function() {
  read <- function(name) {
    path <- system.file("extdata", "nutrimouse", paste0(name, ".csv"), package = "cocar", mustWork = TRUE)
    utils::read.csv(path, row.names = 1, check.names = FALSE, stringsAsFactors = TRUE)
  }
  list(views = list(gene = as.matrix(read("gene")), lipid = as.matrix(read("lipid"))), outcomes = read("outcomes"))
}
