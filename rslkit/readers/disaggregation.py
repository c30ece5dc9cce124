"""INGV's magnitude-distance matrix, as pasted from its pages or saved as a plain table."""

import re
from collections.abc import Sequence
from itertools import dropwhile, pairwise, takewhile

import numpy as np

from rslkit.errors import InputError
from rslkit.hazard.coordinates import Point
from rslkit.hazard.disaggregation import Disaggregation
from rslkit.readers import limits
from rslkit.readers.numbers import is_date, parse_number, to_number, to_range
from rslkit.readers.table.grid import SPACES, Grid, Line, Source, read_grids
from rslkit.readers.table.headings import unit_named, words
from rslkit.readers.text import quoted
from rslkit.units import PERCENT, italian

_NUMBER = r"(\d{1,4}(?:[.,]\d{1,15})?)"
_MAGNITUDES = re.compile(rf"(?<![\d.,]){_NUMBER}\s?[-–−÷]\s?{_NUMBER}")
_PROBABILITY = re.compile(rf"{_NUMBER}\s?%\s+in\s+{_NUMBER}\s+(?:anni|years)", re.IGNORECASE)
_POINT = re.compile(rf"\blat[a-z]*\W{{0,4}}{_NUMBER}\W{{1,5}}lon[a-z]*\W{{0,4}}{_NUMBER}", re.IGNORECASE)
_MEANS = {"magnitude": "magnitud[oe]|mw?", "distance": "distanza|distance|r", "epsilon": "epsilon|eps|ε"}
_ROUNDING = 1.0  # percent by which the printed weights may miss their total
_COPY_AGAIN = "Copiare di nuovo l'intera tabella dal sito dell'INGV."


def read_disaggregation(source: Source) -> Disaggregation:
    """The matrix, with the probability, the point and the mean values where the text states them."""
    found, faults = [], []
    for grid in read_grids(source):
        headings = [i for i, (_, cells) in enumerate(grid.lines) if _magnitude_edges(cells)]
        try:
            if grid.fault:
                raise grid.fault
            if len(headings) > 1:
                cause = "qui comincia una seconda matrice. Salvare ogni stato limite in un file a parte."
                raise grid.error(cause, grid.lines[headings[1]][0])
            if headings:
                found.append(_read(grid, headings[0]))
        except InputError as error:
            faults.append(error)
        if found and not grid.sheet:
            return found[0]
    if len(found) + len(faults) > 1 and grid.sheet:
        raise InputError("più fogli hanno una matrice. Salvare ogni stato limite in un file a parte.", grid.file)
    if found:
        return found[0]
    cause = f"non si trova la riga delle classi di magnitudo (3.5-4.0, 4.0-4.5...). {_COPY_AGAIN}"
    raise faults[0] if faults else InputError(cause, grid.file)


def _magnitude_edges(cells: Sequence[str]) -> list[float]:
    classes = [(parse_number(low), parse_number(high)) for low, high in _MAGNITUDES.findall(" ".join(cells))]
    joined = all(below[1] == above[0] for below, above in pairwise(classes))
    if len(classes) > 1 and joined and all(2 <= low < high <= 10 for low, high in classes):
        return [classes[0][0], *(high for _, high in classes)]
    return []


def _read(grid: Grid, position: int) -> Disaggregation:
    magnitudes = _magnitude_edges(grid.lines[position][1])
    below = tuple(dropwhile(lambda line: all(map(unit_named, filter(None, line[1]))), grid.lines[position + 1 :]))
    count = len(list(takewhile(lambda line: _first(line[1])[0].isdigit() or is_date(_first(line[1])), below)))
    if not count:
        raise grid.error(f"sotto le magnitudo mancano le classi di distanza. {_COPY_AGAIN}", grid.lines[position][0])
    if count > limits.DISTANCE_CLASSES:
        raise grid.error(f"ha più di {limits.DISTANCE_CLASSES} classi di distanza, il limite. {_COPY_AGAIN}")
    spare = len(list(takewhile(lambda text: not re.search(r"\d", text), filter(None, grid.lines[position][1][::-1]))))
    classes, weights = zip(*(_row(grid, line, len(magnitudes) - 1, spare) for line in below[:count]), strict=True)
    distances = _distance_edges(grid, below[:count], classes)
    total = float(np.sum(weights))
    if abs(total - PERCENT) > _ROUNDING:
        remedy = "Se sono frazioni, moltiplicarli per 100." if abs(total - 1) < 0.02 else _COPY_AGAIN
        raise grid.error(f"i contributi sommano a {italian(total, 1)} invece che a 100 %. {remedy}")
    means = _means(grid, (*grid.lines[:position], *below[count:]), magnitudes, distances)
    title = " ".join(text for _, cells in (*grid.lines[: position + 1], *below[count:]) for text in cells)
    probability, exposure = _pair(_PROBABILITY, title) or (None, None)
    if probability is not None and not (0 < probability < PERCENT and exposure):
        raise grid.error(f"la probabilità di eccedenza del titolo non è plausibile. {_COPY_AGAIN}")
    point = _pair(_POINT, title)
    if point and not (point[0] <= 90 and point[1] <= 180):
        raise grid.error(f"le coordinate del titolo non sono plausibili. {_COPY_AGAIN}")
    return Disaggregation(
        np.array(magnitudes),
        np.array(distances),
        np.array(weights),
        stated_mean=(means["magnitude"], means["distance"]) if means else None,
        epsilon=means.get("epsilon"),
        probability=None if probability is None else probability / PERCENT,
        exposure=exposure,
        point=Point(*point) if point else None,
        file=grid.file,
    )


def _first(cells: Sequence[str]) -> str:
    return next(filter(None, cells))


def _pair(pattern: re.Pattern[str], text: str) -> tuple[float, float] | None:
    match = pattern.search(text)
    return (parse_number(match[1]), parse_number(match[2])) if match else None


def _row(grid: Grid, line: Line, width: int, spare: int) -> tuple[tuple[float, float] | None, list[float]]:
    """A class of distance (None where a spreadsheet made a date of it) and its weights, less `spare` totals."""
    number, cells = line
    label, *texts = cells[cells.index(_first(cells)) :]
    while grid.separator == SPACES and texts and (label.endswith("-") or texts[0].startswith("-")):  # "10 - 20"
        label += texts.pop(0)
    ends = None if is_date(label) else to_range(label.replace("km", ""))
    if ends is None and not is_date(label):
        ends = to_range(f"{label}-{texts.pop(0)}".replace("km", "")) if texts else None
        if ends is None:
            raise grid.error(f"{quoted(label)} non è una classe di distanza come 10-20. {_COPY_AGAIN}", number)
    if any(texts[width + spare :]) or (grid.separator and len(texts) < width):
        raise grid.error(
            f"ha {sum(map(bool, texts))} valori, ma le classi di magnitudo sono {width}. {_COPY_AGAIN}", number
        )
    weights = [0.0] * width
    for index, text in enumerate(texts[:width]):
        weight = 0.0 if text in ("", "-") else to_number(text.removesuffix("%"))
        if weight is None or not 0 <= weight <= PERCENT:
            raise grid.error(f"{quoted(text)} non è un contributo in percentuale, da 0 a 100. Correggerlo.", number)
        weights[index] = weight
    return ends, weights


def _distance_edges(grid: Grid, lines: Sequence[Line], classes: Sequence[tuple[float, float] | None]) -> list[float]:
    """Excel turns 10-20 into October 2020: the classes on either side tell what it was."""
    edges: list[float] = []
    for (number, cells), ends, following in zip(lines, classes, (*classes[1:], None), strict=True):
        if ends is None and edges and following:
            ends = (edges[-1], following[0])
        if ends is None:
            cause = f"{quoted(_first(cells))} è una data. Dare alla colonna il formato Testo e incollare di nuovo."
            raise grid.error(cause, number)
        edges = edges or [ends[0]]
        if not 0 <= edges[-1] == ends[0] < ends[1] <= 2000:
            raise grid.error(f"le classi di distanza non si susseguono senza salti. {_COPY_AGAIN}", number)
        edges.append(ends[1])
    return edges


def _means(grid: Grid, lines: Sequence[Line], magnitudes: list[float], distances: list[float]) -> dict[str, float]:
    """The line of numbers under "Magnitudo, Distanza, Epsilon"."""
    for (_, headings), (number, cells) in pairwise(lines):
        keys = [
            k for word in words(" ".join(headings)).split() for k, names in _MEANS.items() if re.fullmatch(names, word)
        ]
        texts = [text for text in " ".join(cells).split() if not text.isalpha()]
        if not ({"magnitude", "distance"} <= set(keys) and _first(cells)[0].isdigit()):
            continue
        means = {key: value for key, text in zip(keys, texts, strict=False) if (value := to_number(text)) is not None}
        if (
            len(means) == len(keys) == len(texts)
            and magnitudes[0] <= means["magnitude"] <= magnitudes[-1]
            and distances[0] <= means["distance"] <= distances[-1]
        ):
            return means
        raise grid.error(f"i valori medi sono incompleti o fuori dalla matrice. {_COPY_AGAIN}", number)
    return {}
