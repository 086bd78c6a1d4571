# Figures of the samples. Each returns the points that it drew.

# The scores of `data`, or else those of the training samples, with the values to `colour` them by.
shown_samples <- function(fit, data, colour, covariates) {
  scored <- if (is.null(data)) fit else score(fit, data, covariates)
  if (is.null(scored$joint)) {
    refuse("the model holds no scores, so give some samples as data")
  }
  in_order <- if (is.null(data)) fit$in_order %||% TRUE else match_quietly(data, fit)$in_order
  matched <- list(views = list(scored$joint), in_order = in_order)
  if (!is.null(colour)) {
    colour <- values_of(if (is.null(data)) of_kept_rows(colour, fit) else colour, matched, "colour")
  }
  list(scores = scored$scores, joint = scored$joint, colour = colour %||% if (is.null(data)) fit$known$outcome)
}

# Values without names may still have those of the samples that the fit left out.
of_kept_rows <- function(values, fit) {
  if (is.null(names(values)) && !is.null(fit$rows) && length(values) > fit$samples) values[fit$rows] else values
}

# Each sample's `level`, and each level's label, colour and symbol. Many different numbers are cut into ranges.
marking <- function(values, count) {
  if (is.null(values)) {
    return(list(level = rep(1, count), col = colours(1), pch = 16))
  }
  numbers <- as_numbers(values)
  is_graded <- !is.null(numbers) && length(unique(values)) > 8
  levels <- if (is.null(numbers) || inherits(values, c("Date", "POSIXct"))) {
    if (is_graded) cut(values, 5) else factor(values)
  } else {
    if (is_graded) cut(numbers, 5) else factor(as_cells(values), unique(as_cells(sort(values))))
  }
  levels <- addNA(levels, ifany = TRUE)
  size <- nlevels(levels)
  list(
    level = as.integer(levels),
    labels = ifelse(is.na(levels(levels)), "?", levels(levels)),
    col = if (is_graded) c(grDevices::hcl.colors(5), faint)[seq_len(size)] else colours(size),
    pch = c(16, 15, 17, 18, 1)[(seq_len(size) - 1) %/% 8 %% 5 + 1]
  )
}

plot_points <- function(points, colour, defaults, ...) {
  marks <- marking(colour, nrow(points))
  with_margins(marks$labels)
  frame_for(points[, 1], points[, 2], defaults, ...)
  size <- max(0.2, min(1, sqrt(300 / nrow(points))))
  graphics::points(points, col = marks$col[marks$level], pch = marks$pch[marks$level], cex = size)
  if (!is.null(marks$labels)) {
    key(marks$labels, col = marks$col, pch = marks$pch)
  }
  points
}

plot_scores <- function(fit, comp = 1, views = 1:2, colour = NULL, data = NULL, covariates = NULL, ...) {
  check_components(fit, comp, 1)
  shown <- shown_samples(fit, data, colour, covariates)
  scores <- shown$scores[views]
  if (length(scores) != 2 || any(lengths(scores) == 0)) {
    refuse("views must be two of ", some_of(names(shown$scores)))
  }
  titles <- list(xlab = paste(names(scores)[1], "score"), ylab = paste(names(scores)[2], "score"))
  points <- do.call(cbind, lapply(scores, function(own) own[, comp]))
  plot_points(points, shown$colour, c(titles, main = paste("Component", comp)), ...)
}

plot_components <- function(fit, comp = 1:2, colour = NULL, data = NULL, covariates = NULL, ...) {
  check_components(fit, comp, 2)
  shown <- shown_samples(fit, data, colour, covariates)
  titles <- sprintf("Component %d (%.1f%% of the variance)", comp, 100 * fit$variance_explained[comp])
  plot_points(shown$joint[, comp, drop = FALSE], shown$colour, list(xlab = titles[1], ylab = titles[2]), ...)
}
