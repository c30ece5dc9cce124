"""What a notebook can put in the report. A plain `str` is always shown as typed; only `Markup` and `Text` are read."""

import math
import re
import string
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from rslkit.units import round_half_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MISSING = "–"
_LARGEST_FIXED = 1e15

# Word writes its bullets as private code points of the Symbol and Wingdings fonts.
_WORD_BULLETS = {0xF0B7: "•", 0xF0A7: "▪", 0xF0A8: "□", 0xF076: "◆", 0xF0D8: "►", 0xF0E0: "→", 0xF0FC: "✓", 0xF02D: "–"}
_LINE_ENDS = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060-\u206f\ud800-\udfff\ufe00-\ufe0f\ufeff\ufffe\uffff]"
)
_ENTITIES = {ord(mark): f"&#{ord(mark)};" for mark in string.punctuation + "\n"}


class Markup(str):
    """Trusted Markdown of ours: it may hold $maths$, *emphasis*, ~subscripts~ and ^superscripts^."""

    def __str__(self) -> str:
        return self  # matplotlib passes every label through str(), which would otherwise lose the type


@dataclass(frozen=True)
class Number:
    """A value with the decimals to show. It stays a number in the workbook."""

    value: float | None
    decimals: int

    def text(self, mark: str = ",") -> str:
        """Rounded half up; a dash where there is no value."""
        if self.value is None or math.isnan(self.value):
            return MISSING
        if math.isinf(self.value):
            return "∞" if self.value > 0 else "-∞"
        if abs(self.value) >= _LARGEST_FIXED:
            return f"{self.value:.3e}".replace(".", mark)
        return f"{round_half_up(self.value, self.decimals):f}".replace(".", mark)


Content: TypeAlias = "str | Number | int | tuple[Content, ...] | None"


@dataclass(frozen=True)
class Span:
    """A merged or emphasised cell. The cells that it covers are left out of the rows."""

    content: Content
    columns: int = 1
    rows: int = 1
    strong: bool = False
    shaded: bool = False


Row: TypeAlias = "Sequence[Content | Span]"


@dataclass(frozen=True)
class Table:
    """A numbered table. `align` has one of "lcr" for each column; by default numbers line up and text goes left."""

    label: str
    caption: Content
    header: Sequence[Row]
    rows: Sequence[Row]
    note: Content = None
    align: str | None = None
    small: bool = False


@dataclass(frozen=True)
class Chart:
    """A numbered figure. `width` is a fraction of the text's: give `new_figure` the same, to keep the type size."""

    label: str
    caption: Content
    figure: "Figure"
    width: float = 1.0


@dataclass(frozen=True)
class Text:
    """Paragraphs of trusted Markdown; `escape` makes a user's text safe inside them."""

    markdown: str


@dataclass(frozen=True)
class Heading:
    """Level 1 is a chapter."""

    level: int
    content: Content
    numbered: bool = True


@dataclass(frozen=True)
class Notice:
    """A boxed paragraph."""

    level: Literal["info", "warning", "error"]
    content: Content


@dataclass(frozen=True)
class Authored:
    """A Markdown file of the user's. Its headings nest under the level in force."""

    path: Path


Item: TypeAlias = Table | Chart | Text | Heading | Notice | Authored


def printable(text: str) -> str:
    """The text with one kind of line end, Word's bullets as ordinary ones, and nothing that cannot be seen."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _LINE_ENDS.sub("\n", text)).translate(_WORD_BULLETS))


def escape(text: object) -> Markup:
    """Markdown that reads exactly as `text`. `Markup` is already Markdown, and passes as it is."""
    if isinstance(text, Markup):
        return text
    return Markup(re.sub(r"[ \t]+", " ", printable(str(text))).translate(_ENTITIES))


def pieces(content: Content) -> Iterator[str | Number]:
    """The texts and numbers that `content` joins, in order."""
    if isinstance(content, str | Number):
        yield content
    elif isinstance(content, tuple | list):
        for part in content:
            yield from pieces(part)
    elif hasattr(content, "__index__"):  # numpy's integers too
        yield Number(int(content), 0)  # type: ignore[arg-type]
    elif content is not None:
        raise TypeError(f"a {type(content).__name__} cannot be shown: give a str, a Markup or a Number")
