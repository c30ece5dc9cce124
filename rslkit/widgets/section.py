"""The controls that edit a slope's section. They write in its TOML file, and leave its tables as they are."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from rslkit.errors import InputError
from rslkit.project.changes import value_at
from rslkit.project.document import Key, parse_toml, read_toml_text
from rslkit.project.draft import Draft
from rslkit.project.editing import edited_toml
from rslkit.project.keys import checked
from rslkit.project.section import read_section
from rslkit.project.section.schema import SectionSettings
from rslkit.readers.numbers import parse_number
from rslkit.slope.cases import Case
from rslkit.slope.lines import lower_of
from rslkit.slope.section import Section
from rslkit.study.slope import CaseResult
from rslkit.widgets.controls import Control, written
from rslkit.widgets.layer_table import pasted_cells
from rslkit.widgets.layout import Selector, flag, show_if
from rslkit.widgets.session import SECTION
from rslkit.widgets.sheet import Sheet
from rslkit.widgets.slider import Slider

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

_PROPERTIES = {
    "unit_weight": "γ [kN/m³]",
    "saturated_unit_weight": "γ saturo [kN/m³]",
    "cohesion": "c′ [kPa]",
    "friction_angle": "φ′ [°]",
    "undrained_strength": "cu [kPa]",
}


class SectionText:
    """The section as it is saved, and the changes to its file. `section` is None if it cannot be read."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.section: Section | None = None
        self.cases: tuple[Case, ...] = ()
        self.values: dict[str, Any] = {}
        self.changes: dict[Key, Any] = {}
        self._name, self._text = "", ""
        self._original: bytes | None = None

    def read(self) -> None:
        name = str(self.draft.get(SECTION) or "")
        if name not in self.draft.files:
            self.changes = {}
        self._name, self.section, self.cases = name, None, ()
        with suppress(InputError):  # the study says why
            path = self.draft.folder / name
            self._original, self._text = self.draft.on_disk(name), read_toml_text(path)
            self.values, file = parse_toml(self._text, name), read_section(path, shaken=True)
            self.section, self.cases = file.section, file.cases

    def change(self, changes: Mapping[Key, Any]) -> None:
        """A change back to what the file has is no change."""
        merged = {key: new for key, new in {**self.changes, **changes}.items() if new != value_at(self.values, key)}
        text = edited_toml(self._text, merged, self._name) if merged else None
        self.changes = merged
        self.draft.write(self._name, text, self._original)


class Soils(Control):
    def __init__(self, panel: "Panel", text: SectionText) -> None:
        self.sheet, self._text = Sheet(self._handle), text
        super().__init__(panel, "soils", "Terreni: valori caratteristici", self.sheet, size="full")
        self._typed_badly: dict[tuple[int, int], tuple[str, str]] = {}  # by cell, the text and the cause

    @property
    def edited(self) -> bool:
        return any(key[0] in ("layers", "lenses") for key in self._text.changes)

    def refresh(self) -> None:
        if self not in self.session.rejected:
            self._typed_badly.clear()
        materials = self._text.section.materials if self._text.section else ()
        rows = [
            [
                one.name,
                *(
                    written(self._text.changes.get(self._key(row, name), getattr(one, name)) or None)
                    for name in _PROPERTIES
                ),
            ]
            for row, one in enumerate(materials)
        ]
        for (row, column), (typed, _) in self._typed_badly.items():
            if row < len(rows):
                rows[row][column] = typed
        names = {"title": "Terreno", "fixed": True, "wide": True}
        self.sheet.fill([names, *({"title": one} for one in _PROPERTIES.values())], rows)
        self.sheet.fault = list(next(iter(self._typed_badly), ()))

    def owns(self, error: InputError) -> bool:
        return any(f"«{table}[" in (error.place or "") for table in ("layers", "lenses"))

    def mark(self, error: InputError | None) -> bool:
        marked = super().mark(error)
        flag(self.widget, "rsl-bad", False)
        return marked

    def _key(self, row: int, name: str) -> Key:
        layers = len(self._text.values["layers"])
        return ("layers", row, name) if row < layers else ("lenses", row - layers, name)

    def _handle(self, action: str, row: int, column: int, text: str) -> None:
        def edit() -> None:
            for down, cells in enumerate(pasted_cells(text) if action == "paste" else [[text]], row):
                for across, typed in enumerate(cells, column):
                    if down < len(self.sheet.content["rows"]) and across <= len(_PROPERTIES):
                        self._set(down, across, typed.strip())
            for (down, _), (_, cause) in self._typed_badly.items():
                raise InputError(cause, place=f"terreno {down + 1}")

        self.attempt(edit)

    def _set(self, row: int, column: int, typed: str) -> None:
        """An empty strength is nil, not the one in the table of soils."""
        name = list(_PROPERTIES)[column - 1]
        key = self._key(row, name)
        self._typed_badly.pop((row, column), None)
        try:
            if not typed and "weight" in name:
                raise InputError("manca il peso di volume.")
            value = checked(key, typed or 0, SectionSettings)
        except InputError as error:
            self._typed_badly[row, column] = typed, error.cause
            return
        same = self._text.section and value == getattr(self._text.section.materials[row], name)
        self._text.change({key: value_at(self._text.values, key) if same else value})


class SeismicCoefficient(Control):
    """Of the case shown; left empty, it is the site's."""

    def __init__(self, panel: "Panel", text: SectionText, case: Selector) -> None:
        super().__init__(panel, "kh", "Coefficiente k~h~ [-]", w.Text(placeholder="dal sito", continuous_update=False))
        self.slider = Slider(panel, "kh", "k~h~", (0, 0.4, 0.005), self._slide)
        self._text, self._case = text, case
        self.listen()

    @property
    def edited(self) -> bool:
        return self._changed is not None

    @property
    def _changed(self) -> float | None:
        return self._text.changes.get(self._key, value_at(self._text.changes.get(("cases",)), self._key[1:]))

    def load(self) -> None:
        case = self._text.cases[self._case.index] if self._text.cases else None
        for widget in (self.widget, self.slider.widget):
            show_if(widget, case and case.seismic)
        kh = self._changed if self.edited or self._key in self._text.changes else case.kh if case else None
        self.display(written(kh))
        if kh is not None:
            self.slider.place(kh)

    def show(self, result: CaseResult) -> None:
        with self.session.lock:
            if not self.inputs[0].value:
                self.slider.place(round(result.kh, 4))

    def store(self, *typed: Any) -> None:
        """Whether a case is seismic, and whether there is a static one, must not come to depend on its kh."""
        kh, values = checked(("kh",), typed[0] or None, SectionSettings), self._text.values
        if values.get("cases"):
            seismic, back = (*self._key[:-1], "seismic"), kh == value_at(values, self._key)
            self._text.change({self._key: kh, seismic: value_at(values, seismic) if back else True})
            return
        cases = [
            {"name": case.name, "seismic": case.seismic, **({"kh": kh} if case.seismic else {})}
            for case in self._text.cases
        ]
        self._text.change({("cases",): None if kh is None else cases})

    @property
    def _key(self) -> Key:
        return "cases", self._case.index, "kh"

    def _slide(self, kh: float) -> None:
        self.session.rejected.pop(self, None)
        self.store(written(kh))


class Water(Control):
    """Moves the saved water table up or down."""

    def __init__(self, panel: "Panel", text: SectionText) -> None:
        super().__init__(panel, "water", "Alza la falda di [m]", w.Text(continuous_update=False))
        self.slider = Slider(panel, "water", "Innalzamento [m]", (-10, 10, 0.25), self._slide)
        self._text, self._rise = text, 0.0
        self.listen()

    @property
    def edited(self) -> bool:
        return ("water_table",) in self._text.changes

    def load(self) -> None:
        rise = self._rise if self.edited else 0.0
        self.display(written(rise))
        self.slider.place(rise)

    def store(self, *typed: Any) -> None:
        rise, section = parse_number(typed[0].strip() or "0"), self._text.section
        line = self._text.values.get("water_table")
        if section and rise:
            lowest = min(y for _, y in section.ground)
            water = section.water_table or tuple((x, lowest) for x, _ in section.ground)
            moved = lower_of(tuple((x, y + rise) for x, y in water), section.ground)
            points = dict.fromkeys((round(x, 6), round(y, 6)) for x, y in moved)
            line = checked(("water_table",), list(map(list, points)), SectionSettings)
        self._text.change({("water_table",): line})
        self._rise = rise

    def _slide(self, rise: float) -> None:
        self.session.rejected.pop(self, None)
        self.store(written(rise))
