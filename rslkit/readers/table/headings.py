"""What a column's heading says: a name, compared without case, accents or punctuation, and perhaps a unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

_SYMBOLS = str.maketrans(
    {"γ": " gamma ", "ρ": " rho ", "ξ": " xi ", "ζ": " xi ", "φ": " phi ", "σ": " sigma ", "%": " pct ", "°": " deg "}
)
_SPELLINGS = {  # unit: its spellings, as `words` leaves them
    "m": "m|metri|mt|m p c|m dal? p c",
    "cm": "cm",
    "mm": "mm",
    "km": "km",
    "ft": "ft|feet",
    "m/s": "m s|m sec|mps|m s 1",
    "cm/s": "cm s|cm sec",
    "km/s": "km s|km sec",
    "ft/s": "ft s|ft sec|fps",
    "g": "g",
    "m/s2": "m s ?2|m sec ?2|ms ?2|m s s",
    "cm/s2": "cm s ?2|cm sec ?2|cms2|cm s s|gal",
    "kN/m3": "k ?n ?m ?3|kn mc",
    "N/m3": "n m ?3|n mc",
    "kg/m3": "(?:kg|dan) ?m ?3|(?:kg|dan) mc",
    "g/cm3": "gr? ?cm ?3|gr? cmc|gr? cc|(?:t|ton|mg) m ?3|t mc|kg dm ?3",
    "pcf": "pcf|lb ft ?3",
    "kPa": "kpa",
    "MPa": "mpa",
    "s": "s|sec|secondi",
    "Hz": "hz",
    "%": "pct|percent|percento|per cento|percentuale|perc",
    "-": "frazione|fraction|decimale|decimal|adim|adimensionale",
}
_UNIT = "|".join(f"({spellings})" for spellings in _SPELLINGS.values())
_WHOLE_UNIT = re.compile(f"(?:in )?(?:{_UNIT})")
_FINAL_UNIT = re.compile(f" (?:in )?(?:{_UNIT})$")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LINKS = re.compile(r"(?<= )(?:di|del|dell|della|dello|of|the) ")
_QUALIFIERS = "strato|strati|sismostrato|layer|terreno|soil|medi[oa]|printed"
_SHEAR_WAVES = re.compile(r"\b(?:v|vel|velocita|ond[ae]|waves?) s$")  # where S is not seconds
_LONGEST = 200


def words(text: str) -> str:
    """Lower-case words and digits, one space apart: "Densità (KN/m³)" gives "densita kn m3"."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_SYMBOLS)
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def unit_named(text: str) -> str | None:
    """The unit that the whole of `text` spells, bracketed or not. "-" is a pure number."""
    if re.fullmatch(r"[(\[]\s*[-–/]\s*[)\]]", text):
        return "-"
    return _unit_of(_WHOLE_UNIT.fullmatch(words(text)))


def _unit_of(match: re.Match[str] | None) -> str | None:
    return list(_SPELLINGS)[match.lastindex - 1] if match and match.lastindex else None


@dataclass(frozen=True)
class Heading:
    text: str
    name: str  # its words, without the unit and whatever is in brackets
    unit: str | None = None
    remark: str = ""  # the words in brackets that are no known unit


def parse_heading(text: str) -> Heading:
    """Split "Vs (m/sec)", "vs_m_s" or "Vs in m/s" into name and unit."""
    text = " ".join(text.split())
    if len(text) > _LONGEST:
        return Heading(text, "")
    brackets = [(unit_named(match[0]), words(match[1])) for match in _BRACKETS.finditer(text)]
    unit = next((unit for unit, _ in brackets if unit), None)
    remark = " ".join(inside for unit, inside in brackets if not unit)
    name = _LINKS.sub("", words(_BRACKETS.sub(" ", text)))
    final = None if _SHEAR_WAVES.search(name) else _FINAL_UNIT.search(name)
    if final and unit in (None, _unit_of(final)):
        name, unit = name[: final.start()], _unit_of(final)
    return Heading(text, name, unit, remark)


@dataclass(frozen=True)
class Field:
    """A column that a reader looks for.

    `label` is its name in messages. `names` is a regular expression for `Heading.name`, so in lower case, without
    accents, unit or "di": "peso volume|unit weight|gamma". A heading may string several together ("Peso di volume γ").
    """

    label: str
    names: str
    repeats: bool = False  # whether several columns may bear it

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(f"(?:(?:layer|soil) )?(?:{self.names})(?: (?:{self.names}|{_QUALIFIERS})){{0,3}}")

    def matches(self, name: str) -> bool:
        return bool(self._pattern.fullmatch(name))
