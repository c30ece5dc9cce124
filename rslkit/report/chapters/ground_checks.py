"""What the peak acceleration means for the ground: pseudo-static coefficients and liquefaction."""

from collections.abc import Iterator

from rslkit.report.chapters.common import AMAX, STATE, caveat, distrusted, joined, label_of, named, numbers
from rslkit.report.content import Content, Item, Markup, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study

_WORKS = {
    "natural_slope": "Pendii naturali (§ 7.11.3.5.2)",
    "cut": "Fronti di scavo e rilevati (§ 7.11.4)",
    "wall": "Muri di sostegno (§ 7.11.6.2.1)",
    "wall_overturning": "Muri di sostegno, ribaltamento",
    "rigid_wall": "Muri che non possono spostarsi",
}
_OUTCOMES = {True: "ricorre", False: "non ricorre", None: "non valutabile"}
WORTH_SAYING = 1.02  # the mean PGA over the anchor
_UNKNOWN = "non indicato"


def pseudostatic(study: Study) -> Iterator[Item]:
    for design in study.designs:
        states = [name for name in ("SLV", "SLD") if name in design.actions and design.approach != "bedrock"]
        found = [one for name in states for one in design.acceleration(name).coefficients]
        if not found:
            continue
        rows: list[Row] = [
            [_WORKS[one.work], one.limit_state, Number(one.amax, 3), Number(one.beta, 2), *numbers(4, one.kh, one.kv)]
            for one in found
        ]
        header = ["Opera", STATE, AMAX, "β [-]", Markup("k~h~ [-]"), Markup("±k~v~ [-]")]
        peaks = ((design.acceleration(name, "pga"), design.acceleration(name)) for name in states)
        higher = [peak for peak, anchor in peaks if peak.amax > WORTH_SAYING * anchor.amax]
        label, undefined = label_of("kh", design.profile), any(one.beta is None for one in found)
        yield sentences(
            "pseudostatici", design=design, name=named(design.profile), higher=higher, undefined=undefined, label=label
        )
        yield Table(
            label, f"Coefficienti sismici pseudostatici{named(design.profile)}.", [header], rows, caveat(design.profile)
        )


def exclusions(study: Study) -> tuple[bool | None, ...]:
    """A low acceleration excludes nothing if it comes from a spectrum that is not to be trusted."""
    low, *others = study.liquefaction
    return None if low and any("SLV" in distrusted(profile) for profile in study.profiles) else low, *others


def liquefaction(study: Study) -> Iterator[Item]:
    if (amax := study.surface_acceleration) is None:
        return
    given, outcomes = study.settings.ground, exclusions(study)
    sloping = "" if study.settings.site.topography == "T1" else f"; {study.settings.site.topography}"
    resistances = {Markup("(N~1~)~60~ = "): given.n1_60, Markup("q~c1N~ = "): given.qc1n}
    measured = joined((symbol, Number(value, 0)) for symbol, value in resistances.items() if value)
    conditions: list[tuple[Content, Content]] = [
        (Markup("Accelerazione massima al piano campagna minore di 0,1 g"), (Number(amax, 3), " g")),
        (
            "Profondità media stagionale della falda maggiore di 15 m, "
            "con piano campagna orizzontale e fondazioni superficiali",
            _UNKNOWN if study.water_table is None else (Number(study.water_table, 1), " m", sloping),
        ),
        (Markup("Sabbie pulite con (N~1~)~60~ > 30 oppure q~c1N~ > 180"), measured or _UNKNOWN),
        (
            "Granulometria esterna ai fusi della Fig. 7.11.1 delle NTC 2018",
            {True: "esterna", False: "interna", None: _UNKNOWN}[given.grading_outside],
        ),
    ]
    rows = [
        [n, *condition, _OUTCOMES[held]]
        for n, (condition, held) in enumerate(zip(conditions, outcomes, strict=True), 1)
    ]
    caption = "Condizioni che consentono di omettere la verifica a liquefazione (NTC 2018, § 7.11.3.4.2)."
    yield Table("liquefazione", caption, [["n.", "Condizione", "Valore nel sito", "Esito"]], rows, align="clcc")
    yield sentences("liquefazione", held=[n for n, held in enumerate(outcomes, 1) if held], unknown=None in outcomes)
