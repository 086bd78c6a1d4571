# Scores and predictions.

predict.coca <- function(object, newdata = NULL, type = c("scores", "joint", "class", "prob", "response"),
                         covariates = NULL, ..., absent_as_zero = FALSE) {
  type <- one_of(type, eval(formals(predict.coca)$type), "type")
  chkDots(...)
  predicts <- !type %in% c("scores", "joint")
  if (predicts) {
    check_predicts(object, type)
  }
  if (is.null(newdata)) {
    if (predicts || is.null(object[[type]])) {
      refuse("this needs newdata", if (predicts) "; the fit's held_out has fair predictions of the training samples")
    }
    return(object[[type]])
  }
  scored <- score(object, newdata, covariates, predicts, absent_as_zero = flag(absent_as_zero, "absent_as_zero"))
  if (!predicts) {
    return(scored[[type]])
  }
  prediction <- labelled_prediction(scored$prediction, object, rownames(scored$joint))
  if (type == "prob") prediction$prob else prediction$response
}

check_predicts <- function(fit, type) {
  if (!fit$has_outcome) {
    refuse("the model was fitted without an outcome, so it gives only scores")
  }
  if (type != "response" && is.null(fit$classes)) {
    refuse("the outcome is numeric, so the type must be \"response\"; fit a factor for classes")
  }
}

# The library's result with names. A prediction is held against the `truth`, if that is given.
score <- function(fit, newdata, covariates = NULL, predict = FALSE, truth = NULL, absent_as_zero = FALSE) {
  matched <- match_for_model(newdata, fit, "newdata", absent_as_zero)
  views <- matched$views
  if (!is.null(truth)) {
    truth <- in_unit(values_of(truth, matched, "outcome"), unit_of(fit$known$outcome), "outcome")
  }
  arguments <- list(
    model = fit$model,
    indices = match(names(views), names(fit$loadings)) - 1,
    covariates = covariate_columns(covariates_for(fit, covariates, matched)),
    predict = predict,
    truth = as_column(truth, "outcome")
  )
  samples <- sample_names(views)
  scored <- perform("score", arguments, views, fit$options["threads"], names_of_fit(fit, samples))
  scored$scores <- by_view_labelled(scored$scores, names(views), list(samples))
  scored$joint <- labelled(scored$joint, samples)
  scored
}

# The `response`, which is a factor or numbers, and for classes their `prob`.
labelled_prediction <- function(prediction, fit, samples) {
  if (is.null(fit$classes)) {
    return(list(response = stats::setNames(prediction$numbers, samples)))
  }
  prob <- prediction$probabilities[, match(fit$classes, fit$stored_classes), drop = FALSE]
  dimnames(prob) <- list(samples, fit$classes)
  list(response = stats::setNames(factor(prediction$labels, fit$classes), samples), prob = prob)
}

# A prediction with its performance, if there is one.
held_out <- function(prediction, fit, samples = rownames(fit$joint)) {
  if (is.null(prediction)) {
    return(NULL)
  }
  performance <- prediction$performance
  if (!is.null(fit$classes)) {
    order <- match(fit$classes, fit$stored_classes)
    performance$confusion <- do.call(rbind, performance$confusion)[order, order]
    dimnames(performance$confusion) <- list(true = fit$classes, predicted = fit$classes)
  }
  c(labelled_prediction(prediction, fit, samples), performance)
}
