# The test of agreement, and the bootstrap.

# The training data and the options of a fit, for more work on it.
resumed <- function(fit, data, seed, ..., outcome = NULL, covariates = NULL, groups = NULL,
                    threads = fit$options$threads, verbose = fit$options$verbose) {
  refuse_extras(...)
  options <- fit$options
  options[c("seed", "threads", "verbose")] <- list(seed, optional(whole, threads, "threads"), flag(verbose, "verbose"))
  list(data = training_again(fit, data, outcome, covariates, groups), options = options)
}

begun <- function(x, seed, ..., outcome = NULL, covariates = NULL, groups = NULL) {
  views <- views_for_fit(x)
  options <- c(shared_options(names(views), ...), list(supervise = FALSE, seed = seed))
  list(data = training_data(views, outcome, covariates, groups, options$union), options = options)
}

check_no_data <- function(data) {
  if (!is.null(data)) {
    refuse("data is only for a fit; with a list of views, name the other arguments")
  }
}

coca_test <- function(x, data = NULL, ..., permutations = 999, ncomp = NULL, statistic = "agreement", seed = NULL) {
  statistic <- choice(statistic, "statistic")
  if (inherits(x, "coca")) {
    study <- resumed(x, data, draw_seed(seed), ...)
    ncomp <- ncomp %||% x$ncomp
  } else {
    check_no_data(data)
    study <- begun(x, draw_seed(seed), ...)
  }
  if (statistic == "held-out" && is.null(x[["call"]])) {
    refuse("the held-out test repeats a fit, so x must be a result of coca or cv_coca")
  }
  study$options$components <- component_count(ncomp)
  study$options[c("permutations", "statistic")] <- list(whole(permutations, "permutations"), statistic)
  new_test(perform_on("test", study$data, study$options), statistic)
}

new_test <- function(result, statistic) {
  found <- result$test
  structure(class = "coca_test", list(
    p_value = found$p_values[1],
    p_values = stats::setNames(found$p_values, component_names(length(found$p_values))),
    ncomp = found$agreeing,
    statistic = statistic,
    observed = found$observed,
    shuffled = found$shuffled,
    notices = notice_table(result$notices)
  ))
}

print.coca_test <- function(x, ...) {
  writeLines(sprintf("Agreement between the views: p = %.3g from %d shuffles", x$p_value, length(x$shuffled)))
  if (length(x$p_values) > 1) {
    writeLines(sprintf("Components that agree at the level 0.05: %.0f, with these p-values", x$ncomp))
    print(signif(x$p_values, 3))
  }
  invisible(x)
}

coca_bootstrap <- function(x, data = NULL, ..., resamples = 100, seed = NULL) {
  seed <- draw_seed(seed)
  if (inherits(x, "coca")) {
    fit <- x
    study <- resumed(fit, data, seed, ...)
  } else {
    check_no_data(data)
    fit <- coca(x, ..., seed = seed)
    study <- resumed(fit, x, seed)
  }
  study$options$resamples <- whole(resamples, "resamples")
  found <- perform_on("bootstrap", study$data, study$options, model = fit$model)
  by_feature <- function(matrices) by_view_labelled(matrices, names(fit$loadings), lapply(fit$loadings, rownames))
  cosines <- labelled(do.call(cbind, found$cosines), NULL)
  result <- c(lapply(found[c("frequency", "lower", "upper")], by_feature), list(cosines = cosines, fit = fit))
  structure(result, class = "coca_bootstrap")
}

summary.coca_bootstrap <- function(object, top = Inf, ...) {
  chkDots(...)
  of_component <- function(comp) {
    of_view <- function(view, loadings) {
      rows <- strongest(loadings, top)
      numbers <- lapply(object[c("lower", "upper", "frequency")], function(own) unname(own[[view]][rows, comp]))
      count <- length(rows)
      names <- list(comp = rep(comp, count), view = rep(view, count), feature = names(loadings)[rows])
      data.frame(names, loading = unname(loadings[rows]), numbers)
    }
    unname(Map(of_view, names(object$fit$loadings), unit_loadings(object$fit, comp)))
  }
  do.call(rbind, unlist(lapply(seq_len(object$fit$ncomp), of_component), recursive = FALSE))
}

print.coca_bootstrap <- function(x, top = 5, digits = 3, ...) {
  writeLines(c(
    sprintf("Bootstrap of %d resamples, at %s", nrow(x$cosines), setting_line(x$fit)),
    paste("Mean cosine with the fit's components:", toString(round(colMeans(x$cosines), digits))),
    "The largest loadings, with their 95% intervals and how often they are selected:",
    ""
  ))
  print(summary(x, top = top), digits = digits, row.names = FALSE)
  invisible(x)
}
