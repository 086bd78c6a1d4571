# Errors and warnings: the package's own, and the analysis' notices, which come fully worded.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "cocar_error"))
}

caution <- function(...) {
  warning(warningCondition(paste0(...), class = "cocar_warning"))
}

some_of <- function(names) {
  rest <- if (length(names) > 5) sprintf(" and %d more", length(names) - 5)
  paste0(paste(utils::head(names, 5), collapse = ", "), rest)
}

# Gives each notice as a warning that has its fields, but for those about the input, which were given before.
pass_on <- function(notices) {
  for (notice in Filter(function(notice) notice$kind != "input", notices)) {
    warning(structure(notice, class = c("cocar_warning", "warning", "condition")))
  }
}

# A row for each notice. Its `samples` and `features` are lists.
notice_table <- function(notices) {
  text <- function(name) vapply(notices, function(notice) notice[[name]] %||% NA_character_, "")
  table <- data.frame(kind = text("kind"), level = text("level"), message = text("message"), view = text("view"))
  table$samples <- lapply(notices, function(notice) as.character(notice$samples))
  table$features <- lapply(notices, function(notice) as.character(notice$features))
  table
}

# The list that `work` gives, with the `warnings` that it gave, so that the analysis can have them among its notices.
with_warnings <- function(work) {
  seen <- new.env()
  keep <- function(condition) assign("warnings", c(seen$warnings, conditionMessage(condition)), seen)
  result <- withCallingHandlers(work, cocar_warning = keep)
  c(result, list(warnings = seen$warnings))
}
