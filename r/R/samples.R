# Matches the samples of the views by their row names, and what else is known of each sample to them.

sample_names <- function(views) {
  Find(Negate(is.null), lapply(views, rownames))
}

# The `views` on the samples that all of them have, or with `union` that any has, in the order of the first. They are
# `in_order` if they all were so, and a position means the same in each.
match_samples <- function(views, union = FALSE) {
  names <- lapply(views, function(view) unname(rownames(view)))
  is_unnamed <- vapply(names, is.null, NA)
  if (length(unique(names[!is_unnamed])) <= 1) {
    check_counts(views)
    if (any(is_unnamed) && !all(is_unnamed)) {
      caution(some_of(names(views)[is_unnamed]), " has no row names, so its samples were matched by position")
    }
    return(list(views = views, in_order = TRUE))
  }
  if (any(is_unnamed)) {
    refuse("the views' row names differ, and ", some_of(names(views)[is_unnamed]), " has none to be matched by")
  }
  common <- common_samples(views, names)
  is_reordered <- any(vapply(names, function(own) is.unsorted(match(common, own)), NA))
  if (is_reordered && !all(vapply(views, has_id_column, NA))) {
    caution_if_numbered(common, "the views")
  }
  samples <- if (union) unique(unlist(names, use.names = FALSE)) else common
  for (view in names(views)[lengths(names) > length(common) & !union]) {
    strays <- setdiff(names[[view]], common)
    caution(view, ": left out ", length(strays), " samples that another view lacks: ", some_of(strays))
  }
  list(views = Map(on_samples, views, names(views), list(samples)), in_order = FALSE)
}

# Whether the row names came from a column, and so are no mere row numbers.
has_id_column <- function(table) {
  !is.null(attr(table, "named_by"))
}

# Sorting a data frame leaves its old row numbers behind, and nothing tells those from identifiers.
caution_if_numbered <- function(names, what) {
  if (all(grepl("^[0-9]+$", names))) {
    caution(
      "the rows of ", what, " were reordered by their names, which are numbers; ",
      "if those are only old row numbers, set the row names to NULL"
    )
  }
}

# A sample that the view lacks gets a row of gaps.
on_samples <- function(view, name, samples) {
  rows <- match(samples, rownames(view))
  if (!anyNA(rows)) {
    return(take_rows(view, rows))
  }
  # The library fills gaps in a dense copy, and refuses a larger one than this.
  if (!is.matrix(view) && as.double(length(samples)) * ncol(view) > 3e8) {
    refuse(name, " lacks some samples, and is too large for the dense copy that union needs")
  }
  `rownames<-`(as.matrix(view)[rows, , drop = FALSE], samples)
}

check_counts <- function(views) {
  counts <- vapply(views, nrow, 0L)
  if (length(unique(counts)) > 1) {
    found <- paste(names(views), "has", counts, collapse = ", ")
    refuse("the views must have the same samples in their rows, but ", found, transposing_hint(views))
  }
}

transposing_hint <- function(views) {
  first <- views[[1]]
  shares <- function(view) any(colnames(view) %in% unlist(dimnames(first))) || any(rownames(view) %in% colnames(first))
  if (any(vapply(views[-1], shares, NA))) "; if the samples are in columns, use t()"
}

common_samples <- function(views, names) {
  for (view in names(views)[vapply(names, anyDuplicated, 0L) > 0]) {
    repeats <- names[[view]][duplicated(names[[view]])]
    refuse("the views' row names differ, and ", view, " repeats the samples ", some_of(repeats))
  }
  common <- Reduce(intersect, names)
  if (length(common) == 0) {
    starts <- paste(names(views), "has", vapply(names, function(own) some_of(utils::head(own, 2)), ""), collapse = "; ")
    refuse("no row name is in every view: ", starts, transposing_hint(views))
  }
  common
}

take_rows <- function(view, rows) {
  if (identical(rows, seq_len(nrow(view)))) view else view[rows, , drop = FALSE]
}

# The `values` of the `matched` samples: by name if both have names, and else by position.
values_of <- function(values, matched, argument) {
  if (is.data.frame(values) || is.matrix(values)) {
    columns <- as_columns(values, argument)
    if (length(columns) != 1) {
      refuse(argument, " must have one value for each sample, but has ", length(columns), " columns")
    }
    values <- columns[[1]]
  }
  if (inherits(values, "POSIXlt")) {
    values <- stats::setNames(as.POSIXct(values), names(values))
  }
  if (!is.atomic(values)) {
    refuse(argument, " must be a vector or a factor, but is of class ", class(values)[1])
  }
  load_methods_for(values)
  values <- values[places_of(values, matched, argument)]
  caution_if_similar(values, argument)
  values
}

places_of <- function(values, matched, argument) {
  own <- names(values)
  samples <- sample_names(matched$views)
  if (is.null(own) || is.null(samples) || identical(own, samples)) {
    return(places_in_order(own, length(values), matched, argument))
  }
  places <- places_by_name(own, samples, argument)
  if (is.unsorted(places) && !has_id_column(values)) {
    caution_if_numbered(samples, argument)
  }
  places
}

places_in_order <- function(own, count, matched, argument) {
  if (count != nrow(matched$views[[1]])) {
    refuse(argument, " has ", count, " values, but there are ", nrow(matched$views[[1]]), " samples")
  }
  if (!is.null(own) && is.null(sample_names(matched$views))) {
    caution("the views have no row names, so ", argument, " was matched by position")
  }
  if (is.null(own) && !matched$in_order) {
    refuse("the views were matched by their row names, which differ, so ", argument, " needs names too")
  }
  seq_len(count)
}

places_by_name <- function(own, samples, argument) {
  if (anyDuplicated(own) || !all(samples %in% own)) {
    reason <- if (anyDuplicated(own)) "have repeats" else paste("lack the samples", some_of(setdiff(samples, own)))
    refuse("the names of ", argument, " ", reason, "; without names it is matched by position")
  }
  match(samples, own)
}

# A named list of vectors, each with the table's row names if it has any of its own. A column such as `id` may give
# those, unless it is `used`.
as_columns <- function(table, argument, used = NULL) {
  if (is.matrix(table)) {
    colnames(table) <- colnames(table) %||% paste0("covariate", seq_len(ncol(table)))
    table <- as.data.frame(table)
  }
  if (is.data.frame(table)) {
    return(frame_columns(named_by_column(table, used)))
  }
  if (!is.list(table) || inherits(table, "POSIXlt")) {
    return(list(covariate1 = table))
  }
  if (length(names(table)) != length(table) || !all(nzchar(names(table)))) {
    refuse(argument, " must be a data frame, or a list with names")
  }
  table
}

frame_columns <- function(frame) {
  samples <- if (.row_names_info(frame) > 0) rownames(frame)
  named <- function(column) structure(stats::setNames(drop(column), samples), named_by = attr(frame, "named_by"))
  lapply(frame, function(column) if (NCOL(column) == 1) named(column) else column)
}
