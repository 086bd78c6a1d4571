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
  if (unit_of(table) != "") {
    refuse(name, " must hold numbers, but is of class ", class(table)[1], "; convert it in the unit that you mean")
  }
  if (inherits(table, "integer64")) {
    table <- array(as_numbers(table), dim(table), dimnames(table))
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
  named_by <- attr(frame, "named_by")
  is_classed <- vapply(frame, inherits, NA, "integer64")
  if (any(is_classed)) {
    frame[is_classed] <- lapply(frame[is_classed], as_numbers)
  }
  numbers <- as.matrix(frame)
  attr(numbers, "named_by") <- named_by
  numbers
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
  x <- lapply(x, named_by_column)
  Map(refuse_identifiers, x, names(x))
  Map(as_view, x, names(x))
}

# Those of the model's views that `x` has, in the model's order and with its features.
views_for_model <- function(x, fit, argument, absent_as_zero) {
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
    table <- without_extra_text(named_by_column(x[[name]], rownames(loadings)), rownames(loadings))
    view <- as_view(table, name)
    if (absent_as_zero) {
      view <- with_zeros(view, rownames(loadings), name)
    }
    view <- with_features(view, loadings, name, name %in% fit$may_be_unnamed)
    if (has_id_column(table)) structure(view, named_by = attr(table, "named_by")) else view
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

# The model's features `may_be_unnamed` if they are x0, x1 and so on, from a file that does not say where it got those.
with_features <- function(view, loadings, name, may_be_unnamed) {
  wanted <- rownames(loadings)
  own <- colnames(view)
  if (may_be_unnamed && !is.null(own) && !any(own %in% wanted)) {
    caution(name, " has none of the model's features x0, x1 and so on, so its own were matched by position")
    own <- NULL
  }
  if (is.null(wanted) || is.null(own) || identical(unname(wanted), unname(own))) {
    if (ncol(view) != nrow(loadings)) {
      refuse(name, " has ", ncol(view), " features, but the model has ", nrow(loadings))
    }
    return(view)
  }
  view[, feature_places(as_utf8(wanted), as_utf8(own), name), drop = FALSE]
}

# `view` with a column of zeros for each `wanted` feature that it lacks, if it has any of them.
with_zeros <- function(view, wanted, name) {
  absent <- setdiff(as_utf8(wanted), as_utf8(colnames(view)))
  if (length(absent) %in% c(0, length(wanted))) {
    return(view)
  }
  caution(name, ": took these absent features as 0: ", some_of(absent))
  cbind(view, matrix(0, nrow(view), length(absent), dimnames = list(NULL, absent)))
}

feature_places <- function(wanted, own, name) {
  absent <- setdiff(wanted, own)
  if (length(absent) > 0) {
    hint <- "; add them as 0 if they were not found, or as NA if they were not measured"
    if (any(wanted %in% own)) {
      hint <- paste0(hint, "; predict adds zeros with absent_as_zero = TRUE")
    }
    if (all(make.names(absent) %in% own)) {
      hint <- "; R may have changed the names, so read with check.names = FALSE"
    }
    refuse(name, " lacks the features ", some_of(absent), hint)
  }
  ambiguous <- intersect(wanted, c(own[duplicated(own)], wanted[duplicated(wanted)]))
  if (length(ambiguous) > 0) {
    refuse(name, " has several features named ", some_of(ambiguous))
  }
  match(wanted, own)
}

# What the messages of the library are given in.
names_of <- function(views) {
  list(views = names(views), features = lapply(views, colnames), samples = sample_names(views))
}
