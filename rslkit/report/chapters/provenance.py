"""The program, its settings and the input files (NTC 2018 §10.2)."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

import rslkit
from rslkit.report.chapters.common import interval, propagated, responding, short
from rslkit.report.chapters.response import MODULI
from rslkit.report.content import Content, Item, Markup, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.units import PERCENT

_WORDS = {
    "weighted": "media ponderata",
    "ruled": "superficie rigata",
    "equivalent_linear": "lineare equivalente",
    "linear": "lineare",
    "outcrop": "affiorante",
    "within": "interno al deposito",
    "ord55": Markup("Ordinanza 55/2018, con T~D~ dall'accelerazione su roccia"),
    "ord55_amax": Markup("Ordinanza 55/2018, con T~D~ dall'accelerazione al suolo"),
    "peak": "sul picco dello spettro medio",
    "pga": "alla PGA di riferimento",
    "spectrum": "allo spettro di riferimento",
    "none": "nessuna",
}


def program(study: Study) -> Iterator[Item]:
    sites = study.sites
    others = sorted({one.settings.program for site in sites for one in responding(site) if one.imported} - {""})
    yield sentences("programma", version=rslkit.__version__, others=others, overridden=bool(study.project.overrides))
    each = [_settings(site) for site in sites]
    rows: list[Row] = [
        [key, *(one.get(key) for one in each)] for key in dict.fromkeys(key for one in each for key in one)
    ]
    header = ["Impostazione", *([site.name for site in sites] if len(sites) > 1 else ["Valore"])]
    yield Table("impostazioni", "Impostazioni del calcolo.", [header], rows, align="l" * len(header), small=True)
    files = {name: digest for site in sites for name, digest in site.inputs.items()}
    yield Table(
        "ingressi",
        "File di ingresso e loro impronta SHA-256.",
        [["File", "SHA-256"]],
        list(files.items()),
        align="ll",
        small=True,
    )
    if overrides := study.project.overrides:
        rows = [[key, "tolta" if value is None else _typed(value)] for key, value in overrides.items()]
        caption = "Valori che in questa elaborazione sostituiscono quelli del file di progetto."
        yield Table("sostituzioni", caption, [["Chiave", "Valore"]], rows, align="ll", small=True)


def _typed(value: object) -> str:
    """A path shows only its last part, which keeps the author's folders out of the report."""
    text = str(value)
    return f"…/{path.name}" if (path := PureWindowsPath(text)).anchor else text


def _settings(study: Study) -> dict[str, Content]:
    site, motions, analysis = study.settings.site, study.settings.motions, study.settings.analysis
    found: dict[str, Content] = {"Pericolosità di base": "assegnata" if site.hazard else "dal reticolo di riferimento"}
    if not site.hazard:
        found |= {"Datum delle coordinate": site.datum, "Interpolazione tra i nodi": _WORDS[site.interpolation]}
    found["Stati limite analizzati"] = ", ".join(study.analysed)
    found["Periodo di riferimento minimo di 35 anni"] = _yes(study.settings.structure.minimum_reference_period)
    found[Markup("S~S~ e C~C~ arrotondati a due decimali")] = _yes(analysis.round_coefficients)
    if sets := study.motions.values():
        below, above = (short(side * PERCENT) for side in motions.tolerance)
        found["Spettro-compatibilità"] = ("−", below, " % / +", above, " % su ", interval(*motions.periods, 2), " s")
        if any(one.source != "simulated" for one in sets):
            assigned = all(one.assigned == len(one.records) for one in sets if one.source != "simulated")
            found["Scalatura degli accelerogrammi"] = "assegnata con il gruppo" if assigned else _WORDS[motions.scaling]
        if any(one.source == "simulated" for one in sets):
            found["Seme dei segnali simulati"] = motions.seed
    if propagated(study):
        found |= {
            "Analisi": _WORDS[analysis.method],
            "Modulo complesso": MODULI[analysis.complex_modulus],
            "Moto di ingresso": _WORDS[analysis.input_motion],
            "Moto in uscita": _WORDS[analysis.output_motion],
            "Suddivisione in sottostrati": _yes(analysis.subdivide),
        }
    if propagated(study) and analysis.method != "linear":
        found |= {
            "Deformazione effettiva / massima": Number(analysis.strain_ratio, 2)
            if analysis.strain_ratio
            else "(M − 1)/10",
            "Tolleranza di convergenza [%]": Number(analysis.tolerance * PERCENT, 4),
            "Numero massimo di iterazioni": analysis.max_iterations,
        }
    if responding(study):
        found["Regolarizzazione"] = _WORDS[analysis.regularization]
    return found


def _yes(value: bool) -> str:
    return "sì" if value else "no"
