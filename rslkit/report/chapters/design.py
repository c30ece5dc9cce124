"""The spectra for design: elastic, reduced by q, and in displacement."""

from collections.abc import Iterator

import numpy as np

from rslkit.ntc.spectra import TE, TF, displacement, ground_displacement, ground_velocity, vertical_factor
from rslkit.report.chapters import common
from rslkit.report.chapters.common import (
    Quantity,
    by_state,
    caveat,
    label_of,
    named,
    numbers,
    quantity_rows,
    subheading,
)
from rslkit.report.chapters.drawing import STATE_STYLE, components_figure, finish_spectra, legend
from rslkit.report.content import MISSING, Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.action import Action
from rslkit.study.design import Design
from rslkit.units import GRAVITY

_INDEPENDENT: list[Quantity[Action]] = [
    (common.TR, 0, lambda one: one.state.hazard.tr),
    (common.AG, 3, lambda one: one.coefficients.ag),
    (Markup("a~g~ [m/s²]"), 3, lambda one: one.coefficients.ag * GRAVITY),
    (common.F0, 3, lambda one: one.coefficients.f0),
    (common.TC_STAR, 3, lambda one: one.coefficients.tc_star),
    (common.SS, 3, lambda one: one.coefficients.ss),
    (common.CC, 3, lambda one: one.coefficients.cc),
    (common.ST, 3, lambda one: one.st),
    ("ξ [%]", 3, lambda one: 5),
]
_DEPENDENT: list[Quantity[Action]] = [
    ("S [-]", 3, lambda one: one.coefficients.s),
    ("η [-]", 3, lambda one: 1),
    (common.TB, 3, lambda one: one.horizontal.tb),
    (common.TC, 3, lambda one: one.horizontal.tc),
    (common.TD, 3, lambda one: one.horizontal.td),
    (common.SE_0, 3, lambda one: one.horizontal.anchor),
    (common.SE_TB, 3, lambda one: one.horizontal.plateau),
    (Markup("S~e~(0) [m/s²]"), 3, lambda one: one.horizontal.anchor * GRAVITY),
    (Markup("S~e~(T~B~) [m/s²]"), 3, lambda one: one.horizontal.plateau * GRAVITY),
]


def elastic(study: Study) -> Iterator[Item | None]:
    explained = next((design for design in study.designs if design.approach == "response"), None)
    for design in study.designs:
        profile, first = design.profile, design is explained
        yield subheading(profile)
        label, doubts = label_of("progetto", profile), common.distrusted(profile)
        yield sentences("spettri_progetto", design=design, study=study, label=label, first=first, doubts=doubts)
        yield _parameters(design)
        if design.approach == "response":
            yield sentences("due_forme", first=first, label=label_of("riepilogo", profile))
            yield _two_forms(design)
            figure = components_figure({name: (one.horizontal, one.vertical) for name, one in design.actions.items()})
            yield Chart(label_of("progetto", profile), f"Spettri elastici per il progetto{named(profile)}.", figure)


def with_behaviour_factor(study: Study) -> Iterator[Item]:
    if study.settings.structure.has_behaviour_factor:
        yield from common.introduced(_reduced(study))


def displacements(study: Study) -> Iterator[Item]:
    yield from common.introduced(_displacements(study))


def _reduced(study: Study) -> Iterator[Item]:
    structure = study.settings.structure
    for design in study.designs:
        reduced = {name: action.reduced(structure) for name, action in design.actions.items()}
        for side, component in enumerate(("orizzontale", "verticale")):
            rows: list[Row] = []
            for name, action in design.actions.items():
                ag, f0, one = action.state.hazard.ag, action.state.hazard.f0, reduced[name][side]
                factors = (f0, vertical_factor(ag, f0)) if side else (action.horizontal.f0, action.coefficients.s)
                q = Number(action.behaviour_factors(structure)[side], 2)
                ordinates = one([0, one.tb]).tolist()
                rows.append([name, *numbers(3, ag, *factors), q, *numbers(3, one.tb, one.tc, one.td, *ordinates)])
            header = [common.STATE, common.AG, common.F0, Markup("F~v~ [-]") if side else "S [-]", "q [-]"]
            header += [
                common.TB,
                common.TC,
                common.TD,
                *(Markup(f"S~{'v' * side}d~({at}) [g]") for at in ("0", "T~B~")),
            ]
            caption = f"Spettro {component} di progetto{named(design.profile)}."
            note = None if side else caveat(design.profile)
            yield Table(label_of(f"q-{component}", design.profile), caption, [header], rows, note, small=True)
        caption = f"Spettri di progetto, ridotti con il fattore di comportamento{named(design.profile)}."
        yield Chart(label_of("q", design.profile), caption, components_figure(reduced, "S~d~ [g]"))


def _displacements(study: Study) -> Iterator[Item]:
    quantities: list[Quantity[Action]] = [
        (Markup("d~g~ [m]"), 4, lambda one: ground_displacement(one.horizontal)),
        (Markup("v~g~ [m/s]"), 4, lambda one: ground_velocity(one.horizontal)),
        (Markup("T~E~ [s]"), 1, lambda one: TE[one.category] if one.category else None),
        (Markup("T~F~ [s]"), 1, lambda one: TF),
    ]
    for design in study.designs:
        profile = design.profile
        caption = f"Spostamento e velocità orizzontali massimi del terreno{named(profile)}."
        yield by_state(label_of("spostamenti", profile), caption, quantities, design.actions, caveat(profile))
        figure, axes = new_figure(height=2.2, width=0.8, top=0.1)
        for name, action in design.actions.items():
            if action.category:
                periods = np.linspace(0, 1.2 * TF, 241)
                axes.plot(
                    periods, displacement(action.horizontal, action.category, periods), label=name, **STATE_STYLE[name]
                )
        if axes.lines:
            finish_spectra(axes, quantity="S~De~ [m]", longest=1.2 * TF)
            legend(axes)
            caption = f"Spettri elastici in spostamento delle componenti orizzontali{named(profile)}."
            yield Chart(label_of("spostamenti", profile), caption, figure, 0.8)


def _parameters(design: Design) -> Table:
    actions = design.actions
    rows: list[Row] = []
    for title, quantities in (("Parametri indipendenti", _INDEPENDENT), ("Parametri dipendenti", _DEPENDENT)):
        rows += [
            [Span(title, len(actions) + 1, strong=True, shaded=True)],
            *quantity_rows(quantities, actions.values()),
        ]
    caption = f"Parametri dello spettro elastico orizzontale per il progetto{named(design.profile)}."
    align = "l" + "r" * len(actions)
    return Table(
        label_of("progetto", design.profile), caption, [["Parametro", *actions]], rows, caveat(design.profile), align
    )


def _two_forms(design: Design) -> Table:
    rows: list[Row] = []
    for name, action in reversed(design.actions.items()):
        one, state = action.coefficients, action.state
        before: list[Content] = [name, Number(state.probability, 2), Number(state.hazard.tr, 0)]
        after = numbers(3, one.f0, one.tc_star, one.cc, one.tb, one.tc, one.td)
        on_rock: list[Content] = [Number(one.ag, 3), MISSING, *numbers(3, one.ss, one.st, one.s)]
        rows.append(
            [*(Span(cell, rows=2) for cell in before), *on_rock, *(Span(cell, rows=2, shaded=True) for cell in after)]
        )
        rows.append([MISSING, *(Span(cell, strong=True) for cell in numbers(3, action.horizontal.anchor, 1, 1, 1))])
    header = [
        common.STATE,
        Markup("P~VR~"),
        common.TR,
        common.AG,
        common.AMAX,
        common.SS,
        common.ST,
        "S [-]",
        common.F0,
    ]
    header += [common.TC_STAR, common.CC, common.TB, common.TC, common.TD]
    caption = f"Riepilogo sintetico delle caratteristiche spettrali{named(design.profile)}."
    return Table(
        label_of("riepilogo", design.profile), caption, [header], rows, caveat(design.profile), "c" * 14, small=True
    )
