"""Figures in the house style, without pyplot.

As in the report, a `str` is drawn as typed, and a `Markup` may hold $maths$, ~subscripts~ and ^superscripts^.
Margins are fixed, because an automatic layout draws every figure twice.
"""

import html
import io
import re
import warnings
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager, rcsetup, ticker
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text

from rslkit.report import style
from rslkit.report.content import Markup, printable
from rslkit.report.display.markdown import MATHS, with_decimal_mark
from rslkit.report.show import decimal_mark

_POINTS_PER_INCH = 72

_HOUSE_STYLE: dict[Any, Any] = {
    "font.family": [style.SANS, "DejaVu Sans"],
    "font.size": 9.5,
    "mathtext.fontset": "custom",
    "mathtext.rm": style.SANS,
    "mathtext.it": f"{style.SANS}:italic",
    "mathtext.bf": f"{style.SANS}:bold",
    "mathtext.bfit": f"{style.SANS}:italic:bold",
    "mathtext.sf": style.SANS,
    "mathtext.cal": style.SANS,
    "text.color": style.INK,
    "axes.edgecolor": style.MUTED,
    "axes.linewidth": 0.6,
    "axes.labelcolor": style.INK,
    "axes.labelpad": 3,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlepad": 4,
    "axes.titley": 1.0,  # an automatic position measures every tick label again
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": rcsetup.cycler(
        color=[style.ACCENT, "#c8553d", "#2a9d8f", "#e0a030", "#7b5ea7", "#6c757d", "#58a4d6", "#8a5a44"]
    ),
    "grid.color": "#e1e6ea",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "legend.fontsize": 8.5,
    "legend.framealpha": 0.9,
    "legend.edgecolor": style.RULE,
    "legend.fancybox": False,
    "legend.labelspacing": 0.3,
    "patch.linewidth": 0.6,
    "path.simplify_threshold": 0.2,
    "svg.fonttype": "none",
    "svg.hashsalt": "rslkit",
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {
            "color": style.MUTED,
            "labelcolor": style.INK,
            "labelsize": 8.5,
            "major.size": 2.5,
            "major.width": 0.6,
            "major.pad": 2.5,
            "minor.size": 1.5,
            "minor.width": 0.4,
        }.items()
    },
}


def new_figure(
    columns: int = 1,
    rows: int = 1,
    height: float = 3.0,
    *,
    width: float = 1.0,
    left: float = 0.6,
    right: float = 0.15,
    top: float = 0.25,
    bottom: float = 0.45,
    column_gap: float | None = None,
    row_gap: float | None = None,
    **options: Any,
) -> tuple[Figure, Any]:
    """A figure and its axes, as `Figure.subplots` gives them; `options` go there too (`sharex`, `width_ratios`...).

    `width` is a fraction of the text's 6.5 in. The height, margins and gaps are in inches.
    """
    _use_house_style()
    across = width * style.TEXT_WIDTH / _POINTS_PER_INCH
    if column_gap is None:
        column_gap = 0.2 if options.get("sharey") in (True, "all", "row") else 0.65
    if row_gap is None:
        row_gap = 0.3 if options.get("sharex") in (True, "all", "col") else 0.7
    figure = _HouseFigure(figsize=(across, height))
    figure.subplots_adjust(
        left=left / across,
        right=1 - right / across,
        bottom=bottom / height,
        top=1 - top / height,
        wspace=_relative_gap(column_gap, across - left - right, columns),
        hspace=_relative_gap(row_gap, height - top - bottom, rows),
    )
    return figure, figure.subplots(rows, columns, **options)


def to_svg(figure: Figure) -> bytes:
    """The figure with its text as text, and the same bytes each time."""
    _use_house_style()
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the renderer names the text that holds it
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    # Seen on its own, the picture has only the viewer's fonts: these two have the same metrics as ours.
    return stream.getvalue().replace(f"'{style.SANS}'".encode(), f"'{style.SANS}', Calibri, Carlito".encode())


class _HouseFigure(Figure):
    def draw(self, renderer: RendererBase) -> None:
        for axes in self.axes:
            for axis in (axis for own in (axes, *axes.child_axes) for axis in (own.xaxis, own.yaxis)):
                _localise(axis)
        for text in self.findobj(Text):
            _settle(text)
        super().draw(renderer)


class _LinearTicks(ticker.ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", decimal_mark())


def _logarithmic_tick(value: float, _position: int | None) -> str:
    return f"{value:.10f}".rstrip("0").rstrip(".").replace(".", decimal_mark())


def _localise(axis: Axis) -> None:
    """Replace matplotlib's default tick labels, and only those, with plain numbers in the report's decimal mark."""
    formatter = axis.get_major_formatter()
    if type(formatter) is ticker.ScalarFormatter:
        linear = _LinearTicks(useOffset=False)
        linear.set_scientific(False)
        axis.set_major_formatter(linear)
    elif type(formatter) is ticker.LogFormatterSciNotation:
        axis.set_major_formatter(ticker.FuncFormatter(_logarithmic_tick))
        axis.set_minor_formatter(ticker.NullFormatter())
    elif isinstance(formatter, ticker.FixedFormatter | ticker.FuncFormatter):
        axis.get_majorticklabels()  # given labels must be in place before they are settled


def _settle(text: Text) -> None:
    label = text.get_text()
    if isinstance(label, Markup):
        parts = MATHS.split(with_decimal_mark(label, decimal_mark()))
        parts[::2] = map(_scripts_as_maths, parts[::2])
        parts[1::2] = [re.sub(r"(?<=\d),(?=\d)", "{,}", part) for part in parts[1::2]]
        text.set_text(Markup("".join(parts)))
    elif label:
        text.set_text(printable(label).replace("\t", " "))
    text.set_parse_math(isinstance(label, Markup))


def _scripts_as_maths(text: str) -> str:
    text = re.sub(r"~([^~\s]+)~", r"$_\\mathrm{\1}$", text)
    text = re.sub(r"\^([^^\s$]+)\^", r"$^\\mathrm{\1}$", text)
    return html.unescape(text.replace("&#36;", r"\$"))


def _relative_gap(gap: float, extent: float, count: int) -> float:
    return gap * count / (extent - gap * (count - 1))


@cache
def _use_house_style() -> None:
    for file in sorted(style.font_folder().glob("RelazioneSans-*.ttf")):
        font_manager.fontManager.addfont(file)
    matplotlib.rcdefaults()  # whatever the user's matplotlibrc says
    matplotlib.rcParams.update(_HOUSE_STYLE)
