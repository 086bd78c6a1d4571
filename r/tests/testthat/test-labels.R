views <- planted(30, c(5, 4))
expected <- coca(views, rho = 0.1)
shuffle <- c(17:30, 16:1)

stored <- function(fit) {
  read_coca(write_coca(fit, tempfile()))
}

# As the program and earlier releases write it.
stored_without_additions <- function(fit) {
  file <- write_coca(fit, tempfile())
  writeLines(sub(',"feature_names".*', "}", readLines(file, warn = FALSE)), file)
  read_coca(file)
}

with_id <- function(view, id, title = "id") {
  tibble::as_tibble(c(stats::setNames(list(id), title), as.data.frame(view)))
}

test_that("a date or a duration scores the same in any class or unit, also from a file", {
  days <- (1:30)^2 %% 101
  dates <- as.Date("2020-01-01") + days
  times <- as.POSIXct(format(dates), tz = "UTC")
  kinds <- list(
    list(dates, times, as.POSIXlt(times), structure(times, tzone = "Asia/Tokyo")),
    Map(function(per_day, unit) as.difftime(per_day * days, units = unit), c(1, 24, 1 / 7), c("days", "hours", "weeks"))
  )
  plain <- coca(views, rho = 0.1, covariates = list(when = days))
  for (forms in kinds) {
    for (fitted in forms) {
      fit <- coca(views, rho = 0.1, covariates = list(when = fitted))
      for (given in forms) {
        expect_equal(expect_silent(predict(fit, views, covariates = list(when = given))), plain$scores)
        expect_equal(expect_silent(predict(stored(fit), views, covariates = list(when = given))), plain$scores)
      }
    }
  }
  expect_refused(predict(fit, views, covariates = list(when = dates)), "when must hold durations")
  expect_warning(predict(plain, views, covariates = list(when = dates)), "read as days since 1970")
  expect_warning(predict(stored_without_additions(fit), views, covariates = list(when = fitted)), "read as weeks")
  expect_refused(coca(list(as.difftime(views$a, units = "days"), views$b)), "of class difftime")
})

test_that("an outcome that is a duration is judged in the fit's unit", {
  hours <- as.difftime(unname(views$a[, 1]), units = "hours")
  minutes <- as.difftime(60 * unname(views$a[, 1]), units = "mins")
  fit <- coca(views, outcome = hours, seed = 0)
  plain <- coca(views, outcome = views$a[, 1], seed = 0)
  expect_equal(predict(fit, views, "response"), predict(plain, views, "response"))
  error <- function(truth) score(fit, views, predict = TRUE, truth = truth)$prediction$performance$rmse
  expect_equal(error(minutes), error(hours))
})

test_that("long numbers stay different groups", {
  skip_if_not_installed("bit64")
  pairs <- rep(11:25, each = 2)
  shuffled <- function(groups) coca_test(views, groups = groups, permutations = 19, seed = 0)$shuffled
  expect_equal(shuffled(1e15 + pairs), shuffled(pairs))
  expect_equal(shuffled(bit64::as.integer64("900000000000000000") + pairs), shuffled(pairs))
  expect_equal(marking(c(1e15 + c(10, 9, 10), NA), 4)$level, c(2, 1, 2, 3))
  expect_warning(shuffled(1e17 + 16 * pairs), "more digits than R keeps")
  expect_equal(as_cells(c(-0, 1e5, 0.1 + 0.2, NA, 1234567890123456)), c("0", "100000", "0.3", "", "1234567890123456"))
})

test_that("an integer64 matrix holds its integers", {
  skip_if_not_installed("bit64")
  counts <- round(10 * views$a)
  wide <- structure(bit64::as.integer64(counts), dim = dim(counts), dimnames = dimnames(counts))
  expect_equal(coef(coca(list(a = wide, b = views$b))), coef(coca(list(a = counts, b = views$b))))
})

test_that("a column of identifiers matches the samples, and is not fitted", {
  skip_if_not_installed("tibble")
  age <- sqrt(1:30)
  adjusted <- coca(views, rho = 0.1, covariates = list(age = age), outcome = views$a[, 1], supervise = TRUE, seed = 0)
  ids <- list(id = 101:130, Sample_ID = 1e15 + 1:30, subject = paste0("m", 1:30), `Patient no` = factor(31:60))
  for (title in names(ids)) {
    tables <- lapply(views, with_id, ids[[title]], title)
    tables$b <- tables$b[shuffle, ]
    fit <- expect_silent(coca(tables, rho = 0.1))
    expect_equal(coef(fit), coef(expected))
    expect_equal(expect_silent(predict(expected, tables)), fit$scores)

    known <- function(values) with_id(data.frame(age = values), ids[[title]], title)[30:1, ]
    fit <- coca(tables, rho = 0.1, covariates = known(age), outcome = known(views$a[, 1]), supervise = TRUE, seed = 0)
    expect_equal(coef(fit), coef(adjusted))
  }
})

test_that("identifiers that cannot name the samples stop the fit", {
  skip_if_not_installed("tibble")
  expect_refused(coca(lapply(views, with_id, rep(1:15, 2))), "a: the column id seems to identify")
  expect_warning(coca(list(a = data.frame(id = 1:30, views$a), b = views$b), 0), "a: the column id .* was fitted")
  measured <- coca(lapply(views, with_id, sqrt(1:30)))
  expect_equal(rownames(coef(measured)$a)[1], "id")
  subjects <- tibble::tibble(subject = rep(c("p", "q", "r"), 10), age = sqrt(1:30))
  expect_equal(coca(lapply(views, unname), covariates = subjects)$adjusted_for, c("subject", "age"))
})

test_that("real features called x0, x1 match by name after saving", {
  named <- lapply(views, function(view) `colnames<-`(view, paste0("x", seq_len(ncol(view)) - 1)))
  reversed <- lapply(named, function(view) view[, rev(colnames(view))])
  fit <- coca(named, rho = 0.1)
  expect_equal(predict(stored(fit), reversed), expected$scores)
  expect_equal(predict(stored_without_additions(fit), reversed), expected$scores)
  expect_refused(predict(stored(fit), views), "a lacks the features x0")
})

test_that("features without names match by position after saving", {
  fit <- coca(lapply(views, `colnames<-`, NULL), rho = 0.1)
  expect_equal(coef(stored(fit)), coef(fit))
  expect_equal(expect_silent(predict(stored(fit), views)), expected$scores)
  for (older in list(stored_without_additions(fit), stored(stored_without_additions(fit)))) {
    expect_warning(scores <- predict(older, views["a"]), "matched by position")
    expect_equal(scores, expected$scores["a"])
  }
})

test_that("a level that is typed in two ways is named, wherever levels are used", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  typed <- function(usual, other) c(rep(c(usual, "ko"), 12), rep(other, 6))
  for (other in c("WT", "wt.", "wt ")) {
    levels <- typed("wt", other)
    expect_warning(coca(views, 0, covariates = list(genotype = levels)), "genotype has levels that differ only")
    expect_warning(coca(views, 0, groups = factor(levels)), "groups has levels that differ only")
    expect_warning(coca(views, outcome = levels, seed = 0), "outcome has levels that differ only")
    expect_warning(plot(expected, colour = levels), "colour has levels that differ only")
  }
  expect_silent(coca(views, 0, covariates = list(marker = typed("CD4+", "CD4-"))))
  expect_silent(coca(views, 0, covariates = list(chain = typed("\u03b1", "\u03b2"))))
  skip_if_not(l10n_info()$`UTF-8`)
  expect_warning(coca(views, 0, covariates = list(site = typed("Li\u00e8ge", "Lie\u0300ge"))), "site has levels")
})

test_that("dates colour a figure", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  dates <- as.Date("2020-01-01") + 1:30
  expect_equal(marking(dates[rep(1:2, 15)], 30)$labels, c("2020-01-02", "2020-01-03"))
  for (colour in list(dates, as.POSIXct(dates), dates - dates[1])) {
    expect_equal(marking(colour, 30)$level, rep(1:5, each = 6))
    expect_silent(plot(expected, colour = colour))
  }
})
