# Dates, times and durations as numbers. New samples are converted to the unit that a fit had.

# The seconds in each unit. A Date counts days from 1970, and a POSIXct seconds, both in UTC.
date_seconds <- c(date = 86400, time = 1)
duration_seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)

# It is "" for values that are no dates, times or durations.
unit_of <- function(values) {
  if (inherits(values, "difftime")) {
    return(units(values))
  }
  if (inherits(values, "Date")) "date" else if (inherits(values, "POSIXct")) "time" else ""
}

# The `fitted` unit is "" for a fit to plain numbers or levels, and NA if the model does not say.
in_unit <- function(values, fitted, name) {
  own <- unit_of(values)
  if (own == "") {
    return(values)
  }
  if (is.na(fitted) || fitted == "") {
    reading <- switch(own, date = "days since 1970", time = "seconds since 1970", own)
    caution("the model has no unit for ", name, ", so it was read as ", reading, "; check that training had those")
    return(as.double(values))
  }
  seconds <- if (own %in% names(date_seconds)) date_seconds else duration_seconds
  if (!fitted %in% names(seconds)) {
    kind <- if (fitted %in% names(date_seconds)) "dates or times" else "durations"
    refuse(name, " must hold ", kind, ", as in training")
  }
  as.double(values) * seconds[[own]] / seconds[[fitted]]
}

# The `covariates` in the units of a fit.
in_units_of <- function(fit, covariates) {
  units <- c(fit$covariate_units, character())[as_utf8(names(covariates))]
  Map(in_unit, covariates, units, as.character(names(covariates)))
}
