# Errors and warnings. They leave out the call, which would be that of some inner function.

fail <- function(...) stop(sprintf(...), call. = FALSE)

warn <- function(...) warning(sprintf(...), call. = FALSE)

# Fails at the first faulty row. If rows have `keys`, it names that row's group too.
refuse_rows <- function(is_faulty, fault, keys = NULL) {
  if (any(is_faulty)) fail("row %d%s %s", which.max(is_faulty), in_group(keys, which.max(is_faulty)), fault)
}

in_group <- function(keys, row) {
  if (is.null(keys) || is.na(keys[row])) "" else sprintf(", in group %s,", quoted(as.character(keys[row])))
}

quoted <- function(text) encodeString(text, quote = "\"")

# Column names for a message.
listed <- function(names) {
  shown <- paste0("`", strtrim(encodeString(utils::head(names, 8)), 60), "`")
  paste(c(shown, if (length(names) > 8) "..."), collapse = ", ")
}

need <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) fail("%s needs the package %s", purpose, package)
}
