"""The summary of a batch: for programs (CSV), for a spreadsheet in any language (XLSX), and for a GIS (GeoJSON)."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from rslkit.batch.lines import Line
from rslkit.files import as_text_cell
from rslkit.ntc.limit_states import LIMIT_STATES

Rows = Iterator[list[Any]]

_GENERAL = (
    *("name", "status", "message", "site", "profile", "latitude", "longitude", "vs_eq", "category", "approach"),
    *("motions", "percentile", "converged", "reliable", "preliminary", "findings", "folder"),
)
_CONTROLS = re.compile("[\x00-\x1f\ufffe\uffff]")
_COORDINATE_DECIMALS = 7  # a centimetre


def summary_files(lines: Callable[[], Iterable[Line]]) -> dict[str, bytes]:
    """`lines` is called once a pass, so that they need never be in memory together."""
    found: dict[str, None] = {}
    for line in lines():
        if not line.keys() <= found.keys():
            found = dict.fromkeys([*line, *found] if len(line) > len(found) else [*found, *line])
    columns = [*_GENERAL, *(key for state in LIMIT_STATES for key in found if key.startswith(f"{state}_"))]

    def rows() -> Rows:
        return ([_plain(line.get(key)) for key in columns] for line in lines())

    writers = {"summary.csv": _csv, "summary.xlsx": _workbook, "summary.geojson": _geojson}
    return {name: write(columns, rows()) for name, write in writers.items()}


def _plain(value: Any) -> Any:
    return _CONTROLS.sub(" ", value) or None if isinstance(value, str) else value


def _csv(columns: list[str], rows: Rows) -> bytes:
    def cell(value: Any) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        return as_text_cell(value) if isinstance(value, str) else value

    stream = io.TextIOWrapper(data := io.BytesIO(), encoding="utf-8", newline="", write_through=True)
    writer = csv.writer(stream)
    writer.writerow(columns)
    writer.writerows(map(cell, row) for row in rows)
    return data.getvalue()


def _workbook(columns: list[str], rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("summary")
    sheet.freeze_panes = "C2"

    def text(value: str) -> Any:
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # never a formula
        return cell

    sheet.append(columns)
    for row in rows:
        sheet.append([text(value) if isinstance(value, str) else value for value in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


def _geojson(columns: list[str], rows: Rows) -> bytes:
    """RFC 7946: longitude first, in WGS84. A line with no coordinates is a feature with no geometry."""
    data = io.BytesIO()
    data.write(b'{"type": "FeatureCollection", "features": [')
    for number, row in enumerate(rows):
        values = dict(zip(columns, row, strict=True))
        position = [round(values[key], _COORDINATE_DECIMALS) for key in ("longitude", "latitude") if values[key]]
        geometry = {"type": "Point", "coordinates": position} if position else None
        feature = {"type": "Feature", "geometry": geometry, "properties": values}
        data.write(
            (",\n" if number else "\n").encode() + json.dumps(feature, ensure_ascii=False, allow_nan=False).encode()
        )
    data.write(b"\n]}\n")
    return data.getvalue()
