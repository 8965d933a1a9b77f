# Points from sf and sp, and hulls for sf.

is_sp <- function(x) isS4(x) && inherits(x, "Spatial")

is_spatial <- function(x) is.object(x) && (inherits(x, c("sf", "sfc", "sfg", "SpatVector")) || is_sp(x))

spatial_points <- function(x, by) {
  attributes <- attributes_of(x)
  keys <- read_keys(by, attributes)
  points <- if (is_sp(x)) sp_points(x, keys) else sf_points(x, keys)
  unread <- setdiff(names(attributes), if (is_sp(x)) sp::coordnames(x) else attr(x, "sf_column"))
  # Attributes that are named as coordinates are most likely copies of the geometry.
  unread <- unread[is.na(bearings(unread))]
  if (length(unread) > 0) points$unread <- unread
  points
}

sf_points <- function(x, keys) {
  need("sf", "reading sf points")
  geometry <- sf::st_geometry(x)
  if (!inherits(geometry, "sfc_POINT")) {
    is_other <- sf::st_geometry_type(geometry) != "POINT"
    refuse_rows(is_other, "is not a POINT; see sf::st_cast() and sf::st_centroid()", keys)
  }
  # A point is its coordinates, and an empty one has NA for each.
  axis <- function(i) vapply(unclass(geometry), .subset2, 0, i)
  new_points(axis(1), axis(2), crs = sf::st_crs(geometry), keys = keys)
}

# The table of spatial points, or NULL. That of sp's also has their coordinates.
attributes_of <- function(x) {
  if (inherits(x, "SpatVector")) fail("terra's points must be converted first, with sf::st_as_sf()")
  if (!is_sp(x)) return(if (inherits(x, "sf")) x)
  need("sp", "reading sp points")
  if (!inherits(x, "SpatialPoints")) fail("a %s does not hold single points; see sf::st_cast()", class(x))
  as.data.frame(x)
}

sp_points <- function(x, keys) {
  xy <- sp::coordinates(x)
  crs <- if (is.na(sp::is.projected(x))) structure(list(input = NA_character_, wkt = NA_character_), class = "crs")
  new_points(xy[, 1], xy[, 2], crs = if (is.null(crs)) read_crs(x) else crs, keys = keys)
}

# `points` that were read from named columns of the spatial `table`: attributes, unless they equal its geometry.
beside_geometry <- function(points, table) {
  geometry <- tryCatch(spatial_points(table, NULL), error = function(e) NULL)
  if (identical(geometry[c("x", "y")], points[c("x", "y")])) {
    points["crs"] <- list(geometry$crs)
  } else if (anyNA(bearings(points$columns))) {
    points$unread <- "geometry"
  }
  points
}

# nolint start: object_name_linter. These are methods of sf's generic.
st_as_sf.convex_layers <- function(x, ..., crs = NULL, units = NULL) {
  check_result(x, "convex_layers")
  hulls_as_sf(x, layer_table(x), hull_geometries(x), crs, units)
}

st_as_sf.convex_paring <- function(x, ..., crs = NULL, units = NULL) {
  check_result(x, "convex_paring")
  hulls_as_sf(x, data.frame(held = length(x$kept), share = x$share, area = x$area), hull_geometries(x), crs, units)
}

st_as_sf.convex_enclosure <- function(x, ..., crs = NULL, units = NULL) {
  check_result(x, "convex_enclosure")
  hulls_as_sf(x, share_table(x), hull_geometries(x), crs, units)
}

st_as_sf.convex_groups <- function(x, ..., crs = NULL, units = NULL) {
  check_result(x, "convex_groups")
  table <- if (x$kind == "convex_layers") group_layer_table(x) else group_table(x)
  hulls_as_sf(x, table, unlist(lapply(unname(x$groups), hull_geometries), recursive = FALSE), crs, units)
}
# nolint end

hulls_as_sf <- function(object, table, hulls, crs, units) {
  stated <- if (!is.null(crs)) read_crs(crs)
  if (is_other_crs(object$crs, stated)) {
    warn("`crs` is ignored, since the points have a reference system of their own; use sf::st_transform() on the hulls")
  } else if (has_crs(stated)) {
    doubt_crs(object, stated)
    object$crs <- stated
  }
  geometry <- sf::st_sfc(as.list(hulls), crs = if (is.null(object$crs)) sf::NA_crs_ else object$crs)
  sf::st_sf(with_area_units(table, object, units), geometry = geometry)
}

hull_geometries <- function(object) {
  areas <- if (inherits(object, "convex_layers")) object$areas else object$area
  Map(function(ring, area) hull_geometry(unname(coordinates(object, ring)), area), hulls_of(object), areas)
}

hull_geometry <- function(corners, area) {
  if (nrow(corners) == 0) return(sf::st_polygon())
  is_new <- c(TRUE, diff(corners[, 1]) != 0 | diff(corners[, 2]) != 0)
  corners <- corners[is_new, , drop = FALSE]
  if (nrow(corners) == 1) return(sf::st_point(corners[1, ]))
  if (area == 0) sf::st_linestring(corners) else sf::st_polygon(list(rbind(corners, corners[1, ])))
}
