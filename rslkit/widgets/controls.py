"""The controls that edit one key of the study. Numbers are typed as text: a browser's own reads "2,5" as 25."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from rslkit.errors import InputError
from rslkit.project.document import Key, split_key
from rslkit.project.keys import checked, default_of
from rslkit.readers.numbers import parse_number
from rslkit.units import PERCENT, italian
from rslkit.widgets.layout import caption, flag, styled, tick

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

Where = Key | Callable[[], Key]


def written(value: Any) -> str:
    """As an Italian would type it."""
    return italian(value, digits=10) if isinstance(value, float) else "" if value is None else str(value)


class Control:
    """A labelled control, which shows under itself the cause of what is wrong with it."""

    def __init__(self, panel: "Panel", name: str, label: str, *inputs: w.Widget, size: str = "half") -> None:
        self.panel, self.session, self.draft = panel, panel.session, panel.session.draft
        self.name, self.label, self.inputs = name, label, inputs
        self.cause = styled(w.HTML(), "rsl-cause")
        parts = [caption(label), styled(w.HBox(inputs), "rsl-inputs"), self.cause]
        self.widget = styled(w.VBox(parts), "rsl-field", f"rsl-{size}", f"rsl-is-{name}")
        panel.controls.append(self)

    @property
    def edited(self) -> bool:
        return False

    def refresh(self) -> None:
        """Show what the draft holds, unless something typed here is still to be corrected."""
        if self not in self.session.rejected:
            self.load()
        flag(self.widget, "rsl-edited", self.edited)

    def load(self) -> None:
        raise NotImplementedError

    def store(self, *typed: Any) -> None:
        raise NotImplementedError

    def owns(self, error: InputError) -> bool:
        """Whether an error of the study lies here."""
        return False

    def mark(self, error: InputError | None) -> bool:
        """Show the control's own problem, or else the study's if it lies here; say whether there is one."""
        error = self.session.rejected.get(self) or (error if error and self.owns(error) else None)
        self.cause.value = html.escape(error.cause) if error else ""
        flag(self.widget, "rsl-bad", error)
        return error is not None

    def listen(self) -> None:
        for one in self.inputs:
            one.observe(self._typed, "value")

    def display(self, *values: Any) -> None:
        with self.panel.loading():
            for one, value in zip(self.inputs, values, strict=True):
                one.value = value

    def attempt(self, action: Callable[[], None]) -> None:
        """Make an edit; if it is refused, the cause stays here until the next one."""

        def edit() -> None:
            self.session.rejected.pop(self, None)
            try:
                action()
            except InputError as error:
                cause = f"{error.place}: {error.cause}" if error.place else error.cause
                self.session.rejected[self] = InputError(cause, place=re.sub(r"[~^]", "", self.label))

        self.panel.act(edit)

    def _typed(self, _change: object) -> None:
        if not self.panel.is_loading:
            typed = [one.value for one in self.inputs]
            self.attempt(lambda: self.store(*typed))


class KeyControl(Control):
    """`where` may depend on the profile or the limit state that the panel shows."""

    def __init__(self, panel: "Panel", where: Where, label: str, *inputs: w.Widget, size: str = "half") -> None:
        self._where = where
        super().__init__(panel, f"{self.key[0]}-{self.key[-1]}", label, *inputs, size=size)
        title = self.widget.children[0]  # its tip names the key as the review's remedies do
        title.value = f'<span title="{self.key[-1]} in [{self.key[0]}]">{title.value}</span>'
        self.listen()

    @property
    def key(self) -> Key:
        return self._where() if callable(self._where) else self._where

    @property
    def value(self) -> Any:
        """The one in force, as the schema reads it if it can."""
        given = self.draft.get(self.key)
        try:
            return default_of(self.key) if given is None else checked(self.key, given)
        except InputError:
            return given

    @property
    def edited(self) -> bool:
        return self.draft.is_edited(self.key)

    def put(self, typed: Any) -> None:
        value = checked(self.key, typed)
        implied = self.draft.saved(self.key) is None and value == default_of(self.key)
        self.draft.set(self.key, None if implied else value)

    def owns(self, error: InputError) -> bool:
        named = re.search("chiave «(.+?)»", error.place or "")
        key = split_key(named[1]) if named else split_key(error.place or "")
        return key[: len(self.key)] == self.key


class Entry(KeyControl):
    """A number or a text; left empty, the key is left out."""

    def __init__(self, panel: "Panel", where: Where, label: str, hint: str = "", size: str = "half") -> None:
        super().__init__(panel, where, label, self.box(hint), size=size)

    def box(self, hint: str) -> w.Widget:
        return w.Text(placeholder=hint or " ", continuous_update=False)

    def load(self) -> None:
        self.display(written(self.value))

    def store(self, *typed: Any) -> None:
        self.put(typed[0].strip() or None)


class Pair(KeyControl):
    """Two numbers that make one key. With `percent`, they are typed as such and kept as fractions."""

    def __init__(
        self, panel: "Panel", where: Where, label: str, hints: Sequence[str] = ("min", "max"), percent: bool = False
    ) -> None:
        self._scale = PERCENT if percent else 1
        super().__init__(panel, where, label, *(w.Text(placeholder=hint, continuous_update=False) for hint in hints))

    def load(self) -> None:
        value = self.value
        ends = value if isinstance(value, list) and len(value) == 2 else [value, None]
        self.display(*(written(end * self._scale if isinstance(end, int | float) else end) for end in ends))

    def store(self, *typed: Any) -> None:
        ends = [parse_number(text) for text in typed if text.strip()]
        if len(ends) == 1:
            raise InputError("servono entrambi i valori.")
        if self._scale != 1 and not all(0 <= end <= PERCENT for end in ends):
            raise InputError("scrivere due percentuali, da 0 a 100.")
        self.put([round(end / self._scale, 12) for end in ends] or None)


class Choice(KeyControl):
    """`options` gives the label of each value; None stands for leaving the key out."""

    def __init__(
        self, panel: "Panel", where: Where, label: str, options: Mapping[Any, str], size: str = "half"
    ) -> None:
        self._values = {text: value for value, text in options.items()}
        super().__init__(panel, where, label, w.Dropdown(options=list(self._values)), size=size)

    def load(self) -> None:
        current = self.value
        self.display(next((text for text, value in self._values.items() if value == current), None))

    def store(self, *typed: Any) -> None:
        self.put(self._values.get(typed[0]))


class Ticks(KeyControl):
    """A list, as a box for each name. `if_absent` are those ticked where the key is left out and has no default."""

    def __init__(
        self, panel: "Panel", where: Where, label: str, names: Sequence[str], if_absent: Sequence[str] | None = None
    ) -> None:
        self._names, self._if_absent = list(names), None if if_absent is None else list(if_absent)
        super().__init__(panel, where, label, *(tick(name) for name in names), size="full")

    def load(self) -> None:
        chosen = self._if_absent if self.value is None else self.value
        self.display(*(isinstance(chosen, list) and name in chosen for name in self._names))

    def store(self, *typed: Any) -> None:
        chosen = [name for name, ticked in zip(self._names, typed, strict=True) if ticked]
        if not chosen and self._if_absent != []:
            raise InputError("scegliere almeno una voce.")
        implied = chosen == self._if_absent and self.draft.saved(self.key) is None
        self.put(None if implied else chosen or None)
