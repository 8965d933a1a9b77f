# Reading one vector as doubles, and remembering what they stood for.

# `keys`, if there are groups, let an error name the group of its row.
as_numbers <- function(values, name, keys = NULL) {
  if (inherits(values, "integer64")) return(exact_doubles(values, name, keys))
  if (is.factor(values) || is.character(values)) refuse_text(values, name, keys)
  if (!is.numeric(values) && !is.logical(values) && is.null(time_type(values))) {
    fail("`%s` must be numeric, not %s", name, class(values)[1])
  }
  as.double(values)
}

# One stray word is enough to make read.csv() give text for a whole column, so this says where it is.
refuse_text <- function(values, name, keys) {
  text <- encodeString(as.character(values), na.encode = FALSE)
  row <- which(!is.na(text) & nzchar(text) & is.na(suppressWarnings(as.double(text))))[1]
  clue <- if (is.na(row)) "" else sprintf(": row %d%s is \"%s\"", row, in_group(keys, row), strtrim(text[row], 40))
  fail("`%s` must be numeric, not %s%s", name, if (is.factor(values)) "a factor" else "text", clue)
}

exact_doubles <- function(values, name, keys) {
  need("bit64", "reading integer64")
  # The warnings are about lost digits, which are an error below.
  doubles <- suppressWarnings(as.double(values))
  back <- suppressWarnings(bit64::as.integer64(doubles))
  is_lost <- !is.na(doubles) & (is.na(back) | back != values)
  refuse_rows(is_lost, sprintf("of `%s` is an integer64 that a double cannot hold exactly", name), keys)
  as.vector(doubles)
}

# The attributes that make the numbers of `values` dates, times or durations again, or NULL.
time_type <- function(values) {
  if (inherits(values, "Date")) return(list(class = "Date"))
  if (inherits(values, "POSIXt")) return(list(class = c("POSIXct", "POSIXt"), tzone = attr(values, "tzone")[1]))
  if (inherits(values, "difftime")) return(list(class = "difftime", units = units(values)))
  NULL
}

with_type <- function(numbers, type) {
  attributes(numbers) <- type
  numbers
}

# The unit of numbers that carry one and have no time type, as the package units writes it. Otherwise NA.
unit_of <- function(values) {
  # These are lubridate's spans and data.table's time of day, which as.double() gives in seconds.
  if (inherits(values, c("Timespan", "ITime"))) return("s")
  if (!inherits(values, "units")) return(NA_character_)
  need("units", "reading numbers with units")
  unit_name(units(values))
}

unit_name <- function(unit) if (as.character(unit) == "\u00b0") "degree" else as.character(unit)
