"""H/V measurements: peaks, SESAME criteria, the computed amplification, and double resonance."""

from collections.abc import Iterator, Sequence

from rslkit.report.chapters.common import VS_EQ, filled_table, interval, joined, named, numbers
from rslkit.report.chapters.drawing import SINGLE, legend, series_style
from rslkit.report.content import Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.soil.hvsr import Sesame
from rslkit.study import Study
from rslkit.study.ground import Station
from rslkit.study.propagation import FREQUENCIES

_CRITERIA = {
    "frequency": "f~0~ > 10/L~w~",
    "cycles": "L~w~ · n~w~ · f~0~ > 200",
    "scatter": "σ~A~ entro il limite tra f~0~/2 e 2f~0~",
    "trough_below": "A < A~0~/2 in un punto tra f~0~/4 e f~0~",
    "trough_above": "A < A~0~/2 in un punto tra f~0~ e 4f~0~",
    "amplitude": "A~0~ > 2",
    "peak_shift": "Picchi delle curve a ±σ entro il 5 % di f~0~",
    "sigma_f": "σ~f~ < ε · f~0~",
    "sigma_a": "σ~A~(f~0~) < θ",
}
_OUTCOMES = {True: "soddisfatto", False: "non soddisfatto", None: "non valutabile"}


def section(study: Study) -> Iterator[Item]:
    ground, periods = study.ground, study.settings.structure.periods
    if not ground.stations:
        return
    yield _peaks(ground.stations)
    criteria = [_criteria(n, one.name, one.sesame) for n, one in enumerate(ground.stations, 1) if one.sesame]
    computed = {one.name: one.resonance.peaks[0] for one in study.profiles if one.resonance and one.resonance.peaks}
    resonant = ground.resonant_with(periods) if periods else ()
    drawn = computed or any(station.curve for station in ground.stations)
    yield sentences(
        "risonanza",
        computed=computed,
        bands=ground.resonance_bands,
        periods=periods,
        resonant=resonant,
        sesame=[table.label for table in criteria],
        drawn=drawn,
    )
    yield from criteria
    if drawn:
        yield _overlay(study)


def _peaks(stations: tuple[Station, ...]) -> Table:
    columns: dict[Content, Sequence[Content]] = {
        "Misura": [one.name for one in stations],
        "Frequenze di picco [Hz]": [joined(interval(*peak, 2) for peak in sorted(one.peaks)) for one in stations],
        Markup("Ampiezza A~0~ [-]"): [Number(one.sesame.a0 if one.sesame else None, 2) for one in stations],
        VS_EQ: [Number(one.vs_eq, 0) for one in stations],
    }
    return filled_table("hvsr", "Risultati delle misure H/V.", columns)


def _criteria(number: int, name: str, found: Sesame) -> Table:
    rows: list[Row] = []
    for title, criteria, verdict in (
        ("Curva affidabile: tre criteri su tre", found.reliability, found.reliable),
        ("Picco chiaro: almeno cinque criteri su sei", found.clarity, found.clear),
    ):
        rows.append([Span(title, 3, strong=True, shaded=True), Span(_OUTCOMES[verdict], strong=True, shaded=True)])
        rows += [
            [Markup(_CRITERIA[one.key]), *numbers(3, one.value, one.limit), _OUTCOMES[one.passed]] for one in criteria
        ]
    caption = (f"Criteri SESAME (2004) per la misura {name}: ", Markup("f~0~ = "), Number(found.f0, 2), " Hz.")
    return Table(f"sesame-{number}", caption, [["Criterio", "Valore", "Limite", "Esito"]], rows, align="lrrc")


def _overlay(study: Study) -> Chart:
    figure, axes = new_figure(height=2.9, top=0.1)
    stations = study.ground.stations
    for index, (low, high) in enumerate(sorted({peak for one in stations if not one.curve for peak in one.peaks})):
        axes.fill_between(
            (low / 1.015, high * 1.015),
            0,
            1,
            transform=axes.get_xaxis_transform(),
            color="#ecdcb0",
            linewidth=0,
            label="_nolegend_" if index else "Picchi H/V misurati",
            zorder=0.4,
        )
    for index, station in enumerate(stations, len(study.profiles)):
        if curve := station.curve:
            axes.plot(curve.frequencies, curve.mean, linewidth=1, label=f"H/V {station.name}", **series_style(index))
            if curve.lower is not None and curve.upper is not None:
                axes.fill_between(curve.frequencies, curve.lower, curve.upper, alpha=0.25, **SINGLE)
    for profile in study.profiles:
        if profile.resonance:
            label = f"Amplificazione calcolata{named(profile)}"
            axes.plot(
                FREQUENCIES, profile.resonance.amplification, linewidth=1.6, label=label, **series_style(profile.index)
            )
    axes.set(xscale="log", xlim=(FREQUENCIES[0], FREQUENCIES[-1]), xlabel="Frequenza [Hz]", ylabel="Ampiezza [-]")
    axes.set_ylim(bottom=0)
    legend(axes, loc="upper left")
    modelled = any(profile.resonance for profile in study.profiles)
    caption = "Misure H/V" + " e funzione di amplificazione del modello a piccole deformazioni" * modelled
    return Chart("hvsr", f"{caption}.", figure)
