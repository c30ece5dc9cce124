"""The parts of a panel that edit nothing. Their looks are in static/panel.css."""

import html
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from rslkit.report.content import Markup
from rslkit.report.display import preview

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

STATIC = Path(__file__).with_name("static")


def styled(widget: Any, *names: str) -> Any:
    for name in names:
        widget.add_class(name)
    return widget


def flag(widget: w.DOMWidget, name: str, on: object) -> None:
    if bool(on) != (name in widget._dom_classes):
        (widget.add_class if on else widget.remove_class)(name)


def show_if(widget: w.DOMWidget, shown: object) -> None:
    flag(widget, "rsl-hidden", not shown)


def caption(label: str) -> w.HTML:
    return styled(w.HTML(preview.inline(Markup(label), ",")), "rsl-label")


def heading(text: str) -> w.HTML:
    return styled(w.HTML(html.escape(text)), "rsl-heading")


def hint(text: str) -> w.HTML:
    return styled(w.HTML(html.escape(text)), "rsl-hint")


def group(*parts: Any) -> w.Box:
    """Controls and widgets that flow in rows."""
    return styled(w.Box([getattr(part, "widget", part) for part in parts]), "rsl-group")


def tick(label: str, value: bool = False) -> w.Checkbox:
    return w.Checkbox(value, description=label, indent=False)


class Selector:
    """Chooses what the panel shows: it changes nothing in the study."""

    def __init__(self, panel: "Panel", name: str, label: str, chosen: Callable[[], None] = lambda: None) -> None:
        self._panel, self._chosen = panel, chosen
        self.input = w.Dropdown()
        self.input.observe(self._changed, "index")
        self.widget = styled(w.VBox([caption(label), self.input]), "rsl-field", "rsl-half", f"rsl-picks-{name}")

    @property
    def index(self) -> int:
        return self.input.index or 0

    @property
    def value(self) -> str:
        return self.input.value or ""

    def offer(self, options: Sequence[str], index: int | None = None, default: int = 0) -> None:
        """Without an `index`, the choice stays: by its label, else by its position."""
        if index is None:
            kept = default if self.input.index is None or default else self.index
            index = options.index(self.value) if self.value in options else kept
        with self._panel.loading():
            if tuple(options) != self.input.options:
                self.input.options = tuple(options)
            self.input.index = min(index, len(options) - 1) if options else None

    def _changed(self, _change: object) -> None:
        def choose() -> None:
            self._panel.session.rejected.clear()  # it was typed for another profile, state or site
            self._chosen()

        if not self._panel.is_loading:
            self._panel.act(choose)
