"""The report as one tree: pandoc's JSON nodes for prose, and our own for whatever is numbered or laid out."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from rslkit.report.content import Number, printable
from rslkit.report.display.images import Image

Node: TypeAlias = dict[str, Any]
Inlines: TypeAlias = list[Node]

NO_ATTRIBUTES: list[Any] = ["", [], []]

_TIED_SPACE = re.compile(
    r"(?<=\d) (?=%|(?:g|s|m|km|kN|Hz|kPa|MPa|anni)\b)|(?<=[§=]) | (?=[=≤≥] )|(?<=[≤≥]) (?=\d)"
    r"|(?:(?<=NTC|PCM| n\.)|(?<=Tab\.|Fig\.|D\.M\.)) (?=\d)|(?<=ategoria) (?=(?:[A-E]|T[1-4])\b)"
)


@dataclass(frozen=True)
class Cover:
    """Every field is shown as typed. `preliminary` holds the reasons why the report is not final."""

    title: str
    subtitle: str = ""
    client: str = ""
    author: str = ""
    date: str = ""
    code: str = ""
    place: str = ""
    logo: Path | None = None
    revisions: tuple[tuple[str, str, str, str], ...] = ()  # number, date, description, author
    signatures: tuple[tuple[str, str], ...] = ()  # role, name
    preliminary: tuple[str, ...] = ()


@dataclass(kw_only=True)
class Numbered:
    """`label` is what a cross-reference names, as in `tab:strati`; `number` and `anchor` are given last."""

    label: str = ""
    numbered: bool = True
    number: str = ""
    anchor: str = ""


@dataclass
class Title(Numbered):
    level: int
    text: Inlines


@dataclass
class Cell:
    column: int
    text: Inlines
    columns: int = 1
    rows: int = 1
    strong: bool = False
    shaded: bool = False
    value: Number | None = None


@dataclass
class Tabular(Numbered):
    """`rows` begins with `header` rows of headings. `align` is as in `Grid`."""

    caption: Inlines
    rows: list[list[Cell]]
    header: int
    align: str
    note: Inlines = field(default_factory=list)
    small: bool = False


@dataclass
class Figure(Numbered):
    """`width` is in points. `drawn` is true of our own charts, whose text is set in the report's font."""

    caption: Inlines
    image: Image
    width: float
    drawn: bool = False

    @property
    def height(self) -> float:
        return self.width * self.image.height / self.image.width


@dataclass
class Formula(Numbered):
    tex: str

    @property
    def maths(self) -> Node:
        return node("Math", [node("DisplayMath"), self.tex])


@dataclass
class Box:
    level: str
    text: Inlines


@dataclass
class Break:
    """A new page."""


Own: TypeAlias = Title | Tabular | Figure | Formula | Box | Break
Block: TypeAlias = Node | Own


def node(kind: str, content: object = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def literal(text: str) -> Inlines:
    """Text as typed. A `Str` of ours may hold spaces."""
    lines = printable(text).replace("\t", " ").split("\n")
    return [part for line in lines for part in (node("LineBreak"), node("Str", line)) if part.get("c") != ""][1:]


def tied(text: str) -> str:
    """With no line break between a number and its unit, its symbol or the abbreviation before it."""
    return _TIED_SPACE.sub("\xa0", text)


def descend(tree: Any) -> Iterator[Any]:
    """Every node and block of the tree, in reading order."""
    waiting = [tree]
    while waiting:
        item = waiting.pop()
        if isinstance(item, list):
            waiting += reversed(item)
        elif isinstance(item, dict):
            yield item
            if isinstance(content := item.get("c"), list):
                waiting.append(content)
        elif isinstance(item, Own):
            yield item
            if isinstance(item, Tabular):
                waiting += [item.note, [cell.text for row in item.rows for cell in row]]
            waiting += [getattr(item, name, None) for name in ("caption", "text")]


def rewrite(tree: Any, change: Callable[[Any], list[Any] | None]) -> Any:
    """A copy of the tree in which each node or block gives way to what `change` returns for it, unless that is None."""
    if isinstance(tree, dict):
        return node(tree["t"], rewrite(tree["c"], change)) if isinstance(tree.get("c"), list) else tree
    if not isinstance(tree, list):
        return tree
    result = []
    for child in tree:
        changed = change(child) if isinstance(child, dict | Own) else None
        result += [rewrite(child, change)] if changed is None else changed
    return result


def plain(text: Any) -> str:
    """The characters of some inlines, without their formatting."""
    if isinstance(text, list):
        return "".join(map(plain, text))
    if not isinstance(text, dict) or text["t"] == "Note":
        return ""
    match text["t"]:
        case "Str":
            return str(text["c"])
        case "LineBreak":
            return "\n"
        case "Code":
            return str(text["c"][1])
        case "Math":
            return _plain_maths(text["c"][1])
    return plain(text.get("c"))


def _plain_maths(tex: str) -> str:
    from html.entities import html5

    def symbol(match: re.Match[str]) -> str:
        name = match[1].removeprefix("var")
        return name if name in ("max", "min", "ln", "log", "tan", "sin", "cos") else html5.get(f"{name};", "")

    tex = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", tex).replace(r"\sqrt", "√")
    return re.sub(r"[{}_\\]|\^(?=\{?\*)", "", re.sub(r"\\([A-Za-z]+) ?", symbol, re.sub(r"\\[,;: ]", " ", tex)))
