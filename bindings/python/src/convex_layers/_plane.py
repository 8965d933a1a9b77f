"""What a result remembers of its first points, so that later ones are read in the same way."""

import sys
import warnings
from typing import Final, NamedTuple

# The kinds of axis.
UNKNOWN: Final = ""
"""It has had no values yet, or comes from a pickle that does not say."""
NUMBER: Final = "number"
"""Its unit is "", or a mere label that nothing is converted to."""
TIME: Final = "time"
"""Its unit is a NumPy type, such as ``datetime64[us]`` or ``timedelta64[s]``."""
PERIOD: Final = "period"
"""Its unit is a frequency of pandas, such as ``M``."""
QUANTITY: Final = "quantity"
"""Its unit is a physical one, such as ``km``, from the values or from their reference system."""
STEP: Final = "step"
"""Its unit is that of a changing set's resolution, which the points have yet to confirm."""

# The zones of times. Those with a date are counted in UTC, so which other zone it was makes no difference.
NAIVE: Final = "naive"
UTC: Final = "UTC"
ZONED: Final = "zoned"


class Axis(NamedTuple):
    name: str = ""
    kind: str = UNKNOWN
    unit: str = ""
    zone: str = ""
    metres: float = 0.0
    """The length of its unit, or 0 if that is not a length."""

    def named(self, name: str) -> "Axis":
        return Axis(name, self.kind, self.unit, self.zone, self.metres)


class Plane(NamedTuple):
    x: Axis = Axis()
    y: Axis = Axis()
    crs: str = ""
    """The reference system, as text that pyproj reads."""

    @property
    def names(self) -> tuple[str, str]:
        return self.x.name, self.y.name


BLANK: Final = Plane()
PLAIN: Final = Plane(Axis(kind=NUMBER), Axis(kind=NUMBER))


def warn(message: str) -> None:
    """Warns of a doubtful reading, at the line of the program that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_of_plain_axis(meaning: str) -> None:
    warn(
        f"these points have {meaning}, but the first points were plain numbers, so their numbers are taken as they "
        "are: give both in the same form"
    )
