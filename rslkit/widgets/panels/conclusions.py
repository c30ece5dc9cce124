"""The review, and the button that builds the report."""

import html
import threading
from pathlib import Path
from urllib.parse import quote

import ipywidgets as w

from rslkit.errors import InputError, explain
from rslkit.report.build import Built, build_report
from rslkit.report.chapters import conclusions, introduction
from rslkit.report.content import Notice, Table
from rslkit.report.rendering import FORMATS
from rslkit.study import Study
from rslkit.widgets.controls import Choice
from rslkit.widgets.frame import Layout, Panel, View
from rslkit.widgets.layout import flag, group, heading, hint, show_if, styled, tick
from rslkit.widgets.results import link, to_html

_NAMES = {"pdf": "PDF", "docx": "Word", "html": "HTML"}
_VIEWED = (".pdf", ".html")  # JupyterLab has a viewer for these


class Conclusions(Panel):
    title = "5 Relazione"
    notebook = "5_conclusions"
    slots = (("summary", "full"), ("findings", "full"))

    def build(self) -> Layout:
        self.formats = {name: tick(_NAMES[name], True) for name in FORMATS}
        self.start = self.button("Genera la relazione", self._start)
        self.start.button_style = "primary"
        self.progress = styled(w.IntProgress(), "rsl-hidden")
        self.outcome = styled(w.HTML(), "rsl-outcome")
        self.building: threading.Thread | None = None
        self._built_from: dict[str, str] | None = None
        side = group(
            heading("Relazione"),
            Choice(self, ("report", "decimal"), "Separatore decimale", {"comma": "virgola", "point": "punto"}),
            Choice(self, ("report", "spectrum_units"), "Unità dei tabulati", {"g": "g", "m/s2": "m/s²"}),
            styled(w.HBox(list(self.formats.values())), "rsl-inputs"),
            self.start,
            hint("Usa i dati salvati e i notebook dello studio, con le celle aggiunte."),
            self.progress,
            self.outcome,
        )
        return [side], []

    def view(self, study: Study) -> View:
        outdated = self._built_from is not None
        try:
            yield "summary", [one for one in conclusions.verdict(study) if isinstance(one, Table | Notice)]
            yield "findings", list(introduction.findings(study)) or Notice("info", "La revisione non ha rilievi.")
            outdated = outdated and (self.draft.unsaved or self._built_from != Study(study.project).inputs)
        finally:
            flag(self.outcome, "rsl-stale", outdated)

    def _start(self) -> None:
        if self.building and self.building.is_alive():
            return
        self.draft.sync()
        if waiting := [self.title] * self.session.unsaved + self.session.unsaved_elsewhere():
            places = ", ".join(f"«{title}»" for title in waiting)
            raise InputError(
                f"Relazione non generata: ci sono modifiche non salvate in {places}. Salvarle o annullarle."
            )
        self.draft.project(self.session.overrides)  # the command would take a new study's example coordinates
        formats = [name for name, box in self.formats.items() if box.value]
        if not formats:
            raise InputError("Scegliere almeno un formato.")
        self.start.disabled, self._built_from, self.progress.value = True, None, 0
        flag(self.outcome, "rsl-stale", False)
        show_if(self.progress, True)
        self.building = threading.Thread(target=self._build, args=(formats,), daemon=True)
        self.building.start()

    def _build(self, formats: list[str]) -> None:
        try:
            built = build_report(self.draft.file, self.session.overrides, None, formats, self._advance)
            self._built_from = built.sites[0].inputs
            self.outcome.value = self._links(built)
        except Exception as error:
            self.outcome.value = to_html(Notice("error", f"Relazione non generata. {explain(error)}"))
        show_if(self.progress, False)
        self.start.disabled = False

    def _advance(self, step: str, done: int, total: int) -> None:
        self.progress.max, self.progress.value = total, done
        self.outcome.value = html.escape(f"{step}…")

    def _links(self, built: Built) -> str:
        folder = built.documents[0].parent
        lines = [self._link(path) for path in (*built.documents, folder / "exports" / "tabelle.xlsx")]
        notes = to_html(Notice("warning", note) for note in built.notes)
        return (
            f"{to_html(Notice('info', 'Relazione scritta nella cartella «output».'))}<ul>{''.join(lines)}</ul>{notes}"
        )

    def _link(self, path: Path) -> str:
        name = path.relative_to(self.draft.folder).as_posix()
        viewer = f"{link(name, 'apri')} · " if path.suffix in _VIEWED else ""
        download = f'<a href="/files/{quote(name)}?download=1" download="{path.name}">scarica</a>'
        return f"<li>{path.name}: {viewer}{download}</li>"


PANEL = Conclusions
