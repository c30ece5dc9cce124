"""The uncertainty of the site response, by Monte Carlo."""

from collections.abc import Iterator, Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rslkit.regularization.factors import BANDS
from rslkit.report import style
from rslkit.report.chapters import common
from rslkit.report.chapters.common import interval, label_of, named, numbers, subheading
from rslkit.report.chapters.drawing import (
    REFERENCE,
    SINGLE,
    STATE_STYLE,
    draw_velocities,
    finish_spectra,
    legend,
    panels,
)
from rslkit.report.content import Chart, Content, Heading, Item, Markup, Notice, Number, Row, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.soil.variation import VARIATE_LIMIT, toro_class
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.uncertainty import BAND_NAMES, PERCENTILES, Uncertainty
from rslkit.units import PERCENT

_PROFILES_DRAWN = 50
_INPUTS = {  # as a heading, and within a sentence
    "vs": ("Velocità degli strati", "la velocità degli strati"),
    "thickness": ("Spessori degli strati", "lo spessore degli strati"),
    "bedrock": ("Profondità del substrato", "la profondità del substrato"),
    "curve": ("Curve di decadimento", "la posizione delle curve di decadimento"),
    "damping": ("Smorzamento", "lo smorzamento"),
}
_BAND_HEADINGS: list[Content] = [("FA ", interval(*band, 1), " s") for band in BANDS]
_QUANTITIES: dict[str, tuple[Content, int]] = {
    "vs_eq": (common.VS_EQ, 0),
    "pga": ("PGA [g]", 3),
    "fa": ("FA ICMS 2008", 2),
    "fv": ("FV ICMS 2008", 2),
    **{name: (heading, 2) for name, heading in zip(BAND_NAMES, _BAND_HEADINGS, strict=True)},
    "amax": (common.AMAX, 3),
    "s": (common.SS, 3),
    "f0": (common.F0, 3),
    "tb": (common.TB, 3),
    "tc": (common.TC, 3),
    "td": (common.TD, 3),
}


def section(study: Study) -> Iterator[Item | None]:
    """Nothing for a study with no `[uncertainty]`."""
    profiles = [profile for profile in study.profiles if profile.uncertainties]
    if not profiles:
        return
    experiments = [next(iter(profile.uncertainties.values())).experiment for profile in profiles]
    yield Heading(2, "Incertezza della risposta sismica locale")
    yield sentences(
        "incertezza_metodo",
        given=study.settings.uncertainty,
        inputs={name for experiment in experiments for name in experiment.inputs},
        classes=sorted({one.variation.site_class or toro_class(one.soil) for one in experiments}),
        limit=VARIATE_LIMIT,
        probes=experiments[0].probes,
    )
    for profile in profiles:
        yield subheading(profile)
        yield from _results(profile, profile.uncertainties)


def percentile_notice(study: Study) -> Notice | None:
    """For the pages that show design values far from this section."""
    given = study.settings.uncertainty
    if not (given and given.design_percentile):
        return None
    return Notice("info", Markup(sentences("incertezza_percentile", given=given).markdown))


def main_figure(found: Uncertainty) -> Figure:
    """Some of the random profiles, and the percentiles of their spectra."""
    figure, (left, right) = new_figure(2, height=3.2, width_ratios=(2, 3))
    _draw_profiles(left, found)
    _draw_spectra(right, found)
    return figure


def _results(profile: ProfileStudy, states: Mapping[str, Uncertainty]) -> Iterator[Item]:
    name = common.main_state(states)
    found, where = states[name], named(profile)
    labels = {key: label_of(f"incertezza-{key}", profile) for key in ("spettri", "altri", "effetti", "categorie")}
    labels["valori"] = label_of("incertezza-valori", profile, name)
    leading = [_INPUTS[key][1] for key in found.leading]
    further = [label_of("incertezza-valori", profile, state) for state in states if state != name]
    yield sentences(
        "incertezza_risultati",
        found=found,
        states=states,
        labels=labels,
        leading=leading,
        profile=profile,
        further=further,
    )
    caption = f"Profili casuali e percentili dello spettro medio al piano di riferimento, {name}{where}."
    yield Chart(labels["spettri"], caption, main_figure(found))
    if others := [one for one in states.values() if one is not found]:
        figure, each = panels(len(others))
        for axes, one in zip(each, others, strict=True):
            _draw_spectra(axes, one)
        yield Chart(labels["altri"], f"Percentili dello spettro medio agli altri stati limite{where}.", figure)
    yield from (_percentiles(profile, one) for one in states.values())
    if found.ranking:
        yield _effects(found, labels["effetti"], where)
    header = ["Categoria", *(category or "Nessuna" for category in found.categories)]
    row: Row = ["Probabilità [%]", *numbers(1, *(PERCENT * share for share in found.categories.values()))]
    yield Table(labels["categorie"], f"Probabilità delle categorie di sottosuolo{where}.", [header], [row])


def _percentiles(profile: ProfileStudy, found: Uncertainty) -> Table:
    partial = any(spread.count < found.realisations for spread in found.spreads.values())
    rows: list[Row] = []
    for key, (heading, decimals) in _QUANTITIES.items():
        spread = found.spreads[key]
        rows.append([heading, *numbers(decimals, spread.deterministic, *spread.percentiles), *[spread.count] * partial])
    header = ["Grandezza", "Profilo di base", *(f"{level}° percentile" for level in PERCENTILES)]
    caption = f"Percentili dei fattori di amplificazione e dei parametri regolarizzati, {found.state}{named(profile)}."
    note = (
        f"Su {found.realisations} realizzazioni: {found.not_converged} senza convergenza, {found.overstrained} con "
        f"deformazioni oltre l'1 %, {found.not_regularized} non regolarizzabili. Valori senza amplificazione "
        "topografica. Ogni riga è ordinata per conto proprio: una colonna non descrive uno stesso spettro."
    )
    label = label_of("incertezza-valori", profile, found.state)
    return Table(label, caption, [[*header, *["Realizzazioni"] * partial]], rows, note)


def _effects(found: Uncertainty, label: str, where: str) -> Table:
    rows: list[Row] = [
        [_INPUTS[name][0], *numbers(1, *(PERCENT * found.sample.effects[name]).tolist()), Number(PERCENT * overall, 1)]
        for name, overall in found.ranking.items()
    ]
    caption = f"Scarto percentuale dal risultato deterministico quando varia un solo dato, {found.state}{where}."
    return Table(label, caption, [["Dato", "PGA", *_BAND_HEADINGS, "Complessivo"]], rows)


def _draw_profiles(axes: Axes, found: Uncertainty) -> None:
    soil = found.experiment.soil
    drawn = [found.experiment.profile(index) for index in range(min(found.realisations, _PROFILES_DRAWN))]
    bottom = 1.1 * max(1.0, *(float(one.tops[-1]) for one in (soil, *drawn)))
    for index, one in enumerate(drawn):
        label = {} if index else {"label": f"{len(drawn)} realizzazioni"}
        draw_velocities(axes, one.tops, [layer.vs for layer in one.layers], bottom, **SINGLE, **label)
    draw_velocities(axes, soil.tops, [layer.vs for layer in soil.layers], bottom, label="Di base", **REFERENCE)
    axes.set(xlabel=common.VS, ylabel="Profondità [m]", title="Profili")
    axes.set(xlim=(0, None), ylim=(1.12 * bottom, 0))  # room for the legend, under the deepest bedrock
    legend(axes, loc="lower left")


def _draw_spectra(axes: Axes, found: Uncertainty) -> None:
    low, median, high = (found.spectrum(level).values for level in PERCENTILES)
    periods, colour = found.deterministic.periods, STATE_STYLE[found.state]["color"]
    axes.plot(periods, median, color=colour, linewidth=1.7, label="Mediana")
    axes.plot(periods, found.deterministic.values, label="Profilo di base", **REFERENCE)
    band = f"Dal {PERCENTILES[0]}° all'{PERCENTILES[-1]}° percentile"
    axes.fill_between(periods, low, high, color=style.RULE, linewidth=0, label=band)
    finish_spectra(axes, found.state, "S~a~ [g]", longest=2)
    legend(axes)
