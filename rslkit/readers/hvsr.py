"""An H/V curve: Geopsy's .hv, Grilla's text export, or a table of frequencies and ratios."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from rslkit.readers import limits
from rslkit.readers.numbers import to_number
from rslkit.readers.table import Field, Quantity, Row, Source, Table, make_table, read_numbers, read_table
from rslkit.readers.table.grid import Pasted, Stored, read_grids
from rslkit.readers.table.headings import words
from rslkit.readers.text import decode, read_bytes
from rslkit.soil.hvsr import HvCurve
from rslkit.units import Array, italian

_FIELDS = {
    "frequency": Field("Frequenza", "f|freq|frequenz[ae]|frequency"),
    "mean": Field("H/V", "h ?v(?:sr)?|average|mean|medi[ao]|ampiezza|amplitude|rapporto|ratio"),
    "lower": Field("Min", "(?:h ?v )?(?:min|minimo|lower|inferiore)"),
    "upper": Field("Max", "(?:h ?v )?(?:max|massimo|upper|superiore)"),
    "deviation": Field("Dev. std.", "std(?: dev)?|dev(?:iazione)? (?:std?|standard)|sigma"),
}
_FREQUENCY = Quantity("la frequenza", {"Hz": 1.0}, 0, 5000, "1,5")
_RATIO = Quantity("il rapporto H/V", {"-": 1.0}, 0, 1000, "2,5")
_GRILLA = "freq h v std dev 95"  # its headings are aligned with spaces over columns set off by tabs
_LOGGED_LENGTH = re.compile(r"(?m)^WINDOW_M(?:IN|AX)_LENGTH ?\(s\) ?= ?(\S+)")


def read_hvsr(source: Source) -> HvCurve:
    """The length of Geopsy's windows is taken from the .log file of the same name, if there is one."""
    table = _table(source)
    rows = [row for row in table.rows if row["mean"].measure(_RATIO, "-") > 0]  # Grilla pads with zeros
    if len(rows) < 3:
        raise table.error("la curva H/V ha meno di tre punti. Controllare che il file sia completo.")
    frequencies = np.array([row["frequency"].measure(_FREQUENCY) for row in rows])
    _require(np.diff(frequencies) > 0, rows[1:], "la frequenza non supera la precedente. Ordinare le righe.")
    mean = _ratios(rows, "mean")
    lower = upper = None
    if "lower" in table and "upper" in table:
        lower, upper = _ratios(rows, "lower"), _ratios(rows, "upper")
        _require((lower <= mean) & (mean <= upper), rows, "la media non sta tra Min e Max. Controllare le colonne.")
    elif "deviation" in table:
        deviation = _ratios(rows, "deviation")
        lower, upper = np.maximum(mean - deviation, 0.0), mean + deviation
    f0, scatter, windows = (
        _stated(table, label) for label in ("f0 from average", "f0 from windows", "number of windows")
    )
    if f0 and not frequencies[0] <= f0[0] <= frequencies[-1]:
        raise table.error(f"f0 ({italian(f0[0])} Hz) è fuori dalla curva. Controllare che il file sia completo.")
    return HvCurve(
        frequencies,
        mean,
        lower,
        upper,
        f0=f0[0] if f0 else None,
        sigma_f=abs(scatter[2] - scatter[1]) / 2 if len(scatter) == 3 else None,  # mean, mean - σ, mean + σ
        windows=int(windows[0]) if windows and windows[0] >= 1 else None,
        window_length=_logged_length(source) if windows else None,
        file=table.file,
    )


def _table(source: Source) -> Table:
    lines = next(read_grids(source)).lines[: limits.TITLE_ROWS]
    grilla = any(words(" ".join(cells)).startswith(_GRILLA) for _, cells in lines if not cells[0][:1].isdigit())
    headless = bool(lines) and all(to_number(text) is not None for text in filter(None, lines[0][1]))
    bare = read_numbers(source) if grilla or headless else None
    if bare is None or not (grilla or len(bare.columns) == 2):
        return read_table(source, _FIELDS, ["frequency", "mean"])
    columns = [replace(c, key=key) for c, key in zip(bare.columns, ("frequency", "mean", "deviation"), strict=False)]
    return make_table(bare.grid, columns, [(row.number, row.texts) for row in bare.rows], bare.titles, bare.heading_row)


def _ratios(rows: list[Row], key: str) -> Array:
    return np.array([row[key].measure(_RATIO, "-") for row in rows])


def _require(sound: np.ndarray, rows: list[Row], cause: str) -> None:
    if not sound.all():
        raise rows[int(sound.argmin())].error(cause)


def _stated(table: Table, label: str) -> list[float]:
    """The numbers after a label in Geopsy's heading: "# f0 from average  0.7"."""
    for _, cells in table.titles:
        if match := re.fullmatch(rf"(?i)\W*{label}[\s=]+([\d\s.,e+-]+)", " ".join(cells)):
            numbers = [to_number(text) for text in match[1].split()]
            return [] if None in numbers else [number for number in numbers if number]
    return []


def _logged_length(source: Source) -> float | None:
    if isinstance(source, Pasted | Stored) or not (log := Path(source).with_suffix(".log")).is_file():
        return None
    lengths = {
        to_number(text) for text in _LOGGED_LENGTH.findall(decode(read_bytes(log, limits.TABLE_BYTES), log.name))
    }
    length = lengths.pop() if len(lengths) == 1 else None
    return length if length and length > 0 else None
