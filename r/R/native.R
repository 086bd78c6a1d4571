# The way into Rust. `perform` in the crate coca-bindings lists the tasks.

# `run` has the `threads` and `verbose`. `names` serves the messages, as `names_of` gives them.
perform <- function(task, arguments, views = list(), run = list(threads = 1), names = NULL) {
  beat <- function(steps, done, total) {
    if (isTRUE(run$verbose) && !missing(steps)) {
      message(sprintf("\rCoCA: %.0f/%.0f %s", done, total, steps), appendLF = done == total)
    }
    Sys.sleep(0) # R looks for an interrupt here.
  }
  threads <- as.double(run$threads %||% 0)
  if (!is.null(names)) {
    arguments <- c(arguments, names_record(names))
  }
  result <- .Call(c_perform, task, arguments, lapply(views, lend), threads, beat)
  if (!is.null(result$error)) {
    refuse(result$error)
  }
  if (is.list(result$value)) {
    pass_on(result$value$notices)
  }
  result$value
}

names_record <- function(names) {
  # One text is far quicker to pass than many.
  joined <- function(features) if (!is.null(features)) as_utf8(paste(features, collapse = "\x1f"))
  of_view <- function(name, features) list(name = as_utf8(name), joined = joined(features))
  list(names = unname(Map(of_view, names$views, names$features)), samples = as_utf8(names$samples))
}

# What Rust borrows. A list holds its elements without copying them.
lend <- function(view) {
  if (is.matrix(view)) {
    return(list(shape = dim(view), values = view))
  }
  list(shape = view@Dim, values = view@x, p = view@p, i = view@i)
}

# Rust takes only UTF-8. Text that is valid as that is taken to be so, whatever the locale.
as_utf8 <- function(text) {
  text <- as.character(text)
  is_other <- Encoding(text) == "latin1" | !validUTF8(text)
  text[is_other] <- iconv(enc2utf8(text[is_other]), "UTF-8", "UTF-8", sub = "byte")
  if (length(text) > 0) {
    Encoding(text) <- "UTF-8"
  }
  text
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
