"""The records of a library: adding uploaded files to it, and keeping each in or out of the set."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rslkit.errors import InputError
from rslkit.files import write_atomically
from rslkit.motions.record import RecordInfo
from rslkit.project.document import Key
from rslkit.project.draft import Draft
from rslkit.project.keys import checked
from rslkit.readers.library import read_library
from rslkit.readers.table import Stored
from rslkit.study import Study
from rslkit.study.motions import MotionSet
from rslkit.units import italian
from rslkit.widgets.controls import Control
from rslkit.widgets.layout import show_if
from rslkit.widgets.sheet import Sheet

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

_USES = {"": "se adatta", "keep": "sempre", "exclude": "mai"}
_TITLES = ("Registrazione", "Evento", "Mw", "R\u00a0[km]", "Cat.", "Scala")
_LISTED = 1000  # of a larger library, those in the set and those marked come first


class RecordList(Control):
    def __init__(self, panel: "Panel") -> None:
        self.sheet = Sheet(self._handle)
        super().__init__(
            panel, "records", "Registrazioni: quelle del gruppo hanno un fattore di scala", self.sheet, size="full"
        )
        self._files: list[str] = []
        show_if(self.widget, False)

    def load(self) -> None:
        """The rows need the library and the set, which are slow: the panel's view calls `show`."""

    def show(self, study: Study, state: str, motions: MotionSet | None) -> None:
        """Before the set is known, and if there is none, the list is there to be mended."""
        source, given = study.motion_source(state), study.settings.motions
        show_if(self.widget, source)
        if source is None:
            return
        scales = {record.info.file: record.scale for record in motions.records} if motions else {}
        uses = {file: use for use in ("exclude", "keep") for file in getattr(given, use)}
        infos = {one.info.file: one.info for one in study.library(source).candidates}
        infos |= {file: RecordInfo(file=file) for file in uses if file not in infos}
        with self.session.lock:
            if motions or set(self._files) - set(infos) or not self._files:
                order = {file: position for position, file in enumerate(scales)}
                self._files = sorted(infos, key=lambda file: (order.get(file, len(order)), file not in uses))[:_LISTED]
            columns = [{"title": title, "fixed": True, "wide": index < 2} for index, title in enumerate(_TITLES)]
            rows = [[*_cells(infos[file], scales.get(file)), _USES[uses.get(file, "")]] for file in self._files]
            choice = {"title": "Usala", "choices": list(_USES.values())}
            chosen_here = state not in given.files
            self.sheet.fill([*columns, *[choice] * chosen_here], [row[: len(columns) + chosen_here] for row in rows])

    def _handle(self, _action: str, row: int, _column: int, text: str) -> None:
        def edit() -> None:
            file = self._files[row]
            for use in ("keep", "exclude"):
                listed = checked(("motions", use), self.draft.get(("motions", use))) or []
                files = [one for one in listed if one != file] + [file] * (text == _USES[use])
                if files != listed:
                    self.draft.set(("motions", use), files or None)

        self.panel.act(edit)


def add_records(draft: Draft, key: Key, name: str, files: Sequence[Stored], *, anew: bool = False) -> str:
    """To the study's folder that `key` names, else to a new one. Nothing is copied unless something can be read."""
    current = draft.get(key)
    inside = isinstance(current, str) and (draft.folder / current).resolve().is_relative_to(draft.folder.resolve())
    grows = inside and not anew and (draft.folder / current).is_dir()
    target = current if grows else draft.free_name(name)
    folder = draft.folder / target
    for file in files:
        if (folder / file.name).exists() and (folder / file.name).read_bytes() != file.data:
            raise InputError(f"in «{target}» c'è già un file diverso con questo nome. Rinominarne uno.", file.name)
    notes: Sequence[str] = ()
    if not (grows and all(file.name.lower() == "index.csv" for file in files)):
        with tempfile.TemporaryDirectory() as scratch:
            trial = Path(scratch, "caricamento")
            trial.mkdir()
            if (folder / "index.csv").is_file():
                (trial / "index.csv").write_bytes((folder / "index.csv").read_bytes())
            for file in files:
                (trial / file.name).write_bytes(file.data)
            units, dt = (checked(("motions", one), draft.get(("motions", one))) for one in ("units", "dt"))
            notes = [note for note in read_library(trial, units=units, dt=dt).notes if "non nella libreria" not in note]
    for file in files:
        write_atomically(folder / file.name, file.data)
    draft.set(key, target)
    replaced = f" Con «Salva» lo studio la userà al posto di «{current}»." if current and not grows else ""
    return " ".join([f"File copiati nella cartella «{target}»: {len(files)}.{replaced}", *notes])


def _cells(info: RecordInfo, scale: float | None) -> list[str]:
    numbers = ["" if value is None else italian(value, 1) for value in (info.magnitude, info.distance)]
    return [info.file, info.event or info.event_id, *numbers, info.ground_class, italian(scale, 2) if scale else ""]
