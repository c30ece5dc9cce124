"""The text of a TOML file as people save it, its values, and the line on which a key stands."""

import re
import tomllib
from pathlib import Path
from typing import Any

from rslkit.errors import InputError
from rslkit.readers.limits import MEGABYTE
from rslkit.readers.text import decode, quoted, read_bytes

Key = tuple[str | int, ...]

_SIZE_LIMIT = MEGABYTE
_PATH_KEYS = (
    "logo|introduction|site|geology|surveys|conclusions|appendix|zone_list|history|SL[ODVC]|library|record_list|"
    "exclude|keep|file|layers|curves|geotechnics|section"
)
_STRING = r'"[^"\n]*"'
_FILE_NAME = r'"[^"\n]*\.(?i:csv|tsv|txt|xlsx)"'
_PATHS = re.compile(rf"""\b(?:{_PATH_KEYS})[ \t]*=[ \t]*(?:{_STRING}|\[(?:\s|,|{_STRING})*+\])|=[ \t]*{_FILE_NAME}""")
_MEANT_ESCAPES = re.compile(r"\\\\|\\u[0-9a-fA-F]{4}")
_SEXAGESIMAL = re.compile(
    r"(?m)^([ \t]*(?:site\.)?(?:latitude|longitude)[ \t]*=[ \t]*)([^#=\n]{0,9}[°º˚][^#=\n]*)(?=#|$)"
)
_TABLE = re.compile(r"\s*+(\[\[?)([\w. \"'-]{1,200}+)\]\]?\s*+(?:#.*)?$")
_ASSIGNMENT = re.compile(r"\s*+([\w. \t\"'-]{1,200}+)=")
_SYNTAX_HINTS = (
    (r"[“”‘’«»]", 'le virgolette tipografiche non sono ammesse. Usare le virgolette dritte (")'),
    (r"=\s*-?\d+,\d|\[.*\b\d+,0\d", "in questo file i decimali si scrivono con il punto, per esempio 0.55"),
    (r'".*\\', "fra virgolette la barra rovescia va raddoppiata, oppure sostituita con /"),
    (r"=\s*(?i:true|false|vero|falso|s[iì]|no)\s*(#.*)?$", "scrivere true oppure false, in minuscolo"),
    (r"=\s*[^\W\d]", 'un testo va fra virgolette, per esempio use_class = "III"'),
)


def read_toml_text(file: Path) -> str:
    """The file as valid TOML would have it: decoded, with Windows paths and coordinates in seconds of arc mended."""
    text = decode(read_bytes(file, _SIZE_LIMIT), file.name)
    text = re.sub(r"(?m)^[^\"'#\n]*", lambda match: re.sub(r"[^\S\t]", " ", match[0]), text)  # no-break spaces
    text = _SEXAGESIMAL.sub(_quoted_angle, text)
    return _PATHS.sub(lambda match: re.sub(_STRING, _forward_slashes, match[0]), text)


def _quoted_angle(match: re.Match[str]) -> str:
    """The marks of minutes and seconds are TOML's own quotes, however the user tried to get round that."""
    angle = match[2].replace("\\", "").strip(" \t\"'“”").replace('"', "″")
    return f'{match[1]}"{angle}" '


def _forward_slashes(string: re.Match[str]) -> str:
    """In "dati\\nuovo.csv" a Windows user means a folder, where TOML would read a line break."""
    return string[0].replace("\\", "/") if "\\" in _MEANT_ESCAPES.sub("", string[0]) else string[0]


def parse_toml(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("le parentesi sono annidate troppo a fondo.", file) from None
    except ValueError as error:
        lines = text.split("\n")
        found = re.search(r"line (\d+)", str(error))
        number = int(found[1]) if found else len(text.rstrip().split("\n"))
        line = lines[min(number, len(lines)) - 1].strip()[:500]
        if "overwrite" in str(error) or "twice" in str(error):
            cause = "la chiave o la sezione compare due volte. Lasciarne una sola"
        else:
            hints = (hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line))
            cause = next(hints, "controllare virgolette, parentesi e la forma chiave = valore")
        raise InputError(f"{quoted(line)} non si legge: {cause}.", file, f"riga {number}") from None


def dotted(key: Key) -> str:
    """`("profiles", 0, "name")` as `profiles[0].name`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


def split_key(text: str) -> Key:
    """`profiles[0].name` or `profiles.0.name` as `("profiles", 0, "name")`."""
    parts = (part.strip(" \t\"'") for part in re.split(r"[.\[\]]+", text.strip()) if part)
    return tuple(int(part) if part.isdecimal() and len(part) < 10 else part for part in parts)


def line_of(text: str, key: Key, site: int | None = None) -> int | None:
    """The line that sets `key`, or else opens the nearest table around it; first in the given entry of `[[sites]]`."""
    lines = _lines(text)
    entry: Key = () if site is None else ("sites", site)
    for length in range(len(key), 0, -1):
        part = key[:length]
        for candidate in (entry + part, entry + part[1:] if entry and part[0] == "site" else part, part):
            if candidate in lines:
                return lines[candidate]
    return lines.get(entry)


def _lines(text: str) -> dict[Key, int]:
    lines: dict[Key, int] = {}
    last_entry: dict[Key, int] = {}
    table: Key = ()
    for number, line in enumerate(text.split("\n"), 1):
        if heading := _TABLE.match(line):
            table = ()
            parts = split_key(heading[2])
            for position, part in enumerate(parts, 1):
                table = (*table, part)
                if heading[1] == "[[" and position == len(parts):
                    lines.setdefault(table, number)
                    last_entry[table] = last_entry.get(table, -1) + 1
                if table in last_entry:
                    table = (*table, last_entry[table])
            lines.setdefault(table, number)
        elif assignment := _ASSIGNMENT.match(line):
            parts = split_key(assignment[1])
            for length in range(1, len(parts) + 1):
                lines.setdefault(table + parts[:length], number)
    return lines
