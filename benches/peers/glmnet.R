# The paper's Algorithm 1 on glmnet, by default at glmnet's default accuracy. Called as peers.py is.
#
#   glmnet-fit RHO LAMBDA            prints the seconds and the objective less the sum of squares
#   glmnet-to  RHO LAMBDA OBJECTIVE  the same, at the loosest accuracy that comes within 1e-7 of OBJECTIVE
#   glmnet-cv  5 RHOS, 10 LAMBDAS    prints the seconds and each setting's mean held-out covariance
#   cocar      RHO LAMBDA            prints the seconds of the R package, and the direction v
#   cocar-pair RHO LAMBDA            prints those seconds, then glmnet-fit's, and the objectives of both
suppressMessages(library(glmnet))

arguments <- commandArgs(trailingOnly = TRUE)
path <- file.path(arguments[1], "x")
data <- matrix(readBin(path, "double", file.size(path) / 8), nrow = as.integer(arguments[3]))
signs <- ifelse(seq_len(ncol(data)) <= as.integer(arguments[4]), 1, -1)
parameters <- as.numeric(arguments[-(1:4)])

# The dense solution's u, through n-by-n matrices.
dense_start <- function(x, y, rho) {
  kernel <- tcrossprod(x)
  if (rho > 0) {
    cross <- tcrossprod(y, x)
    kernel <- kernel - crossprod(cross, solve(diag(1 / rho, nrow(x)) + tcrossprod(y), cross))
  }
  eigen(kernel, symmetric = TRUE)$vectors[, 1]
}

# The objective less the sum of squares, at the best u for v.
objective_at <- function(x, v, rho, lambda) {
  sum(v^2) - 2 * sqrt(sum((x %*% v)^2)) + rho * sum((x %*% (signs * v))^2) + lambda * sum(abs(v))
}

alternate <- function(x, rho, lambda, thresh = 1e-7, change = 1e-6) {
  y <- sweep(x, 2, signs, "*")
  design <- rbind(Matrix::Diagonal(ncol(x)), Matrix::Matrix(sqrt(rho) * y, sparse = TRUE))
  u <- dense_start(x, y, rho)
  objective <- 0
  for (iteration in 1:100) {
    response <- c(crossprod(x, u), numeric(nrow(x)))
    step <- glmnet(design, response, lambda = lambda / (2 * nrow(design)), standardize = FALSE, intercept = FALSE,
                   thresh = thresh, maxit = 1e8)
    v <- as.numeric(step$beta)
    score <- x %*% v
    if (all(score == 0)) break
    u <- score / sqrt(sum(score^2))
    previous <- objective
    objective <- objective_at(x, v, rho, lambda)
    if (previous - objective < change * abs(objective)) break
  }
  list(v = v, objective = objective)
}

# Row i is in fold (i - 1) mod 5.
cross_validate <- function(rhos, lambdas) {
  folds <- (seq_len(nrow(data)) - 1) %% 5
  grid <- expand.grid(lambda = lambdas, rho = rhos)
  rowMeans(sapply(0:4, function(fold) {
    train <- scale(data[folds != fold, ])
    test <- scale(data[folds == fold, ], attr(train, "scaled:center"), attr(train, "scaled:scale"))
    share <- nrow(train) / nrow(data)
    mapply(function(rho, lambda) {
      v <- alternate(train, rho / share, lambda * sqrt(share))$v
      if (all(v == 0)) 0 else mean((test %*% (v * (signs > 0))) * (test %*% (v * (signs < 0)))) / sum(v^2)
    }, grid$rho, grid$lambda)
  }))
}

invisible(glmnet(Matrix(diag(3), sparse = TRUE) + 1, 1:3)) # Loads what the first call would.
timed <- function(work) system.time(work)[["elapsed"]]

# The least of at least three runs, and of as many as fit in a second.
least_time <- function(work) {
  times <- numeric()
  while (length(times) < 3 || sum(times) < 1) {
    start <- Sys.time()
    work()
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  min(times)
}

fit <- function(...) alternate(scale(data), parameters[1], parameters[2], ...)$objective
if (arguments[2] == "glmnet-fit") {
  seconds <- timed(answer <- fit())
} else if (arguments[2] == "glmnet-to") {
  for (thresh in 10^-(8:16)) {
    seconds <- timed(answer <- fit(thresh, 1e-7))
    if (answer - parameters[3] <= 1e-7 * abs(parameters[3])) break
  }
} else if (startsWith(arguments[2], "cocar")) {
  dimnames(data) <- list(paste0("s", seq_len(nrow(data))), paste0("f", seq_len(ncol(data))))
  views <- list(first = data[, signs > 0], second = data[, signs < 0])
  ours <- function() suppressWarnings(cocar::coca(views, parameters[1], parameters[2]))
  seconds <- least_time(ours)
  answer <- unlist(coef(ours()), use.names = FALSE)
  if (arguments[2] == "cocar-pair") {
    answer <- c(timed(theirs <- fit()), objective_at(scale(data), answer, parameters[1], parameters[2]), theirs)
  }
} else {
  seconds <- timed(answer <- cross_validate(parameters[1:5], parameters[-(1:5)]))
}
cat(sprintf("%.17g", c(seconds, answer)), sep = "\n")
