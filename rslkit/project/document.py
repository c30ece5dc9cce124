"""The text of a TOML file as people save it, its values, and the line on which a key stands."""

import re
import tomllib
from pathlib import Path
from typing import Any

from rslkit.errors import InputError
from rslkit.readers.text import decode, read_bytes

Key = tuple[str | int, ...]

_SIZE_LIMIT = 1 << 20
_PATH_KEYS = (
    "logo|introduction|site|geology|surveys|conclusions|appendix|zone_list|history|SL[ODVC]|library|record_list|"
    "exclude|keep|file|layers|curves|geotechnics|section"
)
_STRING = r'"[^"\n]*"'
_PATHS = re.compile(rf"""\b(?:{_PATH_KEYS})[ \t]*=[ \t]*(?:{_STRING}|\[(?:\s|,|{_STRING})*\])""")
_TABLE = re.compile(r"\s*(\[\[?)\s*([\w. \"'-]+?)\s*\]\]?\s*(?:#.*)?$")
_ASSIGNMENT = re.compile(r"\s*([\w. \"'-]+?)\s*=")
_SYNTAX_HINTS = (
    (r"[“”‘’«»]", 'le virgolette tipografiche non sono ammesse. Usare le virgolette dritte (")'),
    (r"""=\s*["']?[NE]?\s*\d+\s*°""", "i gradi sessagesimali vanno fra tre apici, per esempio '''43° 07' 20.8\"'''"),
    (r"=\s*-?\d+,\d|\[.*\b\d+,0\d", "in questo file i decimali si scrivono con il punto, per esempio 0.55"),
    (r'".*\\', "fra virgolette la barra rovescia va raddoppiata, oppure sostituita con /"),
    (r"=\s*(?i:true|false|vero|falso|s[iì]|no)\s*(#.*)?$", "scrivere true oppure false, in minuscolo"),
    (r"=\s*[^\W\d]", 'un testo va fra virgolette, per esempio use_class = "III"'),
)


def read_toml_text(file: Path) -> str:
    """The file as valid TOML would have it: decoded, with Windows paths and coordinates in seconds of arc mended."""
    text = decode(read_bytes(file, _SIZE_LIMIT), file.name)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(r"(?m)^([^\"'#\n]*)", lambda match: match[1].replace("\xa0", " "), text)
    text = re.sub(r"""(?m)^(\s*(?:latitude|longitude)\s*=\s*"[^"\n]*\d\s*)"(\s*[NE]?\s*")""", r"\1″\2", text)
    return _PATHS.sub(lambda match: re.sub(_STRING, _forward_slashes, match[0]), text)


def _forward_slashes(string: re.Match[str]) -> str:
    """In "dati\\nuovo.csv" a Windows user means a folder, where TOML would read a line break."""
    text = string[0]
    escaped = all(len(run) % 2 == 0 for run in re.findall(r"\\+", text))
    if escaped and re.search(r"\\\\u[0-9a-fA-F]{4}", text) is None:
        return text.replace("\\\\", "/")
    return text if escaped else text.replace("\\", "/")


def parse_toml(text: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("le parentesi sono annidate troppo a fondo.", file) from None
    except ValueError as error:
        lines = text.split("\n")
        found = re.search(r"line (\d+)", str(error))
        number = int(found[1]) if found else len(text.rstrip().split("\n"))
        line = lines[number - 1].strip()
        if "overwrite" in str(error) or "twice" in str(error):
            cause = "la chiave o la sezione compare due volte. Lasciarne una sola"
        else:
            hints = (hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line))
            cause = next(hints, "controllare virgolette, parentesi e la forma chiave = valore")
        raise InputError(f"«{line[:80]}» non si legge: {cause}.", file, f"riga {number}") from None


def dotted(key: Key) -> str:
    """`("profiles", 0, "name")` as `profiles[0].name`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


def split_key(text: str) -> Key:
    """`profiles[0].name` or `profiles.0.name` as `("profiles", 0, "name")`."""
    parts = (part.strip(" \"'") for part in re.split(r"[.\[\]]+", text.strip()) if part)
    return tuple(int(part) if part.isdecimal() else part for part in parts)


def line_of(text: str, key: Key) -> int | None:
    """The line that sets `key`, or else the one that opens the nearest table around it."""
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
            lines.setdefault(table + split_key(assignment[1]), number)
    return next((lines[key[:length]] for length in range(len(key), 0, -1) if key[:length] in lines), None)
