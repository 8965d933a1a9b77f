"""Drawing, which alone needs matplotlib."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._arguments import wrong_type
from ._plane import Plane
from ._types import Doubles, Indices

try:
    from matplotlib import colormaps, pyplot
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.colors import Colormap, Normalize, to_rgba
    from matplotlib.patches import Patch
    from matplotlib.ticker import ScalarFormatter
except ImportError as error:
    raise ImportError("plot() needs matplotlib: pip install 'convex-layers[plot]'") from error

# More dots than this only hide each other.
_MAX_DOTS = 20_000
_MAX_MARKED_STEPS = 200
# matplotlib's usual cycle has this many colours. With more groups they repeat, and a legend would mislead.
_COLOURS = 10


def plot_layers(
    ax: Axes | None, points: Doubles, layer_of: Indices, layer_count: int, rings: dict[int, Doubles], cmap: str
) -> Axes:
    if not isinstance(cmap, Colormap | None) and not (isinstance(cmap, str) and cmap in colormaps):
        raise ValueError(f"cmap must be a matplotlib colormap or the name of one, not {cmap!r}")
    ax = _axes(ax)
    norm = Normalize(0, max(layer_count - 1, 1))
    shown = _sample(len(points))
    size = _dot_size(len(shown))
    peeled, unpeeled = shown[layer_of[shown] < layer_count], shown[layer_of[shown] >= layer_count]
    ax.scatter(points[unpeeled, 0], points[unpeeled, 1], size, color="lightgrey", linewidths=0)
    ax.scatter(points[peeled, 0], points[peeled, 1], size, layer_of[peeled], cmap=cmap, norm=norm, linewidths=0)
    lines = LineCollection(
        [np.vstack([ring, ring[:1]]) for ring in rings.values()], cmap=cmap, norm=norm, linewidths=0.8
    )
    lines.set_array(list(rings))
    ax.add_collection(lines)
    ax.autoscale_view()
    return ax


def plot_kept(ax: Axes | None, kept: Doubles, removed: Doubles, ring: Doubles) -> Axes:
    ax = _axes(ax)
    # The first to go lie far out, and are the ones that a sample would be wrong to miss.
    first, later = removed[:_MAX_DOTS], removed[_MAX_DOTS:]
    kept, removed = kept[_sample(len(kept))], np.vstack([first, later[_sample(len(later))]])
    size = _dot_size(len(kept) + len(removed))
    ax.scatter(kept[:, 0], kept[:, 1], size, color="grey", linewidths=0, label="kept")
    ax.scatter(removed[:, 0], removed[:, 1], 2 * size, color="C3", linewidths=0, label="removed")
    ax.fill(ring[:, 0], ring[:, 1], facecolor=to_rgba("C0", 0.15), edgecolor="C0", label="hull")
    return ax


def plot_areas(ax: Axes | None, shares: Doubles, areas: Doubles) -> Axes:
    ax = _axes(ax)
    ax.plot(shares, areas, marker="." if len(shares) <= _MAX_MARKED_STEPS else "")
    ax.set(xlabel="share of points kept", ylabel="area of the hull")
    ax.locator_params(axis="x", nbins=5)
    ax.xaxis.set_major_formatter(lambda share, _place: f"{100 * share:g}%")
    return ax


def plot_shares(ax: Axes | None, points: Doubles, shares: list[float], rings: list[Doubles], plane: Plane) -> Axes:
    ax = _axes(ax)
    points = points[_sample(len(points))]
    ax.scatter(points[:, 0], points[:, 1], _dot_size(len(points)), color="grey", linewidths=0)
    for place, (share, ring) in enumerate(zip(shares, rings, strict=True)):
        colour = f"C{place}"
        ax.fill(ring[:, 0], ring[:, 1], facecolor=to_rgba(colour, 0.15), edgecolor=colour, label=f"{100 * share:g}%")
    ax.legend()
    return _labelled(ax, plane)


def plot_groups(ax: Axes | None, groups: Sequence[tuple[object, Doubles, list[Doubles]]], plane: Plane) -> Axes:
    """Each group is its key, its points and its rings. They share two collections, since there may be thousands."""
    ax = _axes(ax)
    colours = np.array([to_rgba(f"C{place}") for place in range(_COLOURS)])[np.arange(len(groups)) % _COLOURS]
    points = np.concatenate([np.empty((0, 2)), *(points for _, points, _ in groups)])
    group_of = np.repeat(np.arange(len(groups)), [len(points) for _, points, _ in groups])
    shown = _sample(len(points))
    ax.scatter(points[shown, 0], points[shown, 1], _dot_size(len(shown)), colours[group_of[shown]], linewidths=0)

    drawn = [(place, ring, len(rings)) for place, (_, _, rings) in enumerate(groups) for ring in rings if len(ring)]
    # However many hulls a group has, they add up to about the same shade.
    faces = [to_rgba(colours[place], 0.3 / (count + 1)) for place, _, count in drawn]
    edges = [colours[place] for place, _, _ in drawn]
    ax.add_collection(
        PolyCollection([ring for _, ring, _ in drawn], facecolors=faces, edgecolors=edges, linewidths=0.8)
    )
    ax.autoscale_view()
    if 0 < len(groups) <= _COLOURS:
        ax.legend([Patch(color=colour) for colour in colours], [str(key) for key, _, _ in groups])
    return _labelled(ax, plane)


def _labelled(ax: Axes, plane: Plane) -> Axes:
    for axis, drawn, letter in ((plane.x, ax.xaxis, "x"), (plane.y, ax.yaxis, "y")):
        if axis.name or axis.unit:
            drawn.set_label_text(f"{axis.name or letter} ({axis.unit})" if axis.unit else axis.name)
    if plane.x.metres and plane.y.metres:
        ax.set_aspect(plane.y.metres / plane.x.metres)
    # A map's coordinates have many digits, and are known by all of them. Axes with ticks of their own keep those.
    if plane.crs and all(type(drawn.get_major_formatter()) is ScalarFormatter for drawn in (ax.xaxis, ax.yaxis)):
        ax.locator_params(nbins=4)
        ax.ticklabel_format(style="plain", useOffset=False)
    return ax


def _axes(ax: Any) -> Axes:
    """Whatever draws as an ``Axes`` does will do, and whatever is false stands for a new one."""
    if hasattr(ax, "scatter"):
        return cast(Axes, ax)
    if isinstance(ax, np.ndarray) or ax:
        raise wrong_type("ax", "a matplotlib Axes", ax)
    return pyplot.subplots()[1]


def _sample(count: int) -> NDArray[np.int64]:
    return np.random.default_rng(0).choice(count, min(count, _MAX_DOTS), replace=False)


def _dot_size(count: int) -> float:
    return float(np.clip(4000 / max(count, 1), 0.5, 14))
