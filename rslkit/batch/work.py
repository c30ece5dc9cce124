"""What a worker does with one row, on this machine or on another."""

import os
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rslkit.batch.lines import Line, site_lines
from rslkit.cache import keep_newest
from rslkit.errors import explain
from rslkit.files import to_json

Reporter = Callable[[Path, Mapping[str, Any], Path], None]  # of a project file, overrides, and the folder to write in

_CACHE_BYTES = 200_000_000
_CACHE_ENTRIES = 200


@dataclass(frozen=True)
class Outcome:
    """The lines of the summary and the files of the row's folder, or else why there are none."""

    lines: list[Line] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    fault: str = ""


def calculate(project: Path, overrides: Mapping[str, Any], reporter: Reporter | None, scratch: Path) -> Outcome:
    """Raises nothing. The process's cache moves to `scratch` and stays small, since few rows will need it again."""
    from rslkit.study import Study
    from rslkit.study.results import report_results

    cache = scratch / "cache"
    os.environ["RSLKIT_CACHE"] = str(cache)
    try:
        sites = Study(project, overrides).sites
        for profile in (profile for study in sites for profile in study.profiles):
            profile.workers = 1
        files = {"results.json": to_json(report_results(sites)).encode()}
        lines = [line for study in sites for line in site_lines(study)]
        if reporter:
            with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
                reporter(project, overrides, Path(name))
                written = (file for file in sorted(Path(name).rglob("[!.]*")) if file.is_file())
                files |= {file.relative_to(name).as_posix(): file.read_bytes() for file in written}
        return Outcome(lines, files)
    except Exception as error:
        return Outcome(fault=explain(error))
    finally:
        _trim(cache)


def _trim(cache: Path) -> None:
    """Keep the entries used last, and the small summaries of a library's records."""
    with suppress(OSError):  # another thread of the same worker got there first
        entries = (file for file in cache.glob("*.pickle") if not file.name.startswith("record-"))
        keep_newest(entries, _CACHE_BYTES, _CACHE_ENTRIES)
