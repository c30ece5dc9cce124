"""The two files of SISMI.CA (Regione Calabria): F1_EQK_AGN, the natural records, and F1_EQK_SPE, a spectrum."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rslkit.checks.groups import listed_sets, name_of
from rslkit.checks.wording import listed
from rslkit.motions.criteria import plain_class
from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.ntc.spectra import LONGEST_PERIOD, CodeSpectrum
from rslkit.readers.library.lists import ListedRecord
from rslkit.report.exports.export import Export, folder_of, lines, plain, two_columns
from rslkit.report.exports.spectra import origin_of
from rslkit.study import Study
from rslkit.units import Array, italian, round_half_up

Row = tuple[int | float | str, ...]
Sets = dict[str, tuple[ListedRecord, ...]]


@dataclass(frozen=True)
class Field:
    """A column of the form. Text has no `decimals` or `limits`; `column` is where index.csv or a list states it."""

    name: str
    unit: str = ""
    decimals: int | None = None
    limits: tuple[float, float] | None = None
    column: str = ""

    def text(self, value: float | str) -> str:
        return value if isinstance(value, str) else f"{round_half_up(value, self.decimals or 0):f}"


MOST_GROUPS = 100
AGN_FIELDS = (
    Field("ID", decimals=0, limits=(1, 4)),
    Field("GRUPPO", decimals=0, limits=(1, MOST_GROUPS)),
    Field("DIR", decimals=0, limits=(1, 3)),
    Field("SORGENTE", column="event"),
    Field("STAZIONE", column="station"),
    Field("DATA", "gg/mm/aaaa", column="date"),
    Field("ORARIO", "h:mm", column="time"),
    Field("SUOLO", column="EC8"),
    Field("MW", decimals=2, limits=(0, 10), column="Mw"),
    Field("PGA", "g", 3, (0, 5.6), "PGA"),
    Field("RMAX", "km", 2, (0, 1e5), "Repi_km"),
    Field("SCALA", decimals=2, limits=(0.1, 100), column="scale"),
)
UNKNOWN_TIME = "0:00"
STATES_AN_UPLOAD = 3
SPE_LARGEST = 3.0  # g

_VERTICAL = 3  # DIR
_LEAST_STEP = 21  # ms: the form wants more than 0.02 s
_STEP = 25  # ms, on the curved branches: under 200 points, of the 400 allowed
_SA_DECIMALS = 5
_AGN = (
    "Accelerogrammi naturali per SISMI.CA (Regione Calabria), al più tre stati limite per caricamento. Colonne: "
    f"{', '.join(field.name for field in AGN_FIELDS)}. PGA è quella della registrazione non scalata. La stessa "
    "componente vale per X e Y; la riga Z ha PGA nulla, perché lo studio non usa componenti verticali."
)


def agn_rows(study: Study) -> list[Row]:
    """A value for each of `AGN_FIELDS`, unrounded, from SLC down to SLO. No rows where the file cannot be written."""
    sets = _recorded(study)
    return [] if _agn_faults(sets) else list(_rows(sets))


def agn(study: Study) -> Iterator[Export | str]:
    """The files, or the notes on why there are none."""
    sets = _recorded(study)
    if not sets and study.motions:
        yield "F1_EQK_AGN non è stato scritto: il modulo ammette solo accelerogrammi registrati, non simulati."
    elif faults := _agn_faults(sets):
        yield f"F1_EQK_AGN non è stato scritto. {' '.join(faults)}"
    elif sets:
        names = [name for name in LIMIT_STATES if name in sets]
        for start in range(0, len(names), STATES_AN_UPLOAD):
            upload = names[start : start + STATES_AN_UPLOAD]
            rows = _rows({name: sets[name] for name in upload})
            content = lines("\t".join(map(Field.text, AGN_FIELDS, row)) for row in rows)
            suffix = "".join(f"_{name}" for name in upload if upload != names)
            yield Export(f"sismica/F1_EQK_AGN{suffix}.txt", content, _AGN, listed(upload))
        if not all(record.info.time for records in sets.values() for record in records):
            yield (
                f"In F1_EQK_AGN, dove l'ora del terremoto non è nota, ORARIO vale {UNKNOWN_TIME}. Per indicarla "
                "compilare time in index.csv o nell'elenco."
            )


def spe(study: Study) -> Iterator[Export | str]:
    """A file for each elastic spectrum that the form admits, and notes on the others."""
    too_high = []
    for design in study.designs:
        if design.approach == "bedrock":
            yield "F1_EQK_SPE non è stato scritto: senza un profilo o una categoria non c'è uno spettro del sito."
            continue
        for name, action in design.actions.items():
            for component, spectrum in (("orizzontale", action.horizontal), ("verticale", action.vertical)):
                periods, values = resampled(spectrum)
                if values.max() > SPE_LARGEST:
                    too_high.append(f"{name} {component} {design.name}".rstrip())
                    continue
                yield Export(
                    f"sismica/{folder_of(design.profile)}F1_EQK_SPE_{name}_{component}.txt",
                    two_columns(periods, values, ("%.3f", f"%.{_SA_DECIMALS}f")),
                    f"Spettro elastico {component} per SISMI.CA (Regione Calabria). Colonne: T in s, SA/G. Ha passi "
                    "maggiori di 0,02 s e, interpolato linearmente, non è mai inferiore a quello della relazione. "
                    + origin_of(design, action, component == "verticale"),
                )
    if too_high:
        yield f"F1_EQK_SPE non è stato scritto per {listed(too_high)}: il limite è {italian(SPE_LARGEST)} g."


def resampled(spectrum: CodeSpectrum) -> tuple[Array, Array]:
    """Periods in whole milliseconds, and ordinates whose chords lie nowhere below an elastic spectrum.

    Each corner moves the way that raises the spectrum, by under 1 ms unless it crowds another; between corners the
    branches are straight or convex.
    """
    tc = max(_milliseconds(spectrum.tc), _LEAST_STEP)
    tb = min(-_milliseconds(-spectrum.tb), tc - _LEAST_STEP)
    td = max(_milliseconds(spectrum.td), tc + _LEAST_STEP)
    end = max(_milliseconds(LONGEST_PERIOD), td + _LEAST_STEP)
    if tb < _LEAST_STEP:  # no room for the rising branch
        tb, spectrum = tc, replace(spectrum, anchor=spectrum.plateau)
    curved = (np.linspace(a, b, max(1, (b - a) // _STEP) + 1).round() for a, b in pairwise((tc, td, end)))
    periods = np.unique(np.concatenate([[0, tb], *curved])) / 1000
    values = replace(spectrum, tb=tb / 1000, tc=tc / 1000, td=td / 1000)(periods)
    return periods, np.ceil((values * 10**_SA_DECIMALS).round(6)) / 10**_SA_DECIMALS


def _milliseconds(period: float) -> int:
    return math.ceil(round(period * 1000, 6))


def _recorded(study: Study) -> Sets:
    """The study's own recorded sets, or else those that it lists, unless all its results come from simulated ones."""
    own = {
        name: tuple(ListedRecord.of(one) for one in motions.records)
        for name, motions in study.motions.items()
        if motions.source != "simulated"
    }
    if own or (study.motions and not any(profile.imported for profile in study.profiles)):
        return own
    return listed_sets(study)


def _rows(sets: Sets) -> Iterator[Row]:
    for name in reversed([name for name in LIMIT_STATES if name in sets]):
        for group, record in enumerate(sets[name], 1):
            for direction in (1, 2, _VERTICAL):
                component = replace(record, pga=0.0) if direction == _VERTICAL else record
                yield (LIMIT_STATES.index(name) + 1, group, direction, *_described(component))


def _described(record: ListedRecord) -> Row:
    """The fields from SORGENTE on; an unknown one is empty."""
    info = record.info
    event, station = (plain(text).lstrip('=+-@" ') for text in (info.event or info.event_id, info.station))
    date = f"{datetime.date.fromisoformat(info.date):%d/%m/%Y}" if info.date else ""
    time = info.time[:5].removeprefix("0") or UNKNOWN_TIME
    numbers = ("" if one is None else one for one in (info.magnitude, record.pga, info.distance, record.scale))
    return (event, station, date, time, plain_class(info.ground_class), *numbers)


def _agn_faults(sets: Sets) -> list[str]:
    faults = []
    if "" in sets:
        faults.append("L'elenco delle registrazioni non dice di quale stato limite siano: aggiungere «limit_state».")
    counts = {name: len(records) for name, records in sets.items() if name}
    if len(set(counts.values())) > 1 or max(counts.values(), default=0) > MOST_GROUPS:
        found = listed(f"{count} allo {name}" for name, count in counts.items())
        faults.append(f"Ogni stato limite vuole lo stesso numero di registrazioni, fino a {MOST_GROUPS}: sono {found}.")
    missing, beyond = defaultdict(list), defaultdict(list)
    for record in (record for records in sets.values() for record in records):
        for field, value in zip(AGN_FIELDS[3:], _described(record), strict=True):
            if value == "":
                missing[field.column].append(name_of(record.info))
            elif field.limits and not field.limits[0] <= float(field.text(value)) <= field.limits[1]:
                beyond[field.name, field.limits].append(f"{italian(float(value))} per {name_of(record.info)}")
    if missing:
        names = listed(name for records in missing.values() for name in records)
        faults.append(f"Mancano dati di {names}: compilare {listed(missing)} in index.csv o nell'elenco.")
    for (name, (least, greatest)), values in beyond.items():
        faults.append(f"{name} deve stare fra {italian(least)} e {italian(greatest)}, e vale {listed(values)}.")
    return faults
