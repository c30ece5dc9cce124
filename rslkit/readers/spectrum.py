"""A response spectrum from any program: a column of periods and one or more of accelerations."""

import re
from collections.abc import Sequence

import numpy as np

from rslkit.errors import InputError
from rslkit.readers.numbers import to_number
from rslkit.readers.table import (
    Column,
    Field,
    MissingColumnError,
    Quantity,
    Source,
    Table,
    read_numbers,
    read_table,
)
from rslkit.readers.table.cells import shown
from rslkit.readers.table.headings import parse_heading, unit_named, words
from rslkit.readers.text import quoted
from rslkit.regularization import Spectrum
from rslkit.units import IN_G, italian

_FIELDS = {
    "period": Field(
        "T", "t|tn|period[ois]?(?: proprio| vibrazione| strutturale)?|(?:natural|spectral) period", repeats=True
    ),
    "ln_std": Field("ln_std", "ln std(?: ?dev)?|(?:sigma|std|dev std) ln|log std(?: ?dev)?", repeats=True),
    "other": Field(
        "Punto", "point|punto|n|nr|marker|id|f|freq|frequenza|frequency|p?sv|(?:.+ )?(?:dev|std|sigma).*", True
    ),
}
_PERIOD = Quantity("il periodo", {"s": 1.0}, 0, 100, "0,25")
_ACCELERATION = Quantity("l'accelerazione", IN_G, 0, 10, "0,35")
_LN_STD = Quantity("lo scarto logaritmico", {"-": 1.0}, 0, 5, "0,3")
_MEAN = re.compile(r"\b(?:mean|medi[ao]|average)\b")
_LARGEST_PGA = 2.0  # g, about three times the largest amax that the code gives
_SMALLEST_PEAK = 0.002  # g
_FEWEST_POINTS = 4
_LATEST_START = 0.1  # s


def read_spectrum(source: Source, column: str | None = None, units: str | None = None) -> Spectrum:
    """One spectrum, in g. `column` is a heading, a word of it ("SLV") or a position; `units` serve if it has none."""
    table, periods, candidates = _table(source)
    chosen = _choose(table, candidates, column)
    period = next((c for c in reversed(periods) if c.index < chosen.index), periods[0])
    rows = [row for row in table.rows if not (row[period].blank and row[chosen].blank)]
    unit = _unit(table, chosen, units)
    spreads = table.columns_of("ln_std") if len(candidates) == 1 else []
    points = [(row[period].measure(_PERIOD, "s"), row[chosen].measure(_ACCELERATION, unit), row) for row in rows]
    if len(points) > 1 and points[0][0] > points[-1][0]:  # listed by frequency
        points.reverse()
    kept = points[:1]
    for point in points[1:]:
        if point[0] > kept[-1][0]:
            kept.append(point)
        elif point[:2] != kept[-1][:2]:  # a corner of a code spectrum is often printed twice
            raise point[2][period].error(
                f"il periodo {italian(point[0])} s non segue {italian(kept[-1][0])} s. "
                "Scrivere i periodi in ordine, una volta sola."
            )
    if len(kept) < _FEWEST_POINTS:
        raise table.error(f"lo spettro ha meno di {_FEWEST_POINTS} punti. Controllare che il file sia completo.")
    if kept[0][0] > _LATEST_START:
        raise kept[0][2][period].error(
            f"lo spettro comincia a {italian(kept[0][0])} s, e non dà l'accelerazione al suolo. "
            f"Servono i periodi da {italian(_LATEST_START)} s o meno."
        )
    values = np.array([value for _, value, _ in kept])
    if values[0] > _LARGEST_PGA or values.max() < _SMALLEST_PEAK:
        cause = f"lo spettro parte da {italian(values[0])} g, un valore non plausibile. Controllare l'unità di misura."
        raise kept[0][2][chosen].error(cause)
    ln_std = None
    if len(spreads) == 1 and not any(row[spreads[0]].blank for *_, row in kept):
        ln_std = np.array([row[spreads[0]].measure(_LN_STD, "-") for *_, row in kept])
    return Spectrum(np.array([period for period, *_ in kept]), values, ln_std)


def _table(source: Source) -> tuple[Table, Sequence[Column], Sequence[Column]]:
    """The table, its columns of periods, and those that may be accelerations."""
    try:
        table = read_table(source, _FIELDS, ["period"])
    except MissingColumnError:
        bare = read_numbers(source)
        if bare is None or (bare.titles and any(map(_names_a_column, bare.titles[-1][1]))):
            raise
        return bare, bare.columns[:1], bare.columns[1:]
    candidates = [
        column
        for column in table.columns_of(None)
        if column.heading.unit in (None, *_ACCELERATION.units)
        and any(to_number(row[column].text) is not None or row[column].unit for row in table.rows[:5])
    ]
    if not candidates:
        raise table.error("manca la colonna delle accelerazioni. Chiamarla per esempio «Sa (g)».")
    return table, table.columns_of("period"), candidates


def _names_a_column(text: str) -> bool:
    """Headings that were not understood must not be passed over as a title."""
    return bool(parse_heading(text).unit or re.search(r"\b(?:freq|temp|time)", words(text)))


def _choose(table: Table, candidates: Sequence[Column], wanted: str | None) -> Column:
    labels = {c: f"{table.title_over(c)} {c.heading.text}".strip() or str(c.index + 1) for c in candidates}
    if wanted is None:
        choices = [list(candidates), [c for c in candidates if _MEAN.search(words(labels[c]))]]
        cause = "ci sono più spettri"
    else:
        name = words(wanted)
        choices = [
            [c for c in candidates if name in (words(labels[c]), words(c.heading.text), c.heading.name)],
            [c for c in candidates if name == str(c.index + 1)],
            [c for c in candidates if f" {name} " in f" {words(labels[c])} "],
        ]
        cause = f"{quoted(wanted)} non individua una colonna di accelerazioni"
    if single := next((choice for choice in choices if len(choice) == 1), None):
        return single[0]
    present = ", ".join(map(quoted, list(labels.values())[:12]))
    raise table.error(f"{cause}. Indicare con «column» una tra: {present}.")


def _unit(table: Table, column: Column, given: str | None) -> str:
    unit = unit_named(given) if given else None
    if given and unit not in _ACCELERATION.units:
        raise InputError(f"{quoted(given)} non è un'unità di accelerazione. Usare g, m/s2 o cm/s2.", table.file)
    stated = table.rows[0][column].unit
    if stated and unit and stated != unit:
        cause = f"i valori sono in {shown(stated)}, ma «units» indica {shown(unit)}. Correggere l'uno o l'altro."
        raise table.error(cause, column)
    if known := stated or unit:
        return known
    raise table.error(
        "l'unità delle accelerazioni non è indicata. Scrivere nell'intestazione «Sa (g)» o «Sa (m/s²)», "
        "oppure indicarla con «units».",
        column,
    )
