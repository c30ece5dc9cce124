"""The numbers of chapters, tables, figures and formulas, and the cross-references to them."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from urllib.parse import unquote

from rslkit.errors import InputError
from rslkit.report.assembly.prose import REFERENCE
from rslkit.report.assembly.tree import Block, Formula, Node, Numbered, Title, descend, node

_DEEPEST_NUMBER = 3


@dataclass(frozen=True)
class _Position:
    part: int
    section: int
    index: int

    def distance(self, target: "_Position") -> tuple[bool, int, bool, int]:
        """A label that each site or profile repeats means the nearest one, and in the same section the next one."""
        ahead = target.index - self.index
        return target.part != self.part, abs(target.section - self.section), ahead < 0, abs(ahead)


def number(parts: list[list[Block]]) -> None:
    """Give numbers and anchors in place. `[tabella](#tab:x)` becomes "tabella" and a link that reads "3"."""
    counts: Counter[type] = Counter()
    levels: list[tuple[int, int]] = []
    targets: dict[str, list[tuple[_Position, Numbered]]] = defaultdict(list)
    links: list[tuple[_Position, Node]] = []
    items = [(part, item) for part, blocks in enumerate(parts) for item in descend(blocks)]
    section = 0
    for index, (part, item) in enumerate(items):
        if isinstance(item, Numbered):
            item.anchor = f"_Ref{index + 1:09d}"  # the form of Word's own hidden bookmarks
            if isinstance(item, Title):
                section += 1
                _number_title(item, levels)
            elif item.numbered:
                counts[type(item)] += 1
                item.number = f"({counts[Formula]})" if isinstance(item, Formula) else str(counts[type(item)])
            if item.number:
                targets[item.label].append((_Position(part, section, index), item))
        elif isinstance(item, dict) and item["t"] == "Link" and REFERENCE.fullmatch(item["c"][2][0]):
            links.append((_Position(part, section, index), item))
    for position, link in links:
        attributes, text, (address, _) = link["c"]
        if not (candidates := targets.get(label := unquote(address[1:]))):
            raise InputError(
                f"il testo rimanda a «#{label}», ma nella relazione nulla di numerato ha questa etichetta. "
                "Correggere il rimando, o toglierlo."
            )
        _, target = min(candidates, key=lambda candidate: position.distance(candidate[0]))
        pointer = node("Link", [attributes, [node("Str", target.number)], [f"#{target.anchor}", label.split(":")[0]]])
        link.update(node("Span", [attributes, [*text, node("Str", "\xa0"), pointer] if text else [pointer]]))


def _number_title(title: Title, levels: list[tuple[int, int]]) -> None:
    """`levels` has the level as written and the count of each open heading. A skipped level is closed up."""
    if not title.numbered:
        return
    count = 0
    while levels and levels[-1][0] >= title.level:
        count = levels.pop()[1]
    levels.append((title.level, count + 1))
    title.level = len(levels)
    if title.level <= _DEEPEST_NUMBER:
        title.number = ".".join(str(count) for _, count in levels)
