"""Names for the types that recur."""

from collections.abc import Callable
from datetime import timedelta
from typing import Literal, SupportsFloat, TypeVar

import numpy as np
from numpy.typing import NDArray

Answer = TypeVar("Answer")

Doubles = NDArray[np.float64]
Indices = NDArray[np.uint32]
Ids = NDArray[np.uint64]
Mask = NDArray[np.bool_]

AreaUnits = Literal["m2", "km2", "ha", "acre", "ft2", "mi2"]
Collinear = Literal["vertices", "boundary"]
Duplicates = Literal["together", "one_per_layer"]
NanPolicy = Literal["raise", "omit"]
Method = Literal["least", "pare", "peel", "centroid"]
TrimRule = Literal["at_least", "at_most"]
Step = SupportsFloat | timedelta | np.timedelta64
Resolution = Step | tuple[Step, Step] | None
Progress = Callable[[int, int], object]

Steps = tuple[float, float]
"""The resolution of each axis, or 0."""
