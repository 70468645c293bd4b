"""What the library raises, and how it warns."""


class Error(Exception):
    """What every failure of the library derives from."""


class ArgumentError(Error, ValueError):
    """An argument is out of range or does not suit the call."""


class UsageError(ArgumentError, TypeError):
    """An option is unknown, malformed or out of place, or an argument is of the wrong kind."""


class NotFoundError(ArgumentError, IndexError, KeyError):
    """There is no level or attribute of this name or index."""

    __str__ = Exception.__str__


class PreconditionError(Error, ValueError):
    """The operation is not defined on these cells or shapes, or the object is stale or in use."""


class InvalidError(Error, ValueError):
    """A map or a pyramid breaks its definition."""


class LimitError(Error, OverflowError, ValueError):
    """The input is past one of the library's limits."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed or would pass the memory budget."""


class FileError(Error, OSError):
    """A file cannot be opened, read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class FormatError(Error, ValueError, OSError):
    """A file is damaged, or of a kind that gpyr does not read."""


class TooNewError(FormatError):
    """A file was saved in a later format version."""


class Note(UserWarning):
    """What a call passed over or took for granted."""


# Tracebacks and pickles then have the public names.
for _kind in [it for it in globals().values() if isinstance(it, type)]:
    _kind.__module__ = "gpyr"
