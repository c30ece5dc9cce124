"""The figures printed in the five reference reports, as printed: docs/validation.md lists their errors."""

import csv
from pathlib import Path

CASES = Path(__file__).parent / "cases"


def printed(site, table):
    """The rows of a printed table, as dictionaries of text."""
    with (CASES / site / f"{table}.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))
