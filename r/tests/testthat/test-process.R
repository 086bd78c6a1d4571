views <- planted(40, c(6, 5))

test_that("a fit survives saveRDS into a new process", {
  fit <- coca(views, rho = 0.1, outcome = views$a[, 1] > 0, supervise = TRUE)
  file <- tempfile()
  saveRDS(list(fit = fit, views = views), file)
  in_new_process(bquote(saveRDS(with(readRDS(.(file)), predict(fit, views, type = "prob")), .(file))))
  expect_identical(readRDS(file), predict(fit, views, type = "prob"))
})

test_that("it works in forked processes, after work in their parent", {
  skip_if_not_installed("parallel")
  tune <- function(seed) cv_coca(views, rho = c(0, 1), lambda = 0, seed = seed, threads = 2)
  expected <- lapply(1:2, tune)
  forked <- parallel::mclapply(1:2, tune, mc.cores = 2)
  expect_identical(lapply(forked, predict, views), lapply(expected, predict, views))
})

test_that("an interrupt stops a run that would take hours, and the next one works", {
  printed <- in_new_process(quote({
    views <- replicate(2, matrix(rnorm(2e5), 200), simplify = FALSE)
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    long <- function() cv_coca(views, repeats = 200)
    cat(tryCatch(long(), interrupt = function(condition) "interrupted"), coca(views)$converged, "\n")
  }))
  expect_equal(printed, "interrupted TRUE ")
})

test_that("progress is a message, whose handler may end the run", {
  expect_message(cv_coca(views, rho = 0, lambda = 0, verbose = TRUE), "fits")
  expect_equal(tryCatch(coca_test(views, verbose = TRUE), message = function(condition) "left"), "left")
})

test_that("results survive the collection of garbage at every step", {
  fit <- coca(views, rho = 0.1)
  expected <- perform("describe", list(model = fit$model))
  arguments <- c(list(options = spec_of(fit$options)), names_record(list(views = names(views), features = list(NULL))))
  tables <- lapply(views, lend)
  gctorture(TRUE)
  model <- .Call(c_perform, "fit", arguments, tables, 1, function(...) NULL)$value$model
  found <- .Call(c_perform, "describe", list(model = model), list(), 1, function(...) NULL)$value
  gctorture(FALSE)
  expect_identical(found, expected)
})
