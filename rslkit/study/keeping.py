"""Records brought into the study folder: fetched from ESM, or copied from a library once they are chosen."""

from collections.abc import Callable, Mapping
from pathlib import Path

from rslkit.files import write_atomically
from rslkit.project import Project
from rslkit.project.document import Key, read_toml_text
from rslkit.project.editing import edited_toml, encoded_like
from rslkit.readers.esm import fetch_sets
from rslkit.readers.library.sets import write_set
from rslkit.study import Study
from rslkit.study.motions import criteria_for

FETCHED = "accelerogrammi_esm"
CHOSEN = "accelerogrammi_scelti"


def fetch_library(study: Study, url: str, progress: Callable[[str], None]) -> Path:
    """Download a compatible set for each limit state that has none of its own, and make them the project's library."""
    targets, criteria = {}, {}
    for site in study.sites:
        given = site.settings.motions
        if given.library not in (None, FETCHED):
            raise site.error(
                ("motions", "library"), "lo studio ha già una libreria. Toglierla per usare quella di ESM."
            )
        for name in site.analysed:
            if name not in given.files:
                label = f"{name} ({site.name})" if len(study.sites) > 1 else name
                targets[label] = site.limit_states[name].target
                criteria[label] = criteria_for(given, site.scenarios[name])
    if not targets:
        raise study.error(("motions",), "ogni stato limite ha già il suo gruppo: non c'è nulla da scaricare.")
    folder = fetch_sets(targets, criteria, study.project.folder / FETCHED, base_url=url, progress=progress)
    _set_keys(study.project, {("motions", "library"): FETCHED})
    return folder


def freeze_sets(study: Study) -> list[Path]:
    """Copy each set chosen from a library, with its factors, and have the project name it. Gives the new folders."""
    chosen = [
        (site, name, motions)
        for site in study.sites
        for name, motions in site.motions.items()
        if motions.source == "library"
    ]
    if not chosen:
        raise study.error(("motions",), "nessun gruppo è scelto da una libreria («library»): non c'è nulla da fissare.")
    for site, name, motions in chosen:
        if motions.selection and not motions.fit.compatible:
            raise site.error(("motions",), f"{name}: {motions.selection.explanation}")
    folders = []
    for site, name, motions in chosen:
        several = len(study.sites) > 1
        folder = _unused(study.project.folder / CHOSEN, f"sito_{site.index + 1}_{name}" if several else name)
        files, scales = [one.info.file for one in motions.records], [one.scale for one in motions.records]
        write_set(folder, site.library(str(site.motion_source(name))), files, scales)
        table: Key = ("sites", site.index, "motions") if several else ("motions",)
        _set_keys(study.project, {(*table, name): f"{CHOSEN}/{folder.name}"})
        folders.append(folder)
    return folders


def _unused(parent: Path, name: str) -> Path:
    """An earlier set stays where it is, since a signed report may rest on it."""
    folder, number = parent / name, 1
    while folder.exists():
        number += 1
        folder = parent / f"{name}_{number}"
    return folder


def _set_keys(project: Project, changes: Mapping[Key, str]) -> None:
    """In the file as it is now, which may have been edited while the records were on their way."""
    text = edited_toml(read_toml_text(project.file), changes, project.file.name)
    write_atomically(project.file, encoded_like(text, project.file.read_bytes()))
