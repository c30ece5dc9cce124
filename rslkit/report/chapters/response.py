"""What the propagation gave: convergence, amplification, and the state of the soil with depth."""

from collections.abc import Iterator, Mapping

import numpy as np

from rslkit.report.chapters.common import label_of, main_state, named, numbers, propagated, subheading
from rslkit.report.chapters.drawing import STATE_STYLE, draw_each, legend, traces_figure
from rslkit.report.content import Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.response import Response
from rslkit.soil.profile import half_space_damping
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.propagation import FREQUENCIES, Propagation
from rslkit.units import PERCENT

MODULI = {"shake91": "SHAKE91", "seed": "Seed", "kramer": "Kramer"}

Runs = Mapping[str, Propagation]


def method(study: Study) -> Item | None:
    if not propagated(study):
        return None
    return sentences("metodo", analysis=study.settings.analysis, scenario=any(study.scenarios.values()))


def results(study: Study) -> Iterator[Item | None]:
    for profile in propagated(study):
        runs = {name: surface.propagation for name, surface in profile.surfaces.items() if surface.propagation}
        name = main_state(runs)
        yield subheading(profile)
        yield sentences(
            "propagazione",
            profile=profile,
            name=name,
            run=runs[name],
            surface=profile.surface(name),
            failed=[state for state, run in runs.items() if not run.reliable],
            rock_damping=half_space_damping(profile.soil),
            suffix=label_of("", profile),
            linear=study.settings.analysis.method == "linear",
        )
        yield _summary(profile, runs)
        yield _each_record(profile, runs)
        yield amplification_chart(profile, runs)
        if len(profile.soil.layers) > 1:
            yield depth_chart(profile, runs)
        figure = traces_figure([one.output for one in runs[name].responses], STATE_STYLE[name]["color"])
        caption = f"Accelerogrammi al piano di riferimento allo {name}{named(profile)}; le code deboli sono omesse."
        yield Chart(label_of("uscita", profile), caption, figure)


def amplification_chart(profile: ProfileStudy, runs: Runs) -> Chart:
    name = main_state(runs)
    figure, axes = new_figure(height=2.5, top=0.1)
    draw_each(axes, FREQUENCIES, runs[name].amplifications, f"Singoli segnali, {name}")
    for state, run in runs.items():
        axes.plot(FREQUENCIES, run.amplifications.mean(axis=0), label=f"Media, {state}", **STATE_STYLE[state])
    axes.set(xscale="log", xlim=(FREQUENCIES[0], FREQUENCIES[-1]), xlabel="Frequenza [Hz]", ylabel="Amplificazione [-]")
    axes.set_ylim(bottom=0)
    legend(axes, loc="upper left")
    caption = f"Modulo della funzione di trasferimento dal moto di ingresso al piano di riferimento{named(profile)}."
    return Chart(label_of("trasferimento", profile), caption, figure)


def depth_chart(profile: ProfileStudy, runs: Runs) -> Chart:
    figure, four = new_figure(4, height=3.0, top=0.1, sharey=True)
    for name, run in runs.items():
        depths, pgas = run.pga_profiles
        four[0].plot(pgas.mean(axis=0), depths, label=name, **STATE_STYLE[name])
        edges = np.repeat(depths, 2)[1:-1]
        for axes, key, scale in zip(
            four[1:], ("max_strain", "modulus_ratio", "damping"), (PERCENT, 1, PERCENT), strict=True
        ):
            mean = np.mean([getattr(one.sublayers, key) for one in run.responses], axis=0)
            axes.plot(np.repeat(mean * scale, 2), edges, **STATE_STYLE[name])
    for axes, quantity in zip(four, ("PGA [g]", "γ~max~ [%]", "G/G~max~ [-]", "D [%]"), strict=True):
        axes.set_xlabel(Markup(quantity))
        axes.set_xlim(left=0)
        axes.locator_params(axis="x", nbins=3)
    four[0].set(ylabel="Profondità [m]", ylim=(profile.soil.tops[-1], 0))
    handles = four[0].lines
    four[2].legend(handles, [line.get_label() for line in handles], loc="lower left", handlelength=1.6)
    caption = f"Accelerazione, deformazione, modulo e smorzamento con la profondità: medie sui segnali{named(profile)}."
    return Chart(label_of("profondita", profile), caption, figure)


def outcome(response: Response) -> str:
    if not response.converged:
        return "NON CONVERGE"
    return "valida" if response.within_method else "OLTRE L'1 %"


def _summary(profile: ProfileStudy, runs: Runs) -> Table:
    each = list(runs.values())
    errors = (max(one.error for one in run.responses) * PERCENT for run in each)
    rows: list[Row] = [
        ["Numero di sottostrati", *(len(run.responses[0].sublayers.top) for run in each)],
        ["Tipo di modulo elastico", *[MODULI[profile.study.settings.analysis.complex_modulus]] * len(each)],
    ]
    if profile.study.settings.analysis.method != "linear":
        rows += [
            [
                "Rapporto tra deformazione a taglio effettiva e deformazione massima",
                *numbers(3, *(run.strain_ratio for run in each)),
            ],
            ["Numero di iterazioni (massimo)", *(max(one.iterations for one in run.responses) for run in each)],
            ["Massimo errore percentuale di convergenza", *numbers(4, *errors)],
        ]
    rows += [
        ["Deformazione a taglio massima [%]", *numbers(3, *(run.max_strain * PERCENT for run in each))],
        ["PGA media al piano di riferimento [g]", *numbers(3, *(run.mean.pga for run in each))],
        [
            "Esito dell'analisi",
            *(Span("valida" if run.reliable else "NON VALIDA", strong=not run.reliable) for run in each),
        ],
    ]
    caption = f"Riepilogo dell'elaborazione{named(profile)}."
    return Table(label_of("analisi", profile), caption, [["Parametro", *runs]], rows, align="l" + "c" * len(each))


def _each_record(profile: ProfileStudy, runs: Runs) -> Table:
    rows: list[Row] = []
    for name, run in runs.items():
        records = profile.study.motion_set(name).records
        for number, (record, one) in enumerate(zip(records, run.responses, strict=True), 1):
            first: list[Content | Span] = [Span(name, rows=len(records))] if number == 1 else []
            pgas = numbers(3, record.pga, one.output.pga)
            strain = Number(one.max_strain.max(initial=0) * PERCENT, 3)
            verdict = Span(outcome(one), strong=not one.reliable)
            rows.append(
                [*first, number, *pgas, Number(one.output.pga / record.pga, 2), strain, one.iterations, verdict]
            )
    header = [
        "Stato limite",
        "Segnale",
        "PGA in ingresso [g]",
        "PGA in uscita [g]",
        "Rapporto [-]",
        Markup("γ~max~ [%]"),
        "Iterazioni",
        "Analisi",
    ]
    return Table(
        label_of("segnali", profile), f"Risultati per ciascun segnale{named(profile)}.", [header], rows, small=True
    )
