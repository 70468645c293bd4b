"""Why no sequence of calls reaches freed or half-changed memory.

A pyramid or a map has one guard, which its levels, kernels, attributes and editor share. Those keep
no pointer into their owner. Each method takes the guard's lock, so threads take turns, and then
looks its pointer up, or finds that it has gone.

One thread can still come back in: from a callback, a signal handler or an argument's `__array__`.
It may then read, unless a change is under way, and it may never change anything.
"""

import functools
import os
import threading
import weakref
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from ._binding import F, call
from ._errors import PreconditionError


class Guard:
    def __init__(self, *sources: "Guard") -> None:
        self.lock = threading.RLock()
        self.depth = 0  # of the methods that hold the lock
        self.changing = False
        self.reader: object = None  # what a hook may read during a change
        self.version = 0  # rises when darts may have changed
        # What C points to: the hooks, which pass from a map to those that are made of it.
        self.kept: set[object] = {item for source in sources for item in source.kept}
        _guards.add(self)

    def change(self, function: Any, *arguments: Any, darts: bool = True,
               done: Callable[[], object] | None = None) -> None:
        """`call` for a function that changes the owner, from a method that is `guarded`."""
        if self.depth != 1:
            raise PreconditionError("it cannot be changed from within a call that is using it")
        self.version += darts
        try:
            self.changing = True
            call(function, *arguments, done=done)
        finally:
            self.changing = False


def pinned(value: Any) -> Callable[[], Any]:
    """Holds a value where the collector of cycles cannot see it, and gives it when called.

    In a cycle cffi would release it while the `__del__` of another object can still use its owner.
    """
    box = np.empty((), object)
    box[()] = value
    return box.item


def guarded(method: F) -> F:
    """Runs a method under `self._guard`."""
    @functools.wraps(method)
    def run(self: Any, *arguments: Any, **keywords: Any) -> Any:
        guard = self._guard
        with guard.lock:
            if guard.changing and guard.reader is not self:
                raise PreconditionError("it cannot be used while it is being changed")
            # Python looks for signals at calls and loops, so none can come between these lines.
            guard.depth += 1
            try:
                return method(self, *arguments, **keywords)
            finally:
                guard.depth -= 1

    return cast(F, run)


@guarded
def within(_: Any, work: Callable[[], Any]) -> Any:
    """Works under the guard of the first argument."""
    return work()


def with_both(a: Any, b: Any, work: Callable[[], Any]) -> Any:
    """Works under two guards, which every thread takes in the same order."""
    first, second = sorted((a, b), key=lambda it: id(it._guard))
    return within(first, lambda: within(second, work))


def _after_fork() -> None:
    """The other threads are gone. What one of them was changing stays refused."""
    for guard in _guards:
        if guard.lock.acquire(blocking=False):
            guard.lock.release()
        else:
            guard.lock, guard.depth, guard.reader = threading.RLock(), 0, None


_guards: weakref.WeakSet[Guard] = weakref.WeakSet()
os.register_at_fork(after_in_child=_after_fork)
