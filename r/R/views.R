# From what a user passes to named views, and from those to the views that a model has.

# A double matrix or a dgCMatrix. One that is so already is not touched.
as_view <- function(table, name) {
  if (is.data.frame(table)) {
    table <- frame_numbers(table, name)
  } else if (isS4(table) && methods::is(table, "Matrix")) {
    table <- from_matrix_package(table)
  } else if (!is.matrix(table)) {
    hint <- if (is.numeric(table)) "; take one row or column with drop = FALSE"
    refuse(name, " must be a matrix, a data frame or a dgCMatrix, but is of class ", class(table)[1], hint)
  }
  if (is.matrix(table) && !is.double(table)) {
    if (!is.numeric(table) && !is.logical(table)) {
      refuse(name, " must hold numbers, but is of type ", typeof(table))
    }
    storage.mode(table) <- "double"
  }
  table
}

frame_numbers <- function(frame, name) {
  is_other <- !vapply(frame, function(column) is.numeric(column) || is.logical(column), NA)
  if (any(is_other)) {
    hint <- if (is_other[1]) "; if the first names the samples, make it the row names"
    refuse(name, ": these columns do not hold numbers: ", some_of(names(frame)[is_other]), hint)
  }
  # The package bit64 keeps integers in the bits of doubles, and only its own method reads them.
  is_classed <- vapply(frame, inherits, NA, "integer64")
  if (any(is_classed)) {
    frame[is_classed] <- lapply(frame[is_classed], as.double)
  }
  as.matrix(frame)
}

from_matrix_package <- function(table) {
  if (!methods::is(table, "sparseMatrix")) {
    return(as.matrix(table))
  }
  if (methods::is(table, "dgCMatrix")) {
    return(table)
  }
  Reduce(methods::as, c("dMatrix", "generalMatrix", "CsparseMatrix"), table)
}

# The list `x`, in which a view without a name is called by its place.
named_list <- function(x, argument) {
  if (!is.list(x) || is.data.frame(x) || inherits(x, "coca")) {
    refuse(argument, " must be a list with a table for each view, such as list(gene = gene, lipid = lipid)")
  }
  names <- names(x) %||% character(length(x))
  is_unnamed <- is.na(names) | !nzchar(names)
  names[is_unnamed] <- paste0("view", which(is_unnamed))
  if (anyDuplicated(names)) {
    refuse(argument, " has several views named ", some_of(unique(names[duplicated(names)])))
  }
  stats::setNames(x, names)
}

views_for_fit <- function(x) {
  x <- named_list(x, "x")
  if (length(x) < 2) {
    refuse("CoCA needs at least 2 views, but got ", length(x))
  }
  Map(as_view, x, names(x))
}

# Those of the model's views that `x` has, in the model's order and with its features.
views_for_model <- function(x, fit, argument) {
  expected <- names(fit$loadings)
  if (is.list(x) && is.null(names(x))) {
    if (length(x) != length(expected)) {
      refuse(argument, " must have names, or all of the model's views in order: ", some_of(expected))
    }
    names(x) <- expected
  }
  x <- Filter(Negate(is.null), named_list(x, argument))
  if (length(x) == 0 || !all(names(x) %in% expected)) {
    refuse("the model has the views ", some_of(expected), ", but ", argument, " has ", some_of(names(x)))
  }
  present <- intersect(expected, names(x))
  prepared <- function(name) {
    loadings <- fit$loadings[[name]]
    with_features(as_view(without_extra_text(x[[name]], rownames(loadings)), name), loadings, name)
  }
  stats::setNames(lapply(present, prepared), present)
}

without_extra_text <- function(table, features) {
  if (!is.data.frame(table) || is.null(features)) {
    return(table)
  }
  table[!names(table) %in% features & !vapply(table, is.numeric, NA)] <- NULL
  table
}

with_features <- function(view, loadings, name) {
  wanted <- rownames(loadings)
  own <- colnames(view)
  if (is.null(wanted) || is.null(own) || identical(unname(wanted), unname(own))) {
    if (ncol(view) != nrow(loadings)) {
      refuse(name, " has ", ncol(view), " features, but the model has ", nrow(loadings))
    }
    return(view)
  }
  wanted <- as_utf8(wanted)
  own <- as_utf8(own)
  absent <- setdiff(wanted, own)
  if (length(absent) > 0) {
    hint <- "; add them as 0 if they were not found, or as NA if they were not measured"
    if (all(make.names(absent) %in% own)) {
      hint <- "; R may have changed the names, so read with check.names = FALSE"
    }
    refuse(name, " lacks the features ", some_of(absent), hint)
  }
  ambiguous <- intersect(wanted, c(own[duplicated(own)], wanted[duplicated(wanted)]))
  if (length(ambiguous) > 0) {
    refuse(name, " has several features named ", some_of(ambiguous))
  }
  view[, match(wanted, own), drop = FALSE]
}

# What the messages of the library are given in.
names_of <- function(views) {
  list(views = names(views), features = lapply(views, colnames), samples = sample_names(views))
}
