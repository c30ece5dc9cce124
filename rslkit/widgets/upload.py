"""A button that takes files from the user's computer. Unlike ipywidgets' own, it says when they are too large."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import anywidget
import traitlets

from rslkit.errors import InputError
from rslkit.files import portable_name, write_atomically
from rslkit.project.draft import Draft
from rslkit.readers.limits import MEGABYTE
from rslkit.readers.table import Stored
from rslkit.widgets import UPLOAD_LIMIT
from rslkit.widgets.layout import STATIC

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel


class Upload(anywidget.AnyWidget):
    """`take` gives the sentence that tells the user what became of the files."""

    _esm = (STATIC / "upload.js").read_text(encoding="utf-8")

    label = traitlets.Unicode().tag(sync=True)
    multiple = traitlets.Bool().tag(sync=True)
    megabytes = traitlets.Int().tag(sync=True)

    def __init__(
        self, panel: "Panel", label: str, take: Callable[[Sequence[Stored]], str], *, multiple: bool = False
    ) -> None:
        super().__init__(label=label, multiple=multiple, megabytes=UPLOAD_LIMIT // MEGABYTE)
        self._panel, self._take = panel, take
        self.on_msg(self._received)

    def receive(self, files: Sequence[Stored]) -> None:
        plain = [Stored(file.data, portable_name(file.name.strip(". ")) or "file") for file in files]
        self._panel.act(lambda: self._panel.say(self._take(plain)))

    def _received(self, _widget: object, message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        self.receive([Stored(bytes(data), name) for name, data in zip(message["names"], buffers, strict=True)])
        self.send({"done": True})


def store(draft: Draft, file: Stored) -> str:
    """Put a file in the study's folder, never over another, and give its name there."""
    if not file.data:
        raise InputError("il file è vuoto.", file.name)
    if (draft.folder / file.name).is_file() and (draft.folder / file.name).read_bytes() == file.data:
        return file.name
    name = draft.free_name(file.name)
    write_atomically(draft.folder / name, file.data)
    return name
