test_that("a view of NA is a view left out", {
  views <- planted(60, c(6, 5))
  fit <- quietly(coca(views, rho = 0.1, outcome = factor(views$a[, 1] > 0), supervise = TRUE, seed = 0))
  blank <- list(a = views$a, b = views$b * NA)
  for (type in c("prob", "joint")) {
    expect_equal(quietly(predict(fit, blank, type)), predict(fit, views["a"], type))
  }
})

test_that("the group of a class that no fold can hold out has no held-out prediction", {
  views <- planted(60, c(6, 5))
  groups <- rep(1:12, each = 5)
  outcome <- factor(ifelse(groups == 1, "rare", c("p", "q")))
  expect_warning(
    fit <- coca(views, rho = 0.1, outcome = outcome, supervise = TRUE, groups = groups, seed = 0),
    "no fold can hold out rare"
  )
  expect_equal(unname(is.na(fit$held_out$response)), groups == 1)
  expect_equal(sum(fit$held_out$confusion), 55)
})

test_that("a view without selected features has no correlation, and the path is drawn without it", {
  views <- planted(60, c(6, 5))
  fit <- quietly(coca(views, keep = 1))
  expect_true(is.na(fit$correlations[1]))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_true(is.na(plot(fit, "path", data = views)$correlation[1]))
})
