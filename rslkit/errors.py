"""The errors that a user is meant to read: one line, in Italian."""

import errno
from os import PathLike

_PROTECTED = "è protetto, o aperto in un altro programma. Chiuderlo, o controllare i permessi della cartella."
_SYSTEM = {
    errno.EACCES: _PROTECTED,
    errno.EPERM: _PROTECTED,
    errno.EROFS: "il disco è in sola lettura. Scegliere un'altra cartella.",
    errno.ENOSPC: "il disco è pieno. Liberare spazio e riprovare.",
    errno.ENOENT: "non esiste. Controllare il percorso.",
    errno.EISDIR: "è una cartella. Indicare un file.",
    errno.ENOTDIR: "una parte del percorso è un file, non una cartella. Correggerlo.",
    errno.EEXIST: "esiste già un file con questo nome. Sceglierne un altro.",
    errno.ENAMETOOLONG: "il percorso è troppo lungo. Accorciarlo.",
    errno.EINVAL: "il nome non è valido. Toglierne i caratteri come ? * : < >.",
}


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


def explain(error: BaseException) -> str:
    """Any failure in one line, for where a traceback cannot be shown."""
    if isinstance(error, RslkitError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename or 'Un file'}: {system_cause(error)}"
    return f"Errore imprevisto del programma ({type(error).__name__}: {' '.join(str(error).split())[:300]})."


def system_cause(error: OSError) -> str:
    unknown = f"lettura o scrittura non riuscita ({error.strerror or error}). Controllare il disco e riprovare."
    return _SYSTEM.get(error.errno or 0, unknown)
