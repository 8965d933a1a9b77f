"""The C interface, as ctypes sees it. ctypes releases the GIL during every call."""

import ctypes
from collections.abc import Callable
from ctypes import POINTER, c_char, c_char_p, c_double, c_int, c_int32, c_size_t, c_uint64, c_void_p
from functools import partial
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

UNPEELED: Final = 0xFFFFFFFF
"""The layer of a point that is on none: it lies deeper than ``max_layers``, or its row was omitted."""

INVALID_ARGUMENT: Final = 2
BUFFER_TOO_SMALL: Final = 8
NO_SUCH_POINT: Final = 11
SIZE_MAX: Final = c_size_t(-1).value


# Pickles from release 1.0 look for the first two in this module.
class IncompleteError(ValueError):
    """The answer depends on layers past ``max_layers``."""


class NoSuchLayerError(ValueError):
    """No layer fits the request."""


class NoSuchPointError(ValueError):
    """An id is not that of a point in the set, or is given twice."""


class Result(ctypes.Structure):
    # The arrays are declared as bytes so that a slice copies them. Any other way to read them makes an array type
    # for each length, which ctypes keeps for ever.
    _fields_ = (
        ("point_count", c_size_t),
        ("layer_count", c_size_t),
        ("layer_of", POINTER(c_char)),
        ("offsets", POINTER(c_char)),
        ("indices", POINTER(c_char)),
        ("error_index", c_size_t),
        ("owner", c_void_p),
    )


class Enclosed(ctypes.Structure):
    _fields_ = (
        ("inside_count", c_size_t),
        ("corner_count", c_size_t),
        ("inside", POINTER(c_char)),
        ("corners", POINTER(c_char)),
        ("area", c_double),
        ("is_least", c_int32),
        ("error_index", c_size_t),
        ("owner", c_void_p),
    )


Report = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_size_t)

_ERRORS: Final = {
    2: ValueError,
    3: ValueError,
    4: ValueError,
    5: MemoryError,
    9: IncompleteError,
    10: NoSuchLayerError,
    11: NoSuchPointError,
}
_FILE_NAMES: Final = ("libconvex_layers.so", "libconvex_layers.dylib", "convex_layers.dll", "libconvex_layers.dll")
_LISTING: Final = (c_void_p, c_size_t, POINTER(c_size_t))
_TRIMMING: Final = (c_double, c_int32, POINTER(c_size_t), POINTER(c_double))
# What onions and changing sets both answer, and the arguments after the first.
_QUESTIONS: Final[dict[str, tuple[Any, ...]]] = {
    "area": (c_size_t, POINTER(c_double)),
    "median": (c_void_p,),
    "depth": (c_void_p, c_size_t, c_void_p),
    "half_plane": (*[c_double] * 3, *_LISTING),
    "left_of": (*[c_double] * 4, *_LISTING),
    "top_k": (c_double, c_double, c_size_t, c_void_p, POINTER(c_size_t)),
}
# The result type, then the arguments.
_SIGNATURES: Final[dict[str, tuple[Any, ...]]] = {
    "cl_status_message": (c_char_p, c_int32),
    "cl_version_string": (c_char_p,),
    "cl_options_new": (c_void_p,),
    "cl_options_free": (None, c_void_p),
    "cl_options_set_collinear": (c_int32, c_void_p, c_int32),
    "cl_options_set_duplicates": (c_int32, c_void_p, c_int32),
    "cl_options_set_engine": (c_int32, c_void_p, c_int32),
    "cl_options_set_max_layers": (c_int32, c_void_p, c_size_t),
    "cl_options_set_resolution": (c_int32, c_void_p, c_double, c_double),
    "cl_options_set_progress": (c_int32, c_void_p, Report, c_void_p),
    "cl_result_trim": (c_int32, POINTER(Result), *_TRIMMING),
    "cl_onion_new": (c_int32, c_void_p, c_size_t, c_void_p, POINTER(c_void_p)),
    "cl_onion_free": (None, c_void_p),
    "cl_onion_result": (POINTER(Result), c_void_p),
    "cl_pare": (c_int32, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_void_p),
    "cl_enclose": (c_int32, c_void_p, c_size_t, c_void_p, c_size_t, POINTER(Enclosed)),
    "cl_enclosure_free": (None, POINTER(Enclosed)),
    "cl_dynamic_restore": (c_int32, c_void_p, c_void_p, c_size_t, c_uint64, c_void_p, POINTER(c_void_p)),
    "cl_dynamic_free": (None, c_void_p),
    "cl_dynamic_set_progress": (c_int32, c_void_p, Report, c_void_p),
    "cl_dynamic_insert": (c_int32, c_void_p, c_void_p, c_size_t, POINTER(c_uint64)),
    "cl_dynamic_remove": (c_int32, c_void_p, c_void_p, c_size_t),
    "cl_dynamic_point_count": (c_size_t, c_void_p),
    "cl_dynamic_layer_count": (c_size_t, c_void_p),
    "cl_dynamic_next_id": (c_uint64, c_void_p),
    "cl_dynamic_layer_of": (c_int32, c_void_p, c_void_p, c_size_t, c_void_p),
    "cl_dynamic_ring": (c_int32, c_void_p, c_size_t, *_LISTING),
    "cl_dynamic_trim": (c_int32, c_void_p, *_TRIMMING),
    "cl_dynamic_points": (c_int32, c_void_p, c_void_p, *_LISTING),
    "cl_dynamic_to_onion": (c_int32, c_void_p, POINTER(c_void_p), c_void_p),
    **{
        f"cl_{kind}_{question}": (c_int32, c_void_p, *arguments)
        for kind in ("onion", "dynamic")
        for question, arguments in _QUESTIONS.items()
    },
}


def _load() -> ctypes.CDLL:
    for file in map(Path(__file__).absolute().with_name, _FILE_NAMES):
        if file.is_file():
            library = ctypes.CDLL(str(file))
            for name, (result, *arguments) in _SIGNATURES.items():
                getattr(library, name).restype, getattr(library, name).argtypes = result, arguments
            return library
    raise ImportError("convex_layers has no compiled library: install it with pip, and not in editable mode")


c: Final = _load()


class _Farewell(partial[None]):
    """Makes its call when it is dropped. No Python code runs then, so no interrupt can arrive there and be lost."""

    __del__ = partial.__call__


class Handle:
    """A pointer that C functions accept, and that is freed when nothing can reach it any more.

    The cycle collector runs ``__del__`` methods in any order, and the program's own may still use the handle, or
    revive it. So what frees it is hidden in an array. The collector does not look into arrays, so this one goes only
    when the handle is taken apart, after the last of those methods.
    """

    def __init__(self, free: Callable[[Any], None], pointer: Any = None) -> None:
        self.pointer = self._as_parameter_ = c_void_p() if pointer is None else pointer
        self._anchor = np.array(_Farewell(free, self.pointer), dtype=object)

    def __reduce__(self) -> str:
        raise TypeError("a pointer cannot be copied or pickled")


def address(array: NDArray[Any]) -> int:
    """Of a C-ordered array that the caller keeps alive. ``array.ctypes`` imports a module, which fails at shutdown."""
    # The first way is several times as quick, but takes only what can be written to.
    if array.size and array.flags.writeable:
        return ctypes.addressof(c_char.from_buffer(array.data))
    start: int = array.__array_interface__["data"][0]
    return start


def version() -> str:
    return str(c.cl_version_string().decode())


def check(status: int, invalid: str = "") -> None:
    """Raises the exception for a status. ``invalid`` says what an invalid argument would mean in this call."""
    if status != 0:
        message = invalid if status == INVALID_ARGUMENT and invalid else c.cl_status_message(status).decode()
        raise _ERRORS.get(status, RuntimeError)(message)
