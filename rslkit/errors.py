"""The errors that a user is meant to read: one line, in Italian."""

from os import PathLike


class RslkitError(Exception):
    """A failure whose message is the whole explanation."""


class InputError(RslkitError, ValueError):
    """Bad input. Reads as ``file, place: cause. Remedy.``"""

    def __init__(self, cause: str, file: str | PathLike[str] | None = None, place: str | None = None) -> None:
        super().__init__(cause, file, place)
        self.cause = cause
        self.file = file
        self.place = place

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.file, self.place) if part)
        return f"{where}: {self.cause}" if where else self.cause
