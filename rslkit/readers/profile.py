"""A soil profile: one row a layer, from the top down, the last being the half-space."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from rslkit.errors import InputError
from rslkit.readers import layering, limits
from rslkit.readers.curves import DAMPING, DAMPING_NAMES, read_curves
from rslkit.readers.numbers import to_number
from rslkit.readers.table import Cell, Field, Quantity, Row, Source, Table, read_tables
from rslkit.readers.table.headings import words
from rslkit.readers.text import quoted
from rslkit.soil.catalogue import curve_names, find_curve
from rslkit.soil.curves import SoilCurve
from rslkit.soil.profile import Layer, Profile
from rslkit.units import GRAVITY, PERCENT, italian

NOMINAL_UNIT_WEIGHT = 20.0  # kN/m³: fills the layers of a velocity model that gives none; Vs,eq does not depend on it

FIELDS = {
    **layering.FIELDS,
    "vs": Field(
        "Vs",
        "vsi?|v s|vsh|vel(?:ocita)?(?: (?:delle )?onde)?(?: s| sh| taglio)?|(?:(?:shear|s)(?: wave)? )?velocity",
    ),
    "weight": Field(
        "Peso di volume",
        "peso(?: per)?(?: unita)? vol(?:ume)?(?: naturale)?|peso(?: specifico| unitario)?|p vol|"
        "(?:total )?unit (?:weight|wt)|weight|gamma(?: n| nat| t)?",
    ),
    "density": Field("Densità", "densita|density|massa volumica|rho"),
    "curve": Field(
        "Curva", "curv[ae](?: decadimento| degrado| degradazione)?|curves|curve name|nome curva|(?:soil )?model|modello"
    ),
    "damping": Field("Smorzamento", f"(?:{DAMPING_NAMES}|d0|dmin)(?: iniziale| minimo)?|(?:initial|minimum) damping"),
    "description": Field("Descrizione", "descrizione|description|descr"),
    "material": Field(
        "Litologia",
        "litologia|litotipo|lithology|materiale?|terreno|soil(?: type)?|unita?(?: geotecnica)?|nome|name|formazione",
        repeats=True,
    ),
    "label": Field("Strato", "strato|sismostrato|layer", repeats=True),
    "pi": Field("IP", "pi|ip|indice plasticita|plasticity index"),
    "ocr": Field("OCR", "ocr"),
    "profile": Field("Microzona", "microzon[ae]|profil[oe]|zon[ae]|mops|verticale"),
}
_SPELLINGS = {"curve": ("curva", "curve"), "damping": ("smorzamento", "damping")}
_VS = Quantity("la velocità", {"m/s": 1.0, "km/s": 1000.0, "ft/s": 0.3048}, 20, 5000, "250")
_WEIGHT = Quantity(
    "il peso di volume",
    {
        "kN/m3": 1.0,
        "g/cm3": GRAVITY,
        "kg/m3": GRAVITY / 1000,
        "N/m3": 0.001,
        "pcf": 0.45359237 * 9.80665 / 304.8**3 * 1e6,
    },
    8,
    35,
    "19,5",
)
_USUAL_VS = (70.0, 3500.0)  # m/s
_USUAL_WEIGHT = (12.0, 28.0)  # kN/m³
_FRACTION_LIKE = 0.3  # a damping under this, in percent, was more likely meant as a fraction
_LINEAR = re.compile(
    r"(?:linear[e]?|elastic[oa]?|nessuna|none|no|semispazio|half space|smorzamento costante|constant damping| )+"
)


def read_profile(
    source: Source,
    curves: Source | Mapping[str, SoilCurve] | None = None,
    *,
    water_table: float | None = None,
    name: str = "",
) -> Profile:
    """Read a table of layers, whose curve names are looked up in `curves` and then among the built-in ones.

    `name` chooses among the profiles of a file that holds several, by sheet or by a `Microzona` column.
    """
    rows = _rows(source, ["vs", "weight|density"], name)
    own = {} if curves is None else curves if isinstance(curves, Mapping) else read_curves(curves)
    return _profile(rows, lambda row: _curve(row, own), water_table)


def read_layers(source: Source) -> Profile:
    """As `read_profile`, leaving the curves out, so that their file is not needed."""
    return _profile(_rows(source, ["vs", "weight|density"], ""), lambda row: None, None)


def _profile(rows: Sequence[Row], curve_of: Callable[[Row], SoilCurve | None], water_table: float | None) -> Profile:
    warnings: list[str] = []
    layers = _layers(rows, warnings)
    dampings = _dampings([row for row, _ in layers], warnings)
    return Profile(
        tuple(
            Layer(thickness, _vs(row, warnings), _weight(row, warnings), curve_of(row), damping, _description(row))
            for (row, thickness), damping in zip(layers, dampings, strict=True)
        ),
        water_table,
        tuple(warnings),
        rows[0].grid.file,
    )


def read_velocities(source: Source, *, name: str = "") -> Profile:
    """Read a survey's velocity model. Curves and damping are ignored; a missing unit weight is the nominal one."""
    rows = _rows(source, ["vs"], name)
    warnings: list[str] = []
    layers = []
    for row, thickness in _layers(rows, warnings):
        weight = NOMINAL_UNIT_WEIGHT if row["weight"].blank and row["density"].blank else _weight(row, warnings)
        layers.append(Layer(thickness, _vs(row, warnings), weight, description=_description(row)))
    return Profile(tuple(layers), None, tuple(warnings), rows[0].grid.file)


def _rows(source: Source, required: Sequence[str], name: str) -> list[Row]:
    profiles: dict[str, list[Row]] = {}
    for table in read_tables(source, FIELDS, ["thickness|depth|top|bottom", *required]):
        if "weight|density" in required:
            _refuse_misspelt(table)
        label = table.grid.sheet
        for row in table.rows:
            label = row["profile"].text or label
            profiles.setdefault(label, []).append(row)
    chosen = [rows for label, rows in profiles.items() if len(profiles) == 1 or (name and words(label) == words(name))]
    if len(chosen) != 1:
        raise InputError(
            f"contiene più profili ({', '.join(map(quoted, list(profiles)[:8]))}). "
            "Lasciarne uno solo, oppure dare al profilo dello studio uno di questi nomi.",
            table.file,
        )
    if len(chosen[0]) > limits.LAYERS:
        raise InputError(f"ha più di {limits.LAYERS} strati, il limite per un profilo. Accorparli.", table.file)
    return chosen[0]


def _refuse_misspelt(table: Table) -> None:
    """Passing over a column of curves would make the analysis linear without a word."""
    for key, spellings in _SPELLINGS.items():
        for column in () if key in table else table.columns_of(None):
            if any(difflib.get_close_matches(word, spellings, cutoff=0.8) for word in column.heading.name.split()):
                raise table.error(
                    f"il nome non è riconosciuto. Forse si intendeva {quoted(FIELDS[key].label)}.", column
                )


def _layers(rows: Sequence[Row], warnings: list[str]) -> list[tuple[Row, float]]:
    return [pair for pair in zip(rows, layering.thicknesses(rows, warnings), strict=True) if pair[1] > 0]


def _vs(row: Row, warnings: list[str]) -> float:
    return _flagged(row["vs"].measure(_VS), _USUAL_VS, "Vs di {} m/s", row, warnings)


def _weight(row: Row, warnings: list[str]) -> float:
    cell, unit = row["weight"], None
    if cell.blank and "density" in row.keyed:
        cell = row["density"]
        value = to_number(cell.text) or 0.0  # the units of density are a thousand apart, so the value tells which
        unit = next((unit for unit in ("g/cm3", "kg/m3") if _WEIGHT.admits(value, unit)), None)
    return _flagged(cell.measure(_WEIGHT, unit), _USUAL_WEIGHT, "peso di volume di {} kN/m³", row, warnings)


def _flagged(value: float, usual: tuple[float, float], what: str, row: Row, warnings: list[str]) -> float:
    if not usual[0] <= value <= usual[1]:
        warnings.append(
            f"Valore insolito alla riga {row.number}: {what.format(italian(value))} "
            f"(di norma da {italian(usual[0])} a {italian(usual[1])})."
        )
    return value


def _dampings(rows: Sequence[Row], warnings: list[str]) -> list[float | None]:
    cells = [row["damping"] for row in rows]
    values = [None if cell.blank else cell.measure(DAMPING) for cell in cells]
    largest, cell = max(zip((value or 0.0 for value in values), cells, strict=True), key=lambda pair: pair[0])
    if 0 < largest * PERCENT < _FRACTION_LIKE:
        if cell.unit is None:
            raise cell.error(
                f"{quoted(cell.text)} è ambiguo: può essere una frazione o una percentuale. "
                "Scrivere nell'intestazione «Smorzamento (%)» oppure «Smorzamento (-)»."
            )
        warnings.append(
            f"Lo smorzamento non supera {italian(largest * PERCENT)} %: controllare che non sia scritto come frazione."
        )
    return values


def _description(row: Row) -> str:
    texts = (row[key].text for key in ("description", "material", "label"))
    return next((" ".join(text.split()) for text in texts if text and to_number(text) is None), "")


def _curve(row: Row, own: Mapping[str, SoilCurve]) -> SoilCurve | None:
    cell = row["curve"]
    if cell.text in own:
        return own[cell.text]
    if cell.blank:
        return None
    folded = words(cell.text)
    if curve := next((curve for name, curve in own.items() if words(name) == folded), None):
        return curve
    if _LINEAR.fullmatch(folded):
        return None
    return _built_in(cell, row, own)


def _built_in(cell: Cell, row: Row, own: Mapping[str, SoilCurve]) -> SoilCurve:
    """A model's parameters may stand in its name or in columns of their own."""
    names = [unicodedata.normalize("NFKC", cell.text)]
    for key in ("pi", "ocr"):
        if not row[key].blank and not re.search(rf"\b(?:{key}|{key[::-1]})(?![a-z])", words(cell.text)):
            names.append(f"{names[-1]} {key.upper()}={row[key].number():g}")
    fault = None
    for name in reversed(names):
        try:
            if curve := find_curve(name):
                return curve
        except InputError as error:
            fault = fault or error.cause
    if fault:
        raise cell.error(fault)
    known = {words(name): name for name in (*curve_names(), *own)}
    if nearest := difflib.get_close_matches(words(names[-1]), known, n=1, cutoff=0.5):
        remedy = f"Forse si intendeva {quoted(known[nearest[0]])}."
    elif own:
        remedy = f"Il file delle curve ha: {', '.join(map(quoted, list(own)[:8]))}."
    else:
        remedy = f"Indicare un file di curve («curves») o una curva del programma, come {quoted(curve_names()[0])}."
    raise cell.error(f"la curva {quoted(names[-1])} non esiste. {remedy}")
