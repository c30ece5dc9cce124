"""What the first cell of every notebook imports."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from rslkit.files import shipped
from rslkit.project import PROJECT_FILE, project_file
from rslkit.report.outline import template_folders
from rslkit.report.show import configure, show
from rslkit.study import Study
from rslkit.widgets import in_lab

__all__ = ["decimal_mark_of", "open_study", "panel", "show"]


def open_study(project: str = "", overrides: Mapping[str, Any] | None = None, site: int = 0) -> Study:
    """With no `project`, the study whose folder holds the notebook; for the shipped notebooks, the Fermo example.

    Under `rslkit lab` it follows the notebook's panels, and a fault in the study shows there rather than here.
    """
    if in_lab():
        from rslkit.widgets.session import live_study

        return cast(Study, live_study(project_file(project or _surrounding_study()), overrides or {}, site, _follow))
    study = Study(project or _surrounding_study(), overrides, site)
    _follow(study)
    return study


def decimal_mark_of(study: Study) -> str:
    return "," if study.sites[0].settings.report.decimal == "comma" else "."


def _follow(study: Study) -> None:
    configure(decimal_mark_of(study), template_folders(study))


def _surrounding_study() -> Path:
    here = Path.cwd()
    if here.resolve() == shipped("notebooks").resolve():
        return shipped("examples") / "fermo"
    return here.parent if (here.parent / PROJECT_FILE).is_file() and not (here / PROJECT_FILE).is_file() else here


def panel(study: Study, name: str) -> None:
    """Show the notebook's controls under `rslkit lab`. A batch run builds none."""
    if in_lab() and (session := getattr(study, "session", None)):
        from IPython.display import display

        from rslkit.widgets.panels import open_panel

        display(open_panel(session, name).widget)
