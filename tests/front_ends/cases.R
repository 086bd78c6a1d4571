# Runs the cases of test_front_ends.py, from the folder that has their files.

library(cocar)

read <- function(name) utils::read.csv(paste0(name, ".csv"), row.names = 1)
renamed <- c(components = "ncomp", folds = "nfolds")

numbers_of <- function(found) {
  if (inherits(found, "coca")) {
    return(c(unlist(found$loadings, use.names = FALSE), found$rho, found$short_list$mean, found$held_out$auroc))
  }
  c(found$shuffled, found$performance$auroc)
}

run <- function(case) {
  known <- read("known")
  column <- function(title) if (!is.null(title)) known[title]
  options <- lapply(case$options, unlist)
  is_renamed <- names(options) %in% names(renamed)
  names(options)[is_renamed] <- renamed[names(options)[is_renamed]]
  given <- list(outcome = column(case$outcome), groups = column(case$groups), covariates = column(case$adjust))
  views <- sapply(strsplit(case$views, " ")[[1]], read, simplify = FALSE)
  task <- switch(case$command, fit = coca, cv = cv_coca, test = coca_test, compare = coca_compare)
  arguments <- c(list(views, seed = 0), options, given, if (case$command == "cv") list(short_list = TRUE))
  found <- suppressWarnings(do.call(task, arguments), classes = "cocar_warning")
  notices <- found$notices
  notices[c("samples", "features")] <- lapply(notices[c("samples", "features")], function(own) I(lapply(own, I)))
  list(numbers = I(numbers_of(found)), notices = notices)
}

found <- lapply(jsonlite::read_json("cases.json"), run)
jsonlite::write_json(found, "found.json", auto_unbox = TRUE, digits = NA, na = "null")
