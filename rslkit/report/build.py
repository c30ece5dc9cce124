"""A study folder to its report: calculate, run the notebooks, render, and put the files in place."""

import datetime
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError
from rslkit.files import to_json
from rslkit.report import outline
from rslkit.report.execution import Job, execute
from rslkit.report.exports import exports
from rslkit.report.notebook import decimal_mark_of
from rslkit.report.publishing import publish
from rslkit.report.rendering import FORMATS, Cover, Part, render
from rslkit.study import Study
from rslkit.study.results import report_results

if TYPE_CHECKING:
    from nbformat import NotebookNode

Progress = Callable[[str, int, int], None]  # the step, how many are done, and their total


@dataclass(frozen=True)
class Built:
    sites: list[Study]
    documents: list[Path]
    notes: list[str]  # on files that were not written, or were set aside


def parse_formats(text: str) -> list[str]:
    names = list(dict.fromkeys(text.lower().replace(",", " ").split()))
    if not names or set(names) - set(FORMATS):
        raise InputError(f"«{text}» non è ammesso. Scegliere fra {', '.join(FORMATS)}.", place="--format")
    return names


def build_report(
    project: str | PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    output: Path | None = None,
    formats: Sequence[str] = FORMATS,
    progress: Progress = lambda step, done, total: None,
) -> Built:
    """Nothing in `output` (by default the study's `output/`) changes until every file is ready."""
    overrides = _plain(overrides or {})
    sites = Study(project, overrides).sites
    first = sites[0]
    folder = _output_folder(first, output)
    total = sum(len(outline.notebook_paths(study)) for study in sites) + 2
    steps = iter(range(total + 1))

    progress("Calcolo dello studio", next(steps), total)
    files = {"results.json": to_json(report_results(sites)).encode()}  # the notebooks then find the slow steps cached
    inputs = [study.inputs for study in sites]
    progress("Esecuzione dei notebook", next(steps), total)
    executed = _execute(sites, files, lambda job: progress(f"Eseguito {job.notebook.stem}", next(steps), total))
    if inputs != [study.inputs for study in Study(project, overrides).sites]:
        raise first.error((), "i file dello studio sono cambiati durante l'elaborazione. Ripetere il comando.")

    notes: list[str] = []
    for study in sites:
        exported = exports(study)
        files |= {f"exports/{_subfolder(study)}{name}": content for name, content in exported.files.items()}
        notes += exported.notes if outline.files_with_sismica(study) else ()  # elsewhere they stay in LEGGIMI.txt
    options: dict[str, Any] = {"decimal": decimal_mark_of(first), "template_folders": outline.template_folders(first)}
    rendered = render(_parts(sites, executed), _cover(sites), [*formats, "xlsx"], **options)
    files["exports/tabelle.xlsx"] = rendered.pop("xlsx")
    files |= {f"relazione.{name}": content for name, content in rendered.items()}
    notes += publish(folder, files)
    progress("Relazione scritta", next(steps), total)
    return Built(sites, [folder / f"relazione.{name}" for name in rendered], list(dict.fromkeys(notes)))


def _output_folder(study: Study, output: Path | None) -> Path:
    folder = Path(output or study.project.folder / "output").expanduser().absolute()
    if folder.resolve() == study.project.folder.resolve():
        raise InputError("è la cartella dello studio. Scegliere una sottocartella, o un'altra cartella.", folder)
    nearest = next((one for one in (folder, *folder.parents) if one.exists()), None)
    if nearest is None:
        raise InputError("l'unità non è disponibile. Collegarla, o scegliere un'altra cartella con -o.", folder)
    if not nearest.is_dir():
        raise InputError("è un file. Indicare una cartella in cui scrivere la relazione.", nearest)
    if not os.access(nearest, os.W_OK):
        raise InputError("la cartella è in sola lettura. Sceglierne un'altra con -o.", nearest)
    return folder


def _plain(value: Any) -> Any:
    """As papermill can pass it: it would turn a tuple, a date or a number of numpy's into text of its own making."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    match value:
        case Mapping():
            return {str(key): _plain(inner) for key, inner in value.items()}
        case list() | tuple():
            return [_plain(inner) for inner in value]
        case PathLike():
            return os.fspath(value)
        case datetime.date():
            return f"{value:%d/%m/%Y}"
    return value


def _subfolder(study: Study) -> str:
    return f"sito_{study.index + 1}/" if len(study.sites) > 1 else ""


def _execute(sites: list[Study], files: dict[str, bytes], done: Callable[[Job], None]) -> list[list["NotebookNode"]]:
    """The executed notebooks of each site, which are added to `files` too."""
    project = sites[0].project
    with tempfile.TemporaryDirectory(prefix="rslkit-") as scratch:
        jobs = [
            Job(
                path,
                {"project": str(project.file), "overrides": dict(project.overrides), "site": study.index},
                Path(scratch, "notebooks", _subfolder(study), path.name),
            )
            for study in sites
            for path in outline.notebook_paths(study)
        ]
        notebooks = execute(jobs, cwd=project.folder, progress=done)
        files |= {job.output.relative_to(scratch).as_posix(): job.output.read_bytes() for job in jobs}
    pairs = list(zip(jobs, notebooks, strict=True))
    return [[notebook for job, notebook in pairs if job.parameters["site"] == study.index] for study in sites]


def _parts(sites: list[Study], executed: list[list["NotebookNode"]]) -> list[Part]:
    met = [outline.conditions(study) for study in sites]
    if len(sites) == 1:
        return [Part("", outline.cells_for(executed[0], met[0]))]
    opening, closing = (Part("", outline.cells_for(executed[0], set().union(*met), tag)) for tag in outline.SHARED)
    own = (Part(study.name, outline.cells_for(executed[study.index], met[study.index], "")) for study in sites)
    return [opening, *own, closing]


def _cover(sites: list[Study]) -> Cover:
    project, given = sites[0].project, sites[0].settings.report
    return Cover(
        title=given.title,
        subtitle=given.subtitle,
        client=given.client,
        author=given.author,
        date=given.date or f"{datetime.date.today():%d/%m/%Y}",
        code=given.code,
        place="; ".join(dict.fromkeys(filter(None, (study.setting.label for study in sites)))),
        logo=project.path(given.logo) if given.logo else None,
        revisions=tuple((one.number, one.date, one.description, one.author) for one in given.revisions),
        signatures=tuple((one.role, one.name) for one in given.signatures) or (("Il geologo", given.author),),
        preliminary=tuple(dict.fromkeys(why for study in sites for why in study.preliminary)),
    )
