"""Regularisation: the spectrum of the code's shape that stands for a computed one."""

import math
from dataclasses import dataclass, replace

from rslkit.errors import InputError
from rslkit.ntc.spectra import CodeSpectrum, displacement_corner
from rslkit.regularization.factors import acceleration_peak, icms, velocity_peak
from rslkit.regularization.spectrum import Spectrum
from rslkit.units import italian

METHODS = ("ord55", "ord55_amax", "peak")
PARAMETERS = ("amax", "s", "f0", "tb", "tc", "td")
ANCHOR_PERIOD = 0.01  # s: the rising branch passes through the spectrum here

# Assumptions.
RIGID_PERIOD = 0.025  # s: up to here an oscillator follows the ground, so that its ordinate stands for the PGA
LARGEST_AG = 1.0  # g
LARGEST_AMPLIFICATION = 8.0  # of the PGA: more betrays a spectrum that is not in g
SHORTEST_BRANCH = 0.01  # s between TC and TD of an envelope
TANGENT_FROM = 0.25  # of the way from anchor to plateau: lower points do not bind the default TB of "peak"


@dataclass(frozen=True)
class Regularized:
    """The anchor `amax` in g, S = amax/ag, F0 = plateau/amax, and the corner periods in s."""

    amax: float
    s: float
    f0: float
    tb: float
    tc: float
    td: float
    method: str

    @property
    def plateau(self) -> float:
        return self.amax * self.f0

    @property
    def spectrum(self) -> CodeSpectrum:
        return CodeSpectrum(self.amax, self.plateau, self.tb, self.tc, self.td)

    @property
    def parameters(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in PARAMETERS}

    def times(self, st: float) -> "Regularized":
        """With the topographic factor, which leaves the shape as it is."""
        return replace(self, amax=self.amax * st, s=self.s * st)


def regularize(
    spectrum: Spectrum,
    ag: float,
    method: str = "ord55",
    *,
    f0: float | None = None,
    tb: float | None = None,
    tc: float | None = None,
) -> Regularized:
    """Fit the code's shape to a 5 % spectrum in g; `ag` and `f0` are the bedrock's.

    - ``ord55``: plateau SAm, TC = 2π·SVm/SAm, TB = TC/3, a rising branch through SA(0.01 s), TD = 4·ag + 1.6.
    - ``ord55_amax``: the same, with TD = 4·amax + 1.6.
    - ``peak``: the plateau at the peak and amax = plateau/f0, with `tb` and `tc` given or else enveloping the spectrum.

    A spectrum that the method cannot represent is refused with the cause.
    """
    _check_input(spectrum, ag, method)
    if method == "peak":
        amax, plateau, tb, tc = _envelope(spectrum, f0, tb, tc)
    elif tb is None and tc is None:
        amax, plateau, tb, tc = _ordinance(spectrum)
    else:
        raise InputError(f"TB e TC si possono assegnare solo con il metodo «peak»: «{method}» li calcola.")
    td = displacement_corner(amax if method == "ord55_amax" else ag)
    if not 0 < tb <= tc < td:
        raise InputError(
            f"i periodi TB = {italian(tb, 3)} s, TC = {italian(tc, 3)} s e TD = {italian(td, 3)} s non sono positivi e "
            "crescenti, come vuole la forma di normativa. "
            "Con il metodo «peak» assegnare TB e TC in quest'ordine, entrambi minori di TD."
        )
    return Regularized(amax, amax / ag, plateau / amax, tb, tc, td, method)


def envelop(spectrum: Spectrum, ag: float, f0: float) -> Regularized:
    """The code's shape that is nowhere below the spectrum, for one that `regularize` cannot represent.

    It is ``peak`` with every branch touching the spectrum: the anchor is no less than the PGA, and TD no less than the
    code's. It needs no period beyond a peak, so it serves ground whose response is still rising at the last period.
    """
    _check_input(spectrum, ag, "peak")
    periods, values = spectrum.periods, spectrum.values
    plateau = float(values.max())
    amax = max(plateau / f0, spectrum.pga)
    if amax >= plateau:
        raise InputError("lo spettro è massimo al primo periodo e non ha un picco. Controllare gli accelerogrammi.")
    rising = values > amax
    tb = float((periods[rising] * (plateau - amax) / (values[rising] - amax)).min())
    tc = float((periods * values).max() / plateau)
    td = max(displacement_corner(ag), float((periods**2 * values).max() / (plateau * tc)), tc + SHORTEST_BRANCH)
    return Regularized(amax, amax / ag, plateau / amax, min(tb, tc), tc, td, "peak")


def _check_input(spectrum: Spectrum, ag: float, method: str) -> None:
    if method not in METHODS:
        raise InputError(f"«{method}» non è un metodo di regolarizzazione. Scegliere tra {', '.join(METHODS)}.")
    if not 0 < ag <= LARGEST_AG:
        raise InputError(f"ag = {italian(ag)} non è un'accelerazione in g. Scrivere per esempio 0.185.")
    if spectrum.pga > LARGEST_AMPLIFICATION * ag:
        raise InputError(
            f"lo spettro parte da {italian(spectrum.pga)} g, cioè {italian(spectrum.pga / ag, 1)} volte ag. "
            "Controllare l'unità di misura dello spettro e il valore di ag."
        )


def _ordinance(spectrum: Spectrum) -> tuple[float, float, float, float]:
    start = _starting_ordinate(spectrum)
    means = icms(spectrum)
    tc = 2 * math.pi * means.svm / means.sam
    tb = tc / 3
    share = ANCHOR_PERIOD / tb
    amax = (start - means.sam * share) / (1 - share) if share < 1 else 0.0
    if not 0 < amax < means.sam:
        raise InputError(
            f"il ramo iniziale, da {italian(start, 3)} g a 0,01 s fino a {italian(means.sam, 3)} g a TB = "
            f"{italian(tb, 3)} s, non dà un'accelerazione di ancoraggio positiva e minore del tratto costante. "
            "Controllare lo spettro, oppure usare il metodo «peak»."
        )
    return amax, means.sam, tb, tc


def _starting_ordinate(spectrum: Spectrum) -> float:
    """SA(0.01 s). A chord from T = 0 to a distant second point would overstate it: the PGA is then nearer."""
    first, second = spectrum.periods[:2]
    if first > RIGID_PERIOD:
        raise InputError(
            f"lo spettro inizia a {italian(first)} s, ma l'ancoraggio richiede il valore a 0,01 s. "
            "Aggiungere la riga di T = 0 con l'accelerazione di picco."
        )
    return float(spectrum(ANCHOR_PERIOD)) if second <= RIGID_PERIOD else spectrum.pga


def _envelope(
    spectrum: Spectrum, f0: float | None, tb: float | None, tc: float | None
) -> tuple[float, float, float, float]:
    if f0 is None or not 1 < f0 < math.inf:
        raise InputError("il metodo «peak» richiede F0 del substrato, un numero maggiore di 1 (per esempio 2.45).")
    periods, values = spectrum.periods, spectrum.values
    peak = acceleration_peak(spectrum)
    plateau = float(values[peak])
    amax = plateau / f0
    if tc is None:
        corner = velocity_peak(spectrum)
        tc = float(periods[corner] * (values[corner] / plateau))
    if tb is None:
        rise = (values[: peak + 1] - amax) / (plateau - amax)
        binding = rise > TANGENT_FROM
        if binding[0]:
            raise InputError(
                f"lo spettro parte da {italian(spectrum.pga, 3)} g, molto sopra l'ancoraggio di {italian(amax, 3)} g "
                "del metodo «peak», e TB non si può ricavare. Assegnare TB, oppure usare il metodo «ord55»."
            )
        tb = float((periods[: peak + 1][binding] / rise[binding]).min())
    return amax, plateau, tb, tc
