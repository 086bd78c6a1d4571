test_that("the loadings solve Theorem 1", {
  views <- planted(60, c(8, 5))
  x <- cbind(scale(views$a), scale(views$b))
  y <- cbind(scale(views$a), -scale(views$b))
  metric <- diag(13) + 0.1 * crossprod(y)
  solution <- eigen(solve(metric, crossprod(x)))
  fit <- coca(views, rho = 0.1, ncomp = 2)
  expect_equal(unname(fit$eigenvalues), Re(solution$values[1:2]))
  v <- do.call(rbind, coef(fit))
  expect_equal(crossprod(x) %*% v, metric %*% v %*% diag(fit$eigenvalues), ignore_attr = TRUE)
  expect_equal(diag(t(v) %*% metric %*% v), fit$eigenvalues)
})

test_that("the two ends are prcomp and cancor", {
  views <- planted(50, c(6, 7))
  pca <- prcomp(do.call(cbind, views), scale. = TRUE)
  expect_equal(abs(predict(coca(views, ncomp = 3), views, type = "joint")), abs(pca$x[, 1:3]), ignore_attr = TRUE)
  expect_equal(unname(coca(views, rho = Inf)$correlations), cancor(views$a, views$b)$cor[1])
})

test_that("covariates are regressed out as lm does it", {
  views <- planted(60, c(5, 4))
  known <- data.frame(batch = factor(rep(1:3, 20)), age = sqrt(1:60))
  residuals <- lapply(views, function(view) residuals(lm(view ~ batch + age, known)))
  expect_equal(coef(coca(views, rho = 0.1, covariates = known)), coef(coca(residuals, rho = 0.1)))
})

test_that("every result has names", {
  views <- planted(30, c(4, 3, 2))
  fit <- coca(views, rho = 0.1, ncomp = 2)
  expect_equal(lapply(coef(fit), rownames), lapply(views, colnames))
  expect_equal(dimnames(predict(fit, views["c"])$c), list(rownames(views$a), c("comp1", "comp2")))
  expect_equal(predict(fit), predict(fit, views))
  expect_named(predict(fit, rev(views)), names(views))
  expect_equal(rownames(quietly(coca_bootstrap(fit, views, resamples = 5))$lower$b), colnames(views$b))
})

test_that("a factor keeps its levels, and numbers are regressed on", {
  views <- planted(90, c(8, 6))
  kind <- cut(views$a[, 1], quantile(views$a[, 1], 0:3 / 3), c("low", "middle", "high"), include.lowest = TRUE)
  fit <- coca(views, rho = 1, outcome = kind, supervise = TRUE, seed = 0)
  classes <- predict(fit, views, type = "class")
  prob <- predict(fit, views, type = "prob")
  expect_equal(list(levels(classes), colnames(prob), fit$ncomp), list(levels(kind), levels(kind), 2))
  expect_equal(max.col(prob), as.integer(classes))
  expect_lt(binom.test(sum(classes == kind), 90, 1 / 3, "greater")$p.value, 1e-6)
  expect_equal(fit$held_out$confusion, unclass(table(true = kind, predicted = fit$held_out$response)))

  regression <- coca(views, rho = 1, outcome = views$a[, 1], supervise = TRUE, seed = 0)
  expect_gt(cor(predict(regression, views, type = "response"), views$a[, 1]), 0.8)
  expect_refused(predict(regression, views, type = "prob"), "numeric")
  expect_refused(predict(coca(views), views, type = "class"), "without an outcome")
})

test_that("set.seed is respected, and a plain fit draws nothing", {
  views <- planted(30, c(5, 4))
  means <- function(state, ...) {
    set.seed(state)
    cv_coca(views, rho = c(0, 1), lambda = 0, ...)$tuning$mean
  }
  expect_identical(means(1), means(1))
  expect_false(identical(means(1), means(2)))
  expect_identical(means(1, seed = 5), means(2, seed = 5))
  before <- .Random.seed
  coca(views)
  expect_identical(.Random.seed, before)
})

test_that("the test tells shared factors from none", {
  views <- planted(80, c(10, 8))
  expect_equal(coca_test(views, permutations = 99, seed = 0)$p_value, 0.01)
  expect_gt(coca_test(list(views$a, planted(80, 8, seed = 2)$a), permutations = 99, seed = 0)$p_value, 0.05)
  counted <- coca(views, rho = 0.1, ncomp = "auto", seed = 0)
  expect_equal(counted$ncomp, counted$agreement$ncomp)
})

test_that("samples that were measured twice agree only if their groups are ignored", {
  twice <- lapply(1:2, function(seed) unname(planted(20, 30, seed)$a[rep(1:20, each = 2), ]))
  expect_equal(coca_test(twice, permutations = 99, seed = 0)$p_value, 0.01)
  expect_gt(coca_test(twice, groups = rep(1:20, each = 2), permutations = 99, seed = 0)$p_value, 0.05)
})

test_that("groups keep a subject's repeats out of the folds that judge it", {
  set.seed(1)
  subject <- rep(1:60, each = 3)
  noise <- replicate(2, matrix(rnorm(60 * 200), 60)[subject, ], simplify = FALSE)
  held_out <- function(groups) {
    tuned <- cv_coca(noise, rho = 1, lambda = 0, criterion = "correlation", groups = groups, seed = 0)
    fit <- coca(noise, rho = 1, outcome = factor(subject %% 2), supervise = TRUE, groups = groups, seed = 0)
    c(tuned$tuning$mean, fit$held_out$auroc)
  }
  # By chance they would be 0 and 1/2, and with a leak both near 1.
  expect_true(all(quietly(held_out(NULL)) > c(0.5, 0.75)))
  expect_true(all(quietly(held_out(subject)) < c(0.5, 0.75)))
  counted <- quietly(coca(noise, ncomp = "auto", groups = subject, seed = 0))
  expect_equal(counted$agreement, coca_test(noise, ncomp = "auto", groups = subject, seed = 0))
})

test_that("a bootstrap takes a fit or the arguments of one", {
  views <- planted(60, c(10, 8))
  fit <- coca(views, rho = 0.1, keep = 4)
  expect_warning(found <- coca_bootstrap(fit, views, resamples = 30, seed = 1), "component 1 has a mean cosine of only")
  expect_equal(sum(unlist(found$frequency)), 4, tolerance = 0.05)
  direct <- quietly(coca_bootstrap(views, rho = 0.1, keep = 4, resamples = 30, seed = 1))
  expect_equal(summary(direct), summary(found))
  expect_equal(nrow(summary(found)), 4)
  expect_refused(coca_bootstrap(found$fit), "give them as data")
  expect_refused(coca_bootstrap(found$fit, lapply(views, head)), "training data")
})
