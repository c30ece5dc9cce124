"""Checks on where the site is and on its base hazard."""

import difflib
import re
from collections.abc import Iterator
from itertools import pairwise

from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.wording import at_states, cases, listed, percent
from rslkit.hazard.places import comune_names, distance_to, find_comuni
from rslkit.ntc.limit_states import reference_period
from rslkit.project.blank import example_keys
from rslkit.project.document import split_key
from rslkit.study import Study
from rslkit.units import italian

# Assumptions.
OUTLINE_ERROR = 0.2  # km: of the comuni's outlines, or of a mistaken datum
TYPED_DIFFERENCE = 0.10  # more than the choice of datum or of interpolation explains


def review(study: Study) -> Iterator[Finding]:
    for check in (_position, _comune, _province, _zone, _typed_hazard, _periods, _topography):
        yield from check(study)


def _position(study: Study) -> Iterator[Finding]:
    overridden = {split_key(str(key)) for key in study.project.overrides}
    if set(example_keys(study.project.text)) - overridden:
        yield warning(
            "example_coordinates",
            message="Le coordinate sono quelle di esempio di un nuovo studio, non quelle del sito.",
            remedy="Scrivere in [site] latitude e longitude del sito.",
            preliminary="le coordinate non sono quelle del sito",
        )
    if study.hazard and study.hazard.warnings:
        yield warning(
            "site_outside_italy",
            message=" ".join(study.hazard.warnings).removesuffix(" Controllare le coordinate."),
            remedy="Controllare latitude, longitude e datum in [site].",
        )
    if study.hazard and study.hazard.island and not study.settings.site.hazard:
        yield note(
            "island_constants",
            message=f"Il sito ({study.hazard.island}) prende i parametri della Tabella 2 dell'Allegato B al D.M. "
            "14/01/2008, che il programma trae da una fonte secondaria.",
            remedy="Confrontarli con il decreto; se differiscono, scriverli in [site.hazard].",
        )


def _comune(study: Study) -> Iterator[Finding]:
    declared, hazard = study.settings.site.comune, study.hazard
    if not declared:
        return
    named = find_comuni(declared, study.settings.site.province) or find_comuni(declared)
    actual = f"nel comune di {hazard.place.comune} ({hazard.place.province})" if hazard and hazard.place else ""
    if not named:
        close = difflib.get_close_matches(declared.title(), comune_names(), n=1, cutoff=0.8)
        yield warning(
            "comune_unknown",
            message=f"«{declared}» non compare nell'elenco ISTAT dei comuni"
            + (f"; le coordinate cadono {actual}." if actual else "."),
            remedy=(f"Forse si intendeva «{close[0]}». " if close else "") + "Correggere o togliere comune in [site].",
        )
    elif hazard and (distance := min(distance_to(place, hazard.wgs84) for place in named)) > OUTLINE_ERROR:
        yield warning(
            "coordinates_outside_comune",
            message=f"Le coordinate cadono {actual + ', ' if actual else ''}a {italian(distance, 1)} km dal confine "
            f"del comune dichiarato, {named[0].comune}. La pericolosità è quella del punto indicato dalle coordinate.",
            remedy="Controllare latitude, longitude, datum e comune in [site].",
        )


def _province(study: Study) -> Iterator[Finding]:
    declared, comune = study.settings.site.province, study.setting.comune
    if declared and comune and (named := find_comuni(comune)) and not find_comuni(comune, declared):
        provinces = listed((place.province for place in named), " o ")
        yield warning(
            "province_mismatch",
            message=f"Il comune di {comune} è in provincia di {provinces}, non in quella dichiarata ({declared}).",
            remedy="Correggere o togliere province in [site].",
        )


def _zone(study: Study) -> Iterator[Finding]:
    site, comune, entry = study.settings.site, study.setting.comune, study.setting.listed_zone
    if entry and site.seismic_zone and not _zone_agrees(site.seismic_zone, entry.zone):
        yield warning(
            "seismic_zone_mismatch",
            message=f"Si è adottata la zona sismica {site.seismic_zone}, ma l'elenco dei comuni classificati assegna "
            f"{comune} alla zona {entry.zone}.",
            remedy="Correggere o togliere seismic_zone in [site], oppure aggiornare l'elenco.",
        )
    if site.zone_list and not entry:
        yield (note if site.seismic_zone else warning)(
            "comune_not_in_zone_list",
            message=f"Il comune {f'di {comune}' if comune else 'del sito'} non è stato trovato nell'elenco dei comuni "
            f"classificati: la zona sismica {'non è riscontrata' if site.seismic_zone else 'resta indeterminata'}.",
            remedy=f"Controllare comune in [site] e il file «{site.zone_list}», oppure indicare seismic_zone.",
        )


def _zone_agrees(typed: str, of_list: str) -> bool:
    """A comune listed as 2A-2B has sites in zone 2, 2A or 2B."""
    zones = re.findall(r"\d[A-Z]?", of_list.upper())
    return all(any(zone.startswith(part) for zone in zones) for part in re.split("[-/]", typed))


def _typed_hazard(study: Study) -> Iterator[Finding]:
    if not study.settings.site.hazard:
        return
    states = study.limit_states.values()
    if falling := [(a, b) for a, b in pairwise(states) if b.hazard.ag < a.hazard.ag]:
        pairs = (f"{italian(a.hazard.ag)} g allo {a.name} e {italian(b.hazard.ag)} g allo {b.name}" for a, b in falling)
        yield warning(
            "typed_hazard_order",
            message=f"L'accelerazione ag assegnata diminuisce al crescere del periodo di ritorno: {cases(pairs)}.",
            remedy="Controllare gli stati limite di [site.hazard].",
        )
    if study.hazard is None:
        return
    differences = []
    for state in states:
        grid = study.hazard.at(state.hazard.tr)
        for key, symbol, unit in (("ag", "ag", " g"), ("f0", "F0", ""), ("tc_star", "Tc*", " s")):
            typed, expected = getattr(state.hazard, key), getattr(grid, key)
            if (difference := abs(typed / expected - 1)) > TYPED_DIFFERENCE:
                figures = f"{symbol} = {italian(typed, 3)}{unit} anziché {italian(expected, 3)}{unit}"
                differences.append((difference, state.name, figures))
    if differences:
        _, worst, figures = max(differences)
        yield warning(
            "typed_hazard_mismatch",
            message=f"I parametri di pericolosità assegnati {at_states(name for _, name, _ in differences)} si "
            f"scostano di oltre il {percent(TYPED_DIFFERENCE)} da quelli di normativa alle coordinate del sito: "
            f"allo {worst}, {figures}.",
            remedy="Controllare coordinate, vita nominale e classe d'uso, oppure togliere [site.hazard].",
        )


def _periods(study: Study) -> Iterator[Finding]:
    structure, states = study.settings.structure, list(study.limit_states.values())
    product = reference_period(structure.nominal_life, structure.use_class, minimum=False)
    if round(product, 6) < (adopted := states[0].reference_period):
        yield note(
            "minimum_reference_period",
            message=f"VN·CU vale {italian(product)} anni: si adotta il periodo di riferimento minimo di "
            f"{italian(adopted)} anni (Circolare 7/2019, Tab. C2.4.I).",
            remedy="Per non applicarlo: minimum_reference_period = false in [structure].",
        )
    if capped := [state for state in states if round(state.uncapped_return_period) != round(state.hazard.tr)]:
        figures = (
            f"allo {state.name} si adottano {italian(state.hazard.tr, 0)} anni anziché "
            f"{italian(state.uncapped_return_period, 0)}"
            for state in capped
        )
        yield warning(
            "return_period_capped",
            message=f"Il periodo di ritorno è limitato all'intervallo delle tabelle di pericolosità: {cases(figures)}.",
            remedy="Controllare nominal_life e use_class in [structure].",
        )


def _topography(study: Study) -> Iterator[Finding]:
    category = study.settings.site.topography
    if category != "T1" and study.st == 1:
        yield warning(
            "topography_without_amplification",
            message=f"La categoria topografica è {category}, ma il sito è posto alla base del rilievo (h/H = 0): "
            "ne risulta ST = 1 e gli spettri non contengono alcuna amplificazione topografica.",
            remedy='Indicare in height_ratio la quota relativa del sito (1 in sommità), oppure topography = "T1".',
        )
