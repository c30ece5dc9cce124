"""The built-in curves, found by name however it is spelt."""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from rslkit.errors import InputError
from rslkit.soil.curves import Curve, CurveModel, Darendeli, IshibashiZhang, Menq, SoilCurve

_YEARS = {"vucetic": "1991", "epri": "1993", "idriss": "1990", "seed": "1970"}
_YEARS |= {"darendeli": "2001", "menq": "2003", "ishibashi": "1993"}
_SYNONYMS = {"ip": "pi", "argilla": "clay", "argille": "clay", "sabbia": "sand", "sabbie": "sand"}
_SYNONYMS |= {"media": "mean", "medio": "mean", "average": "mean", "superiore": "upper", "inferiore": "lower"}
_FILLERS = {"e", "and", "et", "al", "mm", "dobry", "zhang"}
# Idriss (1990) took the modulus curve of clay from Seed and Sun, and programs often name both.
_IDRISS_CLAY_CREDIT = ("seed", "sun", "1989")

#                       model, its parameters with their defaults, an example
_MODELS: dict[str, tuple[Callable[..., CurveModel], dict[str, float | None], CurveModel]] = {
    "darendeli": (Darendeli, {"pi": None, "ocr": 1.0}, Darendeli(15, 1)),
    "ishibashi": (IshibashiZhang, {"pi": None}, IshibashiZhang(15)),
    "menq": (Menq, {"cu": None, "d50": None}, Menq(10, 5)),
}


def find_curve(name: str) -> SoilCurve | None:
    """The curve of that name, or None. A model with missing or unknown parameters is an error."""
    words = _words(name)
    if words and words[0] in _MODELS:
        return _model(name, words)
    if words == ("idriss", "clay", *_IDRISS_CLAY_CREDIT):
        words = words[:2]
    return _published().get(words)


def curve_names() -> tuple[str, ...]:
    """Every tabulated curve, then an example of each model."""
    return (*(curve.name for curve in _published().values()), *(example.name for *_, example in _MODELS.values()))


def _words(name: str) -> tuple[str, ...]:
    """The words and numbers that tell curves apart: no punctuation, conjunctions, or year of the paper."""
    found = re.findall(r"d50|[^\W\d_]+|(?:(?<=[=: ])-(?=\d))?\d+(?:[.,]\d+)?", name.casefold())
    words = [_SYNONYMS.get(word, word) for word in found if word not in _FILLERS]
    words = [word if word[0].isalpha() else f"{float(word.replace(',', '.')):g}" for word in words]
    year = _YEARS.get(words[0], "") if words else ""
    return tuple(
        word
        for before, word in zip(["", *words], words, strict=False)
        if word not in (year, year[2:].lstrip("0")) or before in ("pi", "ocr", "cu", "d50")
    )


def _model(name: str, words: tuple[str, ...]) -> CurveModel:
    model, defaults, example = _MODELS[words[0]]
    given = dict(zip(words[1::2], words[2::2], strict=False))
    values = [given.get(symbol, default) for symbol, default in defaults.items()]
    numbers = [float(value) for value in values if value is not None and not str(value)[0].isalpha()]
    if 2 * len(given) != len(words) - 1 or given.keys() - defaults.keys() or len(numbers) != len(defaults):
        raise InputError(
            f"curva «{name}»: parametri mancanti o non riconosciuti. Scrivere per esempio «{example.name}»."
        )
    return model(*numbers)


@cache
def _published() -> dict[tuple[str, ...], Curve]:
    tables = tomllib.loads(Path(__file__).with_name("published_curves.toml").read_text(encoding="utf-8"))
    return {
        _words(name): Curve(name, row["strain"], row["modulus_ratio"], row["strain"], row["damping"], row["source"])
        for name, row in tables.items()
    }
