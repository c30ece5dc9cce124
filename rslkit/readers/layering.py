"""The thickness of each row of a soil profile, from thicknesses, depths or both."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rslkit.readers.numbers import to_number, to_range
from rslkit.readers.table import Cell, Field, Quantity, Row
from rslkit.readers.table.headings import words
from rslkit.readers.table.workbook import Merged
from rslkit.readers.text import quoted
from rslkit.units import italian

_DEPTH_WORD = "(?:profondita|prof|depth|z)"
_TOP = "tetto|top|da|from|iniziale|inizio|superiore|sup"
_BOTTOM = "letto|base|bottom|a|to|fino a|finale|fine|inferiore|inf"
FIELDS = {
    "thickness": Field("Spessore", "spessor[ei]|spess|sp|potenza|thickness|thick|thk|h|hi|dz|dh|δh|δz"),
    "depth": Field("Profondità", f"{_DEPTH_WORD}|intervallo|da a|from to"),
    "top": Field("Tetto", f"(?:{_DEPTH_WORD} (?:to |al )?)?(?:{_TOP})(?: {_DEPTH_WORD})?"),
    "bottom": Field("Letto", f"(?:{_DEPTH_WORD} (?:to |al |alla )?)?(?:{_BOTTOM})(?: {_DEPTH_WORD})?"),
}

_LENGTHS = {"m": 1.0, "cm": 0.01, "km": 1000.0, "ft": 0.3048}
_THICKNESS = Quantity("lo spessore", _LENGTHS, 0, 5000, "4,5")
_DEPTH = Quantity("la profondità", _LENGTHS, -20_000, 20_000, "4,5")  # some write depths as negative levels
_ENDLESS = re.compile(
    r"\+?(?:inf(?:init[oy]|inite)?|oo|indef(?:inito)?|(?:oltre|over) .*|semi ?spazio|half ?space|bedrock|substrato)"
)
_OPEN_RANGE = re.compile(
    r"(?:[>≥]=?|oltre|over|da|from)?\s*([\d.,]+)\s*(?:m\s*)?(?:\+|[-–÷]\D*|in poi)?", re.IGNORECASE
)
_ROUNDING = 0.151  # m: two depths and a thickness, each printed to a decimetre


def thicknesses(rows: Sequence[Row], warnings: list[str]) -> list[float]:
    """One for each row: zero for a layer that was removed, infinite for the last."""
    tops, bottoms = _depths(rows, warnings)
    stated = "thickness" in rows[0].keyed
    given = [_length(row["thickness"], _THICKNESS) for row in rows]
    result = []
    for index, row in enumerate(rows):
        top, bottom = tops[index], bottoms[index]
        spanned = None if top is None or bottom is None else round(bottom - top, 9)
        thickness = spanned if given[index] is None else given[index]
        if row is rows[-1]:
            break
        if thickness is None or thickness == math.inf:
            cause = "solo l'ultima riga, il semispazio, può essere senza spessore. Indicare spessore o profondità."
            raise row["thickness"].error(cause) if stated else row.error(cause)
        if thickness < 0:
            raise row.error("le profondità non crescono verso il basso. Ordinare gli strati dall'alto.")
        if spanned is not None and abs(spanned - thickness) > _ROUNDING:
            raise row["thickness"].error(
                f"lo spessore è {italian(thickness)} m, ma dalle profondità risulta {italian(spanned)} m. "
                "Correggere l'uno o le altre."
            )
        result.append(thickness)
    if thickness is not None and 0 < thickness < math.inf:
        warnings.append(
            f"L'ultimo strato (riga {rows[-1].number}) è preso come semispazio: "
            f"il suo spessore di {italian(thickness)} m non è usato."
        )
    return [*result, math.inf]


def _length(cell: Cell, quantity: Quantity) -> float | None:
    if cell.blank:
        return None
    # Windows-1252 has no ∞, and Excel saves a question mark in its place.
    if cell.text.lstrip("+")[:1] in ("∞", ">", "≥", "?") or _ENDLESS.fullmatch(words(cell.text)):
        return math.inf
    if isinstance(cell.text, Merged):
        raise cell.error("la cella è unita con un'altra. Separarle e scrivere il valore di ogni strato.")
    return abs(cell.measure(quantity))


def _depths(rows: Sequence[Row], warnings: list[str]) -> tuple[list[float | None], list[float | None]]:
    """The top and bottom of each row, where the table gives them."""
    tops = [_top(row["top"]) for row in rows]
    bottoms = [_length(row["bottom"], _DEPTH) for row in rows]
    keys = rows[0].keyed.keys()
    if "depth" in keys and not keys >= {"top", "bottom"}:
        cells = [row["depth"] for row in rows]
        if any(to_range(cell.text.removesuffix("m")) for cell in cells):
            tops, bottoms = (list(ends) for ends in zip(*map(_interval, cells), strict=True))
        elif "top" in keys or ("bottom" not in keys and not _are_tops(cells, rows, warnings)):
            bottoms = [_length(cell, _DEPTH) for cell in cells]
        else:
            tops = [_top(cell) for cell in cells]
    if tops[0]:
        raise rows[0].error(
            f"il primo strato comincia a {italian(tops[0])} m. Il profilo parte dal piano campagna, a 0 m: "
            "per il piano di posa si usa «reference_depth»."
        )
    tops[0] = 0.0
    for index, (above, below) in enumerate(zip(bottoms, tops[1:], strict=False), 1):
        if above == math.inf:
            continue
        if above is not None and below is not None and abs(above - below) > 1e-6:
            raise rows[index].error(
                f"lo strato comincia a {italian(below)} m, ma quello sopra finisce a {italian(above)} m. "
                "Correggere le profondità."
            )
        bottoms[index - 1] = tops[index] = below if above is None else above
    return tops, bottoms


def _top(cell: Cell) -> float | None:
    """ ">30" as the top of the half-space is 30."""
    cell.refuse_date()
    match = _OPEN_RANGE.fullmatch(cell.text) if to_number(cell.text) is None else None
    top = _length(replace(cell, text=match[1]) if match else cell, _DEPTH)
    return None if top == math.inf else top


def _interval(cell: Cell) -> tuple[float | None, float | None]:
    if ends := to_range(cell.text.removesuffix("m")):
        top, bottom = (_length(replace(cell, text=f"{end:.10f}"), _DEPTH) for end in ends)
        return top, bottom
    return _top(cell), None


def _are_tops(cells: Sequence[Cell], rows: Sequence[Row], warnings: list[str]) -> bool:
    """Whether a column that says only "depth" holds the layers' tops or their bottoms."""
    depths = [_length(cell, _DEPTH) for cell in cells]
    last_is_open = depths[-1] in (None, math.inf)
    if "thickness" in rows[0].keyed:
        first = next(
            ((d, h) for d, row in zip(depths, rows, strict=True) if (h := _length(row["thickness"], _THICKNESS))), None
        )
        return first is None or not first[0]
    if depths[0]:
        if not last_is_open and len(cells) > 1:
            warnings.append(f"La colonna {quoted(cells[0].column.heading.text)} è letta come letto di ogni strato.")
        return False
    if (
        last_is_open
        and len(cells) > 1
        and not all(a is not None and b is not None and a < b for a, b in pairwise(map(_top, cells[-2:])))
    ):
        raise cells[0].error(
            "non si capisce se è il tetto o il letto degli strati. Chiamare la colonna «Tetto» o «Letto»."
        )
    return True
