"""The control that edits a profile's layers, as a table and with a slider for one velocity."""

import html
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError
from rslkit.project.document import Key
from rslkit.project.editing import encoded_like
from rslkit.project.fields import path_text
from rslkit.readers.curves import read_curves
from rslkit.readers.numbers import to_number
from rslkit.readers.table import Stored
from rslkit.soil.catalogue import curve_names
from rslkit.widgets.controls import Control
from rslkit.widgets.layer_table import LayerTable, pasted_table, read_layers
from rslkit.widgets.layout import Selector, flag, show_if
from rslkit.widgets.sheet import Sheet
from rslkit.widgets.slider import Slider

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

_WIDE = {"curve", "description", "material"}
_SLIDER = (50, 1500, 5)  # m/s


class Layers(Control):
    """A file that cannot be written back whole is left as it is: the edited table goes to a new CSV beside it."""

    def __init__(self, panel: "Panel", profile: Callable[[], Key]) -> None:
        self.sheet = Sheet(self._handle)
        label = "Strati, dall'alto; l'ultimo è il substrato, senza spessore. Si può incollare da Excel con Ctrl-V."
        super().__init__(panel, "layers", label, self.sheet, size="full")
        self.label = "Strati"
        self.table = LayerTable()
        self.layer = Selector(panel, "layer", "Strato")
        self.slider = Slider(panel, "vs", "V~S~ [m/s]", _SLIDER, self._slide)
        self._profile = profile
        self._state: tuple[str, bytes | str | None] | None = None  # the name and content that `table` stands for
        self._original: bytes | None = None
        self._numbers: list[int] = []

    @property
    def file(self) -> str:
        return path_text(str(self.draft.get((*self._profile(), "layers")) or ""))

    def refresh(self) -> None:
        self.load()

    def load(self) -> None:
        name = self.file
        if name in self.draft.files:
            edit = self.draft.files[name]
            if self._state != (name, edit.text):
                self._read(name, edit.text.encode())
                self._state, self._original, self._numbers = (name, edit.text), edit.original, []
        else:
            data = None
            with suppress(InputError):
                data = self.draft.on_disk(name) if name else None
            if self._state != (name, data):
                self._read(name, data)
                self._state, self._original = (name, data), data
        self.sheet.fill(list(map(self._column, self.table.headings, self.table.keys)), self.table.rows, growing=True)
        self.layer.offer([f"n. {number}" for number in range(1, len(self.table.rows) + 1)])
        velocity = to_number(self.table.rows[self.layer.index][self.table.keys.index("vs")])
        show_if(self.slider.widget, velocity and velocity >= _SLIDER[0])
        self.slider.place(velocity or 0)

    def take(self, files: Sequence[Stored]) -> str:
        self._replace(read_layers(files[0])[0])
        self.session.rejected.pop(self, None)
        return f"Strati letti da «{files[0].name}». Con «Salva» vanno in «{self.file}»."

    def owns(self, error: InputError) -> bool:
        return bool(self.file) and str(error.file) in (self.file, Path(self.file).name)

    @property
    def edited(self) -> bool:
        return self.file in self.draft.files

    def mark(self, error: InputError | None) -> bool:
        marked = super().mark(error)
        spot = self.table.locate(error.place or "", self._numbers) if error and self.owns(error) else None
        self.sheet.fault = list(spot or ())
        if error and spot:
            column = f", {self.table.headings[spot[1]]}" if spot[1] >= 0 else ""
            self.cause.value = html.escape(f"Strato {spot[0] + 1}{column}: {error.cause}")
        flag(self.widget, "rsl-bad", False)
        return marked

    def _read(self, name: str, data: bytes | None) -> None:
        try:
            self.table, self._numbers = read_layers(Stored(data or b"", name))
        except InputError:  # the study says why
            self.table, self._numbers = LayerTable(rewritable=name in self.draft.files or data is None), []

    def _handle(self, action: str, row: int, column: int, text: str) -> None:
        def edit() -> None:
            if action == "paste" and (whole := pasted_table(text)):
                self._replace(whole)
                return
            if action in ("edit", "paste"):
                (self.table.set if action == "edit" else self.table.paste)(row, column, text)
            else:
                (self.table.insert if action == "insert" else self.table.remove)(row)
            self._write()

        self.panel.act(edit)

    def _slide(self, velocity: float) -> None:
        self.table.set(self.layer.index, self.table.keys.index("vs"), f"{velocity:.0f}")
        self._write()

    def _replace(self, table: LayerTable) -> None:
        """Over the same file only if it holds nothing but the columns that the new table has."""
        old = self.table
        plain = not old.titles and len(old.lines) == len(old.rows) and None not in old.keys
        table.rewritable = old.rewritable and (self._original is None or (plain and {*old.keys} <= {*table.keys}))
        self.table = table
        self._write()

    def _write(self) -> None:
        name, text = self.file, self.table.text
        if not self.table.rewritable:
            before, name = name, self.draft.free_name(Path(name).with_suffix(".csv").name)
            self.draft.set((*self._profile(), "layers"), name)
            self.table.rewritable, self._original = True, None
            self.panel.say(
                f"«{before}» resta com'è. Con «Salva» gli strati vanno in «{name}», che lo studio userà al suo posto."
            )
        elif self.draft.uses_of(name) > 1:
            self.panel.say(f"«{name}» è usato in più punti dello studio: la modifica vale per tutti.", "warning")
        unchanged = encoded_like(text, self._original) == self._original
        self.draft.write(name, None if unchanged else text, self._original)
        self._state, self._numbers = (name, text), []

    def _column(self, title: str, key: str | None) -> dict[str, Any]:
        column: dict[str, Any] = {"title": title, "wide": key in _WIDE}
        if key == "curve":
            own: Sequence[str] = ()
            if isinstance(file := self.draft.get((*self._profile(), "curves")), str):
                with suppress(InputError):
                    own = list(read_curves(self.draft.folder / file))
            column["suggestions"] = [*own, *curve_names()]
        return column
