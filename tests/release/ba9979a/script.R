# A script written against cocar in the release ba9979a. Its fits, and those that it saved then, keep their results.
#
# Run it in this folder. If it fails, mend the package and not this: see ../README.md.

library(cocar)

read <- function(file) read.csv(file.path("../../fixtures/release", file), row.names = 1, check.names = FALSE)
mice <- list(gene = read("gene.csv"), lipid = read("lipid.csv"))
new <- list(gene = read("new/gene.csv"), lipid = read("new/lipid.csv"))

# With a date, a time and a duration, which the release fitted in days, seconds and hours.
with_times <- function(known) {
  steps <- seq_len(nrow(known))
  known$day <- as.Date("2020-01-01") + steps^2 %% 37
  known$time <- as.POSIXct("2021-06-01", tz = "UTC") + 5000 * steps^3 %% 41
  known$wait <- as.difftime(steps^2 %% 23 / 2, units = "hours")
  known
}
known <- with_times(read("outcomes.csv"))
new_known <- with_times(read.csv("new-outcomes.csv", row.names = 1))

fits <- function() {
  diet <- factor(known$diet, c("sun", "ref", "lin", "fish", "coc"))
  list(
    sparse = coca(mice, rho = 0.05, lambda = 2, ncomp = 2),
    unnamed = coca(lapply(mice, function(view) unname(as.matrix(view))), 0.05, keep = c(5, 3), solver = "cd"),
    adjusted = coca(mice, 0.1, normalize = c(lipid = "log1p"), covariates = known[c("genotype", "linoleic")]),
    timed = coca(mice, 0.1, covariates = known[c("day", "time", "wait")]),
    options = coca(
      mice, 0.1, bound = NULL, center = TRUE, scale = FALSE, balance = TRUE, screen = 5, union = FALSE,
      outcome_type = NULL, formulation = "coca", route = "exact", backend = "nalgebra", max_iterations = 100,
      tolerance = 1e-9, threads = 1, verbose = FALSE
    ),
    tuned = cv_coca(
      mice, rho = c(0, 0.1), lambda = c(0, 3), try_keep = NULL, nfolds = 3, repeats = 1, criterion = "covariance",
      metric = NULL, one_standard_error = FALSE, groups = NULL, seed = 7
    ),
    classes = cv_coca(mice, c(0, 0.1), 0, ncomp = 2, nfolds = 3, outcome = diet, supervise = TRUE, seed = 7),
    numbers = coca(mice, 0.1, outcome = known["linoleic"], supervise = TRUE, seed = 0)
  )
}

figures <- function(fit) {
  predicted <- function(type) predict(fit, newdata = new, type = type, covariates = new_known)
  fields <- c("scores", "joint", "rho", "ncomp", "samples", "eigenvalues", "correlations", "variance_explained")
  list(
    fields = unclass(fit)[c(fields, "view_variance_explained", "converged")],
    loadings = coef(fit),
    new = lapply(c(scores = "scores", joint = "joint"), predicted),
    tuning = as.list(fit$tuning)[c("rho", "mean", "standard_error", "features", "chosen")],
    held_out = fit$held_out[intersect(c("response", "auroc", "confusion", "rmse"), names(fit$held_out))],
    response = if (fit$has_outcome) predicted("response"),
    classes = if (!is.null(fit$classes)) lapply(c(class = "class", prob = "prob"), predicted)
  )
}

trust <- function(fit) {
  list(
    test = coca_test(fit, data = mice, permutations = 19, ncomp = 2, statistic = "agreement", seed = 0),
    bootstrap = coca_bootstrap(fit, data = mice, resamples = 4, seed = 0)
  )
}

trust_figures <- function(results) {
  list(
    unclass(results$test)[c("p_value", "p_values", "ncomp", "observed", "shuffled")],
    unclass(results$bootstrap)[c("frequency", "lower", "upper", "cosines")]
  )
}

other_figures <- function() {
  list(
    program = predict(read_coca("models/supervised.json"), new, "prob", new_known),
    unnamed = predict(read_coca("models/unnamed-by-python.json"), unname(new)),
    timed = predict(read_coca("models/timed-by-r.json"), new, covariates = new_known),
    mice = lapply(coca_mice()$views, dim)
  )
}

show <- function(models, results) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (type in c("scores", "components", "loadings", "variance")) plot(models$sparse, type)
  for (type in c("circle", "heatmap", "path")) plot(models$sparse, type, data = mice)
  plot(models$sparse, colour = known["diet"])
  plot(models$tuned, "tuning")
  plot(models$classes, "prediction")
  for (result in results) plot(result)
  for (object in c(models, results, lapply(models, summary))) stopifnot(length(capture.output(print(object))) > 0)
}

hold <- function(case, found, expected) {
  difference <- all.equal(expected, found, tolerance = 1e-6)
  if (!isTRUE(difference)) stop(case, " differs from the release: ", toString(difference))
}

hold_all <- function(source, models, results, expected) {
  for (name in names(models)) {
    hold(paste(source, name), figures(models[[name]]), expected$fits[[name]])
    written <- read_coca(write_coca(models[[name]], tempfile()))
    hold(paste("written", name), figures(written)$new, expected$fits[[name]]$new)
  }
  hold(paste(source, "trust"), trust_figures(results), expected$trust)
  hold(paste(source, "trust again"), trust_figures(trust(models$sparse)), expected$trust)
  show(models, results)
}

main <- function() {
  expected <- readRDS("expected.rds")
  fresh <- fits()
  hold_all("fitted", fresh, trust(fresh$sparse), expected)
  saved <- readRDS("fits.rds")
  hold_all("saved", saved$fits, saved$trust, expected)
  hold("other", other_figures(), expected$other)
}

# The wording of warnings is no part of the release, and there may be new ones.
if (sys.nframe() == 0) suppressWarnings(main(), classes = "cocar_warning")
