"""Mean spectra and amplification factors."""

from collections.abc import Iterator, Mapping

from rslkit.report import style
from rslkit.report.chapters import common
from rslkit.report.chapters.common import Quantity, by_state, interval, label_of, named, numbers, responding, subheading
from rslkit.report.chapters.drawing import REFERENCE, STATE_STYLE, draw_each, finish_spectra, legend, panels
from rslkit.report.content import Chart, Item, Markup, Number, Row, Span, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.surface import Surface
from rslkit.units import GRAVITY


def mean_spectra(study: Study) -> Iterator[Item | None]:
    for profile in responding(study):
        surfaces = profile.surfaces
        name = common.main_state(surfaces)
        yield subheading(profile)
        assumed = [state for state, surface in surfaces.items() if surface.input_assumed]
        label = label_of("medi", profile)
        yield sentences(
            "spettri_medi", profile=profile, name=name, surface=surfaces[name], assumed=assumed, label=label
        )
        yield mean_chart(profile, surfaces)


def mean_chart(profile: ProfileStudy, surfaces: Mapping[str, Surface]) -> Chart:
    figure, each = panels(len(surfaces))
    for axes, (name, surface) in zip(each, surfaces.items(), strict=True):
        mean, colour = surface.mean, STATE_STYLE[name]["color"]
        if surface.propagation:
            draw_each(axes, mean.periods, surface.propagation.spectra, "Singoli segnali")
        elif (scatter := surface.scatter) is not None:
            axes.fill_between(
                mean.periods, *scatter, color=style.RULE, alpha=0.6, linewidth=0, label="± una deviazione standard"
            )
        label = f"{surface.percentile}° percentile in uscita" if surface.percentile else "Medio in uscita"
        axes.plot(mean.periods, mean.values, color=colour, linewidth=1.7, label=label)
        label = "Normativa su roccia" if surface.input_assumed else "Medio in ingresso"
        axes.plot(surface.input.periods, surface.input.values, label=label, **REFERENCE)
        finish_spectra(axes, name if surface.reliable else f"{name}: analisi NON VALIDA", "S~a~ [g]", longest=3)
        legend(axes)
    caption = f"Spettri di risposta al piano di riferimento, smorzamento del 5 %{named(profile)}."
    return Chart(label_of("medi", profile), caption, figure)


def amplification(study: Study) -> Iterator[Item]:
    for profile in responding(study):
        surfaces = profile.surfaces
        name, lacking = common.main_state(surfaces), [state for state, one in surfaces.items() if not one.icms]
        bounded = [state for state, one in surfaces.items() if one.icms and one.icms.bounded]
        states = {"name": name, "lacking": lacking, "bounded": bounded}
        yield sentences("fattori", profile=profile, surface=surfaces[name], suffix=label_of("", profile), **states)
        assumed = "Come ingresso si è assunto lo spettro di normativa su roccia." * _assumed(profile)
        note = " ".join(filter(None, (assumed, common.caveat(profile)))) or None
        yield _icms(profile, note)
        yield _bands(profile, note)
        yield _housner(profile, note)


def _assumed(profile: ProfileStudy) -> bool:
    return any(surface.input_assumed for surface in profile.surfaces.values())


def _icms(profile: ProfileStudy, note: str | None) -> Table:
    unit, scale = common.acceleration_unit(profile.study)
    quantities: list[Quantity[Surface]] = [
        (Markup("TA~i~ [s]"), 3, lambda one: one.icms.input.ta if one.icms else None),
        (Markup("TV~i~ [s]"), 3, lambda one: one.icms.input.tv if one.icms else None),
        (Markup("TA~o~ [s]"), 3, lambda one: one.icms.output.ta if one.icms else None),
        (Markup("TV~o~ [s]"), 3, lambda one: one.icms.output.tv if one.icms else None),
        (Markup("SA~m,i~ [m/s²]"), 3, lambda one: one.icms.input.sam * GRAVITY if one.icms else None),
        (Markup("SV~m,i~ [m/s]"), 3, lambda one: one.icms.input.svm * GRAVITY if one.icms else None),
        (Markup("SA~m,o~ [m/s²]"), 3, lambda one: one.icms.output.sam * GRAVITY if one.icms else None),
        (Markup("SV~m,o~ [m/s]"), 3, lambda one: one.icms.output.svm * GRAVITY if one.icms else None),
        ("FA [-]", 3, lambda one: one.icms.fa if one.icms else None),
        ("FV [-]", 3, lambda one: one.icms.fv if one.icms else None),
        (common.TB, 3, lambda one: one.regularized.tb),
        (common.TC, 3, lambda one: one.regularized.tc),
        (common.TD, 3, lambda one: one.regularized.td),
        (f"SA(0) [{unit}]", 3, lambda one: one.regularized.amax * scale),
        (Markup(f"SA(T~B~) [{unit}]"), 3, lambda one: one.regularized.plateau * scale),
    ]
    caption = f"Fattori di amplificazione ICMS 2008 e parametri dello spettro regolarizzato{named(profile)}."
    return by_state(label_of("icms", profile), caption, quantities, profile.surfaces, note)


def _bands(profile: ProfileStudy, note: str | None) -> Table:
    surfaces = profile.surfaces
    rows: list[Row] = [[name, *numbers(2, one.pga_factor, *one.bands.values())] for name, one in surfaces.items()]
    bands = [("FA ", interval(*band, 1), " s") for band in next(iter(surfaces.values())).bands]
    caption = f"Fattori di amplificazione per la microzonazione di livello 3{named(profile)}."
    return Table(label_of("fasce", profile), caption, [[common.STATE, Markup("F~PGA~"), *bands]], rows, note)


def _housner(profile: ProfileStudy, note: str | None) -> Table:
    rows: list[Row] = [
        [
            *([Span(name, rows=len(surface.housner))] if index == 0 else []),
            *numbers(1, one.t1, one.t2),
            *numbers(4, one.input, one.output),
            Number(one.factor, 2),
        ]
        for name, surface in profile.surfaces.items()
        for index, one in enumerate(surface.housner)
    ]
    header = [
        common.STATE,
        "Periodo minimo [s]",
        "Periodo massimo [s]",
        "Int. Housner in ingresso [m]",
        "Int. Housner in uscita [m]",
        "FA [-]",
    ]
    caption = f"Fattori di amplificazione su intensità spettrale{named(profile)}."
    return Table(label_of("housner", profile), caption, [header], rows, note)
