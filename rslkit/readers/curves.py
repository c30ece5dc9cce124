"""Modulus reduction and damping curves: one long table, or columns of strain, G/Gmax and damping."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from rslkit.errors import InputError
from rslkit.readers import limits
from rslkit.readers.numbers import to_number
from rslkit.readers.table import Cell, Column, Field, Quantity, Source, Table, read_tables
from rslkit.readers.table.headings import parse_heading, words
from rslkit.readers.text import quoted
from rslkit.soil.curves import DAMPING_LIMIT, Curve
from rslkit.units import PERCENT, Array, italian

DAMPING = Quantity("lo smorzamento", {"%": 1 / PERCENT, "-": 1.0}, 0, DAMPING_LIMIT * PERCENT, "5")
DAMPING_NAMES = "(?:rapporto |fattore )?smorzamento|smorz|damping(?: ratio)?|damp|d|xi"

_STRAIN = Quantity("la deformazione", {"%": 1 / PERCENT, "-": 1.0}, 1e-8, 100, "0,001")
_MODULUS = Quantity("G/Gmax", {"-": 1.0, "%": 1 / PERCENT}, 1e-6, 1.2, "0,85")
_NAMES = {
    "modulus": "g ?g ?(?:max|0|o)|modul(?:us|o)(?: ratio| reduction| taglio| normalizzato)*",
    "damping": DAMPING_NAMES,
    "strain": "(?:shear )?strain|deformazion[ei](?: (?:a )?taglio)?|def|gamma",
}
_WORDS = {key: re.compile(rf"\b(?:{names})\b") for key, names in _NAMES.items()}
_LABELS = {"modulus": "G/Gmax", "damping": "Smorzamento", "strain": "Deformazione"}
_FIELDS = {
    "curve": Field("Curva", "curv[ae]|nome|name|materiale?|terreno|soil|litotipo"),
    "property": Field("Proprietà", "property|proprieta|grandezza|tipo|type"),
    "value": Field("Valore", "value|valore"),
    # A heading may carry its curve's name: "G/Gmax argilla".
    **{
        key: Field(_LABELS[key], f"(?:.+ )?(?:{_NAMES[key]})(?: .+)?", True) for key in ("modulus", "strain", "damping")
    },
}
_FILE_PREFIX = re.compile(r"^curv(?:es?|a)(?:[\s_-]+|$)", re.IGNORECASE)
# No soil loses half its stiffness outside these strains; a curve that does has its strains in the other unit.
_HALF_MODULUS_STRAINS = (3e-5, 3e-2)


@dataclass(frozen=True)
class _Point:
    curve: str
    kind: str  # "modulus" or "damping"
    strain: Cell
    value: Cell
    unit: str | None = None  # of the value, as its property's name states it


def read_curves(source: Source) -> dict[str, Curve]:
    """Every curve of a file, by name. A lone curve with no name takes that of its sheet or file."""
    curves: dict[str, Curve] = {}
    for table in read_tables(source, _FIELDS, ["strain", "modulus|value"]):
        groups: dict[str, list[_Point]] = {}
        for point in _long(table) if "value" in table else _side_by_side(table):
            groups.setdefault(words(point.curve), []).append(point)
        if not groups:
            raise table.error("sotto le intestazioni non ci sono dati. Aggiungere i punti delle curve.")
        if len(curves) + len(groups) > limits.CURVES:
            raise InputError(f"ha più di {limits.CURVES} curve, il limite. Lasciare quelle che servono.", table.file)
        if twice := groups.keys() & set(map(words, curves)):
            name = quoted(groups[min(twice)][0].curve)
            raise table.error(f"la curva {name} compare in due fogli. Rinominarne una.")
        curves |= {curve.name: curve for curve in map(_curve, groups.values())}
    return curves


def _long(table: Table) -> Iterator[_Point]:
    if "property" not in table:
        raise table.error("manca la colonna «property», che distingue modulus_ratio da damping_pct. Aggiungerla.")
    name, label = _default_name(table), ""
    # One column holds ratios and percentages, so a "(-)" in its heading says nothing of either.
    values = table.columns_of("value")[0]
    if values.heading.unit == "-":
        values = replace(values, heading=replace(values.heading, unit=None))
    for row in table.rows:
        name, label = row["curve"].text or name, row["property"].text or label
        heading = parse_heading(label)
        kind = next((key for key in ("modulus", "damping") if _WORDS[key].search(heading.name)), None)
        if kind is None:
            raise row["property"].error(f"{quoted(label)} non è una proprietà. Scrivere modulus_ratio o damping_pct.")
        yield _Point(name, kind, row["strain"], row[values], heading.unit)


def _side_by_side(table: Table) -> Iterator[_Point]:
    """Each column of values goes with the nearest column of strains on its left."""
    strains = table.columns_of("strain")
    moduli = [column for column in table.columns_of("modulus") if column.heading.unit not in ("kPa", "MPa")]
    several = len(moduli) > 1
    headers = {row.number: text for row in table.rows if (text := _lone_text(row.texts))}  # curves one under another
    taken = set()
    for column in (*moduli, *table.columns_of("damping")):
        strain = next((c for c in reversed(strains) if c.index < column.index), strains[0])
        name = _title(table) if headers else _default_name(table)
        if several:
            name = _name_in(column) or table.title_over(column) or _name_in(strain)
        if not name or (column.key, name) in taken:
            cause = "non si capisce a quale curva appartiene. Aggiungere il nome, per esempio «G/Gmax argilla»."
            raise table.error(cause, column)
        taken.add((column.key, name))
        for row in table.rows:
            name = headers.get(row.number) or row["curve"].text or name
            if row.number not in headers and not row[column].blank:
                yield _Point(name, str(column.key), row[strain], row[column])


def _lone_text(texts: Sequence[str]) -> str:
    filled = list(filter(None, texts))
    return filled[0] if len(filled) == 1 and to_number(filled[0]) is None else ""


def _title(table: Table) -> str:
    return " ".join(filter(None, table.titles[-1][1])) if table.titles else ""


def _default_name(table: Table) -> str:
    stem = PurePath(table.file).stem
    return table.grid.sheet or _FILE_PREFIX.sub("", stem) or _title(table) or stem


def _name_in(column: Column) -> str:
    """What a heading says beside its quantity and unit, as it is written."""
    rest = _WORDS[str(column.key)].sub("", column.heading.name, count=1).split() + column.heading.remark.split()
    tokens = re.split(r"[\s_()\[\]]+", column.heading.text)
    return " ".join(token for token in tokens if words(token) and set(words(token).split()) <= set(rest))


def _curve(points: Sequence[_Point]) -> Curve:
    name = " ".join(points[0].curve.split())
    modulus, damping = ([point for point in points if point.kind == kind] for kind in ("modulus", "damping"))
    if not modulus or not damping:
        absent = "dello smorzamento" if modulus else "di G/Gmax"
        raise points[0].value.error(f"alla curva {quoted(name)} mancano i valori {absent}. Aggiungerli.")
    ratios = [point.value.measure(_MODULUS, point.unit or "-") for point in modulus]
    curve = Curve(name, _strains(modulus), np.array(ratios), _strains(damping), _dampings(damping, min(ratios)))
    if ratios[-1] > ratios[0] + 0.05:
        raise modulus[-1].value.error("G/Gmax cresce con la deformazione, invece di calare. Controllare le colonne.")
    least, most = _HALF_MODULUS_STRAINS
    if min(ratios) < 0.5 and not curve.modulus_at(least) >= 0.5 >= curve.modulus_at(most) and ratios[0] > 0.5:
        halved = next(point for point, ratio in zip(modulus, ratios, strict=True) if ratio < 0.5)
        raise halved.strain.error(
            f"nessun terreno dimezza G a questa deformazione (di norma tra {italian(least * PERCENT)} e "
            f"{italian(most * PERCENT)} %). Controllare se le deformazioni sono frazioni «(-)» o percentuali «(%)»."
        )
    return curve


def _strains(points: Sequence[_Point]) -> Array:
    cells = [point.strain for point in points]
    strains = [cell.measure(_STRAIN, "%") for cell in cells]
    if max(strains) * PERCENT < 1 and (bare := next((cell for cell in cells if cell.unit is None), None)):
        raise _fraction_or_percent(bare, "le deformazioni sono frazioni o percentuali")
    for cell, (before, after) in zip(cells[1:], pairwise(strains), strict=True):
        if after <= before:
            raise cell.error(
                f"{quoted(cell.text)} non supera la deformazione precedente della curva {quoted(points[0].curve)}. "
                "Scrivere i punti per deformazioni crescenti, senza ripetizioni."
            )
    return np.array(strains)


def _dampings(points: Sequence[_Point], least_ratio: float) -> Array:
    values = np.array([point.value.measure(DAMPING, point.unit or "%") for point in points])
    peak = points[int(values.argmax())]
    if 0 < values.max() * PERCENT <= DAMPING_LIMIT:
        if not (peak.value.unit or peak.unit):
            raise _fraction_or_percent(peak.value, "lo smorzamento è una frazione o una percentuale")
        if least_ratio < 0.8:
            raise peak.value.error(
                f"lo smorzamento non supera {italian(values.max() * PERCENT)} %, troppo poco per un terreno che "
                "perde rigidezza. Se è una frazione, moltiplicarlo per 100."
            )
    return values


def _fraction_or_percent(cell: Cell, question: str) -> InputError:
    return cell.error(f"non si capisce se {question}. Aggiungere al nome «(%)» oppure, per le frazioni, «(-)».")
