"""Lets threads share an object of the library's that changes."""

from collections.abc import Callable
from functools import partial
from os import getpid
from threading import RLock, get_ident
from typing import Any

from ._host import finishing
from ._library import Handle
from ._progress import run
from ._types import Answer

_WITHIN = "the set is in the middle of a call: a progress callback or a handler cannot use it"
_FORKED = "this process was forked in the middle of an update, so its copy of the set is unusable: fork between updates"


class Guard:
    """Gives a handle to one task at a time, and refuses a thread that would wait for itself.

    The lock is taken by the thread that calls the library, so no exception, not even a second Ctrl-C, can release it
    while the library is at work.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._is_changing = False
        # For each process, a lock and the threads that are within a call. A forked child must not use its parent's,
        # which belong to threads that it does not have.
        self._turns: dict[int, tuple[RLock, set[int]]] = {}

    def use(self, task: Callable[[Handle], Answer]) -> Answer:
        """Runs a ``task`` that only reads."""
        return self._enter(lambda lock: self._locked(lock, task))

    def update(self, call: Callable[[Handle, Any], int], size: int, progress: object) -> None:
        """As ``_progress.run``, for a call that changes what the handle points to. It may run on a worker thread."""
        caller = get_ident()

        def change(handle: Handle, report: Any) -> int:
            def marked() -> int:
                self._is_changing = True
                return call(handle, report)

            return finishing(marked, partial(setattr, self, "_is_changing", False))

        def guarded(lock: RLock, report: Any) -> int:
            if get_ident() == caller:
                return self._locked(lock, lambda handle: change(handle, report))
            return self.use(lambda handle: change(handle, report))

        self._enter(lambda lock: run(lambda report: guarded(lock, report), size, progress))

    def _enter(self, function: Callable[[RLock], Answer]) -> Answer:
        """Counts this thread as within a call while ``function`` runs, and releases the lock if that took it."""
        process, thread = getpid(), get_ident()
        lock, within = self._turns.get(process) or self._turns.setdefault(process, (RLock(), set()))
        if thread in within:
            raise RuntimeError(_WITHIN)

        def enter() -> Answer:
            within.add(thread)
            return function(lock)

        return finishing(lambda: finishing(enter, lock.release), partial(within.discard, thread))

    def _locked(self, lock: RLock, task: Callable[[Handle], Answer]) -> Answer:
        # On Python 3.14, an interrupt can come between the start of a `with` statement and its protection.
        lock.acquire()
        # We have the lock, so an update that is under way is that of a thread which a fork left behind.
        if self._is_changing:
            raise RuntimeError(_FORKED)
        return task(self._handle)
