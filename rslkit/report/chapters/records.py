"""The sets of input motions and their compatibility with the target."""

from collections.abc import Iterator, Sequence

import numpy as np

from rslkit.motions.record import RecordInfo
from rslkit.readers.library.lists import ListedRecord
from rslkit.report.chapters.common import filled_table, numbers, short
from rslkit.report.chapters.drawing import (
    REFERENCE,
    STATE_STYLE,
    draw_code,
    draw_each,
    finish_spectra,
    legend,
    traces_figure,
)
from rslkit.report.content import Chart, Content, Heading, Item, Markup, Number, Row, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.motions import PERIODS, MotionSet
from rslkit.study.scenario import Scenario
from rslkit.units import PERCENT

_MECHANISMS = {
    "normale": ("normal", "nf", "n"),
    "inverso": ("reverse", "thrust", "tf", "r", "inversa"),
    "trascorrente": ("strike slip", "ss"),
    "obliquo": ("oblique", "obliqua", "o", "ns", "ts", "normal oblique", "reverse oblique"),
    "": ("?", "u", "unknown"),
}
_BAND = {"color": "#cfdbe6", "alpha": 0.6, "linewidth": 0}


def origin(study: Study) -> Item:
    sets = study.motions
    sources = {
        source: [name for name in sets if sets[name].source == source] for source in ("library", "set", "simulated")
    }
    return sentences("origine_segnali", sources=sources, given=study.settings.motions)


def sets(study: Study) -> Iterator[Item]:
    for name, motions in study.motions.items():
        label = name.lower()
        yield Heading(3, f"Accelerogrammi dello {name}")
        yield sentences("gruppo", name=name, motions=motions, outside=_outside(motions, study.scenarios[name]))
        if motions.source != "simulated":
            listed = [ListedRecord.of(one) for one in motions.records]
            yield _identities(
                f"registrazioni-{label}", f"Dati identificativi degli accelerogrammi dello {name}.", listed
            )
        yield compatibility_chart(name, motions)
        yield _intensities(name, motions)
        figure = traces_figure(motions.records, STATE_STYLE[name]["color"])
        caption = f"Accelerogrammi di ingresso dello {name}, numerati come in tabella; le code deboli sono omesse."
        yield Chart(f"segnali-{label}", caption, figure)
        if motions.selection and motions.selection.alternatives:
            yield _alternatives(name, motions)


def listed(study: Study) -> Iterator[Item]:
    """The records of an analysis made with another program."""
    labels = {name: f"elenco-{name.lower()}" for name in study.listed_records}
    if labels:
        yield sentences("elenco_segnali", labels=list(labels.values()))
    for name, records in study.listed_records.items():
        caption = f"Accelerogrammi dell'analisi esterna{f' per lo {name}' if name else ''}."
        yield _identities(labels[name], caption, records)


def compatibility_chart(name: str, motions: MotionSet) -> Chart:
    fit, (below, above), colour = motions.fit, motions.criteria.tolerance, STATE_STYLE[name]["color"]
    figure, (spectra, ratios) = new_figure(2, height=2.8, top=0.1, width_ratios=(3, 2))
    draw_each(spectra, PERIODS, motions.spectra, "Singoli segnali")
    spectra.plot(PERIODS, motions.mean.values, color=colour, linewidth=1.7, label="Spettro medio")
    draw_code(spectra, motions.target, label="Riferimento (A, T1)", **REFERENCE)
    target = motions.target(fit.periods)
    spectra.fill_between(fit.periods, target * (1 - below), target * (1 + above), label="Tolleranza", **_BAND)
    finish_spectra(spectra, quantity="S~a~ [g]", longest=max(3.0, fit.periods[-1]))
    legend(spectra)
    ratios.fill_between(fit.periods[[0, -1]], 1 - below, 1 + above, **_BAND)
    ratios.axhline(1, **REFERENCE)
    ratios.plot(fit.periods, fit.ratio, color=colour)
    ratios.set(xlabel="Periodo T [s]", ylabel="Medio / riferimento [-]", xlim=(0, fit.periods[-1]))
    ratios.set_ylim(min(fit.ratio_min, 1 - below) - 0.1, max(fit.ratio_max, 1 + above) + 0.1)
    return Chart(f"compatibilita-{name.lower()}", f"Spettro-compatibilità degli accelerogrammi dello {name}.", figure)


def _outside(motions: MotionSet, scenario: Scenario | None) -> int:
    """How many records have a magnitude or a distance beyond the scenario's ranges."""
    if scenario is None:
        return 0
    return sum(
        any(
            value is not None and not low <= value <= high
            for value, (low, high) in (
                (one.info.magnitude, scenario.magnitudes),
                (one.info.distance, scenario.distances),
            )
        )
        for one in motions.records
    )


def _identities(label: str, caption: str, records: Sequence[ListedRecord]) -> Table:
    infos = [record.info for record in records]
    decimals = 2 if any(short(info.magnitude or 0).decimals > 1 for info in infos) else 1
    columns: dict[Content, Sequence[Content]] = {
        "n.": range(1, len(infos) + 1),
        "Registrazione": [info.waveform_id or info.file.rpartition("/")[2] for info in infos],
        "Evento": [_event(info) for info in infos],
        "Data": ["/".join(reversed(info.date.split("-"))) for info in infos],
        Markup("M~w~"): [Number(info.magnitude, decimals) for info in infos],
        "Meccanismo": [_mechanism(info.mechanism) for info in infos],
        "Stazione": [info.station for info in infos],
        "Distanza epic. [km]": ["" if info.distance is None else Number(info.distance, 2) for info in infos],
        "Cat. EC8": [info.ground_class for info in infos],
        "PGA orig. [g]": [Number(one.pga, 3) if one.pga else "" for one in records],
        "Fattore di scala": [Number(one.scale, 2) if one.scale else "" for one in records],
    }
    return filled_table(label, caption, columns, note=_credits(infos), small=True)


def _event(info: RecordInfo) -> str:
    name = info.event.removeprefix("None ")  # as ESM writes a name that it lacks
    return f"{name} ({info.event_id})" if name and info.event_id.isdecimal() else name or info.event_id


def _mechanism(text: str) -> str:
    plain = text.lower().replace("-", " ").replace("_", " ").removesuffix(" faulting")
    return next((italian for italian, names in _MECHANISMS.items() if plain in names), text)


def _credits(infos: Sequence[RecordInfo]) -> str | None:
    sentences = ["L'asterisco indica una categoria dedotta, non misurata."] * any(
        "*" in one.ground_class for one in infos
    )
    for heading, key in (("Fonti", "source"), ("Licenze", "licence")):
        if names := sorted({getattr(info, key) for info in infos} - {""}):
            sentences.append(f"{heading}: {'; '.join(names)}.")
    return " ".join(sentences) or None


def _intensities(name: str, motions: MotionSet) -> Table:
    header = [
        "n.",
        "PGA [g]",
        "PGV [m/s]",
        "Intensità di Arias [m/s]",
        "Durata significativa [s]",
        "Intensità di Housner [m]",
    ]
    values = np.array(
        [(one.pga, one.pgv, one.arias, one.significant_duration, one.housner) for one in motions.intensities]
    )
    rows: list[Row] = [
        [title, *numbers(3, *row[:3]), Number(row[3], 1), Number(row[4], 3)]
        for title, row in (*((str(n), row) for n, row in enumerate(values, 1)), ("Media", values.mean(axis=0)))
    ]
    return Table(
        f"intensita-{name.lower()}", f"Misure di intensità dei segnali di ingresso dello {name}.", [header], rows
    )


def _alternatives(name: str, motions: MotionSet) -> Table:
    choices = motions.selection.alternatives if motions.selection else ()
    rows: list[Row] = [
        [
            rank,
            "; ".join(one.files),
            *numbers(1, *(PERCENT * ratio for ratio in (one.fit.ratio_min, one.fit.ratio_max, one.fit.deviation))),
        ]
        for rank, one in enumerate(choices, 2)
    ]
    header = ["Ordine", "Registrazioni", "Rapporto minimo [%]", "Rapporto massimo [%]", "Scarto medio [%]"]
    return Table(f"alternative-{name.lower()}", f"Altri gruppi compatibili per lo {name}.", [header], rows, small=True)
