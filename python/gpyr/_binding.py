"""Calls into the C library: its context, its statuses and its callbacks.

cffi releases the GIL around each call. Python runs again only in callbacks, and that is where it
sees a Ctrl-C. An exception cannot pass through C, so it is put aside, the callback tells the
library to stop, and `call` raises it when the library has returned.
"""

import contextlib
import contextvars
import errno
import os
import re
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import _gpyr

from . import _errors as errors

ffi: Any = _gpyr.ffi
# Local, so that other copies of HDF5 do not meet ours, and never unloaded, since objects may be
# released after this module.
lib: Any = ffi.dlopen(os.path.join(_gpyr.__path__[0], "libgpyr.so"),
                      os.RTLD_NOW | os.RTLD_LOCAL | os.RTLD_NODELETE)

Pointer = Any
Path = str | os.PathLike[str]
Progress = Callable[[str, float], object]
F = TypeVar("F", bound=Callable[..., Any])

_ERRORS = {
    lib.GPYR_ERROR_ARGUMENT: errors.ArgumentError,
    lib.GPYR_ERROR_MEMORY: errors.OutOfMemoryError,
    lib.GPYR_ERROR_LIMIT: errors.LimitError,
    lib.GPYR_ERROR_PRECONDITION: errors.PreconditionError,
    lib.GPYR_ERROR_INVALID: errors.InvalidError,
    lib.GPYR_ERROR_FILE: errors.FileError,
    lib.GPYR_ERROR_FORMAT: errors.FormatError,
    lib.GPYR_ERROR_TOO_NEW: errors.TooNewError,
    lib.GPYR_ERROR_USAGE: errors.UsageError,
}


def text(pointer: Pointer) -> str:
    return str(ffi.string(pointer).decode(errors="replace"))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def c_text(value: str | Path) -> Pointer:
    """A name or a path for C. It lasts as long as the result."""
    if not isinstance(value, (str, os.PathLike)):
        raise errors.UsageError(f"expected a text or a path, not {type(value).__name__}")
    data = os.fsencode(value)
    if b"\0" in data:
        raise errors.ArgumentError(f"{value!r} holds a null character")
    return ffi.new("char[]", data)


class _Running(threading.local):
    """What the callbacks of this thread's innermost call have left for it."""

    failure: BaseException | None = None
    notes: list[str]


_running = _Running()


def _put_aside(_: type, failure: BaseException, traceback: Any) -> None:
    if _running.failure is None:
        _running.failure = failure.with_traceback(traceback)


def callback(c_type: Any, function: Callable[..., Any], failed: Any = None) -> Pointer:
    """A C function that gives `failed` once this or another callback of the call has raised."""
    def guarded(*arguments: Any) -> Any:
        return function(*arguments) if _running.failure is None else failed

    return ffi.callback(c_type, guarded, error=failed, onerror=_put_aside)


class _Settings:
    def __init__(self, threads: int = 0, memory: int = 0, progress: Progress | None = None):
        self.threads, self.memory, self.progress = threads, memory, progress
        self._local = threading.local()

    def context(self) -> Pointer:
        """This thread's."""
        if not hasattr(self._local, "context"):
            made = ffi.new("gpyr_context **")
            options = ffi.new("gpyr_context_options *", {
                "threads": self.threads, "memory_budget": self.memory,
                "progress": _on_progress, "note": _on_note})
            if lib.gpyr_context_create(options, made) != lib.GPYR_OK:
                raise errors.OutOfMemoryError("out of memory")
            self._local.context = ffi.gc(made[0], lib.gpyr_context_free)
        return self._local.context


_settings = contextvars.ContextVar("gpyr settings", default=_Settings())


def _report(_: Pointer, task: Pointer, fraction: float) -> bool:
    progress = _settings.get().progress
    if progress:
        with settings(progress=False):
            progress(text(task), fraction)
    return True


_on_progress = callback("gpyr_progress *", _report, False)
_on_note = callback("gpyr_note *", lambda _, note: _running.notes.append(text(note)))


def _show(task: str, fraction: float) -> None:
    print(f"\r{task}: {fraction:4.0%}".ljust(60), end="", file=sys.stderr, flush=True)


def calls_back() -> bool:
    """Whether the user has a function of their own for progress."""
    return _settings.get().progress not in (None, _show)


def _bytes(size: int | str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d*)?(?:E\+\d+)?) ?([KMGT]?)(?:I?B)?", str(size).upper())
    if not match:
        raise errors.UsageError(f"memory is a size such as 8000000 or '8G', not {size!r}")
    return int(min(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "), 2 ** 63))


@contextlib.contextmanager
def settings(*, threads: int | None = None, memory: int | str | None = None,
             progress: Progress | bool | None = None) -> Iterator[None]:
    """Sets how this thread's calls work within a `with` block. None leaves a setting as it is.

    `threads` is 0 for all; results do not depend on it. `memory` bounds the bytes held by all that
    is made in the block, as in "8G". `progress` is True for a line on standard error, or a function
    of the task's name and the fraction done; an exception in that stops the work.

    >>> with gpyr.settings(threads=1, memory="1K"):
    ...     gpyr.build(np.eye(100))
    Traceback (most recent call last):
    gpyr.OutOfMemoryError: ...
    """
    old = _settings.get()
    if threads is not None and threads not in range(1025):
        raise errors.UsageError(f"threads is 0 to 1024, not {threads!r}")
    new = _Settings(old.threads if threads is None else int(threads),
                    old.memory if memory is None else _bytes(memory),
                    old.progress if progress is None else progress if callable(progress)
                    else _show if progress else None)
    if threads is None and memory is None:
        new._local = old._local
    token = _settings.set(new)
    try:
        yield
    finally:
        _settings.reset(token)
        if progress is True:
            print("\r".ljust(60), end="\r", file=sys.stderr, flush=True)


def _in_python_words(message: str) -> str:
    """The library names options as the command does."""
    message = re.sub(r"(?<![^ (])('?)--([a-z]+(?:-[a-z]+)*)\1(?![./\w])",
                     lambda match: f"`{match[2].replace('-', '_')}`", message)
    return message.replace("takes no value, so give it an empty one", "is True or False")


def _warn(note: str) -> None:
    """Warns from the line that called the package."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    warnings.warn(_in_python_words(note), errors.Note, stacklevel=depth)


def call(function: Any, *arguments: Any, done: Callable[[], object] | None = None) -> None:
    """Calls a function that takes a context first and returns a status.

    A call may succeed although a callback raised, so `done` is what must follow a success anyway.
    """
    context = _settings.get().context()
    outer = _running.failure, getattr(_running, "notes", [])
    notes: list[str] = []
    status = None
    try:
        _running.failure, _running.notes = None, notes
        status = function(context, *arguments)
    except OverflowError as error:
        raise errors.ArgumentError(str(error)) from None
    finally:
        failure = _running.failure
        _running.failure, _running.notes = outer
        if done and status == lib.GPYR_OK:
            done()
    if failure:
        raise failure
    message = text(lib.gpyr_context_message(context)) if status != lib.GPYR_OK else ""
    for note in notes:
        _warn(note)
    if status == lib.GPYR_ERROR_FILE and os.strerror(errno.ENOENT) in message:
        raise errors.MissingFileError(message)
    if status != lib.GPYR_OK:
        raise _ERRORS.get(status, errors.Error)(_in_python_words(message))


def make(kind: str, function: Any, *arguments: Any, after: tuple[Any, ...] = ()) -> Pointer:
    """Calls a function that makes a gpyr_KIND, which is released with the result."""
    result, owned = ffi.new(f"gpyr_{kind} **"), []
    free = getattr(lib, f"gpyr_{kind}_free")
    call(function, *arguments, result, *after, done=lambda: owned.append(ffi.gc(result[0], free)))
    return owned[0]


def ask(c_type: str, function: Any, *arguments: Any) -> Any:
    """Calls a function whose last argument is for one value."""
    result = ffi.new(f"{c_type} *")
    call(function, *arguments, result)
    return result[0]
