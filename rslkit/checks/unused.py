"""Keys that the project sets, and that change nothing in this study.

They are not refused: a run for one limit state, or by the simplified method, leaves many of them idle.
"""

from collections.abc import Iterable, Iterator

from pydantic import BaseModel

from rslkit.checks.finding import Chapter, Finding, note
from rslkit.checks.wording import cases, listed
from rslkit.study import Study

_Idle = tuple[Chapter, list[str], str]  # the keys, and why they have no effect

_CHOICE = ("exclude", "keep", "alternatives", "one_per_event", "scale_limits", "mean_scale_limit")
_NOT_ANALYSED = "stato limite non analizzato"


def review(study: Study, chapter: Chapter) -> Iterator[Finding]:
    if idle := [f"{listed(keys)} ({why})" for home, keys, why in _idle(study) if home == chapter and keys]:
        message = f"Alcune chiavi del progetto non hanno effetto in questo studio: {cases(idle)}."
        yield note("key_without_effect", message=message, remedy="Se non è voluto, correggerle o toglierle.")


def _idle(study: Study) -> Iterator[_Idle]:
    settings, analysed = study.settings, study.analysed

    def others(table: str, states: Iterable[str]) -> list[str]:
        return [f"«{table}.{name}»" for name in states if name not in analysed]

    if settings.site.topography == "T1":
        yield "hazard", _changed("site", settings.site, "height_ratio"), "la categoria topografica è T1"
    lacking = [f"«disaggregation.{name}»" for name in settings.disaggregation.files if name not in study.limit_states]
    yield "motions", lacking, "stato limite assente da [site.hazard]"
    yield "motions", others("motions", settings.motions.files), _NOT_ANALYSED
    if not settings.motions.library:
        yield "motions", _changed("motions", settings.motions, *_CHOICE), "non si sceglie da una libreria"
    elif all(name in settings.motions.files for name in analysed):
        yield "motions", _changed("motions", settings.motions, "library", *_CHOICE), "ogni gruppo è assegnato"
    for index, survey in enumerate(settings.ground.surveys):
        if not survey.layers:
            yield "ground", _changed(f"ground.surveys[{index}]", survey, "reference_depth"), "è data la sola Vs,eq"
    for index, station in enumerate(settings.ground.hvsr):
        if not station.file:
            keys = _changed(f"ground.hvsr[{index}]", station, "window_length", "windows", "sigma_f")
            yield "ground", keys, "manca il file della curva"
    for index, profile in enumerate(settings.profiles):
        table = f"profiles[{index}]"
        keys = [*others(f"{table}.spectra", profile.spectra), *others(f"{table}.corners", profile.corners)]
        yield "regularization", keys, _NOT_ANALYSED
        if not profile.spectra:
            yield "regularization", _changed(table, profile, "program"), "il profilo non ha «spectra»"
    absent = [f"{name} in «report.spectrum_states»" for name in settings.report.spectrum_states if name not in analysed]
    yield "regularization", absent, _NOT_ANALYSED


def _changed(table: str, values: BaseModel, *keys: str) -> list[str]:
    """Those of the keys that differ from their defaults."""
    fields = type(values).model_fields
    return [f"«{table}.{key}»" for key in keys if getattr(values, key) != fields[key].default]
