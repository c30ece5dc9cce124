"""The files that a study rests on, with their checksums."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from rslkit.errors import InputError
from rslkit.files import checksum
from rslkit.readers.library.archives import files_under
from rslkit.readers.library.holdings import INDEX

if TYPE_CHECKING:
    from rslkit.study import Study


def input_checksums(study: "Study") -> dict[str, str]:
    """SHA-256 by name; of a library, only the indexes and the records used. No folder outside the study shows."""
    project = study.project
    paths = [project.file, *(project.path(name) for name in _named_files(study) if name)]
    logs = (project.path(station.file).with_suffix(".log") for station in study.settings.ground.hvsr if station.file)
    paths += [log for log in logs if log.is_file()]  # Geopsy's, which give the length of the windows
    paths += study.slope.files if study.slope else ()
    if folder := next((path for path in paths if path.is_dir()), None):
        raise InputError("è una cartella. Indicare il file da leggere.", folder)
    found = {_shown(path, project.folder): checksum(path) for path in paths}
    for name, motions in study.motions.items():
        if source := study.motion_source(name):
            library, path = study.library(source), project.path(source)
            prefix = _shown(path, project.folder)
            if path.is_file():
                found[prefix] = checksum(path)
                continue
            found |= {f"{prefix}/{file}": checksum(at) for file, at in files_under(path).items() if INDEX.search(file)}
            found |= {f"{prefix}/{one.info.file}": library.checksums[one.info.file] for one in motions.records}
    return found


def _named_files(study: "Study") -> Iterator[str | None]:
    settings = study.settings
    yield from (settings.report.logo, *settings.report.sections.model_dump().values())
    yield from (settings.site.zone_list, settings.site.history, *settings.disaggregation.files.values())
    yield from (settings.motions.record_list, settings.ground.geotechnics)
    yield from (survey.layers for survey in settings.ground.surveys)
    yield from (station.file for station in settings.ground.hvsr)
    for profile in settings.profiles:
        yield from (profile.layers, profile.curves)
        yield from (given.file for given in (*profile.spectra.values(), *profile.input_spectra.values()))


def _shown(path: Path, folder: Path) -> str:
    plain, folder = Path(os.path.normpath(path)), Path(os.path.normpath(folder))
    return (
        plain.relative_to(folder).as_posix() if plain.is_relative_to(folder) else f"…/{plain.parent.name}/{plain.name}"
    )
