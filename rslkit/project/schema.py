"""What `project.toml` may hold. docs/project-file.md describes every key."""

import re
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rslkit.project.fields import (
    DISTINCT_ENDS,
    INCREASING,
    LOWER,
    ONE_OR_MORE,
    TYPED_NUMBER,
    UPPER,
    Category,
    Depth,
    Distance,
    File,
    Fraction,
    Latitude,
    LimitStateName,
    Longitude,
    Magnitude,
    Period,
    Positive,
    Real,
    Section,
    Text,
    Units,
)

FORMAT = 1


if TYPE_CHECKING:  # the program looks limit states up by any text
    StateKey = str
else:
    StateKey = LimitStateName


def _names(value: Any) -> Any:
    """`SLV`, `SLV,SLD`, and `[SLV]`, which is what a Windows shell leaves of `["SLV"]`."""
    return re.findall(r"[^\s,;\[\]]+", value) if isinstance(value, str) else value


_NAMES = BeforeValidator(_names)
SomeStates = Annotated[tuple[LimitStateName, ...], Field(min_length=1), _NAMES]


class Revision(Section):
    number: Text
    date: Text = ""
    description: Text = ""
    author: Text = ""


class Signature(Section):
    role: Text
    name: Text = ""


class OwnSections(Section):
    introduction: File | None = None
    site: File | None = None
    geology: File | None = None
    surveys: File | None = None
    conclusions: File | None = None
    appendix: File | None = None


class Report(Section):
    title: Text = ""
    subtitle: Text = ""
    client: Text = ""
    author: Text = ""
    date: Text = ""
    code: Text = ""
    logo: File | None = None
    decimal: Annotated[Literal["comma", "point"], LOWER] = "comma"
    spectrum_points: Annotated[tuple[Annotated[Literal[28, 45, 124, 400], TYPED_NUMBER], ...], ONE_OR_MORE] = (45,)
    spectrum_states: Annotated[tuple[LimitStateName, ...], _NAMES] = ()
    spectrum_units: Annotated[Literal["g", "m/s2"], LOWER] = "g"
    revisions: tuple[Revision, ...] = ()
    signatures: tuple[Signature, ...] = ()
    sections: OwnSections = Field(default_factory=OwnSections)


class TypedHazard(Section):
    ag: Annotated[float, Field(ge=0.005, le=0.7), TYPED_NUMBER]
    f0: Annotated[float, Field(ge=2.2, le=3.5), TYPED_NUMBER]
    tc_star: Annotated[float, Field(ge=0.1, le=0.7), TYPED_NUMBER]


class Site(Section):
    name: Text = ""
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    datum: Annotated[Literal["WGS84", "ED50"], UPPER] = "WGS84"
    interpolation: Annotated[Literal["weighted", "ruled"], LOWER] = "weighted"
    hazard: dict[StateKey, TypedHazard] = Field(default_factory=dict)
    topography: Annotated[Literal["T1", "T2", "T3", "T4"], UPPER] = "T1"
    height_ratio: Fraction = 1.0
    soil_category: Category | None = None
    comune: Text = ""
    province: Text = ""
    altitude: Real | None = None
    seismic_zone: Annotated[Text, Field(pattern=r"^([1-4][ABS]?([-/][1-4][ABS]?)*)?$"), UPPER] = ""
    zone_list: File | None = None
    history: File | None = None

    @model_validator(mode="after")
    def _has_hazard(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError(
                f"manca «{'latitude' if self.latitude is None else 'longitude'}». Servono entrambe le coordinate."
            )
        if self.latitude is None and not self.hazard:
            raise ValueError(
                "mancano le coordinate. Scrivere «latitude» e «longitude», oppure ag, F0 e Tc* in [site.hazard]."
            )
        return self


def _roman(value: Any) -> Any:
    return {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(str(value).strip(), value)


BehaviourFactor = Annotated[float, Field(ge=1, le=10), TYPED_NUMBER]


class Structure(Section):
    description: Text = ""
    nominal_life: Annotated[float, Field(ge=1, le=1000), TYPED_NUMBER]
    use_class: Annotated[Literal["I", "II", "III", "IV"], UPPER, BeforeValidator(_roman)]
    minimum_reference_period: bool = True
    periods: Annotated[tuple[Period, Period], INCREASING] | None = None
    q: BehaviourFactor | None = None
    q_sld: BehaviourFactor = 1.0
    q_vertical: BehaviourFactor | None = None

    @property
    def has_behaviour_factor(self) -> bool:
        return bool(self.q or self.q_vertical or self.q_sld != 1)


class ByLimitState(Section):
    SLO: File | None = None
    SLD: File | None = None
    SLV: File | None = None
    SLC: File | None = None

    @property
    def files(self) -> dict[str, str]:
        return {name: file for name in ByLimitState.model_fields if (file := getattr(self, name))}


class Disaggregation(ByLimitState):
    magnitude: Magnitude | None = None
    distance: Distance | None = None

    @model_validator(mode="after")
    def _whole_scenario(self) -> Self:
        if (self.magnitude is None) != (self.distance is None):
            raise ValueError("il terremoto di scenario richiede sia «magnitude» sia «distance».")
        return self


class Motions(ByLimitState):
    library: File | None = None
    record_list: File | None = None
    units: Units | None = None
    dt: Annotated[float, Field(gt=0, le=0.1), TYPED_NUMBER] | None = None
    classes: Annotated[tuple[Category, ...], _NAMES] = ("A",)
    magnitude: Annotated[tuple[Magnitude, Magnitude], INCREASING] | None = None
    distance: Annotated[tuple[Distance, Distance], INCREASING] | None = None
    periods: Annotated[tuple[Period, Period], INCREASING, DISTINCT_ENDS] = (0.15, 2.0)
    tolerance: tuple[Fraction, Fraction] = (0.10, 0.30)
    count: Annotated[int, Field(ge=1, le=30), TYPED_NUMBER] = 7
    scaling: Annotated[Literal["pga", "spectrum", "none"], LOWER] = "pga"
    scale_limits: Annotated[tuple[Positive, Positive], INCREASING] = (0.1, 10.0)
    mean_scale_limit: Positive | None = None
    one_per_event: bool = True
    exclude: Annotated[tuple[File, ...], ONE_OR_MORE] = ()
    keep: Annotated[tuple[File, ...], ONE_OR_MORE] = ()
    alternatives: Annotated[int, Field(ge=0, le=10), TYPED_NUMBER] = 0
    seed: Annotated[int, Field(ge=0), TYPED_NUMBER] = 0


class SpectrumFile(Section):
    file: File
    column: Text | None = None
    units: Units | None = None


SpectrumFiles = dict[
    StateKey,
    Annotated[
        SpectrumFile, BeforeValidator(lambda value: {"file": value} if isinstance(value, str | PurePath) else value)
    ],
]


class Corners(Section):
    tb: Period | None = None
    tc: Period | None = None


class Profile(Section):
    name: Text = ""
    layers: File
    curves: File | None = None
    reference_depth: Depth = 0.0
    water_table: Depth | None = None
    valley_half_width: Positive | None = None
    program: Text = ""
    spectra: SpectrumFiles = Field(default_factory=dict)
    input_spectra: SpectrumFiles = Field(default_factory=dict)
    corners: dict[StateKey, Corners] = Field(default_factory=dict)
    note: Text = ""

    @model_validator(mode="after")
    def _inputs_match(self) -> Self:
        if alone := [name for name in self.input_spectra if name not in self.spectra]:
            raise ValueError(
                f"«input_spectra» ha lo {alone[0]}, ma «spectra» no. Aggiungerlo in «spectra», o toglierlo."
            )
        return self


class Survey(Section):
    name: Text
    kind: Annotated[Literal["masw", "downhole"], LOWER] = "masw"
    layers: File | None = None
    vs_eq: Annotated[float, Field(ge=30, le=4000), TYPED_NUMBER] | None = None
    reference_depth: Depth = 0.0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.layers is None) == (self.vs_eq is None):
            raise ValueError("indicare o il modello di velocità («layers») o il solo valore «vs_eq».")
        return self


Frequency = Annotated[float, Field(ge=0.05, le=100), TYPED_NUMBER]
Peak = Annotated[
    tuple[Frequency, Frequency],
    INCREASING,
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else (value, value)),
]


class Hvsr(Section):
    name: Text
    file: File | None = None
    peaks: Annotated[tuple[Peak, ...], ONE_OR_MORE] = ()
    vs_eq: Annotated[float, Field(ge=30, le=4000), TYPED_NUMBER] | None = None
    window_length: Positive | None = None
    windows: Annotated[int, Field(ge=1), TYPED_NUMBER] | None = None
    sigma_f: Positive | None = None


class Ground(Section):
    geotechnics: File | None = None
    water_table: Depth | None = None
    n1_60: Positive | None = None
    qc1n: Positive | None = None
    grading_outside: bool | None = None
    surveys: tuple[Survey, ...] = ()
    hvsr: tuple[Hvsr, ...] = ()


MotionKind = Annotated[Literal["outcrop", "within"], LOWER]


class Analysis(Section):
    limit_states: SomeStates | None = None
    method: Annotated[Literal["equivalent_linear", "linear", "simplified"], LOWER] = "equivalent_linear"
    strain_ratio: Annotated[float, Field(ge=0.1, le=1), TYPED_NUMBER] | None = None
    tolerance: Annotated[float, Field(ge=1e-6, le=0.05), TYPED_NUMBER] = 1e-4
    max_iterations: Annotated[int, Field(ge=1, le=1000), TYPED_NUMBER] = 500
    complex_modulus: Annotated[Literal["shake91", "seed", "kramer"], LOWER] = "shake91"
    subdivide: bool = True
    input_motion: MotionKind = "outcrop"
    output_motion: MotionKind = "outcrop"
    regularization: Annotated[Literal["ord55", "ord55_amax", "peak"], LOWER] = "ord55"
    round_coefficients: bool = False


Sigma = Annotated[float, Field(ge=0, le=1), TYPED_NUMBER]  # of a natural logarithm


class Uncertainty(Section):
    vs_sigma: Sigma
    thickness_sigma: Sigma = 0.0
    bedrock_sigma: Sigma = 0.0
    bedrock_range: Annotated[tuple[Positive, Positive], INCREASING] | None = None
    curve_sigma: Sigma = 0.0
    damping_sigma: Sigma = 0.0
    site_class: Text | None = None
    realisations: Annotated[int, Field(ge=5, le=5000), TYPED_NUMBER] = 200
    seed: Annotated[int, Field(ge=0), TYPED_NUMBER] = 0
    limit_states: SomeStates | None = None
    design_percentile: Annotated[Literal[50, 84], TYPED_NUMBER] | None = None


class Slope(Section):
    section: File
    amax: Annotated[Literal["larger", "anchor", "pga"], LOWER] = "larger"
    profile: Text = ""
    limit_state: Annotated[Literal["SLD", "SLV"], UPPER] = "SLV"


class Settings(Section):
    """One site's study: the whole file, or the file with one of its `[[sites]]` laid over it."""

    format: Literal[1]
    report: Report = Field(default_factory=Report)
    site: Site
    structure: Structure
    disaggregation: Disaggregation = Field(default_factory=Disaggregation)
    motions: Motions = Field(default_factory=Motions)
    ground: Ground = Field(default_factory=Ground)
    profiles: Annotated[tuple[Profile, ...], Field(max_length=50)] = ()
    analysis: Analysis = Field(default_factory=Analysis)
    uncertainty: Uncertainty | None = None
    slope: Slope | None = None

    @property
    def profile_names(self) -> list[str]:
        return [profile.name or f"Profilo {number}" for number, profile in enumerate(self.profiles, 1)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names = self.profile_names
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"due profili si chiamano «{twice[0]}». Dare a ciascuno un nome diverso.")
        if self.site.hazard and (absent := set(self.analysis.limit_states or ()) - set(self.site.hazard)):
            raise ValueError(f"[site.hazard] non ha ag, F0 e Tc* dello {min(absent)}, richiesto da «limit_states».")
        if self.uncertainty and self.uncertainty.design_percentile and not self.profiles:
            raise ValueError("«design_percentile» di [uncertainty] richiede un profilo. Aggiungerlo in [[profiles]].")
        if self.uncertainty and self.uncertainty.bedrock_range and len(self.profiles) > 1:
            raise ValueError("«bedrock_range» di [uncertainty] vale per un solo profilo. Usare «bedrock_sigma».")
        if self.slope and self.slope.profile and self.slope.profile not in names:
            remedy = f"Scegliere fra: {', '.join(names)}." if names else "Togliere «profile»."
            raise ValueError(
                f"[slope] indica il profilo «{self.slope.profile}», che non è fra i [[profiles]]. {remedy}"
            )
        return self
