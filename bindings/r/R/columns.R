# What the names of columns suggest. A table's first two columns are its points, whatever they are called, so nothing
# here chooses columns. It only warns when those are probably not the ones that were meant.

# `f`, made to answer at once when it is asked what it was last asked. Matching names takes longer than peeling a small
# table, and a loop gives the same names each time.
remembering_last <- function(f) {
  last <- NULL
  function(...) {
    if (!identical(list(...), last$arguments)) last <<- list(arguments = list(...), value = f(...))
    last$value
  }
}

# The names of coordinates, and what each stands for.
bearing_of_name <- c(
  x = "x", y = "y", lon = "lon", long = "lon", lng = "lon", longitude = "lon", lat = "lat", latitude = "lat",
  e = "east", east = "east", easting = "east", eastings = "east",
  n = "north", north = "north", northing = "north", northings = "north"
)
bearing_pairs <- list(c("x", "y"), c("lon", "lat"), c("east", "north"))
axis_of_bearing <- c(x = 1, lon = 1, east = 1, y = 2, lat = 2, north = 2)

# For each name, such as "UTM_X" or "decimalLongitude", its bearing, or NA.
bearings <- function(names) {
  padding <- "^.*[$]|utm|gps|wgs|coord(inate)?s?|location|pos(ition)?|point|decimal|deg(rees)?|[^a-z]k?m\\b|[^a-z]"
  bare <- gsub(padding, "", names, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
  unname(bearing_of_name[tolower(bare)])
}

# Names without their case and punctuation, which read.csv() and others change.
plain_names <- function(names) tolower(gsub("[^A-Za-z0-9]", "", names, perl = TRUE, useBytes = TRUE))

# A matrix that says, for each of `names` and each of two `labels`, whether they seem to mean the same axis.
likeness <- function(names, labels) {
  same <- function(key) {
    keys <- key(names)
    is_same <- outer(keys, key(labels), `==`) & nzchar(keys)
    is_same & !is.na(is_same)
  }
  is_same <- same(identity) | same(plain_names)
  if (has_both_axes(names) && has_both_axes(labels)) is_same | same(axes_of) else is_same
}

axes_of <- function(names) unname(axis_of_bearing[bearings(names)])

# One such name alone, as in (X1, X2) or (n, mean), says nothing.
has_both_axes <- function(names) all(1:2 %in% axes_of(names))

# Whether either of two `names` seems to belong in the other's place.
is_crossed <- function(names, labels) {
  like <- likeness(names, labels)
  any(like[cbind(1:2, 2:1)] & !diag(like)) || (!any(diag(like)) && identical(names, c("y", "x")))
}

# Warns if the first two of the `places` in `table`, which are about to be read, may not be its points.
doubt_first_two <- function(table, names, places) {
  if (identical(names[places[1:2]], c("x", "y"))) return()
  doubt <- if (length(places) > 2) {
    doubt_about_wide(table, names[places], places)
  } else if (identical(names[places], c("y", "x")) || identical(names[places], c("Y", "X"))) {
    "their names are the other way round"
  }
  if (is.null(doubt)) return()
  used <- if (is.null(names)) "" else sprintf(", %s,", listed(names[places[1:2]]))
  warn("the first two columns%s are read as x and y, but %s; choose columns with a formula: y ~ x, data", used, doubt)
}

doubt_about_wide <- function(table, names, places) {
  if (is.null(names)) return(doubt_about_unnamed(table, places))
  is_numbering <- c(numbers_rows(table, places, names[1]), FALSE)
  for (i in 1:2) {
    if (is_numbering[i] || is_id(table, names, places, i)) {
      return(sprintf("%s looks like row numbers or an id", listed(names[i])))
    }
  }
  if (has_geometry_column(table)) return("it also has a geometry, which sf::st_as_sf() would have read")
  pair <- coordinates_among(names)
  if (!is.null(pair)) sprintf("%s look like the coordinates", listed(pair))
}

doubt_about_unnamed <- function(table, places) {
  if (nrow(table) == 2 && length(places) > 3) return("the points may be in the two rows, which t() would mend")
  if (numbers_rows(table, places, "")) "the first looks like row numbers or an id"
}

has_geometry_column <- function(table) is.data.frame(table) && "sfc" %in% unlist(lapply(table, oldClass))

# The names of a pair of coordinates, unless there is none or the first two are one. (lat, lon) is an ordinary order.
coordinates_among <- remembering_last(function(names) {
  found <- bearings(names)
  if (sum(!is.na(found)) < 2) return(NULL)
  pairs <- Filter(function(pair) all(pair %in% found), bearing_pairs)
  is_first <- vapply(pairs, function(pair) all(pair %in% found[1:2]), NA)
  if (length(pairs) > 0 && (!any(is_first) || identical(found[1:2], c("y", "x")))) names[match(pairs[[1]], found)]
})

# What read.csv(), readr, data.table and pandas call a column of row numbers, and what people call ids.
id_pattern <- paste0(
  "^(X|X\\.\\d+|V1|\\.\\.\\.\\d+|Unnamed.*)$|[a-z]I[Dd]$|(?i)(^|[._ ])(o?f?id|no|nr|idx|index|key|code)$|",
  "^id[._ ]|^(row|object)[._]?(id|names?|num(ber)?)$|",
  "^(animal|individual|subject|tag|track|group|site|station|plot|trial|case|record|obs)$"
)

are_id_names <- remembering_last(function(names) grepl(id_pattern, names, perl = TRUE, useBytes = TRUE))

is_id <- function(table, names, places, i) {
  # write.csv() gives row names an empty heading.
  is_headless <- is.data.frame(table) & names[i] %in% ""
  if (!are_id_names(names[1:2])[i] && !is_headless) return(FALSE)
  # X and V1 are also the names of ordinary columns, whose neighbours are named to match.
  if (names[i] %in% c("X", "V1") && (i == 2 || names[2] %in% c("Y", "V2", "X1", "X.1"))) return(FALSE)
  values <- column_of(table, places[i])
  is_plain_numeric(values) && length(values) > 0 && are_whole(values)
}

is_plain_numeric <- function(values) is.numeric(values) && !is.object(values)

# Whether the first column, of this `name`, numbers the rows or their groups, and more columns of numbers follow the
# second. A series that counts days or steps is ordinary.
numbers_rows <- function(table, places, name) {
  first <- column_of(table, places[1])
  if (!is_plain_numeric(first) || length(first) < 3 || !are_whole(first[1:3])) return(FALSE)
  if (plain_names(name) %in% c("x", "t", series_names, paste0(series_names, "s"))) return(FALSE)
  if (!is_count(first)) return(is_label(table, places))
  is.matrix(table) || any(vapply(.subset(table, places[-(1:2)]), is.numeric, NA))
}

series_names <- c("time", "step", "year", "month", "week", "day", "hour", "minute", "second")

are_whole <- function(values) all(values == round(values), na.rm = TRUE)

# 1, 2, 3, ... or 0, 1, 2, ...
is_count <- function(values) values[1] %in% 0:1 && isTRUE(all(values == values[1] + seq_along(values) - 1))

# Whether the first column has a few whole numbers, where each of the next two has several times as many values.
# A sample of the rows is enough to tell.
is_label <- function(table, places) {
  rows <- spread(nrow(table), 200)
  columns <- lapply(places[1:3], function(place) column_of(table, place)[rows])
  if (!all(vapply(columns, is.numeric, NA)) || !are_whole(columns[[1]])) return(FALSE)
  counts <- lengths(lapply(columns, unique))
  3 * counts[1] <= min(counts[2:3])
}

# `table$name` is NULL if the name is misspelt, and a NULL `y` means that `x` holds all. So this warns of a lone vector
# with a NULL `y`, unless that was `written` as NULL, or is an argument that the `caller` was itself not given.
doubt_null_y <- function(x, written, caller) {
  if (is.null(written) || !is_lone_vector(x)) return()
  if (is.symbol(written) && tryCatch(eval(as.call(list(missing, written)), caller), error = function(e) FALSE)) return()
  warn("`y` is NULL, so `x` is read alone; is `%s` misspelt?", deparse1(written))
}

is_lone_vector <- function(x) {
  (is.atomic(x) || inherits(x, "POSIXlt")) && NCOL(x) == 1 && !is.complex(x) && !inherits(x, "sfg")
}

# The same for `by`, where only a column that is looked up raises a doubt: a variable is often NULL on purpose.
doubt_null_by <- function(written) {
  if (!is.null(looked_up(written))) warn("`by` is NULL, so there are no groups; is `%s` misspelt?", deparse1(written))
}

# The name in `table$name` or `table[["name"]]`. NULL for any other expression.
looked_up <- function(expression) {
  if (!is.call(expression)) return(NULL)
  operator <- operator_of(expression)
  if (operator == "$" || (operator == "[[" && is.character(expression[[3]]))) as.character(expression[[3]])
}
