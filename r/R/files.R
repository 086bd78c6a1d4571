# Paths, and writing a file so that a failure does not cost the one that was there.

check_path <- function(file) {
  path.expand(check(file, is.character(file) && length(file) == 1 && !is.na(file), "file", "one path"))
}

check_target <- function(file) {
  file <- check_path(file)
  if (!dir.exists(dirname(file)) || dir.exists(file)) {
    refuse("cannot write ", file, ": it must be a file in a folder that exists")
  }
  file
}

write_text <- function(text, file) {
  bytes <- charToRaw(text)
  draft <- tempfile("partial", dirname(file))
  on.exit(unlink(draft))
  writeBin(bytes, draft)
  if (file.size(draft) != length(bytes) || !file.rename(draft, file)) {
    refuse("cannot write ", file)
  }
  invisible(file)
}
