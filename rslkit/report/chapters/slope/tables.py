"""The tables of a section and of its checks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from rslkit.report.chapters.common import interval, joined, marked, numbers, side_by_side
from rslkit.report.content import MISSING, Content, Markup, Number, Row, Span, Table
from rslkit.slope.section import Line, Material, Section
from rslkit.study.slope import CaseResult, SlopeStudy
from rslkit.units import PERCENT

_METHODS = {"bishop": "Bishop", "spencer": "Spencer", "morgenstern_price": "Morgenstern-Price"}

_FS = Markup("F~s~ [-]")
_VERDICTS = {True: "verificato", False: "NON VERIFICATO", None: MISSING}
_NO_POINT: Row = ("", "")
_LINES_ACROSS = 5
_CASES_ACROSS = 4


def soils(label: str, caption: Content, section: Section, materials: Sequence[Material]) -> Table:
    with_ru = any(material.ru for material in materials)
    rows: list[Row] = []
    for number, soil in enumerate(materials, 1):
        drained = (soil.friction_angle, soil.cohesion) if soil.drained else (None, None)
        values = numbers(2, *drained, soil.undrained_strength or None, soil.unit_weight, soil.wet_unit_weight)
        kind = "strato" if number <= len(section.tops) else "lente"
        rows.append([number, soil.name or MISSING, kind, *values, *numbers(2, soil.ru or None) * with_ru])
    header = [
        "n.",
        "Terreno",
        "Tipo",
        "φ′ [°]",
        "c′ [kPa]",
        Markup("c~u~ [kPa]"),
        "γ [kN/m³]",
        Markup("γ~sat~ [kN/m³]"),
    ]
    return Table(label, caption, [[*header, *[Markup("r~u~ [-]")] * with_ru]], rows, small=len(rows) > 8)


def geometry(section: Section) -> Iterator[Table]:
    lines: list[tuple[str, Line]] = [("Terreno (1)", section.ground)]
    lines += [(f"Tetto {number}", top) for number, top in enumerate(section.tops[1:], 2)]
    lines += [("Falda", section.water_table)] * bool(section.water_table)
    lines += [(f"Lente {number}", lens) for number, lens in enumerate(section.lenses, len(section.tops) + 1)]
    for start in range(0, len(lines), _LINES_ACROSS):
        names, points = zip(*lines[start : start + _LINES_ACROSS], strict=True)
        cells: Iterator[list[Row]] = ([numbers(2, *point) for point in line] for line in points)
        rows: list[Row] = [[cell for pair in row for cell in pair] for row in zip_longest(*cells, fillvalue=_NO_POINT)]
        header: list[Row] = [[Span(name, columns=2) for name in names], ["x", "y"] * len(names)]
        caption = f"Coordinate delle linee della sezione, in metri{' (continua)' * bool(start)}."
        yield Table(
            f"pendio-linee-{start // _LINES_ACROSS + 1}", caption, header, rows, align="rr" * len(names), small=True
        )


def surcharges(section: Section) -> Table:
    header = ["n.", *map(Markup, ("x~1~ [m]", "x~2~ [m]", "q~1~ [kPa]", "q~2~ [kPa]"))]
    rows: list[Row] = [[n, *numbers(2, *load.x, *load.pressure)] for n, load in enumerate(section.surcharges, 1)]
    return Table("pendio-carichi", "Sovraccarichi verticali in superficie.", [header], rows)


def piles(section: Section) -> Table:
    header = ["n.", "x testa [m]", "y testa [m]", "Lunghezza [m]", "Diametro [m]", "Interasse [m]"]
    rows: list[Row] = [
        [n, *numbers(2, *row.head, row.length, row.diameter, row.spacing)] for n, row in enumerate(section.piles, 1)
    ]
    return Table("pendio-pali", "Palificate.", [header], rows)


def settings(results: Sequence[CaseResult]) -> Iterator[Table]:
    """The rules and the count of each case, a column a case."""
    for start in range(0, len(results), _CASES_ACROSS):
        shown = results[start : start + _CASES_ACROSS]
        rows = [[heading, *map(value, shown)] for heading, value in _settings()]
        rows = [row for row in rows if any(cell is not None for cell in row[1:])]
        caption = f"Impostazioni del calcolo e superfici esaminate{' (continua)' * bool(start)}."
        label, header = f"pendio-calcolo-{start // _CASES_ACROSS + 1}", ["Caso", *(result.name for result in shown)]
        yield Table(label, caption, [header], rows, align="l" + "c" * len(shown), small=True)


def _settings() -> list[tuple[Content, Callable[[CaseResult], Content]]]:
    shapes = {"circular": "circolari", "polyline": "poligonali", None: "assegnate"}
    return [
        ("Metodo", lambda r: _METHODS[r.case.method]),
        (
            "Resistenze",
            lambda r: (
                "ridotte (M2)" if r.case.factored else "assegnate" if r.case.work == "given" else "caratteristiche"
            ),
        ),
        ("Condizioni", lambda r: "non drenate" if r.case.undrained else "drenate"),
        (
            "Coefficiente dei sovraccarichi",
            lambda r: Number(r.case.surcharge_factor, 2) if r.section.surcharges else None,
        ),
        ("Forza delle palificate [kN/m]", _pile_rule),
        ("Superfici", lambda r: shapes[r.case.search.shape if r.case.search else None]),
        ("Estremo di valle, x [m]", lambda r: _window(r, r.case.search.exit) if r.case.search else None),
        ("Estremo di monte, x [m]", lambda r: _window(r, r.case.search.entry) if r.case.search else None),
        ("Quota minima, y [m]", lambda r: None if r.section.base is None else Number(r.section.base, 1)),
        ("Spessore minimo della massa [m]", lambda r: Number(r.case.search.min_depth, 2) if r.case.search else None),
        ("Lunghezza minima dei segmenti [m]", _least_segment),
        ("Seme della ricerca", lambda r: r.case.search.seed if r.case.search else None),
        ("Superfici generate", lambda r: r.analysis.tally.tried),
        ("– fuori dalle regole geometriche", lambda r: r.analysis.tally.outside),
        ("– senza spinta o non ammissibili", lambda r: r.analysis.tally.inadmissible),
        ("– senza convergenza", lambda r: r.analysis.tally.unconverged),
        ("– risolte", lambda r: r.analysis.tally.solved),
    ]


def _window(result: CaseResult, window: tuple[float, float] | None) -> Content:
    low, high = window or (result.section.ground[0][0], result.section.ground[-1][0])
    return interval(low, high, 1) if low >= 0 else ("da ", Number(low, 1), " a ", Number(high, 1))


def _least_segment(result: CaseResult) -> Content:
    search = result.case.search
    return Number(search.min_segment, 2) if search and search.shape == "polyline" else None


def _pile_rule(result: CaseResult) -> Content:
    parts: list[Content] = []
    for row in result.section.piles:
        limit = () if row.limit is None else (" ≤ ", Number(row.limit, 1))
        parts.append(("Ito-Matsui / ", Number(row.reduction, 1), limit) if row.force is None else Number(row.force, 2))
    return joined(parts) or None


def worst_surfaces(label: str, result: CaseResult) -> Table:
    slips, with_piles = result.analysis.worst, any(slip.pile_force for slip in result.analysis.worst)
    header = ["n.", _FS, "x valle [m]", "x monte [m]", "Spessore [m]", "Peso [kN/m]", *["Pali [kN/m]"] * with_piles]
    rows = []
    for number, slip in enumerate(slips, 1):
        forces = numbers(1, slip.weight, *[slip.pile_force] * with_piles)
        rows.append(
            marked(
                [number, Number(slip.fs, 3), *numbers(2, slip.exit[0], slip.entry[0], slip.depth), *forces], number == 1
            )
        )
    spread = (
        Markup("Differenza di F~s~ fra la prima superficie e l'ultima: "),
        Number(PERCENT * result.analysis.spread, 2),
        " %.",
    )
    caption = f"{result.name}: superfici con il minor fattore di sicurezza."
    return Table(label, caption, [header], rows, spread if len(slips) > 1 else None, small=True)


def vertices(label: str, result: CaseResult) -> Table:
    points: list[Row] = [[n, *numbers(2, *point)] for n, point in enumerate(result.critical.surface.points, 1)]
    rows = side_by_side(points, 3)
    groups = len(rows[0]) // 3
    rows = [[*row, *[""] * (3 * groups - len(row))] for row in rows]
    caption = f"{result.name}: vertici della superficie critica."
    return Table(label, caption, [["n.", "x [m]", "y [m]"] * groups], rows, align="crr" * groups, small=True)


def verdicts(label: str, slope: SlopeStudy) -> Table:
    header = ["Caso", *map(Markup, ("k~h~ [-]", "±k~v~ [-]", "F~s~ minimo", "F~s~ richiesto", "k~c~ [-]")), "Esito"]
    rows: list[Row] = [
        [
            result.name,
            *numbers(4, result.kh, result.kv),
            Number(result.fs, 3),
            Number(result.required, 2),
            Number(result.critical_kh, 3),
            Span(_VERDICTS[result.verified], strong=result.verified is False),
        ]
        for result in slope.cases
    ]
    note = Markup(
        "k~c~ è l'accelerazione critica, in frazioni di g. Non si calcola con le resistenze ridotte, né oltre 1."
    )
    return Table(label, "Esito delle verifiche di stabilità.", [header], rows, note, align="lrrrrrc")
