"""The report's own tables and figures, as they are shown in a panel."""

import base64
import html
import io
from collections.abc import Iterable
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from rslkit.report.content import Chart, Notice, Table
from rslkit.report.display import preview
from rslkit.report.show import decimal_mark

_DPI = 120
_SHOWN_DPI = 90  # the size on screen, at which the figures' type matches the panel's


def to_html(content: Any) -> str:
    """A table, a chart, a bare figure or a notice, or any number of them; other items are left out."""
    match content:
        case Table():
            return f'<div class="rsl-table">{preview.table(content, decimal_mark())}</div>'
        case Notice():
            return (
                f'<div class="rsl-notice rsl-{content.level}">{preview.inline(content.content, decimal_mark())}</div>'
            )
        case Chart():
            return _image(content.figure, preview.inline(content.caption, decimal_mark()))
        case Figure():
            return _image(content, "")
        case Iterable() if not isinstance(content, str):
            return "".join(map(to_html, content))
    return ""


def first(kind: type, items: Iterable[Any]) -> Any:
    """The first item of a kind in a section of the report; those after it are never made."""
    return next((item for item in items if isinstance(item, kind)), None)


def link(path: str, text: str, current: bool = False) -> str:
    """Opens a file of the study in JupyterLab."""
    look = ' class="rsl-current"' * current
    return f'<a href="/lab/tree/{html.escape(path)}" data-open="{html.escape(path)}"{look}>{html.escape(text)}</a>'


def _image(figure: Figure, caption: str) -> str:
    figure.set_dpi(_DPI)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    stream = io.BytesIO()
    picture = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    picture.convert("RGB").save(stream, "png", compress_level=1)
    width, height = (round(side * _SHOWN_DPI) for side in figure.get_size_inches())
    source = f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
    below = f"<figcaption>{caption}</figcaption>" if caption else ""
    return f'<figure><img src="{source}" width="{width}" height="{height}" alt="Grafico">{below}</figure>'
