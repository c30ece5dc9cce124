"""A small table that takes a paste from a spreadsheet. The browser reports what was done: Python holds the cells."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from rslkit.widgets.layout import STATIC


class Sheet(anywidget.AnyWidget):
    """A column has a `title`, and may be `fixed`, `wide`, or have `suggestions` or `choices`.

    `handle` is called with an action ("edit", "paste", "insert", "remove"), its row and column, and its text.
    """

    _esm = (STATIC / "sheet.js").read_text(encoding="utf-8")

    content = traitlets.Dict().tag(sync=True)
    fault: Any = traitlets.List().tag(sync=True)  # the row and column to mark; column -1 is the whole row

    def __init__(self, handle: Callable[[str, int, int, str], None]) -> None:
        super().__init__()
        self.handle = handle
        self.on_msg(self._received)

    def fill(self, columns: list[dict[str, Any]], rows: list[list[str]], *, growing: bool = False) -> None:
        self.content = {"columns": columns, "rows": [list(row) for row in rows], "growing": growing}

    def _received(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        self.handle(message["action"], message["row"], message["column"], message["text"])
