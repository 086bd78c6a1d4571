# From the arguments of a fit to the plain options of the library, which checks their ranges.

check <- function(value, is_fine, name, requirement) {
  if (!isTRUE(is_fine)) {
    refuse(name, " must be ", requirement, ", but is ", some_of(utils::head(deparse(value), 1)))
  }
  unname(value)
}

flag <- function(value, name) {
  check(value, isTRUE(value) || isFALSE(value), name, "TRUE or FALSE")
}

numbers <- function(values, name) {
  check(values, is.null(values) || (is.numeric(values) && !anyNA(values)), name, "numbers")
}

number <- function(value, name) {
  check(value, is.numeric(value) && length(value) == 1 && !is.na(value), name, "one number")
}

are_whole <- function(values, least) {
  is.numeric(values) && all(values >= least & values <= 2^53 & values == round(values))
}

wholes <- function(values, name) {
  check(values, is.null(values) || are_whole(values, 1), name, "whole numbers that are at least 1")
}

whole <- function(value, name, least = 1) {
  check(value, length(value) == 1 && are_whole(value, least), name, paste("a whole number that is at least", least))
}

choice <- function(value, name) {
  as_utf8(check(value, is.atomic(value) && length(value) == 1 && !is.na(value), name, "one name"))
}

# As `match.arg`, which picks the first of `choices` if `value` is all of them.
one_of <- function(value, choices, name) {
  found <- tryCatch(match.arg(value, choices), error = function(error) NULL)
  check(value, !is.null(found), name, paste("one of", toString(choices)))
  found
}

refuse_extras <- function(...) {
  if (...length() > 0) {
    refuse("there is no argument ", some_of(...names() %||% "without a name"))
  }
}

optional <- function(read, value, name) {
  if (!is.null(value)) read(value, name)
}

# One value for all views, or one for each: in their order, or by their names. `otherwise` serves those not named.
by_view <- function(values, name, views, otherwise = NULL) {
  if (is.list(values)) {
    if (any(lengths(values) > 1)) {
      refuse(name, " takes one value for each view, which holds for all components")
    }
    values <- unlist(lapply(values, function(value) value %||% otherwise))
  }
  if (is.null(names(values))) {
    return(values)
  }
  is_given <- views %in% names(values)
  if (sum(is_given) != length(values) || (is.null(otherwise) && !all(is_given))) {
    refuse(name, " must be given for each of ", some_of(views), ", but is given for ", some_of(names(values)))
  }
  replace(values[views], !is_given, otherwise %||% NA)
}

# The seed is drawn only if it `is_needed`, so that a plain fit leaves R's random numbers as they are.
draw_seed <- function(seed, is_needed = TRUE) {
  if (!is.null(seed)) whole(seed, "seed", least = 0) else if (is_needed) sample.int(.Machine$integer.max, 1) else 0
}

component_count <- function(ncomp) {
  if (is.null(ncomp) || identical(ncomp, "auto")) ncomp else sprintf("%.0f", whole(ncomp, "ncomp"))
}

# The options that every function has. `...` follows `views`, so that none is taken by a part of its name.
shared_options <- function(views, ..., normalize = NULL, center = TRUE, scale = TRUE, balance = FALSE, screen = NULL,
                           union = FALSE, outcome_type = NULL, formulation = NULL, route = NULL, solver = NULL,
                           backend = NULL, max_iterations = NULL, tolerance = NULL, threads = NULL, verbose = FALSE) {
  refuse_extras(...)
  list(
    normalize = as_utf8(by_view(normalize, "normalize", views, "none")),
    center = flag(center, "center"),
    scale = flag(scale, "scale"),
    balance = flag(balance, "balance"),
    screen = optional(whole, screen, "screen"),
    union = flag(union, "union"),
    outcome_type = optional(choice, outcome_type, "outcome_type"),
    formulation = optional(choice, formulation, "formulation"),
    route = optional(choice, route, "route"),
    solver = optional(choice, solver, "solver"),
    backend = optional(choice, backend, "backend"),
    max_iterations = optional(whole, max_iterations, "max_iterations"),
    tolerance = optional(number, tolerance, "tolerance"),
    threads = optional(whole, threads, "threads"),
    verbose = flag(verbose, "verbose")
  )
}

# The options of the analysis, without those that R heeds itself.
spec_of <- function(options) {
  options[!names(options) %in% c("union", "threads", "verbose")]
}
