"""Stand-ins for common idioms that an interrupt or a fork can break.

A signal's exception, such as that of Ctrl-C, can arrive between almost any two steps of the main thread. It is lost if
it arrives within a callback that Python makes for itself, such as a ``__del__`` method or that of a weak reference.
A lock that another thread holds at a fork stays locked in the child.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any, Generic, overload

from ._types import Answer


def finishing(task: Callable[[], Answer], finish: Callable[[], object]) -> Answer:
    """``try: task() finally: finish()``, where no number of interrupts can skip ``finish``.

    It must be a built-in, or a ``partial`` of one: Python hears signals as a function of its own starts, but only after
    a built-in has returned. It may be the ``release`` of an ``RLock`` that ``task`` was stopped before taking.
    """
    try:
        return task()
    finally:
        # Python 3.10 also hears signals as an exception enters this block, unless the block starts with a `try`.
        try:  # noqa: SIM105
            finish()
        except RuntimeError:
            pass


def module(name: str) -> Any:
    """``import_module``, which on Python 3.10 takes a lock even for a module that is loaded."""
    return sys.modules.get(name) or import_module(name)


class cached(Generic[Answer]):
    """``functools.cached_property``, which before Python 3.12 has one lock for all objects of a class."""

    def __init__(self, method: Callable[[Any], Answer]) -> None:
        self._method, self.__doc__ = method, method.__doc__

    @overload
    def __get__(self, instance: None, owner: type) -> "cached[Answer]": ...
    @overload
    def __get__(self, instance: object, owner: type | None = None) -> Answer: ...
    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        # Threads that race all get the first one's answer.
        return vars(instance).setdefault(self._method.__name__, self._method(instance))
