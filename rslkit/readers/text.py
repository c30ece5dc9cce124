"""Bytes from a user's file, and the text that they hold whichever program saved them."""

import codecs
import re
import stat
import unicodedata
from os import PathLike
from pathlib import Path

from rslkit.errors import InputError
from rslkit.readers.limits import MEGABYTE
from rslkit.units import italian

ZIP_SIGNATURE = b"PK\x03\x04"

_MARKS = (  # UTF-32 first: its little-endian mark begins like UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"\xd0\xcf\x11\xe0", "un file di Excel 97-2003 (.xls), un vecchio documento di Word o un file con password"),
    (b"%PDF", "un PDF"),
    (b"{\\rtf", "un documento RTF"),
    (ZIP_SIGNATURE, "un archivio compresso o un documento di Office"),
)
_SAVE_AS = "Salvarlo come testo UTF-8 (in Excel, «CSV UTF-8»)."
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad]")
_UNDECODED = re.compile("[\udc80-\udcff]+")
# What other code pages look like in Windows-1252: undefined bytes, words made of accented letters and signs alone,
# and the Italian accents of MS-DOS and Mac Roman.
_OTHER_CODE_PAGE = re.compile("\ufffd|[¡-ÿ]{4}|ƒ[@-~]|[a-z][ˆ˜Š‰‚Ž]|it…")


def read_bytes(path: str | PathLike[str], limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    path = Path(path)
    name = path.name or str(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "è una cartella" if stat.S_ISDIR(status.st_mode) else "non è un file ordinario"
            raise InputError(f"{what}. Indicare il file da leggere.", name)
        check_size(status.st_size, limit, name)
        return path.read_bytes()
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError(f"il file non esiste in «{path.parent}». Controllare nome ed estensione.", name) from None
    except OSError:
        raise InputError(
            "il file non si può aprire. Chiuderlo negli altri programmi e controllarne percorso e permessi.", name
        ) from None


def check_size(size: int, limit: int, file: str) -> None:
    if size > limit:
        raise InputError(
            f"il contenuto supera il limite di {italian(limit / MEGABYTE)} MB. Controllare che sia il file giusto.",
            file,
        )


def decode(data: bytes, file: str) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252 as text, with no byte-order mark and with \\n for every line end."""
    for signature, kind in _NOT_TEXT:
        if data.startswith(signature):
            raise InputError(f"è {kind}, un formato che non viene letto. Salvare i dati come CSV o .xlsx.", file)
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"il testo {encoding.upper()} è troncato o danneggiato. {_SAVE_AS}", file) from None
    else:
        text = _narrow_text(data, file)
    text = tidy(text).rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise InputError(f"non è un file di testo, oppure è danneggiato. {_SAVE_AS}", file)
    return text


def tidy(text: str) -> str:
    """Text with \\n for every line end, composed accents and no invisible marks."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def quoted(text: str) -> str:
    """A user's text inside a one-line message."""
    text = " ".join(text.split())
    return f"«{text}»" if len(text) <= 60 else f"«{text[:57]}…»"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow_text(data: bytes, file: str) -> str:
    """UTF-8, with Windows-1252 wherever it is not: a file edited in two programs may hold both."""
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "surrogateescape")
    if _UNDECODED.sub("", text).isascii() or b"\xc3" not in data:
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    else:
        text = _UNDECODED.sub(lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text)
    if not _CONTROL.search(text.rstrip("\x00\x1a")) and (garbled := _OTHER_CODE_PAGE.search(text)):
        line = tidy(text[: garbled.start()]).count("\n") + 1
        raise InputError(f"la codifica dei caratteri non è UTF-8 né Windows-1252. {_SAVE_AS}", file, f"riga {line}")
    return text
