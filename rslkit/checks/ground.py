"""Checks on the soil profiles and on the subsoil category."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from rslkit.checks import surveys
from rslkit.checks.finding import Finding, error, note, warning
from rslkit.checks.wording import listed
from rslkit.ntc.categories import DEPTH_LIMIT, classify
from rslkit.ntc.grids import MEAN_PERIODS
from rslkit.soil.profile import BEDROCK_VS
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.units import italian

# Assumptions.
LEAST_INVERSION = 0.10  # fall of Vs from one layer to the next
LONGEST_EXTENSION = 15.0  # m of the 30 that the last layer may make up

_RUN_RESPONSE = 'eseguire la risposta sismica locale (method = "equivalent_linear" in [analysis])'


def review(study: Study) -> Iterator[Finding]:
    if not study.profiles and study.category is None:
        yield error(
            "no_ground_model",
            message="Non sono noti né il profilo di velocità né la categoria di sottosuolo: gli spettri sono quelli "
            "di un affioramento rigido e pianeggiante, e non rappresentano l'azione di progetto nel sito.",
            remedy="Aggiungere una stratigrafia in [[profiles]], oppure soil_category in [site].",
            preliminary="non è definito il sottosuolo del sito",
        )
    yield from _of_profiles(study)
    yield from surveys.review(study)
    if study.settings.site.topography != "T1" and any(profile.states for profile in study.profiles):
        yield note(
            "topography_not_modelled",
            message=f"L'analisi monodimensionale presuppone un piano campagna orizzontale: della categoria "
            f"{study.settings.site.topography} tiene conto il solo coefficiente ST = {italian(study.st, 2)}.",
            remedy="Se la morfologia è complessa occorre un'analisi bidimensionale.",
        )


def _of_profiles(study: Study) -> Iterator[Finding]:
    """A finding that several profiles share is given once."""
    names = defaultdict(list)
    for profile in study.profiles:
        for check in (_category, _bedrock, _inversions, _valley, _reading, surveys.against_profile):
            for finding in check(profile):
                names[finding].append(f"«{profile.name}»")
    for finding, sharing in names.items():
        prefix = f"{listed(sharing)}. " if len(study.profiles) > 1 else ""
        yield replace(finding, message=prefix + finding.message)


def _category(profile: ProfileStudy) -> Iterator[Finding]:
    subsoil, declared = profile.subsoil, profile.study.settings.site.soil_category
    rock = f", substrato a {italian(subsoil.bedrock_depth)} m" if subsoil.bedrock_depth else ""
    figures = f"Vs,eq = {italian(subsoil.vs_eq, 0)} m/s{rock}"
    if subsoil.category is None and not profile.states:
        yield error(
            "no_category_applies",
            message=f"Il profilo ({figures}) non rientra in alcuna categoria di sottosuolo: l'approccio semplificato "
            "non è applicabile e il §3.2.2 delle NTC 2018 richiede un'analisi di risposta sismica locale.",
            remedy=f"Controllare le velocità, ed {_RUN_RESPONSE}.",
            preliminary="il sottosuolo non rientra nelle categorie dell'approccio semplificato",
        )
    elif declared and declared != subsoil.category:
        cautious = declared == subsoil.marginal and _envelops(profile.study, declared, str(subsoil.category))
        found = f"ricade nella {subsoil.category}" if subsoil.category else "non rientra in alcuna categoria"
        yield (note if cautious else warning)(
            "category_mismatch",
            message=f"Si è adottata la categoria di sottosuolo {declared}, ma il profilo ({figures}) {found}.",
            remedy="Controllare la stratigrafia, oppure correggere o togliere soil_category in [site].",
        )
    if subsoil.marginal and subsoil.category:
        yield warning(
            "marginal_category",
            message=f"Il profilo ({figures}) è al limite fra le categorie {subsoil.category} e {subsoil.marginal}: "
            "una differenza compresa nell'incertezza delle misure cambierebbe lo spettro di normativa.",
            remedy="Controllare le misure, o ripetere lo studio con l'altra categoria (soil_category in [site]).",
        )


def _envelops(study: Study, category: str, other: str) -> bool:
    """Whether the spectra of `category` are nowhere below those of `other`."""
    upper, lower = (study.simplified_for(name, 1.0).actions for name in (category, other))
    return all(
        (upper[name].horizontal(MEAN_PERIODS) >= lower[name].horizontal(MEAN_PERIODS)).all() for name in study.analysed
    )


def _bedrock(profile: ProfileStudy) -> Iterator[Finding]:
    subsoil, reference = profile.subsoil, profile.settings.reference_depth
    base, depth = profile.soil.layers[-1], float(profile.soil.tops[-1])
    ends = f"termina a {italian(depth)} m su un" if depth else "è costituito da un solo"
    ends += f" terreno con Vs = {italian(base.vs, 0)} m/s"
    extension = min(DEPTH_LIMIT, reference + DEPTH_LIMIT - depth)
    if profile.states and base.vs < BEDROCK_VS:
        yield warning(
            "no_bedrock" if subsoil.bedrock_depth is None else "soft_half_space",
            message=f"Il modello {ends}, meno degli 800 m/s del substrato sismico a cui si riferisce il moto di "
            "ingresso: l'amplificazione dei terreni più profondi è trascurata.",
            remedy="Estendere la stratigrafia fino al substrato sismico.",
        )
    elif subsoil.bedrock_depth is None:
        extended = f" Per il calcolo di Vs,eq l'ultimo strato è prolungato per {italian(extension)} m."
        yield (warning if extension > LONGEST_EXTENSION else note)(
            "no_bedrock",
            message=f"Il profilo {ends}, senza raggiungere il substrato sismico." + extended * subsoil.extended,
            remedy="Descrivere gli strati fino a 30 m sotto il piano di riferimento." * subsoil.extended,
        )
    if subsoil.bedrock_depth == 0 and (top := classify(profile.soil).bedrock_depth):
        yield warning(
            "reference_depth_in_bedrock",
            message=f"Il piano di riferimento, a {italian(reference)} m, è nel substrato sismico, che inizia a "
            f"{italian(top)} m: i terreni di copertura restano sopra la quota a cui si riferisce l'azione.",
            remedy="Controllare reference_depth; se l'opera poggia sul substrato, far partire da lì la stratigrafia.",
        )


def _inversions(profile: ProfileStudy) -> Iterator[Finding]:
    found = [one for one in profile.subsoil.inversions if round(1 - one[2] / one[1], 6) >= LEAST_INVERSION]
    if not found:
        return
    steps = (f"da {italian(above, 0)} a {italian(below, 0)} m/s a {italian(depth)} m" for depth, above, below in found)
    shallow = found[0][0] < profile.settings.reference_depth + DEPTH_LIMIT
    decisive = shallow and profile.subsoil.category != "A"
    yield (warning if decisive else note)(
        "velocity_inversion",
        message=f"Il profilo presenta un'inversione di velocità: Vs scende {listed(steps)} di profondità. Le categorie "
        "di sottosuolo presuppongono proprietà che migliorano con la profondità"
        + ("; l'analisi di risposta sismica locale ne tiene conto." if profile.states else "."),
        remedy="Controllare l'ordine degli strati" + ("." if profile.states else f", ed {_RUN_RESPONSE}."),
    )


def _valley(profile: ProfileStudy) -> Iterator[Finding]:
    valley = profile.valley
    if valley and valley.shape and not valley.one_dimensional:
        yield warning(
            "valley_not_one_dimensional",
            message=f"La valle ha un rapporto di forma h/l = {italian(valley.shape, 2)}, oltre il limite di "
            f"{italian(valley.limit, 2)} di Bard e Bouchon (1985): sono attesi effetti bidimensionali, che né un "
            "modello monodimensionale né le categorie di sottosuolo rappresentano.",
            remedy="Controllare valley_half_width; se è corretta occorre un'analisi bidimensionale.",
        )


def _reading(profile: ProfileStudy) -> Iterator[Finding]:
    if profile.soil.warnings:
        remedy = f"Controllare «{profile.settings.layers}»."
        yield note("profile_reading", message=" ".join(profile.soil.warnings), remedy=remedy)
