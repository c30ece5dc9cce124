"""The sets of records of a study in one form, whether their files are at hand or they are only listed."""

from collections.abc import Iterator
from dataclasses import dataclass

from rslkit.motions.record import RecordInfo
from rslkit.readers.library.lists import ListedRecord
from rslkit.study import Study
from rslkit.units import Array


@dataclass(frozen=True, eq=False)
class Member:
    info: RecordInfo
    scale: float | None
    pga: float | None  # once scaled
    shape: Array | None = None  # the samples over their peak


@dataclass(frozen=True)
class Group:
    place: str  # as a sentence names it
    state: str  # empty for a list that could be of any
    members: tuple[Member, ...]
    recorded: bool = True


def listed_sets(study: Study) -> dict[str, tuple[ListedRecord, ...]]:
    """Of the analysed limit states. A list that names none is of the only one it can be, or else stays under ""."""
    states = imported_states(study) or study.analysed
    unnamed = states[0] if len(states) == 1 and states[0] not in study.listed_records else ""
    return {name or unnamed: one for name, one in study.listed_records.items() if name in ("", *study.analysed)}


def imported_states(study: Study) -> tuple[str, ...]:
    return tuple(name for name in study.analysed if any(one.imported and name in one.states for one in study.profiles))


def name_of(info: RecordInfo) -> str:
    described = " ".join(filter(None, (info.event or info.event_id, info.station)))
    return info.file.rpartition("/")[2] or described or info.waveform_id


def groups_of(study: Study) -> Iterator[Group]:
    for name, motions in study.motions.items():
        members = (Member(one.info, one.scale, one.pga, one.acceleration / one.pga) for one in motions.records)
        yield Group(f"allo {name}", name, tuple(members), motions.source != "simulated")
    for name, records in listed_sets(study).items():
        place = f"nel gruppo elencato per lo {name}" if study.motions else f"allo {name}"
        members = (Member(one.info, one.scale, one.pga and one.scale and one.pga * one.scale) for one in records)
        yield Group(place if name else "nel gruppo elencato", name, tuple(members))
