"""The regularised spectra, beside the code's and beside one another."""

from collections.abc import Iterator, Mapping

from rslkit.report import style
from rslkit.report.chapters import common
from rslkit.report.chapters.common import (
    caveat,
    interval,
    joined,
    label_of,
    main_state,
    named,
    numbers,
    responding,
    subheading,
)
from rslkit.report.chapters.drawing import (
    REFERENCE,
    STATE_STYLE,
    draw_code,
    finish_spectra,
    legend,
    panels,
    series_style,
)
from rslkit.report.content import Chart, Item, Markup, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.surface import Surface
from rslkit.units import PERCENT

_SHAPE = [common.AMAX, "S [-]", common.F0, common.TB, common.TC, common.TD]
_OUTCOMES = {True: "Approccio semplificato ammesso", False: "È necessaria un'analisi di RSL", None: "Non valutabile"}


def regularized(study: Study) -> Iterator[Item]:
    profiles = responding(study)
    if profiles:
        free = any(profile.settings.corners for profile in profiles)
        method, labels = study.settings.analysis.regularization, [label_of("regolarizzati", one) for one in profiles]
        enveloped = {one.name: [name for name in one.states if one.surface(name).enveloped] for one in profiles}
        yield sentences("regolarizzazione", method=method, chosen=free, st=study.st, labels=labels, enveloped=enveloped)
    for profile in profiles:
        rows: list[Row] = [
            [name, Number(one.state.hazard.ag, 3), *_shape(one), Number(one.regularized.plateau, 3)]
            for name, one in profile.surfaces.items()
        ]
        caption = f"Parametri degli spettri regolarizzati, senza amplificazione topografica{named(profile)}."
        header = [common.STATE, common.AG, *_SHAPE, common.SE_TB]
        yield Table(label_of("regolarizzati", profile), caption, [header], rows, caveat(profile))


def with_code(study: Study) -> Iterator[Item | None]:
    if responding(study):
        yield sentences("periodi_confronto", given=study.settings.structure.periods, periods=study.periods)
    for profile in responding(study):
        surfaces = profile.surfaces
        yield subheading(profile)
        short = any(surface.shortfalls for surface in surfaces.values())
        suffix, doubts = label_of("", profile), common.distrusted(profile)
        yield sentences("confronto", profile=profile, surfaces=surfaces, suffix=suffix, short=short, doubts=doubts)
        yield comparison_chart(profile, surfaces)
        if profile.category:
            yield verdicts(profile, surfaces)
        if short:
            yield _shortfalls(profile)


def comparison_chart(profile: ProfileStudy, surfaces: Mapping[str, Surface]) -> Chart:
    figure, each = panels(len(surfaces))
    for axes, (name, one) in zip(each, surfaces.items(), strict=True):
        axes.axvspan(one.periods[0], 2 * one.periods[1], color="#eef2f5", zorder=0)
        axes.plot(one.mean.periods, one.mean.values, color=style.MUTED, linewidth=0.8, label="Spettro medio RSL")
        draw_code(
            axes,
            one.regularized.spectrum,
            color=STATE_STYLE[name]["color"],
            linewidth=1.8,
            label="Spettro regolarizzato",
        )
        if one.code:
            draw_code(axes, one.code, label=f"NTC 2018, cat. {profile.category}", **REFERENCE)
        if profile.category != "A":
            draw_code(axes, one.state.target, label="NTC 2018, cat. A", **{**REFERENCE, "linestyle": ":"})
        finish_spectra(axes, name if one.reliable else f"{name}: analisi NON VALIDA", "S~a~ [g]", longest=3)
        legend(axes)
    caption = f"Spettri medi, regolarizzati e di normativa (T1); in grigio i periodi del confronto{named(profile)}."
    return Chart(label_of("confronto", profile), caption, figure)


def verdicts(profile: ProfileStudy, surfaces: Mapping[str, Surface]) -> Table:
    rows: list[Row] = [
        [
            name,
            *numbers(2, one.tmin, one.tmax, one.point_excess * PERCENT, one.integral_excess * PERCENT),
            _OUTCOMES[one.code_admissible if surface.reliable else None],
        ]
        for name, surface in surfaces.items()
        if (one := surface.comparison)
    ]
    header = [
        common.STATE,
        Markup("T~min~ [s]"),
        Markup("T~max~ [s]"),
        "Rapporto puntuale [%]",
        "Rapporto integrale [%]",
        "Esito",
    ]
    caption = f"Confronto con lo spettro di categoria {profile.category} secondo l'Ordinanza 55/2018{named(profile)}."
    return Table(label_of("confronto", profile), caption, [header], rows, caveat(profile))


def between_profiles(study: Study) -> Iterator[Item]:
    profiles = responding(study)
    if len(profiles) < 2:
        return
    states = [name for name in study.analysed if any(name in profile.states for profile in profiles)]
    rows: list[Row] = [
        [name, one.name, Number(one.subsoil.vs_eq, 0), *_shape(surface), Number(surface.regularized.plateau, 3)]
        for name in states
        for one in profiles
        if (surface := one.surfaces.get(name))
    ]
    name = main_state(states)
    found = {one.name: one.surface(name).regularized for one in profiles if name in one.states}
    yield sentences("profili", name=name, found=found)
    header = [common.STATE, "Profilo", common.VS_EQ, *_SHAPE, common.SE_TB]
    note = " ".join(f"{one.name}, {doubt}" for one in profiles if (doubt := caveat(one))) or None
    yield Table("profili", "Parametri degli spettri regolarizzati dei profili.", [header], rows, note, small=True)
    figure, [axes] = panels(1, top=0.1)
    for one in profiles:
        if one.name in found:
            mean = one.surface(name).mean
            axes.plot(mean.periods, mean.values, linewidth=0.6, **series_style(one.index))
            draw_code(axes, found[one.name].spectrum, linewidth=1.7, label=one.name, **series_style(one.index))
    finish_spectra(axes, quantity="S~a~ [g]", longest=3)
    legend(axes)
    yield Chart(
        "profili", f"Spettri regolarizzati (linee spesse) e medi (linee sottili) dei profili allo {name}.", figure
    )


def _shape(surface: Surface) -> list[Number]:
    one = surface.regularized
    return numbers(3, one.amax, one.s, one.f0, one.tb, one.tc, one.td)


def _shortfalls(profile: ProfileStudy) -> Table:
    rows = [
        [name, joined(interval(*ends, 2) for ends in surface.shortfalls) or "nessuno"]
        for name, surface in profile.surfaces.items()
    ]
    caption = (
        "Periodi in cui lo spettro regolarizzato supera di oltre il 5 % quello di categoria "
        f"{profile.category}{named(profile)}."
    )
    return Table(
        label_of("intervalli", profile), caption, [[common.STATE, "Intervalli di periodo [s]"]], rows, align="cc"
    )
