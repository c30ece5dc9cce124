"""One module a panel, named as the notebooks call it. Each has one subclass of `Panel`, as `PANEL`."""

from importlib import import_module

from rslkit.errors import InputError
from rslkit.widgets.frame import Panel
from rslkit.widgets.session import Session

NAMES = ("hazard", "disaggregation", "propagation", "regularization", "uncertainty", "slope", "conclusions")


def open_panel(session: Session, name: str) -> Panel:
    """A session has one panel of each name, however often its cell is run."""
    if name not in NAMES:
        raise InputError(f"il pannello «{name}» non esiste. Scegliere fra: {', '.join(NAMES)}.")
    if name not in session.panels:
        made = import_module(f"{__name__}.{name}").PANEL(session)
        with session.lock:
            session.panels[name] = made
            made.refresh()
    return session.panels[name]
