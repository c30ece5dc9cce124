"""The code's own tables, in brief, with the rows that apply to the study stressed."""

from rslkit.ntc.limit_states import PROBABILITY, USE_COEFFICIENT
from rslkit.ntc.spectra import CC, SS, ST_MAX, VERTICAL_CORNERS
from rslkit.report.chapters import common
from rslkit.report.chapters.common import STATE_NAMES, marked, numbers
from rslkit.report.content import Content, Markup, Number, Row, Span, Table
from rslkit.study import Study
from rslkit.units import PERCENT

_WORKS = {
    10: "Costruzioni temporanee e provvisorie",
    50: "Costruzioni con livelli di prestazione ordinari",
    100: "Costruzioni con livelli di prestazione elevati",
}
_USES = {
    "I": "Presenza solo occasionale di persone; edifici agricoli",
    "II": "Affollamento normale, senza contenuti pericolosi per l'ambiente né funzioni pubbliche essenziali; "
    "ponti e reti non compresi nelle classi III e IV",
    "III": "Affollamento significativo; industrie pericolose per l'ambiente; reti viarie extraurbane non in classe IV; "
    "ponti e ferrovie la cui interruzione causa un'emergenza; dighe rilevanti in caso di collasso",
    "IV": "Funzioni pubbliche o strategiche importanti, anche di protezione civile; "
    "industrie particolarmente pericolose; viabilità principale; "
    "ponti e ferrovie critici dopo un sisma; dighe di acquedotti e centrali",
}
_SUBSOILS = {
    "A": "Roccia affiorante o terreni molto rigidi, con V~S~ oltre 800 m/s; coltre meno rigida di 3 m al più",
    "B": "Rocce tenere, terreni a grana grossa molto addensati o a grana fina molto consistenti; "
    "V~S,eq~ tra 360 e 800 m/s",
    "C": "Terreni mediamente addensati o consistenti, con substrato oltre 30 m; V~S,eq~ tra 180 e 360 m/s",
    "D": "Terreni poco addensati o poco consistenti, con substrato oltre 30 m; V~S,eq~ tra 100 e 180 m/s",
    "E": "Terreni con le velocità delle categorie C o D, con substrato entro 30 m",
}
_RELIEFS = {
    "T1": ("Superficie pianeggiante, pendii e rilievi isolati inclinati fino a 15°", "ovunque"),
    "T2": ("Pendii inclinati più di 15°", "sommità del pendio"),
    "T3": ("Rilievi molto più stretti in cresta che alla base, inclinati da 15° a 30°", "cresta"),
    "T4": ("Rilievi molto più stretti in cresta che alla base, inclinati più di 30°", "cresta"),
}


def nominal_lives(study: Study) -> Table:
    rows = [marked([work, years], years == study.settings.structure.nominal_life) for years, work in _WORKS.items()]
    header = ["Tipo di costruzione", Markup("Vita nominale V~N~ [anni]")]
    return Table("vita-nominale", "Vita nominale minima (NTC 2018, Tab. 2.4.I).", [header], rows, align="lc")


def use_classes(study: Study) -> Table:
    chosen = study.settings.structure.use_class
    rows = [marked([name, text, Number(USE_COEFFICIENT[name], 1)], name == chosen) for name, text in _USES.items()]
    caption = "Classi e coefficienti d'uso (sintesi del § 2.4.2 e della Tab. 2.4.II delle NTC 2018)."
    return Table("classi-uso", caption, [["Classe d'uso", "Costruzioni", Markup("C~U~")]], rows, align="clc")


def probabilities() -> Table:
    groups = {"SLO": [Span("Stati limite di esercizio", rows=2)], "SLV": [Span("Stati limite ultimi", rows=2)]}
    rows: list[Row] = [
        [*groups.get(name, ()), name, STATE_NAMES[name].capitalize(), Number(probability * PERCENT, 0)]
        for name, probability in PROBABILITY.items()
    ]
    caption = Markup("Probabilità di superamento nel periodo di riferimento V~R~ (NTC 2018, Tab. 3.2.I).")
    return Table("probabilita", caption, [[Span("Stati limite", columns=3), Markup("P~VR~ [%]")]], rows, align="lclc")


def subsoil_categories(study: Study) -> Table:
    rows = [marked([name, Markup(text)], name in _categories(study)) for name, text in _SUBSOILS.items()]
    caption = "Categorie di sottosuolo (sintesi della Tab. 3.2.II delle NTC 2018)."
    note = "Le categorie B, C e D presuppongono proprietà meccaniche che migliorano con la profondità."
    return Table("categorie", caption, [["Categoria", "Descrizione"]], rows, note, align="cl")


def stratigraphic_coefficients(study: Study) -> Table:
    rows = [marked([name, _ss(name), _cc(name)], name in _categories(study)) for name in SS]
    caption = Markup("Espressioni di S~S~ e di C~C~, con a~g~ in g (NTC 2018, Tab. 3.2.IV).")
    return Table("ss-cc", caption, [["Categoria di sottosuolo", Markup("S~S~"), Markup("C~C~")]], rows, align="ccc")


def topographic_categories(study: Study) -> Table:
    chosen = study.settings.site.topography
    rows = [marked([name, *texts, Number(ST_MAX[name], 1)], name == chosen) for name, texts in _RELIEFS.items()]
    header = ["Categoria", "Caratteristiche della superficie topografica", "Ubicazione dell'opera", Markup("S~T~")]
    caption = Markup(
        "Categorie topografiche e valori massimi di S~T~ (sintesi delle Tab. 3.2.III e 3.2.V delle NTC 2018)."
    )
    return Table("topografia", caption, [header], rows, align="cllc")


def vertical_parameters() -> Table:
    header = ["Categoria di sottosuolo", common.SS, common.TB, common.TC, common.TD]
    row: Row = [", ".join(SS), Number(1.0, 1), *numbers(2, *VERTICAL_CORNERS)]
    caption = "Parametri dello spettro elastico della componente verticale (NTC 2018, Tab. 3.2.VI)."
    return Table("verticale-norma", caption, [header], [row], align="ccccc")


def _categories(study: Study) -> set[str | None]:
    return {study.category, *(profile.category for profile in study.profiles)}


def _ss(category: str) -> Content:
    base, slope, lowest, highest = numbers(2, *SS[category])
    return (lowest, " ≤ ", base, " − ", slope, Markup(" · F~0~ · a~g~ ≤ "), highest) if slope.value else base


def _cc(category: str) -> Content:
    factor, exponent = numbers(2, *CC[category])
    power = exponent.text().replace("-", "−")
    return (factor, Markup(rf" · (T~C~\*)^{power}^")) if exponent.value else factor
