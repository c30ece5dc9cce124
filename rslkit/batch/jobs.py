"""A row made ready to run: its project, every file that it reads, and a digest of them all."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

import rslkit
from rslkit.batch.paths import load_row, named_files, relative
from rslkit.batch.table import Entry
from rslkit.cache import fingerprint
from rslkit.errors import InputError
from rslkit.files import checksum
from rslkit.project import Project
from rslkit.project.section import read_section
from rslkit.readers import limits
from rslkit.readers.library.archives import files_under
from rslkit.readers.text import decode, read_bytes

_OWN_FOLDERS = ("notebooks", "templates")  # of a study, which take the place of the shipped ones
_PICTURE = re.compile(
    r"""(?:\]\(|\]:|src=)\s*["'<]?([^"<>\n]+?\.(?:png|jpe?g|svg|gif|bmp|tiff?|webp))\b""", re.IGNORECASE
)
_REMEMBERED = 512  # digests


@dataclass(frozen=True)
class Job:
    """`files` has the digest of each file or folder. The `report` digest is empty where none is asked for."""

    entry: Entry
    project: Project
    files: dict[Path, str]
    inputs: str
    report: str


class Planner:
    """Makes the jobs of one run, reading a library's files once however many rows share it."""

    def __init__(self, folder: Path, formats: tuple[str, ...]) -> None:
        self._folder = folder
        self._formats = formats
        self._digest = lru_cache(_REMEMBERED)(_digest)

    def job(self, entry: Entry) -> Job:
        if entry.fault:
            raise InputError(entry.fault)
        project = load_row(self._folder, entry.project, entry.overrides)
        files, inputs = self._digests(project, _inputs(project))
        inputs = fingerprint((rslkit.__version__, project.overrides, inputs))
        if not self._formats:
            return Job(entry, project, files, inputs, "")
        extras, report = self._digests(project, _report_inputs(project))
        return Job(entry, project, files | extras, inputs, fingerprint((self._formats, report)))

    def _digests(self, project: Project, paths: Iterable[Path]) -> tuple[dict[Path, str], str]:
        """By relative name, so that a batch can be moved to another folder and resumed there."""
        files = {path: self._digest(path.resolve()) for path in paths}
        return files, fingerprint({(relative(path, project.folder), digest) for path, digest in files.items()})


def _digest(path: Path) -> str:
    return fingerprint([(name, checksum(file)) for name, file in files_under(path).items()])


def _inputs(project: Project) -> Iterator[Path]:
    yield project.file
    yield from (project.path(name) for _, name in sorted(named_files(project)))
    for settings in project.sites:
        if settings.slope:
            yield from read_section(project.path(settings.slope.section), shaken=True).files


def _report_inputs(project: Project) -> Iterator[Path]:
    """The study's own notebooks and templates, and the pictures in its Markdown files."""
    yield from (project.folder / name for name in _OWN_FOLDERS if (project.folder / name).is_dir())
    for settings in project.sites:
        for name in filter(None, settings.report.sections.model_dump().values()):
            page = project.path(name)
            for link in _PICTURE.findall(decode(read_bytes(page, limits.TABLE_BYTES), page.name)):
                if (picture := page.parent / unquote(link).replace("\\", "/")).is_file():
                    yield picture
