"""An example's report, built by the command and read back from its DOCX."""

import json
import re

import numpy as np

from rslkit.files import shipped
from tests.commands import rslkit
from tests.report.rendered import W, pages, paragraphs, part

_ENGLISH = "the|and|with|of|None|True|False|nan|NaN|inf|Table|Figure|Error|Traceback"
_MARKUP = r"[$\\{}~]|\*\*|&#|\]\(|#tab:|#fig:|\?\?"


class Report:
    def __init__(self, example, folder, *options):
        done = rslkit("report", shipped("examples") / example, "-o", folder, *options)
        assert done.returncode == 0, done.stderr
        self.folder, self.terminal = folder, done.stderr
        self.results = json.loads((folder / "results.json").read_bytes())
        self.pages = pages((folder / "relazione.pdf").read_bytes())
        self.tables, self.prose = [], []
        for block in part((folder / "relazione.docx").read_bytes()).find(f"{W}body"):
            if block.tag == f"{W}tbl":
                rows = [[_plain(cell) for cell in row.iter(f"{W}tc")] for row in block.iter(f"{W}tr")]
                self.tables.append((self.prose[-1] if self.prose else "", rows))
            else:
                self.prose.append(_plain(block))
        self.text = " ".join(self.prose)

    def table(self, *words, index=0):
        """The rows, headings included, of a table whose caption has all the words."""
        return [rows for caption, rows in self.tables if all(word in caption for word in ("Tabella ", *words))][index]

    def assert_clean(self):
        everything = " ".join([self.text, *(cell for _, rows in self.tables for row in rows for cell in row)])
        assert not re.findall(rf"\b(?:{_ENGLISH})\b|{_MARKUP}", everything)


def numbers(rows, start=0):
    """The last number of each cell, with either decimal mark; nan where there is none."""

    def number(cell):
        found = re.findall(r"-?\d+(?:[.,]\d+)?", cell.replace("−", "-"))
        return float(found[-1].replace(",", ".")) if found else np.nan

    return np.array([[number(cell) for cell in row[start:]] for row in rows])


def columns(rows, *names):
    """The named columns of a printed table."""
    return np.array([[float(row[name]) for name in names] for row in rows])


def unfolded(rows, width):
    """The points of a table that is folded into groups of `width` columns."""
    values = numbers(rows)
    points = np.concatenate(np.split(values, values.shape[1] // width, axis=1))
    return points[~np.isnan(points[:, 0])]


def by_heading(rows):
    return {row[0]: numbers([row], 1)[0] for row in rows if len(row) > 1}


def _plain(element):
    return " ".join(" ".join(paragraphs(element)).replace("\u200b", "").replace("\xad", "").split())
