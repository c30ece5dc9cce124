"""Geotechnical parameters and velocity surveys."""

import re
from collections.abc import Iterator, Sequence

from rslkit.report.chapters.common import VS, VS_EQ, filled_table, numbers, short
from rslkit.report.chapters.drawing import draw_velocities, legend, series_style
from rslkit.report.content import MISSING, Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.soil.characteristic import Value
from rslkit.soil.profile import Profile
from rslkit.study import Study

_KINDS = {"masw": "MASW", "downhole": "down-hole"}


def geotechnics(study: Study) -> Iterator[Item]:
    if (table := study.ground.geotechnics) is None:
        return
    rows = [[one.name, one.unit or MISSING, *map(_as_written, one.cells)] for one in table.parameters]
    header = ["Parametro", "Unità di misura", *table.units]
    yield Table(
        "geotecnica", "Parametri geotecnici desunti dalle prove.", [header], rows, align="l" + "c" * (len(header) - 1)
    )


def characteristic_values(study: Study) -> Iterator[Item]:
    if not (found := study.ground.characteristic):
        return
    rows = [
        [
            one.name,
            one.unit_of_measure,
            one.soil_unit,
            *numbers(2, one.mean, one.cov, one.schneider),
            Span(Number(one.adopted, 2), strong=True),
            "Schneider" if one.given is None else "autore",
        ]
        for one in found
    ]
    header = [
        "Parametro",
        "Unità di misura",
        "Litotipo",
        Markup("X~m~"),
        "COV",
        Markup("X~k~ di Schneider"),
        Markup("X~k~ adottato"),
        "Scelta",
    ]
    yield Table("caratteristici", "Valori caratteristici dei parametri geotecnici.", [header], rows)


def velocities(study: Study) -> Iterator[Item]:
    if not (surveys := study.ground.surveys):
        return
    kinds = list(dict.fromkeys(_KINDS[one.kind] for one in surveys))
    models = {one.name: one.model for one in surveys if one.model}
    yield sentences("indagini", surveys=surveys, kinds=kinds, values=[one.vs_eq for one in surveys], modelled=models)
    columns: dict[Content, Sequence[Content]] = {
        "Indagine": [one.name for one in surveys],
        "Tipo": [_KINDS[one.kind] for one in surveys],
        "H [m]": [Number(one.subsoil.depth if one.subsoil else None, 1) for one in surveys],
        VS_EQ: [Number(one.vs_eq, 0) for one in surveys],
        "Categoria": [one.category or "nessuna" for one in surveys],
    }
    bare = any(one.model is None for one in surveys)
    note = "Dove è nota la sola velocità equivalente, il substrato è supposto più profondo di 30 m." if bare else None
    yield filled_table("indagini", "Risultati delle indagini sismiche.", columns, note=note)
    if not models:
        return
    header = ["Indagine", "Strato", "Profondità [m]", "Spessore [m]", VS]
    layers = [row for name, model in models.items() for row in _layers(name, model)]
    yield Table("modelli-indagini", "Modelli di velocità delle indagini sismiche.", [header], layers)
    figure, axes = new_figure(height=3.4, width=0.6, top=0.1)
    bottom = max(30.0, *(1.15 * model.tops[-1] for model in models.values()))
    for index, (name, model) in enumerate(models.items()):
        draw_velocities(
            axes, model.tops, [layer.vs for layer in model.layers], bottom, label=name, **series_style(index)
        )
    axes.set(xlabel=VS, ylabel="Profondità [m]", ylim=(bottom, 0))
    axes.set_xlim(left=0)
    legend(axes)
    yield Chart("indagini", "Profili di velocità delle onde di taglio dalle indagini.", figure, 0.6)


def _layers(name: str, model: Profile) -> Iterator[Row]:
    for number, (top, layer) in enumerate(zip(model.tops, model.layers, strict=True), 1):
        first = [Span(name, rows=len(model.layers))] if number == 1 else []
        yield [*first, number, *numbers(2, top, layer.thickness), Number(layer.vs, 0)]


def _as_written(value: Value | None) -> Content:
    """Numbers take the report's decimal mark, and keep the decimals that the author gave them."""
    if value is None or value.low is None or value.high is None:
        return value.text if value else MISSING
    written = [len(digits) for digits in re.findall(r"\d[.,](\d+)", value.text)]
    low, high = (Number(end, max(written, default=short(end).decimals)) for end in (value.low, value.high))
    return low if value.low == value.high else (low, "–", high)
