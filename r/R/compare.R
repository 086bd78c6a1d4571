# The paper's comparison of methods.

coca_compare <- function(x, outcome, ..., keep = NULL, ncomp = NULL, splits = 10, test_share = 0.2, nfolds = 5,
                         covariates = NULL, groups = NULL, seed = NULL) {
  views <- views_for_fit(x)
  comparison <- list(
    splits = whole(splits, "splits"),
    test_share = number(test_share, "test_share"),
    folds = whole(nfolds, "nfolds", least = 2)
  )
  options <- c(shared_options(names(views), ...), list(
    keep = wholes(by_view(keep, "keep", names(views)), "keep"),
    components = component_count(ncomp),
    seed = draw_seed(seed),
    comparison = comparison
  ))
  data <- training_data(views, outcome, covariates, groups, options$union, needs_outcome = TRUE)
  found <- perform_on("compare", data, options, command = call_text(match.call()))
  of_method <- function(method) {
    data.frame(method = method$name, split = seq_along(method$auroc), auroc = method$auroc, auprc = method$auprc)
  }
  structure(class = "coca_comparison", list(
    performance = do.call(rbind, lapply(found$methods, of_method)),
    classes = found$classes,
    notices = notice_table(found$notices),
    summary = found$summary,
    report = found$report
  ))
}

print.coca_comparison <- function(x, ...) {
  writeLines(x$summary)
  invisible(x)
}
