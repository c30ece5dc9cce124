"""What the first cell of every notebook imports."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rslkit.files import shipped
from rslkit.project import PROJECT_FILE
from rslkit.report.outline import template_folders
from rslkit.report.show import configure, show
from rslkit.study import Study

__all__ = ["decimal_mark_of", "open_study", "panel", "show"]


def open_study(project: str = "", overrides: Mapping[str, Any] | None = None, site: int = 0) -> Study:
    """With no `project`, the study whose folder holds the notebook; for the shipped notebooks, the Fermo example."""
    study = Study(project or _surrounding_study(), overrides, site)
    configure(decimal_mark_of(study), template_folders(study))
    return study


def decimal_mark_of(study: Study) -> str:
    return "," if study.sites[0].settings.report.decimal == "comma" else "."


def _surrounding_study() -> Path:
    here = Path.cwd()
    if here.resolve() == shipped("notebooks").resolve():
        return shipped("examples") / "fermo"
    return here.parent if (here.parent / PROJECT_FILE).is_file() and not (here / PROJECT_FILE).is_file() else here


def panel(study: Study, name: str) -> None:
    """Show the notebook's controls under `rslkit lab`. A batch run builds none."""
