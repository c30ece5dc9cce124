"""What the three writers start from."""

import dataclasses
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from rslkit.report import style
from rslkit.report.assembly.tree import Block, Cover, Figure, Node, Tabular, Title, descend, node, rewrite
from rslkit.report.content import printable
from rslkit.report.display.images import read_image
from rslkit.report.formats.fitting import bands, fit
from rslkit.report.templates import blaming, environment

_CONTENTS_DEPTH = 2
_COVER_FIELDS = {
    "place": "Località",
    "client": "Committente",
    "author": "Redazione",
    "date": "Data",
    "code": "Elaborato",
}
_LOGO_BOX = (190.0, 70.0)  # points


class Document:
    def __init__(self, blocks: list[Block], cover: Cover, template_folders: Sequence[Path]) -> None:
        self.blocks: list[Block] = rewrite(blocks, lambda block: bands(block) if isinstance(block, Tabular) else None)
        self.template_folders = template_folders
        self.cover = {name: _cleaned(value) for name, value in dataclasses.asdict(cover).items() if name != "logo"}
        self.cover["preliminary"] = list(map(_sentence, self.cover["preliminary"]))
        everything = [block for block in descend(self.blocks) if not isinstance(block, dict)]
        self.contents = [block for block in everything if isinstance(block, Title) and block.level <= _CONTENTS_DEPTH]
        self.figures = [block for block in everything if isinstance(block, Figure)]
        self.fits = {block.anchor: fit(block) for block in everything if isinstance(block, Tabular)}
        self.logo = None
        if cover.logo:
            image = read_image(Path(cover.logo))
            width = min(_LOGO_BOX[0], _LOGO_BOX[1] * image.width / image.height)
            self.logo = Figure([], image, width, anchor="logo")
            self.figures.append(self.logo)
        self._jinja = environment(template_folders, autoescape=True)

    def fill(self, template: str, **context: object) -> str:
        """An HTML or XML template, in which every value is escaped unless the template says otherwise."""
        fields = [(name, self.cover[key]) for key, name in _COVER_FIELDS.items() if self.cover[key]]
        context.update(cover=self.cover, cover_fields=fields, colours=style.COLOURS)
        with blaming(template, self.template_folders):
            return self._jinja.get_template(template).render(context)


def joined(nodes: list[Node]) -> list[Node]:
    """Neighbouring raw nodes as one: pandoc's time goes with their number."""
    result: list[Node] = []
    for kind, run in groupby(nodes, lambda item: item["t"]):
        items = list(run)
        raw = kind in ("RawInline", "RawBlock")
        result += [node(kind, [items[0]["c"][0], "".join(item["c"][1] for item in items)])] if raw else items
    return result


def _sentence(clause: str) -> str:
    return clause[:1].upper() + clause[1:] + "." * (not clause.endswith("."))


def _cleaned(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_cleaned(part) for part in value]
    return "" if value is None else printable(str(value)).replace("\t", " ").strip()
