# A column such as `id`, which names the samples of a tibble or of another data frame without row names.

identifier_title <- paste0(
  "^((.*[^[:alnum:]])?id|[.]{3}1|",
  "(sample|subject|patient|participant|individual|donor|animal|mouse|specimen|barcode)",
  "[^[:alnum:]]?(id|name|no|nr|number)?)$"
)

# The places of the columns whose titles say that they identify samples, and whose values are text or whole numbers.
# They are looked for among 64 at either end.
identifier_columns <- function(frame) {
  places <- union(utils::head(seq_along(frame), 64), utils::tail(seq_along(frame), 64))
  titled <- places[grepl(identifier_title, as_utf8(names(frame)[places]), ignore.case = TRUE)]
  has_labels <- function(column) {
    is_label <- is.character(column) || is.factor(column) || inherits(column, "integer64")
    is.null(dim(column)) && (is_label || (is.numeric(column) && all(column == round(column), na.rm = TRUE)))
  }
  Filter(function(place) has_labels(frame[[place]]), titled)
}

# The `column`, in a list of one, does not name the samples if it is `used` by a model, or has repeats or gaps.
names_samples <- function(column, used) {
  samples <- as_cells(column[[1]])
  !as_utf8(names(column)) %in% used && !anyDuplicated(samples) && all(nzchar(samples))
}

# The frame with its column of samples' names as its row names, and that column's title as the attribute `named_by`.
# It stays as it is if it has row names of text.
named_by_column <- function(frame, used = NULL) {
  if (!is.data.frame(frame) || length(frame) < 2 || is.character(attr(frame, "row.names"))) {
    return(frame)
  }
  place <- Find(function(place) names_samples(as.list(frame)[place], used), identifier_columns(frame))
  if (is.null(place)) {
    return(frame)
  }
  samples <- as_cells(frame[[place]])
  structure(as.list(frame)[-place], class = "data.frame", row.names = samples, named_by = names(frame)[place])
}

# For a view that is to be fitted. Columns of text are refused as such.
refuse_identifiers <- function(frame, name) {
  places <- if (is.data.frame(frame)) Filter(function(place) is.numeric(frame[[place]]), identifier_columns(frame))
  if (length(places) == 0) {
    return()
  }
  finding <- paste0(name, ": the column ", some_of(names(frame)[places]), " seems to identify samples or groups")
  if (has_id_column(frame) || !is.character(attr(frame, "row.names"))) {
    refuse(finding, "; leave it out, or rename it if it is a feature")
  }
  caution(finding, ", but the rows have names, so it was fitted; leave it out if it is no feature")
}
