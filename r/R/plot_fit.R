# Figures of the fit as a whole. Each returns the numbers that it drew.

plot_variance <- function(fit, ...) {
  shares <- 100 * fit$view_variance_explained
  fills <- colours(nrow(shares))
  with_margins(rownames(shares))
  defaults <- list(col = fills, border = NA, xlab = "Component", ylab = "Variance explained (%)")
  bars <- list(shares, beside = TRUE, names.arg = seq_len(ncol(shares)))
  do.call(graphics::barplot, c(bars, utils::modifyList(defaults, list(...))))
  key(rownames(shares), fill = fills, border = NA)
  shares
}

plot_path <- function(fit, data = NULL, outcome = NULL, covariates = NULL, ...) {
  found <- figure_numbers("path", fit, data, covariates, outcome)
  path <- data.frame(rho = found$rhos, correlation = found$correlations, variance_explained = found$variance)
  marked <- rbind(path[c(1, nrow(path)), ], list(fit$rho, fit$correlations[1], fit$variance_explained[1]))
  labels <- paste0(c("rho = ", "rho = ", "The fit, "), signif(marked$rho, 3))
  with_margins(labels)
  titles <- list(xlab = "Correlation between the views", ylab = "Variance explained (%)", main = "Training samples")
  # A fit that selects no feature of some view has no correlation, and is not drawn.
  correlations <- Filter(is.finite, c(path$correlation, marked$correlation))
  frame_for(if (length(correlations) > 0) correlations else 0:1, 100 * c(path[[3]], marked[[3]]), titles, ...)
  graphics::lines(path$correlation, 100 * path$variance_explained, col = colours(1), lwd = 2)
  graphics::points(marked$correlation, 100 * marked$variance_explained, col = colours(4)[-1], pch = 15:17, cex = 1.4)
  key(labels, col = colours(4)[-1], pch = 15:17)
  path
}

plot_prediction <- function(fit, data = NULL, outcome = NULL, covariates = NULL, ...) {
  if (is.null(data) != is.null(outcome)) {
    refuse("new samples need both data and outcome")
  }
  found <- fit$held_out
  if (!is.null(data)) {
    check_predicts(fit, "response")
    scored <- score(fit, data, covariates, predict = TRUE, truth = outcome)
    found <- held_out(scored$prediction, fit, rownames(scored$joint))
  }
  if (is.null(found)) {
    refuse("the model has no held-out predictions; fit it with an outcome, or give data and outcome")
  }
  main <- if (is.null(data)) "Held-out samples" else "New samples"
  labels <- vapply(found$curves, function(curve) sprintf("%s: %.3f", curve$class, curve$area), "")
  with_margins(labels)
  if (is.null(fit$classes)) {
    limits <- range(found$truth, found$response, na.rm = TRUE)
    frame_for(limits, limits, list(xlab = "True", ylab = "Predicted", main = main), ...)
    graphics::points(found$truth, found$response, pch = 16, col = colours(1))
  } else {
    frame_for(0:1, 0:1, list(xlab = "False positive rate", ylab = "True positive rate", main = main), ...)
    Map(graphics::lines, found$curves, col = colours(length(labels)), lwd = 2)
  }
  graphics::abline(0, 1, col = faint)
  if (length(labels) > 0) {
    key(labels, col = colours(length(labels)), lwd = 2, title = "AUROC")
  }
  found
}

plot_tuning <- function(fit, ...) {
  tuning <- fit$tuning
  if (is.null(tuning)) {
    refuse("the figure of the tuning needs a result of cv_coca")
  }
  rhos <- unique(tuning$rho)
  means <- matrix(tuning$mean, ncol = length(rhos))
  level <- intersect(c("lambda", "keep", "bound"), names(tuning))
  values <- Reduce(function(own, other) ifelse(is.na(own), other, own), tuning[level], rep(NA, nrow(tuning)))
  labels <- utils::head(ifelse(is.na(values), "dense", as.character(signif(values, 3))), nrow(means))
  shades <- grDevices::hcl.colors(64, rev = !attr(tuning, "higher_is_better"))
  marks <- signif(rev(range(means, finite = TRUE)), 3)
  with_margins(marks, left = 1.1)
  titles <- list(xlab = expression(rho), ylab = "", main = attr(tuning, "criterion"))
  titles <- c(titles, axes = FALSE, xaxs = "i", yaxs = "i")
  frame_for(c(0.5, length(rhos) + 0.5), c(0.5, nrow(means) + 0.5), titles, ...)
  graphics::image(seq(0.5, length(rhos) + 0.5), seq(0.5, nrow(means) + 0.5), t(means), col = shades, add = TRUE)
  graphics::axis(1, seq_along(rhos), signif(rhos, 2), tick = FALSE, cex.axis = 0.8)
  graphics::axis(2, seq_along(labels), labels, tick = FALSE, las = 1, cex.axis = 0.8)
  graphics::title(ylab = toString(level), line = 4)
  chosen <- arrayInd(which(tuning$chosen), dim(means))
  graphics::points(chosen[2], chosen[1], pch = 21, bg = "white", cex = 1.6)
  key(marks, fill = shades[c(64, 1)], border = NA)
  tuning
}
