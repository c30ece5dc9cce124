"""A slider that speaks only when it is moved: ipywidgets' own rounds a value that it is given, and sends it back."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import anywidget
import ipywidgets as w
import traitlets

from rslkit.report.content import Markup
from rslkit.report.display import preview
from rslkit.units import italian
from rslkit.widgets.layout import STATIC, caption, styled

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel


class _Track(anywidget.AnyWidget):
    _esm = (STATIC / "slider.js").read_text(encoding="utf-8")

    span: Any = traitlets.List().tag(sync=True)
    position = traitlets.Float().tag(sync=True)


class Slider:
    """`span` is the least value, the greatest and the step. The browser sends a value only once the last is taken."""

    def __init__(
        self, panel: "Panel", name: str, label: str, span: tuple[float, float, float], moved: Callable[[float], None]
    ) -> None:
        self._panel, self._label, self._moved = panel, label, moved
        self._track, self._caption = _Track(span=list(span)), caption(label)
        self._track.on_msg(self._received)
        self.widget = styled(w.VBox([self._caption, self._track]), "rsl-field", "rsl-half", f"rsl-slides-{name}")

    def place(self, value: float) -> None:
        self._caption.value = preview.inline((Markup(self._label), f": {italian(value)}"), ",")
        self._track.position = value

    def move(self, value: float) -> None:
        self._panel.act(lambda: self._moved(value))

    def _received(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        self.move(float(message["value"]))
        self._track.send({"done": True})
