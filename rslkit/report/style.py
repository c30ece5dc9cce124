"""The measures and colours that figures, tables and all three formats share. Lengths are in points."""

from functools import cache
from pathlib import Path

from rslkit.files import shipped

TEXT_WIDTH = 165 / 25.4 * 72  # A4 less margins of 25 and 20 mm
TALLEST_FIGURE = 600.0

SANS = "Relazione Sans"
MATHS = "Relazione Math"

ACCENT = "#1f4e79"
INK = "#1d2329"
MUTED = "#5b6670"
RULE = "#c5ced6"
HEADING_FILL = "#e4ecf4"
SHADED_FILL = "#fdf0cf"
COLOURS = {"accent": ACCENT, "ink": INK, "muted": MUTED, "rule": RULE, "heading": HEADING_FILL, "shaded": SHADED_FILL}


@cache
def font_folder() -> Path:
    return shipped("templates") / "fonts"


def maths_file() -> Path:
    return font_folder() / "RelazioneMath-Regular.ttf"


@cache
def sans_file(face: str) -> Path:
    """`face` is Regular, Bold, Italic or BoldItalic."""
    return font_folder() / f"RelazioneSans-{face}.ttf"
