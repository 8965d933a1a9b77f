"""Hulls as GeoJSON, and as Shapely geometries."""

from typing import Any

from ._types import Doubles

Outline = dict[str, Any]
"""A GeoJSON geometry."""


def outline(points: Doubles, area: float) -> Outline:
    """A ring as a GeoJSON Polygon, or as a LineString or Point if it has no area."""
    ring = list(dict.fromkeys(map(tuple, points.tolist())))
    if len(ring) == 1:
        return {"type": "Point", "coordinates": ring[0]}
    if len(ring) == 2 or area == 0:
        return {"type": "LineString", "coordinates": ring}
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def to_shapely(shape: object) -> Any:
    try:
        import shapely.geometry  # type: ignore[import-not-found, import-untyped, unused-ignore]
    except ImportError as error:
        raise ImportError("geometry needs Shapely: pip install 'convex-layers[geometry]'") from error
    return shapely.geometry.shape(shape)
