"""Peels points in the plane into nested convex hulls, exactly.

>>> import convex_layers
>>> convex_layers.compute([(0, 0), (4, 0), (2, 1), (2, 4)]).layer_of.tolist()
[0, 0, 1, 0]

``compute`` finds the layers. ``enclose`` finds the least hull that holds a share of the points. ``pare`` removes one
corner at a time. Each takes ``by``, for groups. ``Dynamic`` keeps the layers of a set that changes.
"""

from ._compute import compute
from ._dynamic import Dynamic, DynamicTrim
from ._enclose import enclose
from ._enclosure import Enclosure, Enclosures
from ._groups import Groups
from ._ids import NO_ID
from ._layers import Layer, Layers, Trim
from ._library import UNPEELED, IncompleteError, NoSuchLayerError, NoSuchPointError, version
from ._pare import Paring, pare

__version__: str = version()
del version

__all__ = [
    "NO_ID",
    "UNPEELED",
    "Dynamic",
    "DynamicTrim",
    "Enclosure",
    "Enclosures",
    "Groups",
    "IncompleteError",
    "Layer",
    "Layers",
    "NoSuchLayerError",
    "NoSuchPointError",
    "Paring",
    "Trim",
    "compute",
    "enclose",
    "pare",
]

# A pickle names a class by its module. This one will still be here when the private ones have moved.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
