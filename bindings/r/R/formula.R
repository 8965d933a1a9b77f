# Reading y ~ x and y ~ x | g, and repeating a formula's transforms on new points.

formula_points <- function(formula, data, by) {
  if (length(formula) != 3) fail("the formula must have two sides, as in y ~ x")
  sides <- list(formula[[3]], formula[[2]])
  table <- formula_table(data)
  scope <- formula_scope(formula, table)
  if (operator_of(sides[[1]]) == "|") {
    if (!is.null(by)) fail("give the groups in the formula or as `by`, not both")
    keys <- formula_keys(sides[[1]], scope, table)
    sides[[1]] <- sides[[1]][[2]]
  } else {
    keys <- read_keys(by, table)
  }

  is_plain <- is.symbol(sides[[1]]) && is.symbol(sides[[2]])
  if (!is_plain) doubt_terms(sides, scope)
  values <- lapply(sides, side_value, scope, table)
  points <- new_points(values[[1]], values[[2]], vapply(sides, side_label, ""), keys = keys)
  if (!is_plain) points["transforms"] <- list(repeatable_sides(sides, scope, names(table)))
  if (is_spatial(data)) points <- beside_geometry(points, data)
  points
}

side_value <- function(side, scope, table) {
  value <- eval(side, scope)
  # A missing column such as `time` or `dist` is found as a function.
  if (is.function(value) && is.data.frame(table)) refuse_column(side_label(side), names(table))
  value
}

side_label <- function(side) if (is.symbol(side)) as.character(side) else deparse1(side)

# The name of the function that `expression` calls, or "".
operator_of <- function(expression) {
  if (is.call(expression) && is.symbol(expression[[1]])) as.character(expression[[1]]) else ""
}

formula_table <- function(data) {
  refuse_unread(data, "data")
  if (is.matrix(data)) return(as.data.frame(data))
  if (is_spatial(data)) return(attributes_of(data))
  if (!is.list(data) && !is.environment(data) && !is.null(data)) fail("`data` must be a data frame")
  data
}

# An environment with the formula's variables. Each is fetched once, when it is first used, since a source that is read
# twice need not give the same rows.
formula_scope <- function(formula, table) {
  outside <- if (is.environment(table)) table else environment(formula)
  if (is.null(outside)) outside <- baseenv()
  scope <- new.env(parent = outside)
  columns <- if (is.list(table)) names(table)
  fetch_later <- function(name) delayedAssign(name, outside_variable(name, outside, columns), assign.env = scope)
  for (name in all.vars(formula)) {
    if (name %in% columns) scope[[name]] <- .subset2(table, name) else fetch_later(force(name))
  }
  scope
}

outside_variable <- function(name, outside, columns) {
  if (exists(name, outside)) return(get(name, outside))
  if (name == ".") fail("the formula must name one column for each axis, so it cannot have `.`")
  refuse_column(name, columns)
}

refuse_column <- function(name, columns) {
  if (length(columns) == 0) fail("object `%s` not found", name)
  # These are what read.csv() makes of a line that it could not split, or of a title.
  is_misread <- length(columns) == 1 || any(grepl("^X(\\.\\d+)?$", columns[-1], useBytes = TRUE))
  fail(
    "the table has no column `%s`, only %s%s", name, listed(columns),
    if (is_misread) "; if it came from a file, check its separator, and for lines above its header" else ""
  )
}

# In a model, these join terms. Here each side is one axis, and they are arithmetic.
term_operators <- c("+", "-", "*", "/", ":", "%in%", "|")

has_terms <- function(side, operators = term_operators) operator_of(side) %in% operators && length(side) == 3

formula_keys <- function(right, scope, table) {
  if (has_terms(right[[3]]) || has_terms(right[[2]], "|")) refuse_many_keys()
  as_keys(side_value(right[[3]], scope, table), side_label(right[[3]]))
}

# y ~ a + b may be a sum, or a model that has strayed. y ~ x / 1000 and y ~ x - mean(x) can only be arithmetic.
doubt_terms <- function(sides, scope) {
  for (side in sides[c(has_terms(sides[[1]]), has_terms(sides[[2]], c("+", "|")))]) {
    if (length(unique(term_columns(side, scope))) < 2) next
    warn("the formula's terms `%1$s` are read as one axis; write I(%1$s) for that, or `| g` for groups", deparse1(side))
  }
}

# For each term of `side` that has columns, those columns.
term_columns <- function(side, scope) {
  if (has_terms(side)) return(c(term_columns(side[[2]], scope), term_columns(side[[3]], scope)))
  variables <- if (is.null(looked_up(side))) lapply(all.vars(side), as.name) else list(side)
  columns <- Filter(function(name) length(tryCatch(eval(name, scope), error = function(e) NULL)) > 1, variables)
  if (length(columns) > 0) list(columns)
}

# These treat each row by itself, so they do the same to new points. scale(), rank() and mean() do not.
rowwise_functions <- c(
  "(", "I", "+", "-", "*", "/", "^", "%%", "abs", "sqrt", "exp", "expm1", "log", "log2", "log10", "log1p",
  "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"
)

# The two sides as text that needs nothing but a table's columns, or NULL if either cannot be repeated.
repeatable_sides <- function(sides, scope, columns) {
  sides <- lapply(sides, repeatable, scope, columns)
  if (any(lengths(lapply(sides, all.vars)) == 0) || identical(sides[[1]], sides[[2]])) return(NULL)
  vapply(sides, deparse1, "", backtick = TRUE, control = "digits17")
}

repeatable <- function(expression, scope, columns) {
  if (is.numeric(expression)) return(expression)
  name <- if (is.symbol(expression)) as.character(expression) else looked_up(expression)
  if (!is.null(name)) return(column_or_constant(name, eval(expression, scope), columns))
  operator <- operator_of(expression)
  if (!operator %in% rowwise_functions) return(NULL)
  if (!identical(get(operator, scope, mode = "function"), baseenv()[[operator]])) return(NULL)
  arguments <- lapply(as.list(expression)[-1], repeatable, scope, columns)
  if (all(lengths(arguments) > 0)) as.call(c(expression[[1]], arguments))
}

# A constant is written in, since a result keeps no environment to find it in.
column_or_constant <- function(name, value, columns) {
  is_constant <- !name %in% columns && is_plain_numeric(value) && length(value) == 1
  if (is_constant) call("(", as.double(value)) else as.name(name)
}

# The variables in a side of a formula that is kept as text. Text that is no expression has none.
variables_in <- function(text) tryCatch(all.vars(str2lang(text)), error = function(e) character())

# The text comes from a saved object, so it can call nothing but the rowwise functions.
apply_transform <- function(text, columns) {
  # This is for the error, which names the column that is no number, and the row.
  Map(as_numbers, columns, names(columns))
  eval(str2lang(text), columns, list2env(mget(rowwise_functions, baseenv()), parent = emptyenv()))
}
