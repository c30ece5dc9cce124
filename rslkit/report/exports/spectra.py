"""Design spectra and mean spectra as two columns of text."""

from collections.abc import Iterator

import numpy as np

from rslkit.ntc.spectra import LONGEST_PERIOD, TE, TF, CodeSpectrum, displacement
from rslkit.regularization import Spectrum
from rslkit.report.exports.export import Export, folder_of, lines, topography, two_columns
from rslkit.study import Study
from rslkit.study.action import Action
from rslkit.study.design import Design
from rslkit.study.motions import PERIODS
from rslkit.units import Array, italian

_PERIOD_DECIMALS = 4
_LONG_PERIODS = np.linspace(LONGEST_PERIOD, TF, 121)


def spectra(study: Study) -> Iterator[Export]:
    for design in study.designs:
        folder = f"spettri/{folder_of(design.profile)}"
        for name, action in design.actions.items():
            yield from _of_action(study, design, action, f"{folder}{name}")
    for profile in study.profiles:
        for name, surface in profile.surfaces.items():
            origin = "letto dai risultati di un altro programma" if profile.imported else "delle analisi"
            if surface.percentile:
                origin += f", per il percentile {surface.percentile} delle realizzazioni casuali del profilo"
            yield Export(
                f"spettri/{folder_of(profile)}{name}_medio.txt",
                _mean(surface.mean),
                f"Spettro medio {origin}, prima della regolarizzazione, in g. {topography(study.st, included=False)}",
            )
    for name, motions in study.motions.items():
        description = "Spettro medio degli accelerogrammi di ingresso, su roccia affiorante e pianeggiante, in g."
        yield Export(f"spettri/{name}_medio_substrato.txt", _mean(motions.mean), description)


def origin_of(design: Design, action: Action, vertical: bool = False) -> str:
    """Where a spectrum comes from, and whether it holds the topographic factor."""
    if design.approach == "bedrock":
        return "Vale per roccia affiorante e pianeggiante: NON è l'azione di progetto nel sito."
    if vertical:
        origin = "È quello di normativa, che non dipende dal sottosuolo."
    elif design.approach == "response":
        origin = "Deriva dalla risposta sismica locale, regolarizzata."
    else:
        origin = f"È quello di normativa per la categoria di sottosuolo {action.category}."
    return f"{origin} {topography(action.st, included=True)}"


def _of_action(study: Study, design: Design, action: Action, stem: str) -> Iterator[Export]:
    structure = study.settings.structure
    for component, elastic, reduced, q in zip(
        ("orizzontale", "verticale"),
        (action.horizontal, action.vertical),
        action.reduced(structure),
        action.behaviour_factors(structure),
        strict=True,
    ):
        origin = origin_of(design, action, component == "verticale")
        yield Export(
            f"{stem}_{component}_elastico.txt", _shape(elastic), f"Spettro elastico {component}, in g. {origin}"
        )
        if q > 1:
            description = f"Spettro di progetto {component}, ridotto con q e non minore di 0,2·ag, in g. {origin}"
            yield Export(f"{stem}_{component}_progetto.txt", _shape(reduced), description, f"q = {italian(q)}")
    yield Export(
        f"{stem}_spostamento.txt",
        _displacements(action),
        f"Spettro elastico orizzontale in spostamento, in m. {origin_of(design, action)}",
    )


def _periods(spectrum: CodeSpectrum) -> Array:
    corners = [corner for corner in (spectrum.tb, spectrum.tc, spectrum.td) if corner < LONGEST_PERIOD]
    return np.unique(np.append(PERIODS, corners).round(_PERIOD_DECIMALS))


def _shape(spectrum: CodeSpectrum) -> bytes:
    periods = _periods(spectrum)
    return _text("Sa (g)", periods, spectrum(periods))


def _mean(spectrum: Spectrum) -> bytes:
    return _text("Sa (g)", spectrum.periods, spectrum.values)


def _displacements(action: Action) -> bytes:
    """With no category there is no TE, and the table stops at 4 s, short of that of any category."""
    periods = _periods(action.horizontal)
    if action.category:
        periods = np.union1d(periods, _LONG_PERIODS)
    return _text("Sd (m)", periods, displacement(action.horizontal, action.category or min(TE), periods))


def _text(heading: str, periods: Array, values: Array) -> bytes:
    return lines([f"T (s)\t{heading}"]) + two_columns(periods, values, (f"%.{_PERIOD_DECIMALS}f", "%.6f"))
