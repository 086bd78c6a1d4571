mice <- coca_mice()
views <- mice$views
genotype <- mice$outcomes["genotype"]
fit <- quietly(cv_coca(views, c(0, 0.1), try_keep = c(10, 30), ncomp = 2, outcome = genotype, seed = 0))

drawn <- function(...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  margins <- graphics::par("mai")
  numbers <- plot(...)
  testthat::expect_equal(graphics::par("mai"), margins)
  numbers
}

test_that("what is printed has the setting and the features", {
  expect_output(print(fit), "gene \\(120 features\\).*Chosen among 4 settings.*AUROC")
  strongest <- names(which.max(abs(coef(fit)$gene[, 1])))
  expect_output(print(summary(fit)), strongest)
  expect_equal(sum(unlist(summary(fit, top = 200)$features$comp2)^2), 1)
  expect_output(print(coca_test(fit, views, permutations = 99)), "p = 0.01 from 99 shuffles")
  expect_output(print(quietly(coca_bootstrap(fit, views, resamples = 5))), strongest)
})

test_that("the figures show the model", {
  expect_equal(drawn(fit, comp = 2)[, "lipid"], fit$scores$lipid[, 2])
  expect_equal(drawn(fit, "components", colour = views$gene[, 1], data = views, main = "Own"), fit$joint)
  expect_equal(drawn(fit, "loadings", top = 3), unlist(unname(summary(fit, top = 3)$features$comp1)))
  expect_equal(drawn(fit, "variance"), 100 * fit$view_variance_explained)
  expect_equal(drawn(fit, "tuning"), fit$tuning)
  expect_refused(drawn(fit, comp = 3), "2 components")
  expect_refused(drawn(fit, "circle"), "give them as data")
})

test_that("the circle and the heatmap have R's own numbers", {
  all <- do.call(cbind, views)
  circle <- drawn(fit, "circle", data = views)
  expect_equal(circle[, 1], cor(all, fit$joint[, 1])[rownames(circle), 1])
  heatmap <- drawn(fit, "heatmap", data = views)
  expect_equal(heatmap, t(scale(all))[rownames(heatmap), colnames(heatmap)])
})

test_that("the path runs from PCA to CCA", {
  few <- planted(60, c(5, 4))
  path <- drawn(coca(few, rho = 0.1), "path", data = few)
  expect_equal(path$variance_explained[1], unname(coca(few)$variance_explained))
  expect_equal(path$correlation[nrow(path)], cancor(few$a, few$b)$cor[1])
})

test_that("the area under a ROC curve is Wilcoxon's statistic", {
  few <- planted(120, c(6, 5))
  kind <- unname(few$a[, 1] + rnorm(120) > 0.5)
  part <- function(rows) lapply(few, function(view) view[rows, ])
  model <- coca(part(1:60), rho = 0.1, outcome = kind[1:60], supervise = TRUE)
  prob <- predict(model, part(61:120), type = "prob")[, "TRUE"]
  area <- mean(outer(prob[kind[61:120]], prob[!kind[61:120]], ">"))
  expect_equal(drawn(model, "prediction", data = part(61:120), outcome = kind[61:120])$curves[[1]]$area, area)
  numeric <- coca(few, outcome = few$a[, 1])
  expect_equal(drawn(numeric, "prediction")$rmse, sqrt(mean((numeric$held_out$response - few$a[, 1])^2)))
})
