"""The geotechnical table: one row a parameter and one column a soil unit, each cell a value, a range or words."""

import re
from collections.abc import Sequence
from typing import Literal

from rslkit.readers.numbers import doubtful_mark, to_number, to_range
from rslkit.readers.table import Cell, Column, Field, Row, Source, Table, read_table
from rslkit.readers.table.headings import parse_heading, words
from rslkit.readers.table.workbook import Numeral
from rslkit.readers.text import quoted
from rslkit.soil.characteristic import Geotechnics, Parameter, Value

_FIELDS = {
    "name": Field("Parametro", "parametr[oi](?: geotecnic[oi])?|parameters?|grandezza|proprieta|property"),
    "symbol": Field("Simbolo", "simbolo|symbol"),
    "unit": Field("Unità di misura", "unita(?: misura)?|units?(?: measure)?|u ?m|u d m|udm"),
    "note": Field("Note", "not[ae]|notes|osservazioni|remarks|fonte|source", repeats=True),
}
_SYMBOLS = {  # as `words` leaves them
    "cu": r"[cs] ?u|(?:coesione|resistenza(?: al taglio)?) non drenata|undrained (?:shear )?(?:strength|cohesion)",
    "c": r"c|coesione(?: efficace| drenata)?|(?:effective )?cohesion",
    "phi": r"phi|fi|ø|angolo (?:di |d )?(?:attrito(?: interno)?|resistenza al taglio)(?: efficace)?|friction angle",
    "modulus": r"e ?(?:d|ed|oed|u|y)?|m|modulo (?:edometrico|elastico|di (?:young|elasticita|deformazione))|"
    r"(?:oedometric|elastic|young s) modulus",
}
_KIND = re.compile(r" ?(?:(k|caratteristic[oa]|characteristic)|(r|res|residu[oa]|residual))\b")
_END = re.compile(r"(?:^|[\s_]+)(?:(value[\s_]or[\s_]from|from|da|min|minimo)|to|a|max|massimo)\.?$", re.IGNORECASE)
_UNIT_IN_NAME = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")
_STRESS = re.compile(r"\b(?:[kmg]?pa|bar|(?:kgf?|dan|[km]?n|t) ?[cm]?m ?[2q])\b")
_STEEPEST_FRICTION = 70.0  # degrees


def read_geotechnics(source: Source) -> Geotechnics:
    """A range may also take two columns, whose headings end in "min" and "max" or stand above those words."""
    table = read_table(source, _FIELDS, ["name|symbol"])
    rows = [row for row in table.rows if words(row["name"].text) not in ("total", "totale")]
    columns = table.columns_of(None)
    if rows and (split := _under_subheadings(table, rows[0])):
        columns, rows = split, rows[1:]
    if not columns or not rows:
        raise table.error("mancano i valori. Scrivere una riga per parametro e una colonna per litotipo.")
    known = {column.index for column in (*table.columns, *columns)}
    for row in rows:
        if stray := next((text for i, text in enumerate(row.texts) if text and i > min(known) and i not in known), ""):
            raise row.error(f"{quoted(stray)} sta in una colonna senza intestazione. Darle il nome del litotipo.")
    units = _soil_units(table, columns)
    return Geotechnics(tuple(units), tuple(_parameter(row, list(units.values())) for row in rows), table.file)


def _under_subheadings(table: Table, row: Row) -> list[Column]:
    """The columns, if this row is "min", "max", "min", "max" under the names of the soil units."""
    headings = {column.index: column for column in table.columns}
    columns, name = [], ""
    for index, text in enumerate(row.texts):
        above = headings.get(index)
        if above and above.key:
            continue
        name = above.heading.text if above else name
        if text and not _END.fullmatch(text):
            return []
        if text or above:
            columns.append(Column(index, parse_heading(f"{name} {text}")))
    return columns if sum(bool(row[column].text) for column in columns) > 1 else []


def _soil_units(table: Table, columns: Sequence[Column]) -> dict[str, list[Column]]:
    ends = {column: end for column in columns if (end := _END.search(column.heading.text))}
    stems = {column: column.heading.text[: end.start()] for column, end in ends.items()}
    paired = {stems[c] for c, end in ends.items() if end[1]} & {stems[c] for c, end in ends.items() if not end[1]}
    units: dict[str, list[Column]] = {}
    for column in columns:
        in_pair = stems.get(column) in paired
        name = stems[column] if in_pair else column.heading.text
        group = units.setdefault(name, [])
        group.insert(0 if in_pair and ends[column][1] else len(group), column)
        if not name or len(group) > 1 + in_pair:
            raise table.error("ogni litotipo deve avere un nome diverso. Correggere l'intestazione.", column)
    return units


def _parameter(row: Row, units: Sequence[Sequence[Column]]) -> Parameter:
    name = " ".join(f"{row['name'].text} {row['symbol'].text}".split())
    if not name:
        raise row.error("manca il nome del parametro. Aggiungerlo.")
    unit = "" if row["unit"].blank else row["unit"].text
    bracket = _UNIT_IN_NAME.search(name)
    if (
        bracket
        and not unit
        and (bracket[1] == "°" or parse_heading(bracket[0]).unit or _STRESS.search(words(bracket[1])))
    ):
        name, unit = name[: bracket.start()], bracket[1].strip("-")
    symbol, kind = _meaning(name)
    if symbol not in ("", "phi") and not _STRESS.search(words(unit)):  # Cu is also the uniformity, and e the void ratio
        symbol = ""
    return Parameter(name, symbol, unit, kind, tuple(_value([row[c] for c in columns], symbol) for columns in units))


def _meaning(name: str) -> tuple[str, Literal["value", "characteristic", "residual"]]:
    """Which strength or modulus this is, if any: "φ'k", "Cu_k", "Coesione efficace residua (c'r)"."""
    text = words(name)
    for symbol, names in _SYMBOLS.items():
        if re.fullmatch(rf"(?:{names})(?:{_KIND.pattern})?(?: (?:{names})(?:{_KIND.pattern})?)?", text):
            marks = [match for part in re.split(rf"\b(?:{names})", text) if (match := _KIND.match(part))]
            return symbol, "value" if not marks else "characteristic" if marks[0][1] else "residual"
    return "", "characteristic" if text.endswith(" k") else "value"


def _value(cells: Sequence[Cell], symbol: str) -> Value | None:
    filled = [cell for cell in cells if not cell.blank]
    if not filled:
        return None
    numbers = [_numbers(cell, symbol) for cell in filled]
    ends = [end for pair in numbers for end in pair]
    if ends and not all(numbers):
        cell = filled[numbers.index(())]
        raise cell.error(f"{quoted(cell.text)} non è un numero, come l'altro estremo dell'intervallo. Correggerlo.")
    text = "-".join(dict.fromkeys(" ".join(cell.text.split()) for cell in filled))
    return Value(text, min(ends), max(ends)) if ends else Value(text)


def _numbers(cell: Cell, symbol: str) -> tuple[float, ...]:
    """The number in a cell, or the two ends of its range; none for words."""
    cell.refuse_date()
    if cell.text.startswith("#"):
        raise cell.error(f"{quoted(cell.text)} è l'errore di una formula. Correggerla nel foglio di calcolo.")
    text = cell.text.replace("°", "").removesuffix("%")
    number = to_number(text)
    ends = (number,) if number is not None else to_range(text) or ()
    if not symbol:
        return ends
    if not ends and re.search(r"\d", text) and text[0] not in "<>≤≥":
        raise cell.error(f"{quoted(cell.text)} non è un numero né un intervallo. Scrivere per esempio 23 o 22-25.")
    if not isinstance(cell.text, Numeral) and any(map(doubtful_mark, re.findall(r"[\d.,]+", text))):
        raise cell.error(
            f"{quoted(cell.text)} è ambiguo: tre cifre dopo il segno possono essere migliaia o decimali. "
            "Scrivere il numero senza separatore delle migliaia, o con due decimali."
        )
    if ends and (min(ends) < 0 or (symbol == "phi" and max(ends) > _STEEPEST_FRICTION)):
        raise cell.error(f"{quoted(cell.text)} non è un valore plausibile per questo parametro. Correggerlo.")
    return ends
