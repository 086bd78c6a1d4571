# What a fit prints.

coef.coca <- function(object, ...) {
  chkDots(...)
  object$loadings
}

# The entries of v/||v||, by view.
unit_loadings <- function(fit, comp) {
  own <- lapply(fit$loadings, function(loadings) stats::setNames(loadings[, comp], feature_names(loadings)))
  lapply(own, `/`, sqrt(sum(unlist(own, use.names = FALSE)^2)))
}

# The places of up to `top` values that are not 0, the largest first.
strongest <- function(values, top) {
  utils::head(order(-abs(values)), min(top, sum(values != 0)))
}

component_table <- function(fit) {
  used <- lapply(fit$loadings, function(loadings) colSums(loadings != 0))
  names(used) <- paste(names(used), "features")
  data.frame(correlation = fit$correlations, `variance explained` = fit$variance_explained, used, check.names = FALSE)
}

setting_line <- function(fit) {
  level <- Find(function(name) !is.null(fit[[name]]), c("keep", "bound", "lambda"))
  values <- sprintf(if (level == "keep") "%.0f" else "%.3g", fit[[level]])
  sprintf("rho = %.3g, %s = %s", fit$rho, level, toString(values))
}

tuning_line <- function(tuning) {
  chosen <- tuning[tuning$chosen, ]
  sprintf(
    "Chosen among %d settings by %s: %.4g +/- %.4g",
    nrow(tuning), attr(tuning, "criterion"), chosen$mean, chosen$standard_error
  )
}

held_out_line <- function(held_out) {
  if (is.null(held_out$prob)) {
    return(sprintf("Held-out prediction: RMSE %.4g, R squared %.3f", held_out$rmse, held_out$r_squared %||% NA))
  }
  sprintf("Held-out prediction: AUROC %.3f, %.0f%% right", held_out$auroc %||% NA, 100 * held_out$accuracy)
}

header <- function(fit) {
  views <- sprintf("%s (%d features)", names(fit$loadings), vapply(fit$loadings, nrow, 0L))
  c(
    sprintf("%sCoCA of %.0f samples: %s", if (fit$supervised) "Supervised " else "", fit$samples, toString(views)),
    setting_line(fit),
    if (!is.null(fit$adjusted_for)) paste("Adjusted for", toString(fit$adjusted_for)),
    if (!is.null(fit$tuning)) tuning_line(fit$tuning),
    if (!is.null(fit$held_out)) held_out_line(fit$held_out),
    if (!is.null(fit$held_out) && !is.null(fit$tuning)) "The same samples chose the setting, so new ones may do worse",
    if (!fit$converged) "The fit did not converge"
  )
}

print_overview <- function(header, components, digits) {
  writeLines(c(header, ""))
  print(components, digits = digits)
  writeLines("\nThe correlation is that of the training scores, and flatters.")
}

print.coca <- function(x, digits = 3, ...) {
  print_overview(header(x), component_table(x), digits)
  invisible(x)
}

summary.coca <- function(object, top = 10, ...) {
  chkDots(...)
  top <- if (identical(top, Inf)) top else whole(top, "top")
  of_component <- function(comp) lapply(unit_loadings(object, comp), function(own) own[strongest(own, top)])
  structure(class = "summary.coca", list(
    header = header(object),
    components = component_table(object),
    view_variance_explained = object$view_variance_explained,
    features = sapply(component_names(object$ncomp), of_component, simplify = FALSE),
    confusion = object$held_out$confusion
  ))
}

print.summary.coca <- function(x, digits = 3, ...) {
  print_overview(x$header, x$components, digits)
  writeLines("\nShare of each view's variance:")
  print(round(x$view_variance_explained, digits))
  for (comp in names(x$features)) {
    for (view in names(Filter(length, x$features[[comp]]))) {
      writeLines(sprintf("\nLargest loadings of %s on %s, as entries of v/||v||:", view, comp))
      print(round(x$features[[comp]][[view]], digits))
    }
  }
  if (!is.null(x$confusion)) {
    writeLines("\nHeld-out classes:")
    print(x$confusion)
  }
  invisible(x)
}
