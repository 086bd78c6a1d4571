# Figures of the features. Each returns the numbers that it drew.

plot_loadings <- function(fit, comp = 1, top = 10, stability = NULL, ...) {
  check_components(fit, comp, 1)
  loadings <- unit_loadings(fit, comp)
  rows <- lapply(loadings, strongest, whole(top, "top"))
  pick <- function(by_view) unlist(unname(Map(`[`, by_view, rows)))
  values <- pick(loadings)
  ends <- lapply(stability[c("lower", "upper")], function(by_view) pick(lapply(by_view, function(own) own[, comp])))
  places <- rev(seq_along(values))
  with_margins(names(loadings), left = 0.8 * max(graphics::strwidth(names(values), "inches")) + 0.3)
  titles <- list(xlab = "Loading", ylab = "", yaxt = "n", bty = "n", main = paste("Component", comp))
  frame_for(c(0, values, unlist(ends)), c(0.6, length(values) + 0.4), titles, ...)
  graphics::rect(0, places - 0.4, values, places + 0.4, col = rep(colours(length(rows)), lengths(rows)), border = NA)
  if (!is.null(stability)) {
    graphics::segments(ends$lower, places, ends$upper, places)
  }
  graphics::mtext(names(values), side = 2, at = places, las = 1, cex = 0.8 * graphics::par("cex"), line = 0.3)
  graphics::abline(v = 0)
  key(names(loadings), fill = colours(length(rows)), border = NA)
  values
}

# One of the tasks that give a figure's numbers from the training data.
figure_numbers <- function(task, fit, data, covariates, outcome = NULL, ...) {
  perform_on(task, training_again(fit, data, outcome, covariates), fit$options, model = fit$model, ...)
}

shown_names <- function(fit, features) {
  names <- lapply(fit$loadings, feature_names)
  mapply(function(view, column) names[[view + 1]][column + 1], features$views, features$columns)
}

# Labels the first points, unless one would cover another.
label_apart <- function(points, size = 0.7, most = 24) {
  widths <- graphics::strwidth(rownames(points), cex = size) + 0.03
  height <- 1.3 * graphics::strheight("X", cex = size)
  placed <- integer()
  for (k in seq_len(min(nrow(points), most))) {
    is_beside <- points[placed, 1] > points[k, 1] + widths[k] | points[placed, 1] + widths[placed] < points[k, 1]
    if (all(is_beside | abs(points[placed, 2] - points[k, 2]) > height)) {
      placed <- c(placed, k)
    }
  }
  graphics::text(points[placed, , drop = FALSE], rownames(points)[placed], pos = 4, offset = 0.25, cex = size, xpd = NA)
}

plot_circle <- function(fit, data = NULL, comp = 1:2, top = 60, covariates = NULL, ...) {
  check_components(fit, comp, 2)
  found <- figure_numbers("circle", fit, data, covariates, components = comp - 1, top = whole(top, "top"))
  points <- do.call(cbind, found$correlations)
  dimnames(points) <- list(shown_names(fit, found$features), component_names(fit$ncomp)[comp])
  views <- names(fit$loadings)
  with_margins(views)
  titles <- paste("Correlation with component", comp)
  frame_for(c(-1, 1), c(-1, 1), list(xlab = titles[1], ylab = titles[2], asp = 1), ...)
  graphics::symbols(c(0, 0), c(0, 0), circles = c(0.5, 1), inches = FALSE, fg = faint, add = TRUE)
  graphics::points(points, pch = 16, cex = 0.8, col = colours(length(views))[found$features$views + 1])
  label_apart(points)
  key(views, col = colours(length(views)), pch = 16)
  points
}

# Draws `joins` outside the frame, from its `edge` to `reach` beyond it.
dendrogram <- function(joins, edge, reach, is_above) {
  tallest <- max(unlist(lapply(joins, `[[`, "heights")), .Machine$double.eps)
  for (join in joins) {
    corners <- cbind(join$places + 1, edge + reach * join$heights / tallest)
    graphics::lines(if (is_above) corners else corners[, 2:1], xpd = NA, lwd = 0.7)
  }
}

plot_heatmap <- function(fit, data = NULL, top = 40, covariates = NULL, ...) {
  components <- seq_len(fit$ncomp) - 1
  found <- figure_numbers("heatmap", fit, data, covariates, components = components, top = whole(top, "top"))
  values <- found$values
  dimnames(values) <- list(shown_names(fit, found$features), rownames(fit$joint)[found$samples + 1])
  with_margins(rownames(values))
  defaults <- list(xlab = "", ylab = "", axes = FALSE, xaxs = "i", yaxs = "i")
  frame_for(c(0.5, ncol(values) + 0.5), c(0.5, nrow(values) + 0.5), defaults, ...)
  shades <- grDevices::hcl.colors(61, "Blue-Red 3")
  edges <- function(count) seq(0.5, count + 0.5)
  clipped <- t(pmin(pmax(values, -3), 3))
  graphics::image(edges(ncol(values)), edges(nrow(values)), clipped, zlim = c(-3, 3), col = shades, add = TRUE)
  by_view <- colours(length(fit$loadings))[found$features$views + 1]
  graphics::mtext(rownames(values), 4, 0.3, at = seq_len(nrow(values)), las = 1, cex = 0.6, col = by_view)
  graphics::mtext("Samples; from blue at -3 to red at +3 standard deviations", 1, 1)
  dendrogram(found$sample_joins, nrow(values) + 0.5, graphics::yinch(0.5), is_above = TRUE)
  dendrogram(found$feature_joins, 0.5, -graphics::xinch(0.7), is_above = FALSE)
  values
}
