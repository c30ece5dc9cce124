"""What a batch has finished: a small file for each row, written whole or not at all, so that a run can resume."""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from rslkit.batch.jobs import Job
from rslkit.batch.lines import Line
from rslkit.batch.table import Entry
from rslkit.batch.work import Outcome
from rslkit.files import to_json, write_atomically

Publisher = Callable[[Path, Mapping[str, bytes]], Sequence[str]]  # writes a folder's files, and gives notes on them

SITES = "siti"
_RECORD = ".riga.json"


class Ledger:
    def __init__(self, output: Path, publish: Publisher) -> None:
        self.notes: list[str] = []
        self._output = output
        self._publish = publish

    def has(self, job: Job) -> bool:
        """Whether the row was finished with these very inputs, and its files are still there."""
        record = self._read(job.entry)
        return (
            record.get("inputs") == job.inputs
            and job.report in ("", record.get("report"))
            and all((self._folder(job.entry) / name).is_file() for name in record["files"])
        )

    def keep(self, job: Job, outcome: Outcome) -> None:
        """The record goes first and comes back last: it never vouches for files that are half replaced."""
        self._replace(job.entry, outcome.files)
        record = {"inputs": job.inputs, "report": job.report, "files": list(outcome.files), "lines": outcome.lines}
        write_atomically(self._folder(job.entry) / _RECORD, to_json(record))

    def forget(self, entry: Entry) -> None:
        """Take away the results of a row that no longer gives them."""
        if self._folder(entry).is_dir():
            self._replace(entry, {})

    def lines(self, entry: Entry) -> list[Line]:
        named = {"name": entry.name, "folder": f"{SITES}/{entry.folder}"}
        return [{**line, **named} for line in self._read(entry).get("lines", ())]

    def write(self, files: Mapping[str, bytes]) -> None:
        self.notes += self._publish(self._output, files)

    def _replace(self, entry: Entry, files: Mapping[str, bytes]) -> None:
        (self._folder(entry) / _RECORD).unlink(missing_ok=True)
        self.notes += (f"{entry.name}: {note}" for note in self._publish(self._folder(entry), files))

    def _folder(self, entry: Entry) -> Path:
        return self._output / SITES / entry.folder

    def _read(self, entry: Entry) -> dict[str, Any]:
        try:
            record = json.loads((self._folder(entry) / _RECORD).read_bytes())
        except (OSError, ValueError):
            return {}
        return record if isinstance(record, dict) and record.keys() >= {"files", "lines"} else {}
