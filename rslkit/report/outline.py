"""Which notebooks make up a study's report, and which of their cells.

A cell tagged `needs:NAME` is in the report only if the study meets that condition. In a report of several sites, the
cells tagged `opening` and `closing` stand once, before and after the sites' chapters.
"""

import copy
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rslkit.files import shipped
from rslkit.report.chapters import common
from rslkit.report.exports.sismica import Row, agn_rows
from rslkit.study import Study

if TYPE_CHECKING:
    from nbformat import NotebookNode

NOTEBOOKS = ("1_hazard", "2_disaggregation", "3_propagation", "4_regularization", "slope_stability", "5_conclusions")
SHARED = ("opening", "closing")

_NEEDS = "needs:"


def notebook_paths(study: Study) -> list[Path]:
    """The study's own copy of each notebook, where it has one."""
    names = [f"{name}.ipynb" for name in NOTEBOOKS if name != "slope_stability" or study.settings.slope]
    own = study.project.folder / "notebooks"
    return [own / name if (own / name).is_file() else shipped("notebooks") / name for name in names]


def template_folders(study: Study) -> list[Path]:
    return [study.project.folder / "templates"]


def files_with_sismica(study: Study) -> bool:
    return study.setting.region == "Calabria"


def sismica_rows(study: Study) -> list[Row]:
    """The report prints the portal's table only for a site in Calabria; its files are exported for any site."""
    return agn_rows(study) if files_with_sismica(study) else []


def conditions(study: Study) -> set[str]:
    """The subjects, and the conditions that only the study's results can settle."""
    met = {
        "amax": study.acceleration("SLV") or study.acceleration("SLD"),
        "liquefaction": study.acceleration("SLV"),
        "tables": study.settings.report.spectrum_points or sismica_rows(study),
    }
    return subjects(study) | {name for name, value in met.items() if value}


def subjects(study: Study) -> set[str]:
    """What the study deals with, known without choosing or propagating any motion."""
    settings, ground, sections = study.settings, study.settings.ground, study.settings.report.sections
    responding, propagated = common.responding(study), common.propagated(study)
    motions = propagated or any(study.motion_source(name) for name in study.analysed)
    met = {
        "coordinates": study.hazard,
        "history": settings.site.history,
        "input": study.matrices or motions or study.listed_records,
        "scenario": study.matrices or motions,
        "matrices": study.matrices,
        "motions": motions,
        "listed": study.listed_records,
        "ground": study.profiles
        or ground.geotechnics
        or ground.surveys
        or ground.hvsr
        or sections.geology
        or sections.surveys,
        "geology": sections.geology,
        "geotechnics": ground.geotechnics,
        "characteristic": study.ground.characteristic,
        "surveys": ground.surveys or sections.surveys,
        "hvsr": ground.hvsr,
        "profiles": study.profiles,
        "category": study.category or any(profile.category for profile in study.profiles),
        "response": responding,
        "propagation": propagated,
        "curves": any(layer.curve for profile in propagated for layer in profile.soil.layers[:-1]),
        "several-profiles": len(responding) > 1,
        "slope": settings.slope,
        "q": settings.structure.has_behaviour_factor,
        "points": settings.report.spectrum_points,
        "appendix": sections.appendix,
        "several-sites": len(study.sites) > 1,
    }
    return {name for name, value in met.items() if value}


def cells_for(notebooks: Sequence["NotebookNode"], met: set[str], section: str | None = None) -> list["NotebookNode"]:
    """The notebooks with the cells whose needs are met; with a `section`, only those of it ("" is the site's own)."""

    def wanted(tags: Sequence[str]) -> bool:
        own = next((tag for tag in SHARED if tag in tags), "")
        return section in (None, own) and all(tag.removeprefix(_NEEDS) in met for tag in tags if tag.startswith(_NEEDS))

    chosen = [copy.copy(notebook) for notebook in notebooks]
    for notebook in chosen:
        notebook.cells = [cell for cell in notebook.cells if wanted(cell.metadata.get("tags", ()))]
    return chosen
