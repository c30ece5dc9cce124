"""The headings, names and table shapes that several sections share."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from rslkit.checks.regularization import doubts_import
from rslkit.report.content import Chart, Content, Heading, Item, Markup, Number, Row, Span, Table, escape
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.units import GRAVITY

T = TypeVar("T")

# A row of a table that has a column for each limit state: its heading, its decimals, and how to get its value.
Quantity = tuple[Content, int, Callable[[T], float | None]]

AG = Markup("a~g~ [g]")
AMAX = Markup("a~max~ [g]")
F0 = Markup("F~0~ [-]")
TC_STAR = Markup(r"T~C~\* [s]")
TR = Markup("T~R~ [anni]")
SS = Markup("S~S~ [-]")
CC = Markup("C~C~ [-]")
ST = Markup("S~T~ [-]")
TB = Markup("T~B~ [s]")
TC = Markup("T~C~ [s]")
TD = Markup("T~D~ [s]")
SE_0 = Markup("S~e~(0) [g]")
SE_TB = Markup("S~e~(T~B~) [g]")
VS = Markup("V~S~ [m/s]")
VS_EQ = Markup("V~S,eq~ [m/s]")
STATE = "Stato limite"

STATE_NAMES = {
    "SLO": "operatività",
    "SLD": "danno",
    "SLV": "salvaguardia della vita",
    "SLC": "prevenzione del collasso",
}


_SYMBOLS = re.compile(r"\b(?:([aT])(g|max|min)|(V)s(?:&#44;(eq))?|([SCVTF])([0RNUBCDST]|[sct]))\b")


def worded(message: str) -> Markup:
    """A message of the program as the report's prose: subscripts, and its decimal mark. Names in «» stay as typed."""

    def symbol(match: re.Match[str]) -> str:
        letter, *below = filter(None, match.groups())
        return f"{letter}~{','.join(['S', *below]) if match[3] else below[0] if match[1] else below[0].upper()}~"

    parts = re.split("(«.*?»)", escape(re.sub(r"§(?=\d)", "§ ", message)))
    parts[::2] = [_SYMBOLS.sub(symbol, re.sub(r"(?<=\d)&#44;(?=\d)", ",", part)) for part in parts[::2]]
    return Markup("".join(parts))


def numbers(decimals: int, *values: float | None) -> list[Number]:
    return [Number(value, decimals) for value in values]


def short(value: float) -> Number:
    """With the decimals that it needs, up to three."""
    return Number(value, next((places for places in range(3) if math.isclose(round(value, places), value)), 3))


def interval(low: float, high: float, decimals: int) -> Content:
    return Number(low, decimals) if low == high else (Number(low, decimals), "–", Number(high, decimals))


def marked(row: Iterable[Content], chosen: bool) -> Row:
    """The row of a code table, stressed if it is the one that applies."""
    return [Span(cell, strong=chosen, shaded=chosen) for cell in row]


def quantity_rows(quantities: Iterable[Quantity[T]], columns: Iterable[T]) -> list[Row]:
    columns = list(columns)
    return [[heading, *numbers(decimals, *map(value, columns))] for heading, decimals, value in quantities]


def by_state(
    label: str, caption: Content, quantities: Iterable[Quantity[T]], states: Mapping[str, T], note: Content = None
) -> Table:
    rows = quantity_rows(quantities, states.values())
    return Table(label, caption, [["Parametro", *states]], rows, note, align="l" + "r" * len(states))


def filled_table(label: str, caption: Content, columns: Mapping[Content, Sequence[Content]], **options: Any) -> Table:
    """A table given by its columns, without those that have nothing in them."""

    def has_value(cell: Content) -> bool:
        return cell.value is not None if isinstance(cell, Number) else bool(cell)

    kept = {heading: cells for heading, cells in columns.items() if any(map(has_value, cells))}
    return Table(label, caption, [list(kept)], list(zip(*kept.values(), strict=True)), **options)


def joined(parts: Iterable[Content]) -> Content:
    """With semicolons between them; empty if there are none."""
    return tuple(piece for part in parts for piece in ("; ", part))[1:]


def side_by_side(rows: Sequence[Row], groups: int, length: int | None = None) -> list[Row]:
    """Fold a long, narrow table into `groups` of columns, filled one after the other."""
    length = length or math.ceil(len(rows) / groups)
    return [[cell for row in rows[start::length] for cell in row] for start in range(min(length, len(rows)))]


def named(profile: ProfileStudy | None) -> str:
    """What a caption adds to tell the profiles of a study apart."""
    return f" ({profile.name})" if profile and len(profile.study.profiles) > 1 else ""


def label_of(name: str, profile: ProfileStudy | None, state: str = "") -> str:
    return "-".join(filter(None, (name, str(profile.index + 1) if profile else "", state.lower())))


def subheading(profile: ProfileStudy | None) -> Heading | None:
    return Heading(3, profile.name) if profile and named(profile) else None


def responding(study: Study) -> list[ProfileStudy]:
    """The profiles that have a site response, ours or another program's."""
    return [profile for profile in study.profiles if profile.states]


def propagated(study: Study) -> list[ProfileStudy]:
    return [profile for profile in responding(study) if not profile.imported]


def main_state(states: Iterable[str]) -> str:
    """SLV, or else the most severe."""
    names = list(states)
    return "SLV" if "SLV" in names else names[-1]


def distrusted(profile: ProfileStudy | None) -> list[str]:
    """The limit states not to design with: our own failed runs, or imported spectra at odds with the hazard."""
    if profile is None:
        return []
    return [name for name, one in profile.surfaces.items() if not one.reliable or doubts_import(profile, name)]


def caveat(profile: ProfileStudy | None) -> str | None:
    """The note of a table whose figures are not to be trusted."""
    if not (profile and (states := ", ".join(distrusted(profile)))):
        return None
    if profile.imported:
        return f"{states}: spettro DA ACCERTARE, perché non coerente con la pericolosità del sito."
    return f"{states}: analisi NON VALIDA."


def introduced(items: Iterable[Item]) -> list[Item]:
    """Tables and figures of spectra, after the sentence that refers to them."""
    items = list(items)
    tables, figures = (
        [one.label for one in items if isinstance(one, Table | Chart) and isinstance(one, kind)]
        for kind in (Table, Chart)
    )
    return [sentences("rimandi", tables=tables, figures=figures), *items] if tables else items


def acceleration_unit(study: Study) -> tuple[str, float]:
    """The unit in which the author wants spectra tabulated, and the factor from g."""
    return ("g", 1.0) if study.settings.report.spectrum_units == "g" else ("m/s²", GRAVITY)
