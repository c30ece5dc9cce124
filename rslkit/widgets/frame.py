"""What every panel has: the bar that saves, its controls, and results that follow them from another thread."""

import html
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar

import ipywidgets as w

from rslkit.errors import InputError, explain
from rslkit.study import Study
from rslkit.widgets.controls import Control
from rslkit.widgets.layout import STATIC, Selector, flag, show_if, styled
from rslkit.widgets.results import link, to_html
from rslkit.widgets.session import Session
from rslkit.widgets.worker import Worker

STEPS = {
    "1_hazard": "1 Sito",
    "2_disaggregation": "2 Accelerogrammi",
    "3_propagation": "3 Sottosuolo",
    "4_regularization": "4 Spettri",
    "slope_stability": "Pendio",
    "5_conclusions": "5 Relazione",
}

Layout = tuple[Sequence[w.Widget], Sequence[w.Widget]]
View = Iterator[tuple[str, Any] | float]  # what goes in a slot, or a pause in seconds before slow work


class Panel:
    """A subclass lays out its controls in `build`, and yields its results from `view`, the most urgent first."""

    title: ClassVar[str]
    notebook: ClassVar[str]
    slots: ClassVar[Sequence[tuple[str, str]]]  # in the order of the page, each with the class that gives its width

    def __init__(self, session: Session) -> None:
        self.session, self.draft = session, session.draft
        self.controls: list[Control] = []
        self.results = {
            name: styled(w.HTML(), "rsl-slot", f"rsl-{size}", f"rsl-shows-{name}") for name, size in self.slots
        }
        self.worker = Worker(self._update)
        self.banner, self.message = styled(w.HTML(), "rsl-banner"), styled(w.HTML(), "rsl-message")
        self._loading = threading.local()
        self._steps, self._status = styled(w.HTML(), "rsl-steps"), styled(w.HTML(), "rsl-status")
        self.site = Selector(self, "site", "Sito", self._choose_site)
        self._keep = self.button("Tieni le mie", self.draft.keep_mine)
        self._save = styled(self.button("Salva", self.save), "rsl-save")
        bar = [self._steps, self._status, self._keep, self.button("Annulla le modifiche", self.discard), self._save]
        side, main = self.build()
        columns = [
            styled(w.Box([self.site.widget, *side]), "rsl-side"),
            styled(w.Box([*main, self.banner, *self.results.values()]), "rsl-main"),
        ]
        style = w.HTML(f"<style>{(STATIC / 'panel.css').read_text(encoding='utf-8')}</style>")
        parts = [styled(style, "rsl-hidden"), styled(w.HBox(bar), "rsl-bar"), self.message]
        self.widget = styled(w.VBox([*parts, styled(w.HBox(columns), "rsl-body")]), "rsl-panel")
        self.widget.add_class(f"rsl-{type(self).__name__.lower()}")

    def build(self) -> Layout:
        """The widgets of the side column, and those that stand above the results."""
        raise NotImplementedError

    def view(self, study: Study) -> View:
        raise NotImplementedError

    def adapt(self) -> None:
        """Fit the selectors, and what is shown at all, to the draft."""

    def refresh(self) -> None:
        names = [str(one.get("name") or one.get("comune") or "") for one in self.draft.sites]
        self.site.offer([f"{number}. {name}" for number, name in enumerate(names, 1)], self.draft.site)
        show_if(self.site.widget, len(names) > 1)
        self.adapt()
        for control in self.controls:
            control.refresh()
        steps = (name for name in STEPS if name != "slope_stability" or self.draft.get(("slope",)))
        self._steps.value = "".join(link(f"notebooks/{one}.ipynb", STEPS[one], one == self.notebook) for one in steps)
        self._status.value = "Modifiche non salvate" if self.session.unsaved else "Tutto salvato"
        self._save.button_style = "primary" if self.session.unsaved else ""
        show_if(self._keep, self.draft.conflicts)
        flag(self.widget, "rsl-unsaved", self.session.unsaved)
        flag(self.widget, "rsl-busy", True)
        self.worker.request()

    def act(self, action: Callable[[], object]) -> None:
        """Do what the user asked; if it fails, say why."""
        try:
            with self.session.editing():
                self.say("")
                action()
        except Exception as error:
            self.say(explain(error), "error")

    def say(self, text: str, level: str = "info") -> None:
        self.message.value = _notice(text, level)

    def save(self) -> None:
        """Edits that are at fault are not saved; a fault that the files already had does not stop the others."""
        self.draft.sync()
        if self.session.rejected:
            raise InputError(f"Non salvato. {next(iter(self.session.rejected.values()))}")
        try:
            study = self.session.study_with({})
            for panel in self.session.panels.values():
                panel.check(study)
        except InputError as error:
            controls = (control for panel in self.session.panels.values() for control in panel.controls)
            if any(control.edited and control.owns(error) for control in controls) or self._was_sound():
                raise InputError(f"Non salvato. {self._worded(error)}") from None
        self.draft.save()

    def check(self, study: Study) -> object:
        """Read what this panel edits beyond the schema."""
        return None

    def discard(self) -> None:
        self.session.rejected.clear()
        self.draft.discard()

    def button(self, label: str, action: Callable[[], object]) -> w.Button:
        button = w.Button(description=label)
        button.on_click(lambda _: self.act(action))
        return button

    @contextmanager
    def loading(self) -> Iterator[None]:
        """Within it, this thread's changes to widgets are not the user's."""
        before, self._loading.on = self.is_loading, True
        try:
            yield
        finally:
            self._loading.on = before

    @property
    def is_loading(self) -> bool:
        return getattr(self._loading, "on", False)

    def _was_sound(self) -> bool:
        try:
            Study(self.draft.file)
        except InputError:
            return False
        return self.draft.saved(("site", "latitude")) is not None

    def _choose_site(self) -> None:
        self.draft.site = self.site.index

    def _update(self) -> Iterator[float | None]:
        done, failed = set(), False
        try:
            study = self.session.study()
            self._report(None)
            for step in self.view(study):
                if isinstance(step, tuple):
                    self.results[step[0]].value = to_html(step[1])
                    flag(self.results[step[0]], "rsl-stale", False)
                    done.add(step[0])
                yield None if isinstance(step, tuple) else step
        except Exception as error:
            if self.worker.overtaken:
                return
            failed = True
            self._report(error)
        for name in self.results.keys() - done:
            if not failed:
                self.results[name].value = ""
            flag(self.results[name], "rsl-stale", failed and self.results[name].value)
        with self.session.lock:
            flag(self.widget, "rsl-busy", self.worker.overtaken)

    def _report(self, error: Exception | None) -> None:
        with self.session.lock:
            for control in self.controls:
                control.mark(error if isinstance(error, InputError) else None)
            given = ", ".join(self.session.overrides)
            self.banner.value = _notice(self._worded(error) if error else "", "error") + _notice(
                given and f"Nei risultati prevalgono i valori di «overrides», scritti nella prima cella: {given}.",
                "warning",
            )

    def _worded(self, error: Exception) -> str:
        """Under the label of its control, rather than by its key."""
        owner = next((one for one in self.controls if isinstance(error, InputError) and one.owns(error)), None)
        if owner and isinstance(error, InputError) and "chiave" in (error.place or ""):
            return f"{owner.label.replace('~', '')}: {error.cause}"
        return explain(error)


def _notice(text: str, level: str) -> str:
    return f'<div class="rsl-notice rsl-{level}">{html.escape(text)}</div>' if text else ""
