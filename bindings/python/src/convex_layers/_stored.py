"""Copies, and pickles, which every later release must open.

A pickle names one public class, and holds a dictionary of built-in values with a format number. It has no NumPy
arrays, whose own pickles do not open in older NumPy. To change what is saved, raise the number, keep reading the old
ones, and add a sample to tests/samples.

| Format | Release | What is new |
|---|---|---|
| None | 1.0 | Only ``Trim``, as its attributes |
| 1 | 1.1 | Every result |
| 2 | 1.2 | What the axes mean, a checksum that ties the parts together, and attributes that the program added |
"""

import copy
import io
import json
import pickle
import zlib
from types import MemberDescriptorType
from typing import Any, ClassVar

from ._host import cached
from ._plane import warn

State = dict[str, Any]

_FORMAT = 2


class _DamagedError(pickle.UnpicklingError, ValueError):
    """Release 1.1 raised a ``ValueError`` for the damage that it noticed."""


class Stored:
    _OWN: ClassVar[tuple[str, ...]]
    """The attributes that ``_load`` sets. Any others, but for those that are cached, are the program's."""

    def _save(self) -> State:
        raise NotImplementedError

    def _load(self, state: State) -> None:
        """Does the work of ``__init__``, and ``expect``s the parts to agree, in time linear in their size."""
        raise NotImplementedError

    def _is_own(self, name: str) -> bool:
        return name in self._OWN or isinstance(getattr(type(self), name, None), cached)

    def _copy_own(self, twin: Any, memo: dict[int, Any] | None) -> None:
        """Completes a copy, which so far shares every attribute. ``memo`` is that of a deep copy, or None."""

    def __getstate__(self) -> State:
        state = {"format": _FORMAT, **self._save()}
        state["checksum"] = _checksum(state)
        added = {name: value for name, value in _attributes(self).items() if not self._is_own(name)}
        return state | {"added": {name: value for name, value in added.items() if _can_pickle(name, value)}}

    def __setstate__(self, state: State) -> None:
        name, number = type(self).__name__, state.get("format", 0)
        if isinstance(number, int) and number > _FORMAT:
            raise pickle.UnpicklingError(
                f"this {name} was pickled in format {number}: upgrade convex-layers to open it"
            )
        try:
            if number >= 2 or "checksum" in state:
                parts = {key: part for key, part in state.items() if key not in ("checksum", "added")}
                expect(_checksum(parts) == state["checksum"], "its parts are not those that were saved together")
            self._load(state)
            _set_attributes(self, state.get("added", {}))
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            cause = error if type(error) is ValueError else f"a part is missing or malformed ({error!r})"
            raise _DamagedError(f"the pickle of this {name} is damaged: {cause}") from error

    def __copy__(self) -> Any:
        twin = object.__new__(type(self))
        _set_attributes(twin, _attributes(self))
        self._copy_own(twin, None)
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        twin = memo[id(self)] = object.__new__(type(self))
        attributes = _attributes(self)
        _set_attributes(twin, attributes)
        self._copy_own(twin, memo)
        added = {name: value for name, value in attributes.items() if not self._is_own(name)}
        _set_attributes(twin, {name: _deep_copy(value, memo) for name, value in added.items()})
        return twin


def expect(is_sound: object, otherwise: str) -> None:
    if not is_sound:
        raise ValueError(otherwise)


def _checksum(state: State) -> int:
    """It covers built-in values. Another object, such as a ``Layer``'s ``Layers``, answers for itself."""
    text = json.dumps(state, sort_keys=True, default=lambda part: zlib.crc32(part) if type(part) is bytes else None)
    return zlib.crc32(text.encode())


def _attributes(result: object) -> dict[str, Any]:
    """With the slots of a program's subclass."""
    members = [(name, member) for kind in type(result).__mro__[:-1] for name, member in vars(kind).items()]
    slots = [name for name, member in members if type(member) is MemberDescriptorType and hasattr(result, name)]
    return vars(result) | {name: getattr(result, name) for name in slots}


def _set_attributes(result: object, attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        if type(getattr(type(result), name, None)) is MemberDescriptorType:
            object.__setattr__(result, name, value)
        else:
            vars(result)[name] = value


# Release 1.1 pickled and copied a result whatever the program had added to it, so these two must not fail.


class _Trial(pickle.Pickler):
    def persistent_id(self, value: object) -> int | None:
        """An attribute may lead back to its result, which must not start another trial."""
        return 0 if isinstance(value, Stored) else None


def _can_pickle(name: str, value: object) -> bool:
    try:
        _Trial(io.BytesIO()).dump(value)
    except (pickle.PicklingError, AttributeError, TypeError, ValueError, RuntimeError) as error:
        warn(f"the attribute {name!r} cannot be pickled, and is left out: {error}")
        return False
    return True


def _deep_copy(value: object, memo: dict[int, Any]) -> object:
    try:
        return copy.deepcopy(value, memo)
    except (TypeError, RuntimeError):
        return value
