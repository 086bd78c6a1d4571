# What is known of the samples besides their views: the outcome, the covariates and the groups.

as_column <- function(values, name) {
  if (!is.null(values)) {
    list(name = as_utf8(name), cells = as_cells(values), numbers = as_numbers(values))
  }
}

covariate_columns <- function(covariates) {
  unname(Map(as_column, covariates, as.character(names(covariates))))
}

known_record <- function(known) {
  list(
    outcome = as_column(known$outcome, "outcome"),
    groups = as_column(known$groups, "groups"),
    covariates = covariate_columns(known$covariates),
    colour = as_column(known$colour[[1]], names(known$colour))
  )
}

# Only the `wanted` covariates count, if a model says which those are.
match_covariates <- function(covariates, matched, wanted = NULL) {
  columns <- if (!is.null(covariates)) as_columns(covariates, "covariates", wanted)
  if (!is.null(wanted)) {
    absent <- setdiff(wanted, as_utf8(names(columns)))
    if (length(absent) > 0) {
      refuse("the model is adjusted for ", some_of(absent), ", which covariates must have")
    }
    columns <- columns[as_utf8(names(columns)) %in% wanted]
  }
  Map(function(values, name) values_of(values, matched, name), columns, as.character(names(columns)))
}

# Those that a fit is adjusted for, in its units.
covariates_for <- function(fit, covariates, matched) {
  in_units_of(fit, match_covariates(covariates, matched, as.character(fit$adjusted_for)))
}

match_groups <- function(groups, matched) {
  groups <- values_of(groups, matched, "groups")
  caution_if_rounded(groups, "groups")
  groups
}

match_known <- function(matched, outcome, covariates, groups) {
  list(
    outcome = if (!is.null(outcome)) values_of(outcome, matched, "outcome"),
    groups = if (!is.null(groups)) match_groups(groups, matched),
    covariates = match_covariates(covariates, matched)
  )
}

# The matched `views` and what is `known`, on the `rows` that have each covariate, and the outcome if that is needed.
training_data <- function(views, outcome, covariates, groups, union, needs_outcome = FALSE) {
  with_warnings(complete_samples(views, outcome, covariates, groups, union, needs_outcome))
}

complete_samples <- function(views, outcome, covariates, groups, union, needs_outcome) {
  matched <- match_samples(views, union)
  known <- match_known(matched, outcome, covariates, groups)
  needed <- c(known$covariates, if (needs_outcome && !is.null(outcome)) known["outcome"])
  gaps <- lapply(needed, function(values) as_cells(values) == "")
  lacks <- Reduce(`|`, gaps, logical(nrow(matched$views[[1]])))
  if (!any(lacks)) {
    return(c(matched, list(known = known)))
  }
  which_ones <- some_of(sample_names(matched$views)[lacks] %||% which(lacks))
  caution("left out ", sum(lacks), " samples that lack ", some_of(names(Filter(any, gaps))), ": ", which_ones)
  rows <- which(!lacks)
  views <- lapply(matched$views, take_rows, rows)
  list(views = views, in_order = matched$in_order, known = known_of(known, rows), rows = rows)
}

known_of <- function(known, rows) {
  list(outcome = known$outcome[rows], groups = known$groups[rows], covariates = lapply(known$covariates, `[`, rows))
}

match_for_model <- function(data, fit, argument, absent_as_zero = FALSE) {
  match_samples(views_for_model(data, fit, argument, absent_as_zero), fit$options$union)
}

# For data whose warnings have been given before.
match_quietly <- function(data, fit) {
  suppressWarnings(match_for_model(data, fit, "data"), classes = "cocar_warning")
}

# The training data of a fit, once more. What is known of its samples is the fit's own, unless it is given.
training_again <- function(fit, data, outcome = NULL, covariates = NULL, groups = NULL, colour = NULL) {
  if (is.null(data)) {
    refuse("a fit does not keep its views, so give them as data")
  }
  matched <- match_quietly(data, fit)
  given <- match_known(matched, outcome, NULL, groups)
  if (!is.null(covariates) || is.null(fit$known)) {
    given$covariates <- covariates_for(fit, covariates, matched)
  }
  rows <- training_rows(fit, matched$views)
  if (length(matched$views) < length(fit$loadings) || length(rows) != fit$samples || anyNA(rows)) {
    refuse("data must be the training data, with every view and the fit's ", fit$samples, " samples")
  }
  given <- Filter(length, known_of(given, rows))
  known <- replace(as.list(fit$known), names(given), given)
  if (!is.null(colour)) {
    title <- if (is.data.frame(colour)) names(colour)[1] else "colour"
    known$colour <- stats::setNames(list(values_of(colour, matched, "colour")[rows]), title)
  }
  list(views = lapply(matched$views, take_rows, rows), known = known)
}

training_rows <- function(fit, views) {
  all <- seq_len(nrow(views[[1]]))
  own <- rownames(fit$joint)
  if (!is.null(own) && !is.null(sample_names(views)) && !anyDuplicated(own)) {
    return(match(own, sample_names(views)))
  }
  if (length(all) >= max(fit$rows, 0) && length(all) > fit$samples) fit$rows %||% all else all
}
