"""The stability checks of a section, under the seismic action of its site."""

from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.ntc.pseudostatic import Coefficient
from rslkit.project.section import read_section
from rslkit.slope.analysis import Analysis, Slope, limits_reached
from rslkit.slope.cases import KV_RATIO, Case, design_section
from rslkit.slope.section import Section
from rslkit.slope.surfaces import Slice, Slip
from rslkit.study.pseudostatic import SiteAcceleration


@dataclass(frozen=True)
class CaseResult:
    """`section` is the one analysed, with its design strengths. `site` is what the study's amax gives for this work.

    `critical_kh` brings Fs to 1; it is None above 1, and where the strengths are reduced. `bishop_fs` is a
    second opinion on a search by another method: the least Fs of Bishop's circles in the same windows.
    """

    case: Case
    section: Section
    kh: float
    kv: float
    site: Coefficient | None
    analysis: Analysis
    slices: tuple[Slice, ...] = ()  # of the critical surface
    critical_kh: float | None = None
    bishop_fs: float | None = None

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def critical(self) -> Slip:
        return self.analysis.slips[0]

    @property
    def fs(self) -> float:
        return self.critical.fs

    @property
    def required(self) -> float | None:
        return self.case.required

    @property
    def verified(self) -> bool | None:
        """None where no margin was set."""
        return None if self.required is None else self.fs >= self.required

    @property
    def limits(self) -> tuple[str, ...]:
        """The bounds of the search that the critical surface touches."""
        return limits_reached(self.section, self.case.search, self.critical) if self.case.search else ()

    def results(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "work": self.case.work,
            "seismic": self.case.seismic,
            "method": self.case.method,
            "strengths": "M2" if self.case.factored else "characteristic",
            "kh": self.kh,
            "kv": self.kv,
            **_slip_results(self.critical),
            "required": self.required,
            "verified": self.verified,
            "critical_kh": self.critical_kh,
            "bishop_fs": self.bishop_fs,
            "limits": list(self.limits),
            "surfaces": asdict(self.analysis.tally),
            "worst_fs": [slip.fs for slip in self.analysis.worst],
        }


@dataclass(frozen=True)
class SlopeStudy:
    """`section` has the strengths as they were written."""

    title: str
    justification: str
    section: Section
    action: SiteAcceleration | None
    cases: tuple[CaseResult, ...]
    files: tuple[Path, ...]

    def results(self) -> dict[str, Any]:
        """`fs` and `surface` are those of the case with the least Fs."""
        least = min(self.cases, key=lambda result: result.fs).results()
        return {
            "fs": least["fs"],
            "surface": least["surface"],
            "action": self.action and asdict(self.action),
            "cases": [result.results() for result in self.cases],
        }

    def reassess(self, result: CaseResult, kh: float | None = None) -> CaseResult:
        """A case's stored surfaces, solved on this section: quick, but the least Fs may lie on another surface."""
        case = result.case
        if case.search:
            case = replace(case, surfaces=tuple(slip.surface for slip in result.analysis.slips))
        kh, kv = (result.kh, result.kv) if kh is None else (kh, kh * _kv_ratio(result.kh, result.kv))
        section = design_section(self.section, case)
        analysis = _solved(Slope(section, case.method).analyse(case.surfaces, kh, kv), case, self.files[0])
        return CaseResult(case, section, kh, kv, result.site, analysis)


def check_slope(
    section_path: str | PathLike[str], action: SiteAcceleration | None = None, *, kh: float | None = None
) -> SlopeStudy:
    """Every case of a section's file. A `kh` given here replaces the file's and the site's in the seismic cases."""
    file = read_section(section_path, shaken=action is not None or bool(kh))
    if kh and not any(case.seismic for case in file.cases):
        raise InputError("kh è dato, ma nessun caso è sismico. Scrivere seismic = true in un caso.", file.files[0].name)
    cases = [replace(case, kh=kh) if case.seismic and kh is not None else case for case in file.cases]
    sites = [_site_coefficient(case, action, file.files[0]) for case in cases]
    results = tuple(_check(file.section, case, site, file.files[0]) for case, site in zip(cases, sites, strict=True))
    return SlopeStudy(file.title, file.justification, file.section, action, results, file.files)


class MissingActionError(InputError):
    """A seismic case has no kh, and there is no site to take it from."""


def _site_coefficient(case: Case, action: SiteAcceleration | None, file: Path) -> Coefficient | None:
    """Strengths "as given" take the β of cuts, which is the larger."""
    if not case.seismic:
        return None
    work = "natural_slope" if case.work == "natural" else "cut"
    found = [entry for entry in action.coefficients if entry.work == work and entry.kh is not None] if action else []
    if found or case.kh is not None:
        return found[0] if found else None
    place = f"caso «{case.name}»"
    if action is None:
        remedy = (
            "Scrivere «kh» nel file o dare --kh, oppure indicare la sezione in [slope] nel project.toml di uno studio."
        )
        raise MissingActionError(f"manca il coefficiente sismico. {remedy}", file.name, place)
    cause = "le NTC 2018 danno β dei pendii naturali solo allo SLV e per ag fino a 0,4 g"
    raise InputError(f"{cause}. Scrivere «kh» nel caso, e motivarlo.", file.name, place)


def _check(section: Section, case: Case, site: Coefficient | None, file: Path) -> CaseResult:
    kh = case.kh if case.kh is not None else (site and site.kh) or 0.0
    kv = KV_RATIO * kh if case.kv is None else case.kv
    section = design_section(section, case)

    def compute() -> tuple[Analysis, tuple[Slice, ...], float | None, float | None]:
        slope, search = Slope(section, case.method), case.search
        analysis = _solved(slope.analyse(case.surfaces, kh, kv), case, file)
        critical = None if case.factored else slope.critical_coefficient(analysis, search, _kv_ratio(kh, kv))
        circles: tuple[Slip, ...] = ()
        if search and case.method != "bishop":
            circles = Slope(section, "bishop").analyse(replace(search, shape="circular"), kh, kv).slips
        return analysis, slope.slices(analysis.slips[0]), critical, circles[0].fs if circles else None

    inputs = section, case.method, case.surfaces, case.factored, kh, kv
    return CaseResult(case, section, kh, kv, site, *cached("slope", inputs, compute))


def _kv_ratio(kh: float, kv: float) -> float:
    return min(kv / kh, 1.0) if kh else KV_RATIO


def _solved(analysis: Analysis, case: Case, file: Path) -> Analysis:
    if analysis.slips:
        return analysis
    tally = analysis.tally
    remedy = "Controllare le finestre «exit» (a valle) ed «entry» (a monte), «min_depth» e «min_segment»"
    raise InputError(
        f"nessuna superficie dà un fattore di sicurezza (fuori dalle regole geometriche: {tally.outside}; senza spinta "
        f"o non ammissibili: {tally.inadmissible}; senza convergenza: {tally.unconverged}). "
        f"{remedy if case.search else 'Controllare le superfici, o provare un altro metodo'}.",
        file.name,
        f"caso «{case.name}»",
    )


def _slip_results(slip: Slip) -> dict[str, Any]:
    surface = slip.surface
    return {
        "fs": slip.fs,
        "surface": [list(point) for point in surface.points],
        "circle": surface.centre and {"centre": list(surface.centre), "radius": surface.radius},
        "governing_kv": slip.kv,
        "lambda": slip.scale,
        "pile_force": slip.pile_force,
    }
