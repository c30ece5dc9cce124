"""The model of each profile: layers, Vs,eq, and whether one dimension is enough."""

from collections.abc import Iterator

from rslkit.report import style
from rslkit.report.chapters.common import VS, VS_EQ, label_of, named, numbers, subheading
from rslkit.report.chapters.drawing import draw_velocities, legend
from rslkit.report.content import MISSING, Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.soil.profile import Layer
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.units import PERCENT

_KPA_PER_MPA = 1000


def models(study: Study) -> Iterator[Item | None]:
    for profile in study.profiles:
        yield subheading(profile)
        label, drawing = label_of("stratigrafia", profile), label_of("profilo", profile)
        yield sentences("modello", profile=profile, soil=profile.soil, label=label, drawing=drawing)
        yield layers(profile)
        yield column_chart(profile)


def layers(profile: ProfileStudy) -> Table:
    soil = profile.soil
    rows: list[Row] = [
        [
            number,
            layer.description or MISSING,
            *numbers(2, top, layer.thickness),
            _behaviour(layer),
            Number(layer.gmax / _KPA_PER_MPA, 2),
            Number(layer.unit_weight, 1),
            Number(layer.vs, 0),
            Number(stress, 1),
        ]
        for number, (layer, top, stress) in enumerate(
            zip(soil.layers, soil.tops, soil.effective_stresses, strict=True), 1
        )
    ]
    header = [
        "n.",
        "Descrizione",
        "Prof. [m]",
        "Spess. [m]",
        "Curve",
        Markup("G~max~ [MPa]"),
        "Peso unità vol. [kN/m³]",
        VS,
        "Tensione verticale [kPa]",
    ]
    note = (
        "La profondità è quella del tetto; la tensione è quella efficace a metà strato, e al tetto per il semispazio."
    )
    caption = f"Stratigrafia e parametri elasto-dinamici{named(profile)}."
    return Table(label_of("stratigrafia", profile), caption, [header], rows, note, align="clrrlrrrr", small=True)


def column_chart(profile: ProfileStudy) -> Chart:
    soil, depth = profile.soil, profile.settings.reference_depth
    bottom = max(1.12 * soil.tops[-1], depth + profile.subsoil.depth + 3)
    figure, axes = new_figure(height=2.8, width=0.7, top=0.1)
    draw_velocities(
        axes,
        soil.tops,
        [layer.vs for layer in soil.layers],
        bottom,
        color=style.ACCENT,
        linewidth=1.7,
        label=Markup("V~S~"),
    )
    span = (depth, depth + profile.subsoil.depth)
    axes.plot([profile.subsoil.vs_eq] * 2, span, "--", color="#c8553d", label=Markup("V~S,eq~"))
    if depth:
        axes.axhline(depth, color=style.INK, linewidth=0.8, linestyle="-.", label="Piano di riferimento")
    if soil.water_table is not None:
        axes.axhline(soil.water_table, color="#58a4d6", linestyle=":", label="Falda")
    axes.set(xlabel=VS, ylabel="Profondità [m]", ylim=(bottom, 0))
    axes.set_xlim(left=0)
    legend(axes, loc="lower left")
    return Chart(
        label_of("profilo", profile), f"Profilo di velocità delle onde di taglio{named(profile)}.", figure, 0.7
    )


def one_dimension(study: Study) -> Iterator[Item]:
    if not study.profiles:
        return
    valleys = {profile.name: profile.valley for profile in study.profiles if profile.valley}
    yield sentences("monodimensionale", valleys=valleys, site=study.settings.site)
    if valleys:
        outcomes = {True: "1D ammissibile", False: "effetti 2D", None: "non valutato"}
        rows: list[Row] = [
            [
                name,
                Number(one.depth, 1),
                *numbers(3, one.contrast, one.limit),
                Number(one.least_half_width, 1),
                Number(one.shape, 3),
                outcomes[one.one_dimensional],
            ]
            for name, one in valleys.items()
        ]
        header = [
            "Profilo",
            "h [m]",
            Markup("C~v~ [-]"),
            "h/l limite [-]",
            "Semilarghezza minima [m]",
            "h/l [-]",
            "Esito",
        ]
        yield Table("valle", "Criterio di Bard e Bouchon (1985).", [header], rows)


def equivalent_velocities(study: Study) -> Iterator[Table]:
    for profile in study.profiles:
        subsoil = profile.subsoil
        rows: list[Row] = [
            [str(number), Number(thickness, 2), Number(vs, 0), Number(thickness / vs, 5)]
            for number, (thickness, vs) in enumerate(subsoil.slices, 1)
        ]
        totals = "Totale", Number(subsoil.depth, 2), None, Number(subsoil.depth / subsoil.vs_eq, 5)
        rows.append([Span(cell, strong=True) for cell in totals])
        rows.append(
            [Span(VS_EQ, 3, strong=True, shaded=True), Span(Number(subsoil.vs_eq, 2), strong=True, shaded=True)]
        )
        header = ["Tratto", Markup("h~i~ [m]"), Markup("V~S,i~ [m/s]"), Markup("h~i~/V~S,i~ [s]")]
        caption = (Markup("Calcolo di V~S,eq~ dal piano di riferimento"), f"{named(profile)}.")
        yield Table(label_of("vs-eq", profile), caption, [header], rows, align="crrr")


def _behaviour(layer: Layer) -> Content:
    if layer.curve:
        return layer.curve.name
    return MISSING if layer.damping is None else ("Lineare, D = ", Number(layer.damping * PERCENT, 1), " %")
