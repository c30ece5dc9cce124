"""Closing the gap that a figure or table leaves when it does not fit the rest of a page. Lengths are in points.

A figure that nearly fits is drawn a little smaller. Otherwise it waits for the next page while what follows it in the
same section, or for a wide gap in the same chapter, moves up, as in a book.
Figures keep their order, and so do tables.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from rslkit.report.assembly.tree import Block, Break, Figure, Formula, Tabular, Title, plain
from rslkit.report.formats.fitting import Fit

_TOP, _BOTTOM = 71.0, 779.0  # of the text on a page
_TOLERATED_GAP = 120.0
_WIDE_GAP = 190.0
_LEAST_SCALE = 0.8
_ALLOWANCE = 22.0  # for the space above a block, which the top of a page does not show
_MOST_LAYOUTS = 16  # each is incremental, but a report of hundreds of pages must not wait on them

Ends = Mapping[int, tuple[int, float]]  # the page and the height at which each block ends, by its index


@dataclass(frozen=True)
class _Unit:
    """Blocks from `start` to `stop` that stay together. `height` is None if they run over the end of a page."""

    start: int
    stop: int
    page: int
    bottom: float
    height: float | None


def introduces(block: Block, following: Block | None) -> bool:
    """Whether `block` is a paragraph that must not be left at the foot of a page without what follows it."""
    if not isinstance(block, dict) or block["t"] != "Para":
        return False
    return isinstance(following, Formula) or (plain(block).rstrip().endswith(":") and following is not None)


def unit_ends(blocks: list[Block]) -> list[int]:
    """The indices of the blocks after which a figure could stand."""

    def holds_on(block: Block, following: Block | None) -> bool:
        continued = isinstance(block, Formula) and (isinstance(following, Formula) or plain(following)[:1].islower())
        return isinstance(block, Title) or introduces(block, following) or continued

    return [index for index, pair in enumerate(zip_longest(blocks, blocks[1:])) if not holds_on(*pair)]


def close_gaps(blocks: list[Block], fits: Mapping[str, Fit], lay_out: Callable[[list[Block]], Ends]) -> list[Block]:
    """The blocks as they should be set. Each change moves all that follows, so gaps are closed one at a time."""
    settled = 0
    for _ in range(_MOST_LAYOUTS):
        units = _units(blocks, fits, lay_out(blocks))
        for index, (before, unit) in enumerate(pairwise(units), 1):
            room = _BOTTOM - before.bottom
            if before.page <= settled or unit.page == before.page or room < _TOLERATED_GAP or unit.height is None:
                continue
            if any(isinstance(block, Break) for block in blocks[before.stop - 1 : unit.stop]):
                continue
            if changed := _shrunk(blocks, unit, room) or _deferred(blocks, units[index:], room):
                blocks, settled = changed, before.page
                break
        else:
            break
    return blocks


def _units(blocks: list[Block], fits: Mapping[str, Fit], ends: Ends) -> list[_Unit]:
    units: list[_Unit] = []
    for index, (page, bottom) in sorted(ends.items()):
        block = blocks[index]
        whole = isinstance(block, Figure) or (isinstance(block, Tabular) and fits[block.anchor].whole)
        follows = bool(units) and units[-1].page == page
        height = bottom - units[-1].bottom if follows else bottom - _TOP + _ALLOWANCE if whole else None
        units.append(_Unit(units[-1].stop if units else 0, index + 1, page, bottom, height))
    return units


def _shrunk(blocks: list[Block], unit: _Unit, room: float) -> list[Block] | None:
    figure = blocks[unit.stop - 1]
    if not isinstance(figure, Figure) or unit.height is None:
        return None
    scale = 1 - (unit.height - room) / figure.height
    if not _LEAST_SCALE <= scale < 1:
        return None
    return [*blocks[: unit.stop - 1], replace(figure, width=figure.width * scale), *blocks[unit.stop :]]


def _deferred(blocks: list[Block], units: list[_Unit], room: float) -> list[Block] | None:
    waiting, *following = units
    position = waiting.stop - 1
    item = blocks[position]
    if not isinstance(item, Figure | Tabular) or not item.number or introduces(blocks[position - 1], item):
        return None
    room -= 2 * _ALLOWANCE * (position - waiting.start)  # for its headings, which stay
    stop = waiting.stop
    deepest = 1 if room >= _WIDE_GAP else math.inf  # of the headings that it does not pass
    for unit in following:
        barred = any(
            block.level <= deepest if isinstance(block, Title) else isinstance(block, Break | type(item))
            for block in blocks[unit.start : unit.stop]
        )
        last = blocks[unit.stop - 1]
        divisible = isinstance(last, dict) or (isinstance(last, Tabular) and unit.height is None)
        fitting = unit.height is not None and unit.height <= room
        if barred or not (fitting or (divisible and room >= _TOLERATED_GAP)):
            break
        stop = unit.stop
        room = room - unit.height if fitting and unit.height is not None else 0.0
    return [*blocks[:position], *blocks[position + 1 : stop], item, *blocks[stop:]] if stop > waiting.stop else None
