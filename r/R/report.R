# The program's report.

coca_report <- function(x, file, data = NULL, covariates = NULL, colour = NULL) {
  file <- check_target(file)
  if (inherits(x, "coca_comparison")) {
    return(write_text(x$report, file))
  }
  check_fit(x, "x")
  command <- if (is.null(x[["call"]])) "read_coca()" else call_text(x$call)
  found <- if (is.null(data) && is.null(colour)) {
    arguments <- list(model = x$model, findings = x$findings, command = command)
    perform("report", arguments, names = names_of_fit(x, rownames(x$joint)))
  } else {
    training <- training_again(x, data, covariates = covariates, colour = colour)
    perform_on("report", training, x$options, model = x$model, findings = x$findings, command = command)
  }
  write_text(found$html, file)
}

# A call that `do.call` made holds the data itself, so only its start is shown.
call_text <- function(call) {
  as_utf8(paste(deparse(call, nlines = 10), collapse = "\n"))
}
