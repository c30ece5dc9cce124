"""Checks on the propagation of the motions through the profiles."""

from collections.abc import Iterator
from functools import partial

from rslkit.checks.finding import Finding, error, warning
from rslkit.checks.wording import Fault, listed, percent, where
from rslkit.readers.records.trace import BOREHOLE
from rslkit.response.result import STRAIN_LIMIT, Response
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.units import italian

LINEAR_STRAIN_LIMIT = 0.001  # an assumption


def review(study: Study) -> Iterator[Finding]:
    profiles = [profile for profile in study.profiles if not profile.imported]
    analysis = study.settings.analysis
    if found := where(profiles, _unconverged):
        yield error(
            "not_converged",
            message=f"Il calcolo iterativo non converge {found}: moduli e smorzamenti non sono coerenti con le "
            "deformazioni, e i risultati non sono attendibili.",
            remedy="Aumentare max_iterations in [analysis], e controllare le curve di decadimento.",
            preliminary="il calcolo della risposta sismica locale non converge",
        )
    if found := where(profiles, partial(_strained, limit=STRAIN_LIMIT)):
        yield error(
            "strain_beyond_method",
            message=f"La deformazione a taglio supera l'{percent(STRAIN_LIMIT)} {found}. Oltre questo limite il "
            "modello adottato non descrive il terreno (Circolare 7/2019, C7.11.3.1), e i risultati non sono "
            "attendibili.",
            remedy="Controllare velocità e curve dello strato; se sono corrette occorre un'analisi non lineare.",
            preliminary=f"le deformazioni superano l'{percent(STRAIN_LIMIT)}, limite di validità del metodo di calcolo",
        )
    elif analysis.method == "linear" and (found := where(profiles, partial(_strained, limit=LINEAR_STRAIN_LIMIT))):
        yield warning(
            "strain_beyond_linear",
            message=f"L'analisi è lineare, ma la deformazione a taglio supera lo {percent(LINEAR_STRAIN_LIMIT, 1)} "
            f"{found}: il decadimento della rigidezza e l'aumento dello smorzamento non sono trascurabili.",
            remedy='Usare method = "equivalent_linear" in [analysis].',
        )
    if found := where(profiles, _beyond_curves):
        yield warning(
            "strain_beyond_curve",
            message=f"La deformazione effettiva supera l'ultimo punto delle curve di decadimento {found}: oltre quel "
            "punto modulo e smorzamento sono tenuti costanti.",
            remedy="Estendere le curve a deformazioni maggiori.",
        )
    records = [one for profile in profiles for name in profile.states for one in study.motion_set(name).records]
    if analysis.input_motion == "within" and any(BOREHOLE not in record.warnings for record in records):
        yield warning(
            "within_input",
            message="Gli accelerogrammi rappresentano un affioramento rigido, ma sono applicati come moto interno al "
            "tetto del substrato: le onde riflesse non escono dal modello e l'amplificazione è sovrastimata.",
            remedy='Usare input_motion = "outcrop" in [analysis].',
        )


def _responses(profile: ProfileStudy, name: str) -> tuple[Response, ...]:
    propagation = profile.surface(name).propagation
    return propagation.responses if propagation else ()


def _unconverged(profile: ProfileStudy, name: str) -> Fault | None:
    responses = _responses(profile, name)
    if not (errors := [response.error for response in responses if not response.converged]):
        return None
    records = "accelerogramma" if len(errors) == 1 else "accelerogrammi"
    return max(errors), f"{len(errors)} {records} su {len(responses)}, con scarto fino a {percent(max(errors), 2)}"


def _strained(profile: ProfileStudy, name: str, limit: float) -> Fault | None:
    columns = [response.sublayers for response in _responses(profile, name)]
    worst = max(columns, key=lambda column: column.max_strain.max(initial=0))
    if (strain := float(worst.max_strain.max(initial=0))) <= limit:
        return None
    depth = (worst.top + worst.thickness / 2)[worst.max_strain.argmax()]
    return strain, f"{percent(strain, 2)} a {italian(depth, 1)} m di profondità"


def _beyond_curves(profile: ProfileStudy, name: str) -> Fault | None:
    columns = [response.sublayers for response in _responses(profile, name)]
    layers = sorted({int(index) + 1 for column in columns for index in column.layer[column.beyond_curve]})
    return (len(layers), f"{'strati' if layers[1:] else 'strato'} {listed(map(str, layers))}") if layers else None
