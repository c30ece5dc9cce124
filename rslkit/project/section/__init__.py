"""A slope's file: the section and the cases to check on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from rslkit.errors import InputError
from rslkit.project.document import Key
from rslkit.project.section.geometry import build_section, check_within
from rslkit.project.section.schema import CaseEntry, Rules
from rslkit.project.section.source import SectionSource, located
from rslkit.slope.cases import Case
from rslkit.slope.lines import rises_above
from rslkit.slope.section import Section
from rslkit.slope.surfaces import Search, Surface, arc_below, grounded
from rslkit.units import italian

_GIVEN = {"circles", "polylines"}
_SEARCH = {"surfaces", "exit", "entry", "min_segment", "min_depth", "seed", "effort"}


@dataclass(frozen=True)
class SectionFile:
    """`files` are all those read, the section's own first."""

    title: str
    justification: str
    section: Section
    cases: tuple[Case, ...]
    files: tuple[Path, ...]


def read_section(path: str | PathLike[str], *, shaken: bool = False) -> SectionFile:
    """`shaken` says that a seismic action is at hand: a file with no cases and no kh then gets a seismic case too."""
    source = SectionSource(Path(path).expanduser().absolute())
    section, settings = build_section(source), source.settings
    entries: list[tuple[Key, CaseEntry]] = [(("cases", i), entry) for i, entry in enumerate(settings.cases)]
    cases: list[Case] = []
    for key, entry in entries or [((), entry) for entry in _default_entries(settings, shaken)]:
        case = _CaseReader(source, section, entry, key).case(len(cases) + 1)
        if any(case.name == other.name for other in cases):
            raise source.error((*key, "name"), f"due casi si chiamano «{case.name}». Dare loro nomi diversi.")
        cases.append(case)
    return SectionFile(settings.title, settings.justification, section, tuple(cases), tuple(source.files))


def _default_entries(rules: Rules, shaken: bool) -> Iterator[CaseEntry]:
    typed = bool(rules.kh or (rules.kh == 0 and rules.kv))
    if rules.work != "given" or not typed:
        yield CaseEntry(name="Statica", seismic=False)
    if typed or (rules.kh is None and (shaken or rules.kv)):
        yield CaseEntry(name="Sismica", seismic=True)


class _CaseReader:
    def __init__(self, source: SectionSource, section: Section, entry: CaseEntry, key: Key) -> None:
        self._source, self._section, self._entry, self._key = source, section, entry, key
        own = entry.model_fields_set
        inherited = set(Rules.model_fields) - own - (_GIVEN if own & (_GIVEN | _SEARCH) else set())
        self._rules = entry.model_copy(update={name: getattr(source.settings, name) for name in inherited})

    def case(self, number: int) -> Case:
        rules = self._rules
        seismic = bool(rules.kh or rules.kv) if rules.seismic is None else rules.seismic
        case = Case(
            rules.name or f"Caso {number}",
            rules.work,
            seismic,
            rules.method,
            self._given() or self._search(),
            rules.kh if seismic else None,
            abs(rules.kv) if seismic and rules.kv is not None else None,
            rules.required,
            rules.drainage == "undrained",
            rules.surcharge_factor,
            rules.pile_forces,
        )
        self._check_margin(case)
        self._check_piles()
        if case.undrained and not any(material.undrained_strength for material in self._section.materials):
            raise self._error("drainage", "nessun terreno ha «undrained_strength». Aggiungerla ai terreni coesivi.")
        if case.method == "bishop" and (rules.polylines or (case.search and case.search.shape == "polyline")):
            raise self._error("method", 'il metodo di Bishop vale solo per i cerchi. Scrivere method = "spencer".')
        return case

    def _place(self, name: str) -> Key:
        """Where the value in force was written; if nowhere, the case."""
        shared = name in self._source.settings.model_fields_set - self._entry.model_fields_set
        return (name,) if shared else (*self._key, name)

    def _error(self, name: str, cause: str) -> InputError:
        return self._source.error(self._place(name), cause)

    def _check_margin(self, case: Case) -> None:
        if case.work == "natural" and case.margin is None:
            cause = "per un pendio naturale il margine di sicurezza è scelto dal progettista."
            raise self._error("required", f"{cause} Scriverlo, per esempio required = 1.3.")
        if case.margin and case.code_margin and case.margin < case.code_margin:
            cause = f"per «{case.name}» le NTC 2018 chiedono almeno {italian(case.code_margin)}."
            raise self._error("required", f"{cause} Togliere la chiave, o aumentarla.")

    def _check_piles(self) -> None:
        rows, forces = self._section.piles, self._rules.pile_forces
        if forces and len(forces) != len(rows):
            cause = f"le forze sono {len(forces)} e le palificate {len(rows)}. Dare una forza per ogni [[piles]]."
            raise self._error("pile_forces", cause)
        for index, row in enumerate(() if forces else rows):
            if row.force is None and not (row.diameter and row.spacing and row.spacing >= 1.1 * row.diameter):
                raise self._source.error(
                    ("piles", index),
                    "per la formula di Ito e Matsui servono «diameter» e un interasse «spacing» di almeno 1,1 "
                    "diametri. Altrimenti dare la forza in kN/m, con «force».",
                )

    def _search(self) -> Search:
        rules = self._rules
        for name, window in (("exit", rules.exit), ("entry", rules.entry)):
            check_within(self._source, window or (), self._section.ground, self._place(name))
        return Search(
            rules.surfaces, rules.exit, rules.entry, rules.min_segment, rules.min_depth, rules.seed, rules.effort
        )

    def _given(self) -> tuple[Surface, ...]:
        ground, surfaces = self._section.ground, []
        for index, (x, y, radius) in enumerate(self._rules.circles):
            key = (*self._place("circles"), index)
            surfaces.append(self._buried(arc_below(ground, (x, y), radius), key))
        for index, given in enumerate(self._rules.polylines):
            key = (*self._place("polylines"), index)
            line = self._source.profile(given, key)
            if len({x for x, _ in line}) < len(line):
                raise self._source.error(key, "la superficie ha un tratto verticale. Inclinarlo.")
            surfaces.append(self._buried(grounded(ground, line), key))
        return tuple(surfaces)

    def _buried(self, surface: Surface | None, key: Key) -> Surface:
        base = self._section.base
        if surface is None:
            cause = "la superficie non raggiunge il profilo del terreno ai due estremi, dentro la sezione"
        elif point := rises_above(surface.points, self._section.ground):
            cause = f"la superficie esce dal terreno in {located(point)}"
        elif base is not None and min(y for _, y in surface.points) < base:
            cause = f"la superficie scende sotto la base della sezione, y = {italian(base)}"
        else:
            return surface
        raise self._source.error(key, f"{cause}. Correggerne le coordinate.")
