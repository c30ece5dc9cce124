"""The Italian *relazione sismica* under NTC 2018. The names exported here are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError, RslkitError

if TYPE_CHECKING:
    from rslkit.readers.profile import read_profile
    from rslkit.readers.records import read_record
    from rslkit.response import propagate
    from rslkit.study import Study

__version__ = "0.1.0"
__all__ = ["InputError", "RslkitError", "Study", "propagate", "read_profile", "read_record"]

# Imported on first use: every notebook and command pays for what this module loads.
_HOMES = {
    "Study": "rslkit.study",
    "propagate": "rslkit.response",
    "read_profile": "rslkit.readers.profile",
    "read_record": "rslkit.readers.records",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'rslkit' has no attribute {name!r}")
