mice <- coca_mice()
files <- c("gene.csv", "lipid.csv")

# As the columns of scores.csv.
interleaved <- function(scores) {
  do.call(cbind, scores)[, order(rep(seq_len(ncol(scores[[1]])), length(scores)))]
}

fits <- list(
  "fit --rho 0.1 --components 2" = function(x) coca(x, rho = 0.1, ncomp = 2),
  "fit --rho 0.1 --keep 10,5 --solver cd" = function(x) coca(x, 0.1, keep = c(lipid = 5, gene = 10), solver = "cd"),
  "fit --rho 1 --lambda 2 --balance --screen 30" = function(x) coca(x, 1, 2, balance = TRUE, screen = 30),
  "fit --rho 0.5 --formulation 2 --normalize none,clr" =
    function(x) coca(x, 0.5, formulation = 2, normalize = c(lipid = "clr")),
  "fit --rho 0.1 --no-scale --backend nalgebra" = function(x) coca(x, 0.1, scale = FALSE, backend = "nalgebra"),
  "cv" = function(x) cv_coca(x, seed = 0),
  "cv --try-keep 5,20 --folds 4 --seed 3" = function(x) cv_coca(x, try_keep = c(5, 20), nfolds = 4, seed = 3)
)

for (words in names(fits)) {
  test_that(paste("results and files are those of", words), {
    folder <- written(mice$views)
    program(folder, words, files, "--out out")
    expected <- read_table(folder, "out", "scores.csv")
    fit <- quietly(fits[[words]](mice$views))
    expect_equal(interleaved(predict(fit, mice$views)), expected, ignore_attr = TRUE)
    stored <- read_coca(file.path(folder, "out", "model.json"))
    expect_equal(coef(stored), coef(fit))
    expect_equal(predict(stored, mice$views), predict(fit))

    write_coca(fit, file.path(folder, "saved.json"))
    program(folder, "transform saved.json", files, "--out again")
    expect_equal(read_table(folder, "again", "scores.csv"), expected)
  })
}

test_that("supervised and adjusted predictions are the program's", {
  folder <- written(c(mice$views, list(known = mice$outcomes)))
  options <- "--outcome known.csv --outcome-column diet --supervise --adjust genotype --rho 0.01,1 --keep 10 --out out"
  program(folder, "cv", files, options)
  known <- mice$outcomes[40:1, ]
  fit <- cv_coca(
    mice$views, c(0.01, 1),
    keep = 10, outcome = known["diet"], supervise = TRUE, covariates = known["genotype"], seed = 0
  )
  stored <- read_coca(file.path(folder, "out", "model.json"))
  expect_equal(predict(fit, mice$views, "prob", known), predict(stored, mice$views, "prob", known))
  expect_refused(predict(fit, mice$views), "adjusted for genotype")
})

test_that("shuffles and resamples of groups are the program's", {
  skip_if_not_installed("jsonlite")
  views <- list(a = planted(40, 6)$a, b = planted(40, 6, seed = 2)$a)
  pairs <- data.frame(pair = rep(1:20, each = 2), row.names = rownames(views$a))
  folder <- written(c(views, list(known = pairs)))
  words <- "a.csv b.csv --outcome known.csv --group-column pair"
  expected <- jsonlite::fromJSON(program(folder, "test", words, "--permutations 99 --json"))
  expect_equal(coca_test(views, groups = pairs, permutations = 99, seed = 0)$shuffled, expected$shuffled)

  program(folder, "fit", words, "--rho 0.1 --keep 4 --bootstrap 20 --out out")
  expected <- read.csv(file.path(folder, "out", "loadings.csv"))
  found <- quietly(coca_bootstrap(views, rho = 0.1, keep = 4, groups = pairs, resamples = 20, seed = 0))
  expect_equal(unlist(found$frequency, use.names = FALSE), expected$frequency_1)
})

test_that("a model in single precision scores doubles", {
  folder <- written(mice$views)
  program(folder, "fit", files, "--rho 0.1 --precision f32 --out out")
  scores <- predict(read_coca(file.path(folder, "out", "model.json")), mice$views)
  expect_equal(interleaved(scores), read_table(folder, "out", "scores.csv"), ignore_attr = TRUE, tolerance = 1e-5)
})

test_that("samples that lack a view are kept as the program keeps them", {
  views <- list(gene = mice$views$gene[-(1:3), ], lipid = mice$views$lipid[-(4:6), ])
  folder <- written(views)
  program(folder, "fit", files, "--rho 0.01 --union --out out")
  expected <- read_table(folder, "out", "scores.csv")
  fit <- quietly(coca(views, rho = 0.01, union = TRUE))
  expect_equal(interleaved(fit$scores)[rownames(expected), ], expected, ignore_attr = TRUE)
})
