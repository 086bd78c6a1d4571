# Views that share three factors.
planted <- function(samples, widths, seed = 1) {
  set.seed(seed)
  factors <- matrix(rnorm(3 * samples), samples) %*% diag(3:1)
  draw <- function(width) {
    view <- factors %*% matrix(rnorm(3 * width), 3) / 2 + rnorm(samples * width)
    structure(view, dimnames = list(paste0("s", seq_len(samples)), paste0("f", seq_len(width))))
  }
  stats::setNames(lapply(widths, draw), letters[seq_along(widths)])
}

quietly <- function(work) {
  suppressWarnings(work, classes = "cocar_warning")
}

expect_refused <- function(work, message) {
  testthat::expect_error(work, message, class = "cocar_error")
}

# Runs the program, which COCA_PROGRAM names, in `folder`. It gives what that prints.
program <- function(folder, ...) {
  path <- Sys.getenv("COCA_PROGRAM")
  testthat::skip_if(path == "", "COCA_PROGRAM does not name the program")
  before <- setwd(folder)
  on.exit(setwd(before))
  output <- system2(path, c(...), stdout = TRUE, stderr = FALSE)
  stopifnot(is.null(attr(output, "status")))
  output
}

# A new folder with a CSV file for each table.
written <- function(tables) {
  folder <- tempfile()
  dir.create(folder)
  for (name in names(tables)) {
    utils::write.csv(tables[[name]], file.path(folder, paste0(name, ".csv")))
  }
  folder
}

read_table <- function(...) {
  as.matrix(utils::read.csv(file.path(...), row.names = 1, check.names = FALSE))
}

# Runs `code` in a new R process, and gives what that prints.
in_new_process <- function(code) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(cocar)", deparse(code)), script)
  system2(file.path(R.home("bin"), "Rscript"), shQuote(script), stdout = TRUE, timeout = 120)
}
