# The model's file, which the program and Python share.

# The library's file, with two more fields at its end: whether the features' names are real, and the covariates' units.
with_additions <- function(json, fit) {
  origins <- ifelse(vapply(fit$loadings, function(own) is.null(rownames(own)), NA), "none", "given")
  origins[names(fit$loadings) %in% fit$may_be_unnamed] <- "unknown"
  units <- c(fit$covariate_units, character())[as.character(fit$adjusted_for)]
  units[is.na(units)] <- "unknown"
  listed <- function(words) paste(sprintf('"%s"', words), collapse = ",")
  additions <- sprintf(',"feature_names":[%s],"covariate_units":[%s]}', listed(origins), listed(units))
  paste0(sub("}\\s*$", "", json, perl = TRUE), additions)
}

# The `count` words in one of those fields. The program, and earlier releases, write neither.
added_words <- function(bytes, field, count, file) {
  json <- rawToChar(bytes)
  pattern <- sprintf('"%s"\\s*:\\s*\\[([^]]*)', field)
  found <- regmatches(json, regexec(pattern, json, perl = TRUE, useBytes = TRUE))[[1]]
  if (length(found) == 0) {
    return(rep("unknown", count))
  }
  words <- gsub('"', "", regmatches(found[2], gregexpr('"[^"]*"', found[2]))[[1]])
  if (length(words) != count) {
    refuse(file, ": the model file is damaged: ", field, " must have ", count, " words")
  }
  words
}

write_coca <- function(fit, file) {
  check_fit(fit, "fit")
  file <- check_target(file)
  of_view <- function(name, loadings) {
    features <- feature_names(loadings)
    if (anyDuplicated(features)) {
      repeats <- some_of(unique(features[duplicated(features)]))
      refuse(name, " has several features named ", repeats, ", which a file cannot tell apart; see make.unique")
    }
    list(name = as_utf8(name), features = as_utf8(features))
  }
  names <- unname(Map(of_view, names(fit$loadings), fit$loadings))
  write_text(with_additions(perform("write", list(model = fit$model, names = names)), fit), file)
}

read_coca <- function(file) {
  file <- check_path(file)
  if (!utils::file_test("-f", file)) {
    refuse("there is no file ", file)
  }
  bytes <- readBin(file, "raw", file.size(file))
  if (any(bytes == 0) || !validUTF8(rawToChar(bytes))) {
    refuse(file, ": the model file is damaged: it is not text")
  }
  model <- tryCatch(
    perform("read", list(json = rawToChar(bytes))),
    cocar_error = function(error) refuse(file, ": ", conditionMessage(error))
  )
  numbers <- perform("describe", list(model = model))
  views <- unlist(lapply(numbers$names, `[[`, "name")) %||% paste0("view", seq_along(numbers$loadings))
  origins <- added_words(bytes, "feature_names", length(views), file)
  features <- lapply(seq_along(views), function(view) {
    if (origins[view] %in% c("given", "unknown")) numbers$names[[view]]$features
  })
  fit <- new_fit(model, list(views = views, features = features), numbers = numbers)
  are_default <- vapply(features, function(own) identical(own, default_features(length(own))), NA)
  fit$may_be_unnamed <- views[origins == "unknown" & are_default]
  units <- added_words(bytes, "covariate_units", length(fit$adjusted_for), file)
  fit$covariate_units <- stats::setNames(units, fit$adjusted_for)[units != "unknown"]
  fit$options <- c(shared_options(views, normalize = numbers$normalize), list(supervise = numbers$supervised, seed = 0))
  fit
}
