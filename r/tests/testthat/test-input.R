views <- planted(30, c(5, 4))
expected <- coca(views, rho = 0.1)

test_that("every kind of table gives the same fit", {
  skip_if_not_installed("Matrix")
  counts <- lapply(views, function(view) pmax(round(view), 0))
  kinds <- list(
    as.data.frame,
    function(view) structure(as.integer(view), dim = dim(view), dimnames = dimnames(view)),
    function(view) Matrix::Matrix(view, sparse = TRUE),
    function(view) Matrix::Matrix(view, sparse = FALSE),
    function(view) methods::as(Matrix::Matrix(view, sparse = TRUE), "TsparseMatrix")
  )
  for (kind in kinds) {
    expect_equal(coca(lapply(counts, kind), rho = 0.1)$scores, coca(counts, rho = 0.1)$scores)
  }
})

test_that("double matrices are neither copied nor changed", {
  tall <- planted(20000, c(100, 100))
  before <- unserialize(serialize(tall, NULL))
  # R wraps a matrix that only gets new names, and copies that if it is asked to write.
  renamed <- lapply(tall, function(view) `colnames<-`(view, paste0("g", 1:100)))
  used <- gc(reset = TRUE)["Vcells", "used"]
  predict(coca(renamed, rho = 0.1), renamed)
  expect_lt(gc()["Vcells", "max used"] - used, length(tall$a) / 2)
  expect_identical(tall, before)
})

test_that("samples are matched by row name", {
  expect_equal(coca(list(a = views$a, b = views$b[30:1, ]), rho = 0.1)$scores, expected$scores)
  expect_warning(fit <- coca(list(a = views$a, b = views$b[30:3, ])), "a: left out 2 samples .*: s1, s2")
  expect_equal(fit$scores, coca(lapply(views, function(view) view[-(1:2), ]))$scores)
  expect_warning(coca(list(a = views$a, b = unname(views$b))), "b has no row names", class = "cocar_warning")
  expect_refused(coca(list(a = views$a, b = t(views$b))), "use t\\(\\)")
  expect_refused(coca(list(a = views$a, b = views$b[c(1, 1:29), ])), "b repeats the samples s1")
  expect_refused(coca(list(unname(views$a), unname(views$b[-1, ]))), "view1 has 30, view2 has 29")
})

test_that("what is known of the samples is matched by name, or by a position that is clear", {
  batch <- stats::setNames(rep(c("x", "y", "z"), each = 10), rownames(views$a))
  adjusted <- coca(views, 0, covariates = list(batch = unname(batch)))
  expect_equal(coef(coca(views, 0, covariates = list(batch = batch[c(6:30, 1:5)]))), coef(adjusted))
  reordered <- list(a = views$a, b = views$b[30:1, ])
  expect_refused(coca(reordered, covariates = list(batch = unname(batch))), "batch needs names too")
  expect_refused(coca(views, 0, outcome = batch[-1]), "lack the samples s1")
  expect_refused(coca(views, 0, groups = 1:5), "5 values, but there are 30")
  expect_refused(coca(views, 0, groups = c(NA, 2:30)), "groups has a missing value")
})

test_that("samples without a needed value are left out, also of a bootstrap", {
  kind <- replace(rep(c("x", "y"), 15), 3, NA)
  for (x in list(views, lapply(views, unname))) {
    expect_warning(fit <- coca(x, outcome = kind, supervise = TRUE), "left out 1 samples that lack outcome")
    rest <- lapply(x, function(view) view[-3, ])
    expect_equal(coef(fit), coef(coca(rest, outcome = kind[-3], supervise = TRUE)))
    resample <- function(data) quietly(coca_bootstrap(fit, data, resamples = 5, seed = 0))$lower
    expect_equal(resample(x), resample(rest))
  }
  expect_equal(coca(views, 0, outcome = kind)$samples, 30)
})

test_that("new samples are matched by the names of views and features", {
  new <- list(b = cbind(views$b[, 4:1], extra = 1))
  expect_equal(predict(expected, new), expected$scores["b"])
  expect_equal(predict(expected, list(a = views$a[2, , drop = FALSE]))$a, expected$scores$a[2, , drop = FALSE])
  expect_refused(predict(expected, list(b = views$b[, -2])), "b lacks the features f2")
  expect_refused(predict(expected, list(c = views$b)), "has the views a, b, but newdata has c")
  expect_refused(predict(expected, list(a = views$a[1, ])), "drop = FALSE")
})

test_that("NA is a gap", {
  views$a[2, 3] <- NA
  expect_warning(fit <- coca(views, rho = 0.1), "filled 1 missing value")
  expect_gt(abs(cor(fit$joint, expected$joint)), 0.99)
})

test_that("a new sample without values is named", {
  views$b["s4", ] <- NA
  expect_warning(scores <- predict(expected, views["b"]), "b: no value for 1 sample, .*: s4")
  expect_equal(scores$b[["s4", 1]], 0)
})

test_that("messages have names, and count from 1", {
  views$b[4, 2] <- Inf
  expect_refused(coca(views, 0), "b: sample s4 has the value inf for f2")
  expect_refused(coca(lapply(views, unname)), "b: row 4 has the value inf for column 2")
  views$b[, 2] <- 1
  expect_warning(coca(views, 0), "b: left out 1 constant column: f2", class = "cocar_warning")
  expect_refused(cv_coca(views, outcome = c(rep(c("x", "y"), 14), "rare", "rare")), "class rare has 2")
})

test_that("bad arguments are named", {
  expect_refused(coca(views$a), "list with a table for each view")
  expect_refused(coca(views[1]), "at least 2 views")
  expect_refused(coca(list(a = views$a, b = data.frame(id = "s", views$b))), "do not hold numbers: id")
  expect_refused(coca(list(a = views$a[0, ], b = views$b[0, ])), "empty")
  expect_refused(coca(views, rho = -1), "rho")
  expect_refused(coca(views, rho = c(1, 2)), "rho must be one number")
  expect_refused(coca(views, 0, keep = 1.5), "keep must be whole")
  expect_refused(coca(views, 0, keep = c(a = 1, c = 2)), "for each of a, b")
  expect_refused(coca(views, 0, ncomp = 100), "100 components")
  expect_refused(coca(views, 0, ncomp = NA), "ncomp")
  expect_refused(coca(views, 0, solver = "lars"), "one of newton")
  expect_refused(coca(views, 0, scael = FALSE), "no argument scael")
  expect_refused(coca(views, 0, supervise = TRUE), "needs an outcome")
  expect_refused(coca(views, 0, lambda = 1e9), "lambda_max")
})

test_that("names in any encoding survive a file", {
  colnames(views$a)[1:2] <- c("PPAR\u03b1", iconv("\u00e9", "UTF-8", "latin1"))
  file <- write_coca(coca(views, rho = 0.1), tempfile())
  expect_equal(predict(read_coca(file), lapply(views, function(view) view[, rev(colnames(view))])), expected$scores)
})

test_that("a damaged model is refused", {
  file <- tempfile()
  expect_refused(read_coca(file), "there is no file")
  for (bytes in list(raw(), as.raw(c(0, 255)), charToRaw("{\"version\": 2"))) {
    writeBin(bytes, file)
    expect_refused(read_coca(file), "damaged")
  }
  expected$model <- expected$model[1:50]
  expect_error(predict(expected, views), "damaged")
})

test_that("row names that are numbers are names, with a warning where they reorder", {
  numbered <- lapply(views, function(view) data.frame(view, row.names = 101:130))
  known <- data.frame(age = sqrt(1:30), row.names = 101:130)
  adjusted <- expect_silent(coca(numbered, 0, covariates = known))
  expect_warning(fit <- coca(numbered, 0, covariates = known[30:1, , drop = FALSE]), "old row numbers")
  expect_equal(coef(fit), coef(adjusted))
  expect_warning(coca(list(numbered$a, numbered$b[30:1, ])), "old row numbers")
  expect_warning(coca(lapply(views, unname), covariates = known), "age was matched by position")
})

test_that("scaled columns and dates are numbers, and keep their names", {
  known <- data.frame(age = (1:30)^2, row.names = rownames(views$a))
  adjusted <- coef(coca(views, 0, covariates = known))
  for (age in list(scale(known$age), as.Date("2020-01-01") + known$age, as.difftime(known$age, units = "days"))) {
    known$age <- age
    expect_equal(coef(coca(views, 0, covariates = known[30:1, , drop = FALSE])), adjusted)
  }
})

test_that("colours without names are refused once the views were reordered", {
  expect_refused(plot(coca(list(views$a[30:1, ], views$b)), colour = 1:30), "colour needs names too")
})

test_that("a model from a file asks for its covariates again", {
  batch <- list(batch = rep(c("x", "y"), 15))
  fit <- coca(views, 0, covariates = batch)
  stored <- read_coca(write_coca(fit, tempfile()))
  expect_refused(coca_test(stored, views), "adjusted for batch")
  expect_equal(coca_test(stored, views, covariates = batch, seed = 0), coca_test(fit, views, seed = 0))
  expect_refused(predict(fit, views, covariates = list(batch = c(NA, batch$batch[-1]))), "batch has a missing value")
})

test_that("doubtful input gets the program's warnings", {
  expect_warning(coca(lapply(views, `*`, c(1e3, rep(1, 29))), 0), "component 1: the one sample s1 makes 9.%")
  expect_warning(coca(views, 0, covariates = list(batch = rep(1:3, 10))), "batch was read as a number")
  shares <- list(a = cbind(abs(views$a), none = 0, neither = 0), b = views$b)
  expect_warning(coca(shares, 0, normalize = c(a = "clr")), "a: left out 2 constant columns: none, neither")
  kind <- rep(c("x", "y"), 15)
  fit <- coca(views, 0, outcome = kind)
  expect_warning(score(fit, views, predict = TRUE, truth = sub("x", "X", kind)), "15 samples is none of")
})

test_that("odd but clear input is understood", {
  expect_equal(predict(expected, list(a = data.frame(id = "s", views$a))), expected$scores["a"])
  partly <- list(a = views$a, views$b)
  expect_named(predict(coca(partly), partly), c("a", "view2"))
  gappy <- addNA(factor(c(NA, rep(c("x", "y"), length.out = 29))))
  expect_equal(quietly(coca(views, 0, outcome = gappy, supervise = TRUE))$samples, 29)
  expect_refused(coca(list(view2 = views$a, views$b)), "several views named view2")
  expect_refused(coca_bootstrap(expected, views, 100), "no argument without a name")
  expect_refused(predict(expected, views, type = "link"), "type must be one of scores")
})
