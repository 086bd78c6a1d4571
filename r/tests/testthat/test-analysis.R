views <- planted(40, c(14, 8))
classes <- ifelse(views$a[, 1] > 0, "up", "down")

test_that("every option of the analysis is filled", {
  seen <- new.env()
  note <- function(options) {
    inner <- function(name) if (is.list(options[[name]])) paste0(name, ".", names(options[[name]])) else name
    seen$filled <- c(seen$filled, unlist(lapply(names(options), inner)))
  }
  tracer <- bquote(.(note)(options))
  suppressMessages(trace("perform_on", tracer, where = asNamespace("cocar"), print = FALSE))
  on.exit(suppressMessages(untrace("perform_on", where = asNamespace("cocar"))))
  fit <- cv_coca(views, rho = 0.1, lambda = 0, seed = 0)
  coca_test(views, permutations = 19, seed = 0)
  quietly(coca_bootstrap(fit, views, resamples = 2, seed = 0))
  quietly(coca_compare(views, classes, splits = 1, nfolds = 2, seed = 0))
  expect_equal(setdiff(cocar:::perform("fields", list(task = "fields")), seen$filled), character())
})

test_that("only a fit without rho says that it is PCA", {
  expect_warning(coca(views), "this fit is PCA.*give rho, or choose it with cv_coca", class = "cocar_warning")
  expect_equal(nrow(coca(views, rho = 0)$notices), 0)
})

test_that("what is no measurement is named", {
  views$a <- cbind(views$a, Total = rowSums(views$a))
  views$b <- cbind(views$b, z = classes == "up")
  notices <- quietly(coca(views, 0.1, outcome = classes, seed = 0))$notices
  expect_equal(notices$kind, c("totals", "outcome_among_features"))
  expect_equal(notices$features, list("Total", "z"))
})

test_that("labels that look like indices stay as they are", {
  rare <- rep(c("column 2", "view 0"), c(2, 38))
  expect_refused(cv_coca(views, outcome = rare, seed = 0), "class column 2 has 2 samples.*lower nfolds")
  fit <- coca(views, 0.1, covariates = list(site = rep(c("x", "y"), 20)))
  expect_warning(predict(fit, views, covariates = list(site = rep("row 3", 40))), "the level row 3 of site")
})

test_that("many unseen levels make one notice", {
  subject <- paste0("p", rep(1:20, each = 2))
  fit <- quietly(cv_coca(views, 0.1, 0, covariates = list(subject = subject), groups = subject, seed = 0))
  expect_equal(sum(fit$notices$kind == "unseen_levels"), 1)
})

test_that("the report has the findings of a stored fit", {
  stored <- tempfile()
  saveRDS(quietly(cv_coca(views, c(0.1, Inf), 0, ncomp = 2, outcome = classes, seed = 0)), stored)
  page <- function(...) paste(readLines(coca_report(readRDS(stored), tempfile(), ...)), collapse = "")
  expect_match(page(), "Held-out ROC.*Cross-validation")
  expect_false(grepl("Clustered heatmap", page()))
  expect_match(page(views, colour = data.frame(dose = views$b[, 1])), "coloured by dose.*Clustered heatmap")
})

test_that("an absent feature can be zero", {
  fit <- coca(views, 0.1)
  zeroed <- views$b
  zeroed[, 2] <- 0
  expect_refused(predict(fit, list(b = views$b[, -2])), "with absent_as_zero = TRUE")
  for (fewer in list(views$b[, -2], Matrix::Matrix(views$b[, -2], sparse = TRUE))) {
    expect_equal(quietly(predict(fit, list(b = fewer), absent_as_zero = TRUE)), predict(fit, list(b = zeroed)))
  }
})

test_that("union takes a sparse view", {
  united <- function(b) quietly(coca(list(a = views$a, b = b), 0.1, union = TRUE))$joint
  expect_equal(united(Matrix::Matrix(views$b[-1, ], sparse = TRUE)), united(views$b[-1, ]))
})
