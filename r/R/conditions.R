# Errors and warnings, with names in place of the library's indices.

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

# The library counts from 0. Each index after `word` becomes one of `names`, or else counts from 1.
rename_indices <- function(message, word, names = NULL) {
  found <- gregexpr(paste0("(?<=\\b", word, " )[0-9]+\\b"), message, perl = TRUE)
  places <- as.integer(regmatches(message, found)[[1]]) + 1L
  regmatches(message, found) <- list(if (all(places <= length(names))) as.character(names[places]) else places)
  message
}

# `names` has the `views`, a list of their `features`, and the `samples`.
with_names <- function(message, names) {
  view <- as.integer(regmatches(message, regexpr("(?<=\\bview )[0-9]+", message, perl = TRUE))) + 1L
  features <- if (length(view) == 1 && view <= length(names$features)) names$features[[view]]
  message <- rename_indices(message, "component")
  message <- rename_indices(message, "column", features)
  message <- rename_indices(message, "row", names$samples)
  rename_indices(message, "view", names$views)
}

pass_on <- function(notes, names) {
  text <- function(note) {
    message <- with_names(note$message, names)
    features <- if (!is.null(note$columns)) names$features[[note$view + 1]][note$columns + 1]
    if (is.null(features)) message else paste0(message, ": ", some_of(features))
  }
  for (message in unique(vapply(notes, text, ""))) {
    caution(message)
  }
}
