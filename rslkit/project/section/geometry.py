"""The section that a file describes, refused if it could not be drawn."""

import math
from dataclasses import fields

from rslkit.project.document import Key
from rslkit.project.section.schema import MOST_POINTS, Piles, Soil
from rslkit.project.section.source import SectionSource, located
from rslkit.slope.lines import TOLERANCE, area, heights, rises_above, self_crossing
from rslkit.slope.section import Line, Material, PileRow, Section, Surcharge
from rslkit.units import italian

_PROPERTIES = {field.name for field in fields(Material)} - {"name"}


def build_section(source: SectionSource) -> Section:
    settings = source.settings
    tops = [source.profile(layer.top, ("layers", i, "top")) for i, layer in enumerate(settings.layers)]
    lenses = [source.points(lens.outline, ("lenses", i, "outline")) for i, lens in enumerate(settings.lenses)]
    water = source.profile(settings.water_table, ("water_table",)) if settings.water_table else ()
    if sum(map(len, (*tops, *lenses, water))) > MOST_POINTS:
        raise source.error(("layers",), f"la sezione ha più di {MOST_POINTS} punti. Semplificare le linee.")
    ground = tops[0]
    for i in range(1, len(tops)):
        tops[i] = _below(source, tops[i], tops[:i], ("layers", i, "top"))
    if settings.base is not None and settings.base > min(y for _, y in ground):
        raise source.error(("base",), "la base sta sopra il punto più basso del terreno. Abbassarla, o toglierla.")
    for i, load in enumerate(settings.surcharges):
        check_within(source, load.x, ground, ("surcharges", i, "x"))
    materials = [_material(source, layer, ("layers", i)) for i, layer in enumerate(settings.layers)]
    materials += [_material(source, lens, ("lenses", i)) for i, lens in enumerate(settings.lenses)]
    return Section(
        tuple(tops),
        tuple(materials),
        tuple(_lens(source, outline, ground, ("lenses", i, "outline")) for i, outline in enumerate(lenses)),
        water and _water_table(source, water, ground),
        tuple(Surcharge(load.x, load.pressure) for load in settings.surcharges),
        tuple(_pile_row(source, row, ground, ("piles", i)) for i, row in enumerate(settings.piles)),
        settings.base,
        settings.water_unit_weight,
    )


def check_within(source: SectionSource, x: tuple[float, ...], ground: Line, key: Key) -> None:
    for value in x:
        if not ground[0][0] - TOLERANCE <= value <= ground[-1][0] + TOLERANCE:
            raise source.error(
                key, f"x = {italian(value)} è fuori dalla sezione, che va {_extent(ground)}. Correggerla."
            )


def _extent(line: Line) -> str:
    return f"da x = {italian(line[0][0])} a x = {italian(line[-1][0])}"


def _spanning(source: SectionSource, line: Line, ground: Line, key: Key) -> Line:
    """The line, with any gap of rounding closed at its ends."""
    (start, first), (end, last) = line[0], line[-1]
    if start > ground[0][0] + TOLERANCE or end < ground[-1][0] - TOLERANCE:
        raise source.error(
            key,
            f"la linea va {_extent(line)}, ma la sezione va {_extent(ground)}. Prolungarla fino ai bordi, "
            "lungo la linea che incontra; un corpo isolato si descrive come lente, con [[lenses]].",
        )
    return ((min(start, ground[0][0]), first), *line[1:-1], (max(end, ground[-1][0]), last))


def _below(source: SectionSource, top: Line, higher: list[Line], key: Key) -> Line:
    top = _spanning(source, top, higher[0], key)
    for number, ceiling in enumerate(higher, 1):
        if point := rises_above(top, ceiling):
            other = "il profilo del terreno" if number == 1 else f"il tetto dello strato {number}"
            raise source.error(
                key,
                f"il tetto dello strato {len(higher) + 1} passa sopra {other} in {located(point)}. Gli strati vanno "
                "dall'alto in basso; dove uno si chiude, le due linee devono coincidere.",
            )
    return top


def _water_table(source: SectionSource, line: Line, ground: Line) -> Line:
    line = _spanning(source, line, ground, ("water_table",))
    if point := rises_above(line, ground):
        raise source.error(
            ("water_table",),
            f"la falda passa sopra il terreno in {located(point)}, e l'acqua libera non è modellata. "
            "Dove affiora, farle seguire il profilo del terreno.",
        )
    return line


def _lens(source: SectionSource, outline: Line, ground: Line, key: Key) -> Line:
    if math.dist(outline[0], outline[-1]) > TOLERANCE:
        ends = f"comincia in {located(outline[0])} e finisce in {located(outline[-1])}"
        raise source.error(key, f"la lente è aperta: {ends}. Ripetere alla fine il primo punto.")
    outline = (*outline[:-1], outline[0])
    check_within(source, tuple(x for x, _ in outline), ground, key)
    if point := self_crossing(outline):
        raise source.error(key, f"il contorno si incrocia in {located(point)}. Elencare i punti nell'ordine del giro.")
    if area(outline) < TOLERANCE**2:
        raise source.error(key, "la lente non ha area. Servono almeno tre vertici non allineati.")
    if point := rises_above(outline, ground):
        raise source.error(
            key, f"la lente esce dal terreno in {located(point)}. Il profilo del terreno deve comprendere anche i muri."
        )
    return outline


def _material(source: SectionSource, soil: Soil, key: Key) -> Material:
    values = dict(source.soil(soil.material, (*key, "material"))) if soil.material else {}
    values |= {name: value for name in _PROPERTIES if (value := getattr(soil, name)) is not None}
    if "unit_weight" not in values:
        remedy = "Scrivere «unit_weight» e le resistenze, oppure «material» con un nome della tabella dei terreni."
        raise source.error(key, f"manca il peso di volume del terreno. {remedy}")
    material = Material(name=soil.name or soil.material, **values)
    if not (material.cohesion or material.friction_angle or material.undrained_strength):
        remedy = "Scrivere «cohesion» e «friction_angle», oppure «undrained_strength»."
        raise source.error(key, f"il terreno non ha resistenza. {remedy}")
    if material.wet_unit_weight < material.unit_weight:
        raise source.error(key, "il peso di volume saturo è minore di quello naturale. Scriverlo totale, non immerso.")
    if not 0.3 < material.unit_weight / source.settings.water_unit_weight < 10:
        raise source.error(
            key,
            f"il peso di volume {italian(material.unit_weight)} non è plausibile, se quello dell'acqua è "
            f"{italian(source.settings.water_unit_weight)}. Scriverlo in kN/m³, per esempio 19.5.",
        )
    return material


def _pile_row(source: SectionSource, row: Piles, ground: Line, key: Key) -> PileRow:
    check_within(source, row.head[:1], ground, (*key, "head"))
    if row.head[1] - row.length >= heights(ground, row.head[0]):
        raise source.error((*key, "head"), "il palo è tutto fuori terra. Scrivere [x, y] della testa.")
    return PileRow(**row.model_dump())
