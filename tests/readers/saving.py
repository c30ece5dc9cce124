"""Tables written as people save them, and damaged as files get damaged."""

import csv
import dataclasses
import io
import re

import numpy as np
import openpyxl
import pytest

from rslkit import InputError
from rslkit.readers.table import Pasted, Stored


def rows_of(text):
    return list(csv.reader(io.StringIO(text), delimiter="\t" if "\t" in text else ","))


def joined(rows, separator=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n", **options).writerows(rows)
    return stream.getvalue()


def with_commas(rows):
    return [[cell.replace(".", ",") if re.fullmatch(r"[-\d. ]+", cell) else cell for cell in row] for row in rows]


def workbook(rows, edit=lambda sheet: None):
    """An XLSX of `rows`, with numbers as numbers, after `edit` has had its way with the sheet."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([float(c) if re.fullmatch(r"-?\d+\.?\d*", str(c)) else c or None for c in row])
    edit(book.active)
    stream = io.BytesIO()
    book.save(stream)
    return Stored(stream.getvalue(), "tabella.xlsx")


def stored(text, encoding="utf-8"):
    return Stored(text.encode(encoding), "tabella.csv")


WAYS = {
    "bom": lambda rows: stored(joined(rows), "utf-8-sig"),
    "excel_unicode": lambda rows: stored(joined(with_commas(rows), "\t").replace("\n", "\r\n"), "utf-16"),
    "utf16_unmarked": lambda rows: stored(joined(rows), "utf-16-be"),
    "excel_italian": lambda rows: stored(joined(with_commas(rows), ";").replace("\n", "\r\n"), "cp1252"),
    "old_mac": lambda rows: stored(joined(rows).replace("\n", "\r")),
    "quoted_commas": lambda rows: stored(joined(with_commas(rows), quoting=csv.QUOTE_ALL)),
    "declared_separator": lambda rows: stored("sep=;\n" + joined(rows, ";")),
    "title": lambda rows: stored("Comune di Città di Castello, prova del 12/03/2024\n\n" + joined(rows, ";")),
    "margins": lambda rows: stored(joined([["", "", ""], *(["", *row, "", ""] for row in rows), ["", ""]], ";")),
    "empty_lines": lambda rows: stored(joined(rows).replace("\n", "\n\n")),
    "padded": lambda rows: stored(joined([[f" {cell}\xa0" for cell in row] for row in rows], ";")),
    "fenced": lambda rows: stored(f"```csv\n{joined(rows)}```"),
    "pasted": lambda rows: Pasted(joined(with_commas(rows), "\t"), "tabella.csv"),
    "xlsx": workbook,
}


def plain(value):
    """A reader's result as lists and dictionaries, less the file's name and the way that numbers were written."""
    if dataclasses.is_dataclass(value):
        return {key: plain(item) for key, item in vars(value).items() if key not in ("file", "text")}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list | np.ndarray):
        return [plain(item) for item in value]
    return value


def refusal(read, source, *args, **options):
    """The message, in one line, with which `read` refuses `source`."""
    with pytest.raises(InputError) as caught:
        read(stored(source) if isinstance(source, str) else source, *args, **options)
    assert "\n" not in str(caught.value)
    return str(caught.value)


_DEBRIS = [*',;\t\n"-.%>(0 9#', "", "nan", "inf", "1e999", "1e-999", "-1", "∞", "é", "²", "٣", "04-mag", "\0", "9" * 30]


def damaged(data, random):
    """`data` after one to three accidents."""
    for _ in range(random.randint(1, 3)):
        at, lines = random.randrange(len(data) + 1), data.split(b"\n")
        first, second = random.randrange(len(lines)), random.randrange(len(lines))
        debris = random.choice(_DEBRIS).encode()
        cells = re.split(rb"([,;\t\n=])", data)
        cells[2 * random.randrange(len(cells) // 2 + 1)] = debris
        data = random.choice(
            [
                data[:at],
                data[:at] + debris + data[at + random.randrange(4) :],
                data[:at] + bytes([random.randrange(256)]) + data[at + 1 :],
                b"".join(cells),
                b"".join(cells),
                b"\n".join(lines[:first] + lines[first + 1 :]),
                b"\n".join([*lines[:first], lines[second], *lines[first:]]),
            ]
        )
    return data
