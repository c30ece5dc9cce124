"""The seismic zone of each comune: the Protezione Civile's list, or any table of comuni and zones."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rslkit.errors import InputError
from rslkit.readers.numbers import to_number
from rslkit.readers.table import Field, Row, Source, read_table
from rslkit.readers.table.headings import words
from rslkit.readers.text import quoted

_FIELDS = {
    "comune": Field("Comune", "comun[ei]|denominazione|nome comune|municipality"),
    "zone": Field("Zona sismica", r"(?:zona(?: ?sismica)?|classificazione(?: sismica)?|(?:seismic )?zone)(?: \d{4})?"),
    "province_code": Field("Sigla", "sigla(?: prov(?:incia)?)?"),
    "province": Field("Provincia", "prov(?:incia|ince)?(?: citta metropolitana)?"),
    "region": Field("Regione", "regione?"),
    "istat": Field("Codice ISTAT", "(?:cod(?:ice)? ?)?istat(?: comune)?|pro com(?: t)?"),
}
_ZONE = re.compile(r"[1-4][ABS]?(?:[-/][1-4][ABS]?){0,5}")  # a comune may lie in several: 2A-3A-3B


@dataclass(frozen=True)
class ZoneEntry:
    """What the list does not give is empty. `istat` has six digits."""

    comune: str
    province: str
    province_code: str
    region: str
    istat: str
    zone: str


def read_zone_list(source: Source) -> tuple[ZoneEntry, ...]:
    return tuple(map(_entry, read_table(source, _FIELDS, ["comune", "zone"]).rows))


def find_zone(entries: Sequence[ZoneEntry], comune: str, istat: str = "", province: str = "") -> ZoneEntry | None:
    """By ISTAT code or else by name, in either language of a bilingual one. `province` is a name or its two letters."""
    found = [entry for entry in entries if istat and entry.istat == istat.zfill(6)]
    if not found:
        names = _names(comune)
        found = [entry for entry in entries if names & _names(entry.comune) and _may_lie_in(entry, province)]
    if len({entry.zone for entry in found}) > 1:
        raise InputError(
            f"l'elenco delle zone sismiche dà più zone per {quoted(comune)}. "
            "Indicare la provincia («province») o la zona («seismic_zone»)."
        )
    return found[0] if found else None


def _entry(row: Row) -> ZoneEntry:
    comune, istat = row["comune"], row["istat"]
    if not words(comune.text):
        raise comune.error("manca il nome del comune. Aggiungerlo.")
    zone = _digits(row["zone"].text) or "".join(row["zone"].text.upper().replace("–", "-").removeprefix("ZONA").split())
    if not _ZONE.fullmatch(zone):
        row["zone"].refuse_date()
        raise row["zone"].error(f"{quoted(row['zone'].text)} non è una zona sismica. Scriverla come 1, 2, 3S o 2A.")
    code = ""
    if not istat.blank:
        digits = _digits(re.sub(r"[.,](?=\d{3}$)", "", istat.text))
        if not 4 <= len(digits) <= 8:
            raise istat.error(f"{quoted(istat.text)} non è un codice ISTAT. Scriverlo come 043049.")
        code = digits[-6:].zfill(6)  # older lists put the region's two digits first
    province, letters = row["province"].text, row["province_code"].text
    if len(province) == 2 and not letters:
        province, letters = "", province
    return ZoneEntry(" ".join(comune.text.split()), province, letters.upper(), row["region"].text, code, zone)


def _digits(text: str) -> str:
    """A whole number however a spreadsheet wrote it, or nothing."""
    value = to_number(text)
    return f"{value:.0f}" if value and value > 0 and value.is_integer() else ""


def _names(text: str) -> set[str]:
    return {words(name).replace(" ", "") for name in (text, *text.split("/"))}


def _may_lie_in(entry: ZoneEntry, province: str) -> bool:
    listed = entry.province_code if len(province) == 2 else entry.province
    return not (province and listed) or bool(_names(province) & _names(listed))
