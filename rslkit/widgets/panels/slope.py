"""The strengths, the water and the kh of a slope's section."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rslkit.errors import InputError
from rslkit.project.section import read_section
from rslkit.report.chapters import introduction
from rslkit.report.chapters.slope import tables as slope_tables
from rslkit.report.chapters.slope.figure import section_figure
from rslkit.report.content import Content, Markup, Notice, Number
from rslkit.slope.cases import Case
from rslkit.study import Study
from rslkit.study.slope import CaseResult, SlopeStudy
from rslkit.widgets.controls import Entry
from rslkit.widgets.frame import Layout, Panel, View
from rslkit.widgets.layout import Selector, group, hint, show_if
from rslkit.widgets.section import SectionText, SeismicCoefficient, Soils, Water
from rslkit.widgets.session import SECTION

_CALM = 0.8  # s without edits before the searches start again


class Slope(Panel):
    """An edit is first tried on the surfaces of the last search, and then searched afresh, as the report will."""

    title = "Pendio"
    notebook = "slope_stability"
    slots = (("factor", "full"), ("section", "full"), ("verdicts", "full"), ("findings", "full"))

    def build(self) -> Layout:
        self.text = SectionText(self.draft)
        self.case = Selector(self, "case", "Caso mostrato")
        self.soils, self.water = Soils(self, self.text), Water(self, self.text)
        self.kh = SeismicCoefficient(self, self.text, self.case)
        self._last: SlopeStudy | None = None
        self._fields = group(
            group(self.case),
            self.kh,
            self.kh.slider,
            self.water,
            self.water.slider,
            hint("La falda si ferma al piano campagna. In una sezione asciutta parte dal suo punto più basso."),
        )
        return [group(Entry(self, SECTION, "File della sezione", "nessuno", size="full"), self._fields)], [
            self.soils.widget
        ]

    def adapt(self) -> None:
        self.text.read()
        seismic = next((index for index, case in enumerate(self.text.cases) if case.seismic), 0)
        self.case.offer([case.name for case in self.text.cases], default=seismic)
        show_if(self._fields, self.text.section)
        show_if(self.soils.widget, self.text.section)

    def view(self, study: Study) -> View:
        if study.settings.slope is None:
            yield "factor", Notice("info", "Lo studio non ha una sezione: indicarne il file, descritto nella guida.")
            return
        index, last = self.case.index, self._last
        file = read_section(study.project.path(study.settings.slope.section), shaken=True)
        if last and last.section.tops == file.section.tops and _alike(last.cases[index:], file.cases[index:]):
            result, case = last.cases[index], file.cases[index]
            kh = case.kh if case.kh is not None else result.site.kh if result.site else None
            with suppress(InputError):  # none of the old surfaces holds: the search may find others
                trial = replace(last, section=file.section).reassess(result, kh=kh)
                yield "factor", _factor(trial, provisional=True)
                yield "section", section_figure(trial.section, trial.analysis.worst)
                yield _CALM
        self._last = slope = study.slope
        if slope:
            result = slope.cases[index]
            self.kh.show(result)
            yield "factor", _factor(result)
            yield "section", section_figure(result.section, result.analysis.worst)
            yield "verdicts", slope_tables.verdicts("", slope)
            yield "findings", list(introduction.findings(study, "slope"))

    def check(self, study: Study) -> object:
        given = study.settings.slope
        return given and self.text.changes and read_section(study.project.path(given.section), shaken=True)


def _alike(results: Sequence[CaseResult], cases: Sequence[Case]) -> bool:
    """Whether the first of each differ by no more than kh."""
    return bool(results and cases) and replace(results[0].case, kh=None) == replace(cases[0], kh=None)


def _factor(result: CaseResult, provisional: bool = False) -> Notice:
    text: tuple[Content, ...] = (f"{result.name}: ", Markup("F~s~ = "), Number(result.fs, 3))
    text += (Markup(", con k~h~ = "), Number(result.kh, 4), ". ")
    if provisional:
        return Notice("warning", (*text, "Valore provvisorio, sulle superfici di prima: la nuova ricerca è in corso."))
    if result.verified is None:
        return Notice("info", text)
    outcome = Markup("**Verificato**" if result.verified else "**NON verificato**")
    return Notice(
        "info" if result.verified else "error", (*text, outcome, " (richiesto ", Number(result.required, 2), ").")
    )


PANEL = Slope
