"""The curves of modulus reduction and damping that the profiles use."""

from collections.abc import Iterator
from itertools import zip_longest

from rslkit.report.chapters.common import propagated
from rslkit.report.chapters.drawing import legend, series_style
from rslkit.report.content import Chart, Item, Markup, Number, Row, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.soil.curves import Curve, IshibashiZhang
from rslkit.soil.profile import ASSUMED_K0, mean_stress
from rslkit.study import Study
from rslkit.units import PERCENT, Array

_MOST_DRAWN = 12
_RATIO = Markup("G/G~max~ [-]")


def section(study: Study) -> Iterator[Item]:
    """A model is drawn at the stress of the first layer that has it."""
    tables: dict[tuple[str, bytes], Curve] = {}
    models: dict[str, Curve] = {}
    ishibashi = False
    for profile in propagated(study):
        for top, layer in zip(profile.soil.tops, profile.soil.layers[:-1], strict=False):
            if isinstance(curve := layer.curve, Curve):
                tables.setdefault((curve.name, curve.modulus_ratio.tobytes() + curve.damping.tobytes()), curve)
            elif curve:
                ishibashi |= isinstance(curve, IshibashiZhang)
                models.setdefault(
                    curve.name, curve.at_stress(float(mean_stress(profile.soil, top + layer.thickness / 2)))
                )
    if not tables and not models:
        return
    printed = [_table(number, curve) for number, curve in enumerate(tables.values(), 1)]
    linear = study.settings.analysis.method == "linear"
    yield sentences(
        "curve",
        tables=[table.label for table in printed],
        linear=linear,
        models=list(models),
        ishibashi=ishibashi,
        k0=ASSUMED_K0,
    )
    yield _chart([*tables.values(), *models.values()])
    yield from printed


def _chart(curves: list[Curve]) -> Chart:
    figure, (modulus, damping) = new_figure(2, height=2.7, top=0.1)
    for index, curve in enumerate(curves[:_MOST_DRAWN]):
        modulus.semilogx(curve.modulus_strain * PERCENT, curve.modulus_ratio, label=curve.name, **series_style(index))
        damping.semilogx(curve.damping_strain * PERCENT, curve.damping * PERCENT, **series_style(index))
    for axes, quantity in ((modulus, _RATIO), (damping, "Smorzamento D [%]")):
        axes.set(xlabel="Deformazione a taglio γ [%]", ylabel=quantity, xlim=(1e-4, 3))
        axes.set_ylim(bottom=0)
    legend(modulus, loc="lower left", fontsize=7.5)
    some = f" (le prime {_MOST_DRAWN})" if len(curves) > _MOST_DRAWN else ""
    return Chart("curve", f"Curve di decadimento del modulo di taglio e di smorzamento{some}.", figure)


def _table(number: int, curve: Curve) -> Table:
    modulus = _points(curve.modulus_strain, curve.modulus_ratio)
    damping = _points(curve.damping_strain, curve.damping * PERCENT)
    rows = [[*left, *right] for left, right in zip_longest(modulus, damping, fillvalue=(None, None))]
    header = ["Deformazione [%]", _RATIO, "Deformazione [%]", "Smorzamento [%]"]
    note = f"Fonte: {curve.source}." if curve.source and not curve.name.startswith(curve.source) else None
    return Table(f"curva-{number}", f"Curve «{curve.name}».", [header], rows, note, small=True)


def _points(strains: Array, values: Array) -> list[Row]:
    return [(Number(strain * PERCENT, 5), Number(value, 3)) for strain, value in zip(strains, values, strict=True)]
