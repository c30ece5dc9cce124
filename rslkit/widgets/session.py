"""What the panels and the cells of one notebook share: the unsaved edits, and the Study that they give."""

import atexit
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError, RslkitError
from rslkit.files import write_atomically
from rslkit.project.draft import Draft
from rslkit.study import Study
from rslkit.widgets import SHARED_VARIABLE

if TYPE_CHECKING:
    from rslkit.widgets.frame import Panel

SECTION = ("slope", "section")

_POLL = 1.0  # s between looks at the disk
_SILENCE = 20.0  # s after which another notebook's sign of unsaved edits is taken for that of a dead kernel


class Session:
    """`prepare` is told of each new Study, before anything is shown of it."""

    def __init__(self, file: Path, site: int = 0, prepare: Callable[[Study], None] = lambda study: None) -> None:
        self.draft = Draft(file, site)
        self.overrides: Mapping[str, Any] = {}
        self.panels: dict[str, Panel] = {}
        self.rejected: dict[object, InputError] = {}  # by control: what was typed in it is not in the draft
        self.lock = threading.RLock()
        self._prepare = prepare
        self._study: Study | None = None
        self._section_copy: Path | None = None
        shared = os.environ.get(SHARED_VARIABLE)
        self._sign = Path(shared, f"{os.getpid()}-{id(self)}") if shared else None
        atexit.register(self._clean_up)

    @property
    def unsaved(self) -> bool:
        return self.draft.unsaved or bool(self.rejected)

    def study(self) -> Study:
        with self.lock:
            if self.rejected:
                raise next(iter(self.rejected.values()))
            if self._study is None:
                self._study = self.study_with(self.overrides)
                self._prepare(self._study)
            return self._study

    def study_with(self, overrides: Mapping[str, Any]) -> Study:
        return Study(self.draft.project({**overrides, **self._section_override()}), site=self.draft.site)

    @contextmanager
    def editing(self) -> Iterator[Draft]:
        """Every panel follows whatever is done within, even if it fails half-way."""
        with self.lock:
            try:
                yield self.draft
            finally:
                self._study = None
                if not self.draft.files and self._section_copy:
                    with suppress(OSError):  # Windows refuses while a panel reads it
                        self._section_copy.unlink()
                for panel in self.panels.values():
                    panel.refresh()
                self._signal()

    def look(self) -> None:
        """Follow what was saved elsewhere."""
        with self.lock:
            if self.draft.sync():
                with self.editing():
                    pass
            self._signal()

    def watch(self) -> None:
        def keep_looking() -> None:
            while True:
                time.sleep(_POLL)
                with suppress(OSError, RslkitError):  # a file in the midst of being saved
                    self.look()

        threading.Thread(target=keep_looking, daemon=True).start()

    def unsaved_elsewhere(self) -> list[str]:
        """The titles of the panels, in other notebooks, that have edits of their own."""
        titles = []
        for sign in self._sign.parent.iterdir() if self._sign else ():
            with suppress(OSError):
                if sign != self._sign and time.time() - sign.stat().st_mtime < _SILENCE:
                    titles.append(sign.read_text(encoding="utf-8") or "un altro notebook")
        return sorted(titles)

    def _signal(self) -> None:
        if self._sign:
            with suppress(OSError):
                if self.unsaved:
                    self._sign.write_text(next((one.title for one in self.panels.values()), ""), encoding="utf-8")
                else:
                    self._sign.unlink(missing_ok=True)

    def _section_override(self) -> dict[str, str]:
        """A section is read from a file, beside its tables: its unsaved text stands there under a hidden name."""
        name = self.draft.get(SECTION)
        if not isinstance(name, str) or name not in self.draft.files:
            return {}
        path = self.draft.folder / name
        self._section_copy = path.with_name(f".bozza-{os.getpid()}-{path.name}")
        write_atomically(self._section_copy, self.draft.files[name].text)
        return {"slope.section": str(self._section_copy)}

    def _clean_up(self) -> None:
        for path in filter(None, (self._sign, self._section_copy)):
            path.unlink(missing_ok=True)


class LiveStudy:
    """Stands for the session's current Study, so that a cell uses the panel's values as they are when it runs."""

    def __init__(self, session: Session) -> None:
        self.__dict__["session"] = session

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # IPython's probes
            raise AttributeError(name)
        return getattr(self.session.study(), name)

    def __dir__(self) -> list[str]:
        return dir(Study)


_sessions: dict[Path, tuple[Session, int]] = {}


def live_study(file: Path, overrides: Mapping[str, Any], site: int, prepare: Callable[[Study], None]) -> LiveStudy:
    """Running the notebook's first cells again keeps the session, with its unsaved edits."""
    from IPython import get_ipython

    if file not in _sessions:
        new = Session(file, site, prepare)
        new.watch()
        if shell := get_ipython():
            shell.events.register("pre_run_cell", lambda _: new.look())
        _sessions[file] = new, site
    session, asked = _sessions[file]
    if overrides != session.overrides or site != asked:
        with session.editing() as draft:
            session.overrides, draft.site = overrides, site
        _sessions[file] = session, site
    return LiveStudy(session)
