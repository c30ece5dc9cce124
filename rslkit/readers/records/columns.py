"""Accelerograms as columns of text: the accelerations alone, or after the times, or named among other columns."""

import re

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records.layout import Layout, lay_out
from rslkit.readers.records.trace import (
    NotARecordError,
    Trace,
    check_last_number,
    is_vertical,
    refuse_other_quantity,
)
from rslkit.readers.table.headings import Heading, parse_heading, unit_named
from rslkit.readers.text import quoted
from rslkit.units import IN_G, Array, italian

_TIME = re.compile(r"t|times?|temp[oi]|sec|seconds|secondi")
_ACCELERATION = re.compile(r"a[gxyzh]?\d?|acc\w*")
_SPECTRAL = re.compile(r"p?s[aevd]|period[oi]?|periods|freq\w*|hz")
_NUMBER = r"(\d*[.,]?\d+(?:e-\d+)?)"
_STATED_STEP = re.compile(
    rf"\b(?:dt|time ?step|passo(?: temporale| di campionamento)?) *(?:[(\[]s(?:ec)?[)\]])? *[=:] *{_NUMBER} *(ms)?",
    re.I,
)
_STATED_COUNT = re.compile(r"\bnpts *[=:] *(\d{1,9})", re.IGNORECASE)
_STATED_UNITS = re.compile(r"\b(?:units?|unit[àa]'?|acc\w*) *(?:[=:(\[]|in |of ) *([\w/^²]+)(?: *[)\],;.]|\s|$)", re.I)
_JITTER = 0.25  # of a step: more than times lose to rounding, less than a missing row leaves


def read(text: str) -> Trace:
    layout = lay_out(text)
    headings = [parse_heading(cell) for cell in layout.headings]
    time, acceleration = _columns(layout, headings)
    values = layout.table[:, acceleration]
    times = None if time is None else layout.table[:, time]
    count = int(match[1]) if (match := _STATED_COUNT.search(layout.titles)) else None
    if times is not None and times.size > 2 and times[0] > times[1] >= 0 and times[0].is_integer() and not times[1] > 1:
        count, times, values = int(times[0]), times[1:], values[1:]  # a first line "count step"
    elif times is None and values[0] == values.size - 1 > 0:  # a first line "count"
        values = values[1:]
    if count is not None and count != values.size:
        raise InputError(
            f"ha {values.size} campioni, ma ne dichiara {count}: è troncato o modificato. Procurarsi l'originale."
        )
    if values.min() > 0 or (np.diff(values) > 0).all():
        raise NotARecordError("uno spettro o un'altra serie di soli valori positivi")
    check_last_number(text, values)
    heading = headings[acceleration] if headings else Heading("", "")
    in_milliseconds = bool(headings and time is not None and re.search(r"\bms\b|_ms$", headings[time].text))
    dt = _stated_step(layout.titles) if times is None else _step(times, layout) / (1000 if in_milliseconds else 1)
    vertical = heading.name == "az" or any(map(is_vertical, heading.name.split()[1:]))
    return Trace(values.copy(), _units(heading, layout.titles), dt, RecordInfo(component="Z" if vertical else ""))


def _columns(layout: Layout, headings: list[Heading]) -> tuple[int | None, int]:
    """The positions of the times, if any, and of the accelerations."""
    names = [heading.name.split() or [""] for heading in headings]
    if any(_SPECTRAL.fullmatch(word) for name in names for word in name):
        raise NotARecordError("uno spettro")
    named = [i for i, name in enumerate(names) if _ACCELERATION.fullmatch(name[0]) or headings[i].unit in IN_G]
    if len(named) > 1:
        both = " e ".join(quoted(headings[i].text) for i in named[:2])
        raise InputError(f"ha più colonne di accelerazioni ({both}). Salvare una componente per file.")
    if not named:
        refuse_other_quantity(" ".join(layout.headings))
        if not re.search(r"\bacc", layout.titles, re.IGNORECASE):
            refuse_other_quantity(layout.titles)
    width = layout.table.shape[1]
    time = next((i for i, name in enumerate(names) if _TIME.fullmatch(name[0]) and i not in named), None)
    if width == 1 and time is None:
        return None, 0
    if width == 2:
        acceleration = named[0] if named else 0 if time == 1 else 1
        return 1 - acceleration, acceleration
    if not named:
        raise InputError(
            f"tra le colonne ({width}) non si riconosce quella delle accelerazioni. Lasciare tempo e accelerazione, "
            "oppure intestarle «tempo (s)» e «accelerazione (g)»."
        )
    return time, named[0]


def _units(heading: Heading, titles: str) -> str | None:
    unit = heading.unit or unit_named(heading.text)
    if unit in ("m/s", "cm/s"):
        raise NotARecordError("una velocità")
    if unit in ("m", "cm", "mm"):
        raise NotARecordError("uno spostamento")
    if unit in IN_G and "pct" not in heading.name.split():
        return unit
    if unit or re.search(r"\b(?:m?g|mm|in|ft|counts?)\b", f"{heading.remark} {heading.name}"):
        raise InputError(f"l'unità di {quoted(heading.text)} non è ammessa. Convertire i valori in g, m/s2 o cm/s2.")
    stated = {unit_named(match[1]) for match in _STATED_UNITS.finditer(titles)} & set(IN_G)
    return stated.pop() if len(stated) == 1 else None


def _stated_step(titles: str) -> float | None:
    match = _STATED_STEP.search(titles)
    step = to_number(match[1]) if match else None
    return step / 1000 if match and step and match[2] else step


def _step(times: Array, layout: Layout) -> float:
    step = float(times[-1] - times[0]) / max(times.size - 1, 1)
    if step > 0 and np.abs(times - times[0] - step * np.arange(times.size)).max() <= _JITTER * step:
        return float(f"{step:.7g}")
    steps = np.diff(times, prepend=times[0])
    row = int(np.abs(steps[1:] - np.median(steps)).argmax()) + 1 if times.size > 1 else 0
    raise InputError(
        f"i tempi non crescono a passo costante (da {italian(times[row - 1])} a {italian(times[row])}). "
        "Controllare che non manchino righe e che i tempi abbiano abbastanza decimali.",
        place=f"riga {layout.line_numbers[row - times.size]}",
    )
