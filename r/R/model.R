# The object that holds a model.

component_names <- function(count) {
  paste0("comp", seq_len(count))
}

# A matrix with a column for each component.
labelled <- function(matrix, rows) {
  dimnames(matrix) <- list(rows, component_names(ncol(matrix)))
  matrix
}

by_view_labelled <- function(matrices, views, rows) {
  stats::setNames(Map(labelled, matrices, rows), views)
}

# `names` is as `names_of` gives them. The `outcome` only gives the classes their order.
new_fit <- function(model, names, outcome = NULL, numbers = perform("describe", list(model = model))) {
  views <- names$views
  per_component <- function(values) stats::setNames(values, component_names(length(values)))
  training <- perform("training_scores", list(model = model))
  has_scores <- nrow(training$joint) > 0
  structure(class = "coca", list(
    loadings = by_view_labelled(numbers$loadings, views, names$features),
    scores = if (has_scores) by_view_labelled(training$scores, views, list(names$samples)),
    joint = if (has_scores) labelled(training$joint, names$samples),
    rho = numbers$setting$rho,
    lambda = numbers$setting$lambda %||% numbers$lambdas[[1]][1],
    keep = numbers$setting$keep,
    bound = numbers$setting$bound,
    ncomp = length(numbers$eigenvalues),
    samples = numbers$samples,
    eigenvalues = per_component(numbers$eigenvalues),
    correlations = per_component(numbers$correlations),
    variance_explained = per_component(numbers$variance),
    view_variance_explained = labelled(do.call(rbind, numbers$view_variance), views),
    converged = numbers$converged,
    supervised = numbers$supervised,
    has_outcome = numbers$has_outcome,
    classes = if (!is.null(numbers$classes)) in_order_of(numbers$classes, outcome),
    stored_classes = numbers$classes,
    adjusted_for = numbers$covariates,
    model = model
  ))
}

# The library sorts classes as text. A factor has an order of its own, and so have numbers.
in_order_of <- function(classes, outcome) {
  union(intersect(as_cells(sort(unique(outcome))), classes), classes)
}

check_fit <- function(fit, argument) {
  if (!inherits(fit, "coca")) {
    refuse(argument, " must be a result of coca, cv_coca or read_coca")
  }
}

# What the Python package and a model file call features without names.
default_features <- function(count) {
  paste0("x", seq_len(count) - 1L)
}

feature_names <- function(loadings) {
  rownames(loadings) %||% default_features(nrow(loadings))
}

# As `names_of`, for a fit's views on some `samples`.
names_of_fit <- function(fit, samples) {
  list(views = names(fit$loadings), features = lapply(fit$loadings, rownames), samples = samples)
}
