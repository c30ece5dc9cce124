"""One file for the structural engineer, and what its kinds have in common."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rslkit.study.profile import ProfileStudy
from rslkit.units import Array, italian

_LONGEST_FOLDER = 30


@dataclass(frozen=True)
class Export:
    """`description` is its entry in LEGGIMI.txt, which files of one kind share; `detail` stands beside its name."""

    name: str
    content: bytes
    description: str
    detail: str = ""


def lines(rows: Iterable[str]) -> bytes:
    return "".join(f"{row}\r\n" for row in rows).encode("ascii")


def two_columns(first: Array, second: Array, formats: tuple[str, str]) -> bytes:
    """One formatting call for all the rows, which takes a third of the time of one for each."""
    return lines(["\t".join(formats)]) * first.size % tuple(np.column_stack([first, second]).ravel().tolist())


def plain(text: str) -> str:
    """In printable ASCII on one line: accents are dropped, and other foreign characters become spaces."""
    letters = (one for one in unicodedata.normalize("NFKD", text.replace("’", "'")) if not unicodedata.combining(one))
    return " ".join(re.sub(r"[^!-~]", " ", "".join(letters)).split())


def folder_of(profile: ProfileStudy | None) -> str:
    """Nothing for a study's only profile. The number keeps names distinct, and off those that Windows reserves."""
    if profile is None or len(profile.study.profiles) == 1:
        return ""
    words = re.findall(r"[A-Za-z0-9]+", plain(profile.name))
    return "_".join([str(profile.index + 1), *words])[:_LONGEST_FOLDER].rstrip("_") + "/"


def topography(st: float, included: bool) -> str:
    if st == 1:
        return "Non c'è amplificazione topografica (ST = 1)."
    if included:
        return f"L'amplificazione topografica (ST = {italian(st)}) è già compresa."
    return f"L'amplificazione topografica NON è compresa: per il progetto moltiplicare per ST = {italian(st)}."
