"""What the report's fonts can draw, and how wide it is."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from rslkit.report import style

_UNKNOWN_WIDTH = 0.9  # em


def fallback_folder() -> Path:
    """matplotlib's fonts, of which DejaVu Sans draws the scripts and symbols that ours lacks."""
    package = find_spec("matplotlib")
    assert package is not None
    return Path(str(package.origin)).parent / "mpl-data" / "fonts" / "ttf"


@lru_cache(maxsize=1 << 14)
def text_width(text: str, bold: bool = False) -> float:
    """In ems."""
    widths = _advances(style.sans_file("Bold" if bold else "Regular"))
    return sum(widths.get(character, _UNKNOWN_WIDTH) for character in text)


def drawable(text: str) -> str:
    """PDF/A admits no missing glyph: a character that no font has is spelt out, as in [U+4E2D]."""
    return text if text.isascii() else re.sub(r"[^\x00-\xff]", lambda match: _drawable(match[0]), text)


@cache
def _drawable(character: str) -> str:
    fonts = (style.sans_file("Regular"), style.maths_file(), fallback_folder() / "DejaVuSans.ttf")
    known = unicodedata.category(character) != "Co" and any(character in _advances(font) for font in fonts)
    return character if known else f"[U+{ord(character):04X}]"


@cache
def _advances(file: Path) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(file, lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        widths = {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
    return {"\xa0": widths.get(" ", 0.0), **widths}
