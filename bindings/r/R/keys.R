# Reading the keys of groups.

# The keys that `by` gives or names, or NULL. `table` is whatever may have a column of that name.
read_keys <- function(by, table = NULL) {
  if (is.null(by)) return(NULL)
  if (!is_table(table) && !is_plain_list(table)) table <- NULL
  if (inherits(by, "formula")) return(computed_keys(by, table))
  if (is.character(by) && !is.null(column_names(table))) named_keys(by, table) else as_keys(by)
}

computed_keys <- function(formula, table) {
  if (length(formula) != 2 || has_terms(formula[[2]])) refuse_many_keys()
  as_keys(eval(formula[[2]], formula_scope(formula, formula_table(table))))
}

# Text may be the name of a column, or the keys themselves.
named_keys <- function(by, table) {
  names <- column_names(table)
  if (length(by) == 1 && by %in% names) return(as_keys(column_of(table, match(by, names)), by))
  if (length(by) == NROW(column_of(table, 1))) return(as_keys(by))
  if (length(by) == 1) refuse_column(by, names)
  if (all(by %in% names)) refuse_many_keys()
  as_keys(by)
}

refuse_many_keys <- function() fail("the groups take one key for each row; join several with interaction(a, b)")

as_keys <- function(keys, name = "by") {
  if (inherits(keys, "POSIXlt")) return(as.POSIXct(keys))
  # A table of one column, or a list of one vector, as split() takes.
  if (is.list(keys) && length(keys) == 1) keys <- .subset2(keys, 1)
  if (is.list(keys) || NCOL(keys) > 1) refuse_many_keys()
  if (!typeof(keys) %in% c("logical", "integer", "double", "character")) {
    fail("`%s` must be a vector of keys, not %s", name, class(keys)[1])
  }
  if (is.null(dim(keys))) keys else c(keys)
}

# The distinct `keys` in order, and the `rows` of each. A row with a missing key is in none.
split_rows <- function(keys, na.rm) {
  # match() would compare the bits of an integer64 as doubles, and the text of a time. A factor may have NA as a level.
  codes <- if (is.factor(keys) || inherits(keys, "integer64")) as.character(keys) else as.vector(unclass(keys))
  if (!na.rm) refuse_rows(is.na(codes), "has a missing group; use na.rm = TRUE to leave such rows out")
  firsts <- which(!duplicated(codes) & !is.na(codes))
  firsts <- firsts[if (inherits(keys, "integer64")) bit64::order(keys[firsts]) else order(keys[firsts])]
  distinct <- unname(if (is.factor(keys)) droplevels(keys[firsts]) else keys[firsts])
  # Two numbers or times may print alike.
  groups <- structure(match(codes, codes[firsts]), levels = make.unique(as.character(distinct)), class = "factor")
  rows <- split(seq_along(codes), groups)
  if (is.character(distinct)) doubt_keys(distinct, rows)
  list(keys = distinct, rows = rows)
}

# Typed tables have slips, which would make groups of their own. A factor's levels are taken to be meant.
doubt_keys <- function(keys, rows) {
  sizes <- lengths(rows)
  is_rare <- function(size, beside) 4 * size <= beside
  if (!any(is_rare(sizes, max(sizes, 0)))) return()
  spelling <- loose_spelling(keys)
  by_size <- order(-sizes)
  usual <- by_size[match(spelling, spelling[by_size])]
  is_slip <- is_rare(sizes, sizes[usual]) & nchar(spelling) > 1
  is_total <- sizes == 1 & spelling %in% c("total", "totals", "grand total", "sum", "mean", "average")
  i <- which(is_slip | is_total)[1]
  if (is.na(i)) return()
  doubt <- if (is_slip[i]) paste("a slip for", quoted(keys[usual[i]])) else "a line of totals"
  cure <- "if it is meant, make the keys a factor"
  warn("the group %s, at row %d, looks like %s; %s", quoted(keys[i]), rows[[i]][1], doubt, cure)
}

# Text without its case, the spaces and stops at its ends, and the choice of how to encode a Latin letter.
loose_spelling <- function(text) {
  text <- chartr(intToUtf8(0xFF01:0xFF5E), "!-~", iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte"))
  text <- gsub("[A-Za-z][\u0300-\u036f]+|[\u00c0-\u024f]", "?", text, perl = TRUE)
  tolower(trimws(text, whitespace = "[\\s\u00a0.,;*_]"))
}
