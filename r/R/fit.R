# A fit at a given setting, and one that cross-validation chooses.

coca <- function(x, rho = 0, lambda = 0, keep = NULL, ncomp = NULL, ..., bound = NULL, outcome = NULL,
                 supervise = FALSE, covariates = NULL, groups = NULL, seed = NULL) {
  views <- views_for_fit(x)
  options <- c(shared_options(names(views), ...), list(
    rhos = if (!missing(rho)) number(rho, "rho"),
    lambdas = if (number(lambda, "lambda") != 0) lambda,
    keep = wholes(by_view(keep, "keep", names(views)), "keep"),
    bounds = optional(number, bound, "bound"),
    components = component_count(ncomp),
    supervise = flag(supervise, "supervise"),
    seed = draw_seed(seed, !is.null(outcome) || identical(ncomp, "auto"))
  ))
  fit_to(training_data(views, outcome, covariates, groups, options$union, supervise), options, match.call())
}

cv_coca <- function(x, rho = NULL, lambda = NULL, keep = NULL, ncomp = NULL, ..., try_keep = NULL, bound = NULL,
                    nfolds = 5, repeats = 1, criterion = NULL, metric = NULL, one_standard_error = FALSE,
                    short_list = FALSE, outcome = NULL, supervise = FALSE, covariates = NULL, groups = NULL,
                    seed = NULL) {
  views <- views_for_fit(x)
  if (!is.null(names(try_keep))) {
    refuse("try_keep has totals over all views, so it takes no names; keep has a number for each view")
  }
  search <- list(
    folds = whole(nfolds, "nfolds", least = 2),
    repeats = whole(repeats, "repeats"),
    criterion = optional(choice, criterion, "criterion"),
    metric = optional(choice, metric, "metric"),
    one_standard_error = flag(one_standard_error, "one_standard_error"),
    short_list = flag(short_list, "short_list")
  )
  options <- c(shared_options(names(views), ...), list(
    rhos = numbers(rho, "rho"),
    lambdas = numbers(lambda, "lambda"),
    keep = wholes(by_view(keep, "keep", names(views)), "keep"),
    try_keep = wholes(try_keep, "try_keep"),
    bounds = numbers(bound, "bound"),
    components = component_count(ncomp),
    supervise = flag(supervise, "supervise"),
    seed = draw_seed(seed),
    search = search
  ))
  needs_outcome <- supervise || (criterion %||% "outcome") == "outcome"
  fit_to(training_data(views, outcome, covariates, groups, options$union, needs_outcome), options, match.call())
}

# One of the tasks on training data.
perform_on <- function(task, data, options, ...) {
  arguments <- list(options = spec_of(options), known = known_record(data$known), warnings = data$warnings, ...)
  perform(task, arguments, data$views, options, names_of(data$views))
}

fit_to <- function(data, options, call) {
  found <- perform_on("fit", data, options)
  fit <- new_fit(found$model, names_of(data$views), data$known$outcome)
  fit$covariate_units <- stats::setNames(vapply(data$known$covariates, unit_of, ""), fit$adjusted_for)
  fit$held_out <- held_out(found$held_out, fit)
  fit$agreement <- if (!is.null(found$test)) new_test(found["test"], "agreement")
  fit$tuning <- if (!is.null(found$surface)) tuning_table(found$surface)
  fit$short_list <- if (!is.null(found$short_list)) do.call(rbind, lapply(found$short_list, short_fit))
  fit$notices <- notice_table(found$notices)
  fit$findings <- found$findings
  kept <- list(call = call, options = options, known = data$known, rows = data$rows, in_order = data$in_order)
  fit[names(kept)] <- kept
  class(fit) <- c(if (!is.null(found$surface)) "cv_coca", "coca")
  fit
}

short_fit <- function(entry) {
  data.frame(entry[c("keep", "rho", "mean", "standard_error")], retained = entry$retained %||% NA)
}

tuning_table <- function(surface) {
  column <- function(name) vapply(surface$settings, function(own) sum(own[[name]] %||% NA), 0)
  levels <- sapply(c("lambda", "keep", "bound"), column, simplify = FALSE)
  table <- data.frame(c(list(rho = column("rho")), Filter(function(values) !all(is.na(values)), levels)))
  table$mean <- surface$means
  table$standard_error <- surface$standard_errors
  table$features <- surface$features
  table$unconverged <- surface$unconverged
  table$chosen <- seq_len(nrow(table)) == surface$chosen + 1
  structure(table, criterion = surface$criterion, higher_is_better = surface$higher_is_better)
}
