"""Drawing, which alone needs matplotlib."""

import numpy as np
from numpy.typing import NDArray

from ._points import Doubles

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection
    from matplotlib.colors import Normalize
except ImportError as error:
    raise ImportError("plot() needs matplotlib: pip install 'convex-layers[plot]'") from error

# More dots than this only hide each other.
_MAX_DOTS = 20_000


def plot(
    ax: Axes | None,
    points: Doubles,
    layer_of: NDArray[np.uint32],
    layer_count: int,
    rings: dict[int, Doubles],
    cmap: str,
) -> Axes:
    ax = ax or pyplot.subplots()[1]
    norm = Normalize(0, max(layer_count - 1, 1))
    shown = np.random.default_rng(0).choice(len(points), min(len(points), _MAX_DOTS), replace=False)
    size = float(np.clip(4000 / max(len(shown), 1), 0.5, 14))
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
