# The plot methods, and what all figures share.

plot.coca <- function(x, type = c("scores", "components", "loadings", "variance", "circle", "heatmap", "path",
                                  "prediction", "tuning"), ...) {
  draw <- switch(one_of(type, eval(formals(plot.coca)$type), "type"),
    scores = plot_scores,
    components = plot_components,
    loadings = plot_loadings,
    variance = plot_variance,
    circle = plot_circle,
    heatmap = plot_heatmap,
    path = plot_path,
    prediction = plot_prediction,
    tuning = plot_tuning
  )
  invisible(draw(x, ...))
}

plot.coca_bootstrap <- function(x, comp = 1, top = 10, ...) {
  invisible(plot_loadings(x$fit, comp, top, stability = x, ...))
}

plot.coca_test <- function(x, main = sprintf("p = %.3g", x$p_value), ...) {
  limits <- range(x$shuffled, x$observed)
  graphics::hist(x$shuffled, xlim = limits, main = main, xlab = "Statistic", ylab = "Shuffles", border = "white", ...)
  graphics::abline(v = x$observed, col = colours(6)[6], lwd = 2)
  invisible(x)
}

# After Okabe and Ito, for readers with any kind of colour vision.
colours <- function(count) {
  rep_len(c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#999999", "#000000"), count)
}

faint <- "#BBBBBB"

check_components <- function(fit, comp, count = length(comp)) {
  if (length(comp) != count || !all(comp %in% seq_len(fit$ncomp))) {
    refuse("comp must be ", count, " of the model's ", fit$ncomp, " components, but is ", toString(comp))
  }
}

# Sets the margins until the caller returns. The right one has room for a key with these `labels`.
with_margins <- function(labels = NULL, left = 0.85, caller = parent.frame()) {
  right <- if (length(labels) > 0) max(graphics::strwidth(labels, "inches")) + 0.6 else 0.3
  most <- 0.35 * graphics::par("fin")[1]
  before <- graphics::par(mai = c(0.85, min(left, max(most, 0.85)), 0.6, min(right, most)), bty = "l")
  do.call(on.exit, list(as.call(list(graphics::par, before)), add = TRUE), envir = caller)
}

key <- function(labels, ...) {
  graphics::legend(graphics::grconvertX(1, "npc"), graphics::grconvertY(1, "npc"), labels, bty = "n", xpd = NA, ...)
}

# An empty frame around the points. The user's `...` replace the `defaults`.
frame_for <- function(x, y, defaults, ...) {
  do.call(graphics::plot, c(list(range(x), range(y), type = "n"), utils::modifyList(defaults, list(...))))
}
