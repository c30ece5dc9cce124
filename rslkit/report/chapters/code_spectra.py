"""The code's elastic spectra: on rock, and by the simplified approach."""

from collections.abc import Iterator

from rslkit.ntc.limit_states import USE_COEFFICIENT
from rslkit.ntc.spectra import vertical_factor
from rslkit.report.chapters import common
from rslkit.report.chapters.common import numbers
from rslkit.report.chapters.drawing import components_figure
from rslkit.report.content import Chart, Item, Markup, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.action import Simplified


def on_rock(study: Study) -> Iterator[Item]:
    yield from _spectra(study, study.simplified_for("A", 1.0), "T1", "roccia")


def topography(study: Study) -> Item:
    return sentences("topografia", site=study.settings.site, st=study.st)


def category(study: Study) -> Item:
    reasons = [common.worded(profile.subsoil.reason) for profile in study.profiles]
    labels = [common.label_of("vs-eq", profile) for profile in study.profiles]
    return sentences(
        "categoria", study=study, reasons=reasons, labels=labels, declared=study.settings.site.soil_category
    )


def simplified(study: Study) -> Iterator[Item]:
    """Once for each category of the study."""
    found = (study.simplified, *(profile.simplified for profile in study.profiles))
    categories = {one.category: one for one in found if one}
    for name, one in categories.items():
        yield sentences(
            "semplificato",
            category=name,
            label=(label := f"semplificato-{name.lower()}"),
            topography=study.settings.site.topography,
            state=(state := common.main_state(study.analysed)),
            found=one.coefficients[state],
            spectrum=one.actions[state].horizontal,
            rounded=study.settings.analysis.round_coefficients,
        )
        yield from _spectra(study, one, study.settings.site.topography, label)


def _spectra(study: Study, found: Simplified, topography: str, label: str) -> Iterator[Item]:
    use = Number(USE_COEFFICIENT[study.settings.structure.use_class], 1)
    ground = f"categorie {found.category} e {topography}"
    horizontal: list[Row] = []
    vertical: list[Row] = []
    for name, one in found.coefficients.items():
        across, up = found.actions[name].horizontal, found.actions[name].vertical
        shapes = [
            (spectrum.tb, spectrum.tc, spectrum.td, spectrum.anchor, spectrum.plateau) for spectrum in (across, up)
        ]
        horizontal.append(
            [name, use, *numbers(3, one.ag, one.f0, one.tc_star, one.ss, one.cc, one.st, one.s, 1, *shapes[0])]
        )
        vertical.append(
            [name, use, *numbers(3, one.ag, one.f0, vertical_factor(one.ag, one.f0), 1, one.st, one.st, 1, *shapes[1])]
        )
    start = ["SL", Markup("C~U~"), common.AG, common.F0]
    end = [common.ST, "S [-]", "η [-]", common.TB, common.TC, common.TD, common.SE_0, common.SE_TB]
    caption = "Spettro di risposta elastico in accelerazione"
    header = [*start, common.TC_STAR, common.SS, common.CC, *end]
    yield Table(f"{label}-h", f"{caption} delle componenti orizzontali, {ground}.", [header], horizontal, small=True)
    header = [*start, Markup("F~v~ [-]"), common.SS, *end]
    yield Table(f"{label}-v", f"{caption} della componente verticale, {ground}.", [header], vertical, small=True)
    figure = components_figure({name: (one.horizontal, one.vertical) for name, one in found.actions.items()})
    yield Chart(label, f"Spettri elastici di normativa, {ground}, smorzamento del 5 %.", figure)
