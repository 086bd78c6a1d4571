# One value for each sample, as the text and the numbers that it means.

# The package bit64 keeps integers in the bits of doubles, and only its own methods read them.
load_methods_for <- function(values) {
  if (inherits(values, "integer64") && !requireNamespace("bit64", quietly = TRUE)) {
    refuse("values of class integer64 need the package bit64")
  }
}

# They are NULL unless the values are numbers, dates, times or durations.
as_numbers <- function(values) {
  load_methods_for(values)
  if (is.numeric(values) || unit_of(values) != "") {
    # Beyond 2^53 bit64 warns of rounding, which matters only to labels, and those are compared as cells.
    suppressWarnings(as.double(values))
  }
}

# As a file would have them. A gap is empty, and a whole number keeps all its digits.
as_cells <- function(values) {
  numbers <- as_numbers(values)
  if (!is.null(numbers) && !inherits(values, "integer64")) {
    # Adding 0 turns -0 into 0.
    values <- ifelse(numbers == round(numbers), sprintf("%.0f", numbers + 0), sprintf("%.15g", numbers))
  }
  cells <- as_utf8(values)
  cells[is.na(values) | is.na(cells)] <- ""
  cells
}

# The same for levels that differ only in case, accents and their Unicode form, or the spaces and stops around words.
without_spelling <- function(levels) {
  unmarked <- gsub("\\p{M}", "", levels, perl = TRUE)
  # Letters that have no form in ASCII become question marks, or fail.
  plain <- iconv(unmarked, "UTF-8", "ASCII//TRANSLIT")
  plain <- ifelse(is.na(plain) | grepl("?", plain, fixed = TRUE), unmarked, plain)
  trimws(gsub("[\\s._]+|(?<=\\w)-(?=\\w)", " ", tolower(plain), perl = TRUE))
}

# Names the levels that may be one level, typed in several ways.
caution_if_similar <- function(values, name) {
  if (!is.character(values) && !is.factor(values)) {
    return(invisible())
  }
  levels <- setdiff(as_cells(unique(values)), "")
  keys <- without_spelling(levels)
  is_shared <- keys %in% keys[duplicated(keys)]
  if (any(is_shared)) {
    similar <- vapply(split(dQuote(levels[is_shared], FALSE), keys[is_shared]), paste, "", collapse = " and ")
    caution(
      name, " has levels that differ only in case, punctuation or Unicode form, and were kept apart: ", some_of(similar)
    )
  }
}

# Above 2^53 a double cannot hold every whole number, so different identifiers may have become one.
caution_if_rounded <- function(values, name) {
  if (is.numeric(values) && !inherits(values, "integer64") && any(abs(values) > 2^53, na.rm = TRUE)) {
    caution(name, " has numbers with more digits than R keeps, so some may have become equal; read them as text")
  }
}
