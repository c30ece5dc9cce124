"""The tables that a section may take its lines and its soils from."""

from rslkit.project.section.schema import FARTHEST, MOST_POINTS
from rslkit.readers.numbers import doubtful_mark
from rslkit.readers.table import Cell, Field, Quantity, Source, read_table
from rslkit.readers.table.workbook import Numeral
from rslkit.readers.text import quoted
from rslkit.slope.section import Line, Point

_LINE_FIELDS = {
    "line": Field("Linea", "linea|line|superficie|surface|sup"),
    "x": Field("X", "x|ascissa|progressiva|distanza"),
    "y": Field("Y", "y|z|ordinata|quota|elevation"),
}
_COORDINATE = Quantity("la coordinata", {"m": 1.0}, -FARTHEST, FARTHEST, "12,5")

_DEGREES = "(?: (?:deg|gradi))?"
_WEIGHT = "peso volume|unit weight|gamm?a?"
_WEIGHT_UNITS = {"kN/m3": 1.0}
_STRESS_UNITS = {"kPa": 1.0, "MPa": 1000.0}
_SOILS = {
    "saturated_unit_weight": (
        Field("Peso di volume saturo", f"(?:{_WEIGHT}) ?sat(?:uro)?|saturated unit weight"),
        Quantity("il peso di volume saturo", _WEIGHT_UNITS, 5, 35, "20,5"),
    ),
    "unit_weight": (Field("Peso di volume", _WEIGHT), Quantity("il peso di volume", _WEIGHT_UNITS, 5, 35, "19,5")),
    "undrained_strength": (
        Field("cu", "c ?u|s ?u|coesione non drenata|resistenza non drenata|undrained strength"),
        Quantity("la resistenza non drenata", _STRESS_UNITS, 0, 100_000, "80"),
    ),
    "cohesion": (
        Field("c'", "c|coesione(?: efficace)?|cohesion"),
        Quantity("la coesione", _STRESS_UNITS, 0, 100_000, "10"),
    ),
    "friction_angle": (
        Field("φ'", f"(?:phi|fi|angolo (?:d )?attrito|friction angle){_DEGREES}"),
        Quantity("l'angolo di attrito", {"gradi": 1.0}, 0, 60, "25"),
    ),
    "ru": (Field("ru", "r ?u"), Quantity("il rapporto ru", {"-": 1.0}, 0, 0.99, "0,25")),
}
_NAME = Field("Terreno", "terreno|materiale|material|strato|stratum|nome|name|n")
_DESCRIPTION = Field("Descrizione", "descrizione|description|notes?|remarks")


def read_lines(source: Source) -> dict[str, Line]:
    """Points by line. A name left blank continues the line above; with no names, the one line is called ""."""
    table = read_table(source, _LINE_FIELDS, required=["x", "y"])
    if len(table.rows) > MOST_POINTS:
        raise table.error(f"sono ammessi al più {MOST_POINTS} punti. Semplificare le linee.")
    lines: dict[str, list[Point]] = {}
    name = ""
    for row in table.rows:
        if row["line"].text not in ("", name):
            name = row["line"].text
            if name in lines:
                raise row["line"].error(f"la linea {quoted(name)} compare due volte. Tenere uniti i suoi punti.")
        lines.setdefault(name, []).append((row["x"].measure(_COORDINATE), row["y"].measure(_COORDINATE)))
    for row in table.rows:
        if len(lines.get(row["line"].text, ())) == 1:  # a misspelt name would take a point away from its line
            raise row.error(f"la linea {quoted(row['line'].text)} ha un solo punto. Controllarne il nome.")
    return {name: tuple(points) for name, points in lines.items()}


def read_soils(source: Source) -> dict[str, dict[str, float]]:
    """By soil, the values given, under the names that `Material` has for them."""
    fields = {**{key: field for key, (field, _) in _SOILS.items()}, "name": _NAME, "description": _DESCRIPTION}
    table = read_table(source, fields, required=["name", "unit_weight", "friction_angle|cohesion|undrained_strength"])
    for column in table.columns:
        if column.key is None:  # a strength under an unknown name must not be taken as zero
            known = ", ".join(field.label for field in fields.values())
            raise table.error(f"colonna sconosciuta. Toglierla, o usare uno di questi nomi: {known}.", column)
    soils: dict[str, dict[str, float]] = {}
    for row in table.rows:
        name = row["name"].text
        if not name or name in soils:
            raise row["name"].error("il nome manca o è ripetuto. Dare a ogni terreno un nome diverso.")
        soils[name] = {key: _measure(row[key], kind) for key, (_, kind) in _SOILS.items() if not row[key].blank}
    return soils


def _measure(cell: Cell, quantity: Quantity) -> float:
    if quantity.unit == "kPa" and cell.unit != "MPa" and type(cell.text) is not Numeral and doubtful_mark(cell.text):
        raise cell.error(
            f"{quoted(cell.text)} è ambiguo. Scriverlo senza separatore delle migliaia e con due decimali al più."
        )
    in_degrees = cell.column.heading.remark in ("deg", "gradi")
    return cell.measure(quantity, "gradi" if in_degrees else None)
