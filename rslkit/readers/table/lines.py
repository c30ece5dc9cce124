"""The lines of a table that are not plain data: units, comments, notes, and rows of the wrong width."""

import re
from collections.abc import Sequence

from rslkit.readers.numbers import to_number
from rslkit.readers.table.grid import SPACES, Grid, Line
from rslkit.readers.table.headings import unit_named

_NOTE_WORDS = r"\W*(?:not[ae]|notes|n\.? ?b|fonte|source|legenda)"
_LONE_NOTE = re.compile(rf"{_NOTE_WORDS}\b|\(?\*", re.IGNORECASE)
_FOOTER = re.compile(
    rf"{_NOTE_WORDS}\.?:|(?:totale?|somma|sum)(?:\W*$|[:\t])|vs\W?(?:eq|30)\b|categoria (?:di |del )?(?:sotto)?suolo",
    re.IGNORECASE,
)


def is_numbers(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(to_number(text) is not None for text in cells)


def is_units(cells: Sequence[str]) -> bool:
    """A second line of headings: "m", "(m/s)", "[kN/m³]"."""
    return any(map(unit_named, cells)) and all(
        unit_named(text) or re.fullmatch(r"[-–]*|[(\[].*[)\]]|n[.°]", text) for text in cells
    )


def with_unit(name: str, below: str) -> str:
    if not below.strip("-–") or below in ("n.", "n°"):
        return name
    if unit_named(below) and below[0] not in "([":
        return name and f"{name} ({below})"
    return f"{name} {below}".strip() if name or below[0] not in "([" else ""


def is_comment(cells: Sequence[str]) -> bool:
    if not cells[0].startswith("#") or re.match(r"#[A-Z/0]+[!?]?$", cells[0]):  # #N/D and #REF! are failed formulas
        return False
    return not any(cells[1:]) or (cells[0].startswith("# ") and all(to_number(text) is None for text in cells[1:]))


def is_note(cells: Sequence[str]) -> bool:
    """A remark or a total, as under a table."""
    filled = list(filter(None, cells))
    return bool(_FOOTER.match("\t".join(filled)) or (len(filled) == 1 and _LONE_NOTE.match(filled[0])))


def check_widths(grid: Grid, headings: Sequence[str], body: Sequence[Line]) -> None:
    """Refuse lines whose cells may have slipped under the wrong heading."""
    width = len(headings)
    named = max(index for index, text in enumerate(headings) if text) + 1
    even = len({len(cells) for _, cells in body}) == 1
    for number, cells in body:
        if grid.separator == SPACES and len(cells) != width:
            remedy = "Separare le colonne con tabulazioni o punti e virgola."
        elif grid.separator == "," and len(cells) > width and (any(cells[width:]) or not even):
            remedy = "Se la virgola serve per i decimali o nel testo, separare le colonne con il punto e virgola."
        elif grid.separator and len(cells) > width and any(cells[named:]):
            remedy = "Togliere il separatore di troppo o dare un nome a ogni colonna."
        else:
            continue
        raise grid.error(f"ha {len(cells)} celle, ma le intestazioni sono {width}. {remedy}", number)
